"""The C of the fast loop, which has the subject compiled into it.

It tries whole years and says only where the first unclean one is. Its own arithmetic is unsigned,
so that the checks for overflow cost nothing outside the subject.
"""

from dayproof.operations.convention import IGNORED, TRUTH_ROLES, Convention, Term
from dayproof.operations.operation import Grain
from dayproof.subjects.c.calling.driver import REAL_TYPES, Driver, exported

# Written only where they are used, since the compiler is told to keep unused values.
_WEEKDAY = "  dayproof_count weekday = (phase + yday + {}) % 7;\n"
_ISO_WEEK = """\
  dayproof_count thursday = yday + 3 - (phase + yday + 5) % 7, iso_year = year;
  if ((long long)thursday < 1) thursday += 365 + dayproof_leap(--iso_year);
  else if (thursday > 365 + leap) thursday = 1, iso_year++;
  dayproof_count iso_week = (thursday + 6) / 7;
"""

_TEMPLATE = """\
# 1 "<kernel>"
typedef unsigned long long dayproof_count;

static inline dayproof_count dayproof_leap(long long year) {{ return {leap_rule}; }}

static inline __attribute__((always_inline)) int dayproof_wrong(
    dayproof_count n, dayproof_count year, dayproof_count month, dayproof_count day,
    dayproof_count yday, dayproof_count length, dayproof_count leap, dayproof_count phase) {{
{weeks}
{trials}
  return 0;
}}

{exported} __attribute__((flatten))
void dayproof_years(volatile long long *progress, long long end, volatile long long *cursor) {{
  dayproof_count year = progress[0], n = progress[1], at = progress[2];
  {attempt} {{
    while (year != (dayproof_count)end) {{
      cursor[0] = at;
      const dayproof_count leap = dayproof_leap(year), first = n;
      const dayproof_count phase = (dayproof_count)((long long)n % 7) + 7;
{one_year}
      progress[0] = ++year, progress[1] = n, progress[2] = at += {inputs_a_year};
    }}
  }} {recover}
}}
"""


def kernel(driver: Driver, convention: Convention, *, unrolled: bool) -> str:
    """`dayproof_years`, the `fast_kernel` of runtime.c."""
    grain = convention.operation.grain
    century = " && (year % 100 != 0 || year % 400 == 0)" * convention.calendar.century_rule
    weekday = _WEEKDAY.format((-1 - convention.first_weekday) % 7)
    iso = convention.uses("iso_week") or convention.uses("iso_year")
    catches = driver.language == "c++"
    return _TEMPLATE.format(
        leap_rule=f"year % 4 == 0{century}",
        weeks=weekday * convention.uses("weekday") + _ISO_WEEK * iso,
        trials="\n".join(_trial(driver, convention, instant) for instant in convention.instants),
        exported=exported(driver.language),
        attempt="try" * catches,
        recover="catch (...) {}" * catches,
        one_year=_one_year(grain, unrolled),
        inputs_a_year={"day": "n - first", "month": "12", "year": "1"}[grain],
    )


def _one_year(grain: Grain, unrolled: bool) -> str:
    """Statements that try each input of `year`, and leave `n` at the next 1 January."""

    def attempt(month: str, day: str, length: str) -> str:
        facts = f"n, year, {month}, {day}, n - first + 1, {length}, leap, phase"
        return f"if (__builtin_expect(dayproof_wrong({facts}), 0)) return;"

    if grain == "year":
        return f"{attempt('1', '1', '31')} n += 365 + leap;"
    one_day = attempt("month", "day", "length")
    if grain == "month":
        one_month = f"{attempt('month', '1', 'length')} n += length;"
    elif unrolled:
        # With the day a constant, all that is left of most formulas is their last additions.
        one_month = (
            "#pragma GCC unroll 31\nfor (unsigned day = 1; day <= 31; day++, n++) {\n"
            f"if (day > 28 && day > length) break;\n{one_day}\n}}"
        )
    else:
        one_month = f"for (unsigned day = 1; day <= length; day++, n++) {one_day}"
    return (
        "for (unsigned month = 1; month <= 12; month++) {\n"
        "const unsigned length = month == 2 ? 28 + leap : 30 + ((month ^ month >> 3) & 1);\n"
        f"{one_month}\n}}"
    )


def _trial(driver: Driver, convention: Convention, instant: int) -> str:
    lines = [driver.invoke(_value(convention.term(role, instant)) for role in convention.arguments)]
    for i, (role, ctype) in enumerate(zip(convention.result, driver.results, strict=True)):
        expected = _value(convention.term(role, instant))
        if role == IGNORED:
            # It is not judged, but working it out may still overflow.
            lines.append(f"volatile {ctype} kept{i} = r{i};")
        elif role in TRUTH_ROLES:
            lines.append(f"if (r{i} != r{i} || !r{i} != !({expected})) return 1;")
        else:
            wide = "double" if ctype in REAL_TYPES else "long long"
            lines.append(f"if (({wide})r{i} != {expected}) return 1;")
    return f"  {{ {' '.join(lines)} }}"


def _value(term: Term) -> str:
    whole = f"(long long)({term.fact or 0} * {term.scale % 2**64}ULL + {term.offset % 2**64}ULL)"
    return f"{whole} + 0.5" if term.half else whole
