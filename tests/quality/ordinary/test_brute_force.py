import pytest

from .brute_force import answers
from .corpus import ORIGINALS
from .slips import mutants


@pytest.mark.parametrize("original", ORIGINALS, ids=lambda original: original.subject)
def test_an_original_gives_varied_answers_and_equals_itself(original):
    # A thin slice of its inputs keeps this quick.
    rows = list(original.inputs.rows())
    rows = rows[:: len(rows) // 100 | 1]
    original = original._replace(inputs=original.inputs._replace(rows=lambda: rows))
    first = answers(original, original.source)
    assert len(first) == len(rows)
    assert len(set(first)) > 1
    assert answers(original, original.source) == first


@pytest.mark.parametrize("subject", ["calutil.py:isLeapYear", "rtc_util.c:rtc_is_leap"])
def test_a_slip_in_the_rule_for_centuries_differs_first_in_the_year_400(subject):
    (original,) = (each for each in ORIGINALS if each.subject == subject)
    (mutant,) = (each for each in mutants(original) if each.name.endswith(" 400 -> 401"))
    both = zip(answers(original, original.source), answers(original, mutant.source), strict=True)
    assert next(year for year, (right, got) in enumerate(both, 1) if got != right) == 400
