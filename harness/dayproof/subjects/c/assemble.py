"""Putting a subject's text and an entry together as a program."""

import re

from msgspec.structs import replace

from dayproof.files import digest
from dayproof.subjects.c.building.build import PLAIN, Build
from dayproof.subjects.c.building.linking import Helper, shared_symbols
from dayproof.subjects.c.building.symbol import Symbol
from dayproof.subjects.c.calling.driver import Driver
from dayproof.subjects.c.calling.entry import Entry
from dayproof.subjects.c.checks.memory import BEGIN_CALL
from dayproof.subjects.c.program import NativeProgram
from dayproof.subjects.c.reading.markers import MARKER
from dayproof.subjects.c.reading.syntax import clang_arguments
from dayproof.subjects.c.toolchain import Dialect

_STD_EXCEPTION = re.compile(r"\bclass bad_exception\b")


def assemble(
    text: str,
    dialect: Dialect,
    entry: Entry,
    *,
    source: str,
    comment: str = "",
    checked_text: str | None = None,
    notes: tuple[str, ...] = (),
    symbol: Symbol | None = None,
    helpers: tuple[Helper, ...] = (),
    supplies: tuple[str, ...] = (),
) -> NativeProgram:
    """`checked_text` is `text` with the added checks, if it needs any."""
    compiled = entry.text(BEGIN_CALL if checked_text else "", sets_summer_time=not dialect.target)
    checked_text = (checked_text or text) + compiled
    text += entry.text()
    rows = entry.arguments, entry.results
    if dialect.target:
        # The subject is compiled apart, so its driver sees only the sizes of its types.
        arguments, results = (tuple(number.host for number in row) for row in rows)
        driver = Driver("c", arguments, results)
        build = {"compiler": "clang, from ziglang", "target": dialect.target}
    else:
        arguments, results = (tuple(number.ctype for number in row) for row in rows)
        driver = Driver(dialect.language, arguments, results, bool(_STD_EXCEPTION.search(text)))
        shared = shared_symbols(helpers, supplies)
        flags = " ".join((*Build(dialect, PLAIN, shared).flags, *dialect.own_flags))
        build = {"compiler": dialect.compiler.name, "flags": flags}
    return NativeProgram(
        signature=replace(entry.signature, comment=comment),
        fingerprint=digest(
            *(MARKER.sub("", checked_text), repr(dialect), symbol.digest if symbol else ""),
            *dialect.own_flags,
            *(MARKER.sub("", helper.text) for helper in helpers),
        ),
        source=source,
        build={"language": dialect.language.upper(), **build},
        notes=notes,
        text=text,
        checked_text=checked_text,
        clang_arguments=clang_arguments(dialect, text),
        dialect=dialect,
        driver=driver,
        symbol=symbol,
        helpers=helpers,
        supplies=supplies,
    )
