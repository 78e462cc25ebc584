"""A model reads a calendar page as the harness reads the real one."""

from itertools import product

import pytest

from dayproof.compiler import python_to_terms as python
from dayproof.compiler.symbolic import pages, solver, terms
from dayproof.compiler.symbolic.model import Denominators
from dayproof.subjects.python.pages import page_text

START = "def f(blanks, length):\n cells = [0] * (blanks % 7) + [*range(1, 29 + length % 4)]\n "
WEEKS = "[cells[n : n + 7] for n in range(0, len(cells), 7)]"
PAGES = {
    "flat": "return cells",
    "cut short": f"return {WEEKS}",
    "padded": f"cells += [0] * (-len(cells) % 7)\n return {WEEKS}",
    "other blanks": f"cells = [n or (None if length else ' ') for n in cells]\n return {WEEKS}",
    "with no blanks in its first week": f"w = {WEEKS}\n return [w[0][blanks % 7 :], *w[1:]]",
    "with one week twice": "return (cells[:7],) * 2 + (cells[7:14], cells[14:20])",
}


@pytest.mark.parametrize("body", PAGES.values(), ids=PAGES)
def test_a_page_has_the_text_that_the_harness_gives_it(body, load):
    function, unknowns = load(START + body), [terms.variable(0, 6), terms.variable(0, 3)]
    units = Denominators([1, 1], [1], is_page=True)
    (page,), troubles = python.model(function).run(unknowns, 1, denominators=units)
    for row in product(range(7), range(4)):
        assignment = dict(zip(map(terms.lone_atom, unknowns), row, strict=True))
        number, *met = solver.evaluate([page, *(each.condition for each in troubles)], assignment)
        assert (pages.text(number), any(met)) == (page_text(function(*row)), False)


@pytest.mark.parametrize(
    "result", ["a", "[[a]] * 2", "[[a]] * 9", "[[a] * 8] * 4", "[[a], [], [a]]", "[[a + 63]] * 4"]
)
def test_what_is_no_page_is_a_fault(result, load):
    model = python.model(load(f"def f(a): return {result} if a else [[0]] * 4"))
    troubles = model.run([1], 1, denominators=Denominators([1], [1], is_page=True)).troubles
    assert [(trouble.condition, trouble.fault) for trouble in troubles] == [(1, True)]
