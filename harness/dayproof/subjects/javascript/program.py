"""A JavaScript or TypeScript subject: `file.js:function`, or `node` with `--call`."""

import re
from collections.abc import Iterable
from pathlib import Path

from msgspec.structs import replace

from dayproof import files
from dayproof.errors import DayproofError, Unavailable, unknown_name
from dayproof.operations.convention import Convention
from dayproof.options import Options
from dayproof.subjects.finding.languages import is_source
from dayproof.subjects.interface import Cursor, Program, Signature, Slot
from dayproof.subjects.javascript import loading, node
from dayproof.subjects.javascript.calling import date_fields, forms, results
from dayproof.subjects.javascript.calling.date_fields import Reading
from dayproof.subjects.javascript.calling.forms import Form
from dayproof.subjects.javascript.calling.shapes import ZONE_MARK
from dayproof.subjects.javascript.loading import Script
from dayproof.subjects.javascript.reading import definitions, syntax
from dayproof.subjects.javascript.reading.definitions import EXPORTS, Definition
from dayproof.subjects.javascript.reading.reach import Reach
from dayproof.subjects.javascript.reading.source import Source
from dayproof.subjects.python.forms import CALL_VARIABLES
from dayproof.subjects.runners import protocol, sources
from dayproof.subjects.runners.process import Runner
from dayproof.subjects.runners.program import RunnerFunction, RunnerProgram
from dayproof.subjects.runners.trees import text_of

# So many of the files that it imports are read, for their types and their habits.
_MAX_NEIGHBOURS = 40
_ASSUMED_LOCAL = (
    "Nothing in it says whether a Date stands for its local date or its UTC one. It is taken as "
    "local; --instants utc takes the other."
)


class JavaScriptProgram(RunnerProgram, frozen=True, kw_only=True):
    language = "javascript"
    min_loop_calls = 5000
    has_settable_clock = True

    script: Script
    # The call, as a function of a row, in the scope of the subject.
    entry: str
    reading: Reading
    # The files that the fingerprint covers.
    loaded: frozenset[str]

    def open(self, cursor: Cursor) -> RunnerFunction:
        return _Function(cursor, self)

    def start(self, loop: str = "") -> Runner:
        runner = self.script.start()
        runner.ask("entry", [self.entry, self.reading.arguments, self.reading.result])
        return self.with_loop(runner, loop) if loop else runner

    def with_loop(self, runner: Runner, loop: str) -> Runner:
        runner.ask("loop", [loop])
        return runner

    def loop_source(self, convention: Convention) -> tuple[str, int] | None:
        from dayproof.subjects.javascript import loop

        return loop.source(convention)

    def slots_named(self, name: str) -> tuple[Slot, ...]:
        return results.slots_named(name)


class _Function(RunnerFunction):
    program: JavaScriptProgram

    def files(self) -> dict[str, str]:
        """Those that it has imported while it was being called."""
        paths = {sources.relative(each) for each in loading.files_loaded(self.runner)}
        return {each: files.digest_file(Path(each)) for each in paths - self.program.loaded}


def prepare(options: Options) -> list[Program]:
    source, name = _named_in(options)
    found = definitions.named(name, source.definitions) if name else None
    scope = found.scope if found else source.root
    reach = Reach(scope, found.function) if found else None
    if options.call:
        names = f"({', '.join(CALL_VARIABLES)}, f)"
        code = f"{names} => ({options.call.strip().rstrip(';')}, {found.path if found else 0})"
        call = syntax.parse(Path("call.js"), code)
        reach = Reach(scope, call) if found or not name else None
    try:
        script, runner = loading.load(source, scope, reach)
    except DayproofError as error:
        if found or not name or isinstance(error, Unavailable) or source.root.has_error:
            raise
        unknown = unknown_name("function", name, (each.name for each in source.definitions))
        raise DayproofError(f"{error}; and it has an {unknown}") from None
    if name and not found:
        found = _found_by_running(name, source, runner)
    paths = [each for each in loading.files_loaded(runner) if each.is_file()]
    runner.close()
    source.neighbours = _neighbours(source, paths)
    if options.call:
        ways = [forms.from_call(options.call, found.path if found else "")]
    else:
        assert found is not None
        ways = forms.forms_of(found, source)
    shared = JavaScriptProgram(
        signature=_signature(found),
        fingerprint=sources.fingerprint(paths, script.text, *script.replies.values()),
        source=text_of(found.place) if found else options.call or "",
        build={"node": node.version()},
        notes=script.notes,
        files_to_send=sources.files_to_send([*paths, *_manifests(paths)]),
        may_use_zone=not (reach and reach.is_pure),
        script=script,
        entry="",
        reading=Reading("local", "local"),
        loaded=frozenset(map(sources.relative, paths)),
    )
    return [
        _with_form(shared, each, _reading(each, found, source, reach, options)) for each in ways
    ]


