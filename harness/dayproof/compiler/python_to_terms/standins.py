"""`date`, `datetime` and `timedelta`, written in the plain Python that the front end can run.

A model uses these in place of the real ones, which are written in C. Whatever is missing here is
refused. That must include everything that reads the clock or the time zone, such as `today`, `now`,
`timestamp`, `fromtimestamp`, `astimezone` and `strftime`: a proof says that a function's answer
depends on its arguments alone.
"""

import datetime
import time
from dataclasses import dataclass
from operator import index
from typing import Any, NamedTuple, Self

from dayproof.calendars.gregorian import Gregorian
from dayproof.compiler.symbolic.terms import Term
from dayproof.compiler.symbolic.values import Mergeable, merge

CALENDAR = Gregorian()

# In microseconds.
SECOND = 10**6
MINUTE = 60 * SECOND
HOUR = 60 * MINUTE
DAY = 24 * HOUR
_LAST_DAY_NUMBER = datetime.date.max.toordinal()
_MOST_DAYS = datetime.timedelta.max.days
# The default of a field that `replace` leaves as it is.
_SAME = object()


class StandIn(Mergeable):
    """A dataclass of terms."""

    def shape(self) -> object:
        return type(self)

    def merged(self, condition: Term, other: Self) -> Self:
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return type(self)(*(merge(condition, yes, no) for yes, no in pairs))


class IsoCalendarDate(NamedTuple):
    year: int
    week: int
    weekday: int


class StructTime(NamedTuple):
    tm_year: int
    tm_mon: int
    tm_mday: int
    tm_hour: int
    tm_min: int
    tm_sec: int
    tm_wday: int
    tm_yday: int
    tm_isdst: int


def struct_time(fields: tuple[int, ...]) -> StructTime:
    year, month, day, hour, minute, second, weekday, day_of_year, is_summer = fields
    return StructTime(year, month, day, hour, minute, second, weekday, day_of_year, is_summer)


