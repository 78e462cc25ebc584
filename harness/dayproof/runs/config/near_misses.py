"""Names that were probably meant to be dayproof's, such as `[tool.dayprof]` or `.dayproof.toml`.

They are errors: were they passed over, a gate would check less than its owner believes.
"""

import contextlib
import difflib
import re
from pathlib import Path
from typing import Any

from dayproof import files
from dayproof.errors import DayproofError

# One wrong, missing or swapped letter is within this, and `dataproof` is not.
_SIMILARITY = 0.85
_MAX_NAME_LENGTH = 20
_FILE_NAME = re.compile(
    r"\.?(?P<stem>[^.]+)\.(?:(?P<toml>toml|tml|tom|tmol|toml\.txt|toml\.toml)|ya?ml|ini|cfg|conf)",
    re.IGNORECASE,
)


def resembles_dayproof(name: str) -> bool:
    """True of `dayprof` and `Day-Proof`. False of a name chosen on purpose, like `dayproof-ci`."""
    if len(name) > _MAX_NAME_LENGTH or re.fullmatch(r"dayproof[-_\d].*", name):
        return False
    letters = re.sub(r"[-_ ]", "", name.lower())
    return bool(difflib.get_close_matches(letters, ["dayproof"], cutoff=_SIMILARITY))


def mentions_dayproof(text: str) -> bool:
    return "dayproof" in text or any(map(resembles_dayproof, set(re.findall(r"[\w-]+", text))))


def refuse_misnamed_tables(document: dict[str, Any]) -> None:
    """Raise an error if a shared file, such as `pyproject.toml`, has a table like `[dayproof]`."""
    for outer, table in document.items():
        if resembles_dayproof(outer) or outer == "subjects":
            raise DayproofError(f"unknown table [{outer}]: did you mean [tool.dayproof]?")
        if isinstance(table, dict) and difflib.get_close_matches(outer.lower(), ["tool"]):
            for inner in filter(resembles_dayproof, table):
                if (outer, inner) != ("tool", "dayproof"):
                    raise DayproofError(
                        f"unknown table [{outer}.{inner}]: did you mean [tool.dayproof]?"
                    )


def refuse_misnamed_files(folder: Path) -> None:
    """Raise an error if a folder, which has no configuration, has a file like `dayproof.yml`."""
    with contextlib.suppress(OSError):  # A folder above the project may be closed to us.
        if path := min(filter(_is_misnamed, folder.iterdir()), default=None):
            raise DayproofError(
                f"{path} is not read: a configuration is TOML, in a file called dayproof.toml. "
                "Rename it, or give --config"
            )


def _is_misnamed(path: Path) -> bool:
    name = _FILE_NAME.fullmatch(path.name)
    if not (name and resembles_dayproof(name["stem"])) or path.is_dir():
        return False
    # A `dayproof.yml` that lists no subjects is more likely a CI system's file.
    return bool(name["toml"]) or "subject" in files.read_text(path)
