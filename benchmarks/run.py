"""Time whole dayproof commands beside the loops that people write by hand, and print ratios.

Usage: run.py [PART...], where a part is a function that the end of this file lists. Every run's
answer is checked, and dayproof starts each timed run with an empty cache. Run it on a quiet
machine.
"""

import json
import statistics
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from itertools import product
from pathlib import Path

import scanning
from timing import (
    DAYPROOF,
    by_hand,
    check_seconds,
    compared,
    in_plain_loops,
    require,
    sweep,
    timed,
)

from dayproof_impls import oracle

TRAPS = ("-O3", "-march=native", "-fsanitize=undefined", "-fsanitize-undefined-trap-on-error")
# Last years and laps at which the quickest run of each row takes ten seconds or more on two cores.
C_YEARS = {"days": 100_000_000, "date": 20_000_000}
PYTHON_YEARS = {"compilable": (50_000_000, "llvm"), "interpreted": (350_000, "interpreter")}
PYTHON_LAPS = 11
# Each language's subject and last year; how its loop is built in `{out}`, and how that is run.
LANGUAGES = {
    "javascript": ("days.js", 5_000_000, "", "node loops/loop.js"),
    "java": (
        "Days.java",
        60_000_000,
        "javac -d {out} loops/Loop.java subjects/Days.java",
        "java -cp {out} Loop",
    ),
    "go": ("days.go", 20_000_000, "go build -o {out}/loop loops/loop.go", "{out}/loop"),
    "rust": (
        "days.rs",
        60_000_000,
        "rustc -O -Coverflow-checks -o {out}/loop loops/loop.rs",
        "{out}/loop",
    ),
}
# The pairs of a day of 1900..2100 and a default amount that stay within those years.
MONTHS_INPUTS = 4_221_629
SCANNED_FUNCTIONS = 50


def c() -> Iterator[str]:
    for operation, years in C_YEARS.items():
        with tempfile.TemporaryDirectory() as folder:
            built, _ = timed(
                "gcc", *TRAPS, f"-D{operation.upper()}", "loops/loop.c", "-o", f"{folder}/loop"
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


def languages() -> Iterator[str]:
    for language, (subject, years, build, run) in LANGUAGES.items():
        with tempfile.TemporaryDirectory() as out:
            built = timed(*build.format(out=out).split())[0].seconds if build else 0
            base = by_hand(oracle.days(years, 12, 31), *run.format(out=out).split(), str(years))
        ours = sweep(f"{subject}:days", years, language, "--jobs", "2")
        yield compared(f"{language}, --jobs 2", ours, base._replace(seconds=base.seconds + built))
    pairs = [(check_seconds("small.js:right"), check_seconds("small.py:right")) for _ in range(9)]
    script, python = map(statistics.median, zip(*pairs, strict=True))
    yield f"check in JavaScript {script:.1f} s, in Python {python:.1f} s: {script / python:.2f}x"


def verdict() -> Iterator[str]:
    for file, name in product(("small.py", "small.c", "small.cpp"), ("right", "wrong")):
        check = partial(check_seconds, f"{file}:{name}", wrong=name == "wrong")
        yield f"check of {f'{file}:{name}':<16} {in_plain_loops(check, repeats=15)}"
    yield f"check of the built-ins    {in_plain_loops(check_seconds, repeats=5)}"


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
        pairs = [(check(subject), check(subject, "--zones", "utc")) for _ in range(7)]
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
    yield f"scan of {SCANNED_FUNCTIONS} day counts: {in_plain_loops(scan_seconds, repeats=3)}"


def scan_seconds() -> float:
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory() as out:
        scanning.write_day_counts(Path(folder), SCANNED_FUNCTIONS)
        run, _ = timed(DAYPROOF, "scan", folder, "--out", out, DAYPROOF_CACHE=out)
        results = json.loads(Path(out, "run.json").read_text())["subjects"]
    require([each["verdict"] for each in results] == ["pass"] * SCANNED_FUNCTIONS, "scan")
    return run.seconds


if __name__ == "__main__":
    listed = c, python, languages, verdict, months, zones, start, memory, listing, scan
    parts = {part.__name__: part for part in listed}
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(__doc__)
    for name in sys.argv[1:] or parts:
        for line in parts[name]():
            print(line, flush=True)
