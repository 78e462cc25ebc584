import datetime

import pytest

THIS_YEAR = datetime.datetime.now(datetime.UTC).year


def wrong_when(project, condition, years):
    project.python(f"def f(y, m, d): return right(y, m, d) + ({condition})")
    return project.run("sweep", pinned=True, years=years, jobs=1)


def test_the_next_failure_is_found_within_a_failing_stretch(project):
    soon = THIS_YEAR + 2
    condition = f"(m, d) == (7, 4) and (1950 < y < {THIS_YEAR} or y >= {soon})"
    result = wrong_when(project, f"{condition} or y == 1900", f"1900..{THIS_YEAR + 60}")
    assert (result.next_failure.date, result.next_failure.kind) == (f"{soon}-07-04", "wrong")
    assert f"{soon}-07-04" in result.next_failure.replay


@pytest.mark.parametrize("condition", ["y == 2001", "False"])
def test_there_is_none_if_nothing_fails_ahead(project, condition):
    assert wrong_when(project, condition, f"2000..{THIS_YEAR + 3}").next_failure is None
