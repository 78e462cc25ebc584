import pytest

IMPORTS = "import java.text.*; import java.time.*; import java.time.temporal.*; import java.util.*;"


@pytest.fixture
def in_a_class():
    """The text of Dates.java, given the members of its class."""
    return lambda members: f"{IMPORTS}\npublic class Dates {{\n{members}\n}}\n"
