"""Built runners, kept on disk by content: each is built once, and never in the user's tree."""

import fcntl
import os
import shutil
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from dayproof import files
from dayproof.errors import DayproofError

# Room for a hundred or more runners, of which the largest are a few megabytes.
MAX_CACHE_BYTES = 512 * 2**20
# One that was used more recently than this may still be running.
_IN_USE_SECONDS = 3600
_FINISHED = ".finished"


def built(language: str, key: list[str | bytes], build: Callable[[Path], object]) -> Path:
    """The folder that `build(folder)` filled, now or earlier. `key` is all that it depends on."""
    folder = cache_folder("runners") / f"{language}-{files.digest(*key)}"
    try:
        folder.mkdir(exist_ok=True)
        # Workers that want the same runner wait for the first of them to build it.
        with (folder / ".lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            is_new = not (folder / _FINISHED).exists()
            if is_new:
                _empty(folder)
                build(folder)
                (folder / _FINISHED).touch()
            os.utime(folder)
    except OSError as error:
        raise DayproofError(f"cannot build in {folder}: {error.strerror}") from None
    if is_new:
        _trim(folder.parent)
    return folder


def cache_folder(name: str) -> Path:
    """A folder of dayproof's cache that can be written and run from, else a temporary one."""
    homes = [Path(tempfile.gettempdir(), f"dayproof-{os.getuid()}")]
    if chosen := os.environ.get("DAYPROOF_CACHE"):
        homes.insert(0, Path(chosen))
    else:
        with suppress(RuntimeError):  # There may be no home.
            base = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
            homes.insert(0, Path(base, "dayproof"))
    for home in homes:
        folder = home.absolute() / name
        with suppress(OSError):
            home.mkdir(mode=0o700, parents=True, exist_ok=True)
            # Anyone could have made a folder of that name among the temporary files.
            if home is homes[-1] and home.lstat().st_uid != os.getuid():
                continue
            folder.mkdir(exist_ok=True)
            if os.access(folder, os.W_OK) and not os.statvfs(folder).f_flag & os.ST_NOEXEC:
                return folder
    raise DayproofError("there is no folder to build in: set DAYPROOF_CACHE to one")


def _empty(folder: Path) -> None:
    """Remove what an interrupted build left."""
    for path in folder.iterdir():
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        elif path.name != ".lock":
            path.unlink()


def _trim(runners: Path) -> None:
    """Remove those that were used longest ago. Another process may be doing the same."""
    with suppress(OSError):
        room = MAX_CACHE_BYTES
        by_age = sorted((time.time() - each.stat().st_mtime, each) for each in runners.iterdir())
        for age, folder in by_age:
            room -= sum(path.lstat().st_size for path in folder.rglob("*"))
            if room < 0 and age > _IN_USE_SECONDS:
                (folder / _FINISHED).unlink(missing_ok=True)
                shutil.rmtree(folder)
