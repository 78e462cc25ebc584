"""The changes that make a crate into a runner, and the copies of it that are worth trying."""

import os
import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from tree_sitter import Node

from dayproof.subjects.runners.sources import fingerprint, relative
from dayproof.subjects.runners.trees import edited, field_text, parts_of, text_of
from dayproof.subjects.rust import syntax
from dayproof.subjects.rust.building import Copy
from dayproof.subjects.rust.modules import Item, Module
from dayproof.subjects.rust.project import Project

_ENTRY, _RUNNER = "dayproof_entry.rs", "dayproof_runner.rs"
_MAIN = (
    f'\n#[path = "{_RUNNER}"] pub mod dayproof_runner;\nfn main() {{ dayproof_runner::main() }}\n'
)
# With these, a crate cannot be an ordinary program.
_BARE = re.compile(
    r"#!?\[.*\b(no_main|crate_type|crate_name|panic_handler|global_allocator)\b", re.DOTALL
)
_FEATURE = re.compile(r'not\([^()]*\)|feature\s*=\s*"([^"]+)"')


class Additions(NamedTuple):
    """Where the two generated files go, from the package's folder."""

    entry: str
    runner: str

    def files(self, entry: str, runner: str) -> dict[str, str]:
        return {self.entry: entry, self.runner: runner}


def additions_for(project: Project) -> Additions:
    entry, runner = (
        project.module.file.with_name(_ENTRY),
        project.crate.root.file.with_name(_RUNNER),
    )
    return Additions(_within(project, entry), _within(project, runner))


def copies(
    project: Project, home: Module, opened: Collection[Item], needed: Sequence[Node]
) -> Iterator[Copy]:
    """With all its dependencies; then, as some may be missing, with one file's; then with none.

    The call is made in `home`. The features that the items `needed` ask for are turned on.
    """
    package, crate = project.package, project.crate
    texts = {_within(project, path): text for path, text in _texts(home, opened).items()}
    copied = [_within(project, each) for each in project.own_files]
    items = [*needed, *(each.declaration for each in home.lineage if each.declaration)]
    conditions = " ".join(
        text_of(each)
        for item in items
        for each in syntax.attributes_of(item)
        if text_of(each).startswith("#[cfg(")
    )
    features = list(filter(None, _FEATURE.findall(conditions)))
    named = set(re.findall(r"(\w+)::", crate.texts[home.file])) & {
        *package.crates,
        package.library_name,
    }
    lock, key = package.workspace / "Cargo.lock", fingerprint(project.all_files)
    tried = []
    for only in (None, named, set()):
        manifest = package.manifest(crate.root.file, features, only)
        if manifest not in tried:
            tried.append(manifest)
            its_lock = relative(lock) if package.facts and lock.is_file() else ""
            yield Copy(relative(package.folder), its_lock, manifest, copied, texts, key)


def _texts(home: Module, opened: Collection[Item]) -> dict[Path, str]:
    """No line is moved, so that the compiler's errors name the user's own."""
    crate = home.crate
    edits: dict[Path, list[tuple[int, int, str]]] = defaultdict(list)
    for item in opened:
        node, visibility = item.node, syntax.visibility_of(item.node)
        start, end = visibility.byte_range if visibility else (node.start_byte, node.start_byte)
        edits[item.module.file].append((start, end, "pub(crate) "))
    for module in crate.modules:
        edits[module.file] += (
            (*each.byte_range, "\n" * text_of(each).count("\n")) for each in _unwanted(module)
        )
    texts = dict(crate.texts)
    include = f'include!("{_ENTRY}");'
    if home.body.type == "source_file":
        texts[home.file] += f"\n{include}"
    else:
        edits[home.file].append((home.body.end_byte - 1, home.body.end_byte - 1, include))
    texts[crate.root.file] += _MAIN
    return {path: edited(text, edits[path]) for path, text in texts.items()}


def _unwanted(module: Module) -> Iterator[Node]:
    """The crate's own `main`, and what it needs to run with no operating system."""
    for node in parts_of(module.body):
        if (
            node.type == "inner_attribute_item"
            and _BARE.match(text_of(node))
            and "doc" not in text_of(node)[:8]
        ):
            yield node
    for item in module.items:
        attributes = syntax.attributes_of(item)
        is_main = item.type == "function_item" and field_text(item, "name") == "main"
        if (is_main and not module.parent) or any(
            _BARE.match(text_of(each)) for each in attributes
        ):
            yield from (item, *attributes)


def _within(project: Project, path: Path) -> str:
    return os.path.relpath(path, project.package.folder)
