"""What an operation's file must give."""

import pkgutil
import sys
from collections.abc import Callable, Iterable
from typing import Any, Literal

from msgspec import Struct

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.amounts import Amounts, Asking
from dayproof.operations.policies import Policy
from dayproof.operations.roles import Layout, Role, Row
from dayproof.operations.spellings import Grain, Spelling
from dayproof.operations.variants import Variant
from dayproof.spans import Span

# Among an operation's `inputs`, this stands for a second date, spelled as the first is.
SECOND_DATE = "second date"

ALL_YEARS = Span(1, 9999)


def all_years(calendar: Calendar) -> Span:
    return ALL_YEARS


def two_centuries(calendar: Calendar) -> Span:
    return Span(calendar.home_year - 100, calendar.home_year + 100).cut(ALL_YEARS)


def each_time(asking: Asking) -> Iterable[Variant]:
    return map(Variant, asking.times)


def always(calendar: Calendar, date: Date, given: Any) -> bool:
    return True


def never(calendar: Calendar, date: Date, given: Any) -> bool:
    return False


class Operation(Struct, frozen=True, eq=False, kw_only=True):
    """Something that a calendar function can compute. Its file calls it `OPERATION`.

    The loops compile `truth`, `asks`, `refuses` and `other_date`, and the solver reads them, so
    they keep to the plain Python of `docs/proofs.md`. Each takes a calendar and a `Date`; and, if
    the operation has `value_names` or `policies`, an object `given` with an attribute for each.
    """

    # What `--operation` takes.
    name: str
    truth: Callable[..., Any]
    # The ways in which its date can be given.
    takes: tuple[Spelling, ...]
    # Its answer is a `Date`, spelled in one of these ways; or else numbers, of which a function
    # must give the first, or the roles of one of the `other_answers`.
    gives_date: tuple[Spelling, ...] = ()
    gives_numbers: tuple[Role, ...] = ()
    other_answers: tuple[Layout, ...] = ()
    # The roles that nameless parts of a result are taken to have, if it has parts to spare.
    may_give: Layout = ()
    # Whether it has a meaning in a calendar, and the years of its default claim.
    suits: Callable[[Calendar], bool] = lambda _: True
    default_years: Callable[[Calendar], Span] = all_years
    # The time zones of its default claim, as `--zones` takes them.
    default_zones: Literal["utc", "world"] = "utc"
    # It has no answer before this year.
    first_year: int | None = None
    # Whether an answer may rest on the year before the date's, or the year after.
    looks_at_other_years: bool = False

    # ---- For an operation that takes more than a date, or leaves a function some choice.

    # Each set of roles that may come with the date, and those of them that are its own.
    inputs: tuple[Layout, ...] = ((),)
    input_roles: tuple[Role, ...] = ()
    # What to try with every date, and the names of a variant's `values`.
    variants: Callable[[Asking], Iterable[Variant]] = each_time
    value_names: tuple[str, ...] = ()
    # Set if the first of those values is an amount.
    amounts: Amounts | None = None
    policies: tuple[Policy, ...] = ()
    # The second date or the result, which must lie in the claim too.
    other_date: Callable[..., Date] | None = None
    # Whether an input has a right answer at all, and whether that is to refuse it.
    asks: Callable[..., bool] = always
    refuses: Callable[..., bool] = never
    # Which functions are asked about impossible dates, and must refuse them.
    impossible_dates: Literal["none", "parsers", "all"] = "none"
    # In place of comparing with the truth: whether a result is acceptable. If it names a date,
    # that must also be a real one.
    accepts: Callable[[Calendar, Row], bool] | None = None
    # Values that follow a function's own arguments in a row, for a wrapper around it.
    hidden_roles: tuple[Role, ...] = ()

    # ---- For recognising a function.

    # If not, it must be declared.
    is_detected: bool = True
    # A pattern for names that plainly say this operation, in lower case with no underscores.
    names: str = ""
    # A pattern for anything in its name, parameters or comment that suggests it.
    hint: str = ""
    # How many other rules look much like it: business days, fiscal quarters, Olympic years. The
    # more there are, the more a function's name must say before it is failed.
    look_alikes: Literal["none", "some", "many"] = "some"
    # Whether a function that takes a count can be told to be this by its answers alone.
    known_from_a_count: bool = False
    # Whether a function can be told to be this while it is passed 0 for a parameter of no role.
    allows_spare_arguments: bool = False
    # Whether the result may count from other bases than the arguments do.
    respells: bool = False

    # ---- For wording and diagnosis.

    # How to word a wrong number: "one week too high". A wrong date is "early" or "late".
    error_unit: str = "day"
    too_low_or_high: tuple[str, str] = ("too low", "too high")
    # Whether its answer rests on the days since some origin, and not on the date's own year alone.
    counts_days: bool = False

    @property
    def summary(self) -> str:
        """The first line of its file's docstring."""
        return (sys.modules[self.truth.__module__].__doc__ or "").partition("\n")[0]

    @property
    def usual_grain(self) -> Grain:
        """What one input is, unless a function's arguments are finer or coarser than usual."""
        return self.takes[0].grain

    @property
    def argument_roles(self) -> tuple[Layout, ...]:
        """Each set of roles that is enough to give it its inputs."""
        return tuple(
            spelling.roles + other_roles(spelling, others)
            for others in self.inputs
            for spelling in self.takes
        )

    @property
    def result_roles(self) -> tuple[Layout, ...]:
        """Each set of roles that is enough to give its main answer."""
        numbers = [(role.name,) for role in self.gives_numbers[:1]]
        return (*(spelling.roles for spelling in self.gives_date), *numbers, *self.other_answers)

    @property
    def is_yes_or_no(self) -> bool:
        return any(role.yes_or_no for role in self.gives_numbers[:1])

    def direction(self, too_high: bool) -> str:
        return (("early", "late") if self.gives_date else self.too_low_or_high)[too_high]

    def __reduce__(self) -> tuple[Any, ...]:
        """It travels to a worker as the name of its file, since lambdas cannot be pickled."""
        return pkgutil.resolve_name, (f"{self.truth.__module__}:OPERATION",)

    def __repr__(self) -> str:
        return f"<operation {self.name}>"


def other_roles(spelling: Spelling, inputs: Layout) -> Layout:
    """The roles of some inputs that come with a date in this spelling."""
    if inputs == (SECOND_DATE,):
        return tuple(f"{role}2" for role in spelling.roles)
    return inputs
