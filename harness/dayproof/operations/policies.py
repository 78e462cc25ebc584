"""Policies: the choices that an operation leaves to a function, and those that several share."""

from collections.abc import Callable, Mapping

from msgspec import Struct, field

from dayproof.calendars.calendar import Calendar
from dayproof.operations.roles import Layout
from dayproof.operations.variants import DAY, SECOND


class Policy(Struct, frozen=True, eq=False):
    # As the truth reads it from `given`. Options write it with dashes.
    name: str
    # The number that the truth gets for each way, by its name. The first is the default.
    ways: Mapping[str, int]
    # Ways that bug reports complain of. They fail unless they are declared or stated.
    unusual: tuple[str, ...] = ()
    # More of those, given the roles of the arguments.
    also_unusual: Callable[[Layout], tuple[str, ...]] = lambda _: ()
    # Whether the first way goes without saying, so that finding it is no assumption.
    first_is_plain: bool = True
    # Whether it means anything with these roles of the arguments and the result, and in a
    # calendar.
    applies: Callable[[Layout, Layout], bool] = lambda *_: True
    suits: Callable[[Calendar], bool] = lambda _: True
    # The number that the truth gets where it does not apply, if not the first way's.
    otherwise: int | None = None
    # Whether its ways differ only on special inputs, such as the 31st or a negative amount.
    shows_rarely: bool = False
    # Whether any whole number is a way.
    is_number: bool = False
    # Patterns for words of a function's name, and of its comment, with the ways that each allows.
    in_name: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    in_comment: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    # What each way means, to follow "is read as".
    words: Callable[[str], str] = str

    @property
    def default(self) -> str:
        return next(iter(self.ways))

    def unusual_with(self, arguments: Layout) -> tuple[str, ...]:
        return (*self.unusual, *self.also_unusual(arguments))

    def number(self, way: str) -> int:
        return int(way) if self.is_number else self.ways[way]


CLAMP, NEXT, OVERFLOW, REFUSE = range(4)
_MONTH_END_WORDS = {
    "clamp": "clamping to the month's last day",
    "next": "moving a missing day to the 1st of the next month",
    "overflow": "overflowing into the next month",
    "refuse": "refusing a day that the month lacks",
}
MONTH_END = Policy(
    "month_end",
    {"clamp": CLAMP, "next": NEXT, "overflow": OVERFLOW, "refuse": REFUSE},
    unusual=("overflow", "refuse"),
    shows_rarely=True,
    first_is_plain=False,
    applies=lambda arguments, _: (
        {"day", "count", "text"} & set(arguments) != set()
        or not {"month", "yyyymm", "month_text"} & set(arguments)
    ),
    in_name={r"clamp(ed|ing)?": ("clamp",)},
    in_comment={r"(?<!not )(?<!no )(?<!without )\bclamp(s|ed|ing)?\b": ("clamp",)},
    words=_MONTH_END_WORDS.__getitem__,
)

_ANNIVERSARY_WORDS = {
    "regular": "an anniversary falling in the regular month, such as Adar II",
    "leap": "an anniversary falling in the leap month where it can, such as Adar I",
}
ANNIVERSARY = Policy(
    "anniversary",
    {"regular": 0, "leap": 1},
    first_is_plain=False,
    shows_rarely=True,
    suits=lambda calendar: calendar.has_leap_months,
    in_comment={r"(to|in|becomes) adar (ii|2|sheni|bet)": ("regular",)},
    words=_ANNIVERSARY_WORDS.__getitem__,
)

_WEEK_STARTS = {"monday": 1, "sunday": 0, "saturday": 6}
WEEK_START = Policy(
    "week_start",
    _WEEK_STARTS,
    first_is_plain=False,
    in_name={"iso": ("monday",)} | {day: (day,) for day in _WEEK_STARTS},
    in_comment={r"\biso\b(?![- ]?(8601 )?(date|string|text|format))": ("monday",)}
    | {
        rf"(start(s|ing)?|begin(s|ning)?|weeks?|pages?)(,| on| with| from| at)* {day}s?\b"
        rf"|\b{day}[- ](first|based|start)|\bthe {day} (of|that (starts|begins)|on or before)": (
            day,
        )
        for day in _WEEK_STARTS
    },
    words=lambda day: f"weeks from {day.title()}",
)

# The time of day of a result, in nanoseconds, or else `KEPT` from the argument.
KEPT = -1
_TIME_WORDS = {
    "kept": "keeping the time of day",
    "start": "the start of the day",
    "end": "the day's last instant",
    "last-second": "the start of the day's last second",
}
TIME_OF_RESULT = Policy(
    "time",
    {"start": 0, "kept": KEPT, "end": DAY - 1, "last-second": DAY - SECOND},
    applies=lambda _, result: not {"hour", "count", "text"}.isdisjoint(result),
    words=_TIME_WORDS.__getitem__,
)
