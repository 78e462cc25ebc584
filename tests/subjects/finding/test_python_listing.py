from pathlib import Path

import pytest

from dayproof.errors import DayproofError
from dayproof.subjects.finding.languages import listing_for
from dayproof.subjects.finding.listed import Parameter

SOURCE = '''
# January is 0.
def month_length(year: int, month, *, strict=False) -> int:
    """The days of a month."""
    def inner(): ...
    return 30

is_leap = lambda y: y % 4 == 0

class Day:
    year: int
    month: int = 1

    @property
    def quarter(self):
        return 1

    @staticmethod
    def parse(text): ...
'''


def listed(text):
    path = Path("a.py")
    return {each.name: each for each in listing_for(path).list_functions(path, text)}


def test_functions_lambdas_and_methods_are_listed_as_check_names_them():
    assert list(listed(SOURCE)) == ["month_length", "is_leap", "Day.quarter", "Day.parse"]


def test_a_function_has_its_line_types_comment_and_body():
    found = listed(SOURCE)["month_length"]
    assert (found.line, found.result) == (3, "int")
    assert found.parameters == (("year", "int", False), ("month", "", False), ("strict", "", True))
    assert found.comment == "January is 0.\nThe days of a month."
    assert found.body.split() == ["def", "inner():", "...", "return", "30"]


def test_only_an_instance_method_has_a_receiver():
    quarter, parse = listed(SOURCE)["Day.quarter"], listed(SOURCE)["Day.parse"]
    assert (quarter.receiver, quarter.parameters) == ("Day", ())
    assert quarter.fields == (Parameter("year", "int"), Parameter("month", "int", True))
    assert (parse.receiver, parse.parameters) == ("", (Parameter("text"),))


@pytest.mark.parametrize("text", ["print 'old'", "x = " + "(" * 500, "\0"])
def test_a_file_that_python_cannot_parse_is_an_error(text):
    with pytest.raises(DayproofError):
        listed(text)
