"""A function as a tree of parts, each of which knows the part that it is in."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cached_property

from dayproof.subjects.c.reading.lexer import TOKEN
from dayproof.subjects.c.reading.markers import MARKER
from dayproof.subjects.c.reading.syntax import Node, Tree, Type, kind

CASTS = {
    *("CSTYLE_CAST_EXPR", "CXX_STATIC_CAST_EXPR", "CXX_FUNCTIONAL_CAST_EXPR"),
    *("CXX_REINTERPRET_CAST_EXPR", "CXX_CONST_CAST_EXPR"),
}
ARRAYS = {"CONSTANTARRAY", "INCOMPLETEARRAY", "VARIABLEARRAY"}

_FUNCTIONS = {
    "FUNCTION_DECL",
    "FUNCTION_TEMPLATE",
    "CXX_METHOD",
    "CONSTRUCTOR",
    "CONVERSION_FUNCTION",
}
_OPERATORS = {"UNARY_OPERATOR", "BINARY_OPERATOR", "COMPOUND_ASSIGNMENT_OPERATOR"}
# No check is put in these, which cannot reach the variables that the checks add.
_UNCHECKED = {"LAMBDA_EXPR", "STRUCT_DECL", "CLASS_DECL", "UNION_DECL", "CXX_UNARY_EXPR"}


class Part:
    """One statement, expression or declaration."""

    def __init__(self, tree: Tree, node: Node, parent: "Part | None") -> None:
        self.tree, self.node, self.kind = tree, node, kind(node)
        self.parent: Part = parent or self
        self.children: list[Part] = []
        # Whether it is in a lambda, a local class or a `sizeof`, where no check is put.
        self.unchecked: bool = parent is not None and (
            parent.unchecked or parent.kind in _UNCHECKED
        )

    @classmethod
    def read(cls, tree: Tree, node: Node) -> "Part":
        root = cls(tree, node, None)
        for part in root.walk():
            part.children = [cls(tree, child, part) for child in part.node.get_children()]
        return root

    def walk(self) -> Iterator["Part"]:
        """This part and all within it, outermost first."""
        stack = [self]
        while stack:
            part = stack.pop()
            yield part
            stack += reversed(part.children)

    @cached_property
    def extent(self) -> tuple[int, int]:
        """In bytes of the text."""
        extent = self.node.extent
        return extent.start.offset, extent.end.offset

    @cached_property
    def type(self) -> Type:
        return self.node.type.get_canonical()

    @property
    def text(self) -> str:
        """On one line, so that a copy of it moves no line number."""
        return _one_line(self.tree.between(*self.extent))

    @cached_property
    def operator(self) -> str:
        """Such as `+=` or `++`. One with a single operand is `*x` or `&x`, to tell it apart."""
        if self.kind not in _OPERATORS or not self.children:
            return ""
        (start, end), first, last = self.extent, self.children[0], self.children[-1]
        if first is not last:
            return _one_line(self.tree.between(first.extent[1], last.extent[0]))
        before = _one_line(self.tree.between(start, first.extent[0]))
        symbol = before or _one_line(self.tree.between(first.extent[1], end))
        return symbol if symbol in ("++", "--") else f"{symbol}x"

    @property
    def changes_its_operand(self) -> bool:
        """Whether it is an assignment of any sort, `++` or `--`."""
        return self.kind == "COMPOUND_ASSIGNMENT_OPERATOR" or self.operator in ("=", "++", "--")

    @cached_property
    def is_conversion(self) -> bool:
        """Whether it is an implicit one. Reading a variable's value is such a conversion."""
        if self.kind != "UNEXPOSED_EXPR" or len(self.children) != 1:
            return False
        return self.extent == self.children[0].extent

    @property
    def is_array(self) -> bool:
        """Whether it is an array that is used as a pointer, rather than a parameter `int t[3]`."""
        outer = self.outer
        decays = outer.is_conversion and kind(outer.type) == "POINTER"
        return decays and kind(self.type) in ARRAYS and not self.is_conversion

    @property
    def outer(self) -> "Part":
        """The part that it is in, beyond any brackets."""
        outer = self.parent
        while outer.kind == "PAREN_EXPR":
            outer = outer.parent
        return outer

    @property
    def inner(self) -> "Part":
        """The part itself, without brackets and implicit conversions."""
        part = self
        while part.children and (part.kind == "PAREN_EXPR" or part.is_conversion):
            part = part.children[0]
        return part

    def is_first_in(self, outer: "Part") -> bool:
        """Whether it is the first operand of its `outer`."""
        return outer.children[0].inner is self.inner


class FunctionParts:
    """The definition of a function, with its variables and where each one is used."""

    def __init__(self, root: Part, *, has_errors: bool) -> None:
        self.root, self.body = root, root.children[-1]
        self.parameters = [part for part in root.children if part.kind == "PARM_DECL"]
        # libclang leaves out a statement that has an error, so such a body cannot be analysed.
        self.parts = [] if has_errors else [part for part in self.body.walk() if not part.unchecked]
        self.locals = [
            part
            for part in self.parts
            if part.kind == "VAR_DECL" and part.parent.kind == "DECL_STMT"
        ]
        self._named: dict[str, list[Part]] = defaultdict(list)
        for part in self.body.walk():
            if part.kind in ("DECL_REF_EXPR", "MEMBER_REF_EXPR", "MEMBER_REF", "VAR_DECL"):
                self._named[part.node.spelling].append(part)

    @classmethod
    def read(cls, tree: Tree, function: Node) -> "FunctionParts | None":
        """None if the function has no plain body."""
        root = Part.read(tree, function)
        if not root.children or root.children[-1].kind != "COMPOUND_STMT":
            return None
        start, end = root.extent
        return cls(root, has_errors=any(start <= offset < end for offset in tree.error_offsets))

    def uses(self, variable: Part) -> list[Part] | None:
        """Each mention of a variable in the body, or None if some cannot be seen or checked."""
        name = variable.node.spelling
        named = self._named[name]
        if not self.parts or len({part.node.location.offset for part in named}) < self._words[name]:
            return None
        uses = [part for part in named if refers_to(part, variable)]
        checkable = [use for use in uses if not use.unchecked]
        in_sizeof = [use for use in uses if use.unchecked and _is_in_sizeof(use)]
        return checkable if len(checkable) + len(in_sizeof) == len(uses) else None

    @cached_property
    def _words(self) -> Counter[str]:
        return Counter(token[0] for token in TOKEN.finditer(self.body.text))


def functions_in(tree: Tree) -> list[FunctionParts]:
    """The functions that the user's text defines."""
    found = {}
    for node in tree.declarations():
        if kind(node) in _FUNCTIONS and (function := FunctionParts.read(tree, node)):
            found[function.root.extent] = function
    return list(found.values())


def refers_to(part: Part, variable: Part) -> bool:
    target = part.node.referenced if part.kind == "DECL_REF_EXPR" else None
    return target is not None and bool(target == variable.node)


def is_automatic(variable: Part) -> bool:
    """Whether a local variable is made afresh by each call, as a `static` one is not."""
    lasting = variable.node.storage_class.name in ("STATIC", "EXTERN")
    return not lasting and variable.node.tls_kind.name == "NONE"


def _is_in_sizeof(part: Part) -> bool:
    while part.unchecked:
        part = part.parent
    return part.kind == "CXX_UNARY_EXPR"


def _one_line(text: str) -> str:
    return re.sub(r"\s*\n\s*", " ", MARKER.sub("", text)).strip()
