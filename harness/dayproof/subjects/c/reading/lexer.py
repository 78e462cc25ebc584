"""Just enough of C's lexical rules to find brackets and names."""

import re
from collections.abc import Iterator

IDENTIFIER = re.compile(r"(?<![\w$])(?!\d)[\w$]+")

_LITERAL = (
    r'(?:u8|[uUL])?R"(?P<fence>[^\s()\\]{0,16})\((?s:.*?)\)(?P=fence)"'
    r"""|"(?:[^"\\\n]|\\(?s:.))*+"|'(?:[^'\\\n]|\\.)*+'|\.?\d(?:[\w.]|'\w)*+"""
)
_COMMENT = re.compile(rf"{_LITERAL}|[\w$]+|(?P<comment>/\*(?s:.*?)(?:\*/|\Z)|//(?:.*\\\n)*.*)")
TOKEN = re.compile(rf"^#.*|{_LITERAL}|[\w$]+|::|->|[<>=!]=|\S", re.MULTILINE)


def without_comments(text: str) -> str:
    """The text with spaces for its comments and for the line ends within its literals."""

    def blank(match: re.Match[str]) -> str:
        return " " * len(match[0]) if match["comment"] else match[0].replace("\n", " ")

    return _COMMENT.sub(blank, text)


def comment_spans(text: str) -> Iterator[tuple[int, int]]:
    return (match.span() for match in _COMMENT.finditer(text) if match["comment"])
