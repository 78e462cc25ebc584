"""Each effect is aimed at a file, a server or a process of the test's own."""

import os
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from dayproof.deadline import Deadline
from dayproof.subjects.workers.confining import confined
from dayproof.subjects.workers.worker import Worker

SECRET = "not-for-subjects"
ATTEMPT = """
import os, socket, subprocess, tempfile
from pathlib import Path
try:
    {}
except (OSError, KeyError, subprocess.CalledProcessError):
    worked = False
else:
    worked = True
"""


def works(folder, statement):
    """Whether a statement runs without an error in a worker."""
    task = f"(lambda names: exec({ATTEMPT.format(statement)!r}, names) or [names['worked']])({{}})"
    with Worker(folder) as worker:
        (worked,) = worker.stream(Evaluate(), task, deadline=Deadline())
    return worked


class Evaluate:
    """A task that a worker can unpickle without importing this file."""

    def __reduce__(self):
        return eval, ("lambda _, text: eval(text)",)


@pytest.fixture
def own(monkeypatch):
    """A short path, as a Unix socket needs, with a file in it."""
    with tempfile.TemporaryDirectory() as folder:
        monkeypatch.setenv("DAYPROOF_CACHE", f"{folder}/cache")
        Path(folder, "kept").write_text("kept")
        yield Path(folder)


def assert_only_unconfined(folder, statements):
    with confined():
        assert [each for each in statements if works(folder, each)] == []
    assert [each for each in statements if not works(folder, each)] == []


def test_no_file_outside_the_scratch_folder_can_be_changed(own):
    changes = [
        "Path('new').write_text('x')",
        "open('kept', 'a')",
        "os.truncate('kept', 0)",
        "os.mkdir('folder')",
        "os.symlink('kept', 'link')",
        "subprocess.run(['touch', 'by_a_child'], check=True)",
        "os.rename('kept', 'moved'); os.rename('moved', 'kept')",
        "os.remove('kept')",
    ]
    assert_only_unconfined(own, changes)


def test_permissions_cannot_be_changed_where_there_are_namespaces(own):
    as_user = ["--map-current-user"] if os.geteuid() else []
    if subprocess.run(["unshare", *as_user, "--mount", "--net", "true"], check=False).returncode:
        pytest.skip("this machine allows no namespaces")
    assert_only_unconfined(own, ["os.chmod('kept', 0o600)", "os.utime('kept', (0, 0))"])


def test_no_server_can_be_reached(own):
    with (
        socket.create_server(("127.0.0.1", 0)) as tcp,
        socket.socket(type=socket.SOCK_DGRAM) as udp,
        socket.create_server(str(own / "socket"), family=socket.AF_UNIX),
    ):
        udp.bind(("127.0.0.1", 0))
        calls = [
            f"socket.create_connection({tcp.getsockname()})",
            f"socket.socket(type=socket.SOCK_DGRAM).sendto(b'x', {udp.getsockname()})",
            "socket.socket(socket.AF_UNIX).connect('socket')",
        ]
        assert_only_unconfined(own, calls)


def test_no_secret_of_the_environment_can_be_read(own, monkeypatch):
    monkeypatch.setenv("API_TOKEN", SECRET)
    waiting = [sys.executable, "-c", "input()"]
    with subprocess.Popen(waiting, stdin=subprocess.PIPE) as other:
        reads = [
            "os.environ['API_TOKEN']",
            f"{{True: 1}}[{SECRET!r} in Path('/proc/{other.pid}/environ').read_text()]",
        ]
        assert_only_unconfined(own, reads)
        other.communicate(b"\n")
    with confined():
        assert works(own, f"{{False: 1}}[{SECRET!r} in Path('/proc/self/environ').read_text()]")


def test_temporary_files_work_and_are_gone_afterwards(own):
    with confined():
        scratch = Path(tempfile.gettempdir())
        assert works(own, "Path(tempfile.gettempdir(), 'new').write_text(Path('kept').read_text())")
        assert works(own, "subprocess.run('true', stdout=subprocess.DEVNULL); socket.socketpair()")
        assert (scratch / "new").read_text() == "kept"
    assert not scratch.exists()
