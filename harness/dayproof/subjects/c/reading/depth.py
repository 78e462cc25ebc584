"""Refusing a statement so long that libclang, which reads it by recursion, would crash.

`a + b + c + ...` has no brackets, yet its syntax tree is as deep as it is long. So the depth of a
statement is estimated from its tokens, before libclang sees it.
"""

from msgspec import Struct

from dayproof.errors import DayproofError
from dayproof.subjects.c.reading.lexer import TOKEN
from dayproof.subjects.c.reading.markers import users_part

# Room for a `case` or an `else if` for each day of a year, and within what libclang's stack holds.
MAX_DEPTH = 1200


class _Level(Struct):
    """What has been read so far between one pair of brackets."""

    opener: str
    # Of the current statement: its tokens since the last comma, its commas, and each `else`.
    tokens: int = 0
    commas: int = 0
    branches: int = 0
    # The depth of the deepest brackets in the current statement, and of the deepest statement.
    inner: int = 0
    deepest: int = 0

    def measure(self, *, with_commas: bool) -> None:
        commas = self.commas if with_commas else 0
        self.deepest = max(self.deepest, self.tokens + commas + self.branches + self.inner)
        self.tokens = 0

    def end_statement(self, following: str) -> None:
        self.measure(with_commas=True)
        self.branches = self.branches + 1 if following == "else" else 0
        self.commas = self.inner = 0


def refuse_if_too_deep(text: str) -> None:
    words = [token[0] for token in TOKEN.finditer(users_part(text))]
    levels = [_Level("")]
    for word, following in zip(words, [*words[1:], ""], strict=False):
        level = levels[-1]
        if word in ("(", "[", "{"):
            level.tokens += 1
            levels.append(_Level(word))
        elif word in (")", "]", "}") and level.opener:
            # The commas before a closing brace part the items of a table, which lie side by side.
            level.measure(with_commas=word != "}")
            levels.pop()
            levels[-1].inner = max(levels[-1].inner, level.deepest)
            if word == "}" and (following.isidentifier() or following == "{"):
                levels[-1].end_statement(following)
        elif word == ",":
            level.measure(with_commas=False)
            level.commas += 1
        elif word == ";":
            level.end_statement(following)
        else:
            level.tokens += 1
        if max(level.deepest, level.tokens) > MAX_DEPTH:
            raise DayproofError(
                f"a statement is too long to be read (over {MAX_DEPTH:,} operators and operands, "
                "or branches): split it into several"
            )
