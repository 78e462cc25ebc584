"""How a function spells dates: what to pass it for an input, and what it must answer.

Every subject is flattened to a function from a row of numbers to a row of numbers. A convention
gives each place in the two rows a role, and says what the numbers count from.
"""

from collections import namedtuple
from collections.abc import Iterator
from functools import cache, cached_property
from typing import Any, NamedTuple

from msgspec.structs import replace

from dayproof.calendars import GREGORIAN
from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations import recipe, sides, times
from dayproof.operations.amounts import Asking, simplest_first
from dayproof.operations.impossible import BAD_COUNT, BAD_DAY, BAD_MONTH
from dayproof.operations.lookup import as_argument, roles_of
from dayproof.operations.operation import Operation, never
from dayproof.operations.places import Place, place, with_tolerance
from dayproof.operations.policies import KEPT, Policy
from dayproof.operations.recipe import Recipe
from dayproof.operations.roles import Context, Layout, Role, Row
from dayproof.operations.scale import Scale
from dayproof.operations.spellings import LEAP_MONTH, Spelling, counts
from dayproof.operations.spellings.today import AS_TODAY, CLOCK_ROLES, DAYS_OF_A_CLOCK
from dayproof.operations.style import STYLE_FIELDS, Style
from dayproof.operations.variants import Variant, format_time
from dayproof.spans import ENDLESS, EVERYTHING, Span

# What is expected of an input that must be refused.
REFUSED: Row = ()


class Limits(NamedTuple):
    """What the claim and the function's types make of the inputs beside the date."""

    # The day numbers among which the second date, or the result, must lie.
    dates: Span = EVERYTHING
    # The amounts to try, if not the default ones, and those that the types can hold.
    amounts: Span | tuple[int, ...] | None = None
    amounts_held: Span = EVERYTHING
    # What the arguments can spell as an impossible month and day.
    months: Span = EVERYTHING
    days: Span = EVERYTHING
    midnight_only: bool = False
    # The precision of a count in the result, if that is a float.
    float_bits: int = 0
    # If set, nothing else is tried with a date. A replay names one that is not listed in this way.
    only_variant: Variant | None = None


