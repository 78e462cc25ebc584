"""C++ lambdas. One is a struct of one cell, which holds what it has captured."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from dayproof.compiler.c_to_terms.memory import Address, Memory
from dayproof.compiler.c_to_terms.syntax import Node
from dayproof.compiler.c_to_terms.types import Type
from dayproof.compiler.symbolic.values import Value

# The address of each variable, by its declaration. The key None is for `*this`.
Variables = Mapping[Node | None, Value]

_PLAIN_CAPTURES = re.compile(rb"\[([\w\s,&=]*)\]")


@dataclass(frozen=True, eq=False)
class Captures:
    by_reference: Variables
    # The type and the cells of each copy.
    by_value: Mapping[Node, tuple[Type, Value]]

    def variables(self, memory: Memory) -> Variables:
        """What a call of the lambda can name. No copy may change, so each call gets its own."""
        found = dict(self.by_reference)
        for declaration, (kind, cells) in self.by_value.items():
            copy = found[declaration] = memory.allocate(kind)
            memory.store_cells(copy, cells)
            copy.object.writable = False
        return found


def captured(memory: Memory, node: Node, variables: Variables) -> Captures:
    """What a lambda expression takes from the variables of the function around it."""
    listed = _PLAIN_CAPTURES.match(node.unit.text, node.extent[0])
    words = re.sub(r"\s", "", listed[1].decode()).split(",") if listed else []
    if not listed or not all(re.fullmatch(r"=|&?\w*", word) for word in words):
        node.refuse("a lambda that captures more than names")
    references: dict[Node | None, Value] = {None: variables[None]} if None in variables else {}
    by_value = {}
    for declaration in dict.fromkeys(_named(node)):
        if declaration not in variables:
            continue
        address, name = variables[declaration], declaration.name
        if f"&{name}" in words or ("&" in words and name not in words):
            references[declaration] = address
        elif type(address) is not Address:
            node.refuse("a copy of a reference that depends on the input")
        else:
            by_value[declaration] = address.type, memory.load_cells(address)
    return Captures(references, by_value)


def _named(node: Node) -> Iterator[Node]:
    """The declarations that the code within a node names."""
    named = node.cursor.referenced if node.kind == "DECL_REF_EXPR" else None
    if named is not None and named.kind.name in ("VAR_DECL", "PARM_DECL", "UNEXPOSED_DECL"):
        yield node.target
    for child in node.children:
        yield from _named(child)
