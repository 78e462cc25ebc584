"""Code that is too deep to translate is refused with the limit, and is never read in part."""

import pytest

from dayproof.compiler import c_to_terms as c
from dayproof.compiler import python_to_terms as python
from dayproof.compiler.python_source import Unsupported, definition

TOO_DEEP = "nested or chained more than 150 deep"
STACK_FULL = r"nested too deeply for a stack of [\d,]+ calls"

# The body of `f(a)`, in three pieces, of which the second is repeated. Each gives 1 for 1.
C_CHAINS = {
    "a sum": ("return a", " + 0", ";"),
    "conditions": ("return a", " && 1", ";"),
    "commas": ("return ", "0, ", "a;"),
    "signs": ("return ", "+ ", "a;"),
    "casts": ("return ", "(int)", "a;"),
    "choices": ("return ", "a < 0 ? 0 : ", "a;"),
    "else if": ("", "if (a < 0) return 0; else ", "return a;"),
}
PYTHON_CHAINS = {
    "a sum": ("return a", " + 0", ""),
    "conditions": ("return a", " and a", ""),
    "comparisons": ("return a", " == a", ""),
    "signs": ("return ", "+", "a"),
    "choices": ("return ", "0 if a < 0 else ", "a"),
    "elif": ("if a < 0: return 0", "\n elif a < 0: return 0", "\n return a"),
}


def chain(pieces, length):
    start, link, end = pieces
    return start + link * length + end


def c_model(body, helpers=""):
    entry = "void dayproof_entry(int a, int *r) { *r = f(a); }"
    return c.model(f"{helpers} int f(int a) {{ {body} }}\n{entry}", ["-x", "c"])


@pytest.mark.parametrize("pieces", C_CHAINS.values(), ids=C_CHAINS)
def test_a_c_chain_is_translated_up_to_the_limit_and_refused_past_it(pieces):
    assert c_model(chain(pieces, 140)).run([1], 1) == ((1,), [])
    for length in (151, 500):
        with pytest.raises(Unsupported, match=f"{TOO_DEEP} at line 1"):
            c_model(chain(pieces, length))


@pytest.mark.parametrize("pieces", PYTHON_CHAINS.values(), ids=PYTHON_CHAINS)
def test_a_python_chain_is_translated_up_to_the_limit_and_refused_past_it(pieces, load):
    assert python.model(load(f"def f(a):\n {chain(pieces, 140)}")).run([1], 1) == ((1,), [])
    for length in (151, 1000):
        with pytest.raises(Unsupported, match=f"f, which has code {TOO_DEEP}"):
            python.model(load(f"def f(a):\n {chain(pieces, length)}"))


def test_a_python_chain_of_20000_conditions_is_refused_before_any_translator_sees_it(load):
    with pytest.raises(Unsupported, match=TOO_DEEP):
        definition(load(f"def f(a): {chain(PYTHON_CHAINS['conditions'], 20_000)}"))


def test_a_deep_python_function_does_not_stop_the_others_in_its_file(load):
    function = load(f"def g(a): {chain(PYTHON_CHAINS['a sum'], 1000)}\ndef f(a): return a + 1")
    assert python.model(function).run([1], 1) == ((2,), [])


def test_a_run_of_case_labels_is_not_nesting():
    labels = "".join(f"case {day}: " for day in range(366))
    assert c_model(f"switch (a) {{ {labels} return 1; }} return 0;").run([365], 1) == ((1,), [])


def test_python_functions_whose_depths_add_up_are_refused(load):
    with pytest.raises(Unsupported, match=STACK_FULL):
        python.model(load("def f(a): return f(a)" + " + 0" * 100))


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize("spare_calls", range(60, 130, 3))
def test_c_is_refused_wherever_the_stack_fills_up(spare_calls):
    """It may fill within one of libclang's callbacks, where ctypes would discard the error."""

    def room():
        try:
            return 1 + room()
        except RecursionError:
            return 0

    def after(calls):
        if calls:
            return after(calls - 1)
        return c_model("struct P p = {a, 2}; return p.x" + " + 0" * 40 + ";", struct)

    struct = "struct P { int x, y; };"
    with pytest.raises(Unsupported, match=STACK_FULL):
        after(room() - spare_calls)
