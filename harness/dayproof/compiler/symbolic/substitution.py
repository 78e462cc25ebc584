"""Builds a term again with other terms in place of some of its parts, simplifying as it goes."""

from collections.abc import Callable, Mapping, Sequence

from dayproof.compiler.symbolic import arithmetic, terms
from dayproof.compiler.symbolic.terms import Atom, Sum, Term

_BUILDERS: dict[str, Callable[..., Term]] = {
    "div": lambda left, right: arithmetic.floor_divide(left, right)[0],
    "mod": lambda left, right: arithmetic.floor_divide(left, right)[1],
    "*": arithmetic.multiply,
    "nonnegative": lambda value: terms.at_most(0, value),
    "zero": lambda value: terms.equal(value, 0),
    "and": terms.all_of,
    "if": terms.choose,
    "pick": lambda index, *items: terms.pick(index, items),
}


def substituted(
    originals: Sequence[Term],
    values: Mapping[Atom, Term],
    prepare: Callable[[Sum], Term] = lambda whole: whole,
) -> list[Term]:
    """The terms, with each atom that is a key of `values` replaced.

    `prepare` is applied to each sum first, and may exchange some of its parts. Wherever the
    replacements have the values of what they replace, so do the terms that come out.
    """
    changed = dict(values)

    def rebuilt(term: Term) -> Term:
        term = term if isinstance(term, int) else prepare(term)
        if isinstance(term, int) or changed.keys().isdisjoint(term.parts):
            return term
        total: Term = term.constant
        for atom, factor in term.parts.items():
            total += changed.get(atom, Sum(0, {atom: 1})) * factor
        return total

    for atom in terms.atoms(originals):
        if atom not in changed:
            operands = tuple(map(rebuilt, atom.operands))
            if operands != atom.operands:
                changed[atom] = _BUILDERS[atom.operator](*operands)
    return list(map(rebuilt, originals))
