"""The `#if` groups of the user's files, and which of them a missing header could have changed."""

import re
from collections.abc import Iterable

from msgspec import Struct, field

from dayproof.subjects.c.reading.lexer import IDENTIFIER, without_comments

_DIRECTIVE = re.compile(r"^[ \t]*#[ \t]*(\w+)((?:.*\\\n)*.*)", re.MULTILINE)
# The compiler defines such names, if anything does; a header does not.
_COMPILERS_OWN = re.compile(r"_[_A-Z]\w*|defined|true|false|and|or|not")


class Group(Struct):
    """The lines from an `#if` to its `#endif`."""

    where: str
    # The names in each branch's condition, and the macros that any branch defines or removes.
    conditions: list[list[str]] = field(default_factory=list)
    sets: set[str] = field(default_factory=set)
    removes: bool = False
    # The macros among those that take arguments.
    sets_functions: set[str] = field(default_factory=set)
    # The lines of its conditions, and of each `#error` within it.
    condition_lines: set[int] = field(default_factory=set)
    error_lines: set[int] = field(default_factory=set)


class UncertainGroup(Struct):
    """A group that tests an undefined name after a header was missing, which might define it.

    For example `#ifdef USE_JULIAN`, after `#include "config.h"` was not found.
    """

    group: Group
    # The undefined names in each branch's condition, as far as the branch that was taken.
    unknown: list[list[str]]
    # Its extent in the preprocessed text.
    start: int
    end: int = 0
    taken: bool = False
    # The macros that were set within it, by headers that it includes too.
    sets: set[str] = field(default_factory=set)

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(name for names in self.unknown for name in names))

    def affects(self, extents: Iterable[tuple[int, int]], macros: set[str]) -> bool:
        """Whether another branch could change the text in these extents, or these macros."""
        group = self.group
        # Like an include guard, it decides whether its contents exist, but not what they are.
        guard = self.taken and len(group.conditions) == 1 and not group.removes
        for start, end in extents:
            inside = start < self.start and self.end < end
            if inside or (not guard and start < self.end and self.start < end):
                return True
        # `#ifndef countof` and `#define countof(a)` supply a helper that has the same job anywhere.
        settings = set(self.names) - group.sets_functions
        return not macros.isdisjoint(settings if guard else self.sets | group.sets)


def mark_groups(text: str, file: str, groups: list[Group]) -> str:
    """The file with pragmas that show, in its preprocessed form, how each group was decided."""
    code = without_comments(text)
    pieces, done, line = [f'#line 1 "{file}"\n'], 0, 1
    nested: list[int] = []
    for directive in _DIRECTIVE.finditer(code):
        word, rest = directive[1], re.sub(r"__has_\w+\s*\(.*?\)|'.+?'", "", directive[2])
        names, before, after = IDENTIFIER.findall(rest), "", ""
        line += text.count("\n", done, directive.start())
        lines = range(line, line + text.count("\n", *directive.span()) + 1)
        if word in ("if", "ifdef", "ifndef"):
            nested.append(len(groups))
            groups.append(Group(f"{file}:{line}"))
            before = f'#pragma dayproof if {nested[-1]}\n#line {line} "{file}"\n'
        if nested and word.startswith(("if", "el")):
            conditions = groups[nested[-1]].conditions
            after = f"\n#pragma dayproof taken {len(conditions)}"
            conditions.append([] if word == "else" else names)
            groups[nested[-1]].condition_lines.update(lines)
        elif word == "error":
            for index in nested:
                groups[index].error_lines.update(lines)
        elif nested and word == "endif":
            after = f"\n#pragma dayproof endif {nested.pop()}"
        elif word in ("define", "undef"):
            for index in nested:
                groups[index].sets.update(names[:1])
                groups[index].removes |= word == "undef"
                if re.match(r"\s*\w+\(", rest):
                    groups[index].sets_functions.update(names[:1])
        line += text.count("\n", *directive.span())
        if after:
            after += f'\n#line {line + 1} "{file}"'
        pieces += (text[done : directive.start()], before, text[slice(*directive.span())], after)
        done = directive.end()
    return "".join([*pieces, text[done:], "\n"])


class Directives:
    """What the directives in preprocessed text show: macros, missing headers, uncertain groups."""

    def __init__(self, groups: list[Group], settled: Iterable[str], suspect: set[str]) -> None:
        """`suspect` are the names that led to an error, and so may be the build's to define."""
        self._suspect = suspect
        # The names in each macro's latest definition; `uses` has those in any of them.
        self._defined: dict[str, list[str]] = {}
        self._groups, self._settled = groups, set(settled)
        self._open: list[UncertainGroup] = []
        self.uses: dict[str, set[str]] = {}
        # Each header that was not found, and where it was included.
        self.missing: dict[str, list[int]] = {}
        self.uncertain_groups: list[UncertainGroup] = []

    def record(self, line: str, offset: int) -> bool:
        """Record a directive. Gives True if it can now be removed from the text."""
        match line.split(maxsplit=3):
            case ["#define" | "#undef" as word, *_]:
                self._set(word, line)
            case ["#pragma", "dayproof", "missing", header]:
                self.missing.setdefault(header, []).append(offset)
            case ["#pragma", "dayproof", "if", index]:
                group = self._groups[int(index)]
                unknown = [self._unknown(names) for names in group.conditions]
                self._open.append(UncertainGroup(group, unknown, offset))
            case ["#pragma", "dayproof", "taken", branch]:
                self._open[-1].taken = True
                del self._open[-1].unknown[int(branch) + 1 :]
            case ["#pragma", "dayproof", "endif", _]:
                uncertain = self._open.pop()
                uncertain.end = offset
                if uncertain.names:
                    self.uncertain_groups.append(uncertain)
            case _:
                return False
        return True

    def expand(self, words: set[str]) -> set[str]:
        """These words, and all that the macros among them lead to."""
        found, queue = set(words), list(words)
        while queue:
            new = self.uses.get(queue.pop(), set()) - found
            found |= new
            queue += new
        return found

    def _set(self, word: str, line: str) -> None:
        head, _, definition = line.removeprefix(word).strip().partition(" ")
        name, *parameters = IDENTIFIER.findall(head) or [""]
        body = [used for used in IDENTIFIER.findall(definition) if used not in parameters]
        for uncertain in self._open:
            uncertain.sets.add(name)
        if word == "#define":
            self._defined[name] = body
            self.uses.setdefault(name, set()).update(body)
        else:
            self._defined.pop(name, None)
            self._settled.add(name)

    def _unknown(self, names: list[str]) -> list[str]:
        if not (self.missing or self._suspect):
            return []
        seen = list(names)
        for name in seen:
            seen += [used for used in self._defined.get(name, ()) if used not in seen]
        if not self.missing:
            suspect = self.expand(self._suspect)
            seen = [name for name in seen if name in suspect]
        known = self._defined.keys() | self._settled
        return [name for name in seen if name not in known and not _COMPILERS_OWN.fullmatch(name)]
