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

# How many are drawn in each language, by whether they differ.
_WANTED = {True: 2, False: 1}


def _draw(suffix, folder):
    mutants = [mutant for mutant in all_mutants() if mutant.file.endswith(suffix)]
    random.Random(SEED).shuffle(mutants)
    wanted = dict(_WANTED)
    for index, mutant in enumerate(mutants):
        specimen = prepare(mutant, folder / str(index))
        if wanted[differs := specimen.difference is not None]:
            wanted[differs] -= 1
            yield mutant.name, specimen
        if not any(wanted.values()):
            return


@pytest.mark.parametrize("suffix", [".py", ".c"])
def test_check_fails_the_mutants_that_differ_and_passes_the_others(suffix, tmp_path):
    sample = dict(_draw(suffix, tmp_path))
    assert len(sample) == sum(_WANTED.values())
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
    result = measure(mutant.name, prepare(mutant, tmp_path))
    assert (result.verdict, result.faults) == ("fail", [])
    assert result.alone == dict.fromkeys(("proof", "sweep", "properties", "fuzz"), CAUGHT)
