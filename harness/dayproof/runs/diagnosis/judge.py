"""Whether a model predicts all that is known: each call, and the counts of what was swept."""

from collections.abc import Hashable
from functools import cache
from itertools import chain

from dayproof.engines.ledger import Swept
from dayproof.operations import comparing
from dayproof.operations.convention import Convention
from dayproof.operations.operation import ALL_YEARS
from dayproof.operations.roles import Row
from dayproof.operations.variants import Variant
from dayproof.record import Kind
from dayproof.runs.diagnosis.evidence import Evidence, year_of
from dayproof.runs.diagnosis.model import FaultModel, Prediction
from dayproof.spans import ENDLESS, Span
from dayproof.subjects.trials import Trial

# A model's failures are counted in so many years at most: the default claim, in under a second.
_COUNTED_YEARS = 10_500
# A stretch that is all right is counted for a calendar cycle from each end. One that is all wrong
# has been probed throughout, and is counted for so many years that a century's end is among them.
_END_YEARS_IF_RIGHT, _END_YEARS_IF_WRONG = 400, 104
# Inputs that have a date, even if they are years.
_FINITE = Span(-ENDLESS // 1000, ENDLESS // 1000)


def explained(model: FaultModel, evidence: Evidence, region: Span) -> list[Trial]:
    """The failures that the model predicts exactly; none unless it holds.

    The calls must all agree with it, wherever they are; the stretches, within the region.
    """
    convention, exact = evidence.convention, []
    others = (trial for trial in evidence.failures if trial is not evidence.typical)
    for trial in chain([evidence.typical], others):
        failure = _failure(model, convention, trial.position, trial)
        if not failure or failure[0] != trial.variant:
            return []
        if _as_predicted(model, convention, trial, failure[1]):
            exact.append(trial)
        elif not exact or not _cannot_be_given(evidence, trial, failure[1]):
            return []
    years = {year_of(evidence.scale, trial.position) for trial in exact}
    right = (trial for trial in evidence.trials.values() if not trial.kind)
    misjudged = (_failure(model, convention, trial.position, trial) for trial in right)
    if len(years) < model.least_years or any(misjudged):
        return []
    return exact if _agrees_with_counts(model, evidence, region.cut(_FINITE)) else []


def _failure(
    model: FaultModel, convention: Convention, position: int, trial: Trial | None = None
) -> tuple[Variant, Row | frozenset[Kind]] | None:
    """The first variant of an input at which the model fails, and how.

    A `trial` of that input saves working out its right answer again.
    """
    for variant in convention.variants:
        predicted: Prediction = model.predict(position, variant)
        if predicted is None:
            continue
        if isinstance(predicted, frozenset):
            return variant, predicted
        if trial and trial.variant == variant:
            expected = trial.expected
        else:
            expected = convention.expected_at(position, variant)
        if not comparing.matches(convention, predicted, expected):
            return variant, predicted
    return None


def _as_predicted(
    model: FaultModel, convention: Convention, trial: Trial, predicted: Row | frozenset[Kind]
) -> bool:
    if isinstance(predicted, frozenset):
        return trial.kind in predicted
    if trial.kind != "wrong" or len(trial.got) != len(predicted):
        return False
    rows = zip(convention.result, trial.got, predicted, strict=True)
    got = tuple(wanted if role in model.silent else value for role, value, wanted in rows)
    return comparing.matches(convention, got, predicted)


def _cannot_be_given(evidence: Evidence, trial: Trial, predicted: Row | frozenset[Kind]) -> bool:
    """A function that is a day late cannot give its answer on the last day of its types."""
    if isinstance(predicted, frozenset) or trial.kind == "unstable":
        return False
    convention = evidence.convention
    if trial.kind == "raises" and "year" in convention.result:
        # The years of Python's `date`, which many functions use without returning one.
        written = predicted[convention.result.index("year")]
        year = convention.role("year").neutral(written, convention.result_style.numbering())
        if not ALL_YEARS[0] <= year <= ALL_YEARS[1]:
            return True
    pairs = zip(evidence.limits, predicted, strict=False)
    return any(not isinstance(value, str) and not limits.holds(value) for limits, value in pairs)


def _agrees_with_counts(model: FaultModel, evidence: Evidence, region: Span) -> bool:
    """Whether the model fails as often as the sweep found, in each stretch that it swept."""
    # Few faults depend on the weekday, and the count is seven times quicker without it.
    counters = [_Counter(model, evidence.convention, by_weekday=each) for each in (False, True)]
    scale = evidence.scale
    year = scale.years(scale.calendar.home_year, scale.calendar.home_year).size
    budget = _COUNTED_YEARS * year
    stretches = [each for each in evidence.stretches if each.span.cut(region).size]
    stretches.sort(key=lambda each: abs(each.span.nearest(evidence.anchor) - evidence.anchor))
    for stretch in stretches:
        for end in filter(region.holds, stretch.span):
            if counters[0].fails(end) != bool(stretch.failures):
                return False
        end_years = _END_YEARS_IF_WRONG if stretch.failures else _END_YEARS_IF_RIGHT
        for part in _countable(stretch, region, end_years * year):
            if part.span.size <= budget:
                budget -= part.span.size
                if all(counter.count(part.span) != part.failures for counter in counters):
                    return False
    return True


def _countable(stretch: Swept, region: Span, reach: int) -> list[Swept]:
    """The parts within the region whose numbers of failures are known."""
    span = stretch.span.cut(region)
    if 0 < stretch.failures < stretch.span.size:
        return [stretch] if span == stretch.span else []
    parts = span.without([Span(span.first + reach, span.last - reach)])
    return [Swept(*part, part.size if stretch.failures else 0) for part in parts]


class _Counter:
    """Counts a model's failures a year at a time, since millions of days would take a minute.

    Years that have the same shape, and that fail alike on their first two inputs and their last,
    are taken to fail on the same inputs. Where that is false the count is off, and the model is
    turned down.
    """

    def __init__(self, model: FaultModel, convention: Convention, *, by_weekday: bool) -> None:
        """With `by_weekday`, years of the same shape also begin on the same day of the week."""
        self._model, self._convention, self._by_weekday = model, convention, by_weekday
        self._by_likeness: dict[Hashable, bytes] = {}
        self._year = cache(self._failures_of)

    def fails(self, position: int) -> bool:
        return _failure(self._model, self._convention, position) is not None

    def count(self, span: Span) -> int:
        first, last = (year_of(self._convention.scale, end) for end in span)
        years = map(self._year, range(first, last + 1))
        return sum(
            failed.count(1, max(0, span.first - start), span.last - start + 1)
            for start, failed in years
        )

    def _failures_of(self, year: int) -> tuple[int, bytes]:
        """The position at which a year begins, and a byte for each of its inputs."""
        scale = self._convention.scale
        span = scale.years(year, year)
        marks = (*span, span.nearest(span.first + 1))
        weekday = scale.day(span.first) % 7 if self._by_weekday else None
        likeness = (span.size, weekday, *map(self.fails, marks))
        if likeness not in self._by_likeness:
            self._by_likeness[likeness] = bytes(map(self.fails, range(span.first, span.last + 1)))
        return span.first, self._by_likeness[likeness]
