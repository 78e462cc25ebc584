"""SQL as tokens, by the lexical rules that PostgreSQL, DuckDB and SQLite share.

No grammar knows a whole script, since its client's commands and `COPY` data lie between the
statements. So, as in psql, a script is cut into statements by its tokens.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

_TOKEN = re.compile(
    r"""\s*(?:
      (?P<comment>--[^\n]*|/\*)
    | (?P<string>[eE]'(?:[^'\\]|\\.|'')*+'?|'(?:[^']|'')*+'?|\$(?:[^\W\d]\w*)?\$)
    | (?P<quoted>"(?:[^"]|"")*+"?)
    | (?P<word>[^\W\d][\w$]*)
    | (?P<number>\$?\d[\w.]*)
    | (?P<command>\\[^\n]*)
    | (?P<symbol>::|:=|=>|\S)
    )""",
    re.VERBOSE | re.DOTALL,
)
_COMMENT_MARK = re.compile(r"/\*|\*/")
_OPENING, _CLOSING = ("(", "[", "{"), (")", "]", "}")


class Token(NamedTuple):
    # `comment`, `string`, `quoted` (a name in quotes), `word`, `number`, `command` or `symbol`.
    kind: str
    # A word is in lower case. A string and a quoted name are without their quotes.
    value: str
    start: int
    end: int

    @property
    def is_name(self) -> bool:
        return self.kind in ("word", "quoted")

    @property
    def key(self) -> str:
        """What to compare with a keyword or a symbol. A string or a quoted name equals none."""
        return self.value if self.kind in ("word", "symbol") else ""


NO_TOKEN = Token("symbol", "", 0, 0)


def scan(text: str, start: int = 0) -> Iterator[Token]:
    """A string or comment that is never closed runs to the end of the text."""
    while found := _TOKEN.match(text, start):
        kind = found.lastgroup or ""
        value, first, start = found[kind], found.start(kind), found.end()
        if kind == "word":
            value = value.lower()
        elif value == "/*":
            start = _end_of_comment(text, start)
            value = text[first:start]
        elif kind == "string" and value.startswith("$"):
            closing = text.find(value, start)
            inside = slice(start, len(text) if closing < 0 else closing)
            value, start = text[inside], min(len(text), inside.stop + len(value))
        elif kind in ("string", "quoted"):
            quote = "'" if kind == "string" else '"'
            value = value.partition(quote)[2].removesuffix(quote).replace(2 * quote, quote)
        yield Token(kind, value, first, start)


def code_of(text: str) -> list[Token]:
    """Its tokens, without the comments."""
    return [token for token in scan(text) if token.kind != "comment"]


def at(tokens: Sequence[Token], index: int) -> Token:
    """The token there, or an empty one past either end."""
    return tokens[index] if 0 <= index < len(tokens) else NO_TOKEN


def listed(tokens: Sequence[Token], start: int) -> tuple[list[Sequence[Token]], int]:
    """The items between commas from `start` to a closing bracket or the end, and where that is."""
    items, first, depth, end = [], start, 0, len(tokens)
    for index in range(start, len(tokens)):
        key = tokens[index].key
        depth += (key in _OPENING) - (key in _CLOSING)
        if depth < 0:
            end = index
            break
        if key == "," and not depth:
            items.append(tokens[first:index])
            first = index + 1
    return [item for item in (*items, tokens[first:end]) if item], end


def calls(tokens: Sequence[Token]) -> set[str]:
    """The names, in lower case, that stand before an opening bracket."""
    names = (token for index, token in enumerate(tokens) if at(tokens, index + 1).key == "(")
    return {token.value.lower() for token in names if token.is_name}


def literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _end_of_comment(text: str, start: int) -> int:
    """Block comments nest."""
    depth = 1
    for mark in _COMMENT_MARK.finditer(text, start):
        depth += 1 if mark[0] == "/*" else -1
        if not depth:
            return mark.end()
    return len(text)
