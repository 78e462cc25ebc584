"""Which types are text, and the C with which an entry takes and gives it.

A text crosses the entry as its length. The functions of building/text.c move the bytes.
"""

import re
from typing import NamedTuple

from dayproof.subjects.c.calling.slots import Scalar, scalar
from dayproof.subjects.c.calling.standard_types import standard_name
from dayproof.subjects.c.reading.syntax import Node, Tree, Type, kind
from dayproof.subjects.interface import Slot

# As in text.c. A date in words takes some tens of bytes, and a calendar page some hundreds.
MAX_TEXTS = 8
MAX_TEXT_BYTES = 1024
# The largest `char buffer[N]`, which must fit a block of text.c.
MAX_BUFFER_BYTES = 32768

# The functions of text.c that an entry may call.
PROTOTYPES = (
    "char *dayproof_buffer(long long);",
    "char *dayproof_take_text(long long, long long);",
    "long long dayproof_give_text(const char *, long long);",
    "long long dayproof_give_bytes(const char *, long long);",
    "void dayproof_begin_row(long long);",
    "void dayproof_give_cell(long long, long long);",
    "long long dayproof_end_text(void);",
)

_STRINGS = {"std::basic_string": "std::string", "std::basic_string_view": "std::string_view"}
_SIZE_NAME = re.compile(r"(len|length|size?|sz|cap|capacity|bytes|chars|^max)_?$", re.IGNORECASE)
_CALENDAR_NAME = re.compile(r"year|mon|week|day", re.IGNORECASE)


class Text(NamedTuple):
    """How a parameter holds text."""

    # `std::string` or `std::string_view`, or "" for an array of `char`.
    string: str = ""
    # The N of `char buffer[N]`, or 0.
    size: int = 0


def is_char(ctype: Type) -> bool:
    """Plain `char` only: `uint8_t` and `signed char` are numbers."""
    return kind(ctype.get_canonical()) in ("CHAR_S", "CHAR_U")


def string_class(ctype: Type) -> str:
    """`std::string` or `std::string_view` if it is one of those, or else ""."""
    name = _STRINGS.get(standard_name(ctype), "")
    return name if name and is_char(ctype.get_canonical().get_template_argument_type(0)) else ""


def text_scalar(slot: Slot, length: str = "@") -> Scalar:
    """For a result, `length` is the expression that hands the text over and gives its length."""
    return Scalar(slot, "long long", "signed long long", length)


def text_slot(name: str, ctype: Type) -> Slot:
    return Slot(name, str(ctype.spelling), real=False, text=True)


def give_chars(pointer: str, size: int = MAX_TEXT_BYTES + 1) -> str:
    return f"dayproof_give_text({pointer}, {size})"


def give_string(string: str) -> str:
    return f"dayproof_give_bytes({string}.data(), {string}.size())"


def size_parameters(
    tree: Tree, function: Node, parameters: list[Node], buffers: list[int]
) -> dict[int, int]:
    """For each parameter that plainly is a size, the one of `buffers` that it is the size of.

    Both are given by position. A size goes with the nearest buffer before it, or else after it.
    """
    owners: dict[int, int] = {}
    for index, parameter in enumerate(parameters):
        free = [buffer for buffer in buffers if buffer not in owners.values()]
        number = scalar(parameter.type)
        if not free or not number or number.slot.real or number.enum:
            continue
        owner = max((buffer for buffer in free if buffer < index), default=free[0])
        name = parameter.spelling
        named = _SIZE_NAME.search(name) and not _CALENDAR_NAME.search(name)
        typed = number.slot.type.endswith("size_t") and name in ("", "n") and owner == index - 1
        if named or typed or _is_printed_with(tree, function, parameters[owner].spelling, name):
            owners[index] = owner
    return owners


def _is_printed_with(tree: Tree, function: Node, buffer: str, size: str) -> bool:
    """Whether the body has a call such as `snprintf(buffer, size, ...)`."""
    body = tree.between(function.extent.start.offset, function.extent.end.offset)
    arguments = rf"{re.escape(buffer)}\s*,\s*(\([\w: ]+\)\s*)?{re.escape(size)}\s*,"
    return bool(re.search(rf"\b(snprintf|strftime)\s*\(\s*{arguments}", body))
