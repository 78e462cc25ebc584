import json

import pytest

BUG = "def f(y, m, d): return right(y, m, d) + (y == 2090 and d == 1)"


def shards(project, count, years, *indexes):
    return [
        project.dayproof(
            "sweep", "subject.py:f", "--years", years, "--shard", f"{i}/{count}", "--out", f"s{i}"
        ).status
        for i in indexes
    ]


def merged(project, *folders):
    done = project.dayproof("report", *folders, "--out", "all")
    return done.status, project.record("all")["subjects"][0]


def test_merged_shards_equal_the_whole_run(project):
    project.python(BUG)
    assert shards(project, 3, "1900..2100", 1, 2, 3) == [0, 0, 1]
    project.dayproof("sweep", "subject.py:f", "--years", "1900..2100")
    (whole,) = project.record()["subjects"]
    status, subject = merged(project, "s3", "s1", "s2")
    assert status == 1
    for key in ("verdict", "claim", "correct", "unexamined"):
        assert subject[key] == whole[key]
    assert [f["date"] for f in subject["failures"] if f["edge"]] == ["2090-01-01"]


def test_shards_merge_only_if_all_are_there_once_and_of_the_same_code(project):
    project.python(BUG)
    shards(project, 2, "1990..2010", 1, 2)
    assert merged(project, "s1", "s2")[0] == 0
    status, subject = merged(project, "s2")
    assert (status, subject["verdict"], subject["claim"]["from"]) == (3, "unknown", "1990-01-01")
    assert "given twice" in project.dayproof("report", "s1", "s1").err
    assert "would replace" in project.dayproof("report", "s1", "s2", "--out", "s1").err
    project.python(BUG + " # edited")
    shards(project, 2, "1990..2010", 2)
    refused = project.dayproof("report", "s1", "s2")
    assert (refused.status, "different code" in refused.err) == (2, True)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"format": 1, "subjects": [{"na', "damaged or cut short"),
        (json.dumps({"format": 2, "subjects": []}), "newer dayproof"),
        (json.dumps({"format": 1, "subjects": [{"name": 3}]}), "damaged"),
        ("[" * 100_000, "damaged"),
        (None, "cannot read"),
    ],
    ids=range(5),
)
def test_a_bad_record_is_refused(project, content, message):
    project.write("old/other" if content is None else "old/run.json", content or "")
    done = project.dayproof("report", "old")
    assert (done.status, message in done.err) == (2, True)


def test_a_record_without_subjects_is_no_pass(project):
    project.write("old/run.json", json.dumps({"format": 1, "subjects": []}))
    assert project.dayproof("report", "old").status == 3
