"""Compiling a subject and the code that drives it into a shared library."""

import ctypes
import re
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from msgspec import Struct

from dayproof.errors import DayproofError
from dayproof.files import digest
from dayproof.subjects.c.building.cache import cached
from dayproof.subjects.c.reading.markers import users_part
from dayproof.subjects.c.toolchain import Compiler, Dialect, first_error, host_compiler

# The checks for undefined behaviour, each of which has a handler in runtime.c. Alignment is left
# out, since firmware reads bytes as words on purpose.
CHECKS = (
    "signed-integer-overflow,integer-divide-by-zero,shift,bounds,null,object-size,"
    "float-cast-overflow,bool,enum,vla-bound,builtin,unreachable,return"
)
# The optimiser may not round differently from the source, nor assume that a loop ends.
NO_ASSUMPTIONS = ("-ffp-contract=off", "-fno-finite-loops", "-fno-strict-aliasing")
# gcc would drop the overflow check of a value that goes unused, which inlining makes common.
_KEEP_DEAD_CHECKS = ("-fno-tree-dce", "-fno-tree-dse", "-fno-tree-sink")

PLAIN = ("-O1", "-fno-sanitize-recover=all")
INSTRUMENTED = (*PLAIN, "-fsanitize-coverage=trace-cmp")
# Asked for comparisons alone, clang adds a kind of coverage that Atheris aborts on.
CLANG_FEEDBACK = "-fsanitize-coverage=trace-cmp,inline-bool-flag"
FAST = ("-O3", "-fsanitize-undefined-trap-on-error")

_RUNTIME = "".join(
    Path(__file__).with_name(name).read_text() for name in ("runtime.c", "text.c", "clock.c")
)
# As one text and not optimised it builds in a third of the time. No fast loop runs through it.
_RUNTIME_FLAGS = ("-std=gnu17", "-O0", "-U_FORTIFY_SOURCE", "-shared", "-fPIC", "-pipe", "-xc")
_OBJECT = ("-c", "-pipe", "-fPIC", "-ffunction-sections", "-fdata-sections", "-fvisibility=hidden")
# runtime.c replaces these: the failure of `assert` and of the C++ library's checks, and `mktime`.
_REPLACED = ("__assert_fail", "_ZSt21__glibcxx_assert_failPKciS0_S0_", "mktime")
# clock.c replaces these. The last is `std::chrono::system_clock::now`.
CLOCKS = (
    *("time", "gettimeofday", "clock_gettime", "timespec_get"),
    "_ZNSt6chrono3_V212system_clock3nowEv",
)
_EXPORTS = "{ global: dayproof_call; dayproof_years; dayproof_symbol; local: *; };"
_DEFINITION = re.compile(r"\b([a-z_][a-z0-9_]*)\s*\([^()]*\)\s*\{")
_UNDEFINED = re.compile(r"undefined (?:reference to [`']|(?:hidden )?symbol: )([^'\n]+)")

# One runtime of each name, since a subject must jump back into the very copy that called it.
_loaded: dict[str, ctypes.CDLL] = {}
_runtime_lock = threading.Lock()


