"""The Go that is written for one subject: the call in its own package, and the runner's part."""

import json
import re
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

from dayproof.compiler.emit_table import Syntax
from dayproof.operations.convention import Convention
from dayproof.subjects.go.building import RUNNER
from dayproof.subjects.go.flattening import CELL_TYPES
from dayproof.subjects.interface import Signature, Slot
from dayproof.subjects.runners import loop_source
from dayproof.subjects.runners.forms import cell_names, value_name
from dayproof.subjects.runners.loop_code import cell_of
from dayproof.subjects.runners.loop_source import Status
from dayproof.subjects.runners.shapes import Shape
from dayproof.subjects.runners.static_types import Field

SYNTAX = Syntax(
    constant="var {0} int64 = {1}; _ = {0};",
    variable="var {0} int64 = {1}; _ = {0};",
    table="{0} := [...]int64{{{1}}}; _ = {0};",
    text_table="{0} := [...]string{{{1}}}; _ = {0};",
    while_loop="for {0}",
    day_loop="for day < end {",
    function="func {0}(request []int64) {{\n{1}\n}}",
    choose="choose({0}, {1}, {2})",
    floor_divide="floorDivide({0}, {1})",
    floor_modulo="floorModulo({0}, {1})",
    real="float64({0})",
    absolute="absolute({0})",
)

_HERE = Path(__file__).parent
_ENTRY = """\
package {package}

{imports}

func DayproofEntry({parameters}) (dayproof_status int, {results}) {{
	{call}
	{checks}
	return 0, {cells}
}}
"""
_CALLS = """\
package main

import subject {import_path}

func attempt({parameters}) (status int, {results}) {{
	status = -1
	defer func() {{
		if status == -1 {{
			status = statusOf(recover())
		}}
	}}()
	return subject.DayproofEntry({arguments})
}}

func call(words []string) int {{
	failure, subject.DayproofError = nil, nil
	status, {names} := attempt({from_words})
	if failure == nil {{
		failure = subject.DayproofError
	}}
	{answers}
	return status
}}

{loop}
"""
_NO_LOOP = "".join(
    f"func dayproof_{name}([]int64) {{}}\n" for name in ("scan", "unguarded_scan", "row")
)


def import_lines(imports: Mapping[str, str], code: str) -> str:
    """Go refuses an import that is not used."""
    used = (name for name in imports if re.search(rf"(?<![\w.]){re.escape(name)}\.", code))
    return "\n".join(f"import {name} {json.dumps(imports[name])}" for name in used)


def entry(
    package: str, imports: Mapping[str, str], call: Shape, results: Sequence[Field], result: Shape
) -> dict[str, str]:
    """The files that join the subject's package. `call` makes statements that `receiving` ends."""
    parts = {
        "package": package,
        "parameters": _declared(cell_names(call.slots), call.slots),
        "results": _declared(_numbered("dayproof_result", result.slots), result.slots),
        "call": call.make.format(*cell_names(call.slots)),
        "checks": "\n\t".join(_checks(results)),
        "cells": ", ".join(result.read),
    }
    lines = import_lines({**imports, "dayproof_time": "time"}, _ENTRY.format(imports="", **parts))
    helpers = (_HERE / "helpers.go").read_text().replace("package subject", f"package {package}")
    return {
        "dayproof_entry.go": _ENTRY.format(imports=lines, **parts),
        "dayproof_helpers.go": helpers,
    }


def values_of(results: Sequence[Field]) -> list[Field]:
    """A function's results without its errors."""
    return [each for each in results if each.type.kind != "error"]


def receiving(results: Sequence[Field]) -> str:
    """What stands before a call to keep its results, such as `a, b := `."""
    return f"{', '.join(_variables(results))} := " if results else ""


def runner(import_path: str, signature: Signature, loop: str) -> dict[str, str]:
    taken, given = signature.arguments, signature.result or ()
    arguments, results = _numbered("a", taken), _numbered("r", given)
    calls = _CALLS.format(
        import_path=json.dumps(import_path),
        parameters=_declared(arguments, taken),
        results=_declared(results, given),
        arguments=", ".join(arguments),
        names=", ".join(results),
        from_words=", ".join(f"{cell_of(slot)}Of(words[{i}])" for i, slot in enumerate(taken)),
        answers="; ".join(f"dayproof_{cell_of(slot)}(r{i})" for i, slot in enumerate(given)),
        loop=loop or _NO_LOOP,
    )
    return {f"{RUNNER}/main.go": (_HERE / "runner.go").read_text(), f"{RUNNER}/calls.go": calls}


def loop(signature: Signature, convention: Convention) -> tuple[str, int] | None:
    taken, given = signature.arguments, signature.result or ()
    names = ", ".join(["status", *_numbered("r", given)])
    ignored = ", ".join("_" * (len(given) + 1))

    def invoke(callee: str, arguments: Sequence[str]) -> str:
        return f"{names} := {callee}({', '.join(arguments)}); {ignored} = {names};"

    cells = [[cell_of(slot) for slot in slots] for slots in (taken, given)]
    guarded, unguarded = partial(invoke, "attempt"), partial(invoke, "subject.DayproofEntry")
    return loop_source.generate(SYNTAX, convention, cells[0], cells[1], guarded, unguarded)


def _variables(results: Sequence[Field]) -> list[str]:
    values = map(value_name, range(len(results)))
    return [
        f"dayproof_error{index}" if each.type.kind == "error" else next(values)
        for index, each in enumerate(results)
    ]


def _checks(results: Sequence[Field]) -> list[str]:
    """An error is a refusal, and so is a nil pointer for an answer."""
    kinds = {name: each.type.kind for name, each in zip(_variables(results), results, strict=True)}
    ending = "dayproof_status = {:d}; return"
    errors = [
        f"if {name} != nil {{ DayproofError = {name}; {ending.format(Status.RAISES)} }}"
        for name, kind in kinds.items()
        if kind == "error"
    ]
    if kinds.get(value_name(0)) == "pointer":
        errors.append(f"if {value_name(0)} == nil {{ {ending.format(Status.NONE)} }}")
    return [*errors, *(f"_ = {name}" for name in kinds)]


def _numbered(name: str, slots: Sequence[Slot]) -> list[str]:
    return [f"{name}{index}" for index in range(len(slots))]


def _declared(names: Sequence[str], slots: Sequence[Slot]) -> str:
    pairs = zip(names, slots, strict=True)
    return ", ".join(f"{name} {CELL_TYPES[cell_of(slot)]}" for name, slot in pairs)