def _named_in(options: Options) -> tuple[Source, str]:
    if (options.subject or "").lower() == "node":
        if not options.call:
            raise DayproofError("node needs --call, with the expression to check")
        return Source(Path("[call].cjs"), ""), ""
    path, name = sources.named_in(options)
    return Source(path, files.read_text(path)), name


def _found_by_running(name: str, source: Source, runner: Runner) -> Definition:
    """A function that the file imports, renames or builds, as it shows itself."""
    is_path = re.fullmatch(r"[\w$]+(\.[\w$]+)*", name)
    paths = [name, f"{EXPORTS}.{name}", f"{EXPORTS}.default.{name}"] if is_path else []
    for path in [f"{EXPORTS}.default", EXPORTS] if name == "default" else paths:
        for word in runner.ask("function-text", [path]):
            text = protocol.value_of(word)
            # The second is for a method, and the third for a function that is built in.
            for wrapped in (f"f = {text}", f"f = {{ {text} }}", "f = (value) => 0"):
                its = Source(Path("found.js"), wrapped)
                if its.definitions and not its.root.has_error:
                    return replace(its.definitions[0], path=path)
    raise unknown_name("function", name, (each.name for each in source.definitions))


def _signature(found: Definition | None) -> Signature:
    if not found:
        return Signature("f", (), None, "", is_named=False)
    owner = found.name.rpartition(".")[0] if found.owner else ""
    return Signature(found.short_name, (), None, "", found.comment, owner=owner)


def _neighbours(source: Source, paths: Iterable[Path]) -> list[Source]:
    own = (each for each in paths if "node_modules" not in each.parts and is_source(each))
    others = [each for each in own if each != source.path.resolve()]
    return [Source(each, files.read_text(each)) for each in others[:_MAX_NEIGHBOURS]]


def _manifests(paths: Iterable[Path]) -> set[Path]:
    """Node.js needs each `package.json` to find a package's files, and to tell their kind."""
    here = Path.cwd()
    folders = {folder for path in paths for folder in path.parents if folder.is_relative_to(here)}
    return {folder / "package.json" for folder in folders}


def _reading(
    form: Form, found: Definition | None, source: Source, reach: Reach | None, options: Options
) -> Reading:
    if options.instants in ("utc", "local"):
        stated: date_fields.Fields = "utc" if options.instants == "utc" else "local"
        return Reading(stated, stated)
    by_call = date_fields.result_of_call(options.call or "")
    if by_call or not found:
        return Reading("local", by_call or "local")
    return date_fields.reading_of(found, source, reach, form)


def _with_form(shared: JavaScriptProgram, form: Form, reading: Reading) -> JavaScriptProgram:
    call = form.call
    cells = [f"dayproof_{index}" for index in range(len(call.slots))]
    entry = f"({', '.join(cells)}) => ({call.make.format(*cells)}\n)"
    shown = call.shown.replace(ZONE_MARK, "Z" if reading.arguments == "utc" else "")
    return replace(
        shared,
        signature=replace(shared.signature, arguments=call.slots, template=shown),
        fingerprint=files.digest(shared.fingerprint, entry, reading.arguments, reading.result),
        notes=(*shared.notes, *form.notes, *([_ASSUMED_LOCAL] if reading.is_assumed else [])),
        may_use_zone=shared.may_use_zone or bool(form.dates),
        entry=entry,
        reading=reading,
    )
