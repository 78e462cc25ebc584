"""What a Java file declares: its package, imports, classes and their members."""

import html
import re
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import tree_sitter_java
from msgspec import Struct, field
from tree_sitter import Node

from dayproof.subjects.runners.trees import MAX_COMMENT_CHARACTERS, parse, parts_of, text_of

_CLASSES = {f"{kind}_declaration": kind for kind in ("class", "record", "enum", "interface")}
_CLASSES["annotation_type_declaration"] = "annotation"
_MEMBERS = {
    "method_declaration": "method",
    "constructor_declaration": "constructor",
    "compact_constructor_declaration": "constructor",
    "field_declaration": "field",
    "constant_declaration": "field",
    "enum_constant": "constant",
    "static_initializer": "initializer",
    "block": "initializer",
}
_COMMENTS = ("line_comment", "block_comment")
# For a name that two packages have: the rarer package, and the usual one.
_RIVAL_PACKAGES = {
    **{name: {"java.sql": "java.util"} for name in ("Date", "Timestamp")},
    **{
        name: {"org.joda.time": "java.time"}
        for name in ("LocalDate", "LocalDateTime", "YearMonth", "Instant", "Period", "Duration")
    },
}
# No real file nests its classes deeper.
_MAX_DEPTH = 20


class Variable(NamedTuple):
    """A parameter or a field. Its type is as written, as in `Optional<LocalDate>` or `int[]`."""

    name: str
    type: str


class Member(Struct, eq=False, dict=True):
    """A `method`, a `constructor`, a `field`, an enum's `constant` or an `initializer`."""

    kind: str
    node: Node
    owner: "Class"

    @cached_property
    def name(self) -> str:
        """For a declaration of several fields, the first one's."""
        if self.kind == "field":
            return self.variables[0].name if self.variables else ""
        return text_of(self.node.child_by_field_name("name"))

    @cached_property
    def variables(self) -> tuple[Variable, ...]:
        """The parameters, or the fields that it declares."""
        if self.kind != "field":
            return _parameters(self.node)
        declarators = self.node.children_by_field_name("declarator")
        return tuple(_variable(self.node, each) for each in declarators)

    @property
    def result(self) -> str:
        return _variable(self.node, self.node).type

    @property
    def is_static(self) -> bool:
        is_implied = self.node.type in ("constant_declaration", "static_initializer")
        return is_implied or self.kind == "constant" or "static" in modifiers_of(self.node)

    @property
    def body(self) -> Node | None:
        return self.node.child_by_field_name("body")

    @property
    def comment(self) -> str:
        """The comment above it, then those among its parameters, as in `month: 1-12`."""
        lines = [comment_above(self.node)]
        listed = self.node.child_by_field_name("parameters")
        for node in listed.named_children if listed else ():
            before = node.prev_named_sibling
            if node.type in _COMMENTS and before and before.type == "formal_parameter":
                lines.append(f"{_variable(before, before).name}: {_plain(text_of(node))}")
        return "\n".join(filter(None, lines))[:MAX_COMMENT_CHARACTERS]

    def bound_of(self, written: str) -> str:
        """`Temporal` for the `T` of `<T extends Temporal>`. Any other type is itself."""
        for each in parts_of(self.node.child_by_field_name("type_parameters")):
            name, *bounds = parts_of(each)
            if text_of(name) == written and bounds:
                return _type_text(parts_of(bounds[-1])[0])
        return written


class Class(Struct, eq=False, dict=True):
    """A `class`, a `record`, an `enum`, an `interface` or an `annotation`."""

    kind: str
    node: Node
    unit: "Unit"
    outer: "Class | None"
    members: list[Member] = field(default_factory=list)

    @cached_property
    def name(self) -> str:
        return text_of(self.node.child_by_field_name("name"))

    @property
    def path(self) -> str:
        """Its name within its package, such as `Dates.Ymd`."""
        return f"{self.outer.path}.{self.name}" if self.outer else self.name

    @property
    def full_name(self) -> str:
        return f"{self.unit.package}.{self.path}".lstrip(".")

    @property
    def binary_name(self) -> str:
        """As the JVM has it: `com.example.Dates$Ymd`."""
        return f"{self.unit.package}.{self.path.replace('.', '$')}".lstrip(".")

    @property
    def outermost(self) -> "Class":
        return self.outer.outermost if self.outer else self

    @property
    def is_inner(self) -> bool:
        """Whether each object of it belongs to an object of the class around it."""
        if self.kind != "class" or not self.outer or self.outer.kind == "interface":
            return False
        return "static" not in modifiers_of(self.node)

    @property
    def is_abstract(self) -> bool:
        return self.kind == "interface" or "abstract" in modifiers_of(self.node)

    @property
    def components(self) -> tuple[Variable, ...]:
        """A record's."""
        return _parameters(self.node)

    @property
    def fields(self) -> tuple[Variable, ...]:
        """Those that each object has."""
        own = (each for each in self.having("field") if not each.is_static)
        return self.components + tuple(each for member in own for each in member.variables)

    @property
    def supertypes(self) -> list[str]:
        kinds = ("superclass", "super_interfaces", "extends_interfaces")
        clauses = [each for each in self.node.named_children if each.type in kinds]
        types = [each for clause in clauses for each in clause.named_children]
        listed = (each.named_children if each.type == "type_list" else [each] for each in types)
        return [erased(text_of(each)) for some in listed for each in some]

    def having(self, kind: str) -> list[Member]:
        return [each for each in self.members if each.kind == kind]


