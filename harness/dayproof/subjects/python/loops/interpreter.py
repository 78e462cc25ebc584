"""The sweep loop that calls the real function."""

from collections.abc import Callable
from datetime import date, datetime
from functools import cached_property
from textwrap import indent
from types import FunctionType

from dayproof.calendars.calendar import MAX_MONTH_LENGTH
from dayproof.operations.comparing import refuses_by_value
from dayproof.operations.convention import REFUSED, Convention
from dayproof.operations.roles import ANYTHING, Role, Row
from dayproof.operations.spellings import DATE, TIME
from dayproof.operations.variants import Variant
from dayproof.operations.walk import Walk, ends
from dayproof.spans import Span
from dayproof.subjects.interface import AT, BEAT, WIDTH, Cursor, Outcome
from dayproof.subjects.python.values import failed_with

Entry = Callable[..., object]
Reader = Callable[[object], Outcome]

# Only a quick function is given so long a span. In a shorter one a hang shows its very input.
MIN_BY_MONTHS = 50_000

# The quick tests judge the common kinds of answer, and leave the rest to `right`. They
# compare only exact built-in types: a subclass can redefine equality.
_BODY = """\
try:
    value = entry{arguments}
except BaseException as error:
    if not ({refused} and refuses_rightly(error)):
        output[{index}] = 1
    continue
{quick}
if not right(value, {expected}):
    output[{index}] = 1"""
_NUMBER = """\
if {test}:
    if not ({differs}):
        continue
    if {is_sure}:
        output[{index}] = 1
        continue"""
_TUPLE = """\
if type(value) is tuple and len(value) == {size}:
    {names} = value
{each_part}"""
_TEXT = """\
if type(value) is str and (value,) == {expected}:
    continue"""
_NOTHING = """\
if value is None and {condition}:
    continue"""


class Interpreter:
    def __init__(self, entry: Entry, convention: Convention, cursor: Cursor, read: Reader) -> None:
        def right(value: object, expected: Row) -> bool:
            return read(value).gives(convention, expected)

        def refuses_rightly(error: BaseException) -> bool:
            return failed_with(error).gives(convention, REFUSED)

        self.cursor = cursor
        self.walk = Walk(convention)
        types = {
            kind.__name__: kind for kind in (type, int, bool, float, str, tuple, date, datetime)
        }
        names = {"entry": entry, "cursor": cursor, "right": right, **types}
        names["refuses_rightly"] = refuses_rightly
        self._names = names
        self._loop = self.walk.function(f"cursor[{AT}] = index\n{_body(self.walk, 'index')}", names)

    @cached_property
    def _loop_by_months(self) -> FunctionType:
        """It moves the cursor once a month rather than for each call, which saves a fifth."""
        walk = Walk(self.walk.convention, has_index=False)
        return walk.function(_body(walk, "number - origin"), self._names, f"cursor[{AT}] = start")

    def scan(self, span: Span) -> bytearray:
        # One variant at a time, so that the cursor keeps moving.
        convention, failed = self.walk.convention, bytearray(span.size)
        by_months = span.size >= MIN_BY_MONTHS and convention.scale.grain == "day"
        for variant in convention.variants:
            self.run(variant, span.first, 0, span.size, failed, by_months=by_months)
        return failed

    def run(
        self,
        variant: Variant,
        origin: int,
        start: int,
        stop: int,
        failed: bytearray,
        *,
        by_months: bool = False,
    ) -> None:
        """Try the inputs `start` to `stop - 1` of a span that begins at position `origin`."""
        loop, width = (self._loop_by_months, MAX_MONTH_LENGTH) if by_months else (self._loop, 1)
        self.cursor[BEAT] += 1
        for first, after in ends(start, stop):
            self.cursor[AT], self.cursor[WIDTH] = first, width
            row = loop(*self.walk.start_at(origin + first, variant), first, after, failed)
            self.walk.tie(row, origin + after - 1, variant)


def _body(walk: Walk, index: str) -> str:
    """`index` is the text of the input's place."""
    quick = "\n".join(_quick_tests(walk, index))
    return _BODY.format(
        index=index,
        arguments=walk.arguments,
        quick=quick,
        expected=walk.expected,
        refused=walk.refused or False,
    )


def _quick_tests(walk: Walk, index: str) -> list[str]:
    """Statements that judge the common kinds of result without a call of `right`."""
    convention = walk.convention
    roles = [convention.role(name) for name in convention.result]
    if convention.result == (ANYTHING,):
        is_refusal = refuses_by_value(convention) and not convention.operation.accepts
        return [] if is_refusal else [_NOTHING.format(condition=f"not {walk.refused or False}")]
    if convention.operation.accepts:
        return []
    if any(place.write for place in convention.result_places):
        return [_TEXT.format(expected=walk.expected)]
    if len(roles) == 1:
        return [_of_numbers(walk, index, _is_number("value", roles[0]), ["value"])]
    names = [f"part{place}" for place in range(len(roles))]
    test = " and ".join(f"({part})" for part in map(_is_number, names, roles))
    each_part = indent(_of_numbers(walk, index, test, names), "    ")
    tests = [_TUPLE.format(size=len(roles), names=", ".join(names), each_part=each_part)]
    for kind, fields in {"date": DATE, "datetime": (*DATE, *TIME, "microsecond")}.items():
        if len(fields) == len(roles):
            values = [f"value.{field}" for field in fields]
            tests.insert(0, _of_numbers(walk, index, f"type(value) is {kind}", values))
    return tests


def _of_numbers(walk: Walk, index: str, test: str, values: list[str]) -> str:
    """Judges the values if the test holds. A refusal has too many forms to be called wrong here."""
    is_sure = f"not {walk.refused}" if walk.refused else "True"
    return _NUMBER.format(test=test, differs=walk.differs(values), is_sure=is_sure, index=index)


def _is_number(name: str, role: Role) -> str:
    """A float is left out where only its truth counts, since NaN has none."""
    types = ("bool", "int") if role.yes_or_no else ("int", "float", "bool")
    return " or ".join(f"type({name}) is {kind}" for kind in types)
