"""The operations. To add one, write a file like `quarter.py` and list it here."""

import importlib

from dayproof.operations.operation import Operation

# Where two operations fit a function equally well, detection takes the earlier.
_FILES = (
    "days",
    "date",
    "month_length",
    "leap_year",
    "weekday",
    "day_of_year",
    "iso_week",
    "quarter",
    "year_length",
    "week",
    "valid",
    "add_days",
    "add_months",
    "add_years",
    "days_between",
    "months_between",
    "years_between",
    "month_start",
    "month_end",
    "week_start",
    "nth_weekday",
    "month_grid",
    "easter",
    "convert",
    "survives",
    "against",
)

_LOADED = (importlib.import_module(f"{__name__}.{file}").OPERATION for file in _FILES)
OPERATIONS: dict[str, Operation] = {operation.name: operation for operation in _LOADED}
