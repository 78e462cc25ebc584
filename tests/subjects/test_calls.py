"""Plain calls, whose outcomes a worker sends several at a time."""

import pytest

from dayproof.deadline import Deadline
from dayproof.subjects.workers.calls import call_all

DECLARED = {"operation": "days", "arguments": "year,month,day", "result": "count", "epoch": "rd"}


@pytest.mark.parametrize("max_lost_seconds", [1e-9, 60])
@pytest.mark.parametrize(("action", "kind"), [("os.abort()", "crash"), ("time.sleep(99)", "hang")])
def test_no_outcome_before_a_lethal_call_is_lost(project, action, kind, max_lost_seconds):
    project.python(f"def f(y, m, d): return {action} if (y, d) == (2004, 20) else d")
    rows = [(2004, 3, day) for day in range(1, 32)]
    with project.load(**DECLARED).worker() as worker:
        outcomes = call_all(worker, rows, Deadline(), 1.0, max_lost_seconds)
    assert outcomes.pop(19).kind == kind
    called = range(31 if max_lost_seconds > 1 else 19)
    assert {index: each.values for index, each in outcomes.items()} == {
        index: (index + 1,) for index in called if index != 19
    }
