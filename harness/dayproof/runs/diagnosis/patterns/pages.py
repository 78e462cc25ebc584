"""A calendar page with a fixed number of rows."""

from collections.abc import Iterator
from functools import partial

from dayproof.operations.variants import Variant
from dayproof.record import Kind
from dayproof.runs.diagnosis.evidence import Evidence
from dayproof.runs.diagnosis.model import FaultModel, Prediction

_ROWS = 5
_BETWEEN_ROWS = " / "
_WRONG: frozenset[Kind] = frozenset(("wrong",))


def five_rows(evidence: Evidence) -> Iterator[FaultModel]:
    convention = evidence.convention

    def predict(pads_short_months: bool, position: int, variant: Variant) -> Prediction:
        rows = convention.expected_at(position, variant)[0].split(_BETWEEN_ROWS)
        if pads_short_months and len(rows) < _ROWS:
            return _WRONG
        return (_BETWEEN_ROWS.join(rows[:_ROWS]),)

    if convention.result != ("grid",):
        return
    sentence = "loses the sixth row of each month that needs one"
    yield FaultModel(sentence, partial(predict, False))
    pages = [str(page) for trial in evidence.failures for page in trial.got or ("",)]
    has_long_month = any(
        trial.expected[0].count(_BETWEEN_ROWS) >= _ROWS for trial in evidence.failures
    )
    if has_long_month and all(page.count(_BETWEEN_ROWS) == _ROWS - 1 for page in pages):
        yield FaultModel(f"always has five rows, and so {sentence}", partial(predict, True))
