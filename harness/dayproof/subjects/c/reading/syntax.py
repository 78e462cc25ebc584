"""Reading preprocessed text with libclang."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from dayproof.errors import DayproofError, Unavailable
from dayproof.subjects.c.reading.depth import refuse_if_too_deep
from dayproof.subjects.c.reading.markers import Places
from dayproof.subjects.c.toolchain import Dialect

# libclang's cursors and types, for which it ships no annotations.
Node = Any
Type = Any

_FILE = "subject"
# glibc's headers, once gcc has preprocessed them, use these words, which clang lacks.
_GCC_WORDS = (
    *("-D__malloc__(...)=__malloc__", "-D_Float32=float", "-D_Float64=double"),
    *("-D_Float32x=double", "-D_Float64x=long double", "-D_Float128=long double"),
)


def clang_arguments(dialect: Dialect, text: str) -> tuple[str, ...]:
    arguments = ["-x", dialect.language, *dialect.flags, "-undef", "-ferror-limit=0"]
    if not dialect.target:
        unsigned = "__CHAR_UNSIGNED__" in dialect.compiler.macros
        arguments.append("-funsigned-char" if unsigned else "-fsigned-char")
        arguments += _GCC_WORDS[: 1 if "typedef float _Float32;" in text else None]
    return (*arguments, *dialect.own_flags)


class Tree:
    def __init__(self, text: str, dialect: Dialect) -> None:
        try:
            from clang import cindex

            index = cindex.Index.create()
        except Exception as error:  # Its own class of error may be what could not be imported.
            message = f"reading C needs libclang ({error}): pip install libclang"
            raise Unavailable(message) from None
        refuse_if_too_deep(text)
        self.text, self.dialect, self._bytes = text, dialect, text.encode()
        arguments = list(clang_arguments(dialect, text))
        try:
            self.unit = index.parse(_FILE, arguments, [(_FILE, self._bytes)])
        except cindex.TranslationUnitLoadError:
            raise DayproofError("libclang could not read the source") from None
        self.places = Places(text)

    def declarations(self, scope: Node = None) -> Iterator[Node]:
        """The user's declarations, with those in namespaces and classes."""
        for node in (scope or self.unit.cursor).get_children():
            if not node.location.is_in_system_header:
                yield node
                if kind(node) in SCOPES:
                    yield from self.declarations(node)

    def find(self, name: str) -> Node | None:
        """The last declaration of a name at the top level."""
        found = [node for node in self.unit.cursor.get_children() if node.spelling == name]
        return found[-1] if found else None

    def error_after(self, offset: int) -> str | None:
        """The first error from this character of the text on."""
        start = len(self.text[:offset].encode())
        for problem in self.unit.diagnostics:
            if problem.severity >= problem.Error and problem.location.offset >= start:
                return str(problem.spelling)
        return None

    @cached_property
    def error_offsets(self) -> list[int]:
        problems = self.unit.diagnostics
        return [each.location.offset for each in problems if each.severity >= each.Error]

    def between(self, start: int, end: int) -> str:
        return self._bytes[start:end].decode(errors="replace")


SCOPES = {
    *("NAMESPACE", "LINKAGE_SPEC", "UNEXPOSED_DECL"),
    *("STRUCT_DECL", "CLASS_DECL", "UNION_DECL", "CLASS_TEMPLATE"),
}
# Expressions that only wrap another: brackets, and implicit conversions.
WRAPPERS = {"PAREN_EXPR", "UNEXPOSED_EXPR"}


def kind(item: Node | Type) -> str:
    try:
        return str(item.kind.name)
    except (ValueError, AttributeError):  # The library has kinds and nodes that its bindings lack.
        return "UNKNOWN"


def paths(root: Node) -> Iterator[tuple[Node, ...]]:
    """Each node under a root, followed by its ancestors from the nearest outwards."""
    stack: list[tuple[Node, ...]] = [(root,)]
    while stack:
        path = stack.pop()
        yield path
        stack += [(child, *path) for child in reversed(list(path[0].get_children()))]


def uses_of(variable: Node, function: Node) -> Iterator[tuple[Node, ...]]:
    for path in paths(function):
        if kind(path[0]) == "DECL_REF_EXPR" and same(path[0].referenced, variable):
            yield path


def same(one: Node | None, other: Node) -> bool:
    return one is not None and bool(one == other)


def qualified_name(node: Node) -> str:
    names = []
    while node is not None and kind(node) != "TRANSLATION_UNIT":
        if node.spelling.isidentifier() or node.spelling.startswith("operator"):
            names.append(node.spelling)
        node = node.semantic_parent
    return "::".join(reversed(names))
