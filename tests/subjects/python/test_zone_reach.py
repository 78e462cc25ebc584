"""Telling from a module's text that it cannot ask for the machine's time zone."""

import pytest

SUBJECT = "\ndef f(year, month, day):\n    return year * 372 + month * 31 + day\n"
DECLARED = {"operation": "days", "arguments": "year,month,day", "result": "count", "epoch": "rd"}


def may_use_zone(project, head, subject="subject.py:f"):
    project.write("subject.py", head + SUBJECT)
    return project.load(subject, **DECLARED).program.may_use_zone


@pytest.mark.parametrize(
    "head",
    ["", "import calendar, math\nfrom datetime import date, timedelta", "from plain import WEEK"],
)
def test_arithmetic_and_naive_dates_cannot(project, head):
    project.write("plain.py", "import datetime\nWEEK = datetime.timedelta(7)")
    assert not may_use_zone(project, head)


@pytest.mark.parametrize(
    "head",
    [
        "import time",
        "from os import environ",
        "def later():\n    import time",
        "from datetime import date\nTODAY = date.today()",
        "from datetime import datetime\nclock = datetime.now",
        "from datetime import datetime\nZERO = datetime(1970, 1, 1).timestamp()",
        "from datetime import datetime\nZERO = datetime(1970, 1, 1).astimezone()",
        "from datetime import datetime\nZERO = datetime(1970, 1, 1).strftime('%s')",
        "from datetime import datetime\nask = getattr(datetime, 'times' + 'tamp')",
        "clock = __import__('time')",
        "from local import OFFSET",
        "from package import local",
        "def later():\n    from package import local",
    ],
)
def test_any_way_to_the_zone_counts_however_indirect(project, head):
    project.write("package/__init__.py", "")
    for name in ("local.py", "package/local.py"):
        project.write(name, "import time\nOFFSET = time.timezone")
    assert may_use_zone(project, head)


def test_a_users_module_with_a_standard_name_is_read(project):
    project.write("calendar.py", "import time\nOFFSET = time.timezone")
    assert may_use_zone(project, "from calendar import OFFSET")
