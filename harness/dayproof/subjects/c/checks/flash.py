"""Telling from the text alone that an AVR's tables are all read from the memory that they are in.

building/flash.py checks each read as it happens, but the solver cannot tell flash from RAM. So a
subject is given to the solver only if its reads can be seen to be right.
"""

from dayproof.subjects.c.checks.pointers import origin, whole_object
from dayproof.subjects.c.reading.parts import CASTS, Part
from dayproof.subjects.c.reading.preprocess import PROGMEM_MARK
from dayproof.subjects.c.reading.syntax import Node, Tree, kind

# What `pgm_read_*` of flash.h leaves in the text.
_FROM_FLASH = "address_space"


def mentions_flash(text: str) -> bool:
    return PROGMEM_MARK in text or _FROM_FLASH in text


def flash_reads_match_tables(tree: Tree) -> bool:
    """Whether each `pgm_read_*` names a `PROGMEM` table, and nothing else names one."""
    own = (
        node for node in tree.unit.cursor.get_children() if not node.location.is_in_system_header
    )
    parts = [part for node in own for part in Part.read(tree, node).walk()]
    tables = {part for part in parts if _names_a_table(part) and not _is_measured(part)}
    read = {_object_of(origin(part)) for part in parts if _is_cast_to_flash(part)}
    return tables == read


def _is_cast_to_flash(part: Part) -> bool:
    return part.kind in CASTS and _FROM_FLASH in part.type.spelling


def _object_of(pointer: Part) -> Part:
    """The variable in `&rows[i].first` or `table[leap]`."""
    return whole_object(pointer.children[0].inner if pointer.operator == "&x" else pointer)


def _names_a_table(part: Part) -> bool:
    variable: Node = part.node.referenced if part.kind == "DECL_REF_EXPR" else None
    if kind(variable) != "VAR_DECL":
        return False
    marks = (variable.get_definition() or variable).get_children()
    return any(mark.spelling == PROGMEM_MARK for mark in marks)


def _is_measured(part: Part) -> bool:
    """As in `sizeof table`."""
    while part.parent is not part and part.kind != "CXX_UNARY_EXPR":
        part = part.parent
    return part.kind == "CXX_UNARY_EXPR"
