"""Which calendar a function is read in.

One that it names is tried in place of the Gregorian. One that is only mentioned nearby is tried
after it, unless the Gregorian fits exactly. Any other is tried only if the Gregorian fits badly.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Protocol, TypeVar

from msgspec.structs import replace

from dayproof.calendars import CALENDARS, GREGORIAN, JULIAN
from dayproof.calendars.calendar import Calendar
from dayproof.errors import DayproofError
from dayproof.operations import sides
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.operation import Operation
from dayproof.subjects.detection import calendar_hunch, calendar_words
from dayproof.subjects.detection.bindings import Bindings
from dayproof.subjects.detection.calendar_variants import open_variants
from dayproof.subjects.detection.declared import claimed_days, in_calendar
from dayproof.subjects.detection.fitting import MOST, NEARLY_ALL, SOME, Fit
from dayproof.subjects.detection.probing import Prober
from dayproof.subjects.detection.search import Reader

# A function called `chinese_weekday` may well take Gregorian dates, but not one of these.
_OWN_RULES = ("leap-year", "month-length", "year-length")


class Reading(Protocol):
    @property
    def fit(self) -> Fit: ...
    @property
    def doubt(self) -> str: ...


R = TypeVar("R", bound=Reading)


def best_reading(
    bindings: Bindings, prober: Prober, read: Callable[[Reader], R | None]
) -> R | None:
    """The best that `read` finds in any calendar that is open to the function."""
    declared, signature = bindings.declared, bindings.signature
    said = calendar_words.mentions(signature, declared.place)
    choice = _Choice(bindings, prober, read)
    if declared.options.calendar or declared.options.against:
        return choice.among([declared.calendar], None)
    if said.named:
        named = choice.among(said.named, None)
        if not (said.is_loose or named is None) or _is_exact(named):
            return named
        plain = choice.among([GREGORIAN], None)
        if not plain or (named and named.fit.convention.operation.name in _OWN_RULES):
            return named or plain
        return plain if not named or plain.fit.score >= max(MOST, named.fit.score) else named
    if said.nearby and calendar_words.may_convert(signature):
        # Ruling out every Gregorian reading takes far longer than finding this one.
        found = choice.among(said.nearby, None)
        if found and _is_exact(found) and found.fit.convention.gregorian_side != sides.NEITHER:
            return found
    found = choice.among([GREGORIAN], None)
    is_open = declared.operations[0].is_detected and not (said.unknown or said.unknown_nearby)
    if _is_exact(found) or not is_open or calendar_words.says_gregorian_only(signature):
        return found
    for calendar in said.nearby:
        found = choice.among([calendar], found, NEARLY_ALL if calendar == JULIAN else SOME)
    if found and found.fit.convention.calendar == GREGORIAN:
        hunches = calendar_hunch.calendars_that_fit(found.fit, choice.reader)
        found = choice.among(hunches, found, MOST)
    return found


class _Choice:
    def __init__(
        self, bindings: Bindings, prober: Prober, read: Callable[[Reader], object]
    ) -> None:
        self._bindings, self._prober, self._read = bindings, prober, read

    def among(self, calendars: Sequence[Calendar], best: R | None, least: float = -1e9) -> R | None:
        """The best reading so far, or a better one in these that has at least a score."""
        for reader in self._readers(calendars):
            if _is_exact(best):
                break
            if best and best.fit.score >= MOST and best.fit.convention.calendar != GREGORIAN:
                reader = _only(reader, best.fit.convention.operation)
            found: R | None = self._read(reader) if reader.bindings.declared.operations else None  # type: ignore[assignment]
            if found and found.fit.score >= least and self._is_meant(found.fit):
                best = found if not best or _rank(found) > _rank(best) else best
        return best

    def reader(self, calendar: Calendar, gregorian_side: str) -> Reader:
        """Raises an error if the options have a date that the calendar lacks."""
        bindings = self._bindings
        if calendar != GREGORIAN:
            name = calendar_words.plain_name(bindings.signature, calendar, gregorian_side)
            bindings = replace(
                bindings,
                signature=replace(bindings.signature, plain_name=name),
                declared=in_calendar(bindings.declared, calendar, gregorian_side),
            )
        return Reader(bindings, self._prober, claimed_days(bindings.declared))

    def _readers(self, calendars: Iterable[Calendar]) -> Iterator[Reader]:
        for calendar in calendars:
            # The first choice changes most answers. The others are settled afterwards.
            by_first_way: dict[tuple[str, ...], Calendar] = {}
            for variant in open_variants(self._bindings, calendar):
                by_first_way.setdefault(tuple(variant.ways.values())[:1], variant)
            for variant in by_first_way.values():
                for side in self._sides(calendar):
                    try:
                        yield self.reader(variant, side)
                    except DayproofError:
                        if self._bindings.declared.options.calendar:
                            raise

    def _sides(self, calendar: Calendar) -> Sequence[str]:
        declared = self._bindings.declared
        if calendar == GREGORIAN:
            return (sides.NEITHER,)
        if "gregorian" in declared.allowed or declared.is_pinned:
            return declared.allowed.get("gregorian", (sides.NEITHER,))
        return calendar_words.gregorian_sides(self._bindings.signature, calendar)

    def _is_meant(self, fit: Fit) -> bool:
        """A tabular Islamic function that is a day out fits Umm al-Qura half the time, by luck."""
        if fit.convention.calendar != CALENDARS["umm-al-qura"] or fit.score >= _MORE_THAN_LUCK:
            return True
        return calendar_hunch.is_only_candidate(fit.convention.calendar, self._bindings)


_MORE_THAN_LUCK = 0.7


def _only(reader: Reader, operation: Operation) -> Reader:
    declared = reader.bindings.declared
    operations = tuple(each for each in declared.operations if each is operation)
    declared = replace(declared, operations=operations)
    return replace(reader, bindings=replace(reader.bindings, declared=declared))


def _is_exact(found: Reading | None) -> bool:
    return found is not None and found.fit.whole == found.fit.score == 1


def _rank(found: Reading) -> tuple[float, ...]:
    fit = found.fit
    is_conversion = fit.convention.operation is OPERATIONS["convert"]
    if fit.score >= SOME:
        return 2, fit.score >= MOST, -fit.spare_arguments - fit.unjudged_parts, fit.score, fit.whole
    return fit.is_slip or (fit.is_near_miss and not is_conversion), not found.doubt
