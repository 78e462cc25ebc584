"""The package that a Rust file is part of, and a manifest that builds it as a runner.

That manifest is dayproof's own. It leaves out what only tests or unused features depend on, since
without a network Cargo could not resolve those.
"""

import json
import os
import tomllib
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

from msgspec import Struct, field

from dayproof import files
from dayproof.subjects.rust.building import NO_LIBRARY, cargo

_LIBRARIES = {"lib", "rlib", "dylib", "cdylib", "staticlib"}
# As the tests of a crate are built, but fast.
_PROFILE = {
    "opt-level": 3,
    "overflow-checks": True,
    "debug-assertions": True,
    "strip": "debuginfo",
    "codegen-units": 1,
}


class Package(Struct, frozen=True):
    """`facts` is what `cargo metadata` says of it. A file in no package has none."""

    folder: Path
    workspace: Path
    facts: dict[str, Any] = field(default_factory=dict)

    def roots(self) -> list[Path]:
        """The first file of each of its crates, the library first."""
        targets = sorted(self.facts.get("targets", ()), key=lambda each: each != self.library)
        return [Path(each["src_path"]) for each in targets]

    @property
    def library(self) -> dict[str, Any] | None:
        return self._target(_LIBRARIES)

    @property
    def library_name(self) -> str:
        return str(self.library["name"]).replace("-", "_") if self.library else ""

    @property
    def build_script(self) -> Path | None:
        target = self._target({"custom-build"})
        return Path(target["src_path"]) if target else None

    @property
    def crates(self) -> dict[str, dict[str, Any]]:
        """What its code may use, by the name that it has there."""
        normal = (each for each in self.facts.get("dependencies", ()) if each["kind"] is None)
        return {_key(each).replace("-", "_"): each for each in normal}

    def settings_files(self) -> list[Path]:
        names = ("Cargo.toml", "Cargo.lock", ".cargo/config.toml", "rust-toolchain.toml")
        found = [folder / name for folder in (self.folder, self.workspace) for name in names]
        return [each for each in found if self.facts and each.is_file()]

    def manifest(
        self, root: Path, features: Iterable[str], only: Collection[str] | None
    ) -> dict[str, Any]:
        """For the crate that begins at `root`. With `only`, it may use those crates alone.

        Paths of dependencies are from the working directory, and the rest from the package.
        """
        facts, enabled = self.facts, self._enabled(features)
        library = self._library_for(root, only)
        script = self.build_script if only is None else None
        known = facts.get("features", {}).keys() - {"default"}
        manifest: dict[str, Any] = {
            "package": {
                "name": facts.get("name", "subject"),
                "version": facts.get("version", "0.0.0"),
                "edition": facts.get("edition", "2021"),
                "build": self._within(script) if script else False,
                **dict.fromkeys(("autobins", "autoexamples", "autotests", "autobenches"), False),
            },
            "workspace": {},
            "lib": library or {"name": Path(NO_LIBRARY).stem, "path": NO_LIBRARY},
            "bin": [{"path": self._within(root)}],
            "features": {name: [] for name in sorted(known)} | {"default": sorted(enabled & known)},
            "profile": {"release": _PROFILE},
            "patch": self._patches() if only is None or only else {},
        }
        for each in facts.get("dependencies", ()):
            is_wanted = only is None or library or _key(each).replace("-", "_") in only
            is_needed = each["kind"] is None or (script and each["kind"] == "build")
            if is_wanted and is_needed and _is_enabled(each, enabled):
                tables = manifest
                if each["target"]:
                    tables = manifest.setdefault("target", {}).setdefault(each["target"], {})
                table = "build-dependencies" if each["kind"] else "dependencies"
                tables.setdefault(table, {})[_key(each)] = _dependency(each, enabled)
        return manifest

    def _library_for(self, root: Path, only: Collection[str] | None) -> dict[str, str]:
        """A program may use its package's library."""
        if self.library is None or Path(self.library["src_path"]) == root:
            return {}
        name, path = self.library_name, self._within(Path(self.library["src_path"]))
        return {"name": name, "path": path} if only is None or name in only else {}

    def _target(self, kinds: set[str]) -> dict[str, Any] | None:
        return next(
            (each for each in self.facts.get("targets", ()) if kinds & set(each["kind"])), None
        )

    def _within(self, path: Path) -> str:
        return os.path.relpath(path, self.folder)

    def _enabled(self, features: Iterable[str]) -> set[str]:
        """The default features and these, with all that they turn on, as in `dep:x` or `x/std`."""
        table, enabled, pending = self.facts.get("features", {}), set(), ["default", *features]
        while pending:
            if (feature := pending.pop()) not in enabled:
                enabled.add(feature)
                pending += [*table.get(feature, ()), feature.partition("/")[0]]
        return enabled

    def _patches(self) -> dict[str, Any]:
        if not self.facts:
            return {}
        patches = tomllib.loads(files.read_text(self.workspace / "Cargo.toml")).get("patch", {})
        for patch in (each for source in patches.values() for each in source.values()):
            if "path" in patch:
                patch["path"] = os.path.relpath(self.workspace / patch["path"])
        return dict(patches)


def package_of(file: Path) -> Package:
    """Raises `DayproofError` if Cargo cannot read the nearest manifest."""
    manifests = (folder / "Cargo.toml" for folder in file.parents)
    manifest = next(filter(Path.is_file, manifests), None)
    if manifest:
        asked = ("metadata", "--no-deps", "--format-version=1", "--manifest-path", str(manifest))
        metadata = json.loads(cargo(asked, manifest.parent))
        for facts in metadata["packages"]:
            if Path(facts["manifest_path"]) == manifest:
                return Package(manifest.parent, Path(metadata["workspace_root"]), facts)
    return Package(file.parent, file.parent)


def _key(dependency: dict[str, Any]) -> str:
    return str(dependency["rename"] or dependency["name"])


def _is_enabled(dependency: dict[str, Any], enabled: set[str]) -> bool:
    name = _key(dependency)
    is_asked_for = any(each == f"dep:{name}" or each.startswith(f"{name}/") for each in enabled)
    return is_asked_for or not dependency["optional"]


def _dependency(facts: dict[str, Any], enabled: set[str]) -> dict[str, Any]:
    prefixes = (f"{_key(facts)}/", f"{_key(facts)}?/")
    more = sorted(each.partition("/")[2] for each in enabled if each.startswith(prefixes))
    table = {
        "package": facts["name"],
        "default-features": facts["uses_default_features"],
        "features": facts["features"] + more,
    }
    source = facts["source"] or ""
    if facts.get("path"):
        return table | {"path": os.path.relpath(facts["path"])}
    if source.startswith("git+"):
        address, _, choice = source.removeprefix("git+").partition("?")
        kind, _, name = choice.partition("=")
        return table | {"git": address} | ({kind: name} if choice else {})
    registry = {"registry-index": facts["registry"]} if facts["registry"] else {}
    return table | {"version": facts["req"]} | registry
