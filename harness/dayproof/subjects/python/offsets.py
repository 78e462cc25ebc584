"""The offset of an aware `datetime` that a function gives on a machine in some time zone.

Its fields are judged like those of any date. But right fields with a wrong offset are another
moment, as in `datetime.now().replace(tzinfo=UTC)`. Such a result becomes a text, which is wrong.
"""

import datetime
import os
from collections.abc import Callable

from dayproof.calendars import zones
from dayproof.calendars.epochs import SECONDS_PER_DAY
from dayproof.subjects.interface import ResultTime


def judging_offsets(entry: Callable[..., object], time: ResultTime) -> Callable[..., object]:
    zone = os.environ["TZ"]

    def judged(*arguments: object) -> object:
        value = entry(*arguments)
        if not isinstance(value, datetime.datetime) or (offset := value.utcoffset()) is None:
            return value
        right = [0] if time == "utc" else _local_offsets(value, zone)
        if offset.total_seconds() in right or _is_free(value, time):
            return value
        due = datetime.timezone(datetime.timedelta(seconds=right[0]))
        return f"{value.isoformat(' ')}, where the offset should be that of {due}"

    return judged


def _local_offsets(value: datetime.datetime, zone: str) -> list[int]:
    """Those that the zone has when its clocks show these fields. A repeated time has two."""
    wall = value.toordinal() * SECONDS_PER_DAY + value.hour * 3600 + value.minute * 60
    return [zones.offset(zone, wall + value.second, fold) for fold in (0, 1)]


def _is_free(value: datetime.datetime, time: ResultTime) -> bool:
    """Whether sound code may give local fields another offset than the zone's."""
    name = value.tzname() or ""
    if time == "local":
        # `now().astimezone()` has a fixed offset, which rightly stays when days are added.
        return name != "UTC"
    if time == "local boundary":
        # A date may be handed on in any zone. Only `astimezone()` leaves an offset that is stale.
        return type(value.tzinfo) is not datetime.timezone or name.startswith("UTC")
    return False
