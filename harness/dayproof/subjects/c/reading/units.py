"""Splitting preprocessed text into declarations by its brackets, whether or not it compiles."""

import re
from collections.abc import Iterator
from typing import Literal

from msgspec import Struct, field

from dayproof.errors import DayproofError
from dayproof.subjects.c.reading.lexer import IDENTIFIER, TOKEN
from dayproof.subjects.c.reading.markers import MARKER

# The C++ standard suggests that compilers allow 256 levels, and clang stops there.
MAX_NESTING = 256

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
RECORDS = {"struct", "class", "union"}
_ACCESS = {"public", "protected", "private"}
# Words whose brackets hold no parameters.
_OPERATORS = {
    *("__attribute__", "__attribute", "__declspec", "alignas", "_Alignas", "decltype", "noexcept"),
    *("typeof", "__typeof__", "__typeof", "asm", "__asm__", "__asm", "throw", "sizeof"),
}
_KEYWORDS = {
    *RECORDS,
    *_OPERATORS,
    *("void", "char", "short", "int", "long", "float", "double", "signed", "unsigned", "const"),
    *("volatile", "enum", "operator", "static_assert", "_Static_assert", "final", "override"),
}
_AFTER_A_NAME = {"=", ",", ";", "[", "{", "(", ":", "<", *_OPERATORS}
_RANGE_FOR = re.compile(r"\bfor\s*\([^;]*?[^:]:[^:]")

Kind = Literal["fixed", "scope", "class", "function", "other"]


class Unit(Struct, eq=False):
    """One declaration, such as a function, a class or a variable.

    The kind `fixed` is always kept: a system header, a pragma or a label. `scope` is a namespace.
    """

    kind: Kind
    start: int
    end: int
    # The words before its body or initialiser, outside any brackets.
    head: tuple[str, ...] = ()
    # The names that it may declare and may use. Both may hold too many, but not too few.
    declares: frozenset[str] = frozenset()
    mentions: frozenset[str] = frozenset()
    # The extent of a function's body, or of the members between a class's or a scope's braces.
    body: tuple[int, int] | None = None
    members: list["Unit"] = field(default_factory=list)
    parameters: int = 0


def walk(units: list[Unit]) -> Iterator[Unit]:
    for unit in units:
        yield unit
        yield from walk(unit.members)


def split(text: str, *, classes: bool) -> list[Unit]:
    splitter = _Splitter(text, classes)
    return splitter.units(0, len(splitter.words))


def _tokens(text: str) -> Iterator[tuple[str, int, int]]:
    """The user's tokens. A pragma, or a stretch of system header, is the one token `#`."""
    markers = list(MARKER.finditer(text))
    ends = [marker.start() for marker in markers[1:]] + [len(text)]
    system_start = None
    for marker, end in zip(markers, ends, strict=False):
        if "3" in marker[3]:
            system_start = marker.end() + 1 if system_start is None else system_start
            continue
        if system_start is not None:
            yield "#", system_start, marker.start()
            system_start = None
        for token in TOKEN.finditer(text, marker.end(), end):
            yield "#" if token[0][0] == "#" else token[0], *token.span()
    if system_start is not None:
        yield "#", system_start, len(text)


def _has_bases(head: list[str]) -> bool:
    return ":" in head and not RECORDS.isdisjoint(head)


