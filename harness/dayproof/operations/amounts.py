"""Amounts: how many days, months or years are added, or lie between two dates."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from dayproof.operations.policies import Policy
from dayproof.operations.roles import Layout, Role
from dayproof.operations.variants import Variant
from dayproof.spans import Span

# No claim has more. Every number of days within four centuries, each way, is fewer.
MAX_AMOUNTS = 300_000


class Amounts(NamedTuple):
    """An operation's default amounts: all up to `every` each way, and some landmarks beyond."""

    unit: str
    # The fewest days that one of them can be.
    least_days: int
    every: int
    landmarks: tuple[int, ...]

    def default(self) -> list[int]:
        beyond = [sign * landmark for landmark in self.landmarks for sign in (1, -1)]
        return [*range(-self.every, self.every + 1), *beyond]


DAYS = Amounts("day", 1, 62, (90, 100, 365, 366, 1000, 1461, 10_000))
WEEKS = Amounts("week", 7, 8, (26, 52, 53))
MONTHS = Amounts("month", 28, 24, (36, 48, 100, 120, 1200))
YEARS = Amounts("year", 353, 8, (10, 18, 21, 28, 50, 100))


class Asking(NamedTuple):
    """What an operation's variants are made from."""

    arguments: Layout
    # The times of day that the arguments can spell, midnight first.
    times: tuple[int, ...]
    # The simplest first, and what the user's claim or the function's types limit them to.
    amounts: tuple[int, ...]
    limits: Span
    # The operation's policies, by name.
    policies: Any


def simplest_first(amount: int) -> tuple[float, bool]:
    """1, -1, 0, 2, -2 and so on. A failure is shown with the first amount that has it."""
    return abs(amount) or 1.5, amount < 0


def each_amount(asking: Asking) -> Iterator[Variant]:
    """Every amount at midnight, and the first two at the other times of day too."""
    amounts = asking.amounts if "amount" in asking.arguments else (0,)
    for place, amount in enumerate(amounts):
        for time in asking.times if place < 2 else asking.times[:1]:
            yield Variant(time, (amount,))


AMOUNT = Role(
    "amount",
    r"n|k|num(ber)?|count|amount|delta|offset|extra|shift|steps?|by|days|weeks|months|years",
    lambda at: at.given.amount,
)

_BACK = r"sub|subtract|minus|before|ago|back|backwards?|earlier|rewind|dec|decrement"
_ON = r"add|plus|after|later|ahead|forwards?|advance|inc|increment"


def step(unit: str, larger: dict[str, int]) -> Policy:
    """What the amount is multiplied by: -1 if it is subtracted, 7 if days are added by the week."""
    sizes = {unit: 1, **larger}
    on, back = (tuple(str(sign * size) for size in sizes.values()) for sign in (1, -1))
    return Policy(
        "step",
        {way: int(way) for pair in zip(on, back, strict=True) for way in pair},
        applies=lambda arguments, _: "amount" in arguments,
        is_number=True,
        in_name={_ON: on, _BACK: back}
        | {f"{name}s": (str(size), str(-size)) for name, size in sizes.items()},
        words=lambda way: f"{_moving(int(way), unit)} for each 1 of the amount",
    )


def units_of_amount(unit: str, step: int) -> str:
    """What an amount counts, given the way of `step`: "weeks", if each 1 of it is 7 days."""
    size = abs(step)
    return {(unit, 1): f"{unit}s", ("day", 7): "weeks", ("month", 3): "quarters"}.get(
        (unit, size), f"times {size} {unit}s"
    )


def fixed(unit: str, ways: tuple[int, ...], in_name: dict[str, tuple[int, ...]]) -> Policy:
    """The amount of a function that takes none, such as `tomorrow`."""
    on, back = (tuple(way for way in ways if way * sign > 0) for sign in (1, -1))
    in_name = {
        f"next|following|{_ON}": on,
        f"prev|previous|preceding|prior|{_BACK}": back,
    } | in_name
    return Policy(
        "fixed",
        {str(way): way for way in ways},
        first_is_plain=ways[0] == 0,
        applies=lambda arguments, _: "amount" not in arguments,
        otherwise=0,
        is_number=True,
        in_name={pattern: tuple(map(str, allowed)) for pattern, allowed in in_name.items()},
        words=lambda way: _moving(int(way), unit),
    )


def shift(given: Any) -> int:
    """How far a date is moved, by an operation that has the policies `step` and `fixed`."""
    moved: int = given.amount * given.step + given.fixed
    return moved


NEGATIVE_AMOUNTS = Policy(
    "negative",
    {"allowed": 0, "refuse": 1},
    shows_rarely=True,
    applies=lambda arguments, _: "amount" in arguments,
    words=lambda way: "refusing a negative amount" if way == "refuse" else "going backwards",
)


def _moving(count: int, unit: str) -> str:
    units = unit if abs(count) == 1 else f"{unit}s"
    return f"{'subtracting' if count < 0 else 'adding'} {abs(count)} {units}"
