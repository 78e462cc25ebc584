"""Every mutant. `DAYPROOF_MUTANTS` names a folder of results, from which a run can go on."""

import hashlib
import os
import random
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import msgspec
import pytest

from .generator import Mutant, all_mutants
from .measure import CAUGHT, MISSED, SEED, UNTRANSLATED, Result, measure
from .specimens import prepare

pytestmark = pytest.mark.slow

# So that what `check` does after a failure is tried too, it is left to end on one in so many.
_TO_THE_END = 20
# Trying each engine alone takes three times as long as `check`, and is done on one in so many.
_EACH_ENGINE = 10


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = Path(os.environ.get("DAYPROOF_MUTANTS") or tmp_path_factory.mktemp("results"))
    folder.mkdir(parents=True, exist_ok=True)
    mutants = all_mutants()
    # Whatever part of a run is done is then a fair sample.
    random.Random(SEED).shuffle(mutants)
    pool = ThreadPoolExecutor(len(os.sched_getaffinity(0)))
    try:
        futures = [
            pool.submit(_result, mutant, folder, index) for index, mutant in enumerate(mutants)
        ]
        # An error in one is raised only when the others' results are safe.
        pool.shutdown()
    finally:
        pool.shutdown(cancel_futures=True)
    return [future.result() for future in futures]


def _result(mutant: Mutant, folder: Path, index: int) -> Result:
    to_the_end, each_engine = index % _TO_THE_END == 0, index % _EACH_ENGINE == 1
    kept = folder / f"{hashlib.sha256(mutant.source.encode()).hexdigest()[:16]}.json"
    if not kept.exists():
        with tempfile.TemporaryDirectory() as scratch:
            try:
                result = measure(
                    mutant.name, prepare(mutant, Path(scratch)), to_the_end, each_engine
                )
            except Exception as error:
                error.add_note(f"while measuring {mutant.name}")
                raise
        partial = kept.with_suffix(".part")
        partial.write_bytes(msgspec.json.encode(result))
        partial.replace(kept)
    return msgspec.json.decode(kept.read_bytes(), type=Result)


def table(results: list[Result]) -> str:
    def alone(engine, outcome):
        return lambda result: result.alone.get(engine) == outcome

    rows = {
        "mutants": lambda result: True,
        "equivalent on the claim": lambda result: not result.differs,
        "… that `check` passes": lambda result: not result.differs and result.verdict == "pass",
        "… that are too slow to sweep": lambda result: result.verdict == "unknown",
        "differing": lambda result: result.differs,
        "… that `check` fails": lambda result: result.differs and result.verdict == "fail",
        "differing, with each engine tried alone": lambda result: bool(result.alone),
        "… that the sweep alone catches": alone("sweep", CAUGHT),
        "… that the properties alone catch": alone("properties", CAUGHT),
        "… that fuzzing alone catches": alone("fuzz", CAUGHT),
        "… that the proof alone catches": alone("proof", CAUGHT),
        "… that the proof cannot translate": alone("proof", UNTRANSLATED),
        "… that the proof translates and misses": alone("proof", MISSED),
    }
    in_c = [result for result in results if result.name.split(":")[0].endswith(".c")]
    lines = ["| | Python | C | all |", "|---|--:|--:|--:|"]
    for label, counts in rows.items():
        c, total = sum(map(counts, in_c)), sum(map(counts, results))
        lines.append(f"| {label} | {total - c:,} | {c:,} | {total:,} |")
    return "\n".join(lines)


def test_check_fails_every_differing_mutant_and_no_other(results, capsys):
    with capsys.disabled():
        print(f"\n\n{table(results)}\n")
    assert [r.name for r in results if (r.verdict == "fail") != r.differs] == []


def test_nothing_wrong_is_proved_and_nothing_right_is_accused(results):
    assert {result.name: result.faults for result in results if result.faults} == {}


def test_the_sweep_alone_catches_every_differing_mutant(results):
    assert [r.name for r in results if r.alone and r.alone["sweep"] != CAUGHT] == []
