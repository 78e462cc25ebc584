"""Line markers, which tie preprocessed text to the user's files.

`# 12 "clock.c"` says that the next line is line 12 of clock.c. A final `3` marks a system header.
"""

import re
from bisect import bisect_right
from typing import NamedTuple

MARKER = re.compile(r'^# (\d+) "((?:[^"\\\n]|\\.)*)"(.*)$', re.MULTILINE)


class Place(NamedTuple):
    # As it is written between a marker's quotes.
    file: str
    line: int
    system: bool = False

    def marker(self) -> str:
        return f'# {self.line} "{self.file}"{" 3" if self.system else ""}\n'


def quote(path: str) -> str:
    """A path as it is written in a marker."""
    return "".join(
        f"\\{char}" if char in '"\\' else char if char.isprintable() else "?" for char in path
    )


def unescape(file: str) -> str:
    """Undo clang's octal spelling of the letters that are not ASCII."""
    octal = re.compile(rb"\\\\|\\([23][0-7]{2})")
    raw = octal.sub(
        lambda match: bytes([int(match[1], 8)]) if match[1] else match[0], file.encode()
    )
    return raw.decode(errors="replace")


def users_part(text: str) -> str:
    """All that is not from system headers, without its markers."""
    _, *parts = MARKER.split(text)
    pairs = zip(parts[2::4], parts[3::4], strict=True)
    return "".join(stretch for flags, stretch in pairs if "3" not in flags)


class Places:
    """Where each part of a preprocessed text came from."""

    def __init__(self, text: str) -> None:
        self._markers = list(MARKER.finditer(text))
        self._starts = [marker.start() for marker in self._markers]
        self._newlines = [match.start() for match in re.finditer("\n", text)]

    def at(self, offset: int) -> Place:
        marker = self._markers[bisect_right(self._starts, offset) - 1]
        newlines = self._newlines
        lines = bisect_right(newlines, offset - 1) - bisect_right(newlines, marker.end())
        return Place(marker[2], int(marker[1]) + lines, "3" in marker[3])

    def of_line(self, line: int) -> Place:
        """The origin of a line of the text itself, counted from 1."""
        return self.at(self._newlines[line - 2] + 1)
