"""Formulas as text that is valid in both C and Python, but for the sign of division."""

from dayproof.calendars.derive.search import DayCount, LeapRule, Line


def line(found: Line, name: str = "m", over: str = "/") -> str:
    product = f"{found.numerator} * {name}"
    top = f"({product} + {found.addend})" if found.addend else product
    return f"{top} {over} {found.denominator}"


def years(rule: LeapRule, over: str = "/") -> str:
    terms = (f" {'+' if sign > 0 else '-'} y {over} {divisor}" for sign, divisor in rule.terms)
    return f"{rule.common} * y{''.join(terms)}"


def day_count(count: DayCount, half: bool, over: str = "/") -> str:
    months = line(count.months, over=over)
    return f"{years(count.years, over)} + {months} + day {plus(count.constant, half)}"


def plus(whole: int, half: bool = False) -> str:
    """`whole`, and maybe a half, as a term with its sign."""
    size = f"{abs(2 * whole + half) // 2}{'.5' * half}"
    return f"{'-' if whole < 0 else '+'} {size}"
