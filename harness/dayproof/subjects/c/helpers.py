"""Finding, in a project's other source files, what a subject needs and does not define.

Each such file is compiled on its own, as the project compiles it, so that no macro or static name
of one file reaches another.
"""

import ctypes
import re
from pathlib import Path

from msgspec.structs import replace

from dayproof.errors import DayproofError
from dayproof.files import read_text
from dayproof.subjects.c.building import symbols
from dayproof.subjects.c.building.build import CLOCKS
from dayproof.subjects.c.building.linking import Helper, defined_by
from dayproof.subjects.c.project.commands import Command, commands_for, is_built
from dayproof.subjects.c.project.layout import absolute, shown
from dayproof.subjects.c.reading.definitions import files_defining
from dayproof.subjects.c.reading.lexer import IDENTIFIER
from dayproof.subjects.c.reading.syntax import kind, paths
from dayproof.subjects.c.toolchain import Dialect, Language
from dayproof.subjects.c.translation import TranslationUnit

# A date function that leads to more files than this has led into the rest of its program.
MAX_FILES = 24


class Helpers:
    def __init__(self, main: TranslationUnit) -> None:
        self._main = main
        self._read: dict[Path, TranslationUnit] = {absolute(Path(main.file)): main}
        # The symbols that each file is asked for.
        self._supplies: dict[TranslationUnit, list[str]] = {}
        self._looked_for: set[str] = set()

    @property
    def units(self) -> list[TranslationUnit]:
        return [unit for unit in self._supplies if unit is not self._main]

    @property
    def linked(self) -> tuple[Helper, ...]:
        return tuple(self._helper(unit, self._supplies[unit]) for unit in self.units)

    @property
    def asked_of_main(self) -> tuple[str, ...]:
        return tuple(self._supplies.get(self._main, ()))

    def find(self, wanted: tuple[str, ...]) -> bool:
        """Look for each symbol that is undefined. Gives whether any new one was found."""
        new = [symbol for symbol in wanted if symbol not in self._looked_for]
        self._looked_for.update(new)
        return sum(map(self._find, new)) > 0

    def replacements(self) -> tuple[str, ...]:
        """What the project declares for itself and this PC's library also has, such as `timegm`."""
        library = ctypes.CDLL(None)
        declared = {
            node.spelling
            for unit in (self._main, *self.units)
            for function in unit.tree.declarations()
            if function.is_definition() and kind(function) in ("FUNCTION_DECL", "CXX_METHOD")
            for node, *_ in paths(function)
            if kind(node) == "CALL_EXPR" and (called := node.referenced) is not None
            if not called.location.is_in_system_header and called.get_definition() is None
            if kind(called) == "FUNCTION_DECL" and unit.pruned.declarations.named[node.spelling]
        }
        return tuple(sorted(name for name in declared - set(CLOCKS) if hasattr(library, name)))

    def why_cut(self, wanted: tuple[str, ...]) -> str | None:
        """The error in one of the other files that left a symbol undefined, if there was one."""
        names = [name for name in wanted if "dayproof_cut_" in name]
        for unit in self.units:
            if cause := unit.pruned.why_cut(names):
                return cause + unit.troubles()
        return None

    def _find(self, symbol: str) -> bool:
        name = symbols.name_in(symbol)
        if name.startswith(("dayproof_", "std::", "__cxa_", "__ubsan_")):
            return False
        for files in files_defining(name, Path(self._main.file)):
            built = [file for file in files if is_built(file)] or files
            found = [unit for file in built if (unit := self._definer(file, symbol, name))]
            if len(found) > 1:
                raise DayproofError(
                    f"it needs {name}, which {found[0].file} and {found[1].file} both define, and "
                    "neither is nearer: add a compile_commands.json that builds only one, or name "
                    "a file that #includes the right one"
                )
            if found:
                self._supplies.setdefault(found[0], []).append(symbol)
                if len(self.units) > MAX_FILES:
                    raise DayproofError(f"it needs over {MAX_FILES} other source files")
                return True
        return False

    def _definer(self, file: Path, symbol: str, name: str) -> TranslationUnit | None:
        """The file, read with what the symbol needs, if it defines it for others to use."""
        words = set(IDENTIFIER.findall(name))
        if file not in self._read:
            self._read[file] = self._unit(file, words)
        unit = self._read[file]
        unit.keep(words)
        if symbol in defined_by(self._helper(unit, [symbol])):
            if cause := unit.why_unsound():
                raise DayproofError(f"it needs {name} from {unit.file}, but {cause}")
            return unit
        if cause := unit.pruned.why_cut([name.rpartition("::")[2]]):
            raise DayproofError(f"it needs {name}, but {cause}{unit.troubles()}")
        return None

    def _unit(self, file: Path, words: set[str]) -> TranslationUnit:
        setup = self._main.setup
        command = _most_alike(commands_for(file), setup.command)
        language: Language = command.language or ("c" if file.suffix == ".c" else "c++")
        dialect = Dialect(language, setup.dialect.target, command.flags)
        search = replace(setup.search, dialect=dialect, found={})
        setup = replace(setup, dialect=dialect, command=command, search=search)
        return TranslationUnit(shown(file), read_text(file), setup, words)

    def _helper(self, unit: TranslationUnit, supplies: list[str]) -> Helper:
        text = unit.tree.text
        # Only the subject's own file is told when a call begins.
        checked = unit.checked_text
        has_state = bool(checked and re.search(r"dayproof_begin_call\(void\) \{ *[^ }]", checked))
        return Helper(text if has_state else checked or text, unit.dialect, tuple(supplies))


def _most_alike(commands: list[Command], subjects: Command) -> Command:
    """Of a file's commands, the one that belongs to the same build as the subject's."""
    if not commands[0].database:
        return subjects
    return min(commands, key=lambda each: len(set(each.macros) ^ set(subjects.macros)))
