"""Functions as people write them, each with the failures that `check` must find."""

import tomllib
from pathlib import Path

import pytest

CASES = Path(__file__).parents[1] / "cases"


@pytest.mark.parametrize(
    "case",
    tomllib.loads((CASES / "cases.toml").read_text())["case"],
    ids=lambda case: " ".join(case["args"]),
)
def test_a_case_gives_its_listed_result(project, case):
    done = project.dayproof("check", *case["args"], "--out", project.folder / "reports", cwd=CASES)
    (subject,) = project.record()["subjects"]
    wanted = {(failure["date"], failure["kind"]) for failure in case.get("failures", [])}
    assert wanted <= {(failure["date"], failure["kind"]) for failure in subject["failures"]}
    assert (done.status, subject["verdict"]) == ((1, "fail") if wanted else (0, "pass"))
