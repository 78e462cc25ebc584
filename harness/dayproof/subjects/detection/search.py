"""Trying one way of spelling the arguments after another, until a reading fits."""

from collections.abc import Iterator
from itertools import product
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from dayproof.calendars.epochs import EPOCHS
from dayproof.errors import DayproofError
from dayproof.operations import sides
from dayproof.operations.convention import Convention
from dayproof.operations.operation import Operation
from dayproof.operations.roles import IGNORED, Layout
from dayproof.operations.spellings.text import TEXT_ROLES
from dayproof.operations.spellings.today import TODAY
from dayproof.spans import Span
from dayproof.subjects import holding
from dayproof.subjects.detection import (
    accidents,
    calendar_layouts,
    choices,
    purpose_words,
    questions,
    said_by_names,
)
from dayproof.subjects.detection.argument_layouts import argument_layouts, misnamed, spare, takes
from dayproof.subjects.detection.bindings import Bindings
from dayproof.subjects.detection.fitting import MOST, SOME, Fit, fit, miscount, padded
from dayproof.subjects.detection.names import roles_named
from dayproof.subjects.detection.placing import ORDERS, is_strange
from dayproof.subjects.detection.probing import Probe, Prober
from dayproof.subjects.interface import Slot

# A guess at how the arguments are spelled: one convention, with no result, for each operation.
Guess = tuple[Convention, ...]

# So many layouts have their plainest guess tried before any other guess is.
_OPENERS = 8
# Enough for a lone count in every epoch and unit, twice over. Six nameless numbers have thousands.
_MOST_GUESSES, _FEW_GUESSES = 400, 3
# Python raises these when it is given the wrong kind of object, which no other guess would mend.
_WRONG_KIND = ("AttributeError", "TypeError")


class Reader(Struct, frozen=True):
    """Calls one program, and reads its answers."""

    bindings: Bindings
    prober: Prober
    # In days, with ends.
    claim: Span

    def fit(self, asked: Convention) -> Fit | None:
        """How the function fits an operation, if its arguments are spelled as `asked` has them."""
        asked = replace(asked, result=(), result_changes=(), ways=())
        probes = self.ordinary(asked)
        return fit(asked, self.bindings, probes) if probes else None

    def ordinary(self, asked: Convention) -> list[Probe]:
        return self.prober.ask(asked, questions.ordinary(asked, self.claim))


def search(reader: Reader, seconds: float) -> tuple[list[Fit], bool]:
    """The readings that were tried, plainest first, and whether the time was enough."""
    groups = list(guess_groups(reader.bindings))
    tried: dict[Guess, list[Fit]] = {}
    if not groups:
        return [], True

    def found() -> list[Fit]:
        return [each for group in groups for guess in group for each in tried.get(guess, ())]

    def ends_the_search(guess: Guess) -> bool:
        if guess not in tried:
            tried[guess] = _fits(reader, guess, tried)
        is_exact = any(map(_is_exact, tried[guess]))
        if is_exact or any(each.is_answered for fits in tried.values() for each in fits):
            return is_exact
        return is_wrong_kind(reader.ordinary(guess[0]))

    def promise(group: list[Guess]) -> tuple[bool, bool]:
        first = tried.get(group[0], ())
        return any(each.score >= SOME for each in first), any(each.is_answered for each in first)

    # The plainest guess at each layout comes first, since a wrong one may be costly to try.
    openers = [group[0] for group in groups if "count" not in group[0][0].arguments]
    reader.prober.prefetch(_questions(reader, openers[:_OPENERS]))
    if any(map(ends_the_search, openers[:_OPENERS])):
        return found(), True
    promising = sorted(groups, key=promise, reverse=True)
    if not promise(promising[0])[0]:
        # A lone number that is no plain year or packed date is likelier a count than an odd one.
        promising = sorted(
            groups, key=lambda group: group[0][0].arguments not in (("year",), ("count",))
        )
        if len(groups[0][0][0].arguments) > 1:
            promising = sorted(groups, key=lambda group: not _is_a_known_count(group))
    if any(each.score >= SOME and not each.spare_arguments for each in found()):
        slots = reader.bindings.signature.arguments
        promising = [group for group in promising if not spare(group[0][0].arguments, slots)]
    for group in promising:
        if len(tried) > _MOST_GUESSES:
            break
        reader.prober.prefetch(_questions(reader, group))
        for guess in group:
            if reader.prober.seconds > seconds and any(tried.values()):
                return found(), False
            if ends_the_search(guess):
                return found(), True
        readings = [each for guess in group for each in tried[guess] if not each.spare_arguments]
        if any(each.score >= MOST or _is_shifted_date(each) for each in readings):
            break
    return found(), True


