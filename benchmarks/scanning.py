"""Projects for the benchmark of `scan`."""

from pathlib import Path

# Each file has one calendar function, and mentions dates throughout, so that all of it is parsed.
_FILES = {
    "py": (
        "def is_leap(year):\n    return year % 4 == 0\n\n\n",
        "def price_{n}(order, rate):\n    # The rate of the day.\n    return order.sum * rate\n\n",
    ),
    "c": (
        "int is_leap(int year) {\n    return year % 4 == 0;\n}\n\n",
        "int price_{n}(struct order *order) {{\n    // The rate of the day.\n    return 7;\n}}\n",
    ),
    "js": (
        "function isLeap(year) {\n  return year % 4 === 0;\n}\n\n",
        "function price{n}(order, rate) {{\n  // The rate of the day.\n  return rate;\n}}\n",
    ),
}
LINES_A_FILE = 500

_DAY_COUNTS = {
    "py": """
def to_days(year, month, day):
    # Formula {n}.
    year -= month < 3
    days = 365 * year + year // 4 - year // 100 + year // 400 + {n} - {n}
    return days + (153 * ((month + 9) % 12) + 2) // 5 + day - 719469
""",
    "c": """
int to_days(int year, int month, int day) {{
    year -= month < 3;
    int days = 365 * year + year / 4 - year / 100 + year / 400 + {n} - {n};
    return days + (153 * ((month + 9) % 12) + 2) / 5 + day - 719469;
}}
""",
}


def write_large_project(folder: Path, lines: int) -> None:
    """Python, C and JavaScript in equal parts."""
    for number in range(lines // LINES_A_FILE):
        suffix = list(_FILES)[number % len(_FILES)]
        calendar, other = _FILES[suffix]
        others = (other.format(n=f"{number}x{n}") for n in range(LINES_A_FILE // 4 - 1))
        path = folder / f"part{number // 50}" / f"file{number}.{suffix}"
        path.parent.mkdir(exist_ok=True)
        path.write_text(calendar + "".join(others))


def write_day_counts(folder: Path, functions: int) -> None:
    """Python and C in equal parts. No two are the same text, so none shares a build."""
    for number in range(functions):
        suffix = list(_DAY_COUNTS)[number % len(_DAY_COUNTS)]
        (folder / f"days{number}.{suffix}").write_text(_DAY_COUNTS[suffix].format(n=number))
