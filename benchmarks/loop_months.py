"""The plain loop over `add_months`'s default claim. Prints the inputs and the failures."""

from datetime import date, timedelta

from subjects.months import add_months

FIRST, LAST = date(1900, 1, 1), date(2100, 12, 31)
AMOUNTS = [*range(-24, 25), *(sign * n for n in (36, 48, 100, 120, 1200) for sign in (-1, 1))]


def main() -> None:
    inputs = failures = 0
    for n in range(FIRST.toordinal(), LAST.toordinal() + 1):
        day = date.fromordinal(n)
        for months in AMOUNTS:
            years, month = divmod(day.month - 1 + months, 12)
            if not FIRST.year <= day.year + years <= LAST.year:
                continue
            right = date(day.year + years, month + 1, 1) + timedelta(day.day - 1)
            if right.day != day.day:
                right -= timedelta(right.day)
            inputs += 1
            failures += add_months(day, months) != right
    print(inputs, failures)


main()
