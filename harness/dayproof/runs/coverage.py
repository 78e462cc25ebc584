"""What is tried with each date of a claim, in words."""

from dayproof.operations.amounts import MONTHS, units_of_amount
from dayproof.operations.convention import Convention
from dayproof.operations.impossible import BAD_COUNT
from dayproof.operations.variants import format_time
from dayproof.spans import Span, join


def covers(convention: Convention) -> str:
    """Such as "with -24..24 months, and 36, 48 and 100 each way". Empty if it is just the date."""
    parts = []
    if convention.has_amounts and (amounts := convention.operation.amounts):
        step = getattr(convention.policy_numbers, "step", 1)
        listed = _amounts(convention.amounts, units_of_amount(amounts.unit, step))
        is_by_days = amounts.unit == "day"
        if not convention.takes_second_date:
            parts.append(f"with {listed}")
        elif is_by_days:
            parts.append(f"with second dates {listed} away")
        else:
            parts.append(f"with second dates around its anniversaries of {listed}")
    elif inputs := [
        name for name in convention.operation.value_names if name in convention.arguments
    ]:
        parts.append(f"with every {' and '.join(inputs)}")
    if convention.has_other_date and convention.has_amounts:
        parts.append("where both dates are in the claim")
    elif _moves_far(convention):
        where = "after 1969" if convention.takes_the_clock else "in the claim too"
        parts.append(f"where the result is {where}")
    if convention.tries_impossible_dates:
        kinds = "days or weeks" if BAD_COUNT in convention.impossible_ways else "months and days"
        parts.append(f"with impossible {kinds} in each year")
    if len(times := sorted({variant.nanoseconds for variant in convention.variants})) > 1:
        some = " for the smallest amounts" if convention.has_amounts else ""
        parts.append(f"at {', '.join(map(format_time, times))}{some}")
    return "; ".join(parts)


def _moves_far(convention: Convention) -> bool:
    """Whether a fixed amount takes a year or more of the claim's dates out of it."""
    amounts, fixed = convention.operation.amounts, getattr(convention.policy_numbers, "fixed", 0)
    if convention.takes_the_clock and fixed > 0:
        return False
    return bool(amounts and abs(fixed) * amounts.least_days >= 12 * MONTHS.least_days)


def _amounts(amounts: tuple[int, ...], unit: str) -> str:
    spans = join(Span(amount, amount) for amount in amounts)
    run = max(spans, key=lambda span: span.size)
    others = [amount for amount in amounts if not run.holds(amount)]
    landmarks = [
        f"+-{amount}" if -amount in others else str(amount)
        for amount in others
        if amount > 0 or -amount not in others
    ]
    text = f"{run.first}..{run.last} {unit}" if run.size > 1 else f"{run.first} {unit}"
    return f"{text} (and {', '.join(landmarks)})" if landmarks else text
