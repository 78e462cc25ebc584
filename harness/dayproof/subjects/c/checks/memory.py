"""A subject's text with the checks for unset variables and for pointers out of bounds."""

import re
from pathlib import Path

from dayproof.subjects.c.checks.arrays import announce_arrays
from dayproof.subjects.c.checks.edits import Edits
from dayproof.subjects.c.checks.pointers import PointerChecks
from dayproof.subjects.c.checks.unset import UnsetChecks
from dayproof.subjects.c.reading.markers import Place
from dayproof.subjects.c.reading.parts import functions_in
from dayproof.subjects.c.reading.syntax import Tree
from dayproof.subjects.c.toolchain import Language

# The statement with which an entry must begin, when it follows a text with checks.
BEGIN_CALL = "dayproof_begin_call();"

_MARKER = Place("<checks>", 1, system=True).marker()


def with_memory_checks(tree: Tree) -> str | None:
    """None if the code has no variable without a first value, and no pointer that can stray."""
    functions, edits = functions_in(tree), Edits(tree)
    UnsetChecks(functions, edits).add()
    pointers = [PointerChecks(function, edits) for function in functions]
    for checks in pointers:
        checks.add()
    if any(checks.looks_up for checks in pointers):
        announce_arrays(tree, functions, edits)
    if not edits:
        return None
    begin = f"static inline void dayproof_begin_call(void) {{ {' '.join(edits.each_call)} }}"
    declarations = f"{_helpers(tree.dialect.language)}\n{' '.join(edits.globals)}\n"
    return f"{_MARKER}{declarations}{edits.text()}{_MARKER}{begin}\n"


def _helpers(language: Language) -> str:
    """A `constexpr` function of the subject's may call them while it is being compiled."""
    text = re.sub(r"(?s)/\*.*?\*/", "", Path(__file__).with_name("helpers.h").read_text())
    inline = "static inline __attribute__((always_inline))"
    if language == "c":
        return text.replace("DAYPROOF_HELPER", inline).replace("DAYPROOF_AT_COMPILE_TIME", "0")
    text = text.replace("DAYPROOF_HELPER", f"{inline} constexpr")
    text = text.replace("DAYPROOF_AT_COMPILE_TIME", "__builtin_is_constant_evaluated()")
    return f'extern "C" {{{text}}}'
