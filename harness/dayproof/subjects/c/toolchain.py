"""Finding and running the compilers."""

import importlib.util
import os
import re
import shlex
import shutil
import subprocess
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Literal

from msgspec import Struct

from dayproof.errors import DayproofError, Unavailable, unknown_name

Language = Literal["c", "c++"]

# The heaviest real headers compile in seconds; a build that takes this long will not end.
MAX_COMPILER_SECONDS = 50

# How clang names each --target. Plain `char` is signed on an AVR and unsigned on an ARM.
TARGETS = {
    "avr": ("-target", "avr-freestanding", "-fsigned-char"),
    "arm32": ("-target", "arm-freestanding-eabi", "-funsigned-char"),
}

_DIALECTS = {
    # The older meaning of `inline` always leaves a definition to link with.
    "c": ("-std=gnu17", "-fgnu89-inline"),
    # Without access control, a private method can be checked too.
    "c++": ("-std=gnu++20", "-fno-access-control", "-Wno-narrowing", "-Wno-register"),
}
# C would otherwise guess at a type that a missing header should have declared.
_NO_IMPLICIT_DECLARATIONS = ("-Werror=implicit-function-declaration", "-Werror=implicit-int")

_DEFAULT_COMPILERS = {"c": ("CC", "gcc", "cc", "clang"), "c++": ("CXX", "g++", "c++", "clang++")}
_ERROR = re.compile(r"^(.*?):(\d+):(?:\d+:)? (?:fatal )?error: (.*)$", re.MULTILINE)


class Compiler(Struct, frozen=True):
    command: tuple[str, ...]

    def run(self, *arguments: str | Path, text: str = "") -> subprocess.CompletedProcess[str]:
        try:
            return subprocess.run(
                [*self.command, *arguments],
                input=text,
                capture_output=True,
                encoding="utf-8",
                errors="replace",
                env={**os.environ, "LC_ALL": "C"},
                timeout=MAX_COMPILER_SECONDS,
                check=False,
            )
        except subprocess.TimeoutExpired:
            raise DayproofError(f"the compiler took over {MAX_COMPILER_SECONDS} s") from None
        except (OSError, ValueError) as error:
            raise DayproofError(f"cannot run {self.command[0]}: {error}") from None

    @property
    def macros(self) -> dict[str, str]:
        """Its predefined macros when tuned for this CPU. They identify the compiler and the CPU."""
        return _predefined(self)[1]

    @property
    def tuning(self) -> tuple[str, ...]:
        return _predefined(self)[0]

    @property
    def is_clang(self) -> bool:
        return "__clang__" in self.macros

    @property
    def major(self) -> int:
        return int(self.macros.get("__clang_major__" if self.is_clang else "__GNUC__", 0))

    @property
    def name(self) -> str:
        version = self.macros.get("__VERSION__", "").strip('"')
        return version if self.is_clang else f"gcc {version}"


@cache
def _predefined(compiler: Compiler) -> tuple[tuple[str, ...], dict[str, str]]:
    for tuning in (("-march=native",), ()):
        done = compiler.run(*tuning, "-dM", "-E", "-x", "c", "-")
        macros = dict(re.findall(r"^#define (\w+) (.*)$", done.stdout, re.MULTILINE))
        if not done.returncode and "__GNUC__" in macros:
            return tuning, macros
    raise Unavailable(f"{compiler.command[0]} does not work as a compiler: use gcc or clang")


def host_compiler(language: Language) -> Compiler:
    variable, *usual = _DEFAULT_COMPILERS[language]
    try:
        chosen = shlex.split(os.environ.get(variable, ""))
    except ValueError as error:
        raise DayproofError(f"cannot read ${variable}: {error}") from None
    for program, *rest in [chosen] if chosen else [[name] for name in usual]:
        if found := shutil.which(program):
            return Compiler((found, *rest))
    cause = f"${variable} names {chosen[0]}, which was not found" if chosen else "none was found"
    raise Unavailable(
        f"a {language.upper()} compiler is needed, but {cause}: install {usual[0]} "
        f"(apt install build-essential), or set ${variable}"
    )


def cross_compiler() -> Compiler:
    package = importlib.util.find_spec("ziglang")
    if not package or not package.origin:
        raise Unavailable("--target needs the ziglang package: pip install ziglang")
    return Compiler((str(Path(package.origin).with_name("zig")), "clang"))


@dataclass(frozen=True)
class Dialect:
    """The language of a subject, and the machine that it was written for if not this one."""

    language: Language
    target: str | None = None
    # Those of the project's own flags that change what code means, such as `-funsigned-char`.
    own_flags: tuple[str, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        if self.target is not None and self.target not in TARGETS:
            raise unknown_name("target", self.target, TARGETS)

    @property
    def compiler(self) -> Compiler:
        return cross_compiler() if self.target else host_compiler(self.language)

    @property
    def flags(self) -> tuple[str, ...]:
        strict = _NO_IMPLICIT_DECLARATIONS if self.language == "c" else ()
        cross = (*TARGETS[self.target], "-ffreestanding") if self.target else ()
        return (*_DIALECTS[self.language], *strict, *cross, *self.own_flags)

    @property
    def preprocessed_input(self) -> tuple[str, ...]:
        return ("-x", "cpp-output" if self.language == "c" else "c++-cpp-output", "-")


def errors_in(output: str) -> list[tuple[str, int, str]]:
    """The file, line and text of each error that a compiler printed."""
    return [
        (file, int(line), re.sub(r" \[-[Wf][^\]]*\]$", "", message))
        for file, line, message in _ERROR.findall(output)
    ]


def first_error(output: str) -> str:
    for file, line, message in errors_in(output):
        return f"{file}:{line}: {message}"[:500]
    return " ".join(output.split())[:500] or "the compiler failed without a message"
