"""Finds the syntax tree of a Python function, and checks that it is the code that really runs."""

import ast
import builtins
import linecache
from collections.abc import Iterator
from functools import lru_cache
from types import CodeType, FunctionType
from typing import Any

# The deepest syntax tree that is translated, in Python or C. `a + b + c` is `(a + b) + c`, so each
# term of a sum adds a level, and so does each `elif`. The translators recurse through about five
# calls for each level, and Python's stack holds 1,000.
MAX_NESTING = 150
TOO_DEEP = f"code nested or chained more than {MAX_NESTING} deep"


class Unsupported(Exception):
    """The code is outside what can be translated. The message names the construct."""


def define(text: str, name: str, namespace: dict[str, Any]) -> FunctionType:
    """Run the text of a function definition, and keep it where `definition` will find it."""
    filename = f"<dayproof {name} {hash(text):x}>"
    remember(filename, text)
    scope: dict[str, Any] = {}
    exec(compile(text, filename, "exec", dont_inherit=True), namespace, scope)
    function: FunctionType = scope[name]
    return function


def remember(filename: str, text: str) -> None:
    """Keep the text that a file was compiled from, for `definition` to find.

    The entry has no time stamp, so `linecache` never replaces it with what is now on disk.
    """
    lines = [line + "\n" for line in text.split("\n")]
    linecache.cache[filename] = (len(text), None, lines, filename)


def definition(function: object) -> ast.FunctionDef | ast.Lambda:
    """The tree of a plain function, which callers share and must not change.

    Text on disk can differ from what was imported, so the file is compiled again and the result
    compared with the function's own code. Defaults are in `__defaults__`, not in the tree, and the
    function is the undecorated one whatever decorators the tree lists.
    """
    if type(function) is not FunctionType:
        raise Unsupported(f"a call of {getattr(function, '__name__', type(function).__name__)}")
    return _definition(function, function.__code__)


@lru_cache(maxsize=1024)
def _definition(function: FunctionType, code: CodeType) -> ast.FunctionDef | ast.Lambda:
    text = "".join(linecache.getlines(code.co_filename, function.__globals__))
    try:
        tree, compiled = _compiled(text)
    except (RecursionError, MemoryError):  # Python's parser raises either when its stack is full.
        raise Unsupported(f"{function.__name__}, whose file has {TOO_DEEP}") from None
    if code in compiled:
        positions = {(line, column) for line, _, column, end in code.co_positions() if end}
        nodes = _functions_around(tree, code.co_firstlineno)
        found = [node for node in nodes if _defines(node, code, positions)]
        if len(found) == 1:
            if _depth(found[0]) > MAX_NESTING:
                raise Unsupported(f"{function.__name__}, which has {TOO_DEEP}")
            return found[0]
    raise Unsupported(f"{function.__name__}, whose source is not available")


def resolve(function: FunctionType, name: str) -> object:
    """The present value of a name that is not local: a closure's, a global or a built-in."""
    code = function.__code__
    try:
        if name in code.co_freevars:
            return (function.__closure__ or ())[code.co_freevars.index(name)].cell_contents
        return function.__globals__[name] if name in function.__globals__ else vars(builtins)[name]
    except (KeyError, ValueError):
        raise Unsupported(f"the undefined name {name}") from None


@lru_cache(maxsize=64)
def _compiled(text: str) -> tuple[ast.Module, list[CodeType]]:
    """The tree of a file's text, and every code object that it compiles to."""
    try:
        tree = ast.parse(text)
        module = compile(text, "", "exec", dont_inherit=True)
    except (SyntaxError, ValueError):
        return ast.Module([], []), []
    return tree, list(codes(module))


def _functions_around(tree: ast.Module, line: int) -> Iterator[ast.FunctionDef | ast.Lambda]:
    """Every function in the statements that hold a line. The rest of the file is not walked."""
    pending: list[ast.AST] = [tree]
    while pending:
        node = pending.pop()
        if isinstance(node, ast.stmt):
            first = min(each.lineno for each in (node, *getattr(node, "decorator_list", ())))
            if not first <= line <= (node.end_lineno or line):
                continue
        if isinstance(node, ast.FunctionDef | ast.Lambda):
            yield node
        pending += ast.iter_child_nodes(node)


@lru_cache(maxsize=256)
def _depth(tree: ast.AST) -> int:
    """The levels of a tree. Python stores `a and b and c` flat, but it is translated as nested."""
    deepest, pending = 0, [(tree, 0)]
    while pending:
        node, depth = pending.pop()
        deepest = max(deepest, depth)
        if isinstance(node, ast.BoolOp):
            depth += len(node.values) - 2
        elif isinstance(node, ast.Compare):
            depth += len(node.ops) - 1
        pending += ((child, depth + 1) for child in ast.iter_child_nodes(node))
    return deepest


def codes(code: CodeType) -> Iterator[CodeType]:
    """A code object and all those nested in it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from codes(constant)


def _defines(node: ast.FunctionDef | ast.Lambda, code: CodeType, positions: set[Any]) -> bool:
    """Whether a node is the source of `code`, whose instructions start at `positions`."""
    if isinstance(node, ast.FunctionDef):
        line = min([node.lineno, *(part.lineno for part in node.decorator_list)])
        return (node.name, line) == (code.co_name, code.co_firstlineno)
    # Lambdas can share a line, so they are told apart by where their instructions come from.
    body = node.body
    start, end = (body.lineno, body.col_offset), (body.end_lineno or 0, body.end_col_offset or 0)
    return (
        (code.co_name, code.co_firstlineno) == ("<lambda>", node.lineno)
        and bool(positions)
        and all(start <= position <= end for position in positions)
    )
