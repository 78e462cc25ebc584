import ast

import pytest

from .generator import FILES, OPERATIONS, all_mutants, mutants

_SUM = {
    "sum.py": "def days(y, m, d):\n    return y * 7 - m + d\n",
    "sum.c": "int days(int y, int m, int d) {\n    return y * 7 - m + d;\n}\n",
}


def _second_lines(file, source):
    """Without needless brackets. These expressions parse alike in both languages."""
    lines = (mutant.source.splitlines()[1].strip(" ;") for mutant in mutants(file, source))
    return sorted(ast.unparse(ast.parse(line)).removeprefix("return ") for line in lines)


@pytest.mark.parametrize(("file", "divide"), [("sum.py", "//"), ("sum.c", "/")])
def test_each_constant_is_moved_each_operator_swapped_and_each_term_dropped(file, divide):
    assert _second_lines(file, _SUM[file]) == sorted(
        [
            *("y * 6 - m + d", "y * 8 - m + d"),
            *(f"y {divide} 7 - m + d", "y * 7 + m + d", "y * 7 - m - d"),
            *("-m + d", "y * 7 + d", "y * 7 - m"),
        ]
    )


@pytest.mark.parametrize(
    ("line", "changed"),
    [
        ("return y < m", ["y <= m", "y >= m"]),
        ("return y and m", ["m", "y", "y or m"]),
        ("return -y", ["y"]),
        ("y += m", ["pass", "y -= m"]),
    ],
)
def test_conditions_signs_and_updates_are_changed_too(line, changed):
    assert _second_lines("f.py", f"def days(y, m):\n    {line}\n") == changed


def test_a_mutant_serves_the_functions_that_reach_its_code():
    source = "N = 1\ndef _f(): return N\ndef days(): return _f()\ndef date(): return 5\n"
    assert {mutant.name: mutant.functions for mutant in mutants("f.py", source)} == {
        "f.py:1:5 1 -> 0": ("days",),
        "f.py:1:5 1 -> 2": ("days",),
        "f.py:4:20 5 -> 4": ("date",),
        "f.py:4:20 5 -> 6": ("date",),
    }


def test_the_mutants_of_the_built_ins_are_distinct_and_each_serves_a_function():
    every = all_mutants()
    assert {mutant.file for mutant in every} == set(FILES)
    assert len({m.name for m in every}) == len({m.source for m in every}) == len(every)
    assert all(mutant.functions for mutant in every)
    assert {name for mutant in every for name in mutant.functions} == set(OPERATIONS)
