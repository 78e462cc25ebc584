"""`dayproof.check`, for tests and scripts."""

import contextlib
import os
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import msgspec
from msgspec.structs import replace

from dayproof import record
from dayproof.errors import DayproofError
from dayproof.options import Options, Settings
from dayproof.reports.ci_log import inert
from dayproof.reports.terminal import explain
from dayproof.runs import callables, output
from dayproof.runs.run import Run
from dayproof.runs.selection import select


@dataclass(frozen=True)
class Failure:
    """An input on which the function is not right."""

    date: str
    kind: record.Kind
    got: record.Value
    expected: record.Value
    in_claim: bool
    # The call with all its inputs, such as `add_months(date(2000, 1, 31), 1)`.
    call: str = field(default="", compare=False)


@dataclass(frozen=True, repr=False)
class Result:
    """True only if the whole claim holds. Its text is the explanation that the terminal gives."""

    verdict: record.Verdict
    # The unbroken right span around 2000-01-01, as two dates. An end is None where there is none.
    correct: tuple[str | None, str | None] | None
    failures: tuple[Failure, ...]
    _explanation: str = field(compare=False)

    def __bool__(self) -> bool:
        return self.verdict == "pass"

    def __str__(self) -> str:
        return self._explanation

    __repr__ = __str__

    def require(self) -> None:
        """Raise `AssertionError`, with the whole explanation, unless the claim holds."""
        __tracebackhide__ = True
        if not self:
            raise AssertionError(self._explanation)


def check(
    subject: Callable[..., object] | str,
    *,
    years: str | int | tuple[int, int] | range | None = None,
    operation: str | None = None,
    calendar: str | None = None,
    epoch: str | None = None,
    unit: str | None = None,
    arguments: str | None = None,
    result: str | None = None,
    year_base: int | None = None,
    month_base: int | None = None,
    day_of_year_base: int | None = None,
    weekdays: str | None = None,
    format: str | None = None,
    result_format: str | None = None,
    month_end: str | None = None,
    convention: str | None = None,
    amounts: str | int | tuple[int, int] | range | None = None,
    zones: str | None = None,
    instants: str | None = None,
    against: Callable[..., object] | str | None = None,
    strict: bool = False,
    overload: str | None = None,
    call: str | None = None,
    signature: str | None = None,
    target: str | None = None,
    include: Sequence[str] = (),
    define: Sequence[str] = (),
    undefine: Sequence[str] = (),
    class_path: Sequence[str] = (),
    timeout: float | None = None,
    time: float | None = None,
    jobs: int | None = None,
    seed: int | None = None,
    out: str | os.PathLike[str] | None = None,
) -> Result:
    """Run every engine on a function, or on a subject named as on the command line.

    The keywords are the command line's options. Nothing is written unless `out` is given. Raises
    `DayproofError` if the run cannot start.
    """
    given = dict(locals(), years=_range("years", years), amounts=_range("amounts", amounts))
    given["out"] = out and os.fspath(out)
    judge = (
        None
        if against is None or isinstance(against, str)
        else callables.request_for(against, Options())
    )
    given["against"] = judge.name if judge else against
    del given["subject"]
    options, settings = _convert(given, Options), _convert(given, Settings)
    with output.claimed(Path(settings.out)) if settings.out else contextlib.nullcontext():
        if isinstance(subject, str):
            requests = select([subject], options, None, Path.cwd())
        else:
            requests = [callables.request_for(subject, options)]
        requests = [replace(request, judge=judge) for request in requests]
        found = Run("check", settings, threading.Event())(requests)
        if settings.out:
            output.write(found, Path(settings.out))
    worst = next(each for each in found.subjects if each.verdict == found.verdict)
    return Result(
        found.verdict,
        (worst.correct.first, worst.correct.last) if worst.correct else None,
        tuple(
            Failure(f.date, f.kind, f.got, f.expected, f.in_claim, f.call) for f in worst.failures
        ),
        inert("\n".join(map(explain, found.subjects))),
    )


def _range(name: str, given: object) -> object:
    """As the command line spells it: `(1900, 2199)` and `range(1900, 2200)` become "1900..2199"."""
    if isinstance(given, range):
        if not given or given.step != 1:
            raise DayproofError(f"{name}={given} is empty or has gaps")
        given = given[0], given[-1]
    if isinstance(given, tuple | list):
        return "..".join(map(str, given))
    return str(given) if isinstance(given, int) else given


def _convert(given: dict[str, Any], kind: Any) -> Any:
    """The `Options` or the `Settings` among the keywords, with their types checked."""
    try:
        return msgspec.convert(
            {name.replace("_", "-"): value for name, value in given.items()}, kind
        )
    except msgspec.ValidationError as error:
        raise DayproofError(str(error).replace("$.", "")) from None
