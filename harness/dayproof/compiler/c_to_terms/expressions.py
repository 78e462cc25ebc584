"""Evaluates C and C++ expressions.

libclang shows each implicit conversion as an unexposed node that has the extent of its one child,
so the operands of an operator arrive already promoted.
"""

import codecs
from abc import ABC, abstractmethod
from functools import partial

from dayproof.compiler.c_to_terms import integers
from dayproof.compiler.c_to_terms.categories import CASTS, core, inner, is_lvalue
from dayproof.compiler.c_to_terms.memory import Address, Memory, Object
from dayproof.compiler.c_to_terms.syntax import Node
from dayproof.compiler.c_to_terms.types import BOOL, Array, Integer, Pointer, Type, Void
from dayproof.compiler.symbolic.arithmetic import COMPARISONS
from dayproof.compiler.symbolic.terms import Term
from dayproof.compiler.symbolic.values import Value

_LITERALS = ("INTEGER_LITERAL", "CHARACTER_LITERAL", "CXX_BOOL_LITERAL_EXPR", "CXX_UNARY_EXPR")
_NULLS = ("CXX_NULL_PTR_LITERAL_EXPR", "GNU_NULL_EXPR")
_STEPS = ("++", "--", "x++", "x--")


def construct(node: Node) -> str:
    words = node.kind.lower().removeprefix("cxx_").replace("_", " ")
    words = words.replace("stmt", "statement").replace("expr", "expression")
    return f"{'an' if words[0] in 'aeiou' else 'a'} {words}"


