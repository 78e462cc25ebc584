"""A seccomp filter under which no socket can be opened. Pipes and `socketpair` still work."""

import ctypes
import errno
import platform
import socket
import struct

from dayproof.subjects.workers.confinement.kernel import call

# For each machine: its number in `linux/audit.h`, and that of its `socket` system call.
MACHINES = {"x86_64": (0xC000003E, 41), "aarch64": (0xC00000B7, 198)}
# It can open sockets without that call.
_IO_URING_SETUP = 425
# From here up are the calls of x32 programs, which have other numbers.
_FIRST_X32_CALL = 0x40000000

_PR_SET_SECCOMP, _FILTER_MODE = 22, 2
_LOAD, _IF_EQUAL, _IF_AT_LEAST, _RETURN = 0x20, 0x15, 0x35, 0x06
_ALLOW, _REFUSE = 0x7FFF0000, 0x00050000 | errno.EACCES
# Places in `struct seccomp_data`.
_CALL, _MACHINE, _FIRST_ARGUMENT = 0, 4, 16


def forbid(*, unix_too: bool) -> None:
    machine, socket_call = MACHINES[platform.machine()]
    # Each step has an operation, how many steps to skip if it holds and if not, and an operand.
    steps = [
        (_LOAD, 0, 0, _MACHINE),
        (_IF_EQUAL, 0, 6, machine),
        (_LOAD, 0, 0, _CALL),
        (_IF_AT_LEAST, 4, 0, _FIRST_X32_CALL),
        (_IF_EQUAL, 3, 0, _IO_URING_SETUP),
        (_IF_EQUAL, 0, 3, socket_call),
        (_LOAD, 0, 0, _FIRST_ARGUMENT),
        (_IF_EQUAL, 0 if unix_too else 1, 0, socket.AF_UNIX),
        (_RETURN, 0, 0, _REFUSE),
        (_RETURN, 0, 0, _ALLOW),
    ]
    code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *step) for step in steps))
    program = struct.pack("HP", len(steps), ctypes.addressof(code))
    call("prctl", _PR_SET_SECCOMP, _FILTER_MODE, program, 0, 0)
