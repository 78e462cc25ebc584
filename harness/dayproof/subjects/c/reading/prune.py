"""Keeping only the declarations that a subject may need, and of those only what compiles.

Whatever is cut leaves something in its place that fails the build if it was needed after all, so
that the subject never runs with another overload or with the C library's function of that name.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import takewhile

from dayproof.errors import DayproofError
from dayproof.files import digest
from dayproof.subjects.c.reading.markers import MARKER, Places
from dayproof.subjects.c.reading.reach import Declarations
from dayproof.subjects.c.reading.units import RECORDS, Unit
from dayproof.subjects.c.toolchain import Dialect, errors_in, first_error

# Each round cuts all that it finds broken, which can break only what depends on that.
MAX_ROUNDS = 40

_CUT_SYMBOL = re.compile(r"dayproof_cut_(\d+)_([0-9a-f]+)")

_TAG = re.compile(r"(\d+)(head|body)\|(.*)")


class Pruned:
    """The part of a preprocessed text that some names lead to."""

    def __init__(self, text: str, dialect: Dialect, names: Iterable[str], *, sketch: bool) -> None:
        self._text, self._dialect, self._sketch = text, dialect, sketch
        self.places = Places(text)
        self.declarations = Declarations(text, cpp=dialect.language == "c++")
        self._units, self._parents = self.declarations.units, self.declarations.parents
        self._named = self.declarations.named
        self._numbers = {unit: number for number, unit in enumerate(self._units)}
        self._names = list(names)
        # Tells what was cut from this text from what was cut from another file's.
        self._tag = digest(MARKER.sub("", text))[:8]
        # Why each declaration, or only its body, was cut.
        self._cut: dict[Unit, str] = {}
        self._emptied: dict[Unit, str] = {}
        self.choose(unused=set())

    def add_names(self, names: Iterable[str]) -> None:
        self._names += names
        self.choose(unused=set())

    def choose(self, unused: set[str]) -> None:
        """Decide what to keep, given the functions and variables that are known to be unused."""
        self.needed = self.declarations.needed_by(self._names, unused)
        self.kept = self.declarations.kept_with(self.needed, unused)

    def text(self, *, tagged: bool = False) -> str:
        """The text that is kept. If `tagged`, each marker also says which unit it is in."""
        return "".join(self._render(self.declarations.top, tagged))

    def cut_what_is_broken(self) -> None:
        """Compile, cut the declarations that have errors, and repeat until none has."""
        dialect = self._dialect
        for _ in range(MAX_ROUNDS):
            unlimited = ["-ferror-limit=0"] if dialect.target or dialect.compiler.is_clang else []
            arguments = (*dialect.flags, *unlimited, "-fsyntax-only", *dialect.preprocessed_input)
            done = dialect.compiler.run(*arguments, text=self.text(tagged=True))
            if not done.returncode:
                return
            if not self._cut_some(done.stderr):
                break
        raise DayproofError(re.sub(r"\d+(head|body)\|", "", first_error(done.stderr)))

    def why_cut(self, names: Iterable[str], *, bodies: bool = False) -> str | None:
        """The compiler's error that got one of these names cut, or None if none was."""
        for name in names:
            symbol = _CUT_SYMBOL.search(name)
            if symbol and symbol[2] != self._tag:
                continue
            for unit in [self._units[int(symbol[1])]] if symbol else self._named[name]:
                if unit in self._cut or ((symbol or bodies) and unit in self._emptied):
                    return self._root_error(unit)
                if self._parents.get(unit) in self._cut:
                    return self._root_error(self._parents[unit])
        return None

    def why_replaced(self) -> str | None:
        """The error in a needed variable or type that was cut, if a global has the same name.

        The build would use that global in its place, with no error to show it.
        """
        for unit in self._cut:
            own = takewhile(lambda word: word != ":", unit.head)
            names = [word for word in own if word in unit.declares][-1:]
            namesakes = (other for name in names for other in self._named[name])
            if (
                unit in self.needed
                and unit.kind != "function"
                and any(map(self._is_intact_definition, namesakes))
            ):
                return self._root_error(unit)
        return None

    def _is_intact_definition(self, unit: Unit) -> bool:
        forward = "extern" in unit.head or (len(unit.head) == 2 and unit.head[0] in RECORDS)
        defines = unit.kind in ("other", "class") and not forward
        return defines and unit not in self._cut and self.declarations.is_global(unit)

    def _root_error(self, unit: Unit) -> str:
        """The error that got a declaration cut, followed back to an earlier one that caused it."""
        error = self._cut.get(unit) or self._emptied[unit]
        named = set(re.findall(r"\w+", " ".join(re.findall(r"'(.*?)'", error))))
        for cause in self._cut:
            if cause.start < unit.start and cause.declares & (named or unit.mentions):
                return self._root_error(cause)
        return error

    def _cut_some(self, output: str) -> bool:
        found: dict[str, dict[Unit, str]] = {"head": {}, "body": {}}
        for file, line, message in errors_in(output):
            if tag := _TAG.fullmatch(file):
                unit = self._units[int(tag[1])]
                if unit.kind not in ("fixed", "scope") and unit not in self._cut:
                    part = "head" if unit in self._emptied else tag[2]
                    error = self._emptied.get(unit, f"{tag[3]}:{line}: {message}")
                    found[part].setdefault(unit, error)
        # An error in a body may be caused by one in a declaration, so those are cut first.
        if found["head"]:
            self._cut |= found["head"]
        else:
            self._emptied |= found["body"]
        return any(found.values())

    def _render(self, units: list[Unit], tagged: bool) -> Iterator[str]:
        for unit in units:
            if unit.kind not in ("fixed", "scope") and unit not in self.kept:
                continue
            if unit in self._cut:
                yield self._deleted_overload(unit)
                continue
            if self._sketch and unit.kind == "function" and unit not in self._parents:
                yield from self._prototypes(unit, tagged)
            opening, closing = unit.body or (unit.end, unit.end)
            head = self._piece(unit, "head", unit.start, opening, tagged)
            if unit in self._emptied:
                symbol = f"dayproof_cut_{self._numbers[unit]}_{self._tag}"
                yield re.sub(r"\bconstexpr\b", "inline", head)
                yield f"{{ extern void {symbol}(void); {symbol}(); __builtin_trap(); }}\n"
            elif unit.kind == "function":
                yield head + self._piece(unit, "body", opening, closing, tagged)
            else:
                yield head
                yield from self._render(unit.members, tagged)
                yield self._piece(unit, "head", closing, unit.end, tagged)

    def _piece(self, unit: Unit, part: str, start: int, end: int, tagged: bool) -> str:
        if start == end:
            return ""
        text = f"{self.places.at(start).marker()}{self._text[start:end]}\n"
        if not tagged or unit.kind == "fixed":
            return text
        return MARKER.sub(rf'# \1 "{self._numbers[unit]}{part}|\2"\3', text)

    def _prototypes(self, user: Unit, tagged: bool) -> Iterator[str]:
        """A sketch may call a function before it is declared."""
        for name in sorted(user.mentions - user.declares):
            for unit in self._named[name]:
                later = unit.start > user.start and unit not in self._parents
                if later and unit.kind == "function" and unit.body and unit not in self._cut:
                    head = self._piece(unit, "head", unit.start, unit.body[0], tagged)
                    if "::" not in unit.head and "=" not in head:
                        yield head + ";\n"

    def _deleted_overload(self, unit: Unit) -> str:
        """A `= delete` overload, so that a call of the cut function cannot go to another."""
        overloadable = self._dialect.language == "c++" and unit.kind == "function"
        if not (overloadable and unit.parameters and len(unit.declares) == 1):
            return ""
        (name,) = unit.declares
        before = unit.head[: unit.head.index(name)] if name in unit.head else ("::",)
        namesakes = [u for u in self._named[name] if u.kind == "function" and u not in self._cut]
        if before[-1:] == ("::",) or "operator" in unit.head or not namesakes:
            return ""
        parent = self._parents.get(unit)
        result = "" if parent and parent.kind == "class" and name in parent.declares else "void "
        types = [f"T{i}" for i in range(unit.parameters)]
        template = f"template <{', '.join(f'class {t}' for t in types)}, int = {unit.start}>"
        return f"{template} {result}{name}({', '.join(types)}) = delete;\n"
