"""A Python subject: `file.py:function`, `package.module:Class.method`, or a pickled callable."""

import contextlib
import importlib.util
import inspect
import platform
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from msgspec import Struct, field
from msgspec.structs import replace

from dayproof import files
from dayproof.calendars.zones import UTC
from dayproof.errors import DayproofError, unknown_name
from dayproof.operations.convention import Convention
from dayproof.operations.roles import Row
from dayproof.options import Options
from dayproof.subjects.interface import (
    Cursor,
    Function,
    Outcome,
    Program,
    ResultTime,
    Scanner,
    Signature,
)
from dayproof.subjects.python import (
    callees,
    comments,
    environment,
    forms,
    importing,
    inventory,
    loops,
    methods,
    offsets,
    parameters,
    pickling,
    shadowing,
    values,
    zone_reach,
)
from dayproof.subjects.python.clock import CLOCK
from dayproof.subjects.python.environment import Environment
from dayproof.subjects.python.locations import is_installed
from dayproof.subjects.python.state import State

_NO_LLVM = "llvmlite is not installed, so sweeps are far slower: pip install llvmlite"


class Origin(Struct, frozen=True):
    """Where to get the subject: the attribute `name` of a file or module, or else `pickled`."""

    where: str
    name: str
    # Folders to import from, relative to the working directory.
    roots: tuple[str, ...]
    pickled: bytes = b""
    environment: Environment = field(default_factory=Environment)

    def load(self) -> tuple[Any, dict[str, Any]]:
        """The subject, and the names that `--call` may use."""
        roots = [Path(root).resolve() for root in self.roots]
        CLOCK.start()
        if self.pickled:
            with importing.importing(self.name, roots, self.environment):
                return pickling.unpack(self.pickled), {}
        # Only the first folder is one that `python file.py` or `python -m` would search first.
        shadowing.allow(roots[0])
        with importing.importing(self.where, roots, self.environment):
            if importing.is_file(self.where):
                module = importing.import_file(Path(self.where))
            else:
                module = importlib.import_module(self.where)
            package = module.__name__.partition(".")[0]
            names = {package: sys.modules[package], **vars(module)}
        found: Any = module
        for part in filter(None, self.name.split(".")):
            part = methods.real_name(found, part)
            if not hasattr(found, part):
                public = (name for name in dir(found) if not name.startswith("__"))
                raise unknown_name("function", part, public)
            found = getattr(found, part)
        return found, names


class PythonFunction(Function):
    def __init__(self, cursor: Cursor, entry: Callable[..., object]) -> None:
        super().__init__(cursor)
        self.entry = entry
        self._digests: dict[Path, str] = {}
        # Those that are loaded by now are in the fingerprint.
        self._modules_seen = set(sys.modules)

    def call(self, arguments: Row) -> Outcome:
        try:
            value = self.entry(*arguments)
        except BaseException as error:
            return values.failed_with(error)
        return values.read(value)

    def scanner(self, convention: Convention, inputs: int) -> Scanner:
        before = set(sys.modules)
        scanner = loops.scanner(self.entry, convention, self.cursor, inputs, values.read)
        # What the loop imports for itself is no part of the subject.
        self._modules_seen |= sys.modules.keys() - before
        return scanner

    def taking_the_clock(self) -> Function:
        return PythonFunction(self.cursor, CLOCK.as_last_argument(self.entry))

    def has_read_clock(self) -> bool:
        return CLOCK.was_read

    def forget_clock_readings(self) -> None:
        CLOCK.was_read = False

    def constants(self) -> set[int]:
        return callees.constants(self.entry)

    def files(self) -> dict[str, str]:
        if importing.started_programs:
            return {files.UNTRACKED: "the function starts another program"}
        new_modules = sys.modules.keys() - self._modules_seen
        self._modules_seen |= new_modules
        used = {
            *importing.opened,
            *importing.databases,
            *inventory.module_files(new_modules).values(),
        }
        for path in used - self._digests.keys():
            self._digests[path] = files.digest_file(path)
        return {
            files.path_text(path) if is_installed(path) else inventory.relative(path): digest
            for path, digest in self._digests.items()
        }


class PythonProgram(Program, frozen=True, kw_only=True):
    origin: Origin
    form: forms.Form
    # Whether the form is the user's own expression, which may use the module's names.
    custom: bool
    modules: dict[str, str]
    # If set, the offset of an aware result is judged too.
    result_time: ResultTime | None = None

    def open(self, cursor: Cursor) -> PythonFunction:
        subject, namespace = self.origin.load()
        for name, digest in inventory.module_digests(self.modules).items():
            if digest != self.modules[name]:
                raise DayproofError(f"module {name} is not as it was when the run began")
        entry = self.form.entry(subject, namespace if self.custom else {})
        if self.result_time:
            entry = offsets.judging_offsets(entry, self.result_time)
        return PythonFunction(cursor, entry)

    def open_instrumented(self, cursor: Cursor) -> PythonFunction:
        import atheris

        opened = self.open(cursor)
        for function in callees.functions(opened.entry):
            # One that Atheris cannot rewrite still runs, and gives no feedback.
            with contextlib.suppress(Exception):
                atheris.instrument_func(function)
        return opened

    def with_arguments_in(self, zone: str) -> Program | None:
        template = parameters.in_zone(self.form.template, zone)
        if self.custom or template == self.form.template:
            return None
        shown = parameters.in_zone(self.signature.template, zone)
        return replace(
            self,
            form=replace(self.form, template=template),
            signature=replace(self.signature, template=shown),
        )

    def with_offsets_judged(self, time: ResultTime) -> Program:
        return replace(self, result_time=time)

    def loop_modules(self, calls: int) -> tuple[str, ...]:
        # One that imports llvmlite itself must get its own copy.
        if calls < loops.MIN_COMPILED or "llvmlite" in self.modules:
            return ("dayproof.subjects.python.loops.interpreter",)
        return "dayproof.subjects.python.loops.compiled", "llvmlite.binding"

    def solver_modules(self) -> tuple[str, ...]:
        return ("dayproof.compiler.python_to_terms",)

    def code(self, cursor: Cursor) -> tuple[Any, ...]:
        return "python", self.open(cursor).entry, len(self.signature.arguments)


