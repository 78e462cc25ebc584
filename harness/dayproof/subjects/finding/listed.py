"""A function that was found by reading a file, and what a language's `listing.py` provides."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple, Protocol

from msgspec import Struct


class Parameter(NamedTuple):
    name: str
    # As it is written, such as `const struct tm *`; empty if it is not declared.
    type: str = ""
    # Whether a call may leave it out.
    is_optional: bool = False


class Listed(Struct, frozen=True, kw_only=True):
    """One function, method or property, about calendars or not."""

    # What follows `FILE:` in the subject that `check` takes: `is_leap`, `Day.next`, `Date::next`.
    name: str
    # The line of its name, from 1.
    line: int
    # Without `self` or a receiver.
    parameters: tuple[Parameter, ...] = ()
    # Its declared result type, as written; empty if there is none.
    result: str = ""
    # Its docstring and the comment above it. Comment marks may be left in.
    comment: str = ""
    # The text of its body.
    body: str = ""
    # For a method that is called on an object: the object's type, and that type's fields or its
    # constructor's parameters, as far as this file shows them.
    receiver: str = ""
    fields: tuple[Parameter, ...] = ()


class Listing(Protocol):
    """A language's `listing.py`. It runs in the main process, and must run none of the project."""

    # A regular expression for the text of a body that visibly writes files, uses the network, runs
    # a program, waits or exits. A function that matches, or calls one that does, is left out.
    EFFECTS: str

    def list_functions(self, path: Path, text: str) -> Iterable[Listed]:
        """Every function in a file that `check` could name, except tests such as `#[test]`.

        `text` is the file's text, and `path` is only for its suffix. It may be any text at all: one
        that cannot be parsed gives what could be read, or raises `DayproofError`.
        """
