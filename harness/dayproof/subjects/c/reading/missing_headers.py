"""Finding where a missing header could have changed the subject without any error to show it."""

from dayproof.subjects.c.reading.headers import flash_macros
from dayproof.subjects.c.reading.lexer import IDENTIFIER, without_comments
from dayproof.subjects.c.reading.preprocess import Preprocessed
from dayproof.subjects.c.reading.prune import Pruned


def why_headers_matter(preprocessed: Preprocessed, pruned: Pruned, written: set[str]) -> str | None:
    """How the subject depends on a missing header or on what an `#error` asks for, if it does.

    `written` are the names that the user typed, in the subject's name and in `--call`.
    """
    if not (preprocessed.directives.missing or preprocessed.objections):
        return None
    units = [unit for unit in pruned.needed if unit.kind in ("function", "other")]
    lines = {file: text.split("\n") for file, text in preprocessed.files.items()}
    words = set(written)
    places = [(pruned.places.at(unit.start), pruned.places.at(unit.end - 1)) for unit in units]
    for first, last in places:
        original = "\n".join(lines.get(first.file, [])[first.line - 1 : last.line])
        words.update(IDENTIFIER.findall(without_comments(original)))
    macros = preprocessed.directives.expand(words) - flash_macros()
    extents = [(unit.start, unit.end) for unit in units]
    for header, offsets in preprocessed.directives.missing.items():
        if any(start < offset < end for offset in offsets for start, end in extents):
            return f"part of it is in {header}"
    for objection in preprocessed.objections:
        is_within = any(
            first.file == objection.file and first.line <= objection.line <= last.line
            for first, last in places
        )
        if not preprocessed.directives.missing and (is_within or macros & objection.names):
            return objection.error
    cause = "a missing header" if preprocessed.directives.missing else "its build"
    for uncertain in preprocessed.directives.uncertain_groups:
        if uncertain.affects(extents, macros):
            return (
                f"it depends on the #if at {uncertain.group.where}, and {cause} may "
                f"define {', '.join(uncertain.names)}: settle that with -D or -U"
            )
    return None
