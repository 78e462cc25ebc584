"""The package that a Go file is part of, and the views of it that a runner may be built from."""

import json
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from msgspec import Struct

from dayproof import files
from dayproof.errors import DayproofError
from dayproof.subjects.go import syntax
from dayproof.subjects.go.building import LOOSE, NO_MODULE, Module, View, go
from dayproof.subjects.go.reach import Reach, pruned
from dayproof.subjects.runners.sources import fingerprint, relative
from dayproof.subjects.runners.trees import text_of

_SOURCES = ("GoFiles", "CgoFiles")
_OTHER_FILES = ("CFiles", "CXXFiles", "HFiles", "SFiles", "SysoFiles", "EmbedFiles")
_MODULE_FILES = ("go.mod", "go.sum", "vendor/modules.txt")
_WORKSPACE_FILES = ("go.work", "go.work.sum")
_MODULE_LINE = re.compile(r'(?m)^\s*module\s+"?([\w.~/-]+)')
_LANGUAGE_LINE = re.compile(r"(?m)^\s*go\s+1\.([0-9]+)")
_CONSTRAINT = re.compile(r"(?m)^//(go:build| \+build) .*")


class Package(Struct, frozen=True):
    # The subject's file, whose path is absolute.
    file: Path
    import_path: str
    # By import path: its own Go files, and those of what it needs beyond the standard library.
    sources: Mapping[str, Sequence[Path]]
    module: Module = NO_MODULE
    # All that the build reads, except the standard library and downloaded modules.
    files: Sequence[Path] = ()
    # What else tells builds apart: the versions of downloaded modules.
    versions: Sequence[str] = ()
    # False if `go` cannot load its module here, or leaves the file out of it.
    is_listed: bool = False

    def views(self, reach: Reach) -> Iterator[View]:
        """The whole package. Then, in case that does not build, only what the subject uses."""
        key = fingerprint(self.files, *self.versions)
        folder = relative(self.file.parent) if self.is_listed else None
        own = [
            path
            for name, paths in self.sources.items()
            if _is_within(name, self.module)
            for path in paths
        ]
        whole = {
            path: files.read_text(path)
            for path in (self.sources[self.import_path] if folder else own)
        }
        yield View(folder, self.import_path, self._named(whole), key, self.module)
        parts = {
            path: pruned(reach.files[path], reach.reached) for path in own if path in reach.files
        }
        yield View(folder, self.import_path, self._named(parts), key, self.module)

    def _named(self, texts: Mapping[Path, str]) -> dict[str, str]:
        """By path from the package's folder. A program becomes a package that can be imported."""
        named = {}
        for path, text in texts.items():
            name = os.path.relpath(path, self.file.parent)
            if (clause := (file := syntax.parse(text)).package) and text_of(clause) == "main":
                text = file.edited({clause: LOOSE})
            if path == self.file and not self.is_listed:
                # It is built even if it is meant for tests, or for another system.
                name, text = name.replace("_", "-").lstrip(".-"), _CONSTRAINT.sub("", text)
            named[name] = text
        return named


def package_of(file: Path) -> Package:
    root = next((up for up in file.parents if (up / "go.mod").is_file()), None)
    module = _module_in(root) if root else NO_MODULE
    listed = _listed(file.parent) if root else []
    if listed and file in _paths(listed[-1], _SOURCES):
        return _as_listed(file, module, listed)
    return _as_read(file, module, root or file.parent)


def _is_within(import_path: str, module: Module) -> bool:
    return f"{import_path}/".startswith(f"{module.path}/")


def _module_in(root: Path) -> Module:
    text = files.read_text(root / "go.mod")
    path, language = _MODULE_LINE.search(text), _LANGUAGE_LINE.search(text)
    return Module(path[1] if path else LOOSE, int(language[1]) if language else 0)


def _as_read(file: Path, module: Module, root: Path) -> Package:
    """The file with its neighbours, and the packages of its module that those import."""
    own = os.path.normpath(Path(module.path, file.parent.relative_to(root)))
    sources: dict[str, list[Path]] = {}
    pending = [own]
    while pending:
        if (name := pending.pop()) not in sources:
            found = _files_in(
                root / os.path.relpath(name, module.path), file if name == own else None
            )
            sources[name] = list(found)
            imported = (path for each in found.values() for _, path, _ in each.imports())
            pending += (each for each in imported if _is_within(each, module) and ".." not in each)
    paths = [path for each in sources.values() for path in each]
    return Package(file, own, sources, module, paths, [f"go 1.{module.language}"])


def _files_in(folder: Path, subject: Path | None) -> dict[Path, syntax.File]:
    """Those of the subject's package, or else of the one that can be imported."""
    beside = (each for each in folder.glob("[!._]*.go") if not each.stem.endswith("_test"))
    paths = sorted(filter(Path.is_file, {*beside, subject or folder}))
    found = {path: syntax.parse(files.read_text(path)) for path in paths}
    clauses = {path: text_of(each.package) for path, each in found.items()}
    wanted = {clauses[subject]} if subject else set(clauses.values()) - {"main"}
    return {path: each for path, each in found.items() if clauses[path] in wanted}


def _listed(folder: Path) -> list[dict[str, Any]]:
    """What `go list` says of the package's dependencies, and last of itself."""
    try:
        text = go(["list", "-e", "-deps", "-json", "."], folder)
    except DayproofError:
        return []
    found = json.loads("[" + text.replace("\n}\n{", "\n},\n{") + "]")
    return [each for each in found if not each.get("Standard")]


def _paths(facts: Mapping[str, Any], kinds: Sequence[str]) -> list[Path]:
    return [Path(facts["Dir"], name) for kind in kinds for name in facts.get(kind, ())]


def _as_listed(file: Path, own: Module, listed: Sequence[Mapping[str, Any]]) -> Package:
    read, versions = [up / name for up in file.parents for name in _WORKSPACE_FILES], set()
    for facts in listed:
        module = facts.get("Module", {})
        module = module.get("Replace", module)
        if module.get("Version") and "vendor" not in Path(facts.get("Dir", "")).parts:
            versions.add(f"{module['Path']} {module['Version']}")
            continue
        read += _paths(facts, (*_SOURCES, *_OTHER_FILES))
        if module.get("Dir"):
            read += (Path(module["Dir"], name) for name in _MODULE_FILES)
    sources = {facts["ImportPath"]: _paths(facts, _SOURCES) for facts in listed}
    present = sorted(filter(Path.is_file, set(read)))
    name = listed[-1]["ImportPath"]
    return Package(file, name, sources, own, present, sorted(versions), is_listed=True)
