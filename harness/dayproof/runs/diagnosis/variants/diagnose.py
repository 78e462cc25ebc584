"""From calls to a sentence: a known bug if one fits, or else a description of the failures."""

from collections.abc import Sequence

from dayproof.operations.convention import Convention
from dayproof.operations.impossible import BAD_DAY
from dayproof.runs.diagnosis.variants import bugs, conditions, validators
from dayproof.runs.diagnosis.variants.calls import Call
from dayproof.runs.diagnosis.variants.model import in_several_years, sentence_if_true
from dayproof.subjects.trials import Trial


def diagnose(convention: Convention, trials: Sequence[Trial]) -> str:
    calendar = convention.calendar
    if not calendar.has_fixed_months or convention.argument_calendar != calendar:
        # The sentences speak of the arguments' months, by their names and usual lengths.
        return ""
    calls = [Call(convention, trial) for trial in trials]
    failures = [call for call in calls if call.failed]
    right = [call for call in calls if not call.failed]
    if not failures or any(call.trial.kind == "unstable" for call in failures):
        return ""
    if convention.tries_impossible_dates:
        return validators.diagnose(calls) if BAD_DAY in convention.impossible_ways else ""
    if not in_several_years(failures):
        return ""
    for model in bugs.models(convention, failures):
        if sentence := sentence_if_true(model, failures, right):
            return sentence
    return conditions.describe(convention, failures, right)
