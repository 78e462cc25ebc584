"""Evaluates C and C++ expressions.

libclang shows each implicit conversion as an UNEXPOSED_EXPR node with one child and the same
extent, so the operands of an operator have already been promoted.
"""

import codecs
from abc import ABC, abstractmethod
from functools import partial

from dayproof.compiler.c_to_terms import integers, reals
from dayproof.compiler.c_to_terms.initialisers import Part
from dayproof.compiler.c_to_terms.lvalues import CASTS, is_lvalue, unwrapped, wrapped_operand
from dayproof.compiler.c_to_terms.memory import Address, Memory, Object
from dayproof.compiler.c_to_terms.syntax import Node
from dayproof.compiler.c_to_terms.types import (
    BOOL,
    Array,
    Float,
    Integer,
    Pointer,
    Struct,
    Type,
    Void,
)
from dayproof.compiler.symbolic import floats, terms
from dayproof.compiler.symbolic.arithmetic import COMPARISONS
from dayproof.compiler.symbolic.terms import Term
from dayproof.compiler.symbolic.values import Value

# CXX_UNARY_EXPR is `sizeof` or `alignof`, in C too.
_LITERALS = ("INTEGER_LITERAL", "CHARACTER_LITERAL", "CXX_BOOL_LITERAL_EXPR", "CXX_UNARY_EXPR")
_NULLS = ("CXX_NULL_PTR_LITERAL_EXPR", "GNU_NULL_EXPR")
_INCREMENTS = ("++", "--", "x++", "x--")


def describe_node(node: Node) -> str:
    """A node's kind, for a message: "a goto statement"."""
    words = node.kind.lower().removeprefix("cxx_").replace("_", " ")
    words = words.replace("stmt", "statement").replace("expr", "expression")
    return f"{'an' if words[0] in 'aeiou' else 'a'} {words}"


