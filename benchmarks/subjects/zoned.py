"""Right in every zone, but through calls that could consult one."""

import calendar
import time
from datetime import date, timedelta


def day_number(year, month, day):
    return calendar.timegm((year, month, day, 0, 0, 0)) // 86400


def tomorrow():
    return date.fromtimestamp(time.time()) + timedelta(days=1)