class BuildError(DayproofError):
    """The subject did not compile, or needs the `undefined` symbols."""

    def __init__(self, message: str, undefined: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.undefined = undefined


class Build(Struct, frozen=True):
    """One way to compile a subject's preprocessed text, followed by its driver."""

    dialect: Dialect
    mode: tuple[str, ...]
    # If it is linked with other files of the project: the symbols that they take from each other.
    shared: tuple[str, ...] = ()
    # Whether one of those files is C++.
    needs_cpp: bool = False

    @property
    def compiler(self) -> Compiler:
        return host_compiler(self.dialect.language)

    @property
    def flags(self) -> tuple[str, ...]:
        compiler = self.compiler
        flags = [*self.mode, f"-fsanitize={CHECKS}", *NO_ASSUMPTIONS]
        if self.mode == FAST:
            flags += compiler.tuning
        if compiler.is_clang:
            if self.mode == INSTRUMENTED:
                flags.append(CLANG_FEEDBACK)
        else:
            # The first also checks an array that ends a struct. The second drops unused functions
            # before their inline assembly is looked at.
            whole = [] if self.shared else ["-fwhole-program"]
            flags += ["-fsanitize=bounds-strict", *whole, *_KEEP_DEAD_CHECKS]
        if compiler.is_clang or compiler.major >= 12:
            # A variable that is read before it is set has the same value in every build.
            flags.append("-ftrivial-auto-var-init=pattern")
        return tuple(flags)

    def load(self, text: str, *objects: Path) -> ctypes.CDLL:
        try:
            path = self.link(text, *objects)
            runtime()
            return ctypes.CDLL(str(path))
        except OSError as error:
            raise DayproofError(f"cannot load the compiled subject: {error}") from None

    def link(self, text: str, *objects: Path) -> Path:
        """The shared library for a text, built now or found in the cache."""
        flags = self._flags_for(text)
        libraries = ("-lm", "-lstdc++") if self.needs_cpp else ("-lm",)

        def build(output: Path) -> None:
            exports = output.with_name("exports")
            exports.write_text(_EXPORTS)
            # Only the exports are kept, so that what they do not need may be left undefined.
            linker = ["--gc-sections", "--no-undefined", f"--version-script={exports}"]
            linker += (f"--wrap={name}" for name in _REPLACED + CLOCKS if name not in self.shared)
            options = [word for option in linker for word in ("-Xlinker", option)]
            compiled = output.with_name("subject.o")
            source = self.dialect.preprocessed_input
            run(self.compiler, *flags, *_OBJECT, "-o", compiled, *source, text=text)
            inputs = (*objects, _runtime_file())
            # Linked apart, or the compiler would add its own sanitizer library.
            run(self.compiler, "-shared", "-o", output, compiled, *inputs, *libraries, *options)

        names = (*map(str, objects), _runtime_name())
        return cached(f"{digest(identity(self.compiler), *flags, *names, text)}.so", build)

    def compile(self, text: str) -> Path:
        """The object file for a text, built now or found in the cache."""
        flags = (*self._flags_for(text), *_OBJECT, *self.dialect.preprocessed_input)
        name = f"{digest(identity(self.compiler), *flags, text)}.o"
        return cached(name, lambda output: run(self.compiler, *flags, "-o", output, text=text))

    def _flags_for(self, text: str) -> tuple[str, ...]:
        # The compiler would put its own `abs` or `floor` in the place of the file's.
        own = sorted(
            {*_DEFINITION.findall(users_part(text)), *filter(str.isidentifier, self.shared)}
        )
        return (*self.dialect.flags, *self.flags, *(f"-fno-builtin-{name}" for name in own))


@cache
def identity(compiler: Compiler) -> str:
    """A digest that changes with the compiler and with the CPU."""
    return digest(*compiler.command, repr(sorted(compiler.macros.items())))


def run(compiler: Compiler, *arguments: str | Path, text: str = "") -> str:
    done = compiler.run(*arguments, text=text)
    if done.returncode:
        undefined = tuple(dict.fromkeys(_UNDEFINED.findall(done.stderr)))
        raise BuildError(first_error(done.stderr), undefined)
    return done.stdout


@contextmanager
def building_runtime() -> Iterator[None]:
    """Build it meanwhile. Whoever needs it waits for that, and meets any error again."""
    with ThreadPoolExecutor(1) as pool:
        pool.submit(_runtime_file)
        yield


def _runtime_name() -> str:
    return f"runtime-{digest(identity(host_compiler('c')), _RUNTIME)}.so"


def _runtime_file() -> Path:
    compiler, name = host_compiler("c"), _runtime_name()
    # Subjects ask for it by this name, and so find it loaded wherever the cache now is.
    flags = (*_RUNTIME_FLAGS, f"-Wl,-soname,{name}")
    with _runtime_lock:
        return cached(name, lambda output: run(compiler, *flags, "-o", output, "-", text=_RUNTIME))


def runtime() -> ctypes.CDLL:
    """runtime.c, loaded into this process."""
    path = _runtime_file()
    if path.name not in _loaded:
        library = ctypes.CDLL(str(path))
        library.dayproof_attempt.argtypes = [ctypes.c_void_p] * 4
        library.dayproof_detail.restype = ctypes.c_char_p
        _loaded[path.name] = library
    return _loaded[path.name]
