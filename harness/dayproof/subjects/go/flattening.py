"""How Go writes a value of each type from cells, and reads cells from one."""

from collections.abc import Mapping, Sequence

from dayproof.operations.spellings import DATE, TIME
from dayproof.spans import Span
from dayproof.subjects.interface import Slot
from dayproof.subjects.runners import shapes
from dayproof.subjects.runners.loop_code import cell_of
from dayproof.subjects.runners.shapes import Shape, escaped
from dayproof.subjects.runners.static_types import Flattener, Maker, Type

CELL_TYPES = {"whole": "int64", "real": "float64", "text": "string"}

# A Time counts seconds in 64 bits.
_YEARS = Span(-292_000_000_000, 292_000_000_000)
_SIX = "{0}, {1}, {2}, {3}, {4}, {5}"
_ROW = "for _, cell := range {row} {{{{ row = append(row, dayproofCell({parts})) }}}}"
_PAGE = (
    "func() string {{{{ var rows [][]string; {each_row} {{{{ var row []string; {row}; "
    "rows = append(rows, row) }}}}; return dayproofPage(rows, {has_weeks}) }}}}()"
)


class GoFlattener(Flattener):
    def __init__(self, location: Shape) -> None:
        """`location` is the one that a `time.Time` is made in."""
        super().__init__()
        self._location = location
        self.has_made_time = False

    def own_shape(self, type: Type, name: str, is_result: bool) -> Shape | None:
        if type.kind == "time":
            self.has_made_time |= not is_result
            return self._time(type)
        if type.kind == "location" and not is_result:
            return self._location
        if type.kind == "pointer" and type.element:
            inner = self.shape(type.element, name, is_result=is_result)
            return inner and inner._replace(
                make=f"&[]{escaped(type.element.code)}{{{{{inner.make}}}}}[0]",
                shown=f"&{inner.shown}",
                read=tuple(each.replace("{0}", "(*{0})") for each in inner.read),
            )
        return None

    def scalar(self, type: Type, slot: Slot) -> Shape:
        code = escaped(type.code)
        if type.kind == "bool":
            return Shape((slot,), f"{code}({{0}} != 0)", "{0} != 0", ("dayproofFlag(bool({0}))",))
        shown = '"{0}"' if slot.text else "{0}"
        return Shape((slot,), f"{code}({{0}})", shown, (f"{CELL_TYPES[cell_of(slot)]}({{0}})",))

    def sequence(self, type: Type, members: Mapping[str, Shape]) -> Shape:
        places = "{{" + ", ".join(f"{{{index}}}" for index in range(len(members))) + "}}"
        read = [f"{{0}}[{index}]" for index in members]
        return shapes.record(
            members, escaped(type.code) + places, read, escaped(type.name) + places
        )

    def literal(self, type: Type, fields: Sequence[str]) -> tuple[str, str]:
        pairs = "{{" + ", ".join(f"{name}: {{{i}}}" for i, name in enumerate(fields)) + "}}"
        return escaped(type.code) + pairs, escaped(type.name) + pairs

    def made(self, type: Type, maker: Maker, arguments: str) -> str:
        first, *rest = maker.results
        names = ["made", *("err" if each.type.kind == "error" else "_" for each in rest)]
        check = "if err != nil {{ panic(err) }}; " if "err" in names else ""
        value = "*made" if first.type.code.startswith("*") else "made"
        body = f"{', '.join(names)} := {maker.code}({arguments}); {check}return {value}"
        return f"func() {escaped(type.code)} {{{{ {body} }}}}()"

    def page(self, cell: Shape, *, has_weeks: bool) -> str:
        parts = ", ".join(each.replace("{0}", "cell") for each in cell.read[: len(DATE)])
        return _PAGE.format(
            each_row="for _, week := range {0}" if has_weeks else "",
            row=_ROW.format(row="week" if has_weeks else "{0}", parts=parts),
            has_weeks=str(has_weeks).lower(),
        )

    def _time(self, type: Type) -> Shape:
        """Its date is that of its own location."""
        shown = f"time.Date({_SIX}, 0, {self._location.shown})"
        return Shape(
            shapes.date_slots("time.Time", DATE + TIME, _YEARS),
            f"{type.code}(dayproofTime({_SIX}, {self._location.make}))",
            shown if type.name == "time.Time" else f"{type.name}({shown})",
            tuple(f"int64(dayproof_time.Time({{0}}).{name.title()}())" for name in DATE + TIME),
        )
