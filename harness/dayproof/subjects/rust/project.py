"""The crate that a Rust file is a module of, and the files that building it reads."""

import os
import re
from collections.abc import Callable, Iterator
from functools import cache, cached_property, partial
from pathlib import Path

from msgspec import Struct

from dayproof import files
from dayproof.errors import DayproofError
from dayproof.subjects.rust.manifest import Package, package_of
from dayproof.subjects.rust.modules import Crate, Module

# The largest published crates have a few thousand.
MAX_FILES = 20_000

_INCLUDED = re.compile(
    r'\binclude(?:_str|_bytes)?!\s*\(\s*(?:concat!\(\s*env!\("CARGO_MANIFEST_DIR"\),\s*)?"([^"]+)"'
)


class Project(Struct, frozen=True, dict=True):
    package: Package
    crate: Crate
    # The module that the subject's file is.
    module: Module

    @cached_property
    def own_files(self) -> list[Path]:
        """A macro may declare modules, and a build script may read anything."""
        found = set(self.crate.texts)
        if self.package.facts:
            found.update(_files_in(self.package.folder, everything=bool(self.package.build_script)))
        return sorted({*found, *_included(found, self.package.folder)})

    @cached_property
    def all_files(self) -> list[Path]:
        """Also those of the crates that it finds by path. Others are named in the lock file."""
        found = {*self.own_files, *self.package.settings_files()}
        pending, seen = [self.package], {self.package.folder}
        while pending:
            for folder in set(_local_crates(pending.pop()).values()) - seen:
                seen.add(folder)
                pending.append(package := _package_in(folder))
                its = set(_files_in(folder, everything=bool(package.build_script)))
                found.update(its, _included(its, folder), package.settings_files())
        return sorted(found)


def project_of(file: Path) -> Project:
    """A file that no crate declares as a module is the root of a crate of its own."""
    package = package_of(file)
    others = _other_crates(package)
    above = (folder / name for folder in file.parents[:3] for name in ("lib.rs", "main.rs"))
    roots = package.roots() or list(filter(Path.is_file, above))
    for root in [file] if file in roots else [*roots, file]:
        crate = Crate(root, "crate", others)
        if module := next((each for each in crate.modules if each.file == file), None):
            break
    assert module is not None
    return Project(package, crate, module)


def _other_crates(package: Package) -> dict[str, Callable[[], Crate]]:
    """Those whose source is at hand. Each is read when it is first named."""

    def read(name: str, folder: Path) -> Crate:
        return Crate(_package_in(folder).roots()[0], name, {})

    folders = _local_crates(package) | (
        {package.library_name: package.folder} if package.library else {}
    )
    return {name: cache(partial(read, name, folder)) for name, folder in folders.items()}


def _local_crates(package: Package) -> dict[str, Path]:
    paths = {name: each.get("path") for name, each in package.crates.items()}
    return {
        name: Path(path)
        for name, path in paths.items()
        if path and Path(path, "Cargo.toml").is_file()
    }


@cache
def _package_in(folder: Path) -> Package:
    return package_of(folder / "Cargo.toml")


def _files_in(package: Path, *, everything: bool) -> Iterator[Path]:
    """Without what is hidden, what Cargo built, and other packages."""
    count = 0
    for folder, folders, names in os.walk(package):
        folders[:] = [
            each
            for each in folders
            if not each.startswith(".")
            and not any(
                Path(folder, each, mark).exists() for mark in ("Cargo.toml", "CACHEDIR.TAG")
            )
        ]
        paths = (Path(folder, name) for name in names if everything or name.endswith(".rs"))
        for path in filter(Path.is_file, paths):
            if (count := count + 1) > MAX_FILES:
                raise DayproofError(f"{package} is over the limit of {MAX_FILES} files")
            if path.stat().st_size <= files.MAX_SOURCE_BYTES:
                yield path


def _included(sources: set[Path], package: Path) -> Iterator[Path]:
    for source in (each for each in sources if each.suffix == ".rs"):
        for name in _INCLUDED.findall(files.read_text(source)):
            places = (source.parent / name, package / name.lstrip("/"))
            yield from filter(Path.is_file, (Path(os.path.normpath(each)) for each in places))
