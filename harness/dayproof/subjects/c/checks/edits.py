"""Code to be put around parts of a text. Nothing is removed, and line numbers stay the same."""

from itertools import count

from dayproof.subjects.c.reading.parts import FunctionParts, Part
from dayproof.subjects.c.reading.syntax import Tree

# The last arguments of a check: the place in the user's file that it names when it fails.
HERE = "__builtin_FILE(), __builtin_LINE()"


class Edits:
    def __init__(self, tree: Tree) -> None:
        self._tree = tree
        self._wraps: list[tuple[int, int, str, str]] = []
        self._numbers = count()
        # Declarations that go before the whole text, and statements that begin each call.
        self.globals: list[str] = []
        self.each_call: list[str] = []
        # Statements that return the size of the array that holds `dayproof_at`, if they find one.
        self.searches: list[str] = []
        # Statements that run when the local array at `dayproof_at` goes out of scope.
        self.cleanups: list[str] = []
        # The word that declares a variable with the type of its first value.
        self.auto = "auto" if tree.dialect.language == "c++" else "__auto_type"

    def __bool__(self) -> bool:
        return bool(self._wraps)

    def new_name(self, purpose: str) -> str:
        return f"dayproof_{purpose}{next(self._numbers)}"

    def wrap(self, part: Part, before: str, after: str) -> None:
        """Put code on each side of a part. If it is wrapped twice, the first wrap is outside."""
        self._wraps.append((*part.extent, before, after))

    def do_first(self, expression: Part, action: str) -> None:
        """Turn `expression` into `(action, expression)`."""
        self.wrap(expression, f"({action}, ", ")")

    def do_around(self, expression: Part, before: str, after: str) -> None:
        """Run statements on each side of an expression. In `after`, `@` is its value."""
        value = self.new_name("value")
        closing = f"); {after.replace('@', value)} {value}; }})"
        self.wrap(expression, f"({{ {before} {self.auto} {value} = (", closing)

    def declare_in(self, function: FunctionParts, statements: str) -> None:
        """Put statements first in a body, where no `goto` or `case` can jump over them."""
        start, end = function.body.extent
        self._wraps.append((start + 1, end, f" {statements} ", ""))

    def text(self) -> str:
        insertions = []
        for order, (start, end, before, after) in enumerate(self._wraps):
            # At one place, what ends there comes first, from the inside out; then what begins.
            insertions += [((start, 1, -end, order), before), ((end, 0, -start, -order), after)]
        pieces: list[str] = []
        done = 0
        for (offset, *_), code in sorted(insertions):
            pieces += (self._tree.between(done, offset), code)
            done = offset
        return "".join(pieces) + self._tree.between(done, len(self._tree.text.encode()))
