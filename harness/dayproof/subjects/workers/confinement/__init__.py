"""Keeping workers from doing harm, for a scan, which runs functions that no one named.

The first template confines itself before it does anything else. Every other template, worker,
compiler and runtime descends from it, and none can undo that. It guards against ordinary code that
writes or connects. It is no defence against code that is written to attack dayproof.
"""

import os
import platform
import sys
from collections.abc import Sequence
from pathlib import Path

from dayproof.subjects.workers.confinement import kernel, landlock, mounts, sockets

# A worker that has imported this package talks to a database server of its own by a Unix socket.
_USES_UNIX_SOCKETS = "dayproof.subjects.sql"

_is_confined = False


def confine(writable: Sequence[Path]) -> None:
    """Confine this process, which must have one thread. Raises `OSError` if that cannot be done."""
    global _is_confined
    if sys.platform != "linux" or platform.machine() not in sockets.MACHINES:
        raise OSError("it needs Linux on x86-64 or ARM64")
    version = landlock.version()
    left_writable = mounts.make_read_only(writable)
    if version < landlock.GUARDS_TRUNCATION and not left_writable:
        raise OSError("it needs Linux 6.2 or later, or else user namespaces")
    kernel.give_up_privileges()
    landlock.restrict(left_writable or writable, version)
    sockets.forbid(unix_too=False)
    _is_confined = True


def tighten_for_worker() -> None:
    """In a confined worker, forbid Unix sockets too: databases and Docker listen on them."""
    if _is_confined and _USES_UNIX_SOCKETS not in sys.modules:
        sockets.forbid(unix_too=True)


def confine_or_exit(writable: Sequence[str]) -> None:
    """If it cannot be done, say why on the standard error and end the process."""
    try:
        confine([Path(folder) for folder in writable])
    except OSError as error:
        print(error.strerror or error, file=sys.stderr, flush=True)
        os._exit(1)
