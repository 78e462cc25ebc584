"""`std::tuple` and `std::pair`, as structs of their elements.

Their own code is made of base classes, so it is not read. The elements of a `std::tie` are
references, whose cells hold addresses.
"""

from functools import partial

from dayproof.compiler.c_to_terms import initialisers, reals
from dayproof.compiler.c_to_terms.expressions import CExpressions
from dayproof.compiler.c_to_terms.syntax import Node
from dayproof.compiler.c_to_terms.types import BOOL, Integer, Member, Reference, Struct, Type
from dayproof.compiler.symbolic import arithmetic, terms
from dayproof.compiler.symbolic.terms import Term
from dayproof.compiler.symbolic.values import Value

_MAKERS = ("make_tuple", "make_pair", "tie")


def is_call(node: Node) -> bool:
    """Whether it is a call of the standard library that makes a tuple or is given one first."""
    callee = node.target
    return callee.is_in_std and (
        callee.name in _MAKERS or any(_is_tuple(first.type) for first in node.arguments[:1])
    )


def call(frame: CExpressions, node: Node) -> Value:
    name, given, memory = node.target.name, node.arguments, frame.memory
    symbol = name.removeprefix("operator")
    if name in _MAKERS:
        return made(frame, node)
    if name == "get" and (index := node.target.first_template_number) is not None:
        element = _elements(given[0])[index]
        if not isinstance(element.type, Reference):
            return memory.member(frame.address(given[0]), element.name)
    if symbol == "=":
        return _assign(frame, *given)
    if symbol in (*arithmetic.COMPARISONS, "<=>"):
        return _compare(frame, symbol, node)
    node.refuse(f"a call of {name}")


def made(frame: CExpressions, node: Node) -> Value:
    """The cells of a tuple that is made from its elements, from another tuple, or from nothing."""
    given, elements = node.arguments, _elements(node)
    if not given:
        return frame.assemble(node.type, list(initialisers.omitted(node.type)), zeroed=True)
    if len(given) == len(elements):
        parts = [
            initialisers.Part(each.type, source)
            for each, source in zip(elements, given, strict=True)
        ]
        return frame.assemble(node.type, parts, zeroed=True)
    if len(given) > 1:
        node.refuse("such a constructor of a tuple")
    pairs = zip(elements, _read(frame, given[0], frame.value(given[0])), strict=True)
    return tuple(reals.convert(frame.machine, *source, each.type) for each, source in pairs)


def _is_tuple(kind: Type) -> bool:
    return isinstance(kind, Struct) and kind.is_tuple


def _elements(node: Node) -> tuple[Member, ...]:
    if not (isinstance(node.type, Struct) and node.type.is_tuple):
        node.refuse("a tuple with something that is not one")
    return node.type.members


def _read(frame: CExpressions, node: Node, cells: Value) -> list[tuple[Term, Integer]]:
    """The value and type of each element of a tuple of integers, or of references to them."""
    found = []
    for element, cell in zip(_elements(node), cells, strict=False):
        kind = element.type
        if isinstance(kind, Reference):
            kind, cell = kind.to, frame.memory.load(cell)
        if not isinstance(kind, Integer):
            node.refuse("a tuple of more than integers")
        found.append((frame.memory.initialised(cell), kind))
    return found


def _assign(frame: CExpressions, left: Node, right: Node) -> Value:
    """One element after another, which shows in `std::tie(a, b) = std::tie(b, a)`."""
    memory = frame.memory

    def place(pointer: Value, element: Member) -> tuple[Value, Type]:
        cell = memory.member(pointer, element.name)
        if isinstance(element.type, Reference):
            return memory.load(cell), element.type.to
        return cell, element.type

    target, source = memory.unordered([partial(frame.address, side) for side in (left, right)])
    for one, other in zip(_elements(left), _elements(right), strict=True):
        (to, wanted), (origin, kind) = place(target, one), place(source, other)
        memory.store(to, reals.convert(frame.machine, memory.load(origin), kind, wanted))
    return target


def _compare(frame: CExpressions, symbol: str, node: Node) -> Value:
    sides = node.arguments
    cells = frame.memory.unordered([partial(frame.value, side) for side in sides])
    ones, others = (_read(frame, *pair) for pair in zip(sides, cells, strict=True))
    if [kind for _, kind in ones] != [kind for _, kind in others]:
        node.refuse("a comparison of tuples of different types")
    # The first elements that differ decide. A `strong_ordering` holds -1, 0 or 1.
    sign: Term = 0
    for (one, _), (other, _) in reversed(list(zip(ones, others, strict=True))):
        sign = terms.choose(terms.equal(one, other), sign, 1 - 2 * terms.less(one, other))
    return arithmetic.COMPARISONS[symbol](sign, 0) if node.type == BOOL else (sign,)
