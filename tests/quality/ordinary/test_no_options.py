"""Ordinary functions, traps and mutants, each checked with no options.

`-k` selects originals and traps by name. `DAYPROOF_FUNCTIONS` selects the originals to mutate, by
a regular expression that is searched for in `file:function`. `DAYPROOF_MUTANTS` names a folder of
the mutants' results, from which a run can go on.
"""

import hashlib
import os
import re
import tempfile
import tomllib
import zlib
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from pathlib import Path

import msgspec
import pytest

from dayproof.deadline import Deadline
from dayproof.errors import DayproofError, InternalError, Unavailable
from dayproof.options import Options
from dayproof.record import EXIT_STATUS
from dayproof.subjects.loading import load
from dayproof.subjects.subject import Request

from ..mutants import measure
from .corpus import CASES, ORIGINALS, TRAPS, Original
from .slips import Mutant, differing_mutants

pytestmark = pytest.mark.slow

OTHER_CONVENTIONS = Path(__file__).with_name("other_conventions.toml")
_MUTANTS_OF_EACH = 2
_AT_A_TIME = 2
# A sweep is quicker and gives the same verdict, so the whole of `check` runs on one in so many.
_WHOLE_CHECK = 10
_OUTCOMES = {1: "failed", 2: "unrecognised", 3: "unknown", 0: "passed"}


class Result(msgspec.Struct):
    name: str
    outcome: str
    # How dayproof read the function, or why it could not.
    reading: str


@pytest.mark.parametrize("original", ORIGINALS, ids=lambda original: original.subject)
def test_an_original_passes(project, original):
    project.write(original.file, original.source)
    found = project.run("check", original.subject)
    assert EXIT_STATUS[found.verdict] == 0, (found.verdict, found.reading, found.failures[:1])


@pytest.mark.parametrize("trap", TRAPS)
def test_a_trap_does_not_fail(project, trap):
    file = trap.split(":")[0]
    project.write(file, (CASES / "traps" / file).read_text("ascii"))
    try:
        found = project.run("check", trap)
    except (InternalError, Unavailable):
        raise
    except DayproofError:
        return  # Unrecognised, which is the usual and right answer.
    assert found.verdict != "fail", (found.reading, found.failures[:1])


def test_a_differing_mutant_passes_only_in_another_real_convention(tmp_path, capsys):
    folder = Path(os.environ.get("DAYPROOF_MUTANTS") or tmp_path) / "ordinary"
    folder.mkdir(parents=True, exist_ok=True)
    wanted = os.environ.get("DAYPROOF_FUNCTIONS", "")
    originals = [original for original in ORIGINALS if re.search(wanted, original.subject)]
    assert originals, f"DAYPROOF_FUNCTIONS={wanted} matches no original"
    pool = ThreadPoolExecutor(_AT_A_TIME)
    try:
        futures = [pool.submit(_results, original, folder) for original in originals]
        # An error in one is raised only when the others' results are safe.
        pool.shutdown()
    finally:
        pool.shutdown(cancel_futures=True)
    results = [result for future in futures for result in future.result()]
    with capsys.disabled():
        print(f"\n\n{_table(results)}\n")
        for result in sorted(results, key=lambda result: result.outcome):
            if result.outcome != "failed":
                print(f"{result.outcome}: {result.name}\n    {result.reading}")
    allowed = tomllib.loads(OTHER_CONVENTIONS.read_text())
    assert [r.name for r in results if r.outcome == "passed" and r.name not in allowed] == []


def _results(original: Original, folder: Path) -> list[Result]:
    sample = islice(differing_mutants(original), _MUTANTS_OF_EACH)
    return [_kept_result(mutant, folder) for mutant in sample]


def _kept_result(mutant: Mutant, folder: Path) -> Result:
    key = hashlib.sha256(f"{mutant.name}\n{mutant.source}".encode()).hexdigest()[:16]
    kept = folder / f"{key}.json"
    if not kept.exists():
        try:
            result = _result(mutant)
        except Exception as error:
            error.add_note(f"while checking {mutant.name}")
            raise
        partial = kept.with_suffix(".part")
        partial.write_bytes(msgspec.json.encode(result))
        partial.replace(kept)
    return msgspec.json.decode(kept.read_bytes(), type=Result)


def _result(mutant: Mutant) -> Result:
    mode = "check" if zlib.crc32(mutant.name.encode()) % _WHOLE_CHECK == 0 else "sweep"
    with tempfile.TemporaryDirectory() as scratch:
        (Path(scratch) / mutant.original.file).write_text(mutant.source)
        request = Request(Options(subject=mutant.original.subject), Path(scratch))
        try:
            subject = load(request, Deadline())
            found = measure._run(mode, subject, to_the_end=False)
        except (InternalError, Unavailable):
            raise
        except DayproofError as error:
            return Result(mutant.name, _OUTCOMES[2], str(error))
    if subject.doubt and found.verdict == "fail":
        return Result(mutant.name, _OUTCOMES[2], f"{found.reading}; but {subject.doubt}")
    return Result(mutant.name, _OUTCOMES[EXIT_STATUS[found.verdict]], found.reading)


def _table(results: list[Result]) -> str:
    rows = {"mutants": results}
    for outcome in _OUTCOMES.values():
        rows[outcome] = [result for result in results if result.outcome == outcome]
    lines = ["| | Python | C | all |", "|---|--:|--:|--:|"]
    for label, row in rows.items():
        in_c = sum(result.name.split(":")[0].endswith(".c") for result in row)
        lines.append(f"| {label} | {len(row) - in_c} | {in_c} | {len(row)} |")
    return "\n".join(lines)
