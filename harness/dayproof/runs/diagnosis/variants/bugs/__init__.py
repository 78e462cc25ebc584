"""The usual bugs of date arithmetic. Each file offers the models that suit an operation."""

from collections.abc import Iterator, Sequence

from dayproof.operations.convention import Convention
from dayproof.runs.diagnosis.variants.bugs import (
    anniversaries,
    carrying,
    fixed_lengths,
    month_lengths,
)
from dayproof.runs.diagnosis.variants.calls import Call
from dayproof.runs.diagnosis.variants.model import BugModel, in_several_years

# The first model that holds is the diagnosis.
_OF_MOVING = (carrying.models, fixed_lengths.of_moving, month_lengths.of_moving)
_OF_DIFFERENCES = (anniversaries.models, fixed_lengths.of_differences, month_lengths.of_differences)


def models(convention: Convention, failures: Sequence[Call]) -> Iterator[BugModel]:
    if "step" in convention.policy_numbers._fields:
        for offer in _OF_MOVING:
            yield from offer(convention)
    elif convention.main_result == ("difference",):
        # Only for dates in order, at midnight, does a model give a single answer.
        forwards = [call for call in failures if call.date <= call.other_date]
        if in_several_years([call for call in forwards if not call.given.later]):
            for offer in _OF_DIFFERENCES:
                yield from offer(convention)
