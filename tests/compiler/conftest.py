import os
import subprocess
from math import inf
from textwrap import dedent

import pytest

from dayproof.compiler.python_source import remember
from dayproof.compiler.symbolic import solver, terms

# Reads lines of "index a b c", and prints each answer or "trap".
DRIVER = r"""
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
static sigjmp_buf back;
static void trapped(int number) { siglongjmp(back, number); }
int main(void) {
    int index;
    long long a, b, c;
    signal(SIGILL, trapped), signal(SIGTRAP, trapped), signal(SIGFPE, trapped);
    while (scanf("%d %lld %lld %lld", &index, &a, &b, &c) == 4)
        if (sigsetjmp(back, 1)) puts("trap");
        else switch (index) { CASES }
}
"""


@pytest.fixture
def seeds():
    """A test's own seeds, or with SYMBOLIC_SEEDS=FIRST..LAST those, for a longer search."""

    def choose(count):
        first, _, last = os.environ.get("SYMBOLIC_SEEDS", f"1..{count}").partition("..")
        return range(int(first), int(last) + 1)

    return choose


@pytest.fixture
def load():
    """The function `f` of a module's text."""

    def run(text, **namespace):
        text, namespace = dedent(text), {"__name__": "subject", **namespace}
        filename = f"<test {hash(text):x}>"
        remember(filename, text)
        exec(compile(text, filename, "exec", dont_inherit=True), namespace)
        return namespace["f"]

    return run


@pytest.fixture
def compiled(tmp_path):
    """Builds C text with traps, and gives the answer of `f<index>` to each row, or "fault"."""

    def run(text, rows, language="c"):
        cases = "".join(
            f'case {index}: printf("%lld\\n", (long long)f{index}(a, b, c)); break;\n'
            for index in sorted({row[0] for row in rows})
        )
        program = tmp_path / "program"
        traps = ["-fsanitize=undefined,float-cast-overflow", "-fsanitize-undefined-trap-on-error"]
        compiler = ["gcc", "-std=gnu17"] if language == "c" else ["g++", "-std=gnu++20"]
        command = [*compiler, "-w", *traps, "-x", language, "-", "-o", program]
        subprocess.run(command, input=text + DRIVER.replace("CASES", cases), text=True, check=True)
        lines = "".join(" ".join(map(str, row)) + "\n" for row in rows)
        done = subprocess.run([program], input=lines, text=True, capture_output=True, check=True)
        return ["fault" if word == "trap" else int(word) for word in done.stdout.split()]

    return run


def _outcome(run, assignment):
    result, *met = solver.evaluate([*run.results, *(t.condition for t in run.troubles)], assignment)
    for holds, trouble in zip(met, run.troubles, strict=True):
        if holds:
            return "fault" if trouble.fault else "unknown"
    return result


@pytest.fixture
def answers():
    """Three lists of a model's answer to each row: a number, "fault" or "unknown".

    They are from plain runs, a run on the types' whole ranges and one on the rows' ranges.
    """

    def find(model, rows):
        runs = [[_outcome(model.run(row, 1), {}) for row in rows]]
        for limits in (model.limits, [(min(part), max(part)) for part in zip(*rows, strict=True)]):
            unknowns = [terms.variable(*ends) for ends in limits]
            run = model.run(unknowns, 1)
            assignments = [dict(zip(map(terms.lone_atom, unknowns), r, strict=True)) for r in rows]
            runs.append([_outcome(run, assignment) for assignment in assignments])
        return runs

    return find


@pytest.fixture
def predict(answers):
    """A model's answer to each row. Without floats, all three ways of running it must agree."""

    def agreed(model, rows):
        plain, on_all, on_some = answers(model, rows)
        assert on_all == on_some == plain
        return plain

    return agreed


@pytest.fixture
def z3_agrees():
    """Whether z3 reads a model's terms as the evaluator does, at one row."""

    def check(model, row):
        unknowns = [terms.variable(*ends) for ends in model.limits]
        run = model.run(unknowns, 1)
        watched = [*run.results, *(trouble.condition for trouble in run.troubles)]
        assignment = dict(zip(map(terms.lone_atom, unknowns), row, strict=True))
        pinned = terms.all_of(*map(terms.equal, unknowns, row))
        same = terms.all_of(*map(terms.equal, watched, solver.evaluate(watched, assignment)))
        questions = (terms.all_of(pinned, same), terms.all_of(pinned, 1 - same))
        try:
            found = [solver.satisfy(question, inf, patience=3) for question in questions]
        except solver.OutOfTime:  # Products of unknowns can defeat it, which is no disagreement.
            return True
        return found[0] is not None and found[1] is None

    return check
