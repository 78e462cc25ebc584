"""The JDK's types as slots: how an argument of each is made, and what a result of each holds."""

from msgspec.structs import replace

from dayproof.operations.spellings import DATE, TIME
from dayproof.spans import Span
from dayproof.subjects.interface import Slot
from dayproof.subjects.runners import shapes
from dayproof.subjects.runners.shapes import Shape

NUMBERS = {
    **{name: shapes.integer(name, bits) for name, bits in (("byte", 8), ("short", 16))},
    **{name: shapes.integer(name, bits) for name, bits in (("int", 32), ("long", 64))},
    **{name: shapes.floating(name, bits) for name, bits in (("float", 32), ("double", 64))},
}
_BOXES = {name.title(): name for name in (*NUMBERS, "boolean")} | {"Integer": "int"}
# The types that hold a moment, whose date depends on the zone in which it is read.
MOMENTS = (
    *("Date", "Timestamp", "Calendar", "GregorianCalendar"),
    *("Instant", "Clock", "ZonedDateTime", "OffsetDateTime"),
)
ZONES = ("ZoneId", "TimeZone")

_YEARS = Span(-999_999_999, 999_999_999)
# `Calendar` and `Date` are Julian before October 1582, and count milliseconds in 64 bits.
_OLD_YEARS = Span(1583, 292_000_000)
_SIX = "({0}, {1}, {2}, {3}, {4}, {5})"
_INTS = "(" + ", ".join(f"(int) {{{index}}}" for index in range(6)) + ")"
_LOCAL = f"LocalDateTime.of{_SIX}"
_CALENDAR = "new GregorianCalendar({0}, {1} - 1, {2}, {3}, {4}, {5})"
_MONTH = Slot("month", real=False, standard="date")


def _dated(type: str, names: tuple[str, ...] = DATE + TIME) -> tuple[Slot, ...]:
    return shapes.date_slots(type, names, _OLD_YEARS if type in ("Date", "Calendar") else _YEARS)


# By the names that runtime/Result.java gives them.
_RESULTS: dict[str, tuple[Slot, ...]] = {
    **{name: (slot,) for name, slot in NUMBERS.items()},
    **{name: _dated(name) for name in (*MOMENTS, "LocalDateTime")},
    "boolean": (shapes.BOOLEAN,),
    "BigInteger": (shapes.integer("BigInteger", 64),),
    "BigDecimal": (shapes.floating("BigDecimal"),),
    "Duration": (Slot(),),
    "String": (shapes.text("String"),),
    "grid": (replace(shapes.text("String"), name="grid"),),
    "LocalDate": _dated("LocalDate", DATE),
    "YearMonth": _dated("YearMonth", DATE[:2]),
    "Year": _dated("Year", DATE[:1]),
    "Month": (_MONTH,),
    "MonthDay": (_MONTH, replace(_MONTH, name="day")),
    "DayOfWeek": (Slot("weekday", "DayOfWeek", Span(0, 6), real=False, standard="date"),),
}


def _of(type: str, count: int) -> Shape:
    """A type of `java.time` that is made by `of`."""
    places = [f"{{{index}}}" for index in range(count)]
    make = f"java.time.{type}.of({', '.join(f'(int) {each}' for each in places)})"
    return Shape(_RESULTS[type], make, f"{type}.of({', '.join(places)})")


def _days(type: str) -> Shape:
    slot = replace(NUMBERS["int"], name="days")
    return Shape((slot,), f"java.time.{type}.ofDays((int) {{0}})", f"{type}.ofDays({{0}})")


_ARGUMENTS = {
    **{name: Shape((slot,), f"({name}) {{0}}", "{0}") for name, slot in NUMBERS.items()},
    **dict.fromkeys(("String", "CharSequence"), Shape(_RESULTS["String"], "{0}", '"{0}"')),
    **{name: _of(name, len(_RESULTS[name])) for name in ("LocalDate", "YearMonth", "Year")},
    **{name: _of(name, len(_RESULTS[name])) for name in ("LocalDateTime", "Month", "MonthDay")},
    **{name: _days(name) for name in ("Duration", "Period")},
    **{
        name: Shape(_RESULTS[name], f"java.math.{name}.valueOf({{0}})", f"{name}.valueOf({{0}})")
        for name in ("BigInteger", "BigDecimal")
    },
    "DayOfWeek": Shape(
        _RESULTS["DayOfWeek"], "java.time.DayOfWeek.of((int) {0} + 1)", "DayOfWeek.values()[{0}]"
    ),
    "Locale": Shape((), "java.util.Locale.US", "Locale.US"),
}
_ARGUMENTS |= dict.fromkeys(
    ("Temporal", "TemporalAccessor", "ChronoLocalDate"), _ARGUMENTS["LocalDate"]
)


