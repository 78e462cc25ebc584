"""Where a Java file's project keeps its sources and its libraries. Nothing is built or fetched."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from dayproof import files
from dayproof.errors import DayproofError

_GRADLE_FILES = ("build.gradle", "build.gradle.kts")
_BUILD_FILES = ("pom.xml", *_GRADLE_FILES, "settings.gradle", "settings.gradle.kts")
_JAR_FOLDERS = ("lib", "libs", "target/dependency", "target/lib")
# A build's own output comes last: it may be stale, but it has the classes that the build generates.
_CLASS_FOLDERS = ("src/main/resources", "target/classes", "build/classes/java/main")
_GRADLE_LIBRARY = re.compile(r"""["']([\w.-]+):([\w.-]+)(?::([^"':@\s]+))?["']""")
_COORDINATE = re.compile(r"\w[\w.+-]*")
_MAX_BUILD_FILE_BYTES = 2**20
MAX_FOLDER_FILES = 200_000


class Project(NamedTuple):
    source_roots: list[Path]
    # Jars, and folders of classes or resources.
    class_path: list[Path]


class Library(NamedTuple):
    group: str
    artifact: str
    # Empty where the build file does not say.
    version: str


def project_of(path: Path, package: str, stated: Sequence[str]) -> Project:
    """`path` is absolute. `stated` are the values of `--class-path`, which may hold sources too."""
    given = stated_class_path(stated)
    parts = tuple(filter(None, package.split(".")))
    is_in_place = bool(parts) and path.parent.parts[-len(parts) :] == parts
    root = path.parents[len(parts)] if is_in_place else path.parent
    builds = _build_folders(root)
    modules = [each for folder in builds for each in (folder, *sorted(folder.glob("*/")))]
    roots = [root, *(each for each in given if each.is_dir())]
    roots += (each / "src/main/java" for each in modules)
    found = [jar for library in _libraries(builds) if (jar := _installed(library))]
    for folder in builds or ([root.parent] if root.name == "src" else [root]):
        found += (jar for name in _JAR_FOLDERS for jar in sorted((folder / name).glob("*.jar")))
        found += (folder / name for name in _CLASS_FOLDERS)
    return Project(_existing(roots), _existing([*given, *found]))


def stated_class_path(stated: Sequence[str]) -> list[Path]:
    """As for `java`, colons part the entries, `lib/*` is its jars, and the default is CLASSPATH."""
    found: list[Path] = []
    for entry in os.pathsep.join(stated or [os.environ.get("CLASSPATH", "")]).split(os.pathsep):
        path = Path(os.path.normpath(Path(entry).absolute()))
        place = path.parent if path.name == "*" else path
        if stated and not os.path.exists(place):  # noqa: PTH110 (it raises no error)
            raise DayproofError(f"--class-path: there is no {entry[:200]}")
        if entry:
            found += sorted(place.glob("*.jar")) if path.name == "*" else [path]
    return _existing(found)


def class_files(class_path: Sequence[Path]) -> Iterator[Path]:
    """The jars of a class path, and the classes and resources in its folders."""
    for entry in class_path:
        if not entry.is_dir():
            yield entry
            continue
        is_all = entry.name == "resources"
        for count, path in enumerate(entry.rglob("*")):
            if count > MAX_FOLDER_FILES:
                raise DayproofError(
                    f"{entry} is on the class path, with over {MAX_FOLDER_FILES:,} files"
                )
            if (is_all or path.suffix in (".class", ".properties")) and path.is_file():
                yield path


def _existing(paths: Iterable[Path]) -> list[Path]:
    return [each for each in dict.fromkeys(paths) if os.access(each, os.R_OK)]


def _build_folders(root: Path) -> list[Path]:
    """The folder of the module's build file, then those of the builds that it is a part of."""
    found = []
    for folder in (root, *root.parents):
        if any((folder / name).is_file() for name in _BUILD_FILES):
            found.append(folder)
        if (folder / ".git").exists():
            break
    return found


def _libraries(builds: Sequence[Path]) -> Iterator[Library]:
    """Those that the build files name themselves, which is enough to compile against."""
    poms = [pom for each in builds if (pom := _read_pom(each / "pom.xml")) is not None]
    values = {
        each.tag.rpartition("}")[2]: (each.text or "").strip()
        for pom in reversed(poms)
        for each in pom.iterfind("{*}properties/*")
    }
    versions: dict[tuple[str, str], str] = {}
    for dependency in (each for pom in poms for each in pom.iterfind(".//{*}dependency")):
        group, artifact, version = _coordinates(dependency, values)
        versions[group, artifact] = versions.get((group, artifact)) or version
    for pom in poms:
        for dependency in pom.iterfind("{*}dependencies/{*}dependency"):
            group, artifact, _ = _coordinates(dependency, values)
            if dependency.findtext("{*}scope") != "test":
                yield Library(group, artifact, versions[group, artifact])
    for path in (folder / name for folder in builds for name in _GRADLE_FILES):
        text = files.read_text(path, _MAX_BUILD_FILE_BYTES) if path.is_file() else ""
        for group, artifact, version in _GRADLE_LIBRARY.findall(text):
            yield Library(group, artifact, "" if "$" in version else version)


def _read_pom(path: Path) -> ElementTree.Element | None:
    try:
        return ElementTree.fromstring(files.read_bytes(path, _MAX_BUILD_FILE_BYTES))
    except (DayproofError, ElementTree.ParseError, LookupError, ValueError):
        return None


def _coordinates(dependency: ElementTree.Element, values: dict[str, str]) -> Library:
    tags = ("groupId", "artifactId", "version")
    texts = (dependency.findtext(f"{{*}}{tag}", "").strip() for tag in tags)
    return Library(*(re.sub(r"\$\{(.*?)\}", lambda at: values.get(at[1], ""), t) for t in texts))


def _installed(library: Library) -> Path | None:
    """Its jar among those that Maven or Gradle has fetched. With no version, the only one there."""
    group, artifact, version = library
    if not all(map(_COORDINATE.fullmatch, (group, artifact, version or "any"))):
        return None
    home = Path(os.path.expanduser("~"))  # noqa: PTH111 (it raises no error)
    gradle = Path(os.environ.get("GRADLE_USER_HOME") or home / ".gradle")
    places = (
        home.joinpath(".m2/repository", *group.split("."), artifact),
        gradle / "caches/modules-2/files-2.1" / group / artifact,
    )
    jars = {
        folder.name: jar
        for place in places
        for folder in place.glob(version or "*")
        for jar in folder.rglob(f"{artifact}-{folder.name}.jar")
    }
    return next(iter(jars.values())) if len(jars) == 1 else None
