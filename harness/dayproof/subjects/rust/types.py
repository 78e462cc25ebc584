"""What a type that is written in some module of a crate is made of."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from msgspec.structs import replace
from tree_sitter import Node

from dayproof.operations.spellings import DATE, TIME
from dayproof.subjects.runners.static_types import Constant, Field, Maker, Type
from dayproof.subjects.runners.trees import comment_beside, field_text, parts_of, text_of
from dayproof.subjects.rust import libraries, syntax
from dayproof.subjects.rust.modules import Item, Module, resolve

NOTHING = Type("tuple", "()", "()")

# Types are read so far into one another, and their functions only as far as `_SHALLOW`.
_MAX_DEPTH, _SHALLOW = 10, 5
_NUMBER = re.compile(r"([iuf])(8|16|32|64|128|size)")
_KINDS = {"i": "int", "u": "uint", "f": "float"}
_TEXTS = ("str", "String", "Cow")
_HOLDERS = {"Option": "option", "Result": "result", "Vec": "list"}
# A parameter that takes any type with one of these is given the type that it names.
_CONVERSIONS = ("Into", "TryInto", "AsRef")


class Place(NamedTuple):
    """Where a type is written: in a module, and perhaps in an `impl` and in a function."""

    module: Module
    implementation: Node | None = None
    function: Node | None = None

    @property
    def function_name(self) -> str:
        return field_text(self.function, "name") if self.function else ""

    @property
    def parameters(self) -> list[Node]:
        """Those of its function, with `self` if it has that."""
        return syntax.parameters_of(self.function) if self.function else []

    @property
    def trait(self) -> Node | None:
        return self.implementation and self.implementation.child_by_field_name("trait")

    @property
    def modifiers(self) -> str:
        """Those of its function, such as `const unsafe`."""
        found = (each for each in parts_of(self.function) if each.type == "function_modifiers")
        return " ".join(map(text_of, found))


class TypeReader:
    """The code of its types is for the module `home`."""

    def __init__(self, home: Module) -> None:
        self._home = home
        # The modules and types that such code names, and that must be made visible from there.
        self.opened: set[Item] = set()

    def parameters(self, place: Place, depth: int = 0) -> tuple[Field, ...]:
        return tuple(
            Field(syntax.name_of(each), self._parameter(each, place, depth))
            for each in place.parameters
        )

    def result(self, place: Place, depth: int = 0) -> Type:
        assert place.function is not None
        return self.read(place.function.child_by_field_name("return_type"), place, depth)

    def read(self, node: Node | None, place: Place, depth: int = 0) -> Type:
        if node is None or node.type == "unit_type":
            return NOTHING
        found = self._read(node, place, depth + 1) if depth < _MAX_DEPTH else None
        return found or Type("other", name=text_of(node))

    def _parameter(self, node: Node, place: Place, depth: int) -> Type:
        if node.type != "self_parameter":
            found = self.read(node.child_by_field_name("type"), place, depth)
            return _with_names(found, node.child_by_field_name("pattern"))
        own = self._own_type(place, depth)
        return _pointer(node, own) if text_of(node).startswith("&") else own

    def _own_type(self, place: Place, depth: int) -> Type:
        written = place.implementation and place.implementation.child_by_field_name("type")
        return self.read(written, Place(place.module), depth)

    def _read(self, node: Node, place: Place, depth: int) -> Type | None:
        name = text_of(node)
        if node.type in ("reference_type", "pointer_type"):
            return _pointer(node, self.read(node.child_by_field_name("type"), place, depth))
        if node.type == "tuple_type":
            members = (self.read(each, place, depth) for each in parts_of(node))
            return Type("tuple", name=name, fields=tuple(Field("", each) for each in members))
        if node.type == "array_type":
            element = self.read(node.child_by_field_name("element"), place, depth)
            length = field_text(node, "length")
            return Type(
                "list", name=name, element=element, length=int(length) if length.isdigit() else 0
            )
        if node.type == "abstract_type":
            return self._converted(node.child_by_field_name("trait"), place, depth)
        return self._named(node, place, depth)

    def _converted(self, bound: Node | None, place: Place, depth: int) -> Type | None:
        if bound is None or syntax.segments_of(bound)[-1] not in _CONVERSIONS:
            return None
        found = self.read(next(iter(syntax.type_arguments(bound)), None), place, depth)
        return Type("pointer", "&", "&str", element=found) if found.name == "str" else found

    def _named(self, node: Node, place: Place, depth: int) -> Type | None:
        path, arguments = syntax.segments_of(node), syntax.type_arguments(node)
        if path == ("Self",):
            return self._own_type(place, depth)
        if path[0] == "Self" and place.implementation:
            named = (
                each
                for each in syntax.members_of(place.implementation)
                if field_text(each, "name") == path[1]
            )
            return next(
                (self.read(each.child_by_field_name("type"), place, depth) for each in named), None
            )
        if place.function and (bounds := syntax.bounds_of(place.function, text_of(node))):
            return next(
                filter(None, (self._converted(each, place, depth) for each in bounds)), None
            )
        meaning = path if node.type == "primitive_type" else resolve(place.module, path)
        if isinstance(meaning, Item) and not (path[-1] == "Result" and arguments):
            return self._item(meaning, depth)
        name = meaning[-1] if isinstance(meaning, tuple) and meaning else path[-1]
        if name in _HOLDERS and arguments:
            element = self.read(arguments[0], place, depth)
            return Type(_HOLDERS[name], name=text_of(node), element=element)
        if not isinstance(meaning, tuple):
            return None
        return _primitive(name) or _of_a_library(meaning, arguments, place.module)

    def _item(self, item: Item, depth: int) -> Type | None:
        node, place = item.node, Place(item.module)
        if node.type == "type_item":
            return self.read(node.child_by_field_name("type"), place, depth)
        name = field_text(node, "name")
        if node.type == "enum_item" and (constants := _variants(node)):
            return Type("enum", self._code(item), name, constants=constants)
        if node.type != "struct_item":
            return None
        declared = syntax.fields_of(node)
        fields = tuple(
            Field(field, self.read(type, place, depth), comment=_comment(declaration))
            for field, type, declaration in declared
            if self._is_visible(declaration, item.module)
        )
        found = Type(
            "struct",
            self._code(item),
            name,
            fields=fields,
            has_hidden_fields=len(fields) < len(declared),
        )
        if depth > _SHALLOW:
            return found
        functions = list(self._functions_of(item))
        getters, makers = self._getters(functions), self._makers(found, functions)
        return replace(found, getters=tuple(getters), makers=tuple(makers))

    def _functions_of(self, item: Item) -> Iterator[Place]:
        """Those of a type's `impl` blocks that can be called."""
        for block in item.module.crate.implementations(field_text(item.node, "name")):
            written = syntax.segments_of(block.node.child_by_field_name("type"))
            if resolve(block.module, written) == item:
                for each in syntax.members_of(block.node):
                    place = Place(block.module, block.node, each)
                    is_visible = place.trait or self._is_visible(each, block.module)
                    if each.type == "function_item" and is_visible:
                        yield place

    def _getters(self, functions: list[Place]) -> Iterator[Field]:
        for place in functions:
            name, taken = place.function_name, list(map(syntax.name_of, place.parameters))
            if name not in DATE + TIME or taken != ["self"]:
                continue
            read = f"{{0}}.{name}()"
            if place.trait:
                trait = resolve(place.module, syntax.segments_of(place.trait))
                if not isinstance(trait, Item):
                    continue
                read = f"({{{{ use {self._code(trait)} as _; {read} }}}})"
            yield Field(name, self.result(place, _SHALLOW), read)

    def _makers(self, type: Type, functions: list[Place]) -> Iterator[Maker]:
        for place in functions:
            name, taken = place.function_name, list(map(syntax.name_of, place.parameters))
            if (
                len(taken) < len(DATE)
                or "self" in taken
                or place.trait
                or "unsafe" in place.modifiers
            ):
                continue
            result = self.result(place, _SHALLOW)
            if (result.element or result).code == type.code:
                parameters, results = self.parameters(place, _SHALLOW), (Field("", result),)
                yield Maker(f"{type.code}::{name}", f"{type.name}::{name}", parameters, results)

    def _is_visible(self, node: Node, module: Module) -> bool:
        visibility = "".join(text_of(syntax.visibility_of(node)).split())
        widest = {"pub(crate)": module.crate.root, "pub(super)": module.parent}.get(
            visibility, module
        )
        return visibility == "pub" or widest in self._home.lineage

    def _code(self, item: Item) -> str:
        crate, name = item.module.crate, field_text(item.node, "name")
        if crate is not self._home.crate:
            return f"{crate.name}::{name}" if resolve(crate.root, (name,)) == item else item.path
        modules = (
            Item(each.parent, each.declaration)
            for each in item.module.lineage
            if each.parent and each.declaration
        )
        self.opened |= {
            each for each in (item, *modules) if not self._is_visible(each.node, each.module)
        }
        return item.path


