"""The source of a runner's fast loop, written from a convention's formulas.

It is two functions, which take the integers of a request:

- `dayproof_scan`: a year, month, day and day number; how many positions to try from there; how many
  variants; and the values of each variant. It puts the date that follows the last position.
- `dayproof_row`: such a date, then the values of one variant. It puts the arguments, the right
  answer, and whether the input is asked and refused. The worker compares those with the judge's.

Go and Rust get a third. `dayproof_unguarded_scan` is the first without a guard around each
call, which takes longer than a small function does. Their runners use it until it panics, mark the
position that it last gave to `dayproof_trying(index)`, and scan again with guards.

They call what the runner must define:

- `dayproof_whole(x)`, `dayproof_real(x)`, `dayproof_text(x)`: put a word at the end of the answer.
- `dayproof_mark(index, bits)`: set bits in the digit of one of the scan's positions.
"""

from collections.abc import Callable, Sequence
from enum import IntEnum

from dayproof.compiler.emit_table import Syntax, largest_value
from dayproof.operations import comparing
from dayproof.operations.convention import Convention
from dayproof.operations.formulas import Depth, Formulas, formulas
from dayproof.operations.places import Place
from dayproof.operations.roles import ANYTHING, first_dates
from dayproof.operations.spellings.text import TEXT_ROLES
from dayproof.subjects.runners.loop_code import Cell, Code, cell_for

# Given an expression for each argument's cell, it gives statements that call the subject. They
# declare `status`, which is a `Status`, and the result's cells `r0`, `r1`...
Invoke = Callable[[Sequence[str]], str]


class Status(IntEnum):
    OK = 0
    RAISES = 1
    NONE = 2
    # Only a plain call can tell what to make of it.
    OTHER = 3
    # It raised, and not as a way to refuse.
    SLIPS = 4


# The bits of a mark: the position fails; or it must be tried again by plain calls.
WRONG, UNSURE = 1, 2

_DATE = ("year", "month", "day", "number")
_SCAN = """\
{text_tables}
{declarations}
{each_variant} {{
  {variant_statements}
  year = {request[0]}; month = {request[1]}; day = {request[2]}; number = {request[3]}; at = {zero};
  {each_year} {{
    {year_statements}
    {one_year}
  }}
  variant += 1;
}}
dayproof_whole(year); dayproof_whole(month); dayproof_whole(day); dayproof_whole(number);
"""
_BY_YEAR = "{attempt}\nat += 1; number += {year_length}; year += 1;"
_BY_MONTH = """\
{each_month} {{
  {month_statements}
  {one_month}
}}
if (month > {months_in_year}) {{ month = 1; year += 1; }}"""
# Compilers do best with one counter, so a day's place and number follow from those of "day 0".
_ONE_MONTH = {
    "month": "{attempt}\nat += 1; number += {month_length}; month += 1;",
    "day": """\
at_0 = at - day; number_0 = number - day; end = {month_length} + 1;
if (end > count - at_0) {{ end = count - at_0; }}
{each_day}
  number = number_0 + day;
  {day_statements}
  {attempt}
  day += 1;
}}
at = at_0 + day; number = number_0 + day;
if (day > {month_length}) {{ day = 1; month += 1; }}""",
}
# How far the numbers reach is found by trial, since it depends on what a day is multiplied by.
_TRIALS = 4
_LEAST_DAYS = 2**22


def generate(
    syntax: Syntax,
    convention: Convention,
    arguments: Sequence[Cell],
    result: Sequence[Cell],
    invoke: Invoke,
    unguarded: Invoke | None = None,
) -> tuple[str, int] | None:
    """The functions, and the largest day number that they can take. None if there are none."""
    places = convention.argument_places + convention.result_places
    cells = (*arguments, *result)
    if convention.operation.accepts or convention.main_result == (ANYTHING,):
        return None
    if len(places) != len(cells) or not all(map(_can_hold, cells, places)):
        return None
    if not (convention.format + convention.result_style.format).isprintable():
        return None
    if not (fitting := _formulas_within(syntax.limit, convention)):
        return None
    found, most_days = fitting
    functions = {
        "dayproof_scan": _scan(syntax, convention, found, arguments, result, invoke),
        "dayproof_row": _row(syntax, convention, found),
    }
    if unguarded:
        trying = f"dayproof_trying({_place_in_scan(convention)});\n"
        scan = _scan(syntax, convention, found, arguments, result, lambda x: trying + unguarded(x))
        # A panic may be a refusal that is due, which only the guarded scan can tell.
        functions["dayproof_unguarded_scan"] = (
            scan if found.refused == 0 else "dayproof_scan(request);"
        )
    return "\n".join(syntax.function.format(*each) for each in functions.items()), most_days


def _can_hold(cell: Cell, place: Place) -> bool:
    if place.write:
        return cell == "text" and first_dates(place.role.name) in TEXT_ROLES
    return cell == "real" or (place.denominator == 1 if cell == "whole" else not place.is_judged)


