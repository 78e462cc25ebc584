from types import SimpleNamespace

import pytest

from dayproof.calendars import GREGORIAN
from dayproof.engines.edges import _round_end
from dayproof.engines.ledger import Ledger, Swept
from dayproof.operations.scale import Scale
from dayproof.spans import Span


@pytest.mark.parametrize(
    ("start", "edge", "step", "end"),
    [
        ("2100-12-31", "7527-06-14", 1, "7500-12-31"),
        ("2100-12-31", "7500-06-14", 1, "7400-12-31"),
        ("9999-12-31", "146751-12-31", 1, "140000-12-31"),
        ("2100-12-31", "2142-12-19", 1, "2141-12-31"),
        ("2100-12-31", "2101-03-01", 1, "2100-12-31"),
        ("0001-01-01", "-3578-07-06", -1, "-3500-01-01"),
        ("1970-01-01", "1523-07-06", -1, "1530-01-01"),
    ],
)
def test_a_search_that_runs_out_of_time_ends_at_a_round_year(start, edge, step, end):
    scale = Scale(GREGORIAN, "day")
    found = _round_end(SimpleNamespace(scale=scale), scale.parse(start), scale.parse(edge), step)
    assert scale.format(found) == end


def test_a_ledger_forgets_no_failure():
    ledger = Ledger(0, Span(0, 9))
    ledger.add([Swept(0, 19), Swept(20, 21, 2)])
    ledger.forget(Span(15, 30))
    assert ledger.swept == [Swept(0, 14), Swept(20, 21, 2)]
