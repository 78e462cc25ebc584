import datetime
from array import array

import pytest

from dayproof.convention import Convention
from dayproof.operations import DATE, OPERATIONS
from dayproof.subjects.base import Outcome


def _read(value):
    if isinstance(value, datetime.date):
        return Outcome((value.year, value.month, value.day))
    parts = value if isinstance(value, tuple | list) else (value,)
    if not all(isinstance(part, int | float) for part in parts):
        return Outcome(kind="wrong", detail="not numbers")
    return Outcome(tuple(float(part) if isinstance(part, float) else int(part) for part in parts))


@pytest.fixture
def read():
    return _read


@pytest.fixture
def cursor():
    return memoryview(array("q", [0, 0]))


@pytest.fixture
def days():
    return Convention(OPERATIONS["days"], DATE, ("count",))


@pytest.fixture
def plain_calls():
    """What a scan must return, worked out with no generated code."""

    def fails(entry, convention, position, late):
        try:
            outcome = _read(entry(*convention.arguments_at(position, late)))
        except BaseException:
            return True
        expected = convention.expected_at(position, late)
        return bool(outcome.kind) or not convention.matches(outcome.values, expected)

    def scan(entry, convention, span):
        return bytes(
            any(fails(entry, convention, position, late) for late in convention.instants)
            for position in range(span.first, span.last + 1)
        )

    return scan
