"""The sweep loop that calls the real function."""

from collections.abc import Callable
from datetime import date, datetime

from dayproof.operations.convention import TRUTH_ROLES, Convention, Row
from dayproof.operations.operation import DATE, TIME
from dayproof.spans import Span
from dayproof.subjects.interface import AT, WIDTH, Cursor, Outcome
from dayproof.subjects.python.loops.walk import Walk, ends

Entry = Callable[..., object]
Reader = Callable[[object], Outcome]

# Only exact built-in types are compared in the loop: a subclass can redefine equality.
_BODY = """\
cursor[{at}] = index
try:
    value = {call}
except BaseException:
    failed[index] = 1
    continue
{quick}
if not right(value, {expected}):
    failed[index] = 1"""
_NUMBER = """\
if {test}:
    if {differs}:
        failed[index] = 1
    continue"""
_TUPLE = """\
if type(value) is tuple and len(value) == {size}:
    {names} = value
    if {test}:
        if {differs}:
            failed[index] = 1
        continue"""


class Interpreter:
    def __init__(self, entry: Entry, convention: Convention, cursor: Cursor, read: Reader) -> None:
        def right(value: object, expected: Row) -> bool:
            outcome = read(value)
            return outcome.kind is None and convention.matches(outcome.values, expected)

        self.cursor = cursor
        self.walks = [Walk(convention, instant) for instant in convention.instants]
        types = {kind.__name__: kind for kind in (type, int, bool, float, tuple, date, datetime)}
        names = {"entry": entry, "cursor": cursor, "right": right, **types}
        self._loops = {walk: walk.function(_body(walk), names) for walk in self.walks}

    def scan(self, span: Span) -> bytearray:
        # An instant at a time, so that the cursor moves after every call.
        failed = bytearray(span.size)
        for walk in self.walks:
            self.run(walk, span.first, 0, span.size, failed)
        return failed

    def run(self, walk: Walk, origin: int, start: int, stop: int, failed: bytearray) -> None:
        """Try the inputs `start` to `stop - 1` of a span that begins at position `origin`."""
        for first, after in ends(start, stop):
            self.cursor[AT], self.cursor[WIDTH] = first, 1
            row = self._loops[walk](*walk.start_at(origin + first), first, after, failed)
            walk.tie(row, origin + after - 1)


def _body(walk: Walk) -> str:
    quick = "\n".join(_quick_tests(walk))
    return _BODY.format(at=AT, call=walk.call, quick=quick, expected=walk.expected)


def _quick_tests(walk: Walk) -> list[str]:
    roles = walk.convention.result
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


def _is_number(name: str, role: str) -> str:
    """A float is left out where only its truth counts, since NaN has none."""
    types = ("bool", "int") if role in TRUTH_ROLES else ("int", "float", "bool")
    return " or ".join(f"type({name}) is {kind}" for kind in types)
