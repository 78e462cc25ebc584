"""A script as statements, each with what it does to which object."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property

from msgspec import Struct

from dayproof.subjects.sql.reading.tokens import Token, at, code_of, scan

ROUTINES = ("function", "macro", "procedure")
# The words between a statement's verb and the name of its object.
_MODIFIERS = frozenset(
    {"or", "replace", "ignore", "temp", "temporary", "unlogged", "materialized", "recursive"}
    | {"on", "into", "from", "only", "if", "not", "exists", "local", "session"}
)
_NOUNS = frozenset(
    {*ROUTINES, "aggregate", "table", "view", "type", "domain", "sequence", "schema", "extension"}
    | {"operator", "cast"}
)
_END_OF_DATA = re.compile(r"^\\\.$|\Z", re.MULTILINE)
_COMMENT_MARKS = re.compile(r"^\s*(?:-{2,}|/\*+|\*+(?!/))|\*+/\s*$", re.MULTILINE)
# What migration tools write above the half of a file that undoes the other.
_UNDOING = re.compile(r"--\s*(\+goose\s+down|\+migrate\s+down|migrate:down)\b", re.IGNORECASE)


class Statement(Struct, frozen=True, dict=True):
    # Without its semicolon. A client's command, such as `\i dates.sql`, is a statement too.
    text: str
    file: str
    line: int
    # The comment just above it, without the comment marks.
    comment: str = ""
    # The lines that follow `COPY ... FROM stdin`.
    data: str | None = None

    @cached_property
    def tokens(self) -> list[Token]:
        return code_of(self.text)

    @property
    def verb(self) -> str:
        return at(self.tokens, 0).key

    @cached_property
    def _head(self) -> tuple[str, list[Token], int]:
        tokens, index, noun = self.tokens, 1, ""
        while (key := at(tokens, index).key) in _MODIFIERS or (key in _NOUNS and not noun):
            if at(tokens, index + 1).key == "(" and noun:
                break
            noun, index = key if key in _NOUNS else noun, index + 1
        names = [at(tokens, index)]
        while at(tokens, index + 1).key == ".":
            index += 2
            names.append(at(tokens, index))
        return noun, names, index + 1

    @property
    def noun(self) -> str:
        """Such as `function` or `table`. Empty for other objects, and for `INSERT` and its like."""
        return self._head[0]

    @property
    def name(self) -> str:
        """That of its object, without any schema, in lower case."""
        return self._head[1][-1].value.lower()

    @property
    def name_parts(self) -> list[Token]:
        return self._head[1]

    @property
    def after_name(self) -> int:
        """The index of the token that follows the name."""
        return self._head[2]

    @property
    def defines_routine(self) -> bool:
        return self.verb == "create" and self.noun in ROUTINES

    @cached_property
    def body(self) -> str | None:
        """The text of a routine or a `DO` block, if that is given as a string."""
        if self.verb != "do" and not self.defines_routine:
            return None
        tokens = self.tokens
        if self.verb != "do" and not any(each.key in ("returns", "language") for each in tokens):
            return None
        strings = (
            token.value
            for index, token in enumerate(tokens)
            if token.kind == "string" and at(tokens, index - 1).key in ("as", "do", "plpgsql")
        )
        return next(strings, None)

    @cached_property
    def code(self) -> list[Token]:
        """All its tokens after its name, with those of its body in place of that string."""
        tokens = self.tokens[1 if self.verb == "do" else self.after_name :]
        if self.body is None:
            return tokens
        outside = [each for each in tokens if (each.kind, each.value) != ("string", self.body)]
        return outside + code_of(self.body)

    def between(self, tokens: Sequence[Token]) -> str:
        """Its text from the first of some of its tokens to the last."""
        return self.text[tokens[0].start : tokens[-1].end] if tokens else ""


def statements_in(text: str, file: str = "") -> Iterator[Statement]:
    start, line, counted = 0, 1, 0
    while True:
        comments, tokens, end = _next_statement(text, start)
        if end == start or any(_UNDOING.match(each.value) for each in comments):
            return
        if tokens:
            first, data = tokens[0].start, None
            line, counted = line + text.count("\n", counted, first), first
            if tokens[0].key == "copy" and any(token.key == "stdin" for token in tokens):
                closing = _END_OF_DATA.search(text, end)
                assert closing is not None
                data, end = text[end : closing.start()].partition("\n")[2], closing.end()
            comment = _comment_above(text, comments, first)
            yield Statement(text[first : tokens[-1].end], file, line, comment, data)
        start = end


def without_marks(comments: Sequence[Token]) -> str:
    lines = _COMMENT_MARKS.sub("", "\n".join(each.value for each in comments)).splitlines()
    return "\n".join(line.strip(" \t=*-") for line in lines).strip()


def _next_statement(text: str, start: int) -> tuple[list[Token], list[Token], int]:
    """The comments before it, its own tokens, and where it ends."""
    comments: list[Token] = []
    tokens: list[Token] = []
    # Semicolons end nothing between `BEGIN ATOMIC` and its `END`.
    blocks, end = 0, start
    for token in scan(text, start):
        key, end = token.key, token.end
        if token.kind == "comment":
            comments += [] if tokens else [token]
        elif not tokens and (token.kind == "command" or key == "."):
            end = text.find("\n", token.start) % (len(text) + 1)
            return comments, [token._replace(end=end)], end
        elif token.kind == "command" or (key == ";" and not blocks):
            break
        else:
            if blocks or (key == "atomic" and at(tokens, len(tokens) - 1).key == "begin"):
                blocks += (key in ("atomic", "case")) - (key == "end")
            tokens.append(token)
    return comments, tokens, end


def _comment_above(text: str, comments: Sequence[Token], start: int) -> str:
    """Those that no empty line parts from the statement, and that follow no code on their line."""
    kept: list[Token] = []
    for comment in reversed(comments):
        before = text[text.rfind("\n", 0, comment.start) + 1 : comment.start]
        if text.count("\n", comment.end, start) > 1 or before.strip():
            break
        kept.append(comment)
        start = comment.start
    return without_marks(kept[::-1])
