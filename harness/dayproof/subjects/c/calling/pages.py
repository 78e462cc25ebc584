"""Finding calendar pages among a function's results. Each is handed over as one text."""

from collections.abc import Iterator
from typing import NamedTuple

from dayproof.subjects.c.calling.slots import Scalar, numbers_in, scalar
from dayproof.subjects.c.calling.standard_types import standard_name
from dayproof.subjects.c.calling.text import is_char, text_scalar
from dayproof.subjects.c.reading.syntax import Type, kind
from dayproof.subjects.interface import Slot

WEEK = 7
MAX_WEEKS = 6

_CELLS = range(4 * WEEK, MAX_WEEKS * WEEK + 1)
_GRID = Slot("grid", text=True)


class Page(NamedTuple):
    # The expression that reaches it, with `@` for the whole object.
    path: str
    # Its length, and that of its rows if it has rows. None is the length of a vector.
    lengths: tuple[int | None, ...]

    @property
    def has_whole_weeks(self) -> bool:
        first = self.lengths[0]
        return len(self.lengths) == 2 or (first is not None and first % WEEK == 0)

    def result(self) -> Scalar:
        path, (outer, *inner) = self.path, self.lengths
        index, column = "dayproof_i", "dayproof_j"
        if inner:
            row = f"{path}[{index}]"
            cells = f"{_loop(column, row, inner[0])} dayproof_give_cell({column}, {row}[{column}]);"
            body = f"dayproof_begin_row({index}); {cells}"
        else:
            body = (
                f"if ({index} % {WEEK} == 0) dayproof_begin_row({index}); "
                f"dayproof_give_cell({index} % {WEEK}, {path}[{index}]);"
            )
        loop = f"{_loop(index, path, outer)} {{ {body} }}"
        return text_scalar(_GRID, f"({{ {loop} dayproof_end_text(); }})")


def results_in(ctype: Type, name: str = "") -> list[Scalar]:
    """The numbers that a type holds, and then its pages."""
    pages = list(_pages(ctype, "@"))
    within = tuple(page.path + end for page in pages for end in "[.")
    numbers = [number for number in numbers_in(ctype, name) if not number.path.startswith(within)]
    if len(numbers) >= 3:  # Beside what may be a date, `uint8_t reserved[32]` is no page.
        pages = [page for page in pages if page.has_whole_weeks]
    return numbers + [page.result() for page in pages]


def is_week(ctype: Type) -> bool:
    """Whether it is one row of a page, such as `int[7]`."""
    return _lengths(ctype) == (WEEK,)


def _pages(ctype: Type, path: str) -> Iterator[Page]:
    plain = ctype.get_canonical()
    match lengths := _lengths(plain):
        case (cells,) if cells is None or cells in _CELLS:
            yield Page(path, lengths)
        case (weeks, days) if days in (None, WEEK) and (weeks is None or weeks * WEEK in _CELLS):
            yield Page(path, lengths)
    if kind(plain.get_declaration()) in ("STRUCT_DECL", "CLASS_DECL") and not standard_name(plain):
        for field in plain.get_fields():
            if field.spelling.isidentifier():
                yield from _pages(field.type, f"{path}.{field.spelling}")


def _lengths(ctype: Type) -> tuple[int | None, ...]:
    """The dimensions of an array or a vector of integers: (6, 7) for `int[6][7]`. Otherwise ()."""
    plain = ctype.get_canonical()
    if standard_name(plain) == "std::array":
        plain = next((field.type.get_canonical() for field in plain.get_fields()), plain)
    if kind(plain) == "CONSTANTARRAY":
        length, element = plain.element_count, plain.element_type
    elif standard_name(plain) == "std::vector":
        length, element = None, plain.get_template_argument_type(0)
    else:
        return ()
    if number := scalar(element):
        is_day = not (number.slot.real or number.enum or is_char(element))
        return (length,) if is_day and number.slot.limits.last > 1 else ()
    inner = _lengths(element)
    return (length, *inner) if inner else ()


def _loop(index: str, sequence: str, length: int | None) -> str:
    end = f"(long long){sequence}.size()" if length is None else length
    return f"for (long long {index} = 0; {index} < {end}; {index}++)"
