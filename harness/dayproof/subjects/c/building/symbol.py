"""A function in a shared library, found again in whichever process or machine runs it."""

import ctypes
import os
from dataclasses import dataclass, field
from pathlib import Path

from dayproof.errors import DayproofError
from dayproof.files import digest_file
from dayproof.subjects.c.building.cache import cached

# A library of the user's is sent to other machines with the subject if it is no larger than this.
MAX_SENT_BYTES = 64 * 2**20

# From <dlfcn.h>, for `dlinfo` and `dladdr1` alike.
_LINK_MAP = 2


class _LinkMap(ctypes.Structure):
    _fields_ = (("base", ctypes.c_void_p), ("path", ctypes.c_char_p))


@dataclass(frozen=True)
class Symbol:
    # A path, or a name for the system's loader to look for.
    library: str
    name: str
    digest: str
    content: bytes = field(default=b"", repr=False)

    @classmethod
    def find(cls, library: str, name: str) -> "Symbol":
        if Path(library).is_file():
            path = Path(library).absolute()
            _resolve(str(path), name)
            small = path.stat().st_size <= MAX_SENT_BYTES
            return cls(str(path), name, digest_file(path), path.read_bytes() if small else b"")
        return cls(library, name, digest_file(_resolve(library, name)[1]))

    def address(self) -> int:
        if self.content and digest_file(Path(self.library)) != self.digest:
            copy = cached(f"{self.digest}.so", lambda path: path.write_bytes(self.content))
            return _resolve(str(copy), self.name)[0]
        address, path = _resolve(self.library, self.name)
        if digest_file(path) != self.digest:
            raise DayproofError(f"{path} is not the library that the run began with")
        return address


def _resolve(library: str, name: str) -> tuple[int, Path]:
    """The function's address, and the library's file."""
    loader = ctypes.CDLL(None)
    if not hasattr(loader, "dladdr1"):
        raise DayproofError("shared libraries can be checked only on Linux with glibc")
    try:
        # The library's own functions come before any of the same name in this process.
        handle = ctypes.CDLL(library, os.RTLD_DEEPBIND)
    except OSError as error:
        raise DayproofError(f"cannot load the library: {error}") from None
    try:
        address = ctypes.cast(handle[name], ctypes.c_void_p)
    except AttributeError:
        raise DayproofError(f"{library} exports no function {name!r}") from None
    # `dlsym` also searches the libraries that this one depends on.
    wanted, owner = ctypes.POINTER(_LinkMap)(), ctypes.POINTER(_LinkMap)()
    loader.dlinfo(ctypes.c_void_p(handle._handle), _LINK_MAP, ctypes.byref(wanted))
    loader.dladdr1(address, (ctypes.c_void_p * 4)(), ctypes.byref(owner), _LINK_MAP)
    if not (address.value and owner and owner[0].base == wanted[0].base):
        source = os.fsdecode(owner[0].path) if owner else "another library"
        raise DayproofError(f"{library} does not define {name!r}: it comes from {source}")
    return address.value, Path(os.fsdecode(wanted[0].path))
