"""Calling Linux where Python has no function for it, and giving up privileges."""

import ctypes
import os
import struct

_PR_SET_NO_NEW_PRIVS = 38
_CAPABILITY_VERSION_3 = 0x20080522
# Root keeps CHOWN, DAC_OVERRIDE, DAC_READ_SEARCH, FOWNER, KILL, SETGID and SETUID, so that it can
# read any user's project and run a database server as nobody. Landlock binds it all the same.
_KEPT_BY_ROOT = 0b1110_1111


def call(function: str, *arguments: int | bytes | None) -> int:
    """Call a function of the C library. Bytes are passed by address. Raises `OSError`."""
    passed = (ctypes.c_long(each) if isinstance(each, int) else each for each in arguments)
    result: int = getattr(ctypes.CDLL(None, use_errno=True), function)(*passed)
    if result < 0:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
    return result


def give_up_privileges() -> None:
    """Drop capabilities, and have no later program, even `sudo`, gain any."""
    header = struct.pack("Ii", _CAPABILITY_VERSION_3, 0)
    # Effective, permitted and inheritable: the low 32 bits of each, and then the high.
    held = (ctypes.c_uint32 * 6)()
    ctypes.CDLL(None).capget(header, held)
    kept = held[1] & _KEPT_BY_ROOT if os.geteuid() == 0 else 0
    call("capset", header, struct.pack("6I", kept, kept, 0, 0, 0, 0))
    call("prctl", _PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0)
