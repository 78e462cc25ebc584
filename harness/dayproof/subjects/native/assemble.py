"""Putting a subject's text and an entry together as a program."""

from dayproof.files import digest
from dayproof.subjects.native.build import PLAIN, Build
from dayproof.subjects.native.driver import Driver
from dayproof.subjects.native.entry import Entry
from dayproof.subjects.native.markers import MARKER
from dayproof.subjects.native.program import NativeProgram
from dayproof.subjects.native.symbol import Symbol
from dayproof.subjects.native.syntax import clang_arguments
from dayproof.subjects.native.toolchain import Dialect


def assemble(
    text: str,
    dialect: Dialect,
    entry: Entry,
    *,
    source: str,
    notes: tuple[str, ...] = (),
    symbol: Symbol | None = None,
) -> NativeProgram:
    text += entry.text()
    if dialect.target:
        # The subject is compiled apart, so its driver sees only the sizes of its types.
        rows = (tuple(number.host for number in row) for row in (entry.arguments, entry.results))
        driver = Driver("c", *rows)
        build = {"compiler": "clang, from ziglang", "target": dialect.target}
    else:
        rows = (tuple(number.ctype for number in row) for row in (entry.arguments, entry.results))
        driver = Driver(dialect.language, *rows, knows_exceptions="class exception\n" in text)
        flags = " ".join(Build(dialect, PLAIN).flags)
        build = {"compiler": dialect.compiler.name, "flags": flags}
    return NativeProgram(
        signature=entry.signature,
        fingerprint=digest(MARKER.sub("", text), repr(dialect), symbol.digest if symbol else ""),
        source=source,
        build={"language": dialect.language.upper(), **build},
        notes=notes,
        text=text,
        clang_arguments=clang_arguments(dialect, text),
        dialect=dialect,
        driver=driver,
        symbol=symbol,
    )
