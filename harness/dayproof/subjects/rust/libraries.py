"""The types of dates that Rust's libraries have, by their crates and their own names."""

from msgspec.structs import replace

from dayproof.calendars import GREGORIAN
from dayproof.calendars.dates import WEEKDAY_NAMES
from dayproof.calendars.epochs import EPOCHS
from dayproof.operations.spellings import DATE, TIME
from dayproof.spans import Span
from dayproof.subjects.runners import shapes
from dayproof.subjects.runners.shapes import Shape
from dayproof.subjects.runners.static_types import Constant, Type

_CHRONO_YEARS, _TIME_YEARS = Span(-262_143, 262_142), Span(-9999, 9999)
_CHRONO_DATE = "chrono::NaiveDate::from_ymd_opt({0} as i32, {1} as u32, {2} as u32).unwrap()"
_CHRONO_TIME = _CHRONO_DATE + ".and_hms_opt({3} as u32, {4} as u32, {5} as u32).unwrap()"
_CHRONO_READ = (
    *(f"(chrono::Datelike::{name}(&{{0}}.clone()) as i64)" for name in DATE),
    *(f"(chrono::Timelike::{name}(&{{0}}.clone()) as i64)" for name in TIME),
)
_TIME_DATE = (
    "time::Date::from_calendar_date({0} as i32, (0..{1}).fold(time::Month::December, "
    "|month, _| month.next()), {2} as u8).unwrap()"
)
_TIME_TIME = _TIME_DATE + ".with_hms({3} as u8, {4} as u8, {5} as u8).unwrap()"
_TIME_READ = tuple(f"({{0}}.{name}() as i64)" for name in DATE + TIME)
_MONDAY_FIRST = (*WEEKDAY_NAMES[1:], WEEKDAY_NAMES[0])


def _dated(name: str, years: Span, make: str, read: tuple[str, ...]) -> Shape:
    places = ", ".join(f"{{{index}}}" for index in range(len(read)))
    slots = shapes.date_slots(name, (DATE + TIME)[: len(read)], years)
    return Shape(slots, make, f"{name}({places})", read)


def _zoned(zone: str, value: str) -> Shape:
    """Where a zone skips midnight, the day begins an hour later."""
    make = (
        f"(0..2).find_map(|hours| chrono::TimeZone::from_local_datetime(&{value}, "
        f"&({_CHRONO_TIME} + chrono::Duration::hours(hours))).earliest()).unwrap()"
    )
    return _dated(f"DateTime::<{zone}>", _CHRONO_YEARS, make, _CHRONO_READ)


def _enumeration(code: str, names: tuple[str, ...], first: int) -> Type:
    constants = tuple(Constant(name, value) for value, name in enumerate(names, first))
    return Type("enum", code, code.rpartition(":")[2], constants=constants)


_SECONDS = shapes.integer("SystemTime", 63)
_UNIX = (("unit", "seconds"), ("epoch", EPOCHS["unix"]))

# Each is the shape of the `Type` whose kind is `library`, and whose code is the key.
SHAPES = {
    "std::SystemTime": Shape(
        (replace(_SECONDS, fixes=_UNIX),),
        "dayproof::system_time({0})",
        "UNIX_EPOCH + {0} s",
        ("dayproof::unix_seconds({0}.clone())",),
    ),
    "chrono::NaiveDate": _dated("NaiveDate", _CHRONO_YEARS, _CHRONO_DATE, _CHRONO_READ[:3]),
    "chrono::NaiveDateTime": _dated("NaiveDateTime", _CHRONO_YEARS, _CHRONO_TIME, _CHRONO_READ),
    "chrono::DateTime<Utc>": _zoned("Utc", "chrono::Utc"),
    "chrono::DateTime<Local>": _zoned("Local", "chrono::Local"),
    "chrono::DateTime<FixedOffset>": _zoned("FixedOffset", "chrono::Offset::fix(&chrono::Utc)"),
    "time::Date": _dated("Date", _TIME_YEARS, _TIME_DATE, _TIME_READ[:3]),
    "time::PrimitiveDateTime": _dated("PrimitiveDateTime", _TIME_YEARS, _TIME_TIME, _TIME_READ),
    "time::OffsetDateTime": _dated(
        "OffsetDateTime", _TIME_YEARS, f"{_TIME_TIME}.assume_utc()", _TIME_READ
    ),
}
TYPES = {
    **{key: Type("library", key, key) for key in SHAPES},
    "chrono::Weekday": _enumeration(
        "chrono::Weekday", tuple(each[:3] for each in _MONDAY_FIRST), 0
    ),
    "time::Weekday": _enumeration("time::Weekday", _MONDAY_FIRST, 0),
    **{
        key: _enumeration(key, tuple(GREGORIAN.month_names), 1)
        for key in ("chrono::Month", "time::Month")
    },
}
