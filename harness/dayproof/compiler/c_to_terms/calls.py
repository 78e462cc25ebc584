"""Looks up C and C++ variables, initialises objects, and calls functions."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from math import inf
from typing import Self

from dayproof.compiler.c_to_terms import initialisers, library, read_only
from dayproof.compiler.c_to_terms.expressions import CExpressions
from dayproof.compiler.c_to_terms.initialisers import Part
from dayproof.compiler.c_to_terms.lvalues import unwrapped
from dayproof.compiler.c_to_terms.memory import Address, Memory, Object
from dayproof.compiler.c_to_terms.syntax import Node
from dayproof.compiler.c_to_terms.types import Array, Pointer, Reference, Struct, Type
from dayproof.compiler.symbolic.machine import Action, PathEnded, SymbolicMachine
from dayproof.compiler.symbolic.values import UNSET, Value


@dataclass
class Statics:
    """The global and static constants of a unit, each evaluated once for all runs of a model."""

    known: dict[Node, Address] = field(default_factory=dict)
    # The offset in the text of the one that is being initialised, if any. It may not use those
    # from there on, since C++ may not have initialised them yet.
    initialising_at: float = inf


class CCalls(CExpressions):
    """The part of `CFrame` that deals with variables, initialisers and calls."""

    def __init__(self, memory: Memory, statics: Statics) -> None:
        super().__init__(memory)
        self.statics = statics
        # The address of each local variable, by its declaration. The key None is for `*this`.
        self.variables: dict[Node | None, Value] = {}

    @abstractmethod
    def enter(self, function: Node, arguments: Sequence[Value]) -> Value:
        """Run a function's body in this frame."""

    def _new_frame(self, memory: Memory | None = None) -> Self:
        """A new frame, which has no local variables."""
        return type(self)(memory or self.memory, self.statics)

    def variable(self, declaration: Node | None) -> Value:
        if declaration in self.variables:
            return self.variables[declaration]
        if declaration is None or not declaration.is_static:
            self.machine.refuse("a variable of another function")
        defined = declaration.definition
        variable = defined if defined and defined.initialiser else declaration
        if variable.extent[0] >= self.statics.initialising_at:
            self.machine.refuse(f"{variable.name}, used before it is initialised,")
        if variable not in self.statics.known:
            self.statics.known[variable] = self._evaluate_static(variable)
        return self.statics.known[variable]

    def _evaluate_static(self, variable: Node) -> Address:
        """Evaluate a global or static variable, which is refused unless it never changes."""
        kind, source = variable.type, variable.initialiser
        volatile = "volatile" in variable.cursor.type.get_canonical().spelling
        if not source or volatile or not (variable.is_const or read_only.is_only_read(variable)):
            self.machine.refuse(f"the mutable or external variable {variable.name}")
        machine, initialising_at = SymbolicMachine(), self.statics.initialising_at
        self.statics.initialising_at = variable.extent[0]
        try:
            frame = self._new_frame(Memory(machine))
            with frame.memory.scope():
                value = frame.initial_value(source, kind)
        except PathEnded:
            variable.refuse(
                f"{variable.name}, whose initialiser meets {machine.troubles[0].reason},"
            )
        finally:
            self.statics.initialising_at = initialising_at
        if isinstance(kind, Reference):
            variable.refuse("a static reference")
        cells = value if isinstance(kind, Array | Struct) else (value,)
        return Address.of(Object(writable=False, constant_cells=cells), kind)

    def constant(self, node: Node) -> int:
        value = self.value(node)
        if not isinstance(value, int):
            node.refuse("a label that is not constant")
        return value

    def initial_value(self, node: Node, kind: Type) -> Value:
        if isinstance(kind, Reference):
            if node.type != kind.to or node.kind == "INIT_LIST_EXPR":
                node.refuse("a reference to a converted value")
            return self.memory.dereference(self.address(node), lambda address: address)
        if node.kind != "INIT_LIST_EXPR":
            return self.converted(node, kind)
        return self._assemble(kind, initialisers.listed(kind, node, self.constant), zeroed=True)

    def _assemble(self, kind: Type, parts: list[Part], *, zeroed: bool) -> Value:
        """An object's value from its parts. One with no initialiser is zero, or else unset."""

        def evaluate(part: Part) -> Value:
            if part.source:
                frame = self._new_frame() if part.default else self
                return frame.initial_value(part.source, part.type)
            if not zeroed:
                return UNSET
            return None if isinstance(part.type, Pointer) else 0

        values = self.memory.unordered([partial(evaluate, part) for part in parts])
        if not isinstance(kind, Array | Struct):
            return values[0]
        cells: list[Value] = []
        for part, value in zip(parts, values, strict=True):
            cells += value if isinstance(part.type, Array | Struct) else (value,)
        return tuple(cells)

    def call(self, node: Node) -> Value:
        callee, given = node.target, node.arguments
        if callee.kind == "CONSTRUCTOR":
            return self._construct(node)
        if callee.name == "operator=" and isinstance(node.type, Struct) and len(given) == 2:
            # The struct is plain, so this copies its cells.
            return self.memory.allocate_with(node.type, self.assign(*given), writable=False)
        if library.is_fatal(node):
            self.machine.stop(f"a call of {callee.name}")
        function = callee.definition if callee.kind.endswith(("FUNCTION_DECL", "METHOD")) else None
        if library.name(node) in library.PURE:
            values = self.memory.unordered([partial(self.value, part) for part in given])
            return library.call(self.machine, node, values)
        if not function or library.may_be_replaced(function):
            node.refuse(f"a call of {callee.name}")
        frame = self._new_frame()
        this, *values = self.memory.unordered(self._arguments(node, function))
        if this is not UNSET:
            frame.variables[None] = self.memory.dereference(this, lambda address: address)
        self.machine.location = node.location
        return frame.enter(function, values)

    def _arguments(self, node: Node, function: Node) -> list[Action]:
        """An action that evaluates `this`, or gives `UNSET`, and then one for each argument."""
        given, parameters = node.arguments, function.parameters
        # The callee is the first operand of a call, but the second of `a + b`.
        leading = node.operands[:2] if function.name.startswith("operator") else node.operands[:1]
        this: Action = lambda: UNSET  # noqa: E731
        if function.kind == "CXX_METHOD" and len(given) == len(parameters) + 1:  # An operator.
            this, given = partial(self.address, given[0]), given[1:]
        elif function.kind == "CXX_METHOD" and node.operands[0].kind == "MEMBER_REF_EXPR":
            this = partial(self.owner, node.operands[0])
        elif not any(unwrapped(operand).kind == "DECL_REF_EXPR" for operand in leading):
            node.refuse("an indirect call")
        if len(given) != len(parameters):
            node.refuse(f"a call of {function.name} with the wrong number of arguments")
        actions = [this]
        for index, (argument, parameter) in enumerate(zip(given, parameters, strict=True)):
            if argument.kind == "UNEXPOSED_EXPR" and argument.extent == (0, 0):
                # It has no text, so the call left it out and the default is used.
                argument = node.target.parameters[index].initialiser or argument
            actions.append(partial(self.initial_value, argument, parameter.type))
        return actions

    def _construct(self, node: Node) -> Value:
        """A constructor call. Only plain structs get here, so it copies one or sets defaults."""
        kind, given = node.type, node.arguments or node.operands
        if len(given) == 1 and given[0].type == kind:
            return self.value(given[0])
        if given:
            node.refuse("a constructor")
        zeroed = node.outline.endswith(("()", "{}"))
        return self._assemble(kind, list(initialisers.omitted(kind)), zeroed=zeroed)
