"""From `file.rs:function`, or from `file.rs` with `--call`, to the programs that call it."""

import os
import re
from collections.abc import Iterable
from pathlib import Path

from dayproof import files
from dayproof.errors import DayproofError, InternalError, Unavailable
from dayproof.options import Options
from dayproof.subjects.interface import Program, Signature
from dayproof.subjects.runners.sources import files_to_send, named_in
from dayproof.subjects.runners.trees import field_text, text_of
from dayproof.subjects.rust import building, calls, copying, expression, generating, syntax
from dayproof.subjects.rust.building import Copy, Diagnostic
from dayproof.subjects.rust.program import RustProgram
from dayproof.subjects.rust.project import Project, project_of
from dayproof.subjects.rust.trimming import built_trimming
from dayproof.subjects.rust.types import Place, TypeReader

# The linker keeps only what the call may reach, so the runner's symbols tell what that is.
_CLOCKS = {
    "SystemTime::now": re.compile(rb"10SystemTime(3now|7elapsed)"),
    "the C library": re.compile(rb"\0(time|gettimeofday|clock_gettime)[\0@]"),
}
_WAYS_TO_THE_ZONE = re.compile(rb"localtime|mktime|tzset|zoneinfo|7process7Command")


def prepare(options: Options) -> list[Program]:
    path, name = named_in(options)
    project = project_of(Path(os.path.realpath(path)))
    places = calls.functions_named(project.module, name) if name else [Place(project.module)]
    programs: list[Program] = []
    errors = []
    for place in places[:1] if options.call else places:
        try:
            programs += _programs(project, place, options, is_overloaded=len(places) > 1)
        except (InternalError, Unavailable):
            raise
        except DayproofError as error:
            errors.append(error)
    if not programs:
        raise errors[0]
    return programs


def _programs(
    project: Project, place: Place, options: Options, *, is_overloaded: bool
) -> list[Program]:
    reader, additions = TypeReader(place.module), copying.additions_for(project)
    needed = list(filter(None, (place.implementation, place.function)))
    needs_result = options.operation != "survives"

    def build(entry: str, runner: str) -> tuple[Copy, Path, Diagnostic | None]:
        copies = copying.copies(project, place.module, reader.opened, needed)
        return _first_that_builds(copies, additions.files(entry, runner))

    if options.call:
        node = expression.parse(options.call, calls.callee_of(place) if place.function else "")
        call, returned = expression.read(node, reader, place, lambda *texts: build(*texts)[1])
        found = calls.of_expression(call, returned, needs_result=needs_result)
    else:
        found = calls.of_function(place, reader, needs_result=needs_result)
    signatures = [_signature(place, each, options, is_overloaded) for each in found]
    entries = [generating.entry(each.call, each.returned, each.result) for each in found]
    copy, executable, left_out = build(entries[0], generating.runner(signatures[0], ""))
    linked, version = executable.read_bytes(), building.version(copy.folder)
    sent = files_to_send(project.all_files)
    return [
        RustProgram(
            signature=signature,
            fingerprint=files.digest(copy.key, version, entry),
            source=text_of(place.function) or options.call or "",
            build={"Rust": f"{version}, with overflow checks and debug assertions"},
            notes=(f"Code that does not compile was left out, and is never called: {left_out}.",)
            if left_out
            else (),
            files_to_send=sent,
            may_use_zone=bool(_WAYS_TO_THE_ZONE.search(linked)),
            unsettable_clock=next(
                (name for name, sign in _CLOCKS.items() if sign.search(linked)), ""
            ),
            copy=copy,
            additions=additions,
            entry=entry,
        )
        for signature, entry in zip(signatures, entries, strict=True)
    ]


def _first_that_builds(
    copies: Iterable[Copy], more: dict[str, str]
) -> tuple[Copy, Path, Diagnostic | None]:
    errors = []
    for copy in copies:
        try:
            return built_trimming(copy, more)
        except building.CompileError as error:  # A dependency is missing, or does not build.
            errors.append(error)
        except (InternalError, Unavailable):
            raise
        except DayproofError as error:
            if not errors:
                raise
            raise DayproofError(
                f"{error}\nIts dependencies cannot be built, and dayproof fetches nothing: try "
                f"`cargo fetch`. {errors[0]}"
            ) from None
    raise errors[0]


def _signature(place: Place, found: calls.Call, options: Options, is_overloaded: bool) -> Signature:
    function, implementation = place.function, place.implementation
    types = ", ".join(field_text(each, "type") or text_of(each) for each in place.parameters)
    comments = (
        (syntax.comment_of(function), *found.comments) if function and not options.call else ()
    )
    return Signature(
        name=place.function_name or "rust",
        arguments=found.call.slots,
        result=found.result.slots,
        template=found.call.shown,
        comment="\n".join(dict.fromkeys(filter(None, comments))),
        overload=f"({types})" if is_overloaded else "",
        is_named=function is not None,
        owner=syntax.type_name_of(implementation) if implementation else "",
    )
