"""What a Python function says about itself: the `#` lines above it and its docstring."""

import ast
import inspect
import linecache
import re
from itertools import dropwhile, takewhile
from types import CodeType
from typing import Any

MAX_CHARACTERS = 10_000
# A line for the shell or the editor, such as `#!/usr/bin/env python` or `# coding: latin-1`.
_DIRECTIVE = re.compile(r"#!|#.*\bcoding[:=]")


def comment_of(subject: Any, call: str | None) -> str:
    """The subject's comment and docstring, or nothing if they may not describe what is checked.

    "January is 0" does not describe the `month` of `--call 'f(year, month - 1)'`, nor does the
    docstring of a class or of `functools.partial` describe a call of one of its objects.
    """
    if call and not _only_passes_arguments(call):
        return ""
    try:
        function = inspect.unwrap(subject)
    except ValueError:  # Its wrappers form a loop.
        return ""
    if not inspect.isroutine(function):
        return ""
    code, docstring = getattr(function, "__code__", None), subject.__doc__
    above = _lines_above(code) if isinstance(code, CodeType) else []
    inside = inspect.cleandoc(docstring) if isinstance(docstring, str) else ""
    said = "\n".join([*above, inside]).strip()
    if not said and isinstance(code, CodeType):
        said = _opening_comment(code)
    return said[:MAX_CHARACTERS]


def _only_passes_arguments(call: str) -> bool:
    """True of `f(year, month, 1)`, and false of `f(year, month - 1)` and `f(year) + 1`."""
    match ast.parse(call.strip(), mode="eval").body:
        case ast.Call(ast.Name("f"), arguments, keywords):
            values = [*arguments, *(keyword.value for keyword in keywords)]
            return all(isinstance(value, ast.Name | ast.Constant) for value in values)
    return False


def _opening_comment(code: CodeType) -> str:
    """The comment that begins the body, if it has no other: of several, each is about one step."""
    lines = linecache.getlines(code.co_filename)
    last = max((line for *_, line in code.co_lines() if line), default=0)
    own = [line.strip() for line in lines[code.co_firstlineno - 1 : last]]
    body = list(dropwhile(lambda line: not line.endswith(":"), own))[1:]
    opening = list(takewhile(lambda line: line.startswith("#"), body))
    is_alone = sum("#" in line for line in own) == len(opening)
    return "\n".join(line.lstrip("#").strip() for line in opening) if is_alone else ""


def _lines_above(code: CodeType) -> list[str]:
    """The comment above the `def` and its decorators, and any among them, without the marks."""
    if code.co_name == "<lambda>":
        return []
    lines = [line.strip() for line in linecache.getlines(code.co_filename)]
    start = code.co_firstlineno - 1
    above = list(takewhile(lambda line: line.startswith("#"), reversed(lines[:start])))
    decorators = takewhile(lambda line: not re.match(r"(async\s+)?def\b", line), lines[start:])
    return [
        line.lstrip("#").strip()
        for line in [*reversed(above), *decorators]
        if line.startswith("#") and not _DIRECTIVE.match(line)
    ]