class Unit:
    """One source file. One with syntax errors declares whatever could be read."""

    def __init__(self, path: Path, text: str) -> None:
        self.path, self.source = path, text.encode(errors="replace")
        self.root = parse(tree_sitter_java.language(), text)
        self.package = ""
        # Each as written, without `import` and `static`: `java.time.*`.
        self.imports: list[str] = []
        # All of them, each before those inside it.
        self.classes: list[Class] = []
        for node in self.root.named_children:
            names = [each for each in node.named_children if "identifier" in each.type]
            if node.type == "package_declaration" and names:
                self.package = "".join(text_of(names[0]).split())
            elif node.type == "import_declaration" and names:
                star = ".*" if node.named_children[-1].type == "asterisk" else ""
                self.imports.append("".join(text_of(names[0]).split()) + star)
            elif node.type in _CLASSES:
                self._read_class(node, None, 0)

    def full_name(self, written: str) -> str:
        """With its package, as far as the imports tell: `java.sql.Date` for `Date`."""
        named = (each for each in self.imports if each.endswith(f".{written}"))
        if found := next(named, ""):
            return found
        for package, rival in _RIVAL_PACKAGES.get(written, {}).items():
            if f"{package}.*" in self.imports and f"{rival}.*" not in self.imports:
                return f"{package}.{written}"
        return written

    def _read_class(self, node: Node, outer: Class | None, depth: int) -> None:
        found = Class(_CLASSES[node.type], node, self, outer)
        self.classes.append(found)
        body = node.child_by_field_name("body")
        children = list(body.named_children) if body else []
        for child in children:
            if child.type == "enum_body_declarations":
                children += child.named_children
            elif child.type in _CLASSES and depth < _MAX_DEPTH:
                self._read_class(child, found, depth + 1)
            elif child.type in _MEMBERS:
                found.members.append(Member(_MEMBERS[child.type], child, found))


def parse_expression(text: str) -> Node | None:
    """None unless the text is one expression. The node's offsets are within the text."""
    root = parse(tree_sitter_java.language(), f"{text}\n;")
    statements = parts_of(root)
    if root.has_error or [each.type for each in statements] != ["expression_statement"]:
        return None
    return statements[0].named_children[0]


def arguments_of(node: Node) -> list[Node]:
    """Those of a call; none for any other node."""
    return parts_of(node.child_by_field_name("arguments"))


def modifiers_of(node: Node) -> set[str]:
    """Such as `static` and `@Test`."""
    listed = [each for each in node.children if each.type == "modifiers"]
    return {text_of(word).partition("(")[0] for each in listed for word in each.children}


def erased(written: str) -> str:
    """A type without its type arguments: `List` for `List<Integer>`."""
    return re.sub(r"<.*>", "", written)


def comment_above(node: Node) -> str:
    """The comments directly above a declaration, or else beside it, as plain text."""
    found: list[Node] = []
    below, above = node, node.prev_named_sibling
    while above and above.type in _COMMENTS:
        is_javadoc = text_of(above).startswith("/**") and not found
        earlier = above.prev_named_sibling
        is_trailing = earlier is not None and earlier.end_point.row == above.start_point.row
        if not is_javadoc and (is_trailing or below.start_point.row - above.end_point.row > 1):
            break
        found.insert(0, above)
        below, above = above, earlier
    beside = node.next_named_sibling
    is_beside = beside is not None and beside.start_point.row == node.end_point.row
    if not found and beside and is_beside and beside.type in _COMMENTS:
        found.append(beside)
    return "\n".join(_plain(text_of(each)) for each in found)


def _plain(comment: str) -> str:
    """Without comment marks, Javadoc's inline tags and HTML."""
    text = re.sub(r"\A/\*+|\*+/\Z|^[ \t]*(//+|\*+(?!/))", "", comment, flags=re.MULTILINE)
    text = re.sub(r"\{@\w+\s*#?([^{}]*)\}", r"\1", text)
    text = re.sub(r"(?i)</?(p|li|tr|br|pre) ?/?>", "\n\n", text)
    text = re.sub(r"</?[a-zA-Z][a-zA-Z0-9]*( [^<>=]+=[^<>]*)?>", "", text)
    return "\n".join(line.strip() for line in html.unescape(text).strip().split("\n"))


def _parameters(node: Node) -> tuple[Variable, ...]:
    listed = node.child_by_field_name("parameters")
    found = []
    for each in listed.named_children if listed else ():
        if each.type == "formal_parameter":
            found.append(_variable(each, each))
        elif each.type == "spread_parameter":
            written, declarator = each.named_children[-2:]
            name = text_of(declarator.child_by_field_name("name"))
            found.append(Variable(name, f"{_type_text(written)}[]"))
    return tuple(found)


def _variable(typed: Node, named: Node) -> Variable:
    """`int days[]` has the type `int[]`."""
    parts = typed.child_by_field_name("type"), named.child_by_field_name("dimensions")
    return Variable(text_of(named.child_by_field_name("name")), "".join(map(_type_text, parts)))


def _type_text(node: Node | None) -> str:
    text = re.sub(r"@[\w.]+(\([^()]*\))?", "", text_of(node))
    return re.sub(r" ?([\[\]<>.]) ?", r"\1", " ".join(text.split()))
