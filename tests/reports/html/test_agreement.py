import pytest

from dayproof.record import Answer, Dates
from dayproof.reports.html.agreement import matrices
from dayproof.reports.view import SubjectView


def compare(*subjects):
    return matrices([SubjectView(subject) for subject in subjects])


def states(matrix):
    return [[cell and cell.state for cell in row] for row in matrix.rows]


@pytest.fixture
def answering(change, proved):
    return lambda got, expected="1", date="2000-01-01", **fields: change(
        proved, answers=[Answer(date, got, expected)], **fields
    )


def test_two_that_share_a_bug_agree_with_each_other_and_not_with_the_oracle(late):
    (matrix,) = compare(late, late)
    assert matrix.names == ["oracle", late.name, f"{late.name} #2"]
    assert states(matrix) == [
        [None, "differ", "differ"],
        ["differ", None, "agree"],
        ["differ", "agree", None],
    ]


def test_a_cell_counts_shared_dates_and_leads_to_both_answers(late, proved):
    (matrix,) = compare(late, proved)
    cell = matrix.rows[1][2]
    difference = matrix.differences[cell.day]
    assert (cell.differing, cell.compared, difference.date) == (2, 4, "2100-03-01")
    assert [(group.answer, group.right, group.names) for group in difference.groups] == [
        ("766704", True, ["oracle", "formula-a"]),
        ("766705", False, [late.name]),
    ]


def test_a_difference_only_outside_the_wrong_ones_claim_is_not_counted(bounded, proved):
    (matrix,) = compare(bounded, proved)
    assert states(matrix)[1] == ["outside", None, "outside"]
    assert matrix.finding.startswith("No difference inside a claim")


def test_a_difference_counts_even_if_the_right_one_does_not_claim_the_date(answering):
    (matrix,) = compare(answering("2"), answering("1", claim=Dates("2020-01-01", None)))
    assert matrix.rows[1][2].state == "differ"


@pytest.mark.parametrize(("other", "state"), [("(undefined)", "agree"), ("(hang)", "differ")])
def test_failures_without_a_value_agree_only_if_they_are_alike(answering, other, state):
    (matrix,) = compare(answering("(undefined)"), answering(other))
    assert matrix.rows[1][2].state == state


def test_right_answers_agree_even_if_one_has_more_fields(answering):
    (matrix,) = compare(answering("W52", "W52"), answering("1999-W52", "1999-W52"))
    assert matrix.rows[1][2].state == "agree"


def test_having_no_date_in_common_is_not_agreement(answering):
    (matrix,) = compare(answering("1"), answering("1", date="2000-01-02"))
    assert matrix.rows[1][2].state == "apart"


def test_operations_and_calendars_are_compared_apart(answering):
    found = compare(
        answering("1"), answering("1", calendar="julian"), answering("1", operation="x")
    )
    assert [matrix.title for matrix in found] == ["days", "days, julian", "x"]
