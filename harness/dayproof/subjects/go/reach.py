"""The declarations that a Go function may use, going by the names in their code."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from tree_sitter import Node

from dayproof import files
from dayproof.calendars import GREGORIAN
from dayproof.calendars.dates import WEEKDAY_NAMES
from dayproof.subjects.go import syntax
from dayproof.subjects.runners.trees import descendants, parts_of, text_of

_CLOCKS = ("time.Now", "time.Since", "time.Until", "syscall.Gettimeofday", "syscall.Time")
# Of the standard library, these packages and these names know nothing of time zones.
_ZONELESS_PACKAGES = (
    *("bytes", "cmp", "errors", "fmt", "math", "math/bits", "regexp", "slices", "sort"),
    *("strconv", "strings", "unicode", "unicode/utf8"),
)
_ZONELESS_NAMES = (
    *("Month", *GREGORIAN.month_names, "Weekday", *WEEKDAY_NAMES),
    *("Duration", "Hour", "Minute", "Second"),
)
# Methods that the standard library and the runner call, though no code names them.
_UNNAMED_METHODS = (
    *("String", "Error", "Format", "Len", "Less", "Swap"),
    *("Year", "Month", "Day", "Hour", "Minute", "Second"),
)


class Reach:
    """`sources` has the files of each package that may be followed, by its import path."""

    def __init__(self, sources: Mapping[str, Sequence[Path]]) -> None:
        self._sources = sources
        self.files: dict[Path, syntax.File] = {}
        self.reached: set[Node] = set()
        # What is used of other packages, such as `time.Now`, with whole import paths.
        self.imported: set[tuple[str, str]] = set()
        self._declared: dict[str, dict[str, list[tuple[Path, Node]]]] = {}
        # The names that follow a dot: those of fields and methods.
        self.members = set(_UNNAMED_METHODS)

    def open(self, package: str, path: Path) -> syntax.File:
        """Read the subject's package, and give its file. That is empty if there is none."""
        self._index(package, path)
        return self.files.setdefault(path, syntax.parse(""))

    def add(self, package: str, path: Path, code: Node) -> None:
        """Follow some code that is in the opened file, or is to be read as if it were."""
        pending = [(package, path, code)]
        while pending:
            while pending:
                package, path, node = pending.pop()
                if node not in self.reached:
                    self.reached.add(node)
                    pending += self._used_by(package, path, node)
            pending += self._methods_wanted()

    @property
    def clock(self) -> str:
        """The words by which it reads the clock; empty if it does not."""
        used = {f"{path}.{name}" for path, name in self.imported}
        return next((each for each in _CLOCKS if each in used), "")

    @property
    def may_use_zone(self) -> bool:
        return not all(
            path in _ZONELESS_PACKAGES
            or (name in _ZONELESS_NAMES if path == "time" else path in self._sources)
            for path, name in self.imported
        )

    def reached_in(self, package: str) -> list[Node]:
        declared = (
            each for path in self._sources[package] for each in self.files[path].declarations()
        )
        return [each for each in declared if each in self.reached]

    def declares(self, package: str, name: str) -> bool:
        return bool(self._index(package)[name])

    def _index(self, package: str, first: Path | None = None) -> dict[str, list[tuple[Path, Node]]]:
        """A package's declarations by name. A method is under `.Name`."""
        if package not in self._declared:
            declared = self._declared[package] = defaultdict(list)
            for path in sorted(self._sources[package], key=lambda each: each != first):
                file = self.files[path] = syntax.parse(files.read_text(path))
                for node in file.declarations():
                    for name in _keys(node):
                        # In a folder of separate programs, each may have its own `isLeap`.
                        is_repeat = declared[name] and declared[name][0][0] == first != path
                        if not is_repeat or name[0] == "." or syntax.names_of(node) == ["init"]:
                            declared[name].append((path, node))
        return self._declared[package]

    def _used_by(self, package: str, path: Path, code: Node) -> Iterator[tuple[str, Path, Node]]:
        imports = list(self.files[path].imports())
        paths = {"C": "C", "time": "time"} | {name: imported for name, imported, _ in imports}
        unqualified = [package, *(imported for name, imported, _ in imports if name == ".")]
        for node in descendants(code):
            wanted = []
            if node.type in ("identifier", "type_identifier"):
                wanted = [(each, text_of(node)) for each in unqualified]
            elif node.type in ("selector_expression", "qualified_type"):
                left, *_, right = map(text_of, parts_of(node))
                wanted = [(paths[left], right)] if left in paths else []
                self.members.add(right)
            for its_package, name in wanted:
                if its_package != package:
                    self.imported.add((its_package, name))
                if its_package in self._sources:
                    yield from ((its_package, *each) for each in self._index(its_package)[name])

    def _methods_wanted(self) -> list[tuple[str, Path, Node]]:
        """Those that have a name which is used, and are of a type which is."""
        return [
            (package, path, node)
            for package, declared in self._declared.items()
            for name in self.members
            for path, node in declared[f".{name}"]
            if node not in self.reached
            and any(each in self.reached for _, each in declared[syntax.receiver_of(node)])
        ]


def _keys(node: Node) -> list[str]:
    """An `init` function counts as part of whatever it names, which it may set."""
    names = syntax.names_of(node)
    if node.type == "method_declaration":
        return [f".{name}" for name in names]
    if names == ["init"]:
        words = (text_of(each) for each in descendants(node) if each.type == "identifier")
        return [name for name in set(words) if name]
    return [name for name in names if name != "_"]


def pruned(file: syntax.File, reached: set[Node]) -> str:
    """A file with blanks for what is not reached, and for the imports that only that uses."""
    kept = [node for node in file.declarations() if node in reached]
    words = {text_of(each) for node in kept for each in descendants(node) if not each.child_count}
    dropped = [node for node in file.declarations() if node not in reached]
    # A directive such as `//go:embed` cannot stand without its declaration.
    dropped += [
        above
        for node in dropped
        if (above := node.prev_named_sibling) and text_of(above).startswith("//go:")
    ]
    for name, _, node in file.imports():
        if name == "_" or (name not in words and not (kept and name == ".")):
            is_alone = node.parent and node.parent.type == "import_declaration"
            dropped.append(node.parent if node.parent and is_alone else node)
    return file.edited({node: "\n" * text_of(node).count("\n") for node in dropped})
