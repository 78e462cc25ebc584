"""Variables, their first values, and calls."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from math import inf
from typing import Self

from dayproof.compiler.c_to_terms import initialisers, library, writers
from dayproof.compiler.c_to_terms.categories import core
from dayproof.compiler.c_to_terms.expressions import Expressions
from dayproof.compiler.c_to_terms.initialisers import Leaf
from dayproof.compiler.c_to_terms.memory import Address, Memory, Object
from dayproof.compiler.c_to_terms.syntax import Node
from dayproof.compiler.c_to_terms.types import Array, Pointer, Reference, Struct, Type
from dayproof.compiler.symbolic.machine import Action, Ended, Machine
from dayproof.compiler.symbolic.values import UNSET, Value


@dataclass
class Statics:
    """The constants that outlive a call, each worked out once."""

    known: dict[Node, Address] = field(default_factory=dict)
    # While one is worked out, where it is. C++ may not yet have initialised those after it.
    horizon: float = inf


class Calls(Expressions):
    def __init__(self, memory: Memory, statics: Statics) -> None:
        super().__init__(memory)
        self.statics = statics
        self.variables: dict[Node | None, Value] = {}

    @abstractmethod
    def enter(self, function: Node, arguments: Sequence[Value]) -> Value:
        """Run a function's body in this frame."""

    def _fresh(self, memory: Memory | None = None) -> Self:
        return type(self)(memory or self.memory, self.statics)

    def variable(self, declaration: Node | None) -> Value:
        if declaration in self.variables:
            return self.variables[declaration]
        if declaration is None or not declaration.is_static:
            self.machine.refuse("a variable of another function")
        defined = declaration.definition
        variable = defined if defined and defined.initialiser else declaration
        if variable.extent[0] >= self.statics.horizon:
            self.machine.refuse(f"{variable.name}, used before it is initialised,")
        if variable not in self.statics.known:
            self.statics.known[variable] = self._static(variable)
        return self.statics.known[variable]

    def _static(self, variable: Node) -> Address:
        kind, source = variable.type, variable.initialiser
        steady = source and "volatile" not in variable.cursor.type.get_canonical().spelling
        if not (source and steady and (variable.is_const or writers.is_only_read(variable))):
            self.machine.refuse(f"the mutable or external variable {variable.name}")
        machine, horizon = Machine(), self.statics.horizon
        self.statics.horizon = variable.extent[0]
        try:
            frame = self._fresh(Memory(machine))
            with frame.memory.scope():
                value = frame.initial(source, kind)
        except Ended:
            variable.refuse(
                f"{variable.name}, whose initialiser meets {machine.troubles[0].reason},"
            )
        finally:
            self.statics.horizon = horizon
        if isinstance(kind, Reference):
            variable.refuse("a static reference")
        cells = value if isinstance(kind, Array | Struct) else (value,)
        return Address.of(Object(writable=False, fixed=cells), kind)

    def constant(self, node: Node) -> int:
        value = self.value(node)
        return value if isinstance(value, int) else node.refuse("a label that is not constant")

    def initial(self, node: Node, kind: Type) -> Value:
        if isinstance(kind, Reference):
            if node.type != kind.to or node.kind == "INIT_LIST_EXPR":
                node.refuse("a reference to a converted value")
            return self.memory.follow(self.address(node), lambda address: address)
        if node.kind != "INIT_LIST_EXPR":
            return self.converted(node, kind)
        return self._assemble(kind, initialisers.listed(kind, node, self.constant), zeroed=True)

    def _assemble(self, kind: Type, leaves: list[Leaf], *, zeroed: bool) -> Value:
        def evaluate(leaf: Leaf) -> Value:
            if leaf.source:
                return (self._fresh() if leaf.default else self).initial(leaf.source, leaf.type)
            return (None if isinstance(leaf.type, Pointer) else 0) if zeroed else UNSET

        values = self.memory.unordered([partial(evaluate, leaf) for leaf in leaves])
        if not isinstance(kind, Array | Struct):
            return values[0]
        cells: list[Value] = []
        for leaf, value in zip(leaves, values, strict=True):
            cells += value if isinstance(leaf.type, Array | Struct) else (value,)
        return tuple(cells)

    def call(self, node: Node) -> Value:
        callee, given = node.target, node.arguments
        if callee.kind == "CONSTRUCTOR":
            return self._construct(node)
        if callee.name == "operator=" and isinstance(node.type, Struct) and len(given) == 2:
            # The struct is plain, so this copies its cells.
            return self.memory.hold(node.type, self.assign(*given), writable=False)
        if library.is_fatal(node):
            self.machine.stop(f"a call of {callee.name}")
        function = callee.definition if callee.kind.endswith(("FUNCTION_DECL", "METHOD")) else None
        if library.name(node) in library.PURE:
            values = self.memory.unordered([partial(self.value, part) for part in given])
            return library.call(self.machine, node, values)
        if not function or library.is_replaced(function):
            node.refuse(f"a call of {callee.name}")
        frame = self._fresh()
        this, *values = self.memory.unordered(self._arguments(node, function))
        if this is not UNSET:
            frame.variables[None] = self.memory.follow(this, lambda address: address)
        self.machine.place = node.place
        return frame.enter(function, values)

    def _arguments(self, node: Node, function: Node) -> list[Action]:
        """How to get `this`, or else `UNSET`, and then each parameter."""
        given, parameters = node.arguments, function.parameters
        infix = function.name.startswith("operator")
        this: Action = lambda: UNSET  # noqa: E731
        if function.kind == "CXX_METHOD" and len(given) == len(parameters) + 1:  # An operator.
            this, given = partial(self.address, given[0]), given[1:]
        elif function.kind == "CXX_METHOD" and node.operands[0].kind == "MEMBER_REF_EXPR":
            this = partial(self.owner, node.operands[0])
        elif "DECL_REF_EXPR" not in (core(part).kind for part in node.operands[: 1 + infix]):
            node.refuse("an indirect call")
        if len(given) != len(parameters):
            node.refuse(f"a call of {function.name} with the wrong number of arguments")
        actions = [this]
        for index, (argument, parameter) in enumerate(zip(given, parameters, strict=True)):
            if argument.kind == "UNEXPOSED_EXPR" and argument.extent == (0, 0):
                argument = node.target.parameters[index].initialiser or argument
            actions.append(partial(self.initial, argument, parameter.type))
        return actions

    def _construct(self, node: Node) -> Value:
        """Only plain structs have a type, so a constructor copies one or gives it its defaults."""
        kind, given = node.type, node.arguments or node.operands
        if len(given) == 1 and given[0].type == kind:
            return self.value(given[0])
        if given:
            node.refuse("a constructor")
        zeroed = node.outline.endswith(("()", "{}"))
        return self._assemble(kind, list(initialisers.omitted(kind)), zeroed=zeroed)
