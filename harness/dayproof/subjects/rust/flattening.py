"""How Rust writes a value of each type from cells, and reads cells from one.

What is read may be behind references, which `.clone()` and `match` both see through.
"""

from collections.abc import Mapping, Sequence

from dayproof.operations.spellings import DATE
from dayproof.subjects.interface import Slot
from dayproof.subjects.runners import shapes
from dayproof.subjects.runners.shapes import Shape
from dayproof.subjects.runners.static_types import Flattener, Maker, Type, slot_of
from dayproof.subjects.rust import libraries


class RustFlattener(Flattener):
    def own_shape(self, type: Type, name: str, is_result: bool) -> Shape | None:
        if type.kind == "library":
            return libraries.SHAPES[type.code]
        if type.kind == "enum":
            return _enumeration(type, name)
        if type.kind not in ("pointer", "option") or type.element is None:
            return None
        if not (inner := self.shape(type.element, name, is_result=is_result)):
            return None
        if type.kind == "option":
            return _optional(inner)
        shown = inner.shown if type.element.name == "str" else type.code + inner.shown
        return inner._replace(make=f"{type.code}{inner.make}", shown=shown)

    def scalar(self, type: Type, slot: Slot) -> Shape:
        if slot.text:
            make = "*{0}" if type.name == "str" else "{0}.into()"
            return Shape((slot,), make, '"{0}"', ("dayproof::text(&{0})",))
        if type.kind == "bool":
            return Shape((slot,), "({0} != 0)", "{0} != 0", ("({0}.clone() as i64)",))
        read = "({0}.clone() as f64)" if slot.real else "({0}.clone() as i64)"
        if type.bits > 64:
            read = "dayproof::clamped({0}.clone() as i128)"
        return Shape((slot,), f"({{0}} as {type.code})", "{0}", (read,))

    def sequence(self, type: Type, members: Mapping[str, Shape]) -> Shape:
        places = ", ".join(f"{{{index}}}" for index in range(len(members)))
        if type.kind == "list":
            return shapes.record(members, f"[{places}]", [f"{{0}}[{index}]" for index in members])
        make = f"({places},)" if len(members) == 1 else f"({places})"
        return shapes.record(members, make, [f"{{0}}.{index}" for index in members])

    def literal(self, type: Type, fields: Sequence[str]) -> tuple[str, str]:
        places = {name: f"{{{index}}}" for index, name in enumerate(fields)}
        pairs = [f"{name}: {place}" for name, place in places.items()]
        rest = [
            f"{each.name}: Default::default()" for each in type.fields if each.name not in places
        ]
        rest += ["..Default::default()"] if type.has_hidden_fields else []
        shown = f" {{{{ {', '.join(pairs)} }}}}" if pairs else ""
        if fields and fields[0].isdigit():
            shown = f"({', '.join(places.values())})"
        return f"({type.code} {{{{ {', '.join(pairs + rest)} }}}})", type.name + shown

    def made(self, type: Type, maker: Maker, arguments: str) -> str:
        refusal = f'expect("{maker.name} refuses it")'
        ending = {"option": f".{refusal}", "result": f".ok().{refusal}"}
        return f"{maker.code}({arguments}){ending.get(maker.results[0].type.kind, '')}"

    def page(self, cell: Shape, *, has_weeks: bool) -> str:
        parts = ", ".join(each.replace("{0}", "cell") for each in cell.read[: len(DATE)])
        cells = f".iter().map(|cell| dayproof::cell(&[{parts}]))"
        if has_weeks:
            return f"dayproof::page_of_weeks({{0}}.iter().map(|week| dayproof::row(week{cells})))"
        return f"dayproof::page_of_days(dayproof::row({{0}}{cells}))"


def _enumeration(type: Type, name: str) -> Shape:
    variants = {f"{type.code}::{each.name}": each.value for each in type.constants}
    to_variant = "".join(f"{value} => {variant}, " for variant, value in variants.items())
    to_value = "".join(f"{variant} => {value}i64, " for variant, value in variants.items())
    return Shape(
        (slot_of(type, name),),
        f'(match {{0}} {{{{ {to_variant}_ => panic!("there is no such {type.name}") }}}})',
        f"{type.name}({{0}})",
        (f"(match &{{0}} {{{{ {to_value}_ => -1 }}}})",),
    )


def _optional(inner: Shape) -> Shape:
    """Within a result, such as a calendar page, `None` is a blank."""
    read = tuple(
        f"{{0}}.as_ref().map(|some| {each.replace('{0}', 'some')}).unwrap_or_default()"
        for each in inner.read
    )
    return Shape(inner.slots, f"Some({inner.make})", f"Some({inner.shown})", read)
