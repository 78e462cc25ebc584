"""The project's Python environment, where dayproof is installed apart from it, as by pipx."""

import json
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from msgspec import Struct

_SECONDS = 20
# Compiled packages load only in a Python with the same tag, such as `cpython-311`, and flags.
_QUESTION = (
    "import json, site, sys; "
    "print(json.dumps([sys.implementation.cache_tag + sys.abiflags, site.getsitepackages()]))"
)


class Environment(Struct, frozen=True):
    # The `site-packages` folders to import from, besides dayproof's own.
    package_folders: tuple[str, ...] = ()
    # What to tell the user if a module is missing.
    advice: str = ""


def active() -> Environment:
    """The activated environment's packages, if this Python can load them; otherwise advice."""
    python = _active_python()
    if python is None or python.parents[1].resolve() == Path(sys.prefix).resolve():
        return Environment(
            advice=f"If the project has another environment than {sys.prefix}, activate that"
        )
    pip = f"{shlex.quote(str(python))} -m pip"
    install = f"Install dayproof in it: in a clone of dayproof, run {pip} install ."
    try:
        answer = subprocess.check_output([python, "-I", "-c", _QUESTION], timeout=_SECONDS)
        theirs, folders = json.loads(answer.splitlines()[-1])
    except (OSError, subprocess.SubprocessError, ValueError, IndexError):
        return Environment(advice=f"The active environment's Python does not answer. {install}")
    ours = sys.implementation.cache_tag + sys.abiflags
    if theirs != ours:
        return Environment(
            advice=f"The active environment is for {theirs}, and dayproof runs on {ours}. {install}"
        )
    return Environment(tuple(folders))


def _active_python() -> Path | None:
    """That of the activated environment, or of a virtual one that is first on the `PATH`."""
    if prefix := os.environ.get("VIRTUAL_ENV"):
        return Path(prefix, "bin", "python")
    if found := shutil.which("python"):
        python = Path(found).absolute()
        if (python.parent.parent / "pyvenv.cfg").is_file():
            return python
    if prefix := os.environ.get("CONDA_PREFIX"):
        return Path(prefix, "bin", "python")
    return None
