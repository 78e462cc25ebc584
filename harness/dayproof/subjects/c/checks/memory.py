"""A subject's text with the checks for unset variables and for pointers out of bounds."""

import re
from pathlib import Path

from dayproof.subjects.c.checks.arrays import make_arrays_findable
from dayproof.subjects.c.checks.edits import Edits
from dayproof.subjects.c.checks.pointers import PointerChecks
from dayproof.subjects.c.checks.printing import add_printing_checks
from dayproof.subjects.c.checks.unset import UnsetChecks
from dayproof.subjects.c.reading.markers import Place
from dayproof.subjects.c.reading.parts import functions_in
from dayproof.subjects.c.reading.syntax import Tree
from dayproof.subjects.c.toolchain import Language

# The statement with which an entry must begin, when it follows a text with checks.
BEGIN_CALL = "dayproof_begin_call();"

_MARKER = Place("<checks>", 1, system=True).marker()
_INLINE = "static inline __attribute__((always_inline))"


def with_memory_checks(tree: Tree) -> str | None:
    """The text with its checks, or None if nothing in it needs one."""
    functions, edits = functions_in(tree), Edits(tree)
    UnsetChecks(functions, edits).add()
    for function in functions:
        add_printing_checks(function, edits)
    pointers = [PointerChecks(function, edits) for function in functions]
    for checks in pointers:
        checks.add()
    if any(checks.looks_up for checks in pointers):
        make_arrays_findable(tree, functions, edits)
    if not edits:
        return None
    declarations = f"{_helpers(tree.dialect.language)}\n{' '.join(edits.globals)}\n"
    return f"{_MARKER}{declarations}{edits.text()}{_MARKER}{_last_functions(edits)}"


def _last_functions(edits: Edits) -> str:
    """The functions that differ for each subject. They come after all of its globals."""
    at, start = "const volatile void *dayproof_at", "const volatile void **dayproof_start"
    functions = {
        "void dayproof_begin_call(void)": edits.each_call,
        f"dayproof_size dayproof_search({at}, {start})": [*edits.searches, "return 0;"],
        f"void dayproof_clean_up({at})": edits.cleanups,
    }
    return "".join(f"{_INLINE} {head} {{ {' '.join(body)} }}\n" for head, body in functions.items())


def _helpers(language: Language) -> str:
    """helpers.h. In C++ its functions are `constexpr`, since the subject's may be too."""
    text = re.sub(r"(?s)/\*.*?\*/", "", Path(__file__).with_name("helpers.h").read_text())
    if language == "c":
        return text.replace("DAYPROOF_HELPER", _INLINE).replace("DAYPROOF_AT_COMPILE_TIME", "0")
    text = text.replace("DAYPROOF_HELPER", f"{_INLINE} constexpr")
    text = text.replace("DAYPROOF_AT_COMPILE_TIME", "__builtin_is_constant_evaluated()")
    return f'extern "C" {{{text}}}'
