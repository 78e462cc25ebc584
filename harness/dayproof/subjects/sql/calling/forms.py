"""The ways to call a function or macro, going by its parameters; or the one that `--call` gives."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, islice, product

from msgspec import Struct
from msgspec.structs import replace

from dayproof.errors import DayproofError
from dayproof.operations.spellings import DATE, PARTS_OF_A_SECOND, TIME
from dayproof.subjects.detection.names import roles_named
from dayproof.subjects.interface import Slot
from dayproof.subjects.python.forms import CALL_VARIABLES, MAX_CALL_LENGTH
from dayproof.subjects.sql.calling.shapes import Result, Shape, escaped, result_of, shape_of
from dayproof.subjects.sql.databases import database as types
from dayproof.subjects.sql.databases.database import Call, Database, SqlError, SqlType
from dayproof.subjects.sql.reading.routines import Parameter, Routine
from dayproof.subjects.sql.reading.tokens import Token, at, code_of

_MOST_FORMS, _MOST_TRIED = 6, 100
_TEXT_NAME = re.compile(r"(.*_)?(s|txt|(date_?)?(text|str(ing)?)|iso|raw)", re.IGNORECASE)
_TIME_NAME = re.compile(r"(.*_)?(ts|timestamp|time|datetime|at|instant)\d?", re.IGNORECASE)
_DATE_NAME = re.compile(r"(.*_)?(d|dt|date|day|today|now|as_?of|ref|on)\d?", re.IGNORECASE)
_NUMBER_ROLES = {"year", "month", "amount", "weekday", "nth", "yyyymmdd", "count"}


class Form(Struct, frozen=True):
    """One way to call a subject, of which the database has made sense."""

    slots: tuple[Slot, ...]
    call: Call
    result: Result
    # The call as a user would write it, for `str.format` with the arguments.
    template: str
    # The parameters that are left at their defaults.
    left_out: tuple[Parameter, ...] = ()


def forms_of(routine: Routine, database: Database, zone: str) -> list[Form]:
    """The likeliest first. Raises `SqlError` if the database can make sense of none."""
    if not routine.parameters:
        raise DayproofError(f"{routine.name} takes no arguments")
    forms: dict[tuple[str, ...], Form] = {}
    errors = []
    for passed in _choices_of_parameters(routine.parameters):
        choices = [_shapes(each, passed, database, zone) for each in passed]
        for shapes in islice(_likeliest_first(choices), _MOST_TRIED):
            # Of integers of two widths, only the wider that will do is wanted.
            key = (*(each.name for each in passed), *(_kind(each) for each in shapes))
            if key not in forms and len(forms) < _MOST_FORMS:
                try:
                    forms[key] = _form(routine, passed, shapes, database, zone)
                except SqlError as error:
                    errors.append(error)
    if not forms and errors:
        raise errors[0]
    if not forms:
        listed = ", ".join(f"{each.name} {each.type}".strip() for each in routine.parameters)
        raise DayproofError(f"{routine.name} takes ({listed}): --call can say what to pass it")
    return list(forms.values())


def from_call(expression: str, name: str, database: Database, zone: str) -> Form:
    """`f` in the expression stands for the function `name`, if that is not empty."""
    if len(expression) > MAX_CALL_LENGTH:
        raise DayproofError(f"--call is longer than {MAX_CALL_LENGTH} characters")
    code = code_of(expression)
    _require_one_expression(code)
    variables = [token for index, token in enumerate(code) if _is_variable(code, index)]
    used = [each for each in CALL_VARIABLES if any(token.key == each for token in variables)]
    if not used:
        raise DayproofError(f"--call uses none of the variables {', '.join(CALL_VARIABLES)}")
    text = ""
    for index, token in enumerate(code):
        text += " " if index and token.start > code[index - 1].end else ""
        if token in variables:
            text += f"{{{used.index(token.key)}!r}}"
        elif name and token.key == "f" and at(code, index + 1).key == "(":
            text += escaped(name)
        else:
            text += escaped(expression[token.start : token.end])
    # A count is as wide as the expression allows: a `bigint` cannot be added to a date.
    for count in (types.BIGINT, types.INTEGER):
        its = [_variable_type(each, count, database) for each in used]
        shapes = [shape for each in its if (shape := shape_of(each, database, zone))]
        slots = [replace(s.slots[0], name=each) for s, each in zip(shapes, used, strict=True)]
        try:
            return _bound(slots, [each.name for each in its], text, text, database, zone)
        except SqlError as error:
            refusal = error
    raise DayproofError(f"{database.version} refuses --call: {refusal}")


def _require_one_expression(code: Sequence[Token]) -> None:
    depths = list(accumulate((each.key == "(") - (each.key == ")") for each in code))
    is_open = min(depths, default=0) < 0 or any(depths[-1:])
    if is_open or any(each.key == ";" or each.kind == "command" for each in code):
        raise DayproofError("--call must be one SQL expression, whose brackets match")


def _is_variable(code: Sequence[Token], index: int) -> bool:
    """It is not in `year(d)`, `extract(year FROM d)`, `INTERVAL (n) month` or `x::text`."""
    before, after = at(code, index - 1), at(code, index + 1)
    is_unit = before.kind in ("number", "string") or before.key in (")", *CALL_VARIABLES)
    return (
        code[index].key in CALL_VARIABLES
        and not (is_unit or before.key in ("::", ".", "as", "to"))
        and not (after.key in ("(", ":=", "=>", ":") or after.kind == "string")
        and (at(code, index - 2).key, before.key) != ("extract", "(")
    )


def _variable_type(name: str, count: SqlType, database: Database) -> SqlType:
    if name == "text":
        return types.TEXT
    return database.number or (count if name.startswith("count") else types.INTEGER)


def _choices_of_parameters(parameters: Sequence[Parameter]) -> Iterator[list[Parameter]]:
    """Which to pass. One that has a default is left out unless it may be an input."""

    def together_with(*extras: Parameter) -> list[Parameter]:
        return [each for each in parameters if not each.default or each in extras]

    optional = [each for each in parameters if each.default]
    fields = {*DATE, *TIME, *PARTS_OF_A_SECOND}
    parts = [each for each in optional if roles_named(each.plain_name) & fields]
    for each in optional:
        is_date = _DATE_NAME.fullmatch(each.plain_name) or re.match("(?i)date|timestamp", each.type)
        if is_date or "amount" in roles_named(each.plain_name):
            yield together_with(each)
    yield together_with(*parts) or [parameters[0]]


def _shapes(
    parameter: Parameter, passed: Sequence[Parameter], database: Database, zone: str
) -> list[Shape]:
    """That of its declared type; or if it takes any, each that it may be meant for."""
    if parameter.type and not parameter.type.lower().startswith("any"):
        choices = [database.type_of(f"CAST(NULL AS {parameter.type})", "(SELECT 1) AS _one")]
    else:
        name, dates = parameter.plain_name, [types.DATE, types.TIMESTAMP]
        has_fields = len(passed) > 2 and any(
            "month" in roles_named(each.plain_name) for each in passed
        )
        is_number = roles_named(name) & _NUMBER_ROLES and not _DATE_NAME.fullmatch(name)
        numbers = [types.BIGINT, types.INTEGER]
        if has_fields or is_number:
            choices = [*numbers, *([] if has_fields else dates[:1])]
        elif _TEXT_NAME.fullmatch(name):
            choices = [types.TEXT, *dates, *numbers]
        else:
            choices = [*dates[:: -1 if _TIME_NAME.fullmatch(name) else 1], *numbers, types.TEXT]
    return [shape for each in choices if (shape := shape_of(each, database, zone))]


def _likeliest_first(choices: Sequence[Sequence[Shape]]) -> Iterator[list[Shape]]:
    """Two dates are never of two types, unless they are declared so."""
    ranks = islice(product(*(range(len(each)) for each in choices)), _MOST_TRIED**2)
    for chosen in sorted(ranks, key=sum):
        shapes = [each[rank] for each, rank in zip(choices, chosen, strict=True)]
        free = {_kind(shape) for shape, each in zip(shapes, choices, strict=True) if len(each) > 1}
        if len(free - {"number"}) <= 1:
            yield shapes


def _kind(shape: Shape) -> str:
    return (
        "number"
        if len(shape.slots) == 1 and not shape.slots[0].text
        else shape.columns[0] + shape.made
    )


def _form(
    routine: Routine,
    passed: Sequence[Parameter],
    shapes: Sequence[Shape],
    database: Database,
    zone: str,
) -> Form:
    slots: list[Slot] = []
    made, shown = [], []
    for index, (parameter, shape) in enumerate(zip(passed, shapes, strict=True)):
        label = "" if parameter is routine.parameters[index] else f"{escaped(parameter.name)} := "
        made.append(label + _renumbered(shape.made, len(slots)))
        shown.append(label + _renumbered(shape.shown, len(slots)))
        name = parameter.plain_name
        slots += (replace(each, name=each.name or name, parameter=name) for each in shape.slots)
    text, template = (f"{escaped(routine.name)}({', '.join(each)})" for each in (made, shown))
    if routine.gives_rows:
        text = f"(SELECT {database.array_of.format('_row')} FROM {text} AS _row)"
    columns = [column for shape in shapes for column in shape.columns]
    form = _bound(slots, columns, text, template, database, zone)
    return replace(form, left_out=tuple(each for each in routine.parameters if each not in passed))


def _renumbered(text: str, first: int) -> str:
    return re.sub(r"{{|{(\d+)", lambda it: f"{{{int(it[1]) + first}" if it[1] else it[0], text)


def _bound(
    slots: Sequence[Slot],
    columns: Sequence[str],
    text: str,
    template: str,
    database: Database,
    zone: str,
) -> Form:
    """Raises `SqlError` unless the database can tell the type of the result."""
    names = [_Column(f"_a{index}") for index in range(len(slots))]
    call = Call(tuple(columns), f"({text.format(*names)})")
    its = database.type_of(call.expression, database.any_row(call))
    return Form(tuple(slots), call, result_of(its, database, zone), template)


class _Column(str):
    """A name that stays without quotes in the place of `{0!r}`."""

    __repr__ = str.__str__
