"""Running `go`. An overlay adds files to a package without writing into its folder."""

import json
import os
import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from msgspec import Struct

from dayproof import files
from dayproof.errors import Unavailable
from dayproof.subjects.runners import toolchain
from dayproof.subjects.runners.cache import built, cache_folder

# The import path of a package that is in no module of the user's.
LOOSE = "subject"
RUNNER = "dayproof_runner"

_LEAST_VERSION = 18
_SETTINGS = ("GOVERSION", "GOFLAGS", "GOEXPERIMENT", "CGO_ENABLED", "GOCACHE")


class Module(NamedTuple):
    path: str
    # The version of Go that it is written in: 21 for `go 1.21`, and 0 if it does not say.
    language: int = 0


NO_MODULE = Module(LOOSE)


class View(Struct, frozen=True):
    """A package as it is built for dayproof."""

    # From the working directory. With none, `texts` are all that there is of `module`.
    folder: str | None
    import_path: str
    # What stands in place of files, by their paths from the package's folder.
    texts: Mapping[str, str]
    # A digest of all else that it depends on.
    key: str
    module: Module = NO_MODULE

    def place(self, scratch: Path, more: Mapping[str, str]) -> Callable[..., str]:
        """Write its texts and `more` in `scratch`. Gives a way to run `go VERB WORD...` on it."""
        texts = {**self.texts, **more}
        if self.folder is None:
            return self._place_alone(scratch / "module", texts)
        home, replaced = Path(self.folder).resolve(), {}
        for index, (name, text) in enumerate(texts.items()):
            files.write_whole(path := scratch / f"{index}.go", text)
            replaced[os.path.normpath(home / name)] = str(path)
        files.write_whole(overlay := scratch / "overlay.json", json.dumps({"Replace": replaced}))
        return lambda verb, *words: go([verb, f"-overlay={overlay}", *words], home)

    def _place_alone(self, root: Path, texts: Mapping[str, str]) -> Callable[..., str]:
        home = root / os.path.relpath(self.import_path, self.module.path)
        for name, text in texts.items():
            files.write_whole(Path(os.path.normpath(home / name)), text)
        minor = min(_minor(version()), self.module.language or _minor(version()))
        files.write_whole(root / "go.mod", f"module {self.module.path}\n\ngo 1.{minor}\n")
        return lambda *words: go(words, home, GOWORK="off", GOFLAGS="-mod=readonly")

    def cached(self, more: Mapping[str, str], build: Callable[[Path], object]) -> Path:
        """The folder that `build` filled for this view with `more` files."""
        texts = json.dumps([self.texts, more, self.folder is None], sort_keys=True)
        return built("go", [self.key, self.import_path, texts, *_settings().values()], build)

    def runner(self, more: Mapping[str, str]) -> Path:
        """The executable of the package `RUNNER`, whose files are among `more`."""

        def build(folder: Path) -> None:
            words = ("-buildvcs=false", "-ldflags=-s -w", f"-o={folder / 'runner'}", f"./{RUNNER}")
            self.place(folder, more)("build", *words)

        return self.cached(more, build) / "runner"


def go(words: Sequence[str], folder: Path, **more: str) -> str:
    """It fetches nothing, leaves `go.mod` as it is, and builds for this machine."""
    settings = _settings()
    environment = {
        **{"GOPROXY": "off", "GOTOOLCHAIN": "local", "GO111MODULE": "on", "GOOS": "", "GOARCH": ""},
        "GOFLAGS": settings["GOFLAGS"].replace("-mod=mod", "-mod=readonly"),
        "GOCACHE": settings["GOCACHE"],
        "PWD": str(folder),
    }
    return toolchain.run_tool([_tool(), *words], folder, environment | more)


def version() -> str:
    return _settings()["GOVERSION"]


def _tool() -> str:
    return toolchain.find_tool("go", "Go", "apt install golang-go, or see go.dev/dl")


def _minor(version: str) -> int:
    """22 for `go1.22.3`."""
    found = re.search(r"go1\.([0-9]+)", version)
    return int(found[1]) if found else 0


@cache
def _settings() -> dict[str, str]:
    words = [_tool(), "env", "-json", *_SETTINGS]
    found: dict[str, str] = json.loads(
        toolchain.run_tool(words, Path("/"), {"GOTOOLCHAIN": "local"})
    )
    if _minor(found["GOVERSION"]) < _LEAST_VERSION:
        raise Unavailable(f"checking Go needs go 1.{_LEAST_VERSION} or later")
    if found["GOCACHE"] in ("", "off"):
        found["GOCACHE"] = str(cache_folder("go-build"))
    return found
