"""Which statements a subject needs. The rest of its file is never run."""

import os
import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

from dayproof import files
from dayproof.errors import DayproofError
from dayproof.subjects.sql.reading.statements import ROUTINES, Statement, statements_in
from dayproof.subjects.sql.reading.tokens import Token, at, calls

FILLING = ("insert", "copy", "update", "delete", "truncate", "merge")
_INCLUDE = re.compile(r"(\\i|\\include|\\ir|\\include_relative|\.read)\s+'?(.+?)'?[\s;]*")
_MAX_INCLUDES = 200
# Helpers are looked for in so many bytes of the other SQL files in the subject's folder.
_MAX_NEIGHBOUR_BYTES = 8 * 2**20
# These have no name by which a routine would use them.
_ALWAYS_NEEDED = {("create", "extension"), ("create", "operator"), ("create", "cast")}


def script_of(path: Path) -> list[Statement]:
    """A file's statements, with those of each file that it includes in their place."""
    return list(_with_includes(path, set()))


def needed(script: Sequence[Statement], code: Sequence[Token]) -> list[Statement]:
    """Those that define or fill what the code uses, and what that uses in turn; in their order."""
    about: dict[str, list[int]] = defaultdict(list)
    for index, statement in enumerate(script):
        for name in _objects(statement):
            about[name].append(index)
    chosen = {index for index, each in enumerate(script) if _is_always_needed(each)}
    pending = [code, *(script[index].code for index in chosen)]
    while pending:
        for name in _uses(pending.pop()):
            new = set(about.pop(name, ())) - chosen
            chosen |= new
            pending += (script[index].code for index in new)
    kept = [script[index] for index in sorted(chosen)]
    made_last = {each.name: index for index, each in enumerate(kept) if each.verb == "create"}
    # A file may end by dropping what it has made.
    return [
        each
        for index, each in enumerate(kept)
        if each.verb != "drop" or index < made_last.get(each.name, -1)
    ]


def from_neighbours(
    path: Path, own: Sequence[Statement], known: Collection[str]
) -> list[Statement]:
    """What defines the routines that these call, and that are neither among them nor `known`.

    It comes from the other SQL files in the folder. Of several, the last by name is taken, as it
    would be among migrations.
    """
    texts = _neighbours(path)
    found: list[Statement] = []
    seen, latest = {*known}, list(own)
    while latest:
        seen |= {each.name for each in latest if each.verb == "create"}
        called = {name for each in latest if each.defines_routine for name in calls(each.code)}
        latest = []
        for name in sorted(called - seen):
            latest += (each for each in _definition(name, texts) if each not in latest + found)
        seen |= called
        found = latest + found
    return found


def empty_tables(statements: Sequence[Statement]) -> list[str]:
    """The tables that a routine reads, and that are made but never filled."""
    routines = [each.code for each in statements if each.defines_routine]
    filled = {each.name for each in statements if each.verb in FILLING}
    read = {name for code in routines for name in _named_after(code, ("from", "join"))}
    filled |= {name for code in routines for name in _named_after(code, ("into",))}
    return [
        each.name
        for each in statements
        if (each.verb, each.noun) == ("create", "table") and each.name in read - filled
        if at(each.code, 0).key != "as"
    ]


def _with_includes(path: Path, seen: set[Path]) -> Iterator[Statement]:
    seen.add(path.resolve())
    if len(seen) > _MAX_INCLUDES:
        raise DayproofError(f"{path}: more than {_MAX_INCLUDES} files are included")
    for statement in statements_in(files.read_text(path), str(path)):
        if not (include := _INCLUDE.fullmatch(statement.text)):
            yield statement
            continue
        places = [Path(os.path.normpath(each / include[2])) for each in (path.parent, Path())]
        for place in [each for each in places if each.is_file()][:1]:
            yield from () if place.resolve() in seen else _with_includes(place, seen)


def _is_always_needed(statement: Statement) -> bool:
    is_path = statement.verb == "set" and statement.name == "search_path"
    return is_path or (statement.verb, statement.noun) in _ALWAYS_NEEDED


def _objects(statement: Statement) -> list[str]:
    """What it makes or changes. A routine's name has a bracket after it, as in `age(`."""
    verb, noun = statement.verb, statement.noun
    if verb == "do":
        # A type is often made within a block, since `CREATE TYPE` has no `IF NOT EXISTS`.
        return list(_named_after(statement.code, ("type", "domain")))
    if verb in FILLING and not any(each.key in ("to", "program") for each in statement.code):
        return [statement.name]
    if verb not in ("create", "alter", "drop") or noun in ("", "schema", "extension"):
        return []
    if verb == "alter" and at(statement.code, 0).key not in ("add", "alter", "rename", "("):
        return []
    if verb == "alter" and any(each.key in ("owner", "constraint") for each in statement.code):
        return []
    return [f"{statement.name}(" if noun in (*ROUTINES, "aggregate") else statement.name]


def _uses(code: Sequence[Token]) -> set[str]:
    """A string may be the name of a sequence, as in `nextval('ids')`."""
    names = {each.value.lower() for each in code if each.is_name}
    names |= {each.value.lower().rpartition(".")[2] for each in code if each.kind == "string"}
    return names | {f"{name}(" for name in calls(code)}


def _named_after(code: Sequence[Token], keys: Collection[str]) -> Iterator[str]:
    for index, token in enumerate(code):
        if token.key in keys:
            has_schema = at(code, index + 2).key == "."
            yield at(code, index + (3 if has_schema else 1)).value.lower()


def _neighbours(path: Path) -> dict[Path, str]:
    texts, room = {}, _MAX_NEIGHBOUR_BYTES
    for other in sorted(path.parent.glob("*.[sS][qQ][lL]"), reverse=True):
        if other != path and other.is_file() and (size := other.stat().st_size) <= room:
            texts[other], room = files.read_text(other), room - size
    return texts


def _definition(name: str, texts: dict[Path, str]) -> list[Statement]:
    # Most files can be passed over without reading their tokens.
    may_define = re.compile(rf'(function|macro)\s[\w\s."]*{re.escape(name)}', re.IGNORECASE)
    for path, text in texts.items():
        if name in text.lower() and may_define.search(text):
            script = list(statements_in(text, str(path)))
            if any(each.defines_routine and each.name == name for each in script):
                return needed(script, [Token("word", name, 0, 0), Token("symbol", "(", 0, 0)])
    return []
