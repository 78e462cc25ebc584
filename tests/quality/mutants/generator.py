"""Every small change to the built-in implementations, in Python and in C."""

import ast
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from clang.cindex import CursorKind, Index

import dayproof_impls

BUILT_INS = Path(dayproof_impls.__file__).parent
FILES = ("formulas.py", "formulas.c", "table.py", "counting.py", "cycles.py", "oracle.py")

# The functions that can be checked, with their operations. The cheapest to sweep come first.
OPERATIONS = {
    "leap_year": "leap-year",
    "month_length": "month-length",
    "formula_d": "month-length",
    "formula_e": "month-length",
    "day_of_year": "day-of-year",
    "days": "days",
    "formula_a": "days",
    "formula_b": "days",
    "formula_c": "days",
    "date": "date",
    "weekday": "weekday",
    "iso_week": "iso-week",
    "year_length": "year-length",
    "quarter": "quarter",
    "valid": "valid",
    "month_end": "month-end",
    "add_years": "add-years",
    "add_months": "add-months",
    "add_days": "add-days",
    "days_between": "days-between",
    "years_between": "years-between",
    "months_between": "months-between",
}
# An operator becomes its opposite. An ordering also gains or loses its boundary.
_SWAPS = {
    "+": ["-"],
    "-": ["+"],
    "*": ["/"],
    "/": ["*"],
    "%": ["/"],
    "<": ["<=", ">="],
    "<=": ["<", ">"],
    ">": [">=", "<="],
    ">=": [">", "<"],
    "==": ["!="],
    "!=": ["=="],
    "in": ["not in"],
    "and": ["or"],
    "or": ["and"],
}
_SYMBOLS = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.FloorDiv: "/",
    ast.Mod: "%",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.Eq: "==",
    ast.NotEq: "!=",
    ast.In: "in",
    ast.And: "and",
    ast.Or: "or",
}


class Mutant(NamedTuple):
    file: str
    # Where it is and what was done there: `table.py:21:30 400 -> 401`.
    name: str
    source: str
    # The checkable functions that the changed code serves.
    functions: tuple[str, ...]


class _Edit(NamedTuple):
    start: int
    end: int
    text: str
    # The offset by which it is named, which tells the operators of one sum apart.
    at: int
    label: str


class _Definition(NamedTuple):
    name: str
    uses: set[str]
    edits: list[_Edit]


def all_mutants() -> list[Mutant]:
    """The mutants of the functions in `OPERATIONS`, and of the code that they reach."""
    every = (
        each for file in FILES for each in mutants(file, (BUILT_INS / file).read_text("ascii"))
    )
    return [each for each in every if each.functions]


def mutants(file: str, source: str) -> Iterator[Mutant]:
    definitions = list(_c(source) if file.endswith(".c") else _python(source))
    uses = {definition.name: definition.uses for definition in definitions}
    for name, _, edits in definitions:
        served = tuple(f for f in OPERATIONS if f in uses and name in _reached(f, uses))
        for start, end, text, at, label in edits:
            line, column = source.count("\n", 0, at) + 1, at - source.rfind("\n", 0, at)
            changed = source[:start] + text + source[end:]
            yield Mutant(file, f"{file}:{line}:{column} {label}", changed, served)


def _reached(name: str, uses: dict[str, set[str]]) -> set[str]:
    reached = {name}
    while more := {used for each in reached for used in uses.get(each, ())} - reached:
        reached |= more
    return reached


def _constant(start: int, end: int, value: int) -> Iterator[_Edit]:
    for moved in (value - 1, value + 1):
        yield _Edit(start, end, f"({moved})", start, f"{value} -> {moved}")


