"""The package that a Go file is part of, and the views of it that a runner may be built from."""

import json
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from dayproof import files
from dayproof.errors import DayproofError
from dayproof.subjects.go import syntax
from dayproof.subjects.go.building import LOOSE, View, go
from dayproof.subjects.go.reach import Reach, pruned
from dayproof.subjects.runners.sources import fingerprint, relative
from dayproof.subjects.runners.trees import text_of

_SOURCES = ("GoFiles", "CgoFiles")
_OTHER_FILES = ("CFiles", "CXXFiles", "HFiles", "SFiles", "SysoFiles", "EmbedFiles")
_CONSTRAINT = re.compile(r"(?m)^//(go:build| \+build) .*")


@dataclass(frozen=True)
class Package:
    # The subject's file, whose path is absolute.
    file: Path
    import_path: str
    # By import path: its own Go files, and those of what it needs beyond the standard library.
    sources: Mapping[str, Sequence[Path]]
    # The import paths of the packages that are the project's own.
    own: Sequence[str] = ()
    # All that the build reads, except the standard library and downloaded modules.
    files: Sequence[Path] = ()
    # What else tells builds apart: the versions of downloaded modules.
    versions: list[str] = field(default_factory=list)

    def views(self, reach: Reach) -> Iterator[View]:
        """The whole package. Then, in case that does not build, only what the subject uses."""
        key = fingerprint(self.files, *self.versions)
        folder = None if self.import_path == LOOSE else relative(self.file.parent)
        mine = self.sources[self.import_path]
        whole = {path: reach.files[path].text for path in mine}
        yield View(folder, self.import_path, self._named(whole), key)
        parts = {
            path: pruned(file, reach.reached)
            for name in self.own
            for path in self.sources[name]
            if (file := reach.files.get(path))
        }
        yield View(folder, self.import_path, self._named(parts), key)
        if folder:  # Its module may be what cannot be loaded.
            alone = self._named({path: parts[path] for path in mine})
            yield View(None, LOOSE, alone, key)

    def _named(self, texts: Mapping[Path, str]) -> dict[str, str]:
        """By path from the package's folder. A program becomes a package that can be imported."""
        named = {}
        for path, text in texts.items():
            name = os.path.relpath(path, self.file.parent)
            if (clause := (file := syntax.parse(text)).package) and text_of(clause) == "main":
                text = file.edited({clause: "subject"})
            if path == self.file and self.import_path == LOOSE:
                # It is built even if it is meant for tests, or for another system.
                name, text = name.replace("_", "-").lstrip(".-"), _CONSTRAINT.sub("", text)
            named[name] = text
        return named


def package_of(file: Path) -> Package:
    """A file that is not built as part of a module makes a package with its neighbours."""
    listed = _listed(file.parent) if any((up / "go.mod").is_file() for up in file.parents) else []
    if listed and file in _paths(listed[-1], _SOURCES):
        return _in_module(file, listed)
    clause = _clause(file)
    beside = (each for each in file.parent.glob("[!._]*.go") if not each.stem.endswith("_test"))
    paths = sorted({file, *(each for each in beside if each.is_file() and _clause(each) == clause)})
    return Package(file, LOOSE, {LOOSE: paths}, [LOOSE], paths)


def _clause(file: Path) -> str:
    return text_of(syntax.parse(files.read_text(file)).package)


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


def _in_module(file: Path, listed: Sequence[Mapping[str, Any]]) -> Package:
    read, own, versions = [], [], []
    for facts in listed:
        module = facts.get("Module", {})
        module = module.get("Replace", module)
        if module.get("Version") and "vendor" not in Path(facts.get("Dir", "")).parts:
            versions.append(f"{module['Path']} {module['Version']}")
            continue
        read += _paths(facts, (*_SOURCES, *_OTHER_FILES))
        if module.get("Dir") and not module.get("Version"):
            own.append(facts["ImportPath"])
            read += (
                Path(module["Dir"], name) for name in ("go.mod", "go.sum", "vendor/modules.txt")
            )
    read += (up / name for up in file.parents for name in ("go.work", "go.work.sum"))
    sources = {facts["ImportPath"]: _paths(facts, _SOURCES) for facts in listed}
    present = sorted(filter(Path.is_file, set(read)))
    return Package(file, listed[-1]["ImportPath"], sources, own, present, sorted(set(versions)))
