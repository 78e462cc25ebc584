"""From `file.go:function`, or from `go` with `--call`, to the programs that call it."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace
from tree_sitter import Node

from dayproof import files
from dayproof.errors import DayproofError, InternalError, Unavailable, unknown_name
from dayproof.options import Options
from dayproof.subjects.go import building, calls, expression, generating, locations, syntax
from dayproof.subjects.go.building import LOOSE, View
from dayproof.subjects.go.packages import Package, package_of
from dayproof.subjects.go.program import GoProgram
from dayproof.subjects.go.reach import Reach
from dayproof.subjects.interface import Program, Signature
from dayproof.subjects.runners.sources import files_to_send, named_in
from dayproof.subjects.runners.trees import comment_above, text_of

_MISSING_MODULE = re.compile(
    r"providing package|provides package|GOPROXY=off|no Go files|go\.sum entry"
)


class _Function(NamedTuple):
    # Such as `Date.Next`.
    name: str
    declaration: Node
    # The node with its body.
    node: Node


def prepare(options: Options) -> list[Program]:
    package, name = _located(options)
    reach = Reach(package.sources)
    file = reach.open(package.import_path, package.file)
    function = _named(file, name) if name else None
    call = (
        expression.parse(options.call, function.name if function else "") if options.call else None
    )
    if code := call or (function and function.declaration):
        reach.add(package.import_path, package.file, code)
    clause = text_of(file.package)
    scope = calls.Scope(
        import_path=package.import_path,
        name=LOOSE if clause in ("", "main") else clause,
        reach=reach,
        imports=expression.STANDARD_PACKAGES | {name: path for name, path, _ in file.imports()},
        needs_result=options.operation != "survives",
    )
    errors: list[DayproofError] = []
    for view in package.views(reach):
        try:
            programs = list(_programs(function, call, view, scope))
            programs[0].executable()
        except (InternalError, Unavailable):
            raise
        except DayproofError as error:
            errors.append(error)
            continue
        notes = [_about_the_rest(errors[0])] if errors else []
        sent = files_to_send(package.files) if view.folder else {}
        return [replace(p, notes=(*p.notes, *notes), files_to_send=sent) for p in programs]
    if _MISSING_MODULE.search(str(errors[-1])):
        raise DayproofError(f"{errors[-1]}\ndayproof fetches nothing: try `go mod download`")
    raise errors[-1]


def _located(options: Options) -> tuple[Package, str]:
    if (options.subject or "").lower() != "go":
        path, name = named_in(options)
        building.version()
        return package_of(Path(os.path.realpath(path))), name
    if not options.call:
        raise DayproofError("go needs --call, such as 'time.Unix(count, 0).UTC()'")
    return Package(Path("none.go"), LOOSE, {LOOSE: []}), ""


def _named(file: syntax.File, name: str) -> _Function:
    """A method may go by its own name, if no function or other method has that."""
    name = name.replace("(", "").replace("*", "").replace(")", "")
    functions = [_Function(*each) for each in file.functions()]
    found = [each for each in functions if each.name == name]
    found = found or [each for each in functions if each.name.endswith(f".{name}")]
    if len(found) > 1:
        choices = ", ".join(each.name for each in found)
        raise DayproofError(f"several types have such a method: choose from {choices}")
    if not found:
        raise unknown_name("function", name, (each.name for each in functions))
    return found[0]


def _programs(
    function: _Function | None, call: Node | None, view: View, scope: calls.Scope
) -> Iterator[GoProgram]:
    comment = comment_above(function.declaration) if function and not call else ""
    if call:
        found = calls.of_expression(call, view, scope)
    else:
        assert function is not None
        found = calls.of_function(function.name, function.node, comment, view, scope)
    owner, _, name = function.name.rpartition(".") if function else ("", "", "go")
    for each in found:
        imports = (scope.imports if call else {}) | each.description.imports
        entry = generating.entry(
            scope.name, imports, each.call, each.description.results, each.result
        )
        is_elsewhere = each.location and each.location != locations.LOCAL
        yield GoProgram(
            signature=Signature(
                name=name,
                arguments=each.call.slots,
                result=each.result.slots,
                template=each.call.shown,
                comment="\n".join(dict.fromkeys(filter(None, (comment, *each.comments)))),
                is_named=function is not None,
                owner=owner,
            ),
            fingerprint=files.digest(
                view.key, building.version(), each.call.make, *each.result.read
            ),
            source=text_of(function.declaration if function else call),
            build={"Go": building.version()},
            notes=(f"Going by its code, a time's date is that in {each.location.shown}.",)
            if each.location and is_elsewhere
            else (),
            may_use_zone=scope.reach.may_use_zone or each.location is not None,
            unsettable_clock=scope.reach.clock,
            view=view,
            entry=entry,
        )


def _about_the_rest(error: DayproofError) -> str:
    lines = [each for each in str(error).splitlines()[1:] if not each.startswith("#")]
    return f"Only what it uses was built, since its package does not build: {''.join(lines[:1])}."
