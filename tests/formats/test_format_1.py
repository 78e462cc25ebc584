"""Files that the first release stored. Every later release must open them: never edit them."""

import json
import shutil
from pathlib import Path

import pytest

STORED = Path(__file__).with_name("1")


@pytest.fixture(autouse=True)
def _copied(project):
    shutil.copytree(STORED, project.folder, dirs_exist_ok=True)


def within(old, new):
    """Whether all that the old JSON says is still said."""
    if isinstance(old, dict):
        return all(key == "format" or within(value, new[key]) for key, value in old.items())
    if isinstance(old, list):
        return len(old) == len(new) and all(map(within, old, new))
    return old == new


def test_the_record_opens_whole(project):
    assert project.dayproof("report", "reports", "--out", "again").status == 1
    assert within(json.loads((STORED / "reports/run.json").read_text()), project.record("again"))


def test_the_configuration_saved_failure_and_checkpoint_are_taken_up(project):
    (checkpoint,) = STORED.glob("reports/state/*/checkpoint-*.json")
    swept = sum(last - first + 1 for first, last, _ in json.loads(checkpoint.read_text())["swept"])
    assert project.dayproof("sweep", "--time", "6").status == 1
    (subject,) = project.record()["subjects"]
    assert subject["detected"] == []
    assert (subject["failures"][0]["date"], subject["failures"][0]["engine"]) == (
        "2400-01-01",
        "saved",
    )
    assert subject["engines"][-1]["details"]["resumed"] == f"{swept:,} inputs"


def test_the_corpus_is_taken_up_even_with_a_truncated_input(project):
    (corpus,) = project.folder.glob("reports/state/*/corpus")
    (corpus / "cut-short").write_bytes(b"\x07")
    project.dayproof("fuzz", "--time", "6")
    campaign = project.record()["subjects"][0]["engines"][-1]
    assert (campaign["timeline"][0]["corpus"], campaign["status"]) == (4, "done")


@pytest.mark.parametrize("name", ["corpus.json", "failures.json"])
def test_newer_state_is_refused_and_damaged_state_is_set_aside(project, name):
    (path,) = project.folder.glob(f"reports/state/*/{name}")
    path.write_text('{"format": 2}')
    done = project.dayproof("fuzz")
    assert (done.status, "newer dayproof" in done.err) == (2, True)
    path.write_text('{"form')
    assert "set aside" in project.dayproof("fuzz", "--time", "4").out
    assert path.with_suffix(".damaged").read_text() == '{"form'
