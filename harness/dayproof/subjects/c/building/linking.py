"""The other source files that a subject is linked with."""

from pathlib import Path

from msgspec import Struct

from dayproof.subjects.c.building import cross, symbols
from dayproof.subjects.c.building.build import INSTRUMENTED, PLAIN, Build
from dayproof.subjects.c.toolchain import Dialect


class Helper(Struct, frozen=True):
    """The needed part of another file, preprocessed."""

    text: str
    dialect: Dialect
    # The symbols that it is there for.
    supplies: tuple[str, ...]

    def compiled(self, mode: tuple[str, ...], supplied: tuple[str, ...]) -> Path:
        """`supplied` are the symbols that any of the program's files is there for."""
        if self.dialect.target:
            links = cross.Links(self.supplies, supplied)
            return cross.host_object(self.text, self.dialect, mode == INSTRUMENTED, links)
        return Build(self.dialect, mode, supplied).compile(self.text)


def shared_symbols(helpers: tuple[Helper, ...], asked_of_main: tuple[str, ...]) -> tuple[str, ...]:
    """All that the files of one program take from each other."""
    return (*asked_of_main, *(name for each in helpers for name in each.supplies))


def defined_by(helper: Helper) -> set[str]:
    if helper.dialect.target:
        return cross.functions_defined(helper.text, helper.dialect)
    return symbols.defined_in(helper.compiled(PLAIN, helper.supplies))
