"""The loops that sweep a C or C++ subject."""

from collections.abc import Callable
from typing import NamedTuple

from dayproof.operations.convention import Convention
from dayproof.subjects.c.calling.driver import Driver
from dayproof.subjects.c.loops.code import formulas_in_64_bits
from dayproof.subjects.c.loops.kernel import kernel
from dayproof.subjects.c.loops.scanner import Loop, can_spell
from dayproof.subjects.interface import WIDTH, Cursor, Scanner

# From these many inputs on, compiling a kernel, or an unrolled one, takes less time than it saves.
MIN_KERNEL_INPUTS = 5_000_000
MIN_UNROLLED_INPUTS = 200_000_000
# A kernel shows its progress once a year of inputs, which must take far less than a timeout.
MAX_KERNEL_VARIANTS = 5000
# The size of a formula with its helpers and tables. A larger subject is not copied for each day.
MAX_UNROLLED_CHARACTERS = 3000


class Loaded(NamedTuple):
    """What the loops need of a subject that is loaded into this process."""

    driver: Driver
    # The address of its plain call.
    call: int | None
    # The length of its source, or None if the compiler cannot inline it into a loop.
    characters: int | None
    # Compiles the subject together with a kernel's text, and gives the kernel's address.
    load_kernel: Callable[[str], int | None]
    # The compiler's flags for the kernel if given True, else for the plain call.
    flags: Callable[[bool], str]


def scanner(
    subject: Loaded,
    convention: Convention,
    cursor: Cursor,
    inputs: int,
    fallback: Callable[[], Scanner],
) -> Scanner:
    """The quickest loop for a job of about so many inputs. `fallback` gives one in Python."""
    fitting = formulas_in_64_bits(convention) if can_spell(subject.driver, convention) else None
    if fitting is None:
        return fallback()
    found, most_days = fitting
    cursor[WIDTH] = 0
    years, calls = None, inputs * len(convention.variants)
    # A kernel stops at an exception, which may be the right way to refuse an input.
    suits_a_kernel = found.refused == 0 and len(convention.variants) <= MAX_KERNEL_VARIANTS
    if suits_a_kernel and calls >= MIN_KERNEL_INPUTS:
        small = subject.characters is not None and subject.characters <= MAX_UNROLLED_CHARACTERS
        unrolled = calls >= MIN_UNROLLED_INPUTS and small and "day" in convention.arguments
        years = subject.load_kernel(kernel(subject.driver, convention, found, unrolled=unrolled))
    loop = Loop(
        subject.driver,
        convention,
        found,
        most_days,
        cursor,
        subject.call,
        years,
        lambda span: fallback().scan(span),
    )
    return Scanner("c", loop.scan, subject.flags(years is not None))
