"""The modules of a crate, and what a path means in each."""

import os
import re
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from pathlib import Path

from msgspec import Struct, field
from tree_sitter import Node

from dayproof import files
from dayproof.errors import DayproofError
from dayproof.subjects.runners.trees import field_text, text_of
from dayproof.subjects.rust import syntax
from dayproof.subjects.rust.syntax import Import, Segments

# The largest published crates have a few thousand. A `#[path]` can make them endless.
MAX_MODULES = 10_000
_MAX_NESTING = 32

_PATH_ATTRIBUTE = re.compile(r'#\[\s*path\s*=\s*"([^"]*)"')
_TYPES = ("struct_item", "enum_item", "type_item", "trait_item", "union_item")


class Module(Struct, eq=False, dict=True):
    crate: "Crate"
    file: Path
    body: Node
    parent: "Module | None" = None
    # Its `mod` item, which is in its parent's file.
    declaration: Node | None = None
    children: list["Module"] = field(default_factory=list)

    @property
    def name(self) -> str:
        return field_text(self.declaration, "name") if self.declaration else self.crate.name

    @property
    def lineage(self) -> list["Module"]:
        """From the crate's root down to it."""
        return [*(self.parent.lineage if self.parent else ()), self]

    @cached_property
    def items(self) -> list[Node]:
        return syntax.items_in(self.body)

    @cached_property
    def imports(self) -> list[Import]:
        uses = (each for each in self.items if each.type == "use_declaration")
        return [
            each for use in uses for each in syntax.imports_in(use.child_by_field_name("argument"))
        ]


class Item(Struct, frozen=True):
    module: Module
    node: Node

    @property
    def path(self) -> str:
        return "::".join(
            [*(each.name for each in self.module.lineage), field_text(self.node, "name")]
        )


# What a path stands for. For something of a crate that is not read, it is the path in that crate.
Meaning = Module | Item | Segments


class Crate:
    """`name` is how the subject's code names it. `others` reads the crates that it may use."""

    def __init__(self, root: Path, name: str, others: Mapping[str, Callable[[], "Crate"]]) -> None:
        self.name, self.others = name, others
        self.texts: dict[Path, str] = {}
        self.modules: list[Module] = []
        self.root = self._add(Module(self, root, self._read(root)), root.parent, root.parent)

    def implementations(self, type_name: str) -> Iterator[Item]:
        for module in self.modules:
            for item in module.items:
                if item.type == "impl_item" and syntax.type_name_of(item) == type_name:
                    yield Item(module, item)

    def _read(self, file: Path) -> Node:
        self.texts[file] = files.read_text(file)
        return syntax.parse(self.texts[file])

    def _add(self, module: Module, folder: Path, beside: Path) -> Module:
        """Its modules' files are in `folder`, or if they have a `#[path]`, found from `beside`."""
        self.modules.append(module)
        if len(self.modules) > MAX_MODULES or len(module.lineage) > _MAX_NESTING:
            raise DayproofError(f"{module.file} is among too many modules, or is its own module")
        for item in (each for each in module.items if each.type == "mod_item"):
            name = field_text(item, "name").removeprefix("r#")
            paths = (_PATH_ATTRIBUTE.match(text_of(each)) for each in syntax.attributes_of(item))
            stated = [Path(os.path.normpath(beside / each[1])) for each in paths if each]
            if body := item.child_by_field_name("body"):
                inner = stated[0] if stated else folder / name
                module.children.append(
                    self._add(Module(self, module.file, body, module, item), inner, inner)
                )
                continue
            candidates = stated or [folder / f"{name}.rs", folder / name / "mod.rs"]
            if file := next(filter(Path.is_file, candidates), None):
                child = Module(self, file, self._read(file), module, item)
                inner = file.parent if stated else folder / name
                module.children.append(self._add(child, inner, file.parent))
        return module


def resolve(module: Module, path: Segments) -> Meaning:
    return _resolve(module, path, set())


def _resolve(module: Module, path: Segments, asked: set[tuple[Module, str]]) -> Meaning:
    """`asked` has the names that are being looked up, since imports may go round in a circle."""
    found = _first_segment(module, path[0], asked) if path else ()
    for index, name in enumerate(path[1:], 1):
        if isinstance(found, Item):  # A variant, or something of an `impl`.
            break
        if isinstance(found, tuple):
            return found + path[index:]
        found = (
            found.parent or found if name == "super" else _within(found, name, asked) or ("", name)
        )
    return found


def _first_segment(module: Module, name: str, asked: set[tuple[Module, str]]) -> Meaning:
    crate = module.crate
    if special := {"crate": crate.root, "self": module, "super": module.parent}.get(name):
        return special
    if found := _within(module, name, asked):
        return found
    if name in crate.others:
        return crate.others[name]().root
    # In the edition of 2015, a `use` starts from the root.
    return next((each for each in crate.root.children if each.name == name), (name,))


def _within(module: Module, name: str, asked: set[tuple[Module, str]]) -> Meaning | None:
    if (module, name) in asked:
        return None
    asked = asked | {(module, name)}
    if child := next((each for each in module.children if each.name == name), None):
        return child
    named = [each for each in module.items if field_text(each, "name") == name]
    for item in sorted(named, key=lambda each: each.type not in _TYPES):
        if item.type != "extern_crate_declaration":
            return Item(module, item)
    for each in module.imports:
        if each.name == name:
            return _resolve(module, each.path, asked)
    for each in module.imports:
        if each.name == "*" and each.path[:1] != (name,) and (module, "*") not in asked:
            source = _resolve(module, each.path, asked | {(module, "*")})
            if isinstance(source, Module) and (
                found := _within(source, name, asked | {(module, "*")})
            ):
                return found
    return None
