from pathlib import Path

import pytest

import dayproof
from dayproof_impls.oracle import leap_year

RULE = 4


def simple_leap(year):
    return year % RULE == 0


def test_the_public_names_are_few_and_all_there():
    assert [getattr(dayproof, name).__name__ for name in dayproof.__all__] == [
        *("DayproofError", "Failure", "Result", "check")
    ]


def test_one_line_asserts_a_claim_and_its_message_is_the_explanation(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = dayproof.check(simple_leap, years=(1800, 2200))
    assert (bool(result), result.verdict) == (False, "fail")
    assert result.correct == ("1901-01-01", "2099-12-31")
    assert dayproof.Failure("2100-01-01", "wrong", 1, 0, True) in result.failures
    with pytest.raises(AssertionError, match=r"simple_leap\(2100\) = 1, expected 0"):
        result.require()
    assert list(tmp_path.iterdir()) == []


def test_a_lambda_that_is_a_closure_is_checked(tmp_path):
    base = 1900
    result = dayproof.check(
        lambda y: leap_year(y + base), years=range(1900, 2101), time=8, out=tmp_path
    )
    result.require()
    assert "year - 1900" in str(result)
    assert (tmp_path / "index.html").exists()


def test_a_subject_may_be_named():
    assert dayproof.check("formula-d", years=2024).correct == (None, None)


@pytest.mark.parametrize(
    ("subject", "options", "message"),
    [
        (3, {}, "not int"),
        (simple_leap, {"years": (2, 1)}, "reversed"),
        (simple_leap, {"years": range(0)}, "empty"),
        (simple_leap, {"jobs": "2"}, "jobs"),
    ],
)
def test_a_run_that_cannot_start_raises(subject, options, message):
    with pytest.raises(dayproof.DayproofError, match=message):
        dayproof.check(subject, **options)


def test_a_function_of_a_test_module_gets_what_the_command_line_gives(project):
    dayproof.check(simple_leap, years=(1901, 2099), out=project.folder / "api")
    project.dayproof("check", f"{__file__}:simple_leap", "--years", "1901..2099")
    passed, named = (project.record(out)["subjects"][0] for out in ("api", "reports"))
    for subject in (passed, named):
        subject["engines"] = [
            (run["name"], run["status"] != "skipped", run["path"]) for run in subject["engines"]
        ]
    same = ("verdict", "reading", "source", "engines", "correct")
    assert [passed[key] for key in same] == [named[key] for key in same]
    assert ("proof", True, "z3") in passed["engines"]
    assert project.shell(f"cd {Path.cwd()}; {passed['failures'][0]['replay']}").returncode == 1


def test_the_text_of_a_result_cannot_command_a_ci_log(tmp_path):
    path = tmp_path / "##[error]leap.py"
    path.write_text("def is_leap(year): return year % 4 == 0")
    text = str(dayproof.check(f"{path}:is_leap", years=2100, time=2))
    assert "[error]leap.py" in text
    assert "##[error]" not in text
