"""One source file, read as its project builds it and cut down to what some names need."""

from functools import cached_property
from pathlib import Path

from msgspec import Struct

from dayproof.options import Options
from dayproof.subjects.c.checks.memory import with_memory_checks
from dayproof.subjects.c.checks.returns import trap_missing_returns
from dayproof.subjects.c.project.commands import Command
from dayproof.subjects.c.reading.copies import SKETCHES
from dayproof.subjects.c.reading.header_search import HeaderSearch
from dayproof.subjects.c.reading.headers import ARDUINO_HEADERS
from dayproof.subjects.c.reading.lexer import IDENTIFIER
from dayproof.subjects.c.reading.missing_headers import why_headers_matter
from dayproof.subjects.c.reading.preprocess import Flags, preprocess
from dayproof.subjects.c.reading.prune import Pruned
from dayproof.subjects.c.reading.references import unused_names
from dayproof.subjects.c.reading.syntax import Tree, kind
from dayproof.subjects.c.toolchain import Dialect

_PC_INT = "its int had 32 bits, as on this PC; for an AVR such as the Uno's, add --target avr"


class Setup(Struct, frozen=True):
    """All that decides what a file means, besides its text."""

    dialect: Dialect
    command: Command
    options: Options
    search: HeaderSearch


class TranslationUnit:
    def __init__(self, file: str, text: str, setup: Setup, names: set[str], call: str = "") -> None:
        """`names` are those that the user typed or that another file needs."""
        self.file, self.setup, self.dialect = file, setup, setup.dialect
        flags = Flags.of(setup.options, setup.command)
        self.preprocessed = preprocess(file, text, self.dialect, flags, setup.search, call)
        self.directives, self.files = self.preprocessed.directives, self.preprocessed.files
        self._written = names | set(IDENTIFIER.findall(call))
        self._roots = self._written | set(IDENTIFIER.findall(self.preprocessed.call))
        sketch = file.lower().endswith(SKETCHES)
        self.pruned = Pruned(self.preprocessed.text, self.dialect, self._roots, sketch=sketch)

    def keep(self, names: set[str]) -> None:
        """Keep what these names need too."""
        if names - self._roots:
            self._roots |= names
            self.pruned.add_names(names)
            for stale in ("tree", "checked_text"):
                vars(self).pop(stale, None)

    @cached_property
    def tree(self) -> Tree:
        """The syntax tree of what is needed."""
        pruned = self.pruned
        pruned.cut_what_is_broken()
        tree = Tree(pruned.text(), self.dialect)
        # Pruning by names keeps too much. That matters only for variables and uncertain `#if`s.
        variables = (node for node in tree.declarations() if kind(node) == "VAR_DECL")
        changeable = any(not variable.type.is_const_qualified() for variable in variables)
        if changeable or self.directives.uncertain_groups:
            pruned.choose(unused_names(tree, self._roots))
        if (text := pruned.text()) != tree.text:
            tree = Tree(text, self.dialect)
        return trap_missing_returns(tree)

    @cached_property
    def checked_text(self) -> str | None:
        return with_memory_checks(self.tree)

    def why_unsound(self) -> str | None:
        """How a build might differ from the project's with no error to show it, if it might."""
        self.tree  # noqa: B018 - Making it settles what is needed.
        return self.pruned.why_replaced() or why_headers_matter(
            self.preprocessed, self.pruned, self._written
        )

    def troubles(self) -> str:
        """What may lie behind a failure to build, to be put at the end of its message."""
        missing = ", ".join(list(self.directives.missing)[:10])
        if missing:
            return f"; these headers were not found (add -I): {missing}"
        return "".join(f"; {each.error}" for each in self.preprocessed.objections[:1])

    def notes(self) -> list[str]:
        pruned, directives = self.pruned, self.directives
        errors = [] if directives.missing else self.preprocessed.objections
        notes = {
            "built without these headers, which were not found": directives.missing,
            "built in spite of these errors, which do not concern it": [e.error for e in errors],
            "run with the first values of these variables, which other functions would set": (
                pruned.declarations.assigned_by_others(pruned.needed, pruned.kept)
            ),
        }
        found = [f"{note}: {', '.join(names)}" for note, names in notes.items() if names]
        if not self.dialect.target and self._is_arduino():
            found.append(_PC_INT)
        return found

    def _is_arduino(self) -> bool:
        """Whether it includes `Arduino.h`, as every sketch does without saying so."""
        included = (*self.directives.missing, *self.files)
        return any(Path(name).name.lower() in ARDUINO_HEADERS for name in included)