def prepare(options: Options) -> list[Program]:
    return _programs(replace(_named(options, []), environment=environment.active()), options)


def prepare_pickled(options: Options, pickled: bytes, search_path: list[str]) -> list[Program]:
    """For a function passed to `dayproof.check`. If it is not pickled, `options` names it."""
    return _programs(_passed(options, pickled, search_path), options)


def digest_of_passed(
    _: object, options: Options, pickled: bytes, search_path: list[str], late_imports: set[str]
) -> Iterator[str]:
    """A worker's task: the state of the function that `prepare_pickled` would load."""
    subject, _ = _passed(options, pickled, search_path).load()
    with importing.importing("a module that it uses", [], Environment()):
        for name in sorted(late_imports):
            importlib.import_module(name)
        digest = State(subject, late_imports).digest
    yield digest


def _passed(options: Options, pickled: bytes, search_path: list[str]) -> Origin:
    """The origin of a function that was passed to `dayproof.check`."""
    roots = [Path(folder) for folder in search_path if folder not in sys.path]
    if pickled:
        return Origin("", options.name or "f", _relative(roots), pickled)
    return _named(options, roots)


def _named(options: Options, more_roots: list[Path]) -> Origin:
    """The origin of a subject such as `dates.py:to_days`."""
    assert options.subject is not None
    where, colon, name = options.subject.rpartition(":")
    if not colon:
        where, name = name, ""
    if not (name or options.call):
        raise DayproofError(f"name a function in it, as {where}:function")
    roots = [Path.cwd()]
    if importing.is_file(where):
        files.read_bytes(Path(where))
        path = Path(where).resolve()
        roots = [importing.locate(path)[0], path.parent, *roots]
        where = inventory.relative(path)
    return Origin(where, name, _relative([*roots, *more_roots]))


def _programs(origin: Origin, options: Options) -> list[Program]:
    before = set(sys.modules) - {origin.where}
    subject, namespace = origin.load()
    is_opaque = bool(options.call or origin.pickled)
    may_use_zone = is_opaque or zone_reach.may_use_zone(namespace["__name__"])
    modules = inventory.module_digests(set(sys.modules) - before)
    own = inventory.own_files([Path(root).resolve() for root in origin.roots])
    digests = sorted({*modules.values(), *map(files.digest_file, own)})
    name = origin.name.rpartition(".")[2] or "f"
    if options.call:
        ways = [forms.from_call(options.call)]
    else:
        origin, subject, ways = _ways_to_call(subject, origin, name)
    shown = (origin.name or "f").replace("{", "{{").replace("}", "}}")
    comment = comments.comment_of(subject, options.call)
    source = _source(subject)
    files_to_send = {
        inventory.relative(path): path.read_bytes()
        for path in own
        if path.stat().st_size <= files.MAX_SOURCE_BYTES
    }
    return [
        PythonProgram(
            signature=Signature(
                *(name, form.slots, None, form.template.replace("{f}", shown), comment),
                is_named=name != "<lambda>",
                owner=origin.name if form.member else "",
            ),
            fingerprint=files.digest(origin.name, origin.pickled, form.template, *digests),
            source=source,
            build={"python": f"{platform.python_implementation()} {platform.python_version()}"},
            notes=form.notes + (() if importlib.util.find_spec("llvmlite") else (_NO_LLVM,)),
            files_to_send=files_to_send,
            may_use_zone=may_use_zone or parameters.in_zone(form.template, UTC) != form.template,
            origin=origin,
            form=form,
            custom=bool(options.call),
            modules=modules,
        )
        for form in ways
    ]


def _ways_to_call(subject: Any, origin: Origin, name: str) -> tuple[Origin, Any, list[forms.Form]]:
    """The origin of what the forms call `f`, the function that they check, and the forms.

    For an instance method, a property or `__init__`, `f` is the class.
    """
    if "." in origin.name:
        of_owner = replace(origin, name=origin.name.rpartition(".")[0])
        owner, _ = of_owner.load()
        name = methods.real_name(owner, name)
        if name in ("__init__", "__new__", "__post_init__"):
            return of_owner, subject, parameters.forms_of(owner, of_owner.name)
        if methods.needs_object(owner, name):
            return of_owner, methods.function_of(owner, name), methods.forms_of(owner, name)
    if not callable(subject):
        raise DayproofError(f"{origin.name} is not a function: --call can say how to use it")
    return origin, subject, parameters.forms_of(subject, name)


def _relative(roots: list[Path]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(map(inventory.relative, roots)))


def _source(subject: Any) -> str:
    try:
        return inspect.getsource(subject)
    except Exception:  # It has none, or only text that does not tokenize.
        return ""
