"""From `File.java:method`, or from `java` with `--call`, to the programs that call it."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from dayproof import files
from dayproof.errors import DayproofError, unknown_name
from dayproof.options import Options
from dayproof.subjects.interface import Program, Signature
from dayproof.subjects.java import building, clock, expression, generating, jdk, standard_types
from dayproof.subjects.java.forms import Form, forms_of, zone_for
from dayproof.subjects.java.program import JavaProgram
from dayproof.subjects.java.project import Project, class_files, project_of, stated_class_path
from dayproof.subjects.java.reach import reached
from dayproof.subjects.java.sources import Sources
from dayproof.subjects.java.syntax import Class, Member, Unit
from dayproof.subjects.runners.sources import files_to_send, fingerprint, named_in
from dayproof.subjects.runners.trees import text_of

# What `java` with `--call` is a method of.
_EMPTY_FILE = Path("DayproofExpression.java"), "class DayproofExpression {}"


class _Way(NamedTuple):
    form: Form
    # The method that is named, if one is.
    method: Member | None
    overload: str = ""


def prepare(options: Options) -> list[Program]:
    version = jdk.version()
    unit, name, project = _located(options)
    methods = _named(unit, name) if name else []
    owner = (methods[0].owner if methods else _main_class(unit)).outermost
    sources = Sources(unit, project.source_roots)
    notes: list[str] = []
    if options.call:
        way, sources = _from_call(options.call, owner, methods, project)
        ways = [way]
    else:
        ways, notes = _from_methods(methods, sources)
    units = [unit, *sources.needed()[1:]]
    libraries = list(class_files(project.class_path))
    key = fingerprint(libraries)
    compiled = building.compile_project(units, project.class_path, key)
    jar, entries = _runner(compiled, owner, [each.form for each in ways], project, key)
    build = {"JDK": version, "left out, as it does not compile": compiled.first_error}
    code = files.digest(key, version, *sorted(files.digest(each.source) for each in units))
    here = Path.cwd()
    return [
        JavaProgram(
            signature=_signature(way, options),
            fingerprint=files.digest(code, way.form.call.make, way.form.zone),
            source=text_of(way.method.node) if way.method else options.call or "",
            build={name: text for name, text in build.items() if text},
            notes=(*notes, *_about_zone(way.form)),
            files_to_send=files_to_send(each for each in libraries if each.is_relative_to(here)),
            may_use_zone=clock.may_use_zone(way.form, bool(libraries)),
            unsettable_clock=clock.clock_read(way.form.members),
            jar=jar,
            class_path=tuple(Path(files.path_text(each)) for each in project.class_path),
            form=index,
            entry=entry,
            zone_of_moments=way.form.zone,
            is_given_zone=way.form.is_given_zone,
            owner=(way.method.owner if way.method else owner).binary_name,
        )
        for index, (way, entry) in enumerate(zip(ways, entries, strict=True))
    ]


def _located(options: Options) -> tuple[Unit, str, Project]:
    """The file, the name of the method, and the file's project."""
    if (options.subject or "").lower() == "java":
        if not options.call:
            raise DayproofError("java needs --call, such as 'Year.of(year).length()'")
        class_path = stated_class_path(options.class_path)
        folders = [each for each in class_path if each.is_dir()]
        return Unit(*_EMPTY_FILE), "", Project(folders, class_path)
    path, name = named_in(options)
    unit = Unit(Path(os.path.normpath(path.absolute())), files.read_text(path))
    if unit.package.startswith("java."):
        raise DayproofError("it is a part of the JDK, which is checked as `java --call ...`")
    return unit, name, project_of(unit.path, unit.package, options.class_path)


def _main_class(unit: Unit) -> Class:
    if not unit.classes:
        raise DayproofError(f"{unit.path.name} declares no class")
    return min(unit.classes, key=lambda each: each.path != unit.path.stem)


