"""Making it a failure to read a local variable that has not been set.

A variable that is declared with no value gets a *shadow*: an array with a byte for each of its own,
which is 1 until that byte is assigned to. Each read first looks at the shadow. When the variable
is passed by pointer or by reference, the shadow is handed to the called function too. A variable
whose every use cannot be followed in this way is left unchecked, so that no alarm is false.
"""

import re
from typing import NamedTuple

from dayproof.subjects.c.checks.edits import HERE, Edits
from dayproof.subjects.c.reading.parts import ARRAYS, FunctionParts, Part, is_automatic
from dayproof.subjects.c.reading.syntax import Node, kind
from dayproof.subjects.c.reading.uses import (
    Use,
    cannot_change,
    receiver_of,
    use_of_object,
    uses_through,
)

# A larger variable is a buffer, whose shadow would be slow to fill on every call.
MAX_SHADOW_BYTES = 1024

_DATE_AND_TIME = ("tm_year", "tm_mon", "tm_mday", "tm_hour", "tm_min", "tm_sec")
# The fields that these functions of the C library read. They then set all.
_FIELDS_READ_BY = {
    "timegm": _DATE_AND_TIME,
    "mktime": (*_DATE_AND_TIME, "tm_isdst"),
    "timelocal": (*_DATE_AND_TIME, "tm_isdst"),
}
_AFTER_THE_NAME = re.compile(r"(\s*\[[^\]]*\])*\s*")


class Shadow(NamedTuple):
    """Three expressions in C: the array, its length, and the address of the variable."""

    array: str
    size: str
    start: str

    def offset(self, lvalue: str) -> str:
        """Where in the variable a field or an element lies."""
        address = f"&({lvalue})"
        return "0" if address == self.start else f"dayproof_offset({self.start}, {address})"

    def require(self, lvalue: str, cause: str) -> str:
        quoted = cause.replace("\\", "\\\\").replace('"', '\\"')
        at = self.offset(lvalue)
        return f'dayproof_require_set({self.array}, {self.size}, {at}, "{quoted}", {HERE})'

    def mark(self, offset: str, length: str, *, unset: bool = False) -> str:
        return f"dayproof_mark({self.array}, {self.size}, {offset}, {length}, {int(unset)})"

    def mark_all(self, *, unset: bool = False) -> str:
        return self.mark("0", self.size, unset=unset)


