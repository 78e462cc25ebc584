import pytest

from .brute_force import first_difference, has_amounts
from .generator import BUILT_INS, FILES, OPERATIONS, all_mutants

_FIRST, _LAST = (-1, 1, 1), (1, 12, 31)
_AROUND_A_LEAP_DAY, _CLAIM = ((0, 1, 28), (0, 3, 1)), ((-9, 1, 1), (9, 12, 31))


@pytest.mark.parametrize("file", FILES)
def test_the_unchanged_built_ins_do_not_differ(file, tmp_path):
    path = tmp_path / file
    path.write_bytes((BUILT_INS / file).read_bytes())
    first = (0, 3, 1) if file.endswith(".c") else _FIRST
    functions = {f for mutant in all_mutants() if mutant.file == file for f in mutant.functions}
    for function in functions:
        operation = OPERATIONS[function]
        dates = _AROUND_A_LEAP_DAY if has_amounts(operation) else (first, _LAST)
        assert first_difference(path, function, operation, *dates, _CLAIM) is None


@pytest.mark.parametrize("slip", ["0", "None", "'31'", "1 // 0", "all(iter(lambda: 1, 0))"])
def test_a_wrong_number_a_non_number_a_raise_and_a_hang_all_differ(slip, tmp_path):
    path = tmp_path / "slip.py"
    path.write_text(f"def f(y, m, d):\n    return {slip} if d == 31 else d\n")
    assert first_difference(path, "f", "day-of-year", _FIRST, _LAST) == (-1, 1, 31)


@pytest.mark.parametrize(
    ("operation", "text", "date"),
    [
        ("add-years", "def f(y, m, d, n): return y + n, m, d", (0, 2, 29)),
        ("years-between", "def f(y, m, d, *to): return to[0] - y - (to[1:] < (m, d))", (0, 2, 29)),
        ("valid", "def f(y, m, d): return 1 <= m <= 12 and 1 <= d <= 31", (0, 1, 1)),
    ],
)
def test_amounts_second_dates_and_impossible_dates_are_tried(operation, text, date, tmp_path):
    path = tmp_path / "slip.py"
    path.write_text(text)
    assert first_difference(path, "f", operation, (0, 1, 1), (0, 3, 1), _CLAIM) == date


def test_undefined_behaviour_differs_even_if_the_answer_is_right(tmp_path):
    path = tmp_path / "slip.c"
    path.write_text("int f(int y, int m, int d) { int big = 2147483640; big += d; return d; }")
    assert first_difference(path, "f", "day-of-year", _FIRST, _LAST) == (-1, 1, 8)


def test_a_function_that_cannot_be_loaded_is_not_judged(tmp_path):
    path = tmp_path / "empty.py"
    path.write_text("")
    with pytest.raises(RuntimeError, match="not judged"):
        first_difference(path, "f", "days", _FIRST, _LAST)