class _Splitter:
    def __init__(self, text: str, classes: bool) -> None:
        self._text, self._classes = text, classes
        self._tokens = list(_tokens(text))
        self.words = [word for word, _, _ in self._tokens]
        # The index of the bracket that closes each one, if any does.
        self._closer: dict[int, int] = {}
        opened: list[int] = []
        for index, word in enumerate(self.words):
            if word in _CLOSERS:
                opened.append(index)
                if len(opened) > MAX_NESTING:
                    raise DayproofError(f"brackets are nested over {MAX_NESTING} deep")
            elif word in (")", "]", "}"):
                # A brace ends whatever was left open within it.
                while word == "}" and opened and self.words[opened[-1]] != "{":
                    opened.pop()
                if opened and _CLOSERS[self.words[opened[-1]]] == word:
                    self._closer[opened.pop()] = index

    def units(self, first: int, stop: int) -> list[Unit]:
        units = []
        while first < stop:
            unit, first = self._unit(first, stop)
            units.append(unit)
        return units

    def _outer(self, index: int, stop: int) -> Iterator[int]:
        """The tokens outside brackets and template parameters, with each opening bracket."""
        words, angles = self.words, 0
        while index < stop:
            word = words[index]
            if word == "<" and (angles or words[index - 1] == "template"):
                angles += 1
            elif angles and word != ";":
                angles -= word == ">"
            else:
                yield index
            index = self._closer.get(index, index) + 1

    def _unit(self, first: int, stop: int) -> tuple[Unit, int]:
        """The declaration that begins here, and where the next one does."""
        words = self.words
        label = words[first] in _ACCESS and words[first + 1 : first + 2] == [":"]
        if label or words[first] == "#":
            return Unit("fixed", *self._extent(first, first + label)), first + label + 1
        head: list[int] = []
        parameters = initialisers = members = None
        assigned, last = False, stop - 1
        for index in self._outer(first, stop):
            word, before = words[index], words[index - 1] if index > first else ""
            if word == ";" and not self._is_old_style(parameters, index, stop):
                last = index
                break
            is_operator = parameters is None and "operator" in words[max(first, index - 3) : index]
            if assigned or (word == "=" and not is_operator):
                assigned = True
            elif word == "(" and parameters is None and before not in _OPERATORS:
                # After the colon of `struct A : B<(N > 1)>`, brackets hold no parameters.
                parameters = None if _has_bases([words[i] for i in head]) else index
            elif word == ":" and parameters is not None and initialisers is None:
                initialisers = index
            elif word == "{":
                close = self._closer.get(index, stop - 1)
                opening = {words[i] for i in head}
                if "namespace" in opening or (before[:1] == '"' and "extern" in opening):
                    return self._container("scope", first, head, index, close), close + 1
                if parameters is not None and (initialisers is None or before in ")}."):
                    body = initialisers or (index - (before == "try"))
                    last = self._end_of_handlers(close, stop)
                    return self._function(first, head, parameters, body, last), last + 1
                if self._is_class(opening, index, close):
                    members = index
            if not assigned and initialisers is None:
                head.append(index)
        if members is not None:
            return self._container("class", first, head, members, last), last + 1
        if parameters is not None and self._is_prototype(head, parameters):
            return self._function(first, head, parameters, None, last), last + 1
        return self._other(first, head, last), last + 1

    def _is_old_style(self, parameters: int | None, semicolon: int, stop: int) -> bool:
        """Whether this ends a parameter's declaration in `int f(a, b) int a; int b; {`."""
        if self._classes or parameters not in self._closer:
            return False
        close = self._closer[parameters]
        if close + 1 == semicolon or self.words[close + 1] in (*_OPERATORS, "=", ",", "(", "["):
            return False
        names = set(self.words[parameters + 1 : close : 2])
        listed = set(self.words[parameters + 2 : close : 2]) <= {","}
        return listed and not names.isdisjoint(self.words[close + 1 : min(semicolon, stop)])

    def _is_class(self, opening: set[str], brace: int, close: int) -> bool:
        """Whether members can be dropped one by one. From plain data they cannot."""
        record = self._classes and "enum" not in opening and not RECORDS.isdisjoint(opening)
        return record and brace in self._closer and "(" in self.words[brace:close]

    def _is_prototype(self, head: list[int], parameters: int) -> bool:
        words = [self.words[index] for index in head]
        pointer = self.words[parameters + 1 : parameters + 2] in (["*"], ["&"])
        return not pointer and {"typedef", "{", ","}.isdisjoint(words)

    def _end_of_handlers(self, close: int, stop: int) -> int:
        while self.words[close + 1 : close + 2] == ["catch"]:
            close = self._closer.get(self._closer.get(close + 2, stop) + 1, stop - 1)
        return close

    def _extent(self, first: int, last: int) -> tuple[int, int]:
        return self._tokens[first][1], self._tokens[last][2]

    def _names(self, first: int, last: int) -> frozenset[str]:
        return frozenset(filter(IDENTIFIER.match, set(self.words[first : last + 1]))) - _KEYWORDS

    def _declared(self, indices: list[int], followers: set[str]) -> frozenset[str]:
        pairs = (self.words[index : index + 2] for index in indices)
        names = (pair[0] for pair in pairs if pair[-1] in followers)
        return frozenset(filter(IDENTIFIER.match, names)) - _KEYWORDS

    def _make(self, kind: Kind, first: int, head: list[int], last: int) -> Unit:
        start, end = self._extent(first, last)
        mentions = self._names(first, last)
        if self._classes and "for" in mentions and _RANGE_FOR.search(self._text, start, end):
            mentions |= {"begin", "end"}
        words = tuple(self.words[index] for index in head)
        return Unit(kind, start, end, words, self._declared(head, _AFTER_A_NAME), mentions)

    def _function(
        self, first: int, head: list[int], parameters: int, body: int | None, last: int
    ) -> Unit:
        unit = self._make("function", first, head, last)
        specialised = unit.head[0] == "template" and self.words[parameters - 1] == ">"
        unit.declares = self._declared(head, {"(", "<"} if specialised else {"("})
        if not unit.declares:  # As in `int (name)(int)`.
            unit.declares |= self._names(parameters, self._closer.get(parameters, parameters))
        unit.body = None if body is None else self._extent(body, last)
        inside = self._outer(parameters + 1, self._closer.get(parameters, parameters))
        listed = [self.words[index] for index in inside]
        unit.parameters = 0 if listed in ([], ["void"]) else listed.count(",") + 1
        return unit

    def _container(self, kind: Kind, first: int, head: list[int], brace: int, last: int) -> Unit:
        unit = self._make(kind, first, head, last)
        close = self._closer.get(brace, last + 1)
        unit.members = self.units(brace + 1, close)
        unit.body = self._tokens[brace][2], self._tokens[close][1] if close <= last else unit.end
        unit.mentions = self._names(first, brace) | self._names(close, last)
        return unit

    def _other(self, first: int, head: list[int], last: int) -> Unit:
        unit = self._make("other", first, head, last)
        outer = list(self._outer(first, last + 1))
        later = [index for index in outer if self.words[index - 1] in (",", "*")]
        unit.declares |= self._declared(later, _AFTER_A_NAME)
        for index in head:
            close = self._closer.get(index, index)
            if self.words[index] == "(":
                unit.declares |= self._declared(list(range(index, close)), {")", "["})
            elif self.words[index] == "{" and not {"enum", *RECORDS}.isdisjoint(unit.head):
                # Enumerators, and in C the tags of nested types, belong to the scope around.
                inner = list(range(index, close))
                enum = "enum" in self.words[first:close]
                unit.declares |= self._declared(inner, {"{", ",", "=", "}"} if enum else {"{"})
        return unit
