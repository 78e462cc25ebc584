"""Copies of the user's files in UTF-8, laid out as the originals are, for the preprocessor."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from dayproof.errors import DayproofError
from dayproof.files import read_text, write_whole
from dayproof.subjects.c.project.layout import absolute, shown
from dayproof.subjects.c.reading.conditionals import Group, mark_groups
from dayproof.subjects.c.reading.header_search import HeaderSearch
from dayproof.subjects.c.reading.markers import quote

# A vendor's whole SDK has some hundreds of headers.
MAX_FILES = 5000

SKETCHES = (".ino", ".pde")

_INCLUDE = re.compile(r'^[ \t]*#[ \t]*include[ \t]*(?:"([^"\n\0]+)"|<([^>\n\0]+)>)', re.MULTILINE)


class Copies:
    def __init__(
        self, scratch: Path, main: Path, folders: tuple[str, ...], search: HeaderSearch
    ) -> None:
        self._root, self._main, self._search = scratch / "copies", main, search
        # For each header that the search finds, a file here by its name includes its copy.
        self._forwards = scratch / "found"
        self._folders = [Path(each) for each in folders]
        for folder in self._folders:
            if not os.access(folder, os.X_OK) or not folder.is_dir():
                raise DayproofError(f"the include folder {folder} does not exist")
        self.files: dict[str, str] = {}
        self.groups: list[Group] = []

    def copy(self, text: str, first_headers: tuple[str, ...]) -> list[str]:
        """Copy the main file and all that it may include. Gives the flags that read the copies."""
        main = self._main
        first = [Path(name) if os.path.isfile(name) else name for name in first_headers]
        named = "".join(f'#include "{each}"\n' for each in first if isinstance(each, str))
        queue = [main, *(p for p in first if isinstance(p, Path)), *self._included(main, named)]
        seen = set(map(self._copy_of, queue))
        for path in queue:
            content = text if path is main else read_text(path)
            name = quote(os.path.normpath(path))
            self.files[name] = content
            core = "#include <Arduino.h>\n" if path.suffix.lower() in SKETCHES else ""
            write_whole(self._copy_of(path), core + mark_groups(content, name, self.groups))
            for header in self._included(path, content):
                if self._copy_of(header) not in seen:
                    seen.add(self._copy_of(header))
                    queue.append(header)
            if len(queue) > MAX_FILES:
                raise DayproofError(f"{main} includes more than the limit of {MAX_FILES} files")
        read = (self._copy_of(p) if isinstance(p, Path) else p for p in (*first, main))
        return [*self._flags(), *(word for each in read for word in ("-include", str(each)))]

    def _included(self, path: Path, content: str) -> Iterator[Path]:
        for quoted, angled in _INCLUDE.findall(content):
            name = quoted or angled
            folders = [path.parent, *self._folders] if quoted else self._folders
            if given := next(filter(os.path.isfile, (folder / name for folder in folders)), None):
                yield given
            elif found := self._search.find(name, path, quoted=bool(quoted)):
                write_whole(self._forwards / name, f'#include "{self._copy_of(found)}"\n')
                yield Path(shown(found))
            # An Arduino library finds its own headers by <name> too.
            elif os.path.isfile(self._main.parent / name):
                yield self._main.parent / name

    def _flags(self) -> list[str]:
        """The originals come after the copies, for an `#include` whose name is a macro."""
        beside = self._main.parent
        for folder in self._folders:
            self._copy_of(folder).mkdir(parents=True, exist_ok=True)
        return [
            *(f"-I{self._copy_of(folder)}" for folder in self._folders),
            *(f"-I{folder.absolute()}" for folder in self._folders),
            f"-I{self._forwards}",
            *("-idirafter", str(self._copy_of(beside)), "-idirafter", str(beside.absolute())),
        ]

    def _copy_of(self, path: Path) -> Path:
        return self._root.joinpath(*absolute(path).parts[1:])