class Expressions(ABC):
    """A value is a term, a pointer, the tuple of an aggregate's cells, or None for void."""

    def __init__(self, memory: Memory) -> None:
        self.memory, self.machine = memory, memory.machine

    @abstractmethod
    def variable(self, declaration: Node | None) -> Value:
        """The address of a variable, or with None that of `*this`."""

    @abstractmethod
    def call(self, node: Node) -> Value:
        """What a call returns: an address, if it returns a reference."""

    @abstractmethod
    def initial(self, node: Node, kind: Type) -> Value:
        """The value with which an expression or a braced list initialises a type."""

    @abstractmethod
    def execute(self, node: Node) -> None:
        """Run a statement."""

    def value(self, node: Node) -> Value:
        kind = node.type
        self.machine.place = node.place
        match node.kind:
            case literal if literal in _LITERALS:
                return node.constant
            case null if null in _NULLS:
                return None if isinstance(kind, Pointer) else 0
            case "PAREN_EXPR" | "UNEXPOSED_EXPR" | "DECL_REF_EXPR" if operand := inner(node):
                return self.converted(operand, kind)
            case cast if cast in CASTS and not is_lvalue(node):
                operand = node.operands[-1]
                if is_lvalue(operand) and not isinstance(operand.type, Array) and kind != Void():
                    node.refuse("a cast to a reference")
                return self.initial(operand, kind)
            case "DECL_REF_EXPR" | "MEMBER_REF_EXPR" if node.target.kind == "ENUM_CONSTANT_DECL":
                return self._enumerator(node)
            case "BINARY_OPERATOR" | "COMPOUND_ASSIGNMENT_OPERATOR":
                return self._binary(node)
            case "UNARY_OPERATOR" if node.operator != "*":
                return self._unary(node)
            case "CONDITIONAL_OPERATOR":
                test, *arms = node.operands
                actions = (partial(self.converted, arm, kind) for arm in arms)
                return self.machine.branch(self.test(test), *actions)
            case "INIT_LIST_EXPR":
                return self.initial(node, kind)
            case "COMPOUND_LITERAL_EXPR":
                return self.initial(node.operands[-1], kind)
            case "CXX_THIS_EXPR":
                return self.variable(None)
            case "CXX_THROW_EXPR":
                self.machine.stop("an exception")
            case "StmtExpr" if kind == Void():  # As `assert` expands.
                return self.execute(node.children[0])
            case "CALL_EXPR" if not is_lvalue(node):
                return self.call(node)
        if not is_lvalue(node):
            node.refuse(construct(node))
        return self.memory.load(self.address(node))

    def address(self, node: Node) -> Value:
        """Where an expression's object is. A plain value is put in a temporary."""
        memory = self.memory
        if not is_lvalue(node):
            return memory.hold(node.type, self.value(node), writable=False)
        self.machine.place = node.place
        match node.kind:
            case wrapper if wrapper in ("PAREN_EXPR", "UNEXPOSED_EXPR", *CASTS):
                return self.address(node.operands[-1])
            case "DECL_REF_EXPR":
                return self.variable(node.target)
            case "MEMBER_REF_EXPR":
                owner = self.owner(node)
                if node.target.kind == "FIELD_DECL":
                    return memory.member(owner, node.target.name)
                return self.variable(node.target)
            case "ARRAY_SUBSCRIPT_EXPR":
                return self._pointer_arithmetic(node, "+")
            case "UNARY_OPERATOR" if node.operator == "*":
                return self.value(node.operands[0])
            case "CONDITIONAL_OPERATOR":
                test, *arms = node.operands
                actions = (partial(self.address, arm) for arm in arms)
                return self.machine.branch(self.test(test), *actions)
            case "CALL_EXPR":
                return self.call(node)
            case "STRING_LITERAL":
                return _string(node)
        node.refuse(f"a reference to {construct(node)}")

    def owner(self, member: Node) -> Value:
        """The address of the object to the left of `.` or `->`."""
        if not member.operands:
            return self.variable(None)
        operand = member.operands[0]
        return self.value(operand) if isinstance(operand.type, Pointer) else self.address(operand)

    def test(self, node: Node) -> Term:
        result: Term = self.converted(node, BOOL)
        return result

    def converted(self, node: Node, target: Type) -> Value:
        source = node.type
        if isinstance(source, Array) and isinstance(target, Pointer):
            return self.memory.cast(self.memory.first_element(self.address(node)), target)
        value = self.value(node)
        match source, target:
            case _, Void():
                return None
            case _ if source == target:
                return value
            case Integer() as one, Integer() as other:
                return integers.convert(self.machine, value, one, other)
            case Pointer(), Pointer() as pointer:
                return self.memory.cast(value, pointer)
            case Pointer(), _ if target == BOOL:
                return self.machine.each(value, lambda address: int(address is not None))
            case Integer(), Pointer() if value == 0 and core(node).kind in (*_LITERALS, *_NULLS):
                return None
        node.refuse("a conversion that is not between integers")

    def _enumerator(self, node: Node) -> Term:
        if node.kind == "MEMBER_REF_EXPR":
            self.owner(node)
        return node.target.enumerator

    def _both(self, node: Node) -> list[Value]:
        values = self.memory.unordered([partial(self.value, part) for part in node.operands])
        self.machine.place = node.place
        return values

    def _binary(self, node: Node) -> Value:
        operator, (left, right) = node.operator, node.operands
        match operator:
            case ",":
                self.value(left)
                return self.value(right)
            case "&&":
                return self.machine.branch(self.test(left), partial(self.test, right), lambda: 0)
            case "||":
                return self.machine.branch(self.test(left), lambda: 1, partial(self.test, right))
            case "=":
                return self.assign(left, right)
            case _ if node.kind == "COMPOUND_ASSIGNMENT_OPERATOR":
                return self._update(node, operator[:-1], right)[1]
            case _ if isinstance(left.type, Pointer) or isinstance(right.type, Pointer):
                return self._pointer_arithmetic(node, operator)
            case _ if operator in COMPARISONS:
                return COMPARISONS[operator](*self._both(node))
        one, other = self._both(node)
        return integers.operate(self.machine, operator, one, other, _integer(node), node.unit.cpp)

    def _pointer_arithmetic(self, node: Node, operator: str) -> Value:
        memory, kinds = self.memory, [operand.type for operand in node.operands]
        left, right = self._both(node)
        if operator in ("==", "!=") and (left is None or right is None):
            other = right if left is None else left
            return self.machine.each(other, lambda one: int((one is None) == (operator == "==")))
        if Pointer(Void()) in kinds:
            node.refuse("arithmetic on a void pointer")
        if isinstance(kinds[0], Integer):
            return memory.move(right, left)
        if isinstance(kinds[1], Integer):
            return memory.move(left, right if operator == "+" else -right)
        if operator != "-" and operator not in COMPARISONS:
            node.refuse(f"the operator {operator}")
        distance = memory.distance(left, right)
        return distance if operator == "-" else COMPARISONS[operator](distance, 0)

    def assign(self, left: Node, right: Node) -> Value:
        operands = [partial(self.address, left), partial(self.initial, right, left.type)]
        return self.memory.assign(lambda: self.memory.unordered(operands))

    def _update(self, node: Node, operator: str, right: Node | None) -> tuple[Value, Value]:
        """A compound assignment, or without `right` a step by one: the old and new values."""
        machine, memory, left = self.machine, self.memory, node.operands[0]
        old: Value = None

        def fetch() -> Value:
            nonlocal old
            old = memory.load(pointer := self.address(left))
            return pointer

        def compute() -> list[Value]:
            pointer, other = memory.unordered([fetch, lambda: self.value(right) if right else 1])
            machine.place = node.place
            if isinstance(left.type, Pointer) and left.type.to != Void():
                return [pointer, memory.move(old, other if operator == "+" else -other)]
            own = _integer(left)
            kind = integers.promoted(own, node.unit.int)
            if right and operator not in ("<<", ">>"):
                kind = integers.common(kind, integers.promoted(_integer(right), node.unit.int))
                other = integers.convert(machine, other, _integer(right), kind)
            start = integers.convert(machine, old, own, kind)
            new = integers.operate(machine, operator, start, other, kind, node.unit.cpp)
            return [pointer, integers.convert(machine, new, kind, own)]

        new = memory.assign(compute)
        return old, new

    def _unary(self, node: Node) -> Value:
        operator, (operand,) = node.operator, node.operands
        match operator:
            case _ if operator in _STEPS:
                return self._update(node, operator[-1], None)[not operator.startswith("x")]
            case "&":
                return self.address(operand)
            case "!":
                return 1 - self.test(operand)
            case "+" | "__extension__":
                return self.value(operand)
            case "-":
                return integers.result(self.machine, -self.value(operand), _integer(node))
            case "~":
                kind = _integer(node)
                return kind.low + kind.high - self.value(operand)
        node.refuse(f"the operator {operator}")


def _integer(node: Node) -> Integer:
    return node.type if isinstance(node.type, Integer) else node.refuse("arithmetic on a pointer")


def _string(node: Node) -> Address:
    kind = node.type
    if not (node.name.startswith('"') and isinstance(kind, Array) and isinstance(kind.of, Integer)):
        node.refuse("a wide string")
    # clang spells it afresh, in ASCII, with the escapes that Python has too.
    letters = codecs.decode(node.name[1:-1], "unicode_escape").ljust(kind.count, "\0")
    cells = tuple(integers.wrap(ord(letter), kind.of) for letter in letters[: kind.count])
    return Address.of(Object(writable=False, fixed=cells), kind)
