"""What an operation's file must give."""

import pkgutil
import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from dayproof.calendars.calendar import Calendar
from dayproof.operations.roles import Role
from dayproof.operations.spellings import Grain, Spelling

# The roles of a function's arguments, or of its result, in order.
Layout = tuple[str, ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class Operation:
    """Something that a calendar function can compute. Its file calls it `OPERATION`."""

    # What `--operation` takes.
    name: str
    # A pattern for the names of functions that compute it.
    hint: str
    # The right answer, from a calendar, a `Date`, and a value for each of `inputs`. The loops
    # compile it and the solver reads it, so it keeps to the plain Python of `docs/proofs.md`.
    truth: Callable[..., Any]
    # The ways in which its date can be given.
    takes: tuple[Spelling, ...]
    # Its other inputs, and the values of them to try with every date.
    inputs: tuple[Role, ...] = ()
    values: tuple[tuple[int, ...], ...] = ((),)
    # Its answer is a `Date`, spelled in one of these ways; or else numbers, of which a function
    # must give the first.
    gives_date: tuple[Spelling, ...] = ()
    gives_numbers: tuple[Role, ...] = ()
    # Other roles that are judged if the result has them.
    may_give: Layout = ()
    # Whether it has a meaning in a calendar.
    suits: Callable[[Calendar], bool] = lambda _: True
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
    def grain(self) -> Grain:
        """What one of its inputs is."""
        return self.takes[0].grain

    @property
    def argument_roles(self) -> tuple[Layout, ...]:
        """Each set of roles that is enough to give it its inputs."""
        others = tuple(role.name for role in self.inputs)
        return tuple(spelling.roles + others for spelling in self.takes)

    @property
    def result_roles(self) -> tuple[Layout, ...]:
        """Each set of roles that is enough to give its main answer."""
        if self.gives_date:
            return tuple(spelling.roles for spelling in self.gives_date)
        return ((self.gives_numbers[0].name,),)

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
