"""The plain Python loop. Usage: loop.py FUNCTION LAPS. Prints the days and the failures.

`date` ends with year 9999, so a longer run goes round again.
"""

import sys
from datetime import date

from subjects import formula


def main(name: str, laps: int) -> None:
    function, last, failures = getattr(formula, name), date.max.toordinal(), 0
    for _ in range(laps):
        for n in range(1, last + 1):
            day = date.fromordinal(n)
            if function(day.year, day.month, day.day) != n:
                failures += 1
    print(last * laps, failures)


main(sys.argv[1], int(sys.argv[2]))
