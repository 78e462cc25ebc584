"""Reading text as people save it, and writing files whole or not at all."""

import codecs
import hashlib
import os
from pathlib import Path

from dayproof.errors import DayproofError

# The largest amalgamated C sources are about 10 MB.
MAX_SOURCE_BYTES = 32 * 2**20

# In a table of the digests of a subject's files, this key says that it also runs code which the
# table cannot list. Its value is the reason. A run of such a subject is never resumed.
UNTRACKED = ""

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, limit: int = MAX_SOURCE_BYTES) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise DayproofError(f"cannot read {path}: it is not a regular file")
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise DayproofError(f"cannot read {path}: {error.strerror}") from None
    if len(data) > limit:
        raise DayproofError(f"cannot read {path}: it is over the limit of {limit // 2**20} MiB")
    return data


def encoding_of(data: bytes) -> str:
    """The encoding that a byte-order mark names, else UTF-16 or UTF-8 if it fits, else Latin-1."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # In UTF-16, an ASCII character is one zero byte and one other.
    if data[:2].count(0) == 1 and len(data) % 2 == 0:
        return "utf-16-le" if data[0] else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return "latin-1"
    return "utf-8-sig" if data.startswith(codecs.BOM_UTF8) else "utf-8"


def decode(data: bytes) -> str:
    return plain_line_ends(data.decode(encoding_of(data), errors="replace"))


def plain_line_ends(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_text(path: Path, limit: int = MAX_SOURCE_BYTES) -> str:
    return decode(read_bytes(path, limit))


def write_whole(path: Path, content: str | bytes) -> None:
    """Replace a file in one step, so that a crash or a full disk leaves the old one as it was."""
    temporary = path.with_name(f".{path.name}.{os.urandom(4).hex()}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            temporary.write_bytes(
                content.encode(errors="replace") if isinstance(content, str) else content
            )
            temporary.replace(path)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        raise DayproofError(f"cannot write {path}: {error.strerror}") from None


def path_text(path: Path) -> str:
    """Relative if it is below the working folder, which is another on each machine of a cluster."""
    return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)


def digest(*parts: str | bytes) -> str:
    """A hash of the parts, as 32 hexadecimal digits."""
    total = hashlib.sha256()
    for part in parts:
        data = part.encode(errors="surrogatepass") if isinstance(part, str) else part
        total.update(len(data).to_bytes(8) + data)
    return total.hexdigest()[:32]


def digest_file(path: Path) -> str:
    """A hash of a file's content, or "unreadable"."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()[:32]
    except OSError:
        return "unreadable"
