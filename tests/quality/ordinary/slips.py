"""Small slips in an original, and in the helpers and tables that it uses.

They are the changes that are made to the built-ins, and a few for code that the built-ins lack.
Docstrings and comments are left as they are.
"""

import ast
import functools
import random
import re
import subprocess
from collections.abc import Iterator
from typing import NamedTuple

from clang.cindex import CursorKind, Index

from ..mutants import generator
from ..mutants.generator import _Definition, _Edit
from .brute_force import DoesNotLoad, answers
from .corpus import Original

SEED = 1

_TOKEN_SWAPS = {
    **{"&&": "||", "||": "&&", "<<": ">>", ">>": "<<", " & ": " | ", " | ": " & "},
    **{"++": "--", "--": "++"},
    **{"min(": "max(", ".weekday(": ".isoweekday(", ".isoweekday(": ".weekday("},
    **{"%Y": "%y", "%m": "%M", "02d": "2d", "04d": "4d"},
}
# The generator makes these itself in Python, except in a chain such as `1 <= day <= 31`.
_C_SWAPS, _CHAIN_SWAPS = {"+=": "-=", "-=": "+="}, {"<=": "<"}


class Mutant(NamedTuple):
    original: Original
    # The function, the place and the change: `calutil.py:zeller 42:17 2 -> 3`.
    name: str
    source: str


def mutants(original: Original) -> Iterator[Mutant]:
    source = original.source
    definitions = _definitions(original.file, source)
    reached = generator._reached(original.function, {each.name: each.uses for each in definitions})
    for definition in definitions:
        for start, end, text, at, label in definition.edits if definition.name in reached else ():
            line, column = source.count("\n", 0, at) + 1, at - source.rfind("\n", 0, at)
            name = f"{original.subject} {line}:{column} {label}"
            yield Mutant(original, name, source[:start] + text + source[end:])


def differing_mutants(original: Original) -> Iterator[Mutant]:
    """Those that the brute force tells from the original, in a seeded order of their own."""
    right, candidates = answers(original, original.source), list(mutants(original))
    random.Random(f"{SEED} {original.subject}").shuffle(candidates)
    for mutant in candidates:
        try:
            if answers(original, mutant.source) != right:
                yield mutant
        except DoesNotLoad:
            continue


@functools.cache
def _definitions(file: str, source: str) -> list[_Definition]:
    return list(_c(source) if file.endswith(".c") else _python(source))


def _swaps(source: str, start: int, end: int, swaps: dict[str, str]) -> Iterator[_Edit]:
    for token, other in swaps.items():
        for found in re.compile(re.escape(token)).finditer(source, start, end):
            label = f"{token.strip(' .(')} -> {other.strip(' .(')}"
            yield _Edit(*found.span(), other, found.start(), label)


def _python(source: str) -> Iterator[_Definition]:
    lines = source.splitlines(True)

    def span(node: ast.AST) -> tuple[int, int]:
        ends = (node.lineno, node.col_offset), (node.end_lineno, node.end_col_offset)
        return tuple(sum(map(len, lines[: line - 1])) + column for line, column in ends)

    for top in ast.parse(source).body:
        if isinstance(top, ast.FunctionDef):
            name, code = top.name, top.body[1:] if ast.get_docstring(top) else top.body
        elif isinstance(top, ast.Assign):
            name, code = top.targets[0].id, [top.value]
        else:
            continue
        nodes = [node for part in code for node in ast.walk(part)]
        edits = list(_swaps(source, span(code[0])[0], span(top)[1], _TOKEN_SWAPS))
        for node in nodes:
            try:
                edits += generator._python_edits(node, lines)
            except NotImplementedError:
                edits += _swaps(source, *span(node), _CHAIN_SWAPS)
            except KeyError:
                continue  # An operator that has no opposite.
        yield _Definition(name, {node.id for node in nodes if isinstance(node, ast.Name)}, edits)


def _c(source: str) -> Iterator[_Definition]:
    # The libclang package comes without `stddef.h` and its like.
    headers = subprocess.check_output(["cc", "-print-file-name=include"], text=True).strip()
    unit = Index.create().parse("mutated.c", ["-isystem", headers], [("mutated.c", source)])
    for top in unit.cursor.get_children():
        if top.location.file.name != "mutated.c":
            continue
        nodes = list(top.walk_preorder())
        span = top.extent.start.offset, top.extent.end.offset
        edits = list(_swaps(source, *span, _TOKEN_SWAPS | _C_SWAPS))
        for node in nodes:
            edits += _c_edits(node, source)
        uses = {node.spelling for node in nodes if node.kind == CursorKind.DECL_REF_EXPR}
        yield _Definition(top.spelling, uses, edits)


def _c_edits(node, source: str) -> list[_Edit]:
    start, end = node.extent.start.offset, node.extent.end.offset
    if node.kind == CursorKind.INTEGER_LITERAL:
        # Hexadecimal and suffixes are allowed for. A macro such as `false` is left alone.
        number = re.fullmatch(r"(0x[\dA-F]+|\d+)([uUL]*)", source[start:end])
        edits = generator._constant(start, end, int(number[1], 0)) if number else ()
        return [edit._replace(text=edit.text.replace(")", f"{number[2]})")) for edit in edits]
    try:
        return list(generator._c_edits(node, source))
    except KeyError:
        return []  # An assignment, or an operator among the token swaps.
