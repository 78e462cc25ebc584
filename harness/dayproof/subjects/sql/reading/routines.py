"""The functions and macros of a file, found by reading it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import takewhile
from typing import TYPE_CHECKING, NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from dayproof.subjects.sql.reading.statements import (
    ROUTINES,
    Statement,
    without_marks,
)
from dayproof.subjects.sql.reading.tokens import Token, at, listed, scan

if TYPE_CHECKING:
    from tree_sitter import Node, Parser

_BEFORE_CODE = ("declare", "begin", "atomic", "select", "return")


class Parameter(NamedTuple):
    # Each as it is written, and empty if it is not.
    name: str
    type: str
    default: str

    @property
    def plain_name(self) -> str:
        """Without a mark that keeps it apart from a column, as in `p_year` and `_year`."""
        return re.sub(r"(?i)^(p|v|i|a|in|arg|par|param)?_(?=.)", "", self.name.strip('"'))


class Routine(Struct, frozen=True):
    """A PostgreSQL function, or a DuckDB macro. Each overload is one."""

    # As it is written, with any schema: `util.age_in_years`.
    name: str
    line: int
    # `postgres` or `duckdb`.
    database: str
    # Those that it is given, and not its `OUT` parameters.
    parameters: tuple[Parameter, ...]
    # Its declared result type; `TABLE` for a table; empty if it declares none.
    returns: str
    # From above it, from the start of its body, and from `COMMENT ON`.
    comment: str
    body: str
    statement: Statement

    @property
    def plain_name(self) -> str:
        return self.name.replace('"', "").lower()

    @property
    def short_name(self) -> str:
        """Without its schema, or a mark that it is a function: `fn_is_leap` is `is_leap`."""
        name = self.name.rpartition(".")[2].strip('"')
        return re.sub(r"(?i)^(f|fn|fun|func|u[df]?[fn]|sp)_(?=.)", "", name)

    @property
    def overload(self) -> str:
        """Such as `(date, integer)`. A parameter with no type has its name there."""
        return f"({', '.join((each.type or each.name).lower() for each in self.parameters)})"

    @property
    def gives_rows(self) -> bool:
        return self.returns.lower().split()[:1] in (["table"], ["setof"])


def routines_in(statements: Iterable[Statement]) -> list[Routine]:
    """In order. One in another dialect, such as MySQL's, is left out."""
    found: list[Routine] = []
    # A function's comment often stands above the `DROP` that comes just before it.
    above_drop = ""
    for statement in statements:
        if statement.defines_routine and statement.noun != "procedure":
            read = _macros if _is_macro(statement) else _functions
            found += read(statement, statement.comment or above_drop)
        elif statement.verb == "comment" and statement.noun in ROUTINES:
            _add_comment(found, statement)
        above_drop = statement.comment if statement.verb == "drop" else ""
    return found


def _add_comment(found: list[Routine], statement: Statement) -> None:
    """To the latest overload with as many parameters, or else to the latest of that name."""
    named = [index for index, each in enumerate(found) if each.statement.name == statement.name]
    count = len(listed(statement.tokens, statement.after_name + 1)[0])
    alike = [index for index in named if len(found[index].parameters) == count] or named
    if alike and (text := statement.tokens[-1]).kind == "string":
        routine = found[alike[-1]]
        found[alike[-1]] = replace(routine, comment=_joined(text.value, routine.comment))


def _is_macro(statement: Statement) -> bool:
    """DuckDB takes `FUNCTION` for `MACRO`, but knows neither `RETURNS` nor `LANGUAGE`."""
    if statement.noun == "macro":
        return True
    tokens = statement.tokens
    after_parameters = at(tokens, listed(tokens, statement.after_name + 1)[1] + 1)
    return after_parameters.key == "as" and statement.body is None


def _macros(statement: Statement, comment: str) -> Iterator[Routine]:
    """`name(a, b DATE, c := 1) AS [TABLE] body`, and then any overloads as `, (a) AS body`."""
    tokens, name = statement.tokens, statement.between(statement.name_parts)
    index = statement.after_name
    while at(tokens, index).key == "(":
        items, closing = listed(tokens, index + 1)
        if at(tokens, closing + 1).key != "as":
            return
        index = _start_of_overload(tokens, closing + 2)
        body = statement.text[tokens[closing + 1].end : tokens[min(index, len(tokens)) - 1].end]
        yield Routine(
            *(name, statement.line, "duckdb"),
            tuple(_macro_parameter(statement, item) for item in items),
            "TABLE" if at(tokens, closing + 2).key == "table" else "",
            _joined(comment, _opening_comment(body)),
            body.strip().removesuffix(","),
            statement,
        )


def _start_of_overload(tokens: Sequence[Token], start: int) -> int:
    """The index of the next overload's opening bracket, or else past the end."""
    for item in listed(tokens, start)[0][1:]:
        if item[0].key == "(":
            parameters, closing = listed(item, 1)
            is_plain = all(each[0].is_name and each[0].key != "select" for each in parameters)
            # In a table macro's `SELECT a, (b) AS c FROM t`, a lone name follows the `AS`.
            is_column = at(tokens, start).key == "table" and at(item, closing + 2).key != "table"
            if is_plain and at(item, closing + 1).key == "as" and not is_column:
                return tokens.index(item[0])
    return len(tokens)


def _macro_parameter(statement: Statement, tokens: Sequence[Token]) -> Parameter:
    declared = list(takewhile(lambda token: token.key not in (":=", "=>", "="), tokens))
    parts = declared[:1], declared[1:], tokens[len(declared) + 1 :]
    return Parameter(*map(statement.between, parts))


def _functions(statement: Statement, comment: str) -> Iterator[Routine]:
    root = _parser().parse(statement.text.encode(errors="replace")).root_node
    function = next(_within(root, "CreateFunctionStmt"), None)
    parts = {child.type: child for child in function.children} if function else {}
    arguments = parts.get("func_args_with_defaults")
    if not arguments or arguments.has_error:
        return
    returns = "TABLE" if "kw_table" in parts else _text(parts.get("func_return"))
    body = _text(parts.get("opt_routine_body")) if statement.body is None else statement.body
    if not body:
        return
    yield Routine(
        *(statement.between(statement.name_parts), statement.line, "postgres"),
        tuple(_parameters(arguments)),
        returns,
        _joined(comment, _opening_comment(body)),
        body.strip(),
        statement,
    )


def _parameters(arguments: "Node") -> Iterator[Parameter]:
    for node in _within(arguments, "func_arg_with_default"):
        parts = {each.type: each for each in (*node.children, *node.children[0].children)}
        if _text(parts.get("arg_class")).lower() != "out":
            yield Parameter(*(_text(parts.get(n)) for n in ("param_name", "func_type", "a_expr")))


def _within(node: "Node", kind: str) -> Iterator["Node"]:
    """The outermost nodes of a kind, in order."""
    pending = [node]
    while pending:
        if (node := pending.pop()).type == kind:
            yield node
        else:
            pending += reversed(node.children)


def _text(node: "Node | None") -> str:
    return (node.text or b"").decode() if node else ""


def _opening_comment(body: str) -> str:
    opening = takewhile(lambda each: each.kind == "comment" or each.key in _BEFORE_CODE, scan(body))
    return without_marks([token for token in opening if token.kind == "comment"])


def _joined(*comments: str) -> str:
    return "\n\n".join(filter(None, comments))


@cache
def _parser() -> "Parser":
    import tree_sitter_postgres
    from tree_sitter import Language, Parser

    return Parser(Language(tree_sitter_postgres.language()))
