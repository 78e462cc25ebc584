"""Right in every zone, but through calls that could consult one."""

import time
from datetime import UTC, date, datetime, timedelta


def day_number(year, month, day):
    return int(datetime(year, month, day, tzinfo=UTC).timestamp()) // 86400


def tomorrow():
    return date.fromtimestamp(time.time()) + timedelta(days=1)