def _is_a_known_count(group: list[Guess]) -> bool:
    """Whether a name has left so few epochs open that trying them costs next to nothing."""
    return "count" in group[0][0].arguments and len(group) <= _FEW_GUESSES


def _is_exact(found: Fit) -> bool:
    """Only a date shows a count's epoch. For another answer, all that fit have to be known."""
    convention = found.convention
    shows_style = "count" not in convention.arguments or convention.operation.gives_date
    return found.whole == found.score == 1 and not found.unjudged_parts and bool(shows_style)


def _is_shifted_date(found: Fit) -> bool:
    return found.shift is not None and bool(found.convention.operation.gives_date)


def is_wrong_kind(probes: list[Probe]) -> bool:
    return bool(probes) and all(probe.outcome.detail.startswith(_WRONG_KIND) for probe in probes)


def _questions(reader: Reader, guesses: list[Guess]) -> Iterator[tuple[Convention, list[Any]]]:
    for guess in guesses:
        yield from ((asked, questions.ordinary(asked, reader.claim)) for asked in guess)


def _fits(reader: Reader, guess: Guess, tried: dict[Guess, list[Fit]]) -> list[Fit]:
    earlier = [each for fits in tried.values() for each in fits]
    if earlier and all(
        probe.outcome.kind not in (None, "wrong") for probe in reader.ordinary(guess[0])
    ):
        return []
    # Once an operation fits most answers, all that is left to find is its style.
    likely = {each.convention.operation for each in earlier if each.score >= MOST}
    wanted = [asked for asked in guess if asked.operation in likely]
    wanted = wanted or [asked for asked in guess if _may_yet_fit(asked, earlier, reader.bindings)]
    # Another guess can learn nothing from answers that are all the same.
    asked_before = {each.convention.operation for each in earlier}
    wanted = [x for x in wanted if x.operation not in asked_before or _varies(reader.ordinary(x))]
    found: list[Fit] = []
    for asked in wanted:
        is_open = not any(map(_rules_out_others, found))
        if is_open or purpose_words.is_hinted(asked.operation, reader.bindings.signature):
            found += filter(None, [reader.fit(asked)])
    return found


def _rules_out_others(found: Fit) -> bool:
    """A count of days that is mostly right is no other operation by chance."""
    is_whole = not (found.spare_arguments or found.unjudged_parts)
    return found.convention.operation.name == "days" and found.score >= MOST and is_whole


def _varies(probes: list[Probe]) -> bool:
    return len({(probe.outcome.kind, probe.outcome.values) for probe in probes}) > 1


def _may_yet_fit(asked: Convention, earlier: list[Fit], bindings: Bindings) -> bool:
    """Arithmetic on dates gives much the same answers whatever the fields count from."""
    operation = asked.operation
    inputs = operation, asked.arguments
    alike = [f for f in earlier if (f.convention.operation, f.convention.arguments) == inputs]
    if (
        not operation.policies
        or not {"count", "weekday"}.isdisjoint(asked.arguments)
        or not any(f.is_answered for f in alike)
    ):
        return True
    is_named = purpose_words.is_hinted_by_name(operation, bindings.signature)
    return bindings.declared.has_operation or is_named or max(f.score for f in alike) >= SOME


def guess_groups(bindings: Bindings) -> Iterator[list[Guess]]:
    """The guesses, plainest first. Those of one layout and unit are a group."""
    for layout, operations in _layouts(bindings).items():
        by_style: dict[tuple[Any, ...], list[Convention]] = {}
        for operation in operations:
            calendar, side = bindings.declared.calendar, bindings.declared.gregorian_side
            plain = Convention(operation, layout, (), calendar, gregorian_side=side)
            if not calendar_layouts.suits_arguments(plain, bindings):
                continue
            for asked in _styled(plain, bindings):
                key = tuple(getattr(asked, field) for field in asked.style_fields(layout))
                by_style.setdefault(key, []).append(asked)
        by_unit: dict[str, list[Guess]] = {}
        for guess in by_style.values():
            by_unit.setdefault(guess[0].unit, []).append(tuple(guess))
        yield from by_unit.values()


