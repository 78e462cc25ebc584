"""Makes C++ objects by running their constructors.

An object is built in a place of its own, and its cells are then copied. That is all the same for
the classes that are accepted, since copying or destroying one runs none of the user's code.
"""

import re
from itertools import pairwise

from dayproof.compiler.c_to_terms import initialisers, optionals, tuples
from dayproof.compiler.c_to_terms.calls import CCalls
from dayproof.compiler.c_to_terms.syntax import Node
from dayproof.compiler.c_to_terms.types import Array, Opaque, Struct, Type
from dayproof.compiler.symbolic.values import Value


class CConstructors(CCalls):
    """The part of `CFrame` that deals with constructors."""

    def construct(self, node: Node) -> Value:
        kind, given = node.type, node.arguments
        if node.is_copy:
            return self.value(given[0])
        if isinstance(kind, Struct) and kind.is_tuple:
            return tuples.made(self, node)
        if isinstance(kind, Struct) and kind.is_optional:
            return optionals.made(self, kind, given)
        if node.target.cursor.is_default_method() and not given:
            zeroed = node.outline.endswith(("()", "{}"))
            return self.assemble(kind, list(initialisers.omitted(kind)), zeroed=zeroed)
        constructor = node.target.definition
        if constructor is None or isinstance(kind, Array):
            node.refuse(f"a call of {node.target.name}")
        values = self.memory.unordered(self.argument_actions(node, constructor, given))
        return self.run_constructor(kind, constructor, values)

    def run_constructor(self, kind: Type, constructor: Node, arguments: list[Value]) -> Value:
        frame = self.new_frame()
        with self.memory.scope():
            this = frame.variables[None] = self.memory.allocate(kind)
            frame.enter(constructor, arguments)
            return self.memory.load(this)

    def initialise_members(self, constructor: Node) -> None:
        """Run the list after a constructor's colon, in the order of the members themselves."""
        memory, this = self.memory, self.variables[None]
        written = _written_initialisers(constructor)
        if None in written:  # It hands the work to another constructor.
            memory.store(this, self.full_expression(written[None], this.type))
            return
        for member in this.type.members:
            if source := written.pop(member.name, None):
                value = self.full_expression(source, member.type)
            elif member.default or isinstance(member.type, Array | Struct):
                parts = list(initialisers.omitted(member.type, member.default))
                value = self.assemble(member.type, parts, zeroed=False)
            else:
                continue
            if not isinstance(member.type, Opaque):
                memory.store(memory.member(this, member.name), value)
        for source in written.values():
            source.refuse("an initialiser of an unnamed member")

    def full_expression(self, node: Node, kind: Type) -> Value:
        """Evaluate an expression that is not part of another, and then end its temporaries."""
        # Compilers differ on where a `break` within an expression goes, so it has no target.
        outer, self.targets = self.targets, {}
        try:
            with self.memory.scope():
                return self.initial_value(node, kind)
        finally:
            self.targets = outer


def _written_initialisers(constructor: Node) -> dict[str | None, Node]:
    """By the name of the member, or under None for a call of another constructor."""
    after_colon = re.search(r"(?<!:):(?!:)(.*)", constructor.outline)
    if after_colon and not re.fullmatch(r"[@(),{}]*", after_colon[1]):
        constructor.refuse("a constructor that clang did not read whole")
    return {
        before.name if before.kind == "MEMBER_REF" else None: child
        for before, child in pairwise([constructor, *constructor.children])
        if child.is_expression
    }
