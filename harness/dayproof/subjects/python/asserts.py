"""Undoing pytest's rewriting of `assert`, after which a function no longer matches its source."""

import ast
import linecache
import sys
from functools import lru_cache
from types import CodeType, FunctionType
from typing import Any

from dayproof.compiler.python_source import codes


def as_written(function: FunctionType) -> CodeType:
    """The function's code as Python itself would have compiled it."""
    code = function.__code__
    if not any("@pytest_ar" in each.co_names for each in codes(code)):
        return code
    text = "".join(linecache.getlines(code.co_filename))
    config = getattr(function.__globals__.get("__loader__"), "config", None)
    try:
        return _originals(text, code.co_filename, config)[code]
    except Exception:  # The file has been edited since, or pytest no longer works this way.
        return code


@lru_cache(maxsize=16)
def _originals(text: str, filename: str, config: Any) -> dict[CodeType, CodeType]:
    """The plain code of each function in a file, by its rewritten code."""
    tree = ast.parse(text)
    plain = compile(tree, filename, "exec", dont_inherit=True)
    sys.modules["_pytest.assertion.rewrite"].rewrite_asserts(tree, text.encode(), filename, config)
    rewritten = compile(tree, filename, "exec", dont_inherit=True)
    return dict(zip(codes(rewritten), codes(plain), strict=True))
