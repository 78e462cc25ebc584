"""Landlock: no writing outside some folders, and no reaching into other processes.

The numbers are those of `linux/landlock.h`. Whatever its rules, a confined process cannot read the
memory or the environment of one that is not.
"""

import os
import struct
from collections.abc import Sequence
from pathlib import Path

from dayproof.subjects.workers.confinement.kernel import call

_CREATE_RULESET, _ADD_RULE, _RESTRICT_SELF = 444, 445, 446
_ASK_VERSION, _PATH_BENEATH = 1, 1

GUARDS_TRUNCATION = 3
_WRITE_FILE = 1 << 1
# The rights that are withheld, by the version of Landlock that first knows them.
_RIGHTS = {
    # Writing to a file, and removing or making anything.
    1: _WRITE_FILE | sum(1 << bit for bit in range(4, 13)),
    # Linking or moving a file into another folder.
    2: 1 << 13,
    GUARDS_TRUNCATION: 1 << 14,
    # Controlling a device.
    5: 1 << 15,
    # Connecting to a Unix socket by its path.
    9: 1 << 16,
}
# From this version, signals and abstract Unix sockets can be kept among the confined processes.
_HAS_SCOPES, _BOTH_SCOPES = 6, 0b11


def version() -> int:
    try:
        return call("syscall", _CREATE_RULESET, None, 0, _ASK_VERSION)
    except OSError as error:
        raise OSError(f"the kernel offers no Landlock ({error.strerror})") from None


def restrict(writable: Sequence[Path], version: int) -> None:
    withheld = sum(rights for since, rights in _RIGHTS.items() if since <= version)
    attributes = struct.pack("QQQ", withheld, 0, _BOTH_SCOPES if version >= _HAS_SCOPES else 0)
    ruleset = call("syscall", _CREATE_RULESET, attributes, len(attributes), 0)
    try:
        for folder in writable:
            _allow(ruleset, folder, withheld)
        _allow(ruleset, Path(os.devnull), _WRITE_FILE)
        call("syscall", _RESTRICT_SELF, ruleset, 0)
    finally:
        os.close(ruleset)


def _allow(ruleset: int, path: Path, rights: int) -> None:
    place = os.open(path, os.O_PATH)
    try:
        call("syscall", _ADD_RULE, ruleset, _PATH_BENEATH, struct.pack("=Qi", rights, place), 0)
    finally:
        os.close(place)