def _styled(plain: Convention, bindings: Bindings) -> Iterator[Convention]:
    """The arguments in each style that is open to them."""
    slots, amounts = bindings.signature.arguments, bindings.declared.amounts
    options: dict[str, tuple[Any, ...]] = {}
    for role, slot in zip(plain.arguments, slots, strict=True):
        for field in plain.role(role).styled_by:
            if field not in options:
                options[field] = bindings.values(plain, "argument", role, slot, field)
                if field.endswith("_fraction") and len(options[field]) > 1:
                    options[field] = (_takes_fraction(plain, role, slot),)
    styles = [dict(zip(options, values, strict=True)) for values in product(*options.values())]
    for style in styles:
        if (
            style.get("epoch") == EPOCHS["jdn"]
            and "count_fraction" not in bindings.declared.allowed
        ):
            style["count_fraction"] = False
    # A function that is claimed only for some amounts is asked about those, if they can tell.
    if amounts and plain.operation.amounts:
        some = amounts.cut(Span(-plain.operation.amounts.every, plain.operation.amounts.every))
        plain = plain.with_limits(amounts=some) if some.size and some.last > 0 else plain
    for style in [each for each in styles if choices.go_together(each)] or styles:
        yield holding.with_limits(replace(plain, **style), slots)


def _takes_fraction(plain: Convention, role: str, slot: Slot) -> bool:
    """A 32-bit float has no room for one, and two dates are given at whole hours."""
    has_own_hour = role == "day" and "hour" in plain.arguments
    is_wide_float = slot.is_float and not holding.is_float_32(slot)
    return is_wide_float and not has_own_hour and not plain.takes_second_date


def _layouts(bindings: Bindings) -> dict[Layout, list[Operation]]:
    """Each layout of the arguments, plainest first, with the operations that could take it."""
    signature, declared = bindings.signature, bindings.declared
    slots, stated = signature.arguments, bindings.order("argument")
    if declared.arguments:
        if not (layout := padded(declared.arguments, slots)):
            raise DayproofError(miscount("arguments", declared.arguments, slots))
        operations = [each for each in declared.operations if takes(each, layout)]
        operations = [each for each in operations if _is_worth_trying(each, layout, bindings)]
        return {layout: operations} if operations else {}
    found: dict[Layout, list[Operation]] = {}
    for operation in declared.operations:
        layouts = argument_layouts(slots, operation, stated.allowed if stated else list(ORDERS))
        if declared.gregorian_side in (sides.NEITHER, sides.RESULT):
            layouts = (
                calendar_layouts.with_leap_month(x, slots, declared.calendar) for x in layouts
            )
        for layout in dict.fromkeys(layouts):
            has_spare = spare(layout, slots) and not operation.allows_spare_arguments
            if not has_spare and _is_worth_trying(operation, layout, bindings):
                found.setdefault(layout, []).append(operation)
    if signature.result is None and not any(slot.name for slot in slots):
        # Its number of arguments is a guess too, and a smaller one is tried in its turn.
        found = {layout: each for layout, each in found.items() if IGNORED not in layout}
    faults = {layout: (len(spare(layout, slots)), misnamed(layout, slots)) for layout in found}
    if any(its == (0, 0) for its in faults.values()) and not any(map(is_strange, slots)):
        found = {layout: each for layout, each in found.items() if faults[layout] == (0, 0)}
    # A year comes before a count, on which a loop over years may take very long.
    order = sorted(
        found, key=lambda layout: (faults[layout][0], layout != ("year",), faults[layout][1])
    )
    return {layout: found[layout] for layout in order}


def _is_worth_trying(operation: Operation, layout: Layout, bindings: Bindings) -> bool:
    """Any integer can be read as a count or a packed date, and so any function as something."""
    signature, plain = bindings.signature, Convention(operation, layout, ("count",))
    (role, *others) = plain.argument_spelling.roles
    if accidents.is_unlikely_spelling(plain, bindings):
        return False
    if not (bindings.declared.arguments or purpose_words.allows_role(role, "argument", bindings)):
        return False
    if others or role in ("year", TODAY, *TEXT_ROLES) or role not in layout:
        return True
    slot = signature.arguments[layout.index(role)]
    is_count = (
        slot.type == "time_t"
        or "chrono" in slot.type
        or any(said_by_names.about_style(slot.name, "argument", with_units=True))
    )
    if role != "count" and bindings.declared.arguments:
        return True
    if role != "count":
        is_named = role in roles_named(slot.name)
        is_usual = operation.respells or operation.allows_spare_arguments
        is_likely = is_named or is_usual or purpose_words.is_hinted(operation, signature)
        return (is_likely or bindings.declared.has_operation) and not is_count
    if bindings.declared.has_operation or operation.known_from_a_count:
        return True
    if operation.respells:
        result = (signature.result or (Slot(),))[0]
        takes_known = bindings.binding(plain, "argument", slot, "epoch")
        return bool(takes_known and bindings.binding(plain, "result", result, "epoch"))
    is_deadline = is_count and bool(operation.amounts) and purpose_words.names_a_deadline(signature)
    return is_deadline or purpose_words.is_hinted(operation, signature)
