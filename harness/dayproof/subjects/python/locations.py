"""Whose a Python file is: the user's, an installed package's, Python's or dayproof's."""

import sysconfig
from pathlib import Path

from dayproof import files

_STANDARD_LIBRARY = Path(sysconfig.get_path("stdlib")).resolve()
_HARNESS = Path(files.__file__).resolve().parent
_NOT_THE_USERS = (f"{_STANDARD_LIBRARY}/", f"{_HARNESS}/")
_PACKAGE_FOLDERS = {"site-packages", "dist-packages"}


def is_installed(path: Path) -> bool:
    return not _PACKAGE_FOLDERS.isdisjoint(path.parts)


def is_own(path: Path) -> bool:
    """Whether a file is the user's."""
    return not (is_installed(path) or str(path).startswith(_NOT_THE_USERS))
