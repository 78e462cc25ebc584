"""Namespaces in which every file system is read-only and there is no network.

They guard what Landlock does not: a file's permissions, owner and times. Many containers, and
Ubuntu from 24.04, allow none.
"""

import os
import struct
from collections.abc import Sequence
from pathlib import Path

from dayproof.subjects.workers.confinement.kernel import call

# It is replaced by an empty one, since semaphores and PostgreSQL need to write there.
_SHARED_MEMORY = Path("/dev/shm")

_NEW_MOUNTS, _NEW_IPC, _NEW_USERS, _NEW_NETWORK = 0x20000, 0x8000000, 0x10000000, 0x40000000
_MOUNT_SETATTR, _WORKING_FOLDER, _RECURSIVE = 442, -100, 0x8000
_READ_ONLY, _BIND, _PRIVATE = 1, 1 << 12, 1 << 18


def make_read_only(writable: Sequence[Path]) -> list[Path]:
    """Enter the namespaces. Gives the folders that are left writable; none if it is not allowed."""
    user, group = os.geteuid(), os.getegid()
    try:
        call("unshare", _NEW_MOUNTS | _NEW_IPC | _NEW_NETWORK | (_NEW_USERS if user else 0))
        if user:
            Path("/proc/self/setgroups").write_text("deny")
            Path("/proc/self/uid_map").write_text(f"{user} {user} 1")
            Path("/proc/self/gid_map").write_text(f"{group} {group} 1")
        # Being private, the mounts below are not passed on to the rest of the machine.
        _change(Path("/"), _RECURSIVE, add=_READ_ONLY, propagation=_PRIVATE)
    except OSError:
        return []
    for folder in writable:
        call("mount", bytes(folder), bytes(folder), None, _BIND, None)
        _change(folder, 0, remove=_READ_ONLY)
    is_in_use = any(each.is_relative_to(_SHARED_MEMORY) for each in (*writable, Path.cwd()))
    if is_in_use or not _SHARED_MEMORY.is_dir():
        return list(writable)
    call("mount", b"tmpfs", bytes(_SHARED_MEMORY), b"tmpfs", 0, b"size=256m")
    return [*writable, _SHARED_MEMORY]


def _change(path: Path, flags: int, add: int = 0, remove: int = 0, propagation: int = 0) -> None:
    changes = struct.pack("QQQQ", add, remove, propagation, 0)
    call("syscall", _MOUNT_SETATTR, _WORKING_FOLDER, bytes(path), flags, changes, len(changes))
