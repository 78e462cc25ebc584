"""The loops that sweep a Python subject."""

from dayproof.convention import Convention
from dayproof.subjects.base import Cursor, Scanner
from dayproof.subjects.python.loops.interpreter import Entry, Interpreter, Reader


def scanner(
    entry: Entry, convention: Convention, cursor: Cursor, inputs: int, read: Reader
) -> Scanner:
    """The quickest sound loop for a job of about so many inputs."""
    return Scanner("interpreter", Interpreter(entry, convention, cursor, read).scan)
