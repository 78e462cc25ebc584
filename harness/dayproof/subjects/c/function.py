"""One function of a source file, read in one way, and built with all that it needs."""

import re
from pathlib import Path

from msgspec.structs import replace

from dayproof.errors import DayproofError, unknown_name
from dayproof.subjects.c.assemble import assemble
from dayproof.subjects.c.building.build import BuildError
from dayproof.subjects.c.calling import classes
from dayproof.subjects.c.calling.entries import entries
from dayproof.subjects.c.calling.entry import Entry
from dayproof.subjects.c.calling.expression import Call, call_entry
from dayproof.subjects.c.checks.flash import flash_reads_match_tables, mentions_flash
from dayproof.subjects.c.helpers import Helpers
from dayproof.subjects.c.program import NativeProgram
from dayproof.subjects.c.project.layout import shown
from dayproof.subjects.c.reading import lookup
from dayproof.subjects.c.reading.comments import Comments
from dayproof.subjects.c.reading.definitions import files_defining
from dayproof.subjects.c.reading.lexer import IDENTIFIER, without_comments
from dayproof.subjects.c.reading.syntax import Node, Tree, kind
from dayproof.subjects.c.translation import Setup, TranslationUnit
from dayproof.subjects.interface import Program

_UNCHECKED = "built without the checks for unset variables and for pointers out of bounds"


