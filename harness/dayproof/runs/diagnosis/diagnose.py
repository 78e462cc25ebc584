"""From evidence to a sentence: one cause for all the failures, or else one for each side."""

from dayproof.runs.diagnosis import wording
from dayproof.runs.diagnosis.evidence import Evidence, year_of
from dayproof.runs.diagnosis.judge import explained
from dayproof.runs.diagnosis.patterns import models
from dayproof.runs.diagnosis.probes import EDGE_YEARS
from dayproof.spans import Span

# One side of a claim is explained this far past its first failure: the whole of a default claim.
# Millions of years out, an overflow joins nearly every other fault.
_SIDE_YEARS = 10_000


def diagnose(evidence: Evidence) -> str:
    """What explains the failures in the claim or, if it has none, the nearest outside it."""
    claim = evidence.claim
    if evidence.within(claim).failures:
        evidence = evidence.within(claim)
        return _one_cause(evidence, claim) or _each_side(evidence, claim, _SIDE_YEARS)
    ends = [*claim, *(_beyond(evidence, edge, EDGE_YEARS) for edge in evidence.edges)]
    region = Span(min(ends), max(ends))
    evidence = evidence.within(region)
    return _one_cause(evidence, region) or _each_side(evidence, region, EDGE_YEARS)


def _one_cause(evidence: Evidence, region: Span) -> str:
    if not evidence.failures:
        return ""
    whole = region == evidence.claim
    extent = wording.extent(evidence) if whole else ""
    wider = _find(evidence.with_context(), region, whole, extent) if evidence.context else ""
    return wider or _find(evidence, region, whole, extent)


def _each_side(evidence: Evidence, region: Span, years: int) -> str:
    sentences = []
    for edge in evidence.edges:
        far, date = _beyond(evidence, edge, years), evidence.scale.format(edge)
        if edge < evidence.anchor:
            side, where = Span(far, evidence.anchor - 1).cut(region), f"up to {date}"
            to_the_end = side.first == evidence.claim.first
        else:
            side, where = Span(evidence.anchor, far).cut(region), f"from {date} on"
            to_the_end = side.last == evidence.claim.last
        if cause := _find(evidence.within(side), side, whole=False):
            sentences.append(f"{where if to_the_end else f'at {date}'}, {cause}")
    return "; ".join(sentences)


def _beyond(evidence: Evidence, edge: int, years: int) -> int:
    """The far end of the year that is so many past an edge."""
    year = year_of(evidence.scale, edge)
    span = evidence.scale.years(year - years, year + years)
    return span.first if edge < evidence.anchor else span.last


def _find(evidence: Evidence, region: Span, whole: bool, extent: str = "") -> str:
    """The sentence of the first model that holds."""
    for model in models(evidence):
        if (whole or not model.everywhere) and (exact := explained(model, evidence, region)):
            seen = [trial for trial in exact if region.holds(trial.position)]
            effect = wording.effect(evidence.convention, seen)
            return model.sentence.format(effect=effect, extent=extent).removeprefix("wrong: ")
    return ""
