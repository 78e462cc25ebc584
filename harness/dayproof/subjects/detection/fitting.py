"""How well a reading explains what a function answered. This calls nothing."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import product

from msgspec import Struct
from msgspec.structs import replace

from dayproof.errors import DayproofError
from dayproof.operations import comparing
from dayproof.operations.convention import REFUSED, Convention
from dayproof.operations.lookup import roles_of
from dayproof.operations.roles import ANYTHING, IGNORED, Layout, Row
from dayproof.subjects import holding
from dayproof.subjects.detection import accidents, calendar_layouts, near_misses, purpose_words
from dayproof.subjects.detection.argument_layouts import spare
from dayproof.subjects.detection.bindings import Bindings
from dayproof.subjects.detection.columns import Table
from dayproof.subjects.detection.placing import ORDERS
from dayproof.subjects.detection.probing import Probe
from dayproof.subjects.detection.result_layouts import result_layouts
from dayproof.subjects.interface import Slot

# The scores at which a reading fits some of the answers, more than by luck, and most of them.
SOME, MOST = 0.25, 0.5
# A rule that skips one day in seven is right more often than most, but not this often.
NEARLY_ALL = 0.9
# The share of answers that must be off by the same number of days for that to be a shift. Months
# that are out by one give 31 on well over half.
_STEADY = 0.8
# A shift of so few days from a named epoch is a slip. A larger one may be another epoch.
_SLIP = 3
# The years after the home year in which nearly every function is right.
_MODERN_YEARS = 70


class Fit(Struct, frozen=True, dict=True):
    convention: Convention
    result: tuple[Slot, ...]
    probes: tuple[Probe, ...]
    # 1 if the main answer is always right, 0 if no more often than a constant would be.
    score: float
    # The share of probes on which all of the result is right.
    whole: float
    # The number of days or steps by which most answers are off, if that is always the same.
    shift: Fraction | None
    # How many of its parameters have no role, and how many parts of its result that vary.
    spare_arguments: int
    unjudged_parts: int
    # Whether few answers are right, but they are wrong in a way that `near_misses` knows.
    is_near_miss: bool = False

    @cached_property
    def is_answered(self) -> bool:
        return any(not probe.outcome.kind for probe in self.probes)

    @property
    def is_unexplained(self) -> bool:
        """Whether its answers are neither right nor wrong in a way that shows what was meant."""
        return self.score < SOME and self.shift is None and not self.is_near_miss

    @property
    def ignores_time(self) -> bool:
        """Whether it mostly answers at other times of day as it should at midnight."""
        reading = self.convention
        as_at_midnight = [
            outcome.gives(reading, reading.expected_at(position, variant._replace(nanoseconds=0)))
            for position, variant, outcome in self.probes
            if variant.nanoseconds
        ]
        return sum(as_at_midnight) >= MOST * len(as_at_midnight)

    @property
    def is_slip(self) -> bool:
        """Whether it is right but for a small shift. Every private day count lies near `march`."""
        is_small = self.shift is not None and abs(self.shift) <= _SLIP
        return is_small and self.convention.epoch.name != "march"


def fit(asked: Convention, bindings: Bindings, probes: Sequence[Probe]) -> Fit | None:
    """The best reading of the result, where `asked` gives the operation and the arguments."""
    slots = result_slots(asked, bindings, probes)
    layouts = list(_layouts(asked, bindings, slots))
    tables: dict[object, Table] = {}
    readings: list[tuple[tuple[int, int], Convention, Table]] = []
    for layout in layouts:
        for ways in _usual_ways(replace(asked, result=layout), bindings):
            key = tuple(ways.items())
            if key not in tables:
                with_ways = replace(asked, result=layout).with_ways(ways)
                tables[key] = Table(with_ways, slots, bindings, probes)
            table = tables[key]
            hits, reading = table.read(
                layout if bindings.declared.result else table.settled(layout)
            )
            readings.append((hits, reading, table))
    if not readings:
        return None
    if asked.operation.impossible_dates == "all":
        fits = [_marked(reading, table, slots, bindings, probes) for _, reading, table in readings]
        fits = [each for each in fits if accidents.may_validate(each.convention, bindings, probes)]
        return max(fits, key=lambda each: each.score, default=None)
    # Hits that are too few to fit are luck, and the other parts say more.
    luck = int(SOME * len(probes))
    readings.sort(key=lambda each: (max(each[0][0], luck), each[0][1]), reverse=True)
    marked = (_marked(reading, table, slots, bindings, probes) for _, reading, table in readings)
    best = next(marked)
    is_named = purpose_words.is_hinted_by_name(asked.operation, bindings.signature)
    if best.score >= SOME or best.is_near_miss or not (is_named and asked.operation.respells):
        return best
    return next((each for each in marked if each.is_near_miss), best)


def miscount(option: str, roles: Layout, slots: Sequence[Slot]) -> str:
    names = ", ".join(slot.name or "?" for slot in slots)
    return f"--{option} lists {len(roles)} roles, but there are {len(slots)} places: {names}"


def padded(roles: Layout, slots: Sequence[Slot]) -> Layout | None:
    """Declared roles, one for each slot. They may leave out microseconds and changed arguments."""
    rest = slots[len(roles) :]
    may_be_left_out = all(s.written_back or (s.standard and s.name == "microsecond") for s in rest)
    return roles + (IGNORED,) * len(rest) if len(roles) <= len(slots) and may_be_left_out else None


def result_slots(
    asked: Convention, bindings: Bindings, probes: Sequence[Probe]
) -> tuple[Slot, ...]:
    """As declared by its types, or else as most of its answers have them."""
    declared, slots = bindings.declared.result, bindings.signature.result
    if slots is not None:
        if declared and not padded(declared, slots) and declared != (ANYTHING,):
            raise DayproofError(miscount("result", declared, slots))
        return slots
    seen = Counter(probe.outcome.slots for probe in probes if not probe.outcome.kind)
    usual = seen.most_common(1)[0][0] if seen else ()
    if usual and (not declared or padded(declared, usual)):
        return usual
    roles = declared or asked.operation.result_roles[0]
    return tuple(
        Slot(role if role == "grid" else "", text=role in ("text", "grid")) for role in roles
    )


def _layouts(asked: Convention, bindings: Bindings, slots: Sequence[Slot]) -> Iterator[Layout]:
    operation, declared = asked.operation, bindings.declared
    if declared.result:
        layout = padded(declared.result, slots) or declared.result
        known = roles_of(operation).keys()
        if set(layout) <= known and any(set(way) <= set(layout) for way in operation.result_roles):
            yield layout
        return
    stated = bindings.order("result")
    for layout in result_layouts(slots, operation, stated.allowed if stated else list(ORDERS)):
        layout = calendar_layouts.with_leap_month(layout, slots, asked.result_calendar)
        reading = replace(asked, result=layout)
        if not calendar_layouts.suits_result(reading):
            continue
        is_likely = declared.has_operation or not accidents.is_far_fetched(reading, bindings, slots)
        if is_likely and purpose_words.allows_role(reading.main_result[0], "result", bindings):
            yield layout


def _usual_ways(convention: Convention, bindings: Bindings) -> Iterator[dict[str, str]]:
    """Each choice of the policies that show on ordinary inputs, with the first way of the rest."""
    options = {
        policy.name: bindings.ways(convention, policy)[: 1 if policy.shows_rarely else None]
        for policy in convention.policies
    }
    return (dict(zip(options, ways, strict=True)) for ways in product(*options.values()))


def _marked(
    reading: Convention,
    table: Table,
    slots: tuple[Slot, ...],
    bindings: Bindings,
    probes: Sequence[Probe],
) -> Fit:
    arguments = bindings.signature.arguments
    reading = holding.with_limits(reading, arguments, slots)
    judged = [(probe, reading.expected_at(*probe[:2])) for probe in probes]
    judged = [each for each in judged if can_hold(reading, slots, each[1])] or judged
    whole = sum(probe.outcome.gives(reading, expected) for probe, expected in judged) / len(judged)
    at_midnight = [each for each in judged if not each[0].variant.nanoseconds]
    score = max(_score(reading, each) for each in (judged, at_midnight, *_eras(reading, judged)))
    unjudged = [index for index, role in enumerate(reading.result) if role == IGNORED]
    return Fit(
        reading,
        slots,
        tuple(probes),
        score,
        whole,
        shift=_shift(reading, [probe for probe, _ in at_midnight]) if score < SOME else None,
        spare_arguments=len(spare(reading.arguments, arguments)),
        unjudged_parts=sum(table.varies(i) and not slots[i].written_back for i in unjudged),
        is_near_miss=score < MOST and near_misses.is_near_miss(reading, judged),
    )


def _eras(
    reading: Convention, judged: Sequence[tuple[Probe, Row]]
) -> list[list[tuple[Probe, Row]]]:
    """The probes of a far claim and the modern ones, apart: it may be right in only one of them."""
    calendar = reading.calendar
    first = calendar.new_year(calendar.home_year)
    last = calendar.new_year(calendar.home_year + _MODERN_YEARS)
    modern: list[tuple[Probe, Row]] = []
    far: list[tuple[Probe, Row]] = []
    for probe, expected in judged:
        era = modern if first <= reading.scale.day(probe.position) < last else far
        era.append((probe, expected))
    return [modern, far] if min(len(modern), len(far)) >= len(judged) / 3 else []


def can_hold(convention: Convention, slots: Sequence[Slot], expected: Row) -> bool:
    """Whether the slots can hold the main part of a right answer."""
    triples = zip(convention.result, slots, expected, strict=False)
    judged = set(convention.main_result) - {ANYTHING}
    return all(slot.holds(value) for role, slot, value in triples if role in judged)


def _score(reading: Convention, judged: Sequence[tuple[Probe, Row]]) -> float:
    main = [reading.result.index(role) for role in reading.main_result]

    def is_hit(probe: Probe, expected: Row) -> bool:
        got = probe.outcome.values
        if probe.outcome.kind or expected == REFUSED or len(got) != len(expected):
            return probe.outcome.gives(reading, expected)
        return all(reading.result_places[i].is_right(got[i], expected[i]) for i in main)

    answers = Counter(expected and tuple(expected[i] for i in main) for _, expected in judged)
    chance = max(answers.values(), default=0)
    return (sum(is_hit(*each) for each in judged) - chance) / max(1, len(judged) - chance)


def _shift(reading: Convention, probes: Sequence[Probe]) -> Fraction | None:
    answered = [probe for probe in probes if not probe.outcome.kind]
    errors: Counter[Fraction | None] = Counter()
    for probe in () if reading.operation.is_yes_or_no else answered:
        error = comparing.error(reading, probe.outcome.values, *probe[:2])
        if error and reading.main_result == ("weekday",):
            error = (error + 3) % 7 - 3 if abs(error) <= 7 else None
        errors[error] += 1
        if errors.total() - max(errors.values()) >= (1 - _STEADY) * len(answered):
            return None
    return errors.most_common(1)[0][0] or None if errors.total() > 2 else None
