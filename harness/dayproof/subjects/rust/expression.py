"""A `--call` in Rust, such as `NaiveDate::from_ymd_opt(year, month, day).unwrap().weekday()`.

Only the compiler knows its types. So it is first built into a closure that is never called, in a
program that prints the names of those types.
"""

import re
from collections.abc import Callable, Sequence
from pathlib import Path

from tree_sitter import Node

from dayproof.errors import DayproofError
from dayproof.subjects.runners import call_variables, toolchain
from dayproof.subjects.runners.call_variables import Use, rewritten, with_field_name
from dayproof.subjects.runners.forms import cell_names, value_name
from dayproof.subjects.runners.shapes import Shape, escaped
from dayproof.subjects.runners.static_types import Type
from dayproof.subjects.runners.trees import descendants, parts_of, text_of
from dayproof.subjects.rust import syntax
from dayproof.subjects.rust.building import CRATE_PREFIX
from dayproof.subjects.rust.types import Place, TypeReader

_PROBE = """\
impl crate::dayproof_runner::Subject {{
    pub fn entry() {{
        {variables}
        crate::dayproof_runner::show_result(&|| unsafe {{ {call} }});
        {shown}
    }}
}}
"""
_PROBE_RUNNER = """\
extern crate std;
pub struct Subject;
pub fn main() { Subject::entry() }
pub fn show<T>(_: &T) { std::println!("{}", std::any::type_name::<T>()) }
pub fn show_result<T, F: FnOnce() -> T>(_: &F) { std::println!("{}", std::any::type_name::<T>()) }
"""
# Nothing around a variable in these says what type it has.
_OPEN = ("type_cast_expression", "field_expression", "token_tree")
_I32 = Type("int", "i32", "i32", 32)


def parse(call: str, function: str) -> Node:
    """`f` in it stands for the function that the subject names, if it names one."""
    root = syntax.parse(f"const _: _ = {call_variables.one_line(call)};")
    items = parts_of(root)
    expression = items[0].child_by_field_name("value") if len(items) == 1 else None
    if root.has_error or expression is None:
        raise DayproofError("--call is not a Rust expression")
    names = [each for each in descendants(expression) if each.type == "identifier"]
    if function and (marks := [(each, function) for each in names if text_of(each) == "f"]):
        return parse(rewritten(expression, marks), "")
    return expression


def read(
    expression: Node, reader: TypeReader, place: Place, build: Callable[[str, str], Path]
) -> tuple[Shape, Type]:
    """The call, as `generating.entry` takes it, and its type.

    `build` makes an executable from an entry and a runner.
    """
    uses = call_variables.uses_in(expression)
    try:
        executable = build(_probe(expression, uses, "0"), _PROBE_RUNNER)
    except DayproofError as error:
        if "mismatched types" not in str(error) or not any(map(_is_count, uses)):
            raise
        executable = build(_probe(expression, uses, "0.0"), _PROBE_RUNNER)
    names = re.sub(rf"{CRATE_PREFIX}\w+", "crate", toolchain.run_tool([executable])).splitlines()
    returned, *wanted = (reader.read(_as_type(name), place) for name in names)
    slots = call_variables.slots_for(uses, wanted, _I32)
    cells = dict(zip((slot.name for slot in slots), cell_names(slots), strict=True))
    values = []
    for use, type in zip(uses, wanted, strict=True):
        value = rewritten(use.whole, [(use.variable, cells[use.name])])
        value = value if use.name == "text" else f"(({value}) as {type.code})"
        values.append((use.whole, with_field_name(use, value)))
    make = f"let {value_name(0)} = {rewritten(expression, values)}"
    return Shape(slots, escaped(make), call_variables.template(expression, uses, slots)), returned


def _probe(expression: Node, uses: Sequence[Use], count: str) -> str:
    """A literal such as `0` takes the type that is wanted of it. `count` is the one for a count."""
    names = [f"dayproof_use{index}" for index in range(len(uses))]
    pairs = list(zip(uses, names, strict=True))
    return _PROBE.format(
        variables=" ".join(f"let {name} = {_literal(use, count)};" for use, name in pairs),
        call=rewritten(
            expression, [(use.whole, with_field_name(use, name)) for use, name in pairs]
        ),
        shown=" ".join(f"crate::dayproof_runner::show(&{name});" for name in names),
    )


def _literal(use: Use, count: str) -> str:
    if use.name == "text":
        return '""'
    if use.whole.parent and use.whole.parent.type in _OPEN:
        return "0i64"
    return count if _is_count(use) else "0"


def _is_count(use: Use) -> bool:
    return use.name.startswith("count")


def _as_type(name: str) -> Node | None:
    return parts_of(syntax.parse(f"type T = {name};"))[0].child_by_field_name("type")
