"""The plain calls that the diagnosis and the map rest on."""

from collections.abc import Sequence

from dayproof.deadline import Deadline
from dayproof.engines.ledger import Ledger
from dayproof.operations.variants import Input
from dayproof.runs.diagnosis import observing
from dayproof.runs.diagnosis.explanation import Explanation
from dayproof.runs.diagnosis.gather import MAX_LOST_SECONDS, SECONDS
from dayproof.runs.diagnosis.variants import sample
from dayproof.runs.diagnosis.variants.diagnose import diagnose
from dayproof.subjects.subject import Subject
from dayproof.subjects.trials import Trial, attempt_inputs


def explain_variants(
    subject: Subject, failures: Sequence[Trial], ledger: Ledger, deadline: Deadline
) -> Explanation:
    convention, claim = subject.convention, subject.claim
    inside = [trial for trial in failures if claim.holds(trial.position)]
    inside.sort(key=lambda trial: (abs(trial.position - subject.anchor), trial.position))
    known = {Input(trial.position, trial.variant): trial for trial in inside}
    if not known:
        return Explanation()
    scattered = sample.scattered(convention, claim, list(known))
    mapped = sample.for_map(convention, claim, list(known))
    wanted = [each for each in dict.fromkeys((*scattered, *mapped)) if each not in known]
    has_hung_or_crashed = any(trial.kind in ("hang", "crash") for trial in inside)
    if has_hung_or_crashed:
        # One more hang would use up all the time, so the map gets only dates known to be right.
        right = ledger.right(trial.position for trial in failures)
        wanted = [each for each in mapped if any(span.holds(each.position) for span in right)]

    trials = dict(known)
    if wanted and not deadline.over():
        trials |= attempt_inputs(subject, wanted, deadline.within(SECONDS), MAX_LOST_SECONDS)
    has_evidence = not has_hung_or_crashed and all(each in trials for each in scattered)
    sentence = diagnose(convention, list(trials.values())) if has_evidence else ""
    drawn = _whole_dates(mapped, trials)
    if convention.has_amounts:
        return Explanation(sentence, [], observing.by_date_and_amount(convention, drawn))
    return Explanation(sentence, observing.by_date(convention, drawn))


def _whole_dates(mapped: Sequence[Input], trials: dict[Input, Trial]) -> list[Trial]:
    """The map's calls. A right one counts only if all of its date's calls were answered."""
    unfinished = {each.position for each in mapped if each not in trials}
    answered = (trials[each] for each in mapped if each in trials)
    return [trial for trial in answered if trial.kind or trial.position not in unfinished]
