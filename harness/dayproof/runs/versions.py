"""The versions of Python and of the libraries that a record names."""

import contextlib
import os
import platform
import sys

_LIBRARIES = ("dayproof", "hypothesis", "atheris", "llvmlite", "z3-solver", "libclang")


def versions() -> dict[str, str]:
    found = {
        "python": platform.python_version(),
        "platform": f"{platform.system()} {platform.machine()}",
    }
    installed = _installed()
    for name in _LIBRARIES:
        if version := installed.get(name.replace("-", "_")):
            found[name] = version
    return found


def _installed() -> dict[str, str]:
    """Each package's version, from its folder's name, such as `z3_solver-4.13.0.dist-info`.

    `importlib.metadata` would add 40 ms to every command.
    """
    found: dict[str, str] = {}
    for folder in sys.path:
        with contextlib.suppress(OSError):
            for entry in os.listdir(folder or "."):  # noqa: PTH208 - Only the names are needed.
                stem, _, suffix = entry.rpartition(".")
                if suffix in ("dist-info", "egg-info") and "-" in stem:
                    name, version, *_more = stem.split("-")
                    found.setdefault(name.lower(), version)
    return found