class CExpressions(ABC):
    """The part of `CFrame` that evaluates expressions.

    A value is a number, a pointer, the tuple of a struct's or array's cells, or None for void.
    """

    def __init__(self, memory: Memory) -> None:
        self.memory, self.machine = memory, memory.machine

    @abstractmethod
    def variable(self, declaration: Node | None) -> Value:
        """The address of a variable, or with None that of `*this`."""

    @abstractmethod
    def call(self, node: Node) -> Value:
        """What a call returns: an address, if it returns a reference."""

    @abstractmethod
    def initial_value(self, node: Node, kind: Type) -> Value:
        """The value with which an expression or a braced list initialises a type."""

    @abstractmethod
    def assemble(self, kind: Type, parts: list[Part], *, zeroed: bool) -> Value:
        """An object's value from its parts. One with no initialiser is zero, or else unset."""

    @abstractmethod
    def capture(self, node: Node) -> Value:
        """The value of a lambda expression."""

    @abstractmethod
    def execute(self, node: Node) -> None:
        """Run a statement."""

    def value(self, node: Node) -> Value:
        kind = node.type
        self.machine.location = node.location
        if kind == Float(floats.DOUBLE) and (long_literal := _long_double_literal(node)):
            return floats.constant(self.machine, long_literal.float_constant, floats.DOUBLE)
        match node.kind:
            case literal if literal in _LITERALS:
                return node.constant
            case "FLOATING_LITERAL" if isinstance(kind, Float):
                return floats.constant(self.machine, node.float_constant, kind.bits)
            case null if null in _NULLS:
                return None if isinstance(kind, Pointer) else 0
            case "PAREN_EXPR" | "UNEXPOSED_EXPR" | "DECL_REF_EXPR" if operand := wrapped_operand(
                node
            ):
                return self.converted(operand, kind)
            case cast if cast in CASTS and not is_lvalue(node):
                operand = node.operands[-1]
                if is_lvalue(operand) and not isinstance(operand.type, Array) and kind != Void():
                    node.refuse("a cast to a reference")
                return self.initial_value(operand, kind)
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
                return self.initial_value(node, kind)
            case "COMPOUND_LITERAL_EXPR":
                return self.initial_value(node.operands[-1], kind)
            case "LAMBDA_EXPR":
                return self.capture(node)
            case "CXX_THIS_EXPR":
                return self.variable(None)
            case "CXX_THROW_EXPR":
                self.machine.stop("an exception")
            case "StmtExpr" if kind == Void():  # As `assert` expands.
                return self.execute(node.children[0])
            case "CALL_EXPR" if not is_lvalue(node):
                return self.call(node)
        if not is_lvalue(node):
            node.refuse(describe_node(node))
        return self.memory.load(self.address(node))

    def address(self, node: Node) -> Value:
        """`&node`. An expression that is not an lvalue is first put in a temporary object."""
        memory = self.memory
        if not is_lvalue(node):
            # Any other might be an lvalue that was not recognised, and so is never written.
            is_new = unwrapped(node).kind in ("CALL_EXPR", "CXX_FUNCTIONAL_CAST_EXPR")
            writable = is_new and isinstance(node.type, Struct)
            return memory.allocate_with(node.type, self.value(node), writable=writable)
        self.machine.location = node.location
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
            case "BINARY_OPERATOR" if node.operator == ",":
                self.value(node.operands[0])
                return self.address(node.operands[1])
            case "CALL_EXPR":
                return self.call(node)
            case "STRING_LITERAL":
                return _string(node)
        node.refuse(f"a reference to {describe_node(node)}")

    def owner(self, member: Node) -> Value:
        """The address of the object to the left of `.` or `->`."""
        if not member.operands:
            return self.variable(None)
        operand = member.operands[0]
        return self.value(operand) if isinstance(operand.type, Pointer) else self.address(operand)

    def test(self, node: Node) -> Term:
        """The condition that an expression is true."""
        result: Term = self.converted(node, BOOL)
        return result

    def converted(self, node: Node, target: Type) -> Value:
        """An expression's value, converted to the type `target`."""
        source = node.type
        if isinstance(source, Array) and isinstance(target, Pointer):
            return self.memory.cast(self.memory.first_element(self.address(node)), target)
        value = self.value(node)
        match source, target:
            case _, Void():
                return None
            case _ if source == target:
                return value
            case Integer() | Float(), Integer() | Float():
                return reals.convert(self.machine, value, source, target)
            case Pointer(), Pointer() as pointer:
                return self.memory.cast(value, pointer)
            case Pointer(), _ if target == BOOL:
                return self.machine.for_each_shape(value, lambda address: int(address is not None))
            case Integer(), Pointer() if value == 0 and unwrapped(node).kind in (
                *_LITERALS,
                *_NULLS,
            ):
                return None
        node.refuse("a conversion that is not between numbers")

    def _enumerator(self, node: Node) -> Term:
        if node.kind == "MEMBER_REF_EXPR":
            self.owner(node)
        return node.target.enumerator

    def _operand_values(self, node: Node) -> list[Value]:
        values = self.memory.unordered([partial(self.value, part) for part in node.operands])
        self.machine.location = node.location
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
                _, new = self._compound_assignment(node, operator.removesuffix("="), right)
                return new
            case _ if isinstance(left.type, Pointer) or isinstance(right.type, Pointer):
                return self._pointer_arithmetic(node, operator)
            case _ if isinstance(left.type, Float) and operator != "<=>":
                apply = floats.compare if operator in COMPARISONS else floats.operate
                return apply(self.machine, operator, *self._operand_values(node))
            case "<=>" if isinstance(left.type, Integer):
                one, other = self._operand_values(node)
                return (terms.less(other, one) - terms.less(one, other),)
            case _ if operator in COMPARISONS:
                return COMPARISONS[operator](*self._operand_values(node))
        one, other = self._operand_values(node)
        return integers.operate(
            self.machine, operator, one, other, _integer_type(node), node.unit.cpp
        )

    def _pointer_arithmetic(self, node: Node, operator: str) -> Value:
        memory, kinds = self.memory, [operand.type for operand in node.operands]
        left, right = self._operand_values(node)
        if operator in ("==", "!=") and (left is None or right is None):
            other = right if left is None else left
            return self.machine.for_each_shape(
                other, lambda one: int((one is None) == (operator == "=="))
            )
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
        operands = [partial(self.address, left), partial(self.initial_value, right, left.type)]
        return self.memory.assign(lambda: self.memory.unordered(operands))

    def _compound_assignment(
        self, node: Node, operator: str, right: Node | None
    ) -> tuple[Value, Value]:
        """`x += right` and the like, or `x++` if `right` is None. Gives the old and new value."""
        machine, memory, left = self.machine, self.memory, node.operands[0]
        old: Value = None

        def fetch() -> Value:
            nonlocal old
            pointer = self.address(left)
            old = memory.load(pointer)
            return pointer

        def compute() -> list[Value]:
            pointer, other = memory.unordered([fetch, lambda: self.value(right) if right else 1])
            machine.location = node.location
            if isinstance(left.type, Pointer) and left.type.to != Void():
                return [pointer, memory.move(old, other if operator == "+" else -other)]
            other_type = right.type if right else node.unit.int
            if real := reals.common(left.type, other_type):
                start = reals.convert(machine, old, left.type, real)
                other = reals.convert(machine, other, other_type, real)
                result = floats.operate(machine, operator, start, other)
                return [pointer, reals.convert(machine, result, real, left.type)]
            own = _integer_type(left)
            kind = integers.promoted(own, node.unit.int)
            if right and operator not in ("<<", ">>"):
                kind = integers.common(kind, integers.promoted(_integer_type(right), node.unit.int))
                other = integers.convert(machine, other, _integer_type(right), kind)
            start = integers.convert(machine, old, own, kind)
            new = integers.operate(machine, operator, start, other, kind, node.unit.cpp)
            return [pointer, integers.convert(machine, new, kind, own)]

        new = memory.assign(compute)
        return old, new

    def _unary(self, node: Node) -> Value:
        operator, (operand,) = node.operator, node.operands
        match operator:
            case _ if operator in _INCREMENTS:
                old, new = self._compound_assignment(node, "+" if "++" in operator else "-", None)
                return old if operator in ("x++", "x--") else new
            case "&":
                return self.address(operand)
            case "!":
                return 1 - self.test(operand)
            case "+" | "__extension__":
                return self.value(operand)
            case "-" if isinstance(node.type, Float):
                return floats.negative(self.value(operand))
            case "-":
                return integers.fit(self.machine, -self.value(operand), _integer_type(node))
            case "~":
                kind = _integer_type(node)
                # This is -1 - x for a signed type, and the greatest value - x for an unsigned one.
                return kind.low + kind.high - self.value(operand)
        node.refuse(f"the operator {operator}")