def _formulas_within(limit: int, convention: Convention) -> tuple[Formulas, int] | None:
    most_days = limit // 16
    for _ in range(_TRIALS):
        found = formulas(convention, most_days)
        terms = [found.months_in_year, found.month_length, found.year_length]
        for each in (*found.arguments, *found.result, found.asked, found.refused):
            terms += each if isinstance(each, tuple) else [each]
        largest = largest_value(terms)
        if largest < limit:
            return found, most_days
        most_days = int(most_days * 0.95 * limit / largest)
        if most_days < _LEAST_DAYS:
            break
    return None


def _scan(
    syntax: Syntax,
    convention: Convention,
    found: Formulas,
    arguments: Sequence[Cell],
    result: Sequence[Cell],
    invoke: Invoke,
) -> str:
    code, grain = Code(syntax, convention, found), convention.scale.grain
    emitter, loop, zero = code.emitter, syntax.while_loop.format, syntax.literal.format(0)
    attempt = f"{invoke(code.arguments(arguments))}\n{_judging(code, convention, found, result)}"
    if found.asked != 1:
        attempt = f"if ({emitter.expression(found.asked)} != 0) {{\n{attempt}\n}}"
    wanted = ("year_length",) if grain == "year" else ("months_in_year", "month_length")
    parts = {name: emitter.expression(getattr(found, name)) for name in wanted}
    parts |= {
        f"{each.name.lower()}_statements": "\n".join(emitter.statements(each)) for each in Depth
    }
    parts |= {"attempt": attempt, "each_day": syntax.day_loop}
    if grain == "year":
        one_year = _BY_YEAR.format(**parts)
    else:
        each_month = loop(f"month <= {parts['months_in_year']} && at < count")
        one_month = _ONE_MONTH[grain].format(**parts)
        one_year = _BY_MONTH.format(each_month=each_month, one_month=one_month, **parts)
    request = [syntax.item.format("request", index) for index in range(6)]
    names = found.variant_names
    read_variant = [
        emitter.assignment(name, emitter.item("request", f"({6 + i} + {len(names)} * variant)"))
        for i, name in enumerate(names)
    ]
    counters = (*_DATE, "at", "at_0", "number_0", "end", "variant")
    changing = (syntax.variable.format(name, zero) for name in counters)
    return _SCAN.format(
        text_tables="\n".join(code.text_tables),
        declarations="\n".join([emitter.assignment("count", request[4]), *changing]),
        each_variant=loop(f"variant < {request[5]}"),
        variant_statements="\n".join([*read_variant, parts["variant_statements"]]),
        request=request,
        zero=zero,
        each_year=loop("at < count"),
        year_statements=parts["year_statements"],
        one_year=one_year,
    )


def _place_in_scan(convention: Convention) -> str:
    """An expression for how many positions of a scan come before the one that is being tried."""
    return "at_0 + day" if convention.scale.grain == "day" else "at"


def _judging(code: Code, convention: Convention, found: Formulas, result: Sequence[Cell]) -> str:
    """Statements that mark the position unless `status` and `r0`, `r1`... are right."""
    wrong, unsure = (
        f"dayproof_mark({_place_in_scan(convention)}, {bits});" for bits in (WRONG, UNSURE)
    )
    marking = f"if (status == {Status.OTHER}) {{ {unsure} }} else {{ {wrong} }}"
    answering = f"if (status != {Status.OK} || {code.is_wrong(result)}) {{ {marking} }}"
    if found.refused == 0:
        return answering
    refusals = [f"(status == {Status.OK} && ({code.is_refusal(result)}))"]
    if comparing.refuses_by_raising(convention):
        refusals.append(f"status == {Status.RAISES}")
    if comparing.refuses_by_value(convention):
        refusals.append(f"status == {Status.NONE}")
    # A parser may also hand the impossible date on, which only the judge can tell.
    may_hand_on = convention.tries_impossible_dates and convention.result_spelling
    refusing = f"if (!({' || '.join(refusals)})) {{ {unsure if may_hand_on else marking} }}"
    refused = code.emitter.expression(found.refused)
    return f"if ({refused} != 0) {{ {refusing} }} else {{ {answering} }}"


def _row(syntax: Syntax, convention: Convention, found: Formulas) -> str:
    code = Code(syntax, convention, found)
    emitter = code.emitter
    taken, given = (
        [cell_for(place) for place in places]
        for places in (convention.argument_places, convention.result_places)
    )
    values = [*code.arguments(taken), *code.expected(given)]
    values += map(emitter.expression, (found.asked, found.refused))
    cells = (*taken, *given, "whole", "whole")
    names = (*_DATE, *found.variant_names)
    return "\n".join(
        [
            *code.text_tables,
            *(
                emitter.assignment(name, emitter.item("request", str(i)))
                for i, name in enumerate(names)
            ),
            *emitter.statements(*Depth),
            *(f"dayproof_{cell}({value});" for cell, value in zip(cells, values, strict=True)),
        ]
    )
