"""Finding where a missing header could have changed the subject without any error to show it."""

from dayproof.subjects.c.reading.headers import flash_macros
from dayproof.subjects.c.reading.lexer import IDENTIFIER, without_comments
from dayproof.subjects.c.reading.preprocess import Preprocessed
from dayproof.subjects.c.reading.prune import Pruned


def first_guess(whole: Preprocessed, pruned: Pruned, written: set[str]) -> str | None:
    """What building the subject would assume. `written` are the names that the user typed."""
    if not whole.witness.missing:
        return None
    units = [unit for unit in pruned.needed if unit.kind in ("function", "other")]
    lines = {file: text.split("\n") for file, text in whole.files.items()}
    words = set(written)
    for unit in units:
        first, last = pruned.places.at(unit.start), pruned.places.at(unit.end - 1)
        original = "\n".join(lines.get(first.file, [])[first.line - 1 : last.line])
        words.update(IDENTIFIER.findall(without_comments(original)))
    macros = whole.witness.expand(words) - flash_macros()
    extents = [(unit.start, unit.end) for unit in units]
    for header, offsets in whole.witness.missing.items():
        if any(start < offset < end for offset in offsets for start, end in extents):
            return f"part of it is in {header}"
    for doubt in whole.witness.doubts:
        if doubt.shapes(extents, macros):
            return (
                f"it depends on the #if at {doubt.group.where}, and a missing header may define "
                f"{', '.join(doubt.names)}: settle that with -D or -U"
            )
    return None