def _binary(
    start: int, end: int, at: int, parts: tuple[str, str, str], left_is_sum: bool, divide: str
) -> Iterator[_Edit]:
    """Brackets keep the shape of the expression when an operator's precedence changes."""
    left, operator, right = parts
    for other in _SWAPS[operator]:
        before, after = (symbol.replace("/", divide) for symbol in (operator, other))
        yield _Edit(start, end, f"(({left}) {after} ({right}))", at, f"{before} -> {after}")
    if operator in ("+", "-", "and", "or"):
        yield _Edit(start, end, f"({left})", at, f"right of {operator} dropped")
        # The terms of a longer sum are dropped one by one, at their own operators.
        if not left_is_sum:
            sign = "-" * (operator == "-")
            yield _Edit(start, end, f"({sign}({right}))", at, f"left of {operator} dropped")


def _python(source: str) -> Iterator[_Definition]:
    for top in ast.parse(source).body:
        if isinstance(top, ast.FunctionDef | ast.Assign):
            nodes = list(ast.walk(top))
            yield _Definition(
                top.name if isinstance(top, ast.FunctionDef) else top.targets[0].id,
                {node.id for node in nodes if isinstance(node, ast.Name)},
                [edit for node in nodes for edit in _python_edits(node, source.splitlines(True))],
            )


def _python_edits(node: ast.AST, lines: list[str]) -> Iterator[_Edit]:
    def span(part: ast.AST) -> tuple[int, int]:
        ends = (part.lineno, part.col_offset), (part.end_lineno, part.end_col_offset)
        return tuple(sum(map(len, lines[: line - 1])) + column for line, column in ends)

    match node:
        case ast.Constant(int(value)):
            yield from _constant(*span(node), value)
        case ast.UnaryOp(ast.USub(), operand):
            yield _Edit(*span(node), f"({ast.unparse(operand)})", span(node)[0], "- -> +")
        case ast.AugAssign(target, op, value):
            symbol, at = _SYMBOLS[type(op)], span(target)[1]
            for other in _SWAPS[symbol]:
                text = f"{ast.unparse(target)} {other}= {ast.unparse(value)}"
                yield _Edit(*span(node), text, at, f"{symbol}= -> {other}=")
            yield _Edit(*span(node), "pass", at, f"{symbol}= dropped")
        case ast.BinOp() | ast.Compare() | ast.BoolOp():
            left, op, right = _operands(node)
            parts = ast.unparse(left), _SYMBOLS[type(op)], ast.unparse(right)
            is_sum = isinstance(node, ast.BinOp) and isinstance(left, ast.BinOp)
            is_sum = is_sum and isinstance(left.op, ast.Add | ast.Sub)
            yield from _binary(*span(node), span(right)[0], parts, is_sum, "//")


def _operands(node: ast.AST) -> tuple[ast.AST, ast.AST, ast.AST]:
    match node:
        case ast.BinOp(left, op, right) | ast.Compare(left, [op], [right]):
            return left, op, right
        case ast.BoolOp(op, [left, right]):
            return left, op, right
    raise NotImplementedError(f"a chain of operators: {ast.unparse(node)}")


def _c(source: str) -> Iterator[_Definition]:
    unit = Index.create().parse("mutated.c", unsaved_files=[("mutated.c", source)])
    for top in unit.cursor.get_children():
        nodes = list(top.walk_preorder())
        yield _Definition(
            top.spelling,
            {node.spelling for node in nodes if node.kind == CursorKind.DECL_REF_EXPR},
            [edit for node in nodes for edit in _c_edits(node, source)],
        )


def _c_edits(node, source: str) -> Iterator[_Edit]:
    start, end = node.extent.start.offset, node.extent.end.offset
    if node.kind == CursorKind.INTEGER_LITERAL:
        yield from _constant(start, end, int(source[start:end]))
    elif node.kind == CursorKind.BINARY_OPERATOR:
        left, right = node.get_children()
        is_sum = left.kind == node.kind and _c_parts(left, source)[1] in ("+", "-")
        yield from _binary(
            start, end, right.extent.start.offset, _c_parts(node, source), is_sum, "/"
        )


def _c_parts(node, source: str) -> tuple[str, str, str]:
    left, right = (child.extent for child in node.get_children())
    return (
        source[left.start.offset : left.end.offset],
        source[left.end.offset : right.start.offset].strip(),
        source[right.start.offset : right.end.offset],
    )
