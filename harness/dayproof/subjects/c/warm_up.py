"""Importing this asks the C compiler what it is, which would take each worker 15 ms.

It is for a template process, whose workers inherit the answer.
"""

from contextlib import suppress

from dayproof.errors import DayproofError
from dayproof.subjects.c.building.build import identity
from dayproof.subjects.c.toolchain import Language, host_compiler


def ask_compiler(language: Language) -> None:
    # A worker that needs the compiler meets the same error.
    with suppress(DayproofError):
        identity(host_compiler(language))


ask_compiler("c")
