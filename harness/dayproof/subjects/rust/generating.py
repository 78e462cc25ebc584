"""The Rust that is written for one subject: the call in its own module, and the runner's part."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from dayproof.compiler.emit_table import Syntax
from dayproof.operations.convention import Convention
from dayproof.subjects.interface import Signature, Slot
from dayproof.subjects.runners import loop_source
from dayproof.subjects.runners.forms import cell_names, value_name
from dayproof.subjects.runners.loop_code import cell_of
from dayproof.subjects.runners.shapes import Shape
from dayproof.subjects.runners.static_types import Field, Type

SYNTAX = Syntax(
    literal="{0}i64",
    constant="let {0}: i64 = {1};",
    variable="let mut {0}: i64 = {1};",
    table="let {0}: &[i64] = &[{1}];",
    text_table="let {0}: &[&str] = &[{1}];",
    item="{0}[({1}) as usize]",
    function="fn {0}(request: &[i64]) {{\n{1}\n}}",
    choose="(if {0} {{ {1} }} else {{ {2} }})",
    floor_divide="i64::div_euclid({0}, {1})",
    floor_modulo="i64::rem_euclid({0}, {1})",
    real="({0} as f64)",
    absolute="f64::abs({0})",
    joined="[{0}].concat()",
    between_pieces=", ",
    padded="dayproof_padded({0}, {1}).as_str()",
)

_TAKEN = {"whole": "i64", "real": "f64", "text": "&str"}
_GIVEN = {"whole": "i64", "real": "f64", "text": "crate::dayproof_runner::Text"}
_ENTRY = """\
impl crate::dayproof_runner::Subject {{
    #[inline(always)]
    pub fn entry({parameters}) -> crate::dayproof_runner::Answer<({results},)> {{
        use crate::dayproof_runner::{{self as dayproof, Debugged as _, Unnamed as _}};
        unsafe {{
            {call};
            {checks}
            dayproof::answer(({cells},))
        }}
    }}
}}
"""
_CHECKS = {
    "option": "let {0} = match {0} {{ Some(some) => some, None => return dayproof::nothing() }};",
    "result": (
        "let {0} = match {0} {{ Ok(ok) => ok, "
        "Err(error) => return (&dayproof::Error(&error)).refusal() }};"
    ),
}
_CALL = """
fn call(words: &[&str]) -> Answer<()> {{
    let ({names},) = attempt(|| Subject::entry({from_words}))?;
    {answers}
    Ok(())
}}
"""
_INVOKE = (
    "let (status, ({names},)) = match {call} "
    "{{ Ok(cells) => (0, cells), Err(status) => (status, Default::default()) }};"
)
_NO_LOOP = "".join(
    f"fn dayproof_{name}(_: &[i64]) {{}}\n" for name in ("scan", "unguarded_scan", "row")
)


def entry(call: Shape, returned: Type, result: Shape) -> str:
    """`call` makes statements, of which the last keeps a value of the type `returned`."""
    names = cell_names(call.slots)
    pairs = zip(names, call.slots, strict=True)
    return _ENTRY.format(
        parameters=", ".join(f"{name}: {_TAKEN[cell_of(slot)]}" for name, slot in pairs),
        results=", ".join(_GIVEN[cell_of(slot)] for slot in result.slots),
        call=call.make.format(*names),
        checks=" ".join(
            _CHECKS[each.kind].format(value_name(0)) for each in _layers(returned)[:-1]
        ),
        cells=", ".join(result.read),
    )


def values_of(returned: Type) -> list[Field]:
    """What is left of a result once `None` and `Err` are taken as refusals."""
    value = _layers(returned)[-1]
    return [] if value.kind == "tuple" and not value.fields else [Field("", value)]


def runner(signature: Signature, loop: str) -> str:
    taken, given = signature.arguments, signature.result or ()
    words = [f"{cell_of(slot)}_of(words[{index}])" for index, slot in enumerate(taken)]
    call = _CALL.format(
        names=_result_names(given),
        from_words=_passed(words, taken),
        answers=" ".join(f"dayproof_{cell_of(slot)}(r{i});" for i, slot in enumerate(given)),
    )
    return Path(__file__).with_name("runner.rs").read_text() + call + (loop or _NO_LOOP)


def loop(signature: Signature, convention: Convention) -> tuple[str, int] | None:
    taken, given = signature.arguments, signature.result or ()

    def invoke(around: str, arguments: Sequence[str]) -> str:
        call = around.format(f"Subject::entry({_passed(arguments, taken)})")
        return _INVOKE.format(names=_result_names(given), call=call)

    cells = [[cell_of(slot) for slot in slots] for slots in (taken, given)]
    guarded, unguarded = partial(invoke, "attempt(|| {})"), partial(invoke, "{}")
    return loop_source.generate(SYNTAX, convention, cells[0], cells[1], guarded, unguarded)


def _layers(type: Type) -> list[Type]:
    """`Result<Option<T>>`, `Option<T>` and `T`."""
    return [type, *(_layers(type.element) if type.kind in _CHECKS and type.element else ())]


def _passed(arguments: Sequence[str], slots: Sequence[Slot]) -> str:
    pairs = zip(arguments, slots, strict=True)
    return ", ".join(f"&{each}" if slot.text else each for each, slot in pairs)


def _result_names(slots: Sequence[Slot]) -> str:
    return ", ".join(f"r{index}" for index in range(len(slots)))