def _named(unit: Unit, name: str) -> list[Member]:
    """The overloads of `method`, `Class.method` or `Outer.Inner.method`."""
    name = name.replace("#", ".").replace("::", ".")
    members = [each for owner in unit.classes for each in owner.members if each.body]
    callable = [each for each in members if each.kind in ("method", "constructor")]
    found = [m for m in callable if f".{m.owner.full_name}.{m.name}".endswith(f".{name}")]
    owners = list(dict.fromkeys(each.owner for each in found))
    if not found and unit.root.has_error:
        building.compile_project([unit], [], "")
    if not found:
        names = (
            f"{each.owner.path}.{each.name}" if "." in name else each.name for each in callable
        )
        raise unknown_name("method", name, dict.fromkeys(names))
    if len(owners) > 1 and _main_class(unit) not in owners:
        choices = ", ".join(f"{each.path}.{found[0].name}" for each in owners)
        raise DayproofError(f"several classes have such a method: choose from {choices}")
    return [each for each in found if len(owners) == 1 or each.owner is _main_class(unit)]


def _from_methods(methods: Sequence[Member], sources: Sources) -> tuple[list[_Way], list[str]]:
    """The ways to call each overload, and notes on those that have none."""
    ways: list[_Way] = []
    errors = {}
    for method in methods:
        types = ", ".join(each.type for each in method.variables)
        overload = f"({types})" if len(methods) > 1 else ""
        try:
            ways += (_Way(form, method, overload) for form in forms_of(method, sources))
        except DayproofError as error:
            errors[overload] = error
    if not ways:
        raise next(iter(errors.values()))
    return ways, [f"The overload {name} is not checked: {why}." for name, why in errors.items()]


def _from_call(
    text: str, owner: Class, methods: Sequence[Member], project: Project
) -> tuple[_Way, Sources]:
    """The sources that it gives have the expression in them, so that what it names is found."""
    named = methods[0] if methods else None
    call, as_method = expression.read(text, owner.unit, named)
    unit = Unit(owner.unit.path, generating.with_member(owner, as_method))
    sources = Sources(unit, project.source_roots)
    its_owner = next(each for each in unit.classes if each.path == owner.path)
    members = reached(sources, its_owner.members[-1:])
    types = [slot.type for slot in call.slots]
    zone = zone_for(members, types, named.result if named else "")
    return _Way(Form(call, "Object", zone, members), named), sources


def _runner(
    compiled: building.Compiled, owner: Class, forms: Sequence[Form], project: Project, key: str
) -> tuple[bytes, list[generating.Entry]]:
    kept = [each for each in compiled.main.classes if each.path == owner.path]
    if not kept:
        raise DayproofError(f"it does not compile: {compiled.first_error}")
    text, entries = generating.calls_within(kept[0], forms)
    texts = {
        owner.unit.path.name: text,
        f"{generating.RUNNER}.java": generating.runner(forms, entries),
    }
    class_path = [compiled.classes, *project.class_path]
    try:
        classes = building.compile_texts(texts, class_path, f"{key} {compiled.classes}")
    except DayproofError as error:
        call = forms[0].call
        shown = call.shown.format(*(slot.name or "..." for slot in call.slots))
        cause = compiled.first_error and f" The project's first error is {compiled.first_error}."
        raise DayproofError(f"the call {shown} does not compile: {error}.{cause}") from None
    return building.as_jar(compiled.classes, classes), entries


def _signature(way: _Way, options: Options) -> Signature:
    call, method = way.form.call, way.method
    return Signature(
        name=method.name if method else "java",
        arguments=call.slots,
        result=standard_types.result(way.form.result),
        template=call.shown,
        comment=method.comment if method and not options.call else "",
        overload=way.overload,
        is_named=method is not None,
    )


def _about_zone(form: Form) -> list[str]:
    if not (form.zone and form.has_moment) or form.is_given_zone:
        return []
    return [f"Going by its code, a moment's date is that in {form.zone}."]