def argument(full_name: str, zone: str) -> Shape | None:
    """`zone` is that in which a moment has its date; empty for the machine's."""
    package, _, name = full_name.rpartition(".")
    if package and not package.startswith("java."):
        return _joda(name) if package == "org.joda.time" else None
    name = _BOXES.get(name, name)
    if package == "java.sql" and name in ("Date", "Timestamp"):
        date = _moments(zone)["Date"]
        make, shown = (f"new java.sql.{name}({each}.getTime())" for each in date[1:3])
        return date._replace(make=make, shown=shown) if name == "Timestamp" else _sql_date()
    return _ARGUMENTS.get(name) or _moments(zone).get(name)


def ordinal(name: str, type: str, count: int) -> Slot:
    """The place of a constant in an enum of the project's own."""
    return Slot(name, type, Span(0, count - 1), real=False)


def result(name: str) -> tuple[Slot, ...] | None:
    """The slots of a type that is sure to be read as itself, such as `int`."""
    return _RESULTS.get(_BOXES.get(name, name))


def result_named(text: str) -> tuple[Slot, ...]:
    """The slots of a result that the runner calls `LocalDate`, or `year:int,week:int,`."""
    if text in _RESULTS:
        return _RESULTS[text]
    parts = (each.rpartition(":") for each in text.split(",")[:-1])
    pairs = ((name, _RESULTS[type][0]) for name, _, type in parts)
    return tuple(slot if slot.standard else replace(slot, name=name) for name, slot in pairs)


def _moments(zone: str) -> dict[str, Shape]:
    zone_id = f'ZoneId.of("{zone}")' if zone else "ZoneId.systemDefault()"
    zoned, calendar = f"{_LOCAL}.atZone({zone_id})", f"dayproof.Dates.calendar{_INTS}"
    made = f"dayproof.Dates.zoned{_INTS}"
    texts = {
        "ZonedDateTime": (made, zoned),
        "OffsetDateTime": (f"{made}.toOffsetDateTime()", f"{zoned}.toOffsetDateTime()"),
        "Instant": (f"{made}.toInstant()", f"{zoned}.toInstant()"),
        "Clock": (
            f"java.time.Clock.fixed({made}.toInstant(), dayproof.Dates.zone())",
            f"Clock.fixed({zoned}.toInstant(), {zone_id})",
        ),
        "Calendar": (calendar, f"GregorianCalendar.from({zoned})" if zone else _CALENDAR),
        "Date": (
            f"dayproof.Dates.date{_INTS}",
            f"Date.from({zoned}.toInstant())" if zone else f"{_CALENDAR}.getTime()",
        ),
    }
    found = {name: Shape(_RESULTS[name], *each) for name, each in texts.items()}
    return found | {
        "GregorianCalendar": found["Calendar"],
        "ZoneId": Shape((), "dayproof.Dates.zone()", zone_id),
        "TimeZone": Shape((), "dayproof.Dates.timeZone()", f"TimeZone.getTimeZone({zone_id})"),
    }


def _sql_date() -> Shape:
    date = _ARGUMENTS["LocalDate"]
    make, shown = (f"java.sql.Date.valueOf({each})" for each in date[1:3])
    return Shape(_dated("Date", DATE), make, shown)


def _joda(name: str) -> Shape | None:
    """Much Java that is older than `java.time` is written over Joda-Time's types."""
    count = {"YearMonth": 2, "LocalDate": 3, "LocalDateTime": 6}.get(name)
    if count is None:
        return None
    slots = shapes.date_slots(name, (DATE + TIME)[:count], Span(-_OLD_YEARS.last, _OLD_YEARS.last))
    make, shown = (each.replace(f"{name}.of", name) for each in _ARGUMENTS[name][1:3])
    return Shape(slots, make.replace("java.time.", "new org.joda.time."), f"new {shown}")
