"""A function in a C or C++ source file."""

import re
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from dayproof.errors import DayproofError, unknown_name
from dayproof.files import read_text
from dayproof.options import Options
from dayproof.subjects.c.assemble import assemble
from dayproof.subjects.c.building.build import BuildError
from dayproof.subjects.c.calling.entries import entries
from dayproof.subjects.c.calling.entry import Entry
from dayproof.subjects.c.calling.expression import Call, call_entry, parse_call
from dayproof.subjects.c.checks.flash import flash_reads_match_tables, mentions_flash
from dayproof.subjects.c.checks.memory import with_memory_checks
from dayproof.subjects.c.checks.returns import trap_missing_returns
from dayproof.subjects.c.program import NativeProgram
from dayproof.subjects.c.reading import lookup
from dayproof.subjects.c.reading.comments import Comments
from dayproof.subjects.c.reading.headers import ARDUINO_HEADERS
from dayproof.subjects.c.reading.lexer import IDENTIFIER, without_comments
from dayproof.subjects.c.reading.missing_headers import why_headers_matter
from dayproof.subjects.c.reading.preprocess import SKETCHES, preprocess
from dayproof.subjects.c.reading.prune import Pruned
from dayproof.subjects.c.reading.references import unused_names
from dayproof.subjects.c.reading.syntax import Node, Tree, kind
from dayproof.subjects.c.toolchain import Dialect, Language
from dayproof.subjects.interface import Program

SUFFIXES = (
    *(".c", ".cc", ".cpp", ".cxx", ".c++"),
    *(".h", ".hh", ".hpp", ".hxx", ".h++", ".inl", ".ipp"),
    *SKETCHES,
)

_SUBJECT = re.compile(rf"(.*?(?:{'|'.join(map(re.escape, SUFFIXES))}))(?::(.*))?", re.I | re.S)
_NAME = re.compile(r"(::)?[^\W\d][\w$:<>, *&-]{0,500}")
_CPP_WORDS = re.compile(r"::|\b(namespace|template|class|constexpr)\b|#\s*include\s*<\w+>")
_UNCHECKED = "built without the checks for unset variables and for pointers out of bounds"
_PC_INT = "its int had 32 bits, as on this PC; for an AVR such as the Uno's, add --target avr"


def prepare(options: Options) -> list[Program]:
    match = _SUBJECT.fullmatch(options.subject or "")
    if not match or not _NAME.fullmatch(match[2] or ""):
        file = match[1] if match else "file.c"
        raise DayproofError(f"{options.subject!r} names no function: write {file}:FUNCTION")
    file, name = match[1], match[2].strip()
    text = read_text(Path(file))
    calls = [None] if options.call is None else parse_call(options.call, name, name)
    for call in calls:
        errors = []
        for language in _languages(file, text, name):
            dialect = Dialect(language, options.target)
            try:
                return _SourceFunction(file, text, name, dialect, options, call).programs()
            except DayproofError as error:
                errors.append(error)
    raise errors[0]


def _languages(file: str, text: str, name: str) -> tuple[Language, ...]:
    """`.h` may be either, and so may `.C`, which is C++ on Unix and C on Windows."""
    suffix = file[file.rindex(".") :]
    if suffix == ".c":
        return ("c",)
    if suffix not in (".C", ".h", ".H") or "::" in name or "<" in name:
        return ("c++",)
    return ("c++", "c") if _CPP_WORDS.search(without_comments(text)) else ("c", "c++")


