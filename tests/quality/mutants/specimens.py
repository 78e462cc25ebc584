"""A mutant as a file: the function to check, its claim, and whether it really differs."""

from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from dayproof.options import Options
from dayproof.subjects.built_in import BUILT_INS

from .brute_force import Date, first_difference, has_amounts
from .generator import OPERATIONS, Mutant

# Seven cycles of the calendar, on both sides of year 0. C's day counts begin later.
_FIRST, _FIRST_OF_C_DAYS, _LAST = (-400, 1, 1), (0, 3, 1), (2400, 12, 31)
# Each date is tried with a hundred amounts or so. These years hold leap days and a missing one.
_WITH_AMOUNTS = (2095, 1, 1), (2105, 12, 31)


class Specimen(NamedTuple):
    path: Path
    function: str
    # None if it is right on the whole claim.
    difference: Date | None = None

    @property
    def operation(self) -> str:
        return OPERATIONS[self.function]

    @property
    def claim(self) -> tuple[Date, Date]:
        if has_amounts(self.operation):
            return _WITH_AMOUNTS
        c_days = self.path.suffix == ".c" and self.operation == "days"
        return _FIRST_OF_C_DAYS if c_days else _FIRST, _LAST

    @property
    def options(self) -> Options:
        """With the convention that the built-ins pin."""
        pinned = next(each for each in BUILT_INS if each.operation == self.operation)
        years = "..".join(f"{'-' * (y < 0)}{abs(y):04}-{m:02}-{d:02}" for y, m, d in self.claim)
        return replace(pinned, name=None, subject=f"{self.path}:{self.function}", years=years)

    def differs_within(self, first: Date, last: Date) -> Date | None:
        return first_difference(self.path, self.function, self.operation, first, last, self.claim)

    def around(self, date: Date) -> tuple[Date, Date]:
        """What a failure on a date stands for. An impossible one is only dated within its year."""
        return ((date[0], 1, 1), (date[0], 12, 31)) if self.operation == "valid" else (date, date)


def prepare(mutant: Mutant, folder: Path) -> Specimen:
    """The first function that differs; if none does, the last, which runs the most code."""
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / mutant.file
    path.write_text(mutant.source)
    for function in mutant.functions:
        specimen = Specimen(path, function)
        if difference := specimen.differs_within(*specimen.claim):
            return specimen._replace(difference=difference)
    return specimen


def parse_date(text: str) -> Date:
    return tuple(map(int, text.rsplit("-", 2)))
