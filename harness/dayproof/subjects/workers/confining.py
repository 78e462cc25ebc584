"""The parent's side of confinement: the scratch folder, and the variables that workers may see."""

import contextlib
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from dayproof.errors import Unavailable
from dayproof.subjects.workers import forking

# Any other variable may hold a secret. These say where programs and their libraries are.
_KEPT = re.compile(
    r"PATH|HOME|USER|LANG|TZDIR|VIRTUAL_ENV|CONDA_PREFIX|PYENV_(ROOT|VERSION)|ASDF_(DATA_)?DIR"
    r"|PYTHON(PATH|HOME|USERBASE|NOUSERSITE|TZPATH)|(LD_)?LIBRARY_PATH"
    r"|CC|CXX|CPATH|C(PLUS)?_INCLUDE_PATH|NODE_PATH|NVM_DIR|VOLTA_HOME|JAVA_HOME|CLASSPATH"
    r"|GO(ROOT|PATH|MODCACHE)|RUSTC|RUSTUP_(HOME|TOOLCHAIN)|CARGO_HOME"
)
_TRIAL = (
    "import sys; from dayproof.subjects.workers.confinement import confine_or_exit;"
    "confine_or_exit(sys.argv[1:])"
)


@contextlib.contextmanager
def confined() -> Iterator[None]:
    """Confine every worker that is started meanwhile. Raises `Unavailable` if that cannot be done.

    They can write only in a scratch folder, and in a cache of builds that only scans use.
    """
    with tempfile.TemporaryDirectory(prefix="dayproof-", ignore_cleanup_errors=True) as made:
        scratch = Path(made).resolve()
        # A database server that root starts runs as another user, who must reach its own folder.
        scratch.chmod(0o711)
        cache = _cache_folder() or scratch
        variables = {name: text for name, text in os.environ.items() if _KEPT.fullmatch(name)}
        variables |= {
            "TMPDIR": str(scratch),
            "XDG_CACHE_HOME": str(cache),
            "DAYPROOF_CACHE": str(cache),
        }
        writable = tuple(dict.fromkeys((str(scratch), str(cache))))
        words = [sys.executable, "-P", "-c", _TRIAL, *writable]
        trial = subprocess.run(words, env=variables, capture_output=True, text=True, check=False)
        if trial.returncode:
            raise Unavailable(trial.stderr.strip().rpartition("\n")[2] or "the attempt was killed")
        # The engines make folders that they hand to workers.
        before, tempfile.tempdir = tempfile.tempdir, str(scratch)
        try:
            with forking.confining(forking.Confinement(writable, variables)):
                yield
        finally:
            tempfile.tempdir = before


def _cache_folder() -> Path | None:
    """It is apart from that of `check`, whose builds are run unconfined."""
    try:
        home = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
        folder = Path(os.environ.get("DAYPROOF_CACHE") or Path(home, "dayproof"), "scan")
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError):  # There may be no home.
        return None
    return folder.resolve() if os.access(folder, os.W_OK) else None
