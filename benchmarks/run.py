"""Time whole dayproof commands beside the loops that people write by hand, and print ratios.

Usage: run.py [PART...], where a part is a function that the end of this file lists. Every run's
answer is checked, and dayproof starts each timed run with an empty cache. Run it on a quiet
machine.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import scanning

from dayproof_impls import oracle

HERE = Path(__file__).resolve().parent
DAYPROOF = str(Path(sys.executable).with_name("dayproof"))
TRAPS = ("-O3", "-march=native", "-fsanitize=undefined", "-fsanitize-undefined-trap-on-error")
# Last years and laps at which the quickest run of each row takes ten seconds or more on two cores.
C_YEARS = {"days": 100_000_000, "date": 20_000_000}
PYTHON_YEARS = {"compilable": (50_000_000, "llvm"), "interpreted": (350_000, "interpreter")}
PYTHON_LAPS = 11
# The pairs of a day of 1900..2100 and a default amount that stay within those years.
MONTHS_INPUTS = 4_221_629
SCANNED_FUNCTIONS = 50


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


def c() -> Iterator[str]:
    for operation, years in C_YEARS.items():
        with tempfile.TemporaryDirectory() as folder:
            built, _ = timed(
                "gcc", *TRAPS, f"-D{operation.upper()}", "loop.c", "-o", f"{folder}/loop"
            )
            base = by_hand(oracle.days(years, 12, 31), f"{folder}/loop", str(years))
        base = base._replace(seconds=base.seconds + built.seconds)
        for jobs in "12":
            ours = sweep(f"calendar.c:{operation}", years, "c", "--jobs", jobs)
            yield compared(f"C {operation}, --jobs {jobs}", ours, base)


def python() -> Iterator[str]:
    for name, (years, path) in PYTHON_YEARS.items():
        days = oracle.days(9999, 12, 31) * PYTHON_LAPS
        base = by_hand(days, sys.executable, "loop.py", name, str(PYTHON_LAPS))
        yield compared(
            f"Python, {name}, --jobs 2",
            sweep(f"formula.py:{name}", years, path, "--jobs", "2"),
            base,
        )


def months() -> Iterator[str]:
    def ours() -> float:
        with tempfile.TemporaryDirectory() as out:
            words = (DAYPROOF, "check", "subjects/months.py:add_months", "--out", out)
            run, _ = timed(*words, DAYPROOF_CACHE=out)
            (result,) = json.loads(Path(out, "run.json").read_text())["subjects"]
        (engine,) = (each for each in result["engines"] if each["name"] == "sweep")
        claim = {"from": "1900-01-01", "to": "2100-12-31"}
        require(result["correct"] == claim and engine["path"] == "interpreter", words)
        return run.seconds

    pairs = [
        (ours(), by_hand(MONTHS_INPUTS, sys.executable, "loop_months.py").seconds) for _ in range(3)
    ]
    check, loop = map(statistics.median, zip(*pairs, strict=True))
    yield f"check of add_months {check:.1f} s against {loop:.1f} s: {check / loop:.2f}x the time"


def zones() -> Iterator[str]:
    def check(subject: str, *more: str) -> float:
        with tempfile.TemporaryDirectory() as out:
            words = (DAYPROOF, "check", f"subjects/{subject}", "--out", out, *more)
            run, _ = timed(*words, DAYPROOF_CACHE=out)
            (result,) = json.loads(Path(out, "run.json").read_text())["subjects"]
        require(bool(result.get("in_zones")) != bool(more), words)
        return run.seconds

    for subject in ("months.py:add_months", "zoned.py:day_number", "zoned.py:tomorrow"):
        pairs = [(check(subject), check(subject, "--zones", "utc")) for _ in range(3)]
        default, in_utc = map(statistics.median, zip(*pairs, strict=True))
        yield f"{subject:<22} {default:.1f} s, in UTC {in_utc:.1f} s: {default / in_utc:.2f}x"


def start() -> Iterator[str]:
    bare = statistics.median(timed(sys.executable, "-c", "pass")[0].seconds for _ in range(9))
    for work, once in (
        ("--help", lambda: timed(DAYPROOF, "--help")[0]),
        ("sweep of C, years 1..9999", lambda: sweep("calendar.c:days", 9999, "c")),
    ):
        seconds = statistics.median(once().seconds for _ in range(5))
        yield f"{work:<30} {seconds:.2f} s, or {seconds / bare:.0f}x a bare interpreter's start"


def memory() -> Iterator[str]:
    for name in ("days", "always_wrong"):
        with tempfile.TemporaryDirectory() as cache:
            # The first run of each fills the cache, so that the compiler's own peak is left out.
            peaks = [
                sweep(f"calendar.c:{name}", years, "c", wrong=name != "days", cache=cache).mebibytes
                for years in (100_000, 100_000, 1_000_000, 1_000_000)
            ]
        yield f"peak memory, {name:<17} {peaks[1]:.0f} MiB; at ten times the span {peaks[3]:.0f}"


def listing() -> Iterator[str]:
    runs = []
    for lines in (100_000, 1_000_000):
        with tempfile.TemporaryDirectory() as folder:
            scanning.write_large_project(Path(folder), lines)
            run, output = timed(DAYPROOF, "scan", "--list", folder)
        files = lines // scanning.LINES_A_FILE
        require(output.endswith(f"{files:,} candidates in {files:,} source files.\n"), "--list")
        runs.append(run)
        yield f"listing {lines:>9,} lines: {run.seconds:.1f} s and {run.mebibytes:.0f} MiB"
    small, large = runs
    time_ratio, memory_ratio = large.seconds / small.seconds, large.mebibytes / small.mebibytes
    yield f"at ten times the size: {time_ratio:.1f}x the time, {memory_ratio:.1f}x the memory"


def scan() -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory() as out:
        scanning.write_day_counts(Path(folder), SCANNED_FUNCTIONS)
        run, _ = timed(DAYPROOF, "scan", folder, "--out", out, DAYPROOF_CACHE=out)
        results = json.loads(Path(out, "run.json").read_text())["subjects"]
    require([each["verdict"] for each in results] == ["pass"] * SCANNED_FUNCTIONS, "scan")
    words = (sys.executable, "loop.py", "compilable", "1")
    loop = statistics.median(by_hand(oracle.days(9999, 12, 31), *words).seconds for _ in range(3))
    ratio = f"{run.seconds / loop:.1f}x the plain loop's {loop:.1f} s"
    yield f"scan of {SCANNED_FUNCTIONS} day counts: {run.seconds:.1f} s, or {ratio}"


if __name__ == "__main__":
    parts = {
        part.__name__: part for part in (c, python, months, zones, start, memory, listing, scan)
    }
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(__doc__)
    for name in sys.argv[1:] or parts:
        for line in parts[name]():
            print(line, flush=True)
