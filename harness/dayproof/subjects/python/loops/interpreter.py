"""The sweep loop that calls the real function."""

from collections.abc import Callable
from datetime import date, datetime

from dayproof.operations.convention import Convention
from dayproof.operations.roles import Role, Row
from dayproof.operations.spellings import DATE, TIME
from dayproof.operations.variants import Variant
from dayproof.operations.walk import Walk, ends
from dayproof.spans import Span
from dayproof.subjects.interface import AT, WIDTH, Cursor, Outcome

Entry = Callable[..., object]
Reader = Callable[[object], Outcome]

# Only exact built-in types are compared in the loop: a subclass can redefine equality.
_BODY = """\
cursor[{at}] = index
try:
    value = entry{arguments}
except BaseException:
    output[index] = 1
    continue
{quick}
if not right(value, {expected}):
    output[index] = 1"""
_NUMBER = """\
if {test}:
    if {differs}:
        output[index] = 1
    continue"""
_TUPLE = """\
if type(value) is tuple and len(value) == {size}:
    {names} = value
    if {test}:
        if {differs}:
            output[index] = 1
        continue"""


class Interpreter:
    def __init__(self, entry: Entry, convention: Convention, cursor: Cursor, read: Reader) -> None:
        def right(value: object, expected: Row) -> bool:
            outcome = read(value)
            return outcome.kind is None and convention.matches(outcome.values, expected)

        self.cursor = cursor
        self.walk = Walk(convention)
        types = {kind.__name__: kind for kind in (type, int, bool, float, tuple, date, datetime)}
        names = {"entry": entry, "cursor": cursor, "right": right, **types}
        self._loop = self.walk.function(_body(self.walk), names)

    def scan(self, span: Span) -> bytearray:
        # One variant at a time, so that the cursor moves after every call.
        failed = bytearray(span.size)
        for variant in self.walk.convention.variants:
            self.run(variant, span.first, 0, span.size, failed)
        return failed

    def run(self, variant: Variant, origin: int, start: int, stop: int, failed: bytearray) -> None:
        """Try the inputs `start` to `stop - 1` of a span that begins at position `origin`."""
        for first, after in ends(start, stop):
            self.cursor[AT], self.cursor[WIDTH] = first, 1
            row = self._loop(*self.walk.start_at(origin + first, variant), first, after, failed)
            self.walk.tie(row, origin + after - 1, variant)


def _body(walk: Walk) -> str:
    quick = "\n".join(_quick_tests(walk))
    return _BODY.format(at=AT, arguments=walk.arguments, quick=quick, expected=walk.expected)


def _quick_tests(walk: Walk) -> list[str]:
    """Statements that judge the common kinds of result without a call of `right`."""
    roles = [walk.convention.role(name) for name in walk.convention.result]
    if len(roles) == 1:
        return [_NUMBER.format(test=_is_number("value", roles[0]), differs=walk.differs(["value"]))]
    names = [f"part{place}" for place in range(len(roles))]
    test = " and ".join(f"({part})" for part in map(_is_number, names, roles))
    tests = [
        _TUPLE.format(
            size=len(roles), names=", ".join(names), test=test, differs=walk.differs(names)
        )
    ]
    for kind, fields in {"date": DATE, "datetime": DATE + TIME}.items():
        if len(fields) == len(roles):
            differs = walk.differs(f"value.{field}" for field in fields)
            tests.append(_NUMBER.format(test=f"type(value) is {kind}", differs=differs))
    return tests


def _is_number(name: str, role: Role) -> str:
    """A float is left out where only its truth counts, since NaN has none."""
    types = ("bool", "int") if role.yes_or_no else ("int", "float", "bool")
    return " or ".join(f"type({name}) is {kind}" for kind in types)
