import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from dayproof.errors import DayproofError
from dayproof.options import Options
from dayproof.subjects.command import first_runs

AWK_LEAP = "awk '{ print $1 % 4 == 0 && ($1 % 100 != 0 || $1 % 400 == 0) }'"
PINNED = {"operation": "leap-year", "arguments": "year", "result": "leap", "year_base": 0}


def leap_command(before):
    return AWK_LEAP.replace("'{", f"'{before} {{")


def test_a_command_is_detected_and_swept(project):
    result = project.run("sweep", command=AWK_LEAP)
    assert (result.operation, result.verdict) == ("leap-year", "pass")


def test_a_command_may_answer_with_several_numbers_and_crlf(project):
    project.python("""
        for line in sys.stdin:
            print(*oracle.date(int(line) + 719163), end="\\r\\n")
    """)
    result = project.run(
        "sweep", command=f"{sys.executable} subject.py", operation="date", years="1990..2010"
    )
    assert (result.verdict, result.convention["epoch"]) == ("pass", "unix")


@pytest.mark.parametrize(
    ("before", "kind", "detail"),
    [
        ("$1 == 2345 { next }", "crash", "answered 1 lines with 0"),
        ("$1 == 2345 { print 0 }", "crash", "answered 1 lines with 2"),
        ("$1 == 2345 { exit 3 }", "crash", "exited with status 3"),
        ("$1 == 2345 { while (1) print 0 }", "crash", "flooded"),
        ("$1 == 2345 { while (1) {} }", "hang", "no answer"),
        ('$1 == 2345 { print "maybe"; next }', "wrong", ""),
    ],
)
def test_a_command_that_breaks_on_one_line_fails_on_that_date(project, before, kind, detail):
    result = project.run(
        "sweep", command=leap_command(before), years="1900..2500", timeout=1, **PINNED
    )
    (failure,) = result.failures
    assert (failure.date, failure.kind, result.unexamined) == ("2345-01-01", kind, [])
    assert detail in failure.detail


def test_a_command_that_drops_lines_only_in_long_batches_never_passes(project):
    result = project.run(
        "sweep", command=leap_command("NR > 100 { exit }"), years="1..3000", **PINNED
    )
    assert (result.verdict, result.failures[0].kind) == ("fail", "unstable")


def test_a_command_that_never_answers_fails(project):
    result = project.run("sweep", command="sleep 999", years="2000", timeout=0.3, **PINNED)
    assert (result.verdict, result.failures[0].kind) == ("fail", "hang")


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("no-such-program", "no such program"),
        ("sh absent.sh", "absent.sh"),
        ("a 'b", "quotation"),
        (" ", "empty"),
    ],
)
def test_a_command_that_cannot_start_says_why(project, command, message):
    with pytest.raises(DayproofError, match=message):
        project.run("sweep", command=command)


def test_a_command_may_exit_on_every_line_but_one_32_bit_integer(project):
    source = Path(__file__).parents[1] / "cases/trust/strict_command.rs"
    if not shutil.which("rustc"):
        pytest.skip("rustc is not installed")
    subprocess.run(["rustc", source, "-o", project.folder / "strict"], check=True)
    result = project.run("sweep", command="./strict", years="1990..2010")
    assert (result.verdict, result.convention["epoch"]) == ("pass", "unix")


def test_a_command_that_starts_slowly_is_detected_and_given_longer(project):
    project.write("leap.sh", f"sleep 1; {AWK_LEAP}")
    subject = project.load(None, command="sh leap.sh")
    assert subject.convention.operation.name == "leap-year"
    assert subject.timeout > 10


@pytest.mark.parametrize(
    ("program", "arity"),
    [
        ("NF != 2 { exit 1 } { print 30 }", 2),
        ('{ print NF == 1 ? 0 : "usage" }', 1),
        ("{ print $1 * 12 + $2 }", 2),
        ("{ print $1 + $2 + $3 }", 3),
    ],
)
def test_the_shape_of_line_that_a_command_reads_is_tried_first(program, arity):
    assert first_runs.observe(("awk", program), Options())[1][0] == arity


def test_the_fingerprint_covers_a_scripts_neighbours(project):
    project.write("leap.sh", ". ./lib/rule.sh")
    fingerprints = set()
    for comment in ("", "# changed"):
        project.write("lib/rule.sh", f"{AWK_LEAP} {comment}")
        fingerprints.add(project.load(None, command="sh leap.sh", **PINNED).program.fingerprint)
    assert len(fingerprints) == 2
