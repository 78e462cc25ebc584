"""Finding a header in the project, when no `-I` leads to it."""

import os
import re
from functools import cache
from pathlib import Path
from typing import Literal

from msgspec import Struct, field

from dayproof.files import read_text
from dayproof.subjects.c.project.layout import Layout, absolute, steps
from dayproof.subjects.c.reading.headers import ARDUINO_HEADERS
from dayproof.subjects.c.toolchain import Dialect

# Which headers are looked for: all of them, all but the C library's, or none.
Reach = Literal["all", "own", "none"]

_USUAL_FOLDERS = (".", "include", "inc", "Inc", "src")
_STANDARD = re.compile(
    r"[^.]*|(assert|ctype|errno|fcntl|float|inttypes|limits|locale|math|pthread|setjmp|signal"
    r"|std\w+|strings?|time|unistd|wchar|wctype|sys/(types|time|stat|cdefs|param))\.h"
)


class HeaderSearch(Struct):
    layout: Layout
    dialect: Dialect
    reach: Reach
    # With the project's own command to go by, only a header that this PC lacks is looked for.
    has_command: bool
    # Those found so far, by the names that they are included by.
    found: dict[str, Path] = field(default_factory=dict)

    @property
    def replaces_standard(self) -> bool:
        return any(map(_STANDARD.fullmatch, self.found))

    def find(self, name: str, includer: Path, *, quoted: bool) -> Path | None:
        """It is looked for from each folder above the file that includes it, and then anywhere."""
        is_plain = not os.path.isabs(name) and ".." not in Path(name).parts
        if self.reach == "none" or not is_plain or name.lower() in ARDUINO_HEADERS:
            return None
        if name not in self.found and (path := self._search(name, absolute(includer), quoted)):
            self.found[name] = path
        return self.found.get(name)

    def _search(self, name: str, includer: Path, quoted: bool) -> Path | None:
        is_standard = bool(_STANDARD.fullmatch(name))
        if is_standard and (self.reach != "all" or self.has_command):
            return None
        # `<time.h>` does not mean a `time.h` that merely lies beside the source.
        inner = ("include",) if is_standard and not quoted else _USUAL_FOLDERS
        folders = [above / each for above in self._above(includer, name) for each in inner]
        near = next(filter(os.path.isfile, (folder / name for folder in folders)), None)
        if not near and is_standard:
            return None
        if (self.has_command or not (near or quoted)) and self._host_has(name):
            return None
        path = near or self._anywhere(name, includer)
        if path is None or _wraps_the_hosts(path, name):
            return None
        return None if any(map(path.is_relative_to, _host_folders(self.dialect))) else path

    def _above(self, includer: Path, name: str) -> list[Path]:
        """`cal/types.h` in a folder called `cal` shows the root, even if nothing else does."""
        named = [each.parent for each in includer.parents if name.startswith(f"{each.name}/")]
        return [*self.layout.folders_above(includer), *named]

    def _anywhere(self, name: str, includer: Path) -> Path | None:
        """The one in the smallest part of the project that has any. Of two, neither is taken."""
        paths = self.layout.files.get(Path(name).name, [])
        ups = {
            path: steps(includer.parent, path.parent)[0]
            for path in paths
            if path.as_posix().endswith(f"/{name}") and os.path.isfile(path)
        }
        nearest = [path for path in ups if ups[path] == min(ups.values())]
        return nearest[0] if len(nearest) == 1 else None

    def _host_has(self, name: str) -> bool:
        return any(os.path.isfile(Path(folder, name)) for folder in _host_folders(self.dialect))


def _wraps_the_hosts(path: Path, name: str) -> bool:
    own_name = rf"#\s*include(_next\b|\s*<{re.escape(name)}>)"
    return bool(re.search(own_name, read_text(path)))


@cache
def _host_folders(dialect: Dialect) -> list[str]:
    if dialect.target:
        return []
    listing = dialect.compiler.run("-E", "-v", "-x", dialect.language, "-").stderr
    folders = listing.partition("<...> search starts here:")[2].partition("End of search")[0]
    return [line.strip() for line in folders.splitlines() if line.strip()]
