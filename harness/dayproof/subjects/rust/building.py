"""Running `cargo` on a copy of a crate, which has become a program with the runner in it."""

import json
import os
import shutil
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import tomlkit
from msgspec import Struct

from dayproof import files
from dayproof.errors import DayproofError
from dayproof.subjects.runners import toolchain
from dayproof.subjects.runners.cache import built

# An empty library, which keeps Cargo from taking `src/lib.rs` for one.
NO_LIBRARY = "dayproof_no_library.rs"
# The runner's crate is called this, and then a digest.
CRATE_PREFIX = "dayproof_crate_"

# Whatever the project asks for, a panic unwinds and an overflow is one.
_FLAGS = (
    *("--cap-lints=allow", "-Cpanic=unwind", "-Coverflow-checks=on"),
    # This lets LLVM work out what depends on the year and the month once for all the days.
    "-Cllvm-args=-unswitch-threshold=300",
)
_OFFLINE = {"CARGO_NET_OFFLINE": "true", "RUSTUP_AUTO_INSTALL": "0", "CARGO_TERM_COLOR": "never"}


class Diagnostic(NamedTuple):
    """One error of the compiler's, in a file whose path is from the package's folder."""

    file: str
    byte: int
    line: int
    message: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: {self.message}"


class CompileError(DayproofError):
    def __init__(self, text: str, diagnostics: Sequence[Diagnostic] = ()) -> None:
        super().__init__(text)
        self.diagnostics = diagnostics


class Copy(Struct, frozen=True):
    """A package as it is built for dayproof."""

    # From the working directory: the package's folder, and its lock file if it has one.
    folder: str
    lock: str
    manifest: dict[str, Any]
    # By path from that folder: the files that are copied, and the texts that replace some.
    copied: Sequence[str]
    texts: Mapping[str, str]
    # A digest of all the files that it depends on.
    key: str

    def executable(self, more: Mapping[str, str]) -> Path:
        """With `more` files in it. Raises `CompileError` if it cannot be built."""
        texts = {**self.texts, **more, NO_LIBRARY: ""}
        key = [self.key, version(self.folder), json.dumps([self.manifest, texts], sort_keys=True)]
        return built("rust", [*key], lambda folder: self._build(folder, texts)) / "runner"

    def _build(self, scratch: Path, texts: Mapping[str, str]) -> None:
        name = CRATE_PREFIX + files.digest(scratch.name)[:12]
        depth = max(Path(each).parts.count("..") for each in (*self.copied, *texts))
        home = scratch.joinpath("source", *["up"] * depth)
        manifest = _with_whole_paths(self.manifest) | {
            "bin": [self.manifest["bin"][0] | {"name": name}]
        }
        try:
            self._write(home, {**texts, "Cargo.toml": tomlkit.dumps(manifest)})
            # Dependencies are compiled once, for all the subjects that have the same ones.
            shared = json.dumps([version(self.folder), {**manifest, "bin": None, "features": None}])
            target = scratch / "source" / "target"
            if manifest.keys() & {"dependencies", "target"}:
                target = built("rust-dependencies", [shared], lambda _: None)
            output = _compile(name, home, target, self.folder)
            shutil.move(output, scratch / "runner")
            for leftover in output.parent.glob(f"deps/{name}*"):
                leftover.unlink()
        finally:
            shutil.rmtree(scratch / "source", ignore_errors=True)

    def _write(self, home: Path, texts: Mapping[str, str]) -> None:
        home.mkdir(parents=True)
        for name in {*self.copied, *texts}:
            path = Path(os.path.normpath(home / name))
            path.parent.mkdir(parents=True, exist_ok=True)
            if name in texts:
                path.write_text(texts[name], encoding="utf-8")
            else:
                shutil.copyfile(os.path.normpath(Path(self.folder, name)), path)
        if self.lock:
            shutil.copyfile(self.lock, home / "Cargo.lock")


def cargo(words: Sequence[str], folder: Path) -> str:
    return toolchain.run_tool([_tool("cargo"), *words], folder, _OFFLINE)


def version(folder: str) -> str:
    """That of the toolchain which the project has chosen, such as `rustc 1.80.0 (051478957)`."""
    return _about_rustc(folder).partition("\n")[0]


@cache
def _about_rustc(folder: str) -> str:
    return toolchain.run_tool([_tool("rustc"), "-vV"], Path(folder), _OFFLINE)


def _tool(name: str) -> str:
    return toolchain.find_tool(name, "Rust", "apt install cargo, or see rustup.rs")


def _compile(name: str, home: Path, target: Path, folder: str) -> Path:
    """Cargo runs in the real `folder`, to find the project's toolchain and vendored crates."""
    host = _about_rustc(folder).partition("host: ")[2].split()[0]
    words = [
        *(
            _tool("cargo"),
            "rustc",
            "--quiet",
            "--release",
            "--message-format=json",
            f"--bin={name}",
        ),
        *(f"--manifest-path={home / 'Cargo.toml'}", f"--target-dir={target}", f"--target={host}"),
    ]
    done = toolchain.try_tool([*words, "--", *_FLAGS], Path(folder), _OFFLINE)
    if done.returncode == 0:
        return target / host / "release" / name
    messages = [json.loads(line) for line in done.stdout.splitlines() if line.startswith("{")]
    errors = [each for each in messages if each.get("message", {}).get("level") == "error"]
    own = [each["message"] for each in errors if each["target"]["name"] == name]
    said = errors[0]["message"]["rendered"] if errors else done.stderr
    raise CompileError(f"cargo failed:\n{toolchain.start_of(said)}", list(_diagnostics(own)))


def _diagnostics(errors: Sequence[dict[str, Any]]) -> Iterator[Diagnostic]:
    for error in errors:
        for span in (each for each in error["spans"] if each["is_primary"]):
            while span["expansion"]:  # What is to blame is the use of a macro.
                span = span["expansion"]["span"]
            file = os.path.normpath(span["file_name"])
            yield Diagnostic(file, span["byte_start"], span["line_start"], error["message"])


def _with_whole_paths(table: dict[str, Any], *, is_dependency: bool = False) -> dict[str, Any]:
    found = {}
    for key, value in table.items():
        if isinstance(value, dict):
            is_within = is_dependency or key.endswith("dependencies") or key == "patch"
            value = _with_whole_paths(value, is_dependency=is_within)
        elif key == "path" and is_dependency:
            value = str(Path(value).resolve())
        found[key] = value
    return found
