import pytest

from .brute_force import first_difference
from .generator import BUILT_INS, FILES, OPERATIONS, all_mutants

_FIRST, _LAST = (-1, 1, 1), (1, 12, 31)


@pytest.mark.parametrize("file", FILES)
def test_the_unchanged_built_ins_do_not_differ(file, tmp_path):
    path = tmp_path / file
    path.write_bytes((BUILT_INS / file).read_bytes())
    first = (0, 3, 1) if file.endswith(".c") else _FIRST
    functions = {f for mutant in all_mutants() if mutant.file == file for f in mutant.functions}
    assert {first_difference(path, f, OPERATIONS[f], first, _LAST) for f in functions} == {None}


@pytest.mark.parametrize("slip", ["0", "None", "'31'", "1 // 0", "all(iter(lambda: 1, 0))"])
def test_a_wrong_number_a_non_number_a_raise_and_a_hang_all_differ(slip, tmp_path):
    path = tmp_path / "slip.py"
    path.write_text(f"def f(y, m, d):\n    return {slip} if d == 31 else d\n")
    assert first_difference(path, "f", "day-of-year", _FIRST, _LAST) == (-1, 1, 31)


def test_undefined_behaviour_differs_even_if_the_answer_is_right(tmp_path):
    path = tmp_path / "slip.c"
    path.write_text("int f(int y, int m, int d) { int big = 2147483640; big += d; return d; }")
    assert first_difference(path, "f", "day-of-year", _FIRST, _LAST) == (-1, 1, 8)


def test_a_function_that_cannot_be_loaded_is_not_judged(tmp_path):
    path = tmp_path / "empty.py"
    path.write_text("")
    with pytest.raises(RuntimeError, match="not judged"):
        first_difference(path, "f", "days", _FIRST, _LAST)
