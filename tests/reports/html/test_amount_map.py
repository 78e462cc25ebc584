from dayproof.reports.html.amount_map import amount_map
from dayproof.reports.view import SubjectView

LATE_IN_DECEMBER = """
def add_months(year, month, day, months):
    carried, month = divmod(month + months, 12)
    year, month = year + carried, month or 12
    return year, month, min(day, oracle.month_length(year, month))
"""


def test_each_wrong_square_is_a_call_that_ends_in_december(project):
    project.python(LATE_IN_DECEMBER)
    found = amount_map(
        SubjectView(project.run("sweep", "subject.py:add_months", years="2020..2030"))
    )
    amounts = [int(tick.label) for tick in found.amounts]
    assert set(range(-11, 12)) <= set(amounts)
    assert found.legend == {"right": "right", "high": "late"}
    for cell in found.cells:
        date, amount = found.dates[round(cell.y / cell.height)], amounts[round(cell.x / cell.width)]
        assert (cell.style == "high") == ((int(date[5:7]) + amount) % 12 == 0)


def test_a_function_of_a_date_alone_has_none(late):
    assert amount_map(SubjectView(late)) is None
