"""Functions as people write them, each with what `check` must say of it.

A case in a `cases.toml` has the `args` of a command, which is run in that file's folder, and:

- `verb`: another verb than `check`.
- `fix`: `[old, new]`. It must exit with 1, and with 0 once that is replaced in the subject's
  file, or in the file that a third element names.
- `failures`: it must exit with 1, and its record must hold these.
- `exit`: the status, or those allowed. With none of these three it is 0.
- `operation`, `says`: what the record must call the operation, and text in the output.
- `fail`, `pass`: for `scan`, all the functions that fail, and some that pass.
- `absent`: names of files that must not exist afterwards, at any depth.
- `needs`: the programs without which it is skipped. At the top of a file, it is for every case.
"""

import re
import shutil
import tomllib
from pathlib import Path

import pytest

CASES = Path(__file__).parents[1] / "cases"


def all_cases():
    return [
        pytest.param(
            path.parent,
            case,
            id=" ".join(case["args"]),
            marks=pytest.mark.needs(*listed.get("needs", ()), *case.get("needs", ())),
        )
        for path in sorted(CASES.rglob("cases.toml"))
        for listed in [tomllib.loads(path.read_text())]
        for case in listed["case"]
    ]


def functions_that(project, verdict):
    names = (each["name"] for each in project.record()["subjects"] if each["verdict"] == verdict)
    return {re.split("[:.]", name)[-1] for name in names}


def assert_its_result(project, folder, case):
    shutil.copytree(folder, project.folder, dirs_exist_ok=True)
    done = project.dayproof(case.get("verb", "check"), *case["args"])
    allowed = case.get("exit", 1 if "fix" in case or "failures" in case else 0)
    assert done.status in (allowed if isinstance(allowed, list) else [allowed]), done.out + done.err
    assert case.get("says", "") in done.out + done.err
    if "operation" in case:
        assert project.record()["subjects"][0]["operation"] == case["operation"]
    if "failures" in case:
        found = project.record()["subjects"][0]["failures"]
        wanted = {(failure["date"], failure["kind"]) for failure in case["failures"]}
        assert wanted <= {(failure["date"], failure["kind"]) for failure in found}
    if "fail" in case:
        assert functions_that(project, "fail") == set(case["fail"])
    if "pass" in case:
        assert functions_that(project, "pass") >= set(case["pass"])
    assert not [path for name in case.get("absent", ()) for path in project.folder.rglob(name)]
    if "fix" in case:
        old, new, *file = case["fix"]
        path = project.folder / (file[0] if file else case["args"][0].split(":")[0])
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))
        fixed = project.dayproof(case.get("verb", "check"), *case["args"])
        assert fixed.status == 0, fixed.out + fixed.err


@pytest.mark.slow
@pytest.mark.parametrize(("folder", "case"), all_cases())
def test_a_case_gives_its_listed_result(project, folder, case):
    assert_its_result(project, folder, case)
