"""Running dayproof or a hand-written loop, timing it, and checking its answer."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from dayproof_impls import oracle

HERE = Path(__file__).resolve().parent
DAYPROOF = str(Path(sys.executable).with_name("dayproof"))


class Run(NamedTuple):
    seconds: float
    days: int = 0
    # Of the largest single process.
    mebibytes: float = 0

    @property
    def rate(self) -> float:
        return self.days / self.seconds


def timed(*words: str, status: int = 0, **environment: str) -> tuple[Run, str]:
    start = time.perf_counter()
    with subprocess.Popen(
        words,
        cwd=HERE,
        env=os.environ | environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
    ) as process:
        assert process.stdout
        output = process.stdout.read()
        _, ending, usage = os.wait4(process.pid, 0)
    require(os.waitstatus_to_exitcode(ending) == status, words)
    return Run(time.perf_counter() - start, 0, usage.ru_maxrss / 1024), output


def require(holds: bool, what: object) -> None:
    if not holds:
        sys.exit(f"wrong answer from {what}")


def sweep(
    subject: str, years: int, path: str, *more: str, wrong: bool = False, cache: str = ""
) -> Run:
    with tempfile.TemporaryDirectory() as out:
        words = (
            DAYPROOF,
            "sweep",
            f"subjects/{subject}",
            f"--years=1..{years}",
            "--out",
            out,
            *more,
        )
        run, _ = timed(*words, status=int(wrong), DAYPROOF_CACHE=cache or out)
        (result,) = json.loads(Path(out, "run.json").read_text())["subjects"]
    days = oracle.days(years, 12, 31)
    totals = [sum(part[key] for part in result["examined"]) for key in ("inputs", "failures")]
    (engine,) = (each for each in result["engines"] if each["name"] == "sweep")
    require(totals == [days, days * wrong] and engine["path"] == path, words)
    return run._replace(days=days)


def by_hand(days: int, *words: str) -> Run:
    run, output = timed(*words)
    require(output.split() == [str(days), "0"], words)
    return run._replace(days=days)


def compared(work: str, ours: Run, theirs: Run) -> str:
    rates = (f"{run.rate / 1e6:,.1f} M/s in {run.seconds:.0f} s" for run in (ours, theirs))
    return f"{work:<30} {next(rates):>22} against {next(rates):>22} {ours.rate / theirs.rate:9.2f}x"


def check_seconds(*subjects: str, wrong: bool = False) -> float:
    """The time of a `check` with no options. With no subject it is of the built-ins."""
    with tempfile.TemporaryDirectory() as out:
        words = (DAYPROOF, "check", *(f"subjects/{each}" for each in subjects), "--out", out)
        return timed(*words, status=int(wrong), DAYPROOF_CACHE=out)[0].seconds


def in_plain_loops(work: Callable[[], float], repeats: int) -> str:
    """The median of some work's times, against that of a plain Python loop over years 1..9999.

    The two take turns, since a shared machine's speed changes from one minute to the next.
    """
    words, days = (sys.executable, "loop.py", "compilable", "1"), oracle.days(9999, 12, 31)
    pairs = [(work(), by_hand(days, *words).seconds) for _ in range(repeats)]
    ours, loop = map(statistics.median, zip(*pairs, strict=True))
    return f"{ours:5.2f} s against {loop:.2f} s: {ours / loop:.2f}x"
