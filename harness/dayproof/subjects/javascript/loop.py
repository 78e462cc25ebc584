"""The fast loop, as JavaScript."""

from collections.abc import Sequence
from functools import partial

from dayproof.compiler.emit_table import Syntax
from dayproof.operations.convention import Convention
from dayproof.operations.places import EXACT_IN_FLOAT, Place
from dayproof.subjects.runners import loop_source
from dayproof.subjects.runners.loop_code import Cell, cell_for
from dayproof.subjects.runners.loop_source import Status

# Every number is a float, in which `%` is slow.
SYNTAX = Syntax(
    limit=EXACT_IN_FLOAT,
    constant="const {0} = {1};",
    variable="let {0} = {1};",
    table="const {0} = [{1}];",
    text_table="const {0} = [{1}];",
    function="function {0}(request) {{\n{1}\n}}",
    floor_divide="Math.floor({0} / {1})",
    floor_modulo="{0} - {1} * Math.floor({0} / {1})",
    divide="Math.floor({0} / {1})",
    modulo="{0} - {1} * Math.floor({0} / {1})",
    real="{0}",
    absolute="Math.abs({0})",
    texts_differ="{0} !== {1}",
)

_INVOKE = """\
let status = {Status.OK}, {empty};
try {{
  const value = entry({arguments});
  {quickly} if (value === null || value === undefined) status = {Status.NONE};
  else {{
    const row = rowOf(value);
    if (row !== undefined && row.length === {count} && {fits}) {{ {from_row} }}
    else status = {Status.OTHER};
  }}
}} catch (error) {{
  status = {Status.RAISES};
}}"""
_ONE_NUMBER = 'if (typeof value === "number" || typeof value === "boolean") r0 = +value; else'


def source(convention: Convention) -> tuple[str, int] | None:
    arguments, result = (
        [_cell(place) for place in places]
        for places in (convention.argument_places, convention.result_places)
    )
    invoke = partial(_invoke, convention.result_places)
    return loop_source.generate(SYNTAX, convention, arguments, result, invoke)


def _cell(place: Place) -> Cell:
    return "text" if cell_for(place) == "text" else "real"


def _invoke(result: Sequence[Place], arguments: Sequence[str]) -> str:
    types = ["string" if place.write else "number" for place in result]
    judged = [index for index, place in enumerate(result) if place.is_judged]
    return _INVOKE.format(
        Status=Status,
        empty=", ".join(f"r{index} = 0" for index in range(len(result))),
        arguments=", ".join(arguments),
        quickly=_ONE_NUMBER if types == ["number"] else "",
        count=len(result),
        fits=" && ".join(f'typeof row[{i}] === "{types[i]}"' for i in judged) or "true",
        from_row=" ".join(f"r{index} = row[{index}];" for index in judged),
    )