class UnsetChecks:
    def __init__(self, functions: list[FunctionParts], edits: Edits) -> None:
        self._functions, self._edits = functions, edits
        # For each parameter that was asked about: its uses, or None if they cannot be followed.
        self._parameter_uses: dict[Part, list[Use] | None] = {}
        # The globals through which each parameter is handed the shadow of its argument.
        self._handovers: dict[Part, Shadow] = {}

    def add(self) -> None:
        for function in self._functions:
            for variable in filter(_begins_unset, function.locals):
                mentions = function.uses(variable) or []
                uses = [use_of_object(mention) for mention in mentions]
                needed = any(use.action in ("read", "pass") for use in uses)
                if needed and all(map(self._can_follow, uses)):
                    self._watch_variable(function, variable, uses)

    def _can_follow(self, use: Use) -> bool:
        if use.action != "pass":
            return use.action != "unknown"
        return bool(self._receiver(use) or _fields_read_by(use) or cannot_change(use))

    def _receiver(self, use: Use) -> tuple[FunctionParts, Part] | None:
        """The function and parameter that an argument goes to, if all that it does is known."""
        receiver = receiver_of(use)
        if receiver is None:
            return None
        definition, index = receiver
        function = self._function_at(definition)
        # A `constexpr` function may not read the globals through which a shadow is handed over.
        if function is None or "constexpr" in function.root.text:
            return None
        # A call of it among the arguments would take the shadow that is meant for this call.
        if self._may_call(use.expression.children[1:], function):
            return None
        parameter = function.parameters[index]
        if parameter not in self._parameter_uses:
            self._parameter_uses[parameter] = None  # A recursive function is not followed.
            uses = uses_through(parameter, function)
            if uses is not None and all(map(self._can_follow, uses)):
                self._parameter_uses[parameter] = uses
        return None if self._parameter_uses[parameter] is None else (function, parameter)

    def _function_at(self, definition: Node | None) -> FunctionParts | None:
        if definition is None:
            return None
        return next((each for each in self._functions if each.root.node == definition), None)

    def _may_call(self, expressions: list[Part], function: FunctionParts) -> bool:
        """Whether working out these expressions may lead to a call of the function."""
        queue, seen = list(expressions), {function}
        while queue:
            for call in (part for part in queue.pop().walk() if part.kind == "CALL_EXPR"):
                callee = call.node.referenced
                plain = kind(callee) == "FUNCTION_DECL"
                called = self._function_at(callee.get_definition()) if plain else None
                if called is None or called is function:
                    return True
                if called not in seen:
                    seen.add(called)
                    queue.append(called.body)
        return False

    def _watch_variable(self, function: FunctionParts, variable: Part, uses: list[Use]) -> None:
        whole = kind(variable.type) in ("RECORD", *ARRAYS)
        size = str(variable.type.get_size() if whole else 1)
        shadow = Shadow(self._edits.new_name("unset"), size, f"&({variable.node.spelling})")
        self._edits.declare_in(function, f"unsigned char {shadow.array}[{size}] = {{0}};")
        # The mark comes before the declaration, which may itself set it: `int y, ok = f(&y);`.
        mark, statement = shadow.mark_all(unset=True), variable.parent
        if statement.parent.kind == "FOR_STMT":
            self._edits.wrap(statement.parent, f"if ({mark}, 0) {{}} else ", "")
        else:
            self._edits.wrap(statement, f"{mark}; ", "")
        self._check(uses, shadow)

    def _handover(self, function: FunctionParts, parameter: Part) -> Shadow:
        """Make a function take a shadow for a parameter. Other callers give one of length 0."""
        if parameter not in self._handovers:
            edits = self._edits
            given, own = (Shadow(*map(edits.new_name, Shadow._fields)) for _ in range(2))
            self._handovers[parameter] = given
            types = ("unsigned char *", "dayproof_size ", "const volatile void *")
            edits.globals += [f"static {t}{name};" for t, name in zip(types, given, strict=True)]
            edits.each_call.append(f"{given.size} = 0;")
            copies = (f"{t}{a} = {b};" for t, a, b in zip(types, own, given, strict=True))
            edits.declare_in(function, f"{' '.join(copies)} {given.size} = 0;")
            self._check(self._parameter_uses[parameter] or [], own)
        return self._handovers[parameter]

    def _check(self, uses: list[Use], shadow: Shadow) -> None:
        for use in uses:
            if use.action == "read" and _can_repeat(use.target):
                lvalue = use.target.text
                check = shadow.require(lvalue, f"{lvalue} is read before it is set")
                self._edits.do_first(use.expression, check)
            elif use.action == "write":
                self._mark_written(use, shadow)
            elif use.action == "pass":
                self._pass_on(use, shadow)

    def _mark_written(self, use: Use, shadow: Shadow) -> None:
        target, assignment = use.target, use.expression
        subscripted = any(part.kind == "ARRAY_SUBSCRIPT_EXPR" for part in target.walk())
        changes = sum(part.changes_its_operand for part in assignment.walk())
        if not _can_repeat(target) or (subscripted and changes > 1):
            self._edits.do_first(assignment, shadow.mark_all())
            return
        # The mark is made last, since the value may be worked out from the variable itself.
        at = self._edits.new_name("at")
        before = f"dayproof_size {at} = {shadow.offset(target.text)};"
        self._edits.do_around(assignment, before, f"{shadow.mark(at, f'sizeof({target.text})')};")

    def _pass_on(self, use: Use, shadow: Shadow) -> None:
        if receiver := self._receiver(use):
            pairs = zip(self._handover(*receiver), shadow, strict=True)
            self._edits.do_first(use.expression, ", ".join(f"{a} = {b}" for a, b in pairs))
        elif fields := _fields_read_by(use):
            callee = use.expression.node.spelling
            checks = [
                shadow.require(
                    f"({use.target.text})->{f}", f"{f} is not set when {callee} reads it"
                )
                for f in fields
            ]
            self._edits.do_first(use.expression, ", ".join([*checks, shadow.mark_all()]))


def _begins_unset(variable: Part) -> bool:
    """Whether it is declared with no first value, as in `int x;`, and can be given a shadow."""
    name_ends = variable.node.location.offset + len(variable.node.spelling.encode())
    no_value = _AFTER_THE_NAME.fullmatch(variable.tree.between(name_ends, variable.extent[1]))
    in_block = variable.parent.parent.kind in ("COMPOUND_STMT", "FOR_STMT")
    if not (no_value and is_automatic(variable) and in_block):
        return False
    return bool(variable.type.is_pod() and 0 < variable.type.get_size() <= MAX_SHADOW_BYTES)


def _fields_read_by(use: Use) -> tuple[str, ...]:
    """The fields that must be set, if a `struct tm` is passed to `mktime` or the like."""
    callee = use.expression.node.referenced
    of_libc = callee is not None and callee.get_definition() is None
    return _FIELDS_READ_BY.get(callee.spelling, ()) if of_libc and _can_repeat(use.target) else ()


def _can_repeat(lvalue: Part) -> bool:
    """Whether a check may work out this expression's address once more."""
    field = lvalue.inner.node.referenced if lvalue.inner.kind == "MEMBER_REF_EXPR" else None
    if field is not None and field.is_bitfield():
        return False
    acts = ("CALL_EXPR", "StmtExpr")
    return not any(part.changes_its_operand or part.kind in acts for part in lvalue.walk())
