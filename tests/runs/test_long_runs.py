"""Interruption, resumption and accidents, with real processes."""

import json
import os
import signal

import pytest

pytestmark = pytest.mark.slow

# It is slow until the file `fast` appears, and leaves a trace of the years that it is asked about.
GATED = """
    def f(y, m, d):
        if (m, d) == (7, 7):
            with open("asked", "a") as log:
                print(y, file=log)
            time.sleep(0 if os.path.exists("fast") else 0.03)
        return oracle.days(y, m, d) + ((y, m, d) == (2900, 5, 5))
"""
SWEEP = ("sweep", "subject.py:f", "--years", "1000..3000", "--jobs", "2")


def checkpoints(project):
    return list(project.folder.glob("reports/state/*/checkpoint-*.json"))


def begun(project):
    project.python(GATED)
    process = project.start(*SWEEP)
    project.wait_for(lambda: checkpoints(project))
    return process


def rerun(project, *more):
    project.write("fast", "")
    project.write("asked", "")
    done = project.dayproof(*SWEEP, *more)
    (subject,) = project.record()["subjects"]
    return done, subject, subject["engines"][-1]["details"].get("resumed")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_stopped_run_leaves_no_process_and_resumes(project, number):
    process = begun(project)
    process.send_signal(number)
    stopped = project.finish(process)
    project.wait_for(lambda: not project.processes())
    if number != signal.SIGKILL:
        record = project.record()
        assert (stopped.status, record["interrupted"]) == (3, True)
        assert record["subjects"][0]["correct"]["to"] > "2000"
        assert (project.folder / "reports/index.html").exists()

    done, subject, resumed = rerun(project)
    assert (done.status, bool(resumed)) == (1, True)
    assert subject["correct"] == {"from": "1000-01-01", "to": "2900-05-04"}
    assert sum(stretch["inputs"] for stretch in subject["examined"]) == 730850
    assert "2001" not in (project.folder / "asked").read_text().split()
    assert checkpoints(project) == []


def test_a_checkpoint_is_not_used_after_a_change_or_when_damaged(project):
    process = begun(project)
    process.terminate()
    project.finish(process)
    (checkpoint,) = checkpoints(project)
    saved = checkpoint.read_text()

    assert not rerun(project, "--years", "1900..2100")[2]
    assert not rerun(project, "--epoch", "0001-01-02=2")[2]
    project.python(GATED.replace("2900", "2001"))
    assert rerun(project)[1]["correct"]["to"] == "2001-05-04"
    project.python(GATED)

    forged = json.loads(saved) | {"swept": [[364878, 1095727, 0]]}
    for damaged in (saved[:40], json.dumps(forged)):
        checkpoint.write_text(damaged)
        done, subject, resumed = rerun(project)
        assert (done.status, resumed) == (1, None)
        assert "damaged" in subject["notes"][-1]

    checkpoint.write_text(saved.replace('"format": 1', '"format": 2'))
    newer = project.dayproof(*SWEEP)
    assert (newer.status, "newer dayproof" in newer.err, checkpoint.exists()) == (2, True, True)


def test_workers_that_are_killed_are_replaced(project):
    process = begun(project)
    for _ in range(3):
        workers = project.wait_for(lambda: set(project.processes()) - {process.pid})
        victim = min(workers)
        os.kill(victim, signal.SIGKILL)
        project.wait_for(lambda: victim not in project.processes())  # noqa: B023
    project.write("fast", "")
    assert project.finish(process).status == 1
    (subject,) = project.record()["subjects"]
    assert ([f["date"] for f in subject["failures"]], subject["unexamined"]) == (["2900-05-05"], [])


def test_a_subjects_own_children_die_with_the_run(project):
    project.python("""
        import subprocess
        def f(y, m, d):
            subprocess.Popen(["sleep", "999"])
            open("started", "w").close()
            while True: pass
    """)
    process = project.start("sweep", "subject.py:f")
    project.wait_for((project.folder / "started").exists)
    assert len(project.processes()) > 1
    process.kill()
    project.finish(process)
    project.wait_for(lambda: not project.processes())


def test_a_second_run_into_the_same_folder_is_refused(project):
    process = begun(project)
    second = project.dayproof("sweep", "formula-d")
    assert (second.status, "another run is using reports" in second.err) == (2, True)
    project.write("fast", "")
    assert project.finish(process).status == 1


def test_progress_is_plain_lines_off_a_terminal(project):
    process = begun(project)
    line = next(line for line in process.stderr if "left" in line)
    process.kill()
    project.finish(process)
    assert "a second" in line
    assert "\x1b" not in line