class SourceFunction:
    def __init__(self, file: str, text: str, name: str, setup: Setup, call: Call | None) -> None:
        self._file, self._name, self._call, self._dialect = file, name, call, setup.dialect
        names = set(IDENTIFIER.findall(name))
        self._unit = unit = TranslationUnit(file, text, setup, names, call.code if call else "")
        self._pruned, self._macros = unit.pruned, unit.directives.uses
        if setup.dialect.language == "c++":
            unit.keep(classes.names_to_keep(unit.pruned))
        self._helpers = Helpers(unit)

    def programs(self) -> list[Program]:
        """One for each overload, and for each way to use its pointers. Text comes last."""
        tree = self._unit.tree
        definitions = self._definitions(tree)
        if cause := self._unit.why_unsound():
            raise self._failure(cause)
        if self._call:
            source = self._source(tree, definitions[0]) if definitions else ""
            return [self._program(tree, self._call_entry(tree), source)]
        name = lookup.full_name(self._name, definitions[0])
        reading, functions = lookup.callable_as(tree, name, definitions)
        overloads: dict[str, list[NativeProgram]] = {}
        errors: list[DayproofError] = []
        for function in functions:
            source = self._source(reading, function)
            try:
                found = entries(reading, function, self._name, name)
                programs = [self._program(tree, entry, source) for entry in found]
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

    def _definitions(self, tree: Tree) -> list[Node]:
        name, pruned = self._name, self._pruned
        declarations = lookup.declarations_of(tree, name)
        definitions = [node for node in declarations if node.is_definition()]
        if definitions:
            return definitions
        parts = lookup.without_template_arguments(name).split("::")
        if cause := pruned.why_cut(reversed(parts)):
            raise self._failure(cause)
        macro = name in self._macros
        other = any(unit.kind != "function" for unit in pruned.declarations.named[parts[-1]])
        if self._call and (macro or other):
            return []
        if declarations:
            files = next(files_defining("::".join(parts), Path(self._file)), [])
            which = f", {shown(files[0])}" if len(files) == 1 else ""
            raise DayproofError(
                f"{self._file} only declares {name}: name the file that defines it{which}"
            )
        if macro or other:
            what = "a macro" if macro else "not a function"
            raise DayproofError(f"{name} is {what}: {self._how_to_use()}")
        raise self._not_found(parts[-1])

    def _how_to_use(self) -> str:
        """An example is given only if it has the macro's own parameters."""
        definition = rf"#\s*define\s+{re.escape(self._name)}\(([^()]*)\)"
        found = re.findall(definition, "\n".join(self._unit.files.values()))
        if found and (variables := lookup.variables_for(found[-1].split(","))):
            return f"say how to use it, as in --call 'f({', '.join(variables)})'"
        return "give --call an expression that uses it"

    def _not_found(self, last: str) -> DayproofError:
        known = self._pruned.declarations.function_names()
        if any(name.rpartition("::")[2] == last for name in known):
            known = [name for name in known if name.rpartition("::")[2] == last]
        elif any(
            re.search(rf"\b{re.escape(last)}\s*\(", without_comments(text))
            for text in self._unit.files.values()
        ):
            return DayproofError(
                f"{self._file} mentions {last} but does not define it: name the file that does, "
                f"or if an #if leaves it out, add the -D that it needs{self._unit.troubles()}"
            )
        return DayproofError(f"{self._file}: {unknown_name('function', self._name, known)}")

    def _call_entry(self, tree: Tree) -> Entry:
        assert self._call
        code = self._unit.preprocessed.call
        if declarations := lookup.declarations_of(tree, self._name):
            unqualified = rf"(?<![\w:.>]){re.escape(self._name)}(?!\w)"
            full_name = lookup.full_name(self._name, declarations[0])
            if kind(declarations[0]) == "CONSTRUCTOR":  # `Date::Date` is called as `Date`.
                full_name = full_name.rpartition("::")[0]
            code = re.sub(unqualified, full_name, code)
        call, is_macro = replace(self._call, code=code), self._name in self._macros
        try:
            return call_entry(tree.text, self._dialect, self._name, call, widen=not is_macro)
        except DayproofError as error:
            cause = self._pruned.why_cut(re.findall(r"'(\w+)'", str(error)))
            raise self._failure(cause) if cause else error from None

    def _program(self, tree: Tree, entry: Entry, source: str) -> NativeProgram:
        """Link it, look in the project for what is undefined, and repeat."""
        comment = Comments(tree, self._unit.files).describe(entry.described_by, entry.fields)
        while True:
            try:
                program = self._checked_if_possible(entry, source, comment)
                if not self._find(self._helpers.replacements()):
                    return program
            except BuildError as error:
                if not self._find(error.undefined):
                    raise self._failure(self._cause(error)) from None

    def _find(self, symbols: tuple[str, ...]) -> bool:
        try:
            return self._helpers.find(symbols)
        except DayproofError as error:
            raise self._failure(str(error)) from None

    def _checked_if_possible(self, entry: Entry, source: str, comment: str) -> NativeProgram:
        """Built with the added checks, or without them and with a note if only that compiles."""
        checked_text = self._unit.checked_text
        try:
            return self._linked(entry, source, comment, checked_text)
        except BuildError as error:
            if error.undefined or not checked_text:
                raise
            note = f"{_UNCHECKED}, since it does not compile with them ({error})"
        program = self._linked(entry, source, comment, None)
        return replace(program, notes=(*program.notes, note))

    def _linked(
        self, entry: Entry, source: str, comment: str, checked_text: str | None
    ) -> NativeProgram:
        tree, helpers = self._unit.tree, self._helpers
        notes = (note for unit in (self._unit, *helpers.units) for note in unit.notes())
        program = assemble(
            tree.text,
            self._dialect,
            entry,
            source=source,
            comment=comment,
            checked_text=checked_text,
            notes=tuple(dict.fromkeys(notes)),
            helpers=helpers.linked,
            supplies=helpers.asked_of_main,
        ).linked()
        program = replace(program, build=program.build | self._origins())
        flash = self._dialect.target == "avr" and mentions_flash(tree.text)
        if flash and not flash_reads_match_tables(tree):
            return replace(program, unprovable="a read that may or may not be from PROGMEM")
        if helpers.units:
            return replace(program, unprovable=f"code in another file, {helpers.units[0].file}")
        return program

    def _origins(self) -> dict[str, str]:
        """What was taken from the project without being asked for, for the record."""
        setup = self._unit.setup
        origins = {
            "command from": setup.command.database,
            "headers found": ", ".join(sorted(map(shown, setup.search.found.values()))[:20]),
            "linked with": ", ".join(unit.file for unit in self._helpers.units),
        }
        return {name: text for name, text in origins.items() if text}

    def _cause(self, error: BuildError) -> str:
        """Why the build failed, in terms of the user's code."""
        if not error.undefined:
            in_entry = str(error).startswith("<entry>")
            return f"{error}: say how to call it with --call" if in_entry else str(error)
        names = [symbol.partition("(")[0].rpartition("::")[2] for symbol in error.undefined]
        return (
            self._pruned.why_cut(names)
            or self._helpers.why_cut(error.undefined)
            or f"it needs {', '.join(error.undefined[:5])}, which no file of its project defines"
        )

    def _failure(self, cause: str) -> DayproofError:
        troubles = self._unit.troubles()
        said = troubles.removeprefix("; ") in cause
        return DayproofError(f"cannot build {self._name}: {cause}{'' if said else troubles}")

    def _source(self, tree: Tree, function: Node) -> str:
        first, last = (
            tree.places.of_line(at.line) for at in (function.extent.start, function.extent.end)
        )
        lines = self._unit.files.get(first.file, "").split("\n")
        return "\n".join(lines[first.line - 1 : last.line])