def _pointer(node: Node, element: Type) -> Type:
    """Its code is `&` or `&mut `."""
    is_mutable = any(each.type == "mutable_specifier" for each in node.children)
    return Type("pointer", "&mut " if is_mutable else "&", text_of(node), element=element)


def _with_names(type: Type, pattern: Node | None) -> Type:
    """A parameter such as `(year, month): (u16, u8)` names the members of its tuple."""
    names = list(map(text_of, parts_of(pattern)))
    if type.kind != "tuple" or len(names) != len(type.fields):
        return type
    return replace(
        type, fields=tuple(Field(n, f.type) for n, f in zip(names, type.fields, strict=True))
    )


def _primitive(name: str) -> Type | None:
    if number := _NUMBER.fullmatch(name):
        return Type(_KINDS[number[1]], name, name, 64 if number[2] == "size" else int(number[2]))
    if name == "bool" or name in _TEXTS:
        return Type("bool" if name == "bool" else "string", name, name)
    return None


def _of_a_library(path: syntax.Segments, arguments: list[Node], module: Module) -> Type | None:
    """A bare name may have come from `use chrono::prelude::*`."""
    name = path[-1] + "".join(f"<{syntax.segments_of(each)[-1]}>" for each in arguments)
    globs = [
        each.path[0]
        for up in module.lineage
        for each in up.imports
        if each.name == "*" and each.path
    ]
    found = (libraries.TYPES.get(f"{crate}::{name}") for crate in (path[:1] if path[1:] else globs))
    return next(filter(None, found), None)


def _variants(enumeration: Node) -> tuple[Constant, ...]:
    """Numbered as they are declared, or else from 1 if they are twelve. None may hold data."""
    variants = syntax.members_of(enumeration)
    if not variants or any(each.child_by_field_name("body") for each in variants):
        return ()
    stated = field_text(variants[0], "value")
    first = int(stated) if stated.isdigit() else int(len(variants) == 12)
    return tuple(Constant(field_text(each, "name"), i) for i, each in enumerate(variants, first))


def _comment(field: Node) -> str:
    return " ".join(f"{syntax.comment_of(field)} {comment_beside(field)}".split())