def _long_double_literal(node: Node) -> Node | None:
    """The literal that a node converts, as in `(double)2.22e-16L`, which is `DBL_EPSILON`."""
    if not (node.operands and (node.kind in CASTS or wrapped_operand(node))):
        return None
    operand = node.operands[-1]
    while operand.kind == "PAREN_EXPR":
        (operand,) = operand.operands
    is_long = operand.cursor.type.get_canonical().kind.name == "LONGDOUBLE"
    return operand if is_long and operand.kind == "FLOATING_LITERAL" else None


def _integer_type(node: Node) -> Integer:
    if not isinstance(node.type, Integer):
        node.refuse("arithmetic on a pointer")
    return node.type


def _string(node: Node) -> Address:
    """The address of a string literal, as a constant array of characters."""
    kind = node.type
    if not (node.name.startswith('"') and isinstance(kind, Array) and isinstance(kind.of, Integer)):
        node.refuse("a wide string")
    # clang gives the literal in ASCII, using only escapes that Python also has.
    letters = codecs.decode(node.name[1:-1], "unicode_escape").ljust(kind.count, "\0")
    cells = tuple(integers.wrap(ord(letter), kind.of) for letter in letters[: kind.count])
    return Address.of(Object(writable=False, constant_cells=cells), kind)
