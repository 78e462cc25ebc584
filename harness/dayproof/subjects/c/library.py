"""A function in a shared library, called as its `--signature` declares."""

import re
from contextlib import suppress
from pathlib import Path

from msgspec.structs import replace

from dayproof.errors import DayproofError
from dayproof.options import Options
from dayproof.subjects.c.assemble import assemble
from dayproof.subjects.c.building.build import BuildError
from dayproof.subjects.c.building.symbol import Symbol
from dayproof.subjects.c.calling.driver import exported
from dayproof.subjects.c.calling.entries import entries
from dayproof.subjects.c.calling.expression import Call, call_entry, parse_call
from dayproof.subjects.c.project.commands import Command
from dayproof.subjects.c.project.layout import layout_around
from dayproof.subjects.c.reading.header_search import HeaderSearch
from dayproof.subjects.c.reading.preprocess import Flags, preprocess
from dayproof.subjects.c.reading.syntax import Tree, kind
from dayproof.subjects.c.toolchain import Dialect
from dayproof.subjects.interface import Program

_DIALECT = Dialect("c")
_KNOWN_TYPES = "".join(f"#include <{name}.h>\n" for name in ("stdbool", "stddef", "stdint", "time"))
_DECLARED = "dayproof_declared"
_CALLEE = f"((__typeof__(&{_DECLARED}))dayproof_symbol)"


def prepare(options: Options) -> list[Program]:
    library, _, name = (options.subject or "").rpartition(":")
    if not library or not name.isidentifier():
        raise DayproofError(f"{options.subject!r} names no function: write LIBRARY:FUNCTION")
    if options.target:
        raise DayproofError("--target needs source code: a library is built for this machine")
    example = f"--signature 'long {name}(int year, int month, int day)'"
    if not options.signature:
        raise DayproofError(f"a library does not record its types: add one such as {example}")
    symbol = Symbol.find(library, name)
    calls = [None] if options.call is None else parse_call(options.call, name, _CALLEE)
    # Under another name, the declaration cannot clash with one in <time.h>.
    declared = re.sub(rf"\b{name}(?=\s*\()", _DECLARED, options.signature)
    if _DECLARED not in declared:
        raise DayproofError(f"the signature must declare {name}, as in {example}")
    for call in calls[:-1]:
        with suppress(DayproofError):
            return _programs(symbol, declared, call, options)
    return _programs(symbol, declared, calls[-1], options)


def _programs(symbol: Symbol, declared: str, call: Call | None, options: Options) -> list[Program]:
    name = symbol.name
    written = f"{_KNOWN_TYPES}{declared}\n;"
    flags, code = Flags.of(options, Command()), call.code if call else ""
    search = HeaderSearch(layout_around(Path.cwd()), _DIALECT, "none", has_command=False)
    preprocessed = preprocess("signature", written, _DIALECT, flags, search, code)
    tree = Tree(f"{preprocessed.text}{exported('c')} void *dayproof_symbol;\n", _DIALECT)
    function = tree.find(_DECLARED)
    error = tree.error_after(preprocessed.text.find('"signature"', preprocessed.text.rfind(" 3\n")))
    if error or function is None or kind(function) != "FUNCTION_DECL":
        cause = (error or "it declares no function").replace(_DECLARED, name)
        raise DayproofError(f"cannot read the signature: {cause}")
    if call:
        found = [call_entry(tree.text, _DIALECT, name, replace(call, code=preprocessed.call))]
    else:
        found = entries(tree, function, name, _CALLEE)
    programs = [
        assemble(tree.text, _DIALECT, entry, source=options.signature or "", symbol=symbol)
        for entry in found
    ]
    try:
        programs[0].link()
    except BuildError as failure:
        raise DayproofError(f"cannot build a call of {name}: {failure}") from None
    return list(programs)
