from array import array

import pytest

from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.convention import Convention
from dayproof.operations.spellings import DATE
from dayproof.subjects.python import values


@pytest.fixture
def read():
    return values.read


@pytest.fixture
def cursor():
    return memoryview(array("q", [0, 0, 0]))


@pytest.fixture
def days():
    return Convention(OPERATIONS["days"], DATE, ("count",))


@pytest.fixture
def plain_calls():
    """What a scan must return, worked out with no generated code."""

    def fails(entry, convention, position, variant):
        try:
            outcome = values.read(entry(*convention.arguments_at(position, variant)))
        except BaseException:
            return True
        expected = convention.expected_at(position, variant)
        return not outcome.gives(convention, expected)

    def scan(entry, convention, span):
        return bytes(
            any(fails(entry, convention, position, variant) for variant in convention.variants)
            for position in range(span.first, span.last + 1)
        )

    return scan
