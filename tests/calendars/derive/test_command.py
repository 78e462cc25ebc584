import ctypes
import shutil
import subprocess

import pytest
from click.testing import CliRunner

from dayproof.calendars.epochs import EPOCHS, parse_epoch
from dayproof.cli.derive import derive
from dayproof.errors import DayproofError
from dayproof_impls import oracle

NAMES = [*EPOCHS, "2000-03-01=-7.5", "9999999-01-01=0", "-400-01-01 = 12"]
YEARS = [1, 4, 100, 1900, 2000, 2023, 2100, 9999, 2**31 - 1]
DATES = [(0, 3, 1)] + [
    (year, month, day)
    for year in YEARS
    for month in range(1, 13)
    for day in (1, oracle.month_length(year, month))
]


def run(*arguments):
    result = CliRunner().invoke(derive, arguments, catch_exceptions=False)
    assert result.exit_code == 0
    return result.stdout


def counts(name, dates):
    epoch = parse_epoch(name)
    return [oracle.days(*date) - epoch.zero + epoch.half / 2 for date in dates]


def test_the_explanation_shows_every_constant():
    text = " ".join(run().split())
    for phrase in [
        "(7, 12, 1, 30) 367 * m / 12, with March as 1",
        "(3, 5, 4, 30) 153 * m / 5, with March as 4",
        "March is 1: 365 * y + y / 4 - y / 100 + y / 400 + 367 * m / 12 + day - 336",
        "153 * m / 5 + day - 428",
        "1461 * y / 4",
        "97 leap years in 400 has gaps of 4 or 5 years, not 4 or 8",
        "367 * m % 12 > 4, or just 7 * m % 12 > 4",
        "275 * m % 9 > 3, or just 5 * m % 9 > 3",
        "(979 * m + 15) / 32",
    ]:
        assert phrase in text


def test_the_explanation_follows_the_epoch():
    assert "(153 * m + 2) / 5 + day - 719469" in run("--epoch", "unix")


@pytest.mark.parametrize("name", NAMES)
def test_the_python_function_counts_from_its_epoch(name):
    namespace = {}
    exec(run("--emit", "python", "--epoch", name), namespace)
    dates = [(-(2**31), 1, 1), (-1, 2, 28), *DATES]
    assert [namespace["days"](*date) for date in dates] == counts(name, dates)


@pytest.mark.skipif(not shutil.which("cc"), reason="no C compiler")
@pytest.mark.parametrize("name", NAMES)
def test_the_c_function_counts_from_its_epoch(name, tmp_path):
    (tmp_path / "days.c").write_text(run("--emit", "c", "--epoch", name))
    command = ["cc", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC", "-o", "days.so", "days.c"]
    subprocess.run(command, cwd=tmp_path, check=True)
    days = ctypes.CDLL(tmp_path / "days.so").days
    days.restype = ctypes.c_double if parse_epoch(name).half else ctypes.c_int64
    assert [days(*date) for date in DATES] == counts(name, DATES)


@pytest.mark.parametrize(
    ("language", "epoch", "message"),
    [
        ("c", f"2000-01-01={2**63 - 1}", "too large for C's int64_t"),
        ("c", f"2000-01-01={2**52}.5", "too large for C's double"),
        ("python", f"2000-01-01=-{2**52}.5", "too large for a float"),
        ("python", "unxi", "unix"),
    ],
)
def test_an_epoch_that_cannot_be_served_is_refused(language, epoch, message):
    with pytest.raises(DayproofError, match=message):
        run("--emit", language, "--epoch", epoch)
