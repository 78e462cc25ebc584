"""Choosing an epoch where the answers fit several: a weekday shows little of its count's epoch."""

from dayproof.errors import DayproofError
from dayproof.operations.variants import Input
from dayproof.subjects import holding
from dayproof.subjects.detection.fitting import MOST, Fit
from dayproof.subjects.detection.search import Reader
from dayproof.subjects.detection.wording import describe

# How many dates across the claim tell whether two readings give the same verdict.
_SAMPLE = 60


def choose_epoch(reader: Reader, tied: list[Fit]) -> Fit:
    """The plainest of readings that fit equally, unless the verdict depends on which it is."""
    first = tied[0].convention
    if "count" not in first.arguments or tied[0].score < MOST or first.operation.value_names:
        return tied[0]
    bound = {field: each for _, field, each in reader.bindings.of(first, tied[0].result)}
    if (
        first.main_result == ("weekday",)
        and bound["weekdays"]
        and not bound["epoch"]
        and first.epoch.name != "unix"
    ):
        # Some epoch would put right any numbering of the weekdays.
        raise DayproofError(
            "the verdict depends on its epoch, so choose one with --epoch: "
            f"its weekdays would be right for {first.epoch.name}, and are not for unix"
        )
    rivals = [
        fit
        for fit in tied
        if (
            fit.convention.operation,
            fit.convention.arguments,
            fit.convention.result,
            fit.convention.year_base,
        )
        == (first.operation, first.arguments, first.result, first.year_base)
        and fit.convention.epoch.gap_before is None
    ]
    verdicts = {_seems_right(reader, fit): fit for fit in reversed(rivals)} if rivals[1:] else {}
    if len(verdicts) == 2:
        choices = (
            f"\n  --epoch {fit.convention.epoch.name}: "
            f"{describe(fit.convention, reader.bindings.signature.arguments, fit.result)}; "
            + ("no failure so far" if right else "it fails")
            for right, fit in sorted(verdicts.items(), key=lambda pair: pair[0])
        )
        raise DayproofError(f"the verdict depends on its epoch, so choose one:{''.join(choices)}")
    return tied[0]


def _seems_right(reader: Reader, fit: Fit) -> bool:
    convention, span = fit.convention, reader.claim
    for slots, is_result in ((reader.bindings.signature.arguments, False), (fit.result, True)):
        span = span.cut(
            holding.common_days(holding.days_held(convention, slots, is_result=is_result))
        )
    variants = convention.variants
    inputs = [Input(day, variants[i % len(variants)]) for i, day in enumerate(span.spread(_SAMPLE))]
    return all(
        outcome.gives(convention, convention.expected_at(day, variant))
        for day, variant, outcome in reader.prober.ask(convention, inputs)
    )