@dataclass(frozen=True, eq=False)
class Timedelta(StandIn):
    # Its length in microseconds.
    key: int

    @classmethod
    def new(
        cls,
        days: int = 0,
        seconds: int = 0,
        microseconds: int = 0,
        milliseconds: int = 0,
        minutes: int = 0,
        hours: int = 0,
        weeks: int = 0,
    ) -> "Timedelta":
        whole_days, whole_minutes = (
            7 * index(weeks) + index(days),
            60 * index(hours) + index(minutes),
        )
        rest = index(seconds) * SECOND + index(milliseconds) * 1000 + index(microseconds)
        return _duration(whole_days * DAY + whole_minutes * MINUTE + rest)

    @property
    def days(self) -> int:
        return self.key // DAY

    @property
    def seconds(self) -> int:
        return self.key % DAY // SECOND

    @property
    def microseconds(self) -> int:
        return self.key % SECOND

    def total_seconds(self) -> float:
        return self.key / SECOND

    def __bool__(self) -> bool:
        return self.key != 0

    def __neg__(self) -> "Timedelta":
        return _duration(-self.key)

    def __abs__(self) -> "Timedelta":
        return _duration(abs(self.key))

    def __add__(self, other: Any) -> Any:
        return _duration(self.key + other.key) if isinstance(other, Timedelta) else NotImplemented

    def __sub__(self, other: Any) -> Any:
        return _duration(self.key - other.key) if isinstance(other, Timedelta) else NotImplemented

    def __mul__(self, other: int) -> "Timedelta":
        return _duration(self.key * index(other))

    __rmul__ = __mul__

    def __floordiv__(self, other: Any) -> Any:
        if isinstance(other, Timedelta):
            return self.key // other.key
        return _duration(self.key // index(other))

    def __truediv__(self, other: Any) -> Any:
        return self.key / other.key if isinstance(other, Timedelta) else NotImplemented

    def __mod__(self, other: Any) -> Any:
        return _duration(self.key % other.key) if isinstance(other, Timedelta) else NotImplemented


@dataclass(frozen=True, eq=False)
class Date(StandIn):
    year: int
    month: int
    day: int
    number: int
    # The microseconds since midnight, which only a `Datetime` has.
    clock: int

    @classmethod
    def new(cls, year: int, month: int, day: int) -> Self:
        _require_c_ints(year, month, day)
        require(1 <= year <= 9999 and 1 <= month <= 12, ValueError)
        require(1 <= day <= CALENDAR.month_length(year, month), ValueError)
        return cls(year + 0, month + 0, day + 0, CALENDAR.day_number(year, month, day), 0)

    @classmethod
    def fromordinal(cls, number: int, /) -> Self:
        _require_c_ints(number)
        require(1 <= number <= _LAST_DAY_NUMBER, ValueError)
        return cls(*CALENDAR.date(number + 0), 0)

    @classmethod
    def fromisocalendar(cls, year: int, week: int, day: int) -> Self:
        year, week, day = index(year), index(week), index(day)
        require(1 <= year <= 9999 and 1 <= week <= 53 and 1 <= day <= 7, ValueError)
        monday = _first_monday(year) + 7 * (week - 1)
        require(monday < _first_monday(year + 1), ValueError)
        return cls.fromordinal(monday + day - 1)

    @property
    def key(self) -> int:
        return self.number * DAY + self.clock

    def toordinal(self) -> int:
        return self.number

    def weekday(self) -> int:
        return (self.number - 1) % 7

    def isoweekday(self) -> int:
        return (self.number - 1) % 7 + 1

    def isocalendar(self) -> IsoCalendarDate:
        year = self.year
        if self.number < _first_monday(year):
            year -= 1
        elif self.number >= _first_monday(year + 1):
            year += 1
        week, day = divmod(self.number - _first_monday(year), 7)
        return IsoCalendarDate(year, week + 1, day + 1)

    def timetuple(self) -> StructTime:
        day_of_year = self.number - CALENDAR.new_year(self.year) + 1
        hour, minute, second, _ = _clock_fields(self.clock)
        year, month, day = self.year, self.month, self.day
        return StructTime(year, month, day, hour, minute, second, self.weekday(), day_of_year, -1)

    def replace(self, year: Any = _SAME, month: Any = _SAME, day: Any = _SAME) -> Self:
        return self.new(_or(year, self.year), _or(month, self.month), _or(day, self.day))

    def __add__(self, other: Any) -> Any:
        return self.moved(other.days, 0) if isinstance(other, Timedelta) else NotImplemented

    def __radd__(self, other: Any) -> Any:
        return self + other if isinstance(other, Timedelta) else NotImplemented

    def __sub__(self, other: Any) -> Any:
        if isinstance(other, Timedelta):
            return self.moved(-other.days, 0)
        return Timedelta(self.key - other.key) if type(other) is type(self) else NotImplemented

    def moved(self, days: int, clock: int) -> Self:
        if is_certain(days == 0):  # This spares the solver the way back from a number to a date.
            return type(self)(self.year, self.month, self.day, self.number, clock)
        number = self.number + days
        require(1 <= number <= _LAST_DAY_NUMBER, OverflowError)
        return type(self)(*CALENDAR.date(number), clock)


class Datetime(Date):
    """One with no time zone."""

    @classmethod
    def new(
        cls,
        year: int,
        month: int,
        day: int,
        hour: int = 0,
        minute: int = 0,
        second: int = 0,
        microsecond: int = 0,
    ) -> Self:
        _require_c_ints(hour, minute, second, microsecond)
        date = Date.new(year, month, day)
        require(0 <= hour < 24 and 0 <= minute < 60 and 0 <= second < 60, ValueError)
        require(0 <= microsecond < SECOND, ValueError)
        clock = hour * HOUR + minute * MINUTE + second * SECOND + microsecond
        return cls(date.year, date.month, date.day, date.number, clock)

    @property
    def hour(self) -> int:
        return _clock_fields(self.clock)[0]

    @property
    def minute(self) -> int:
        return _clock_fields(self.clock)[1]

    @property
    def second(self) -> int:
        return _clock_fields(self.clock)[2]

    @property
    def microsecond(self) -> int:
        return _clock_fields(self.clock)[3]

    @property
    def tzinfo(self) -> None:
        return None

    def replace(
        self,
        year: Any = _SAME,
        month: Any = _SAME,
        day: Any = _SAME,
        hour: Any = _SAME,
        minute: Any = _SAME,
        second: Any = _SAME,
        microsecond: Any = _SAME,
    ) -> Self:
        return self.new(
            *(_or(year, self.year), _or(month, self.month), _or(day, self.day)),
            *(_or(hour, self.hour), _or(minute, self.minute), _or(second, self.second)),
            _or(microsecond, self.microsecond),
        )

    def date(self) -> Date:
        return Date(self.year, self.month, self.day, self.number, 0)

    def __add__(self, other: Any) -> Any:
        if isinstance(other, Timedelta):
            return self.moved(*divmod(self.clock + other.key, DAY))
        return NotImplemented

    def __sub__(self, other: Any) -> Any:
        if isinstance(other, Timedelta):
            return self.moved(*divmod(self.clock - other.key, DAY))
        return Timedelta(self.key - other.key) if isinstance(other, Datetime) else NotImplemented


def require(condition: bool, exception: type[Exception]) -> None:
    """The front end knows this function, and runs it without making the path's guard longer."""
    if not condition:
        raise exception


def is_certain(condition: bool) -> bool:
    """The front end knows this one too. It is true only if the condition holds for every input."""
    return condition


def _or(given: Any, present: int) -> Any:
    return present if given is _SAME else given


def _require_c_ints(*numbers: int) -> None:
    for number in numbers:
        require(-(2**31) <= index(number) < 2**31, OverflowError)


def _duration(microseconds: int) -> Timedelta:
    require(-_MOST_DAYS <= microseconds // DAY <= _MOST_DAYS, OverflowError)
    return Timedelta(microseconds)


def _clock_fields(clock: int) -> tuple[int, int, int, int]:
    return clock // HOUR, clock // MINUTE % 60, clock // SECOND % 60, clock % SECOND


def _first_monday(year: int) -> int:
    """The day number on which an ISO year starts: that of the Monday on or before 4 January."""
    fourth = CALENDAR.new_year(year) + 3
    return fourth - (fourth - 1) % 7


# The stand-in for each real class, and the other way round.
OF_CLASS: dict[type, Any] = {
    datetime.date: Date,
    datetime.datetime: Datetime,
    datetime.timedelta: Timedelta,
}
REAL_CLASS = {stand_in: real for real, stand_in in OF_CLASS.items()}
# What to run for a call of each real class.
CONSTRUCTORS: dict[type, Any] = {real: each.new for real, each in OF_CLASS.items()}
CONSTRUCTORS[time.struct_time] = struct_time
# The stand-in for each real class method, which a module may keep under a name of its own.
CLASS_METHODS = {
    getattr(real, name): getattr(OF_CLASS[real], name)
    for real in (datetime.date, datetime.datetime)
    for name in ("fromordinal", "fromisocalendar")
}
FIELDS = {
    Date: ("year", "month", "day"),
    Datetime: ("year", "month", "day", "hour", "minute", "second", "microsecond"),
}


def of_value(real: Any) -> Any:
    """The stand-in for a real date, datetime or timedelta. One with a time zone has none."""
    if type(real) is datetime.timedelta:
        return Timedelta(real // real.resolution)
    kind = OF_CLASS[type(real)]
    if kind is Datetime and real.tzinfo is not None:
        return object()
    return kind.new(*(getattr(real, name) for name in FIELDS[kind]))
