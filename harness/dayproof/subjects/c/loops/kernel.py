"""The C of the fast loop, which has the subject compiled into it.

It tries whole years, and stops at the first in which anything fails. `scan.c` then finds the input.
"""

from dayproof.compiler.emit_c import DECLARATION, INTEGER
from dayproof.compiler.symbolic.terms import bounds
from dayproof.operations.convention import Convention
from dayproof.operations.formulas import Depth, Formulas
from dayproof.subjects.c.calling.driver import Driver, exported
from dayproof.subjects.c.loops.code import Code

# `progress` is `struct progress` of scan.c: the year, its first day and position, and the end year.
_KERNEL = """\
# 1 "<kernel>"
{declaration}
{variant_table}

{exported} __attribute__((flatten))
void dayproof_years(volatile long long *progress, volatile long long *cursor) {{
  {integer} year = progress[0], new_year = progress[1], at = progress[2];
  const {integer} end = progress[3];
  {attempt} {{
    while (year != end) {{
      cursor[0] = at;
      {integer} number, inputs;
      for (int variant = 0; variant < {variants}; variant++) {{
        number = new_year;
        {each_year}
      }}
      progress[0] = ++year, progress[1] = new_year = number, progress[2] = at += inputs;
    }}
  }} {recover}
}}
"""
# Each tries the inputs of one year, counts them, and leaves `number` at the next year's first day.
_YEAR = {
    "year": "{attempt} number += {year_length}, inputs = 1;",
    "month": """\
for (unsigned month = 1; month <= {months_in_year}; month++) {{
  {each_month} {attempt} number += {month_length};
}}
inputs = {months_in_year};""",
    "day": """\
for (unsigned month = 1; month <= {months_in_year}; month++) {{
  {each_month} const unsigned length = {month_length};
  {days} {{ {attempt} }}
}}
inputs = number - new_year;""",
}
_DAYS = "for (unsigned day = 1; day <= length; day++, number++)"
# With the day a constant, all that is left of most formulas is their last additions.
_UNROLLED_DAYS = """
#pragma GCC unroll {longest}
for (unsigned day = 1; day <= {longest}; day++, number++)
  if (day > {shortest} && day > length) break; else"""


def kernel(driver: Driver, convention: Convention, found: Formulas, *, unrolled: bool) -> str:
    """The text of `dayproof_years`, which is the `fast_kernel` of scan.c."""
    code, grain = Code(convention, found), convention.scale.grain
    emitter, attempt = code.emitter, _attempt(driver, convention, code)
    if found.asked != 1:
        attempt = f"if ({emitter.expression(found.asked)}) {attempt}"
    # Only what is used is written, since the compiler is told to keep unused values.
    wanted = ("year_length",) if grain == "year" else ("months_in_year", "month_length")
    lengths = {name: emitter.expression(getattr(found, name)) for name in wanted}
    shortest, longest = bounds(found.month_length)
    one_year = _YEAR[grain].format(
        each_month=" ".join(emitter.statements(Depth.MONTH)),
        days=_UNROLLED_DAYS.format(shortest=shortest, longest=longest) if unrolled else _DAYS,
        attempt=" ".join([*emitter.statements(Depth.DAY), attempt]),
        **lengths,
    )
    each_year = [*code.read_variant(), *emitter.statements(Depth.VARIANT, Depth.YEAR), one_year]
    catches = driver.language == "c++"
    return _KERNEL.format(
        declaration=DECLARATION,
        integer=INTEGER,
        variant_table=code.variant_table(),
        variants=len(convention.variants),
        exported=exported(driver.language),
        attempt="try" if catches else "",
        recover="catch (...) {}" if catches else "",
        each_year="\n".join(each_year),
    )


def _attempt(driver: Driver, convention: Convention, code: Code) -> str:
    """Statements that call the subject, and leave the kernel if it is wrong."""
    got = [f"r{place}" for place in range(len(driver.results))]
    # What is not judged is still kept, because working it out may overflow.
    kept = [
        f"volatile {ctype} kept_{name} = {name};"
        for place, ctype, name in zip(convention.result_places, driver.results, got, strict=True)
        if not place.is_judged
    ]
    wrong = code.is_wrong(got, code.expected(), driver.results)
    leave = f"if (__builtin_expect({wrong}, 0)) return;"
    return f"{{ {driver.invoke(code.arguments())} {' '.join(kept)} {leave} }}"