class Convention(Style, frozen=True, dict=True):
    """Its own style is that of the arguments, and of the result but for `result_changes`."""

    operation: Operation
    arguments: Layout
    result: Layout
    calendar: Calendar = GREGORIAN
    result_changes: tuple[tuple[str, Any], ...] = ()
    # The way of each policy, by name. One that is left out has its default.
    ways: tuple[tuple[str, str], ...] = ()
    limits: Limits = Limits()
    # Which of the `sides` has Gregorian dates, though the calendar is another.
    gregorian_side: str = sides.NEITHER

    def with_ways(self, ways: dict[str, str]) -> "Convention":
        return replace(self, ways=tuple(sorted((dict(self.ways) | ways).items())))

    def with_limits(self, **changes: Any) -> "Convention":
        return replace(self, limits=self.limits._replace(**changes))

    def with_result_style(self, changes: dict[str, Any]) -> "Convention":
        """A field that the arguments do not use is simply set, for both sides."""
        shared = self.style_fields(self.arguments)
        own = {name: value for name, value in changes.items() if name not in shared}
        wanted = dict(self.result_changes) | changes
        apart = [
            (name, wanted[name])
            for name in shared
            if wanted.get(name, getattr(self, name)) != getattr(self, name)
        ]
        return replace(self, result_changes=tuple(apart), **own)

    # ---- Its parts

    def style_fields(self, roles: Layout) -> tuple[str, ...]:
        """The fields of a `Style` that any of the roles depends on."""
        return tuple(dict.fromkeys(name for role in roles for name in self.role(role).styled_by))

    def uses(self, role: str) -> bool:
        return role in self.arguments or role in self.result

    def role(self, name: str) -> Role:
        return roles_of(self.operation)[name]

    @property
    def argument_calendar(self) -> Calendar:
        is_gregorian = self.gregorian_side in (sides.ARGUMENTS, sides.BOTH)
        return GREGORIAN if is_gregorian else self.calendar

    @property
    def result_calendar(self) -> Calendar:
        return GREGORIAN if self.gregorian_side in (sides.RESULT, sides.BOTH) else self.calendar

    @property
    def can_write_leap_months(self) -> bool:
        """Whether the arguments have a flag for a leap month just where they need one."""
        names_month = self.scale.grain != "year" and not {"count", "yday"} & set(self.arguments)
        needs_flag = names_month and self.argument_calendar.flags_leap_months
        return needs_flag == (LEAP_MONTH in self.arguments)

    @cached_property
    def result_style(self) -> Style:
        own = {name: getattr(self, name) for name in STYLE_FIELDS}
        return Style(**own | dict(self.result_changes))

    @cached_property
    def policies(self) -> dict[Policy, str]:
        """The way of each policy that applies."""
        return {
            policy: dict(self.ways).get(policy.name, policy.default)
            for policy in self.operation.policies
            if policy.applies(self.arguments, self.result) and policy.suits(self.calendar)
        }

    @cached_property
    def argument_spelling(self) -> Spelling:
        """The finest that the arguments hold: a month's length is asked of each day of a date."""
        spellings = (AS_TODAY, *self.operation.takes)
        held = [each for each in spellings if set(each.roles) <= set(self.arguments)]
        finest = min(held, key=lambda each: "dmy".index(each.grain[0]), default=None)
        return finest or self.operation.takes[0]

    @cached_property
    def scale(self) -> Scale:
        return Scale(self.calendar, self.argument_spelling.grain)

    @cached_property
    def main_result(self) -> Layout:
        """The roles of the result that hold the operation's answer."""
        held = [way for way in self.operation.result_roles if set(way) <= set(self.result)]
        return held[0] if held else self.operation.result_roles[0]

    @cached_property
    def result_spelling(self) -> Spelling | None:
        """How the answer is spelled, if it is a date."""
        spellings = self.operation.gives_date
        return next((each for each in spellings if each.roles == self.main_result), None)

    @cached_property
    def argument_places(self) -> tuple[Place, ...]:
        own = (counts.among(as_argument(self.operation, x), self.arguments) for x in self.arguments)
        roles = (*own, *self.operation.hidden_roles)
        calendar = self.argument_calendar
        return tuple(place(role, self, calendar, self.policy_numbers) for role in roles)

    @cached_property
    def result_places(self) -> tuple[Place, ...]:
        return tuple(self.result_place(name, self.result_style) for name in self.result)

    def result_place(self, role: str, style: Style) -> Place:
        its = counts.among(self.role(role), self.result)
        exact = place(its, style, self.result_calendar, self.policy_numbers)
        return with_tolerance(exact, style, self.limits.float_bits) if self.takes_time else exact

    # ---- Its inputs

    @cached_property
    def times_of_day(self) -> tuple[int, ...]:
        if self.limits.midnight_only:
            return (0,)
        has_time = self.gives_time or not self.result
        return times.times_of_day(self.arguments, self, has_time, "count" in self.result)

    @cached_property
    def takes_time(self) -> bool:
        return len(times.times_of_day(self.arguments, self, False)) > 1

    @cached_property
    def gives_time(self) -> bool:
        style = self.result_style
        shown = times.shown_roles(self.result, style)
        return (
            any(self.role(name).time_step for name in shown)
            or ("count" in shown and (style.unit != "days" or style.count_fraction))
            or ("day" in shown and style.day_fraction)
        )

    @cached_property
    def amounts(self) -> tuple[int, ...]:
        """The simplest first."""
        wanted = self.limits.amounts
        if isinstance(wanted, Span):
            return tuple(sorted(range(wanted.first, wanted.last + 1), key=simplest_first))
        default = self.operation.amounts.default() if self.operation.amounts else []
        held = filter(self.limits.amounts_held.holds, wanted or default)
        return tuple(sorted(held, key=simplest_first))

    @cached_property
    def has_amounts(self) -> bool:
        return bool(self.operation.amounts) and (
            "amount" in self.arguments or self.takes_second_date
        )

    @cached_property
    def takes_second_date(self) -> bool:
        return any(role.endswith("2") for role in self.arguments)

    @property
    def takes_the_clock(self) -> bool:
        """Whether one of its dates is today's, which it reads from the clock."""
        return not CLOCK_ROLES.isdisjoint(self.arguments)

    @property
    def default_years(self) -> Span:
        """Those of its operation; but no clock shows a day of 1600, or will soon show 9999."""
        years = self.operation.default_years(self.calendar)
        if not self.takes_the_clock:
            return years
        return years.cut(Span(*(self.calendar.date(day).year for day in DAYS_OF_A_CLOCK)))

    @cached_property
    def impossible_ways(self) -> tuple[int, ...]:
        """The kinds of impossible date that it is asked about."""
        wanted, takes_text = self.operation.impossible_dates, "text" in self.arguments
        # Only from these results can another date be told from the impossible one handed on.
        spelling = self.result_spelling
        can_tell = not self.result or (spelling and (spelling.fields or spelling.day_number))
        if wanted == "none" or (wanted == "parsers" and not (takes_text and can_tell)):
            return ()
        shown = set(times.shown_roles(self.arguments, self))
        if not takes_text or {"month", "day"} <= shown:
            return BAD_DAY, BAD_MONTH
        return (BAD_COUNT,) if {"yday", "iso_week"} & shown else ()

    @property
    def tries_impossible_dates(self) -> bool:
        return bool(self.impossible_ways)

    @cached_property
    def variants(self) -> tuple[Variant, ...]:
        """What to try at every position where it `asks`."""
        if self.limits.only_variant:
            return (self.limits.only_variant,)
        stated = self.limits.amounts
        limits = stated if isinstance(stated, Span) else self.limits.amounts_held
        asking = Asking(
            self.arguments, self.times_of_day, self.amounts, limits, self.policy_numbers
        )
        impossible = (Variant(impossible=way) for way in self.impossible_ways)
        return (*self.operation.variants(asking), *impossible)

    @cached_property
    def asks_all(self) -> bool:
        """Whether every variant is tried at every position, and has an answer."""
        operation = self.operation
        return not (operation.value_names or self.tries_impossible_dates)

    @cached_property
    def has_other_date(self) -> bool:
        """Whether an input has a second date, or a result, that must lie in the claim too."""
        operation = self.operation
        return bool(operation.other_date) and (self.has_amounts or bool(operation.policies))

    @cached_property
    def may_refuse(self) -> bool:
        return self.tries_impossible_dates or self.operation.refuses is not never

    def asks(self, position: int, variant: Variant) -> bool:
        """Whether an input is part of the claim, given that its position is."""
        if self.asks_all:
            return True
        date = self.scale.date(position)
        return bool(recipe.asked_and_refused(self.recipe, self.calendar, date, variant)[0])

    def some_variants(self, position: int, most: int) -> Iterator[Variant]:
        """Those that are asked at a position; of very many, a share that changes with it."""
        stride = -(-len(self.variants) // most)
        chosen = self.variants[position % stride :: stride]
        return (variant for variant in chosen if self.asks(position, variant))

    def other_day(self, position: int, variant: Variant) -> int:
        """The day number of an input's second date, or of the result of moving its date."""
        assert self.operation.other_date is not None
        given = recipe.given_of(self.recipe, variant)
        return self.operation.other_date(self.calendar, self.scale.date(position), given).number

    def time_of_day(self, variant: Variant) -> str | None:
        """How a failure names its time of day, if more than one is tried."""
        is_named = len(self.times_of_day) > 1 and self.argument_spelling is not AS_TODAY
        return format_time(variant.nanoseconds) if is_named else None

    # ---- The judge

    @cached_property
    def recipe(self) -> Recipe:
        operation, policies = self.operation, self.policy_numbers
        names = (*operation.value_names, *policies._fields)
        return Recipe(
            *(operation.truth, operation.asks, operation.refuses, operation.other_date),
            given=_named_tuple(names) if names else None,
            policies=tuple(policies),
            gives_date=bool(operation.gives_date),
            takes_second_date=self.takes_second_date,
            time_of_result=getattr(policies, "time", KEPT),
            argument_numbering=self.numbering(),
            arguments=tuple(each.value for each in self.argument_places),
            result_numbering=self.result_style.numbering(),
            result=tuple(each.value for each in self.result_places),
            dates=_ends(self.limits.dates),
            months=_ends(self.limits.months),
            days=_ends(self.limits.days),
            argument_calendar=None if self.argument_calendar is self.calendar else GREGORIAN,
            result_calendar=None if self.result_calendar is self.calendar else GREGORIAN,
        )

    @cached_property
    def compilable_recipe(self) -> Recipe:
        """The same for the loops and the solver, which cannot ask `datetime`."""
        taken, given = self.recipe.argument_calendar, self.recipe.result_calendar
        return self.recipe._replace(
            argument_calendar=taken and taken.compilable(),
            result_calendar=given and given.compilable(),
        )

    def arguments_at(self, position: int, variant: Variant | None = None) -> Row:
        date = self.scale.date(position)
        row = recipe.argument_row(self.recipe, self.calendar, date, variant or self.variants[0])
        return tuple(map(Place.finished, self.argument_places, row))

    def expected_at(self, position: int, variant: Variant | None = None) -> Row:
        """The judge's answer, which may be `REFUSED`."""
        return self.expected_in(self.calendar, self.scale.date(position), variant)

    def also_right_at(self, position: int, variant: Variant) -> Row | None:
        """Another answer that is as right as the judge's, if there is one."""
        return None

    def expected_in(self, calendar: Calendar, date: Date, variant: Variant | None = None) -> Row:
        """The answer of a function that has this convention, but goes by another calendar."""
        variant = variant or self.variants[0]
        if self.may_refuse and recipe.asked_and_refused(self.recipe, calendar, date, variant)[1]:
            return REFUSED
        return self.spelled(recipe.result_context(self.recipe, calendar, date, variant))

    def spelled(self, context: Context) -> Row:
        """The result that stands for an answer."""
        return tuple([each.finished(each.value(context)) for each in self.result_places])

    def argument_context(self, position: int, variant: Variant) -> Context:
        date = self.scale.date(position)
        return recipe.argument_context(self.recipe, self.calendar, date, variant)

    def result_context(self, position: int, variant: Variant) -> Context:
        return recipe.result_context(self.recipe, self.calendar, self.scale.date(position), variant)

    @cached_property
    def home_context(self) -> Context:
        """That of some answer, for reading a result that names a whole date."""
        return self.result_context(self.scale.anchor(EVERYTHING), self.variants[0])

    def value_at(self, role: str, position: int, variant: Variant | None = None) -> Any:
        """One role's value at an input: as in the result if it is there, else as an argument."""
        variant = variant or self.variants[0]
        if role in self.result:
            return self.spelled(self.result_context(position, variant))[self.result.index(role)]
        its = place(as_argument(self.operation, role), self, self.argument_calendar)
        return its.finished(its.value(self.argument_context(position, variant)))

    @cached_property
    def policy_numbers(self) -> Any:
        """The number that the truth gets for each policy, as attributes."""
        numbers = {}
        for policy in self.operation.policies:
            if policy in self.policies or policy.otherwise is None:
                numbers[policy.name] = policy.number(self.policies.get(policy, policy.default))
            else:
                numbers[policy.name] = policy.otherwise
        return _named_tuple(tuple(numbers))(**numbers)


@cache
def _named_tuple(names: tuple[str, ...]) -> Any:
    return namedtuple("Given", names)


def _ends(span: Span) -> recipe.Ends:
    first, last = (None if abs(end) >= ENDLESS else end for end in span)
    return first, last
