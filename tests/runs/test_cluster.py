"""A real Dask scheduler and two workers on loopback, in folders of their own."""

import os
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

DASK = Path(sys.executable).with_name("dask")
SUBJECT = """
    from lib import helper
    def f(y, m, d):
        if (m, d) == (7, 7) and not os.path.exists("local"):
            open(os.environ["TRACE"], "w").close()
            time.sleep(0.004)
        return helper.days(y, m, d)
"""
HELPER = "def days(y, m, d): return oracle.days(y, m, d) + (y in (1234, 2876) and d == 9)"


@pytest.fixture
def cluster(project, tmp_path_factory):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    address, processes = f"tcp://127.0.0.1:{port}", []

    def start(*words):
        folder = tmp_path_factory.mktemp("dask")
        environment = project.environment | {"TRACE": str(folder / "trace")}
        loopback = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
        processes.append(
            subprocess.Popen(
                [DASK, *words, *loopback], cwd=folder, env=environment, stderr=subprocess.DEVNULL
            )
        )
        return processes[-1], folder / "trace"

    start("scheduler", "--port", str(port))
    yield address, [start("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2)]
    for process in processes:
        process.kill()
        process.wait()


def essence(record):
    return [
        (
            *(subject[key] for key in ("name", "verdict", "correct", "unexamined")),
            [failure for failure in subject["failures"] if failure["edge"]],
            [
                sum(stretch[key] for stretch in subject["examined"])
                for key in ("inputs", "failures")
            ],
        )
        for subject in record["subjects"]
    ]


def test_a_cluster_that_loses_a_worker_gives_the_local_result(project, cluster):
    address, workers = cluster
    project.python(SUBJECT)
    project.python(HELPER, "lib/helper.py")
    project.write("local", "")
    words = ("sweep", "subject.py:f", "c-formula-a", "--years=-10..3000")
    assert project.dayproof(*words, "--out", "here").status == 1

    process = project.start(*words, "--scheduler", address)
    project.wait_for(lambda: any(trace.exists() for _, trace in workers))
    victim = next(worker for worker, trace in workers if trace.exists())
    assert process.poll() is None
    os.kill(victim.pid, signal.SIGKILL)
    assert project.finish(process).status == 1
    assert essence(project.record()) == essence(project.record("here"))
    # Whatever a worker has started ends with it, which leaves the scheduler alone.
    for worker, _ in workers:
        worker.kill()
    project.wait_for(lambda: len(project.processes()) == 1)


def test_a_cluster_sweeps_amounts_and_another_function_as_the_judge(project, cluster):
    project.python("""
        from dayproof_impls.table import add_months as old
        def add_months(y, m, d, n): return old(y, m, d, n + ((y, m, d, n) == (2022, 5, 9, 7)))
    """)
    words = ("sweep", "subject.py:add_months", "--years", "2020..2024", "--scheduler", cluster[0])
    for judge in ((), ("--against", "subject.py:old")):
        assert project.dayproof(*words, *judge).status == 1
        (failure,) = project.record()["subjects"][0]["failures"]
        assert (failure["date"], failure["inputs"]) == ("2022-05-09", {"amount": 7})


@pytest.mark.needs("javac")
def test_a_cluster_is_sent_a_java_method_and_its_library(project, cluster):
    rule = "public static int length(int y) { return y == 44 ? 0 : java.time.Year.of(y).length(); }"
    library = project.write("Rules.java", f"package lib; public class Rules {{ {rule} }}")
    assert project.shell("javac -d classes Rules.java").returncode == 0
    library.unlink()
    project.write(
        "A.java", "class A { int daysInYear(int year) { return lib.Rules.length(year); } }"
    )
    words = ("A.java:daysInYear", "--class-path", "classes", "--years", "1..99999")
    assert project.dayproof("sweep", *words, "--scheduler", cluster[0]).status == 1
    assert {each["date"] for each in project.record()["subjects"][0]["failures"]} == {"0044-01-01"}


def test_a_bad_address_is_an_error(project):
    done = project.dayproof("sweep", "formula-d", "--scheduler", "nonsense://127.0.0.1:1")
    assert (done.status, "cannot reach a Dask scheduler" in done.err) == (2, True)
