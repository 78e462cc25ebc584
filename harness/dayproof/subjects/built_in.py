"""The implementations that come with dayproof, with their conventions and claims."""

from pathlib import Path

from msgspec.structs import replace

import dayproof_impls
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.convention import Convention
from dayproof.operations.spellings import DATE
from dayproof.options import Options
from dayproof.subjects.detection.declared import spell

_C_FILE = Path(dayproof_impls.__file__).with_name("formulas.c")

# Wide enough to be convincing, and narrow enough for `sweep` to cover them all in a few minutes.
_COMPILED = "-100000..100000"
_INTERPRETED = "-15000..15000"
_COUNTED = "-400..2400"
_CENTURIES = "1600..2400"
# In C, division truncates below year 0, and the sum overflows an `int` at the top.
_FORMULAS = {
    "a": ("days", "0000-03-01..5879490-02-28"),
    "b": ("days", "0000-03-01..5879490-02-28"),
    "c": ("days", "0000-03-01..1469873-02-28"),
    "d": ("month-length", "-1000000..1000000"),
    "e": ("month-length", "-1000000..1000000"),
}
_OPERATIONS = ("days", "date", "month-length", "leap-year", "weekday", "day-of-year", "iso-week")
_WITH_ONE_INPUT = ("valid", "year-length", "quarter")
_ARITHMETIC = (
    *("add-days", "add-months", "add-years", "month-end"),
    *("days-between", "months-between", "years-between"),
)
# Each date is tried with a hundred amounts or so. These years hold leap days and a missing one.
_WITH_AMOUNTS = "2095..2105"


def _subject(name: str, subject: str, operation: str, years: str) -> Options:
    """They all share the oracle's convention, and declare it so that no slip is read as another."""
    options = Options(
        name=name,
        subject=subject,
        operation=operation,
        years=years,
        arguments=",".join(OPERATIONS[operation].argument_roles[0]),
        result=",".join(OPERATIONS[operation].result_roles[0]),
        epoch="rd",
        unit="days",
        year_base=0,
        month_base=1,
        day_of_year_base=1,
        weekdays="monday=1",
    )
    if operation in _ARITHMETIC or operation == "valid":
        return _with_policies(options)
    if operation == "iso-week":
        return replace(options, result="iso_year,iso_week,weekday")
    return options


def _with_policies(options: Options) -> Options:
    """Each policy has its default way, such as clamping to the month's end."""
    operation = OPERATIONS[options.operation or ""]
    arguments = DATE if operation.name == "month-end" else operation.argument_roles[0]
    spelled = spell(Convention(operation, arguments, operation.result_roles[0]))
    return replace(
        options,
        arguments=spelled["arguments"],
        month_end=spelled.get("month-end"),
        convention=spelled["convention"],
    )


def _module(name: str, module: str, years: str, *operations: str) -> list[Options]:
    return [
        _subject(name, f"dayproof_impls.{module}:{operation.replace('-', '_')}", operation, years)
        for operation in operations
    ]


BUILT_INS: list[Options] = [
    *(
        _subject(f"formula-{x}", f"dayproof_impls.formulas:formula_{x}", operation, _COMPILED)
        for x, (operation, _) in _FORMULAS.items()
    ),
    *(
        _subject(f"c-formula-{x}", f"{_C_FILE}:formula_{x}", operation, years)
        for x, (operation, years) in _FORMULAS.items()
    ),
    *_module("table", "table", _INTERPRETED, *_OPERATIONS),
    *_module("counting", "counting", _COUNTED, *_OPERATIONS),
    *(
        options
        for name in ("table", "counting")
        for years, operations in ((_CENTURIES, _WITH_ONE_INPUT), (_WITH_AMOUNTS, _ARITHMETIC))
        for options in _module(name, name, years, *operations)
    ),
    *_module("datetime", "oracle", _INTERPRETED, *_OPERATIONS),
    *_module("cycles", "cycles", _COMPILED, "days"),
]
