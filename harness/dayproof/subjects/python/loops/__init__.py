"""The loops that sweep a Python subject."""

from importlib.util import find_spec
from typing import TYPE_CHECKING

from dayproof.compiler.python_source import Unsupported
from dayproof.operations.convention import Convention
from dayproof.operations.roles import ANYTHING
from dayproof.subjects.interface import WIDTH, Cursor, Scanner

if TYPE_CHECKING:
    from dayproof.subjects.python.loops.interpreter import Entry, Reader

# The interpreter gets through a smaller job in less time than compiling takes.
MIN_COMPILED = 400_000


def scanner(
    entry: "Entry", convention: Convention, cursor: Cursor, inputs: int, read: "Reader"
) -> Scanner:
    """The quickest sound loop for a job of about so many inputs.

    `entry` takes the flattened arguments, and `read` makes sense of anything that it returns.
    """
    # It brings in the compiler, which the main process does not need.
    from dayproof.subjects.python.loops.interpreter import Interpreter

    interpreter = Interpreter(entry, convention, cursor, read)
    if convention.operation.accepts or convention.result == (ANYTHING,):
        return Scanner("interpreter", interpreter.scan, "its result may be anything")
    if any(place.write for place in (*convention.argument_places, *convention.result_places)):
        return Scanner("interpreter", interpreter.scan, "not compiled, because of text")
    if inputs * (len(convention.variants) if convention.has_amounts else 1) < MIN_COMPILED:
        return Scanner("interpreter", interpreter.scan, "too few inputs to be worth compiling")
    cursor[WIDTH] = 0
    try:
        if not find_spec("llvmlite"):
            raise ModuleNotFoundError(name="llvmlite")
        from dayproof.subjects.python.loops.compiled import Compiled

        scan = Compiled(entry, interpreter).scan
        note = "an input that machine code cannot settle is interpreted"
        return Scanner("llvm", scan, note, is_quickest=True)
    except Unsupported as construct:
        note = f"not compiled, because of {construct}"
    except ModuleNotFoundError:
        note = "llvmlite is not installed: pip install llvmlite"
    except Exception as error:  # The interpreter needs nothing that can have gone wrong here.
        note = f"compiling failed: {error!r:.200}"
    return Scanner("interpreter", interpreter.scan, note, is_quickest=True)
