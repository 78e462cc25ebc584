"""A seeded sample of the mutants, through the command line."""

import random
import subprocess
import sys

import msgspec
import pytest
import tomlkit

from dayproof import record

from .generator import all_mutants
from .measure import CAUGHT, SEED, faults, measure
from .specimens import prepare

pytestmark = pytest.mark.slow

_DRAWN = 3
# Equivalent mutants are too rare to draw, so each language gets this one. In formula D it makes
# March month 13, which is as long as month 1.
_EQUIVALENT = "month > (3)"


def _sample(suffix):
    mutants = [mutant for mutant in all_mutants() if mutant.file.endswith(suffix)]
    (equivalent,) = (
        m for m in mutants if m.functions == ("formula_d",) and _EQUIVALENT in m.source
    )
    return [*random.Random(SEED).sample(mutants, _DRAWN), equivalent]


@pytest.mark.parametrize("suffix", [".py", ".c"])
def test_check_fails_the_mutants_that_differ_and_passes_the_others(suffix, tmp_path):
    sample = {m.name: prepare(m, tmp_path / str(i)) for i, m in enumerate(_sample(suffix))}
    assert {specimen.difference is None for specimen in sample.values()} == {True, False}
    subjects = [{**msgspec.to_builtins(s.options), "name": name} for name, s in sample.items()]
    (tmp_path / "dayproof.toml").write_text(tomlkit.dumps({"seed": SEED, "subjects": subjects}))

    command = [sys.executable, "-m", "dayproof", "check"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    assert done.returncode == 1, done.stderr
    found = msgspec.json.decode((tmp_path / "reports/run.json").read_bytes(), type=record.Record)
    assert {
        each.name: (each.verdict, faults(sample[each.name], each)) for each in found.subjects
    } == {
        name: ("fail" if specimen.difference else "pass", []) for name, specimen in sample.items()
    }


def test_each_engine_alone_catches_a_century_that_is_a_year_short(tmp_path):
    (mutant,) = (
        mutant
        for mutant in all_mutants()
        if mutant.functions == ("formula_a",) and mutant.file == "formulas.py"
        if mutant.name.endswith(" 100 -> 99")
    )
    result = measure(mutant.name, prepare(mutant, tmp_path), to_the_end=False, each_engine=True)
    assert (result.verdict, result.faults) == ("fail", [])
    assert result.alone == dict.fromkeys(("proof", "sweep", "properties", "fuzz"), CAUGHT)
