"""Importing this asks the compilers what they are, which would take each worker 20 ms.

It is for a template process, whose workers inherit the answers.
"""

from contextlib import suppress
from typing import get_args

from dayproof.errors import DayproofError
from dayproof.subjects.c.toolchain import Language, host_compiler

for language in get_args(Language):
    # A worker that needs the compiler meets the same error.
    with suppress(DayproofError):
        host_compiler(language).macros  # noqa: B018