class _SourceFunction:
    """One function of a file, read in one language: preprocessed, pruned, and then built."""

    def __init__(
        self, file: str, text: str, name: str, dialect: Dialect, options: Options, call: Call | None
    ) -> None:
        self._file, self._name, self._dialect = file, name, dialect
        self._call = call
        written = self._call.code if self._call else ""
        self._preprocessed = preprocessed = preprocess(file, text, dialect, options, written)
        self._directives, self._files = preprocessed.directives, preprocessed.files
        self._written = set(IDENTIFIER.findall(f"{name} {written}"))
        self._roots = self._written | set(IDENTIFIER.findall(preprocessed.call))
        sketch = file.lower().endswith(SKETCHES)
        self._pruned = Pruned(preprocessed.text, dialect, self._roots, sketch=sketch)

    def programs(self) -> list[Program]:
        """One for each overload, and for each way to use its pointers. Text comes last."""
        tree = self._tree
        definitions = self._definitions(tree)
        if cause := self._pruned.why_replaced():
            raise self._failure(cause)
        if cause := why_headers_matter(self._preprocessed, self._pruned, self._written):
            raise self._failure(cause)
        if self._call:
            source = self._source(tree, definitions[0]) if definitions else ""
            return [self._program(self._call_entry(tree), source)]
        name = lookup.full_name(self._name, definitions[0])
        reading, functions = lookup.callable_as(tree, name, definitions)
        overloads: dict[str, list[NativeProgram]] = {}
        errors: list[DayproofError] = []
        for function in functions:
            source = self._source(reading, function)
            try:
                found = entries(reading, function, self._name, name)
                programs = [self._program(entry, source) for entry in found]
                overloads[lookup.parameter_types(function)] = programs
            except DayproofError as error:
                errors.append(error)
        if not overloads:
            cause = self._pruned.why_cut([functions[0].spelling], bodies=True)
            raise self._failure(cause) if cause else errors[0]
        left_out = tuple(f"an overload was left out: {error}" for error in errors)
        return [
            replace(
                program,
                signature=replace(program.signature, overload=types if len(overloads) > 1 else ""),
                notes=program.notes + left_out,
            )
            for types, programs in sorted(overloads.items(), key=lambda each: each[1][0].has_text)
            for program in programs
        ]

    @cached_property
    def _tree(self) -> Tree:
        """The syntax tree of what the function needs."""
        pruned = self._pruned
        pruned.cut_what_is_broken()
        tree = Tree(pruned.text(), self._dialect)
        # Pruning by names keeps too much. That matters only for variables and uncertain `#if`s.
        variables = (node for node in tree.declarations() if kind(node) == "VAR_DECL")
        changeable = any(not variable.type.is_const_qualified() for variable in variables)
        if changeable or self._directives.uncertain_groups:
            pruned.choose(unused_names(tree, self._roots))
        if (text := pruned.text()) != tree.text:
            tree = Tree(text, self._dialect)
        return trap_missing_returns(tree)

    def _definitions(self, tree: Tree) -> list[Node]:
        name, pruned = self._name, self._pruned
        declarations = lookup.declarations_of(tree, name)
        definitions = [node for node in declarations if node.is_definition()]
        if definitions:
            return definitions
        parts = lookup.without_template_arguments(name).split("::")
        if cause := pruned.why_cut(reversed(parts)):
            raise self._failure(cause)
        macro = name in self._directives.uses
        other = any(unit.kind != "function" for unit in pruned.declarations.named[parts[-1]])
        if self._call and (macro or other):
            return []
        if declarations:
            raise DayproofError(f"{self._file} only declares {name}: name the file that defines it")
        if macro or other:
            what = "a macro" if macro else "not a function"
            raise DayproofError(f"{name} is {what}: say how to use it, as in --call 'f(year)'")
        raise self._not_found(parts[-1])

    def _not_found(self, last: str) -> DayproofError:
        known = self._pruned.declarations.function_names()
        if any(name.rpartition("::")[2] == last for name in known):
            known = [name for name in known if name.rpartition("::")[2] == last]
        elif any(
            re.search(rf"\b{re.escape(last)}\s*\(", without_comments(text))
            for text in self._files.values()
        ):
            return DayproofError(
                f"{self._file} mentions {last} but does not define it: name the file that does, "
                f"or if an #if leaves it out, add the -D that it needs{self._missing_headers()}"
            )
        return DayproofError(f"{self._file}: {unknown_name('function', self._name, known)}")

    def _call_entry(self, tree: Tree) -> Entry:
        assert self._call
        code = self._preprocessed.call
        if declarations := lookup.declarations_of(tree, self._name):
            unqualified = rf"(?<![\w:.>]){re.escape(self._name)}(?!\w)"
            full_name = lookup.full_name(self._name, declarations[0])
            if kind(declarations[0]) == "CONSTRUCTOR":  # `Date::Date` is called as `Date`.
                full_name = full_name.rpartition("::")[0]
            code = re.sub(unqualified, full_name, code)
        call = replace(self._call, code=code)
        macro = self._name in self._directives.uses
        try:
            return call_entry(tree.text, self._dialect, self._name, call, widen=not macro)
        except DayproofError as error:
            cause = self._pruned.why_cut(re.findall(r"'(\w+)'", str(error)))
            raise self._failure(cause) if cause else error from None

    def _program(self, entry: Entry, source: str) -> NativeProgram:
        """Built with the added checks, or without them and with a note if only that compiles."""
        try:
            return self._linked(entry, source, self._checked_text)
        except BuildError as error:
            failure = error
        if self._checked_text:
            with suppress(BuildError):
                program = self._linked(entry, source, None)
                note = f"{_UNCHECKED}, since it does not compile with them ({failure})"
                return replace(program, notes=(*program.notes, note))
        raise self._failure(self._cause(failure))

    def _linked(self, entry: Entry, source: str, checked_text: str | None) -> NativeProgram:
        tree = self._tree
        program = assemble(
            tree.text,
            self._dialect,
            entry,
            source=source,
            comment=Comments(tree, self._files).describe(entry.described_by, entry.fields),
            checked_text=checked_text,
            notes=self._notes(),
        )
        program = program.linked()
        flash = self._dialect.target == "avr" and mentions_flash(tree.text)
        if flash and not flash_reads_match_tables(tree):
            return replace(program, unprovable="a read that may or may not be from PROGMEM")
        return program

    @cached_property
    def _checked_text(self) -> str | None:
        return with_memory_checks(self._tree)

    def _cause(self, error: BuildError) -> str:
        """Why the build failed, in terms of the user's code."""
        if not error.undefined:
            in_entry = str(error).startswith("<entry>")
            return f"{error}: say how to call it with --call" if in_entry else str(error)
        names = [symbol.partition("(")[0].rpartition("::")[2] for symbol in error.undefined]
        return self._pruned.why_cut(names) or (
            f"it needs {', '.join(error.undefined[:5])}, which {self._file} does not define "
            "(a file that #includes all the sources will do)"
        )

    def _failure(self, cause: str) -> DayproofError:
        return DayproofError(f"cannot build {self._name}: {cause}{self._missing_headers()}")

    def _missing_headers(self) -> str:
        missing = ", ".join(list(self._directives.missing)[:10])
        return f"; these headers were not found (add -I): {missing}" if missing else ""

    def _notes(self) -> tuple[str, ...]:
        pruned = self._pruned
        notes = {
            "built without these headers, which were not found": self._directives.missing,
            "run with the first values of these variables, which other functions would set": (
                pruned.declarations.assigned_by_others(pruned.needed, pruned.kept)
            ),
        }
        found = [f"{note}: {', '.join(names)}" for note, names in notes.items() if names]
        if not self._dialect.target and self._is_arduino():
            found.append(_PC_INT)
        return tuple(found)

    def _is_arduino(self) -> bool:
        """Whether it includes `Arduino.h`, as every sketch does without saying so."""
        included = (*self._directives.missing, *self._files)
        return any(Path(name).name.lower() in ARDUINO_HEADERS for name in included)

    def _source(self, tree: Tree, function: Node) -> str:
        first, last = (
            tree.places.of_line(at.line) for at in (function.extent.start, function.extent.end)
        )
        lines = self._files.get(first.file, "").split("\n")
        return "\n".join(lines[first.line - 1 : last.line])
