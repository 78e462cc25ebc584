"""The comments of one source file, and which name each one is about."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dayproof.subjects.c.reading.lexer import comment_spans, without_comments

_LICENCE = re.compile(
    r"copyright|\(c\) *\d{4}|SPDX-|all rights reserved|licensed under|permission is hereby"
    r"|general public licen[cs]e|(?:MIT|BSD|Apache) licen[cs]e",
    re.IGNORECASE,
)
# What ends the declaration before: a semicolon, a brace, a directive or a label.
_BOUNDARY = re.compile(r"[;{}]|^[ \t]*#.*|\b(?:public|protected|private)\s*:", re.MULTILINE)
_MARKS = re.compile(r"^/[/*]+!?<?|^\*+/?|\*+/?$")
# Doxygen's way to say that a comment is about what stands before it.
_POINTS_BACK = re.compile(r"/[/*][/*!]<")


class Comment(NamedTuple):
    start: int
    end: int
    # Without the comment marks.
    text: str


class CommentedFile:
    """A file as the user wrote it. Every position is an offset into its text."""

    def __init__(self, text: str) -> None:
        self._text = text
        # The text with spaces for its comments.
        self.code = without_comments(text)
        self._line_starts = [0, *(match.end() for match in re.finditer("\n", text))]
        comments = (Comment(*span, _without_marks(text[slice(*span)])) for span in self._spans())
        self._comments = [each for each in comments if not _LICENCE.search(each.text)]

    def find(self, name: str, line: int, after: int = 0, *, then: str) -> int | None:
        """Where a name stands on a line, followed by the pattern `then`. A macro may hide it."""
        start = self.line_start(line)
        pattern = re.compile(rf"(?<![\w$]){re.escape(name)}(?![\w$])(?=\s*(?:{then}))")
        found = pattern.search(self.code, max(start, after))
        return found.start() if name and found and found.start() < self.line_end(start) else None

    def line_start(self, line: int) -> int:
        return self._line_starts[min(line, len(self._line_starts)) - 1]

    def line_end(self, position: int) -> int:
        end = self._text.find("\n", position)
        return len(self._text) if end < 0 else end

    def between(self, start: int, end: int) -> list[Comment]:
        """The comments that begin in this stretch."""
        first, stop = (bisect_left(self._comments, (position,)) for position in (start, end))
        return self._comments[first:stop]

    def above(self, name: int) -> list[Comment]:
        """The comments directly above the declaration of the name at this position.

        One blank line may lie between, unless the comment opens the file and so may be about it.
        """
        boundary = max((match.end() for match in _BOUNDARY.finditer(self.code, 0, name)), default=0)
        found: list[Comment] = []
        below = name
        for comment in reversed(self.between(boundary, name)):
            gap = self._text[comment.end : below]
            opens_the_file = not self.code[: comment.start].strip()
            if not found and not opens_the_file:
                gap = re.sub(r"^[ \t\r]*\n", "", gap)
            if re.search(r"\n\s*\n", gap) or self._code_before(comment.start):
                break
            found.insert(0, comment)
            below = comment.start
        return found

    def owners(self, comment: Comment, names: Sequence[int]) -> list[int]:
        """Of the parameters or fields at these positions, those that a comment is about.

        In `int y, m; // from 1` they are both. In `int y, /* from 1 */ int m` it is `m`.
        """
        earlier = [name for name in names if name < comment.start]
        later = [name for name in names if name > comment.start]
        before = self._code_before(comment.start)
        after = self.code[comment.end : self.line_end(comment.end)].strip()
        if _POINTS_BACK.match(self._text, comment.start):
            return earlier[-1:]
        if not before and not after:
            return [name for name in later if name < self.line_end(later[0])]
        if not after:
            return [name for name in earlier if self.line_end(name) > comment.start]
        begins_the_next = (not before or before[-1] in ",;({") and after[0] not in ")}"
        return later[:1] if begins_the_next else earlier[-1:]

    def _code_before(self, position: int) -> str:
        """What stands on the same line before a position."""
        return self.code[self._text.rfind("\n", 0, position) + 1 : position].strip()

    def _spans(self) -> Iterator[tuple[int, int]]:
        """Each comment, where `//` lines that stand exactly under each other are one."""
        text, pending = self._text, None
        for start, end in comment_spans(text):
            if pending and self._continues(pending, start):
                pending = pending[0], end
                continue
            if pending:
                yield pending
            pending = start, end
        if pending:
            yield pending

    def _continues(self, span: tuple[int, int], start: int) -> bool:
        text = self._text
        columns = {position - text.rfind("\n", 0, position) for position in (span[0], start)}
        next_line = re.fullmatch(r"\n[ \t]*", text[span[1] : start])
        return bool(next_line) and text[span[0] + 1] == text[start + 1] == "/" and len(columns) == 1


def _without_marks(comment: str) -> str:
    lines = (_MARKS.sub("", line.strip()).strip() for line in comment.split("\n"))
    return "\n".join(lines).strip()
