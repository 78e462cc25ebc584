"""Making it a failure for a C function to end without returning its value."""

from dayproof.subjects.c.reading.syntax import Node, Tree, kind, paths

_STATEMENTS = {"COMPOUND_STMT", "CASE_STMT", "DEFAULT_STMT", "LABEL_STMT"}
_BRANCHES = {"IF_STMT", "FOR_STMT", "WHILE_STMT"}


def trap_missing_returns(tree: Tree) -> Tree:
    """Trap where a C function can end without the value that its caller uses.

    Left alone, the optimiser takes that value to be whichever suits it, often the right one.
    """
    if tree.dialect.language != "c":
        return tree
    warned = {d.location.offset + 1 for d in tree.unit.diagnostics if d.option == "-Wreturn-type"}
    functions = [node for node in tree.declarations() if kind(node) == "FUNCTION_DECL"]
    incomplete = [node for node in functions if node.extent.end.offset in warned]
    ends = [node.extent.end.offset - 1 for node in incomplete if not _is_procedure(node, functions)]
    if not ends:
        return tree
    starts, stops = [0, *ends], [*ends, len(tree.text.encode())]
    pieces = (tree.between(start, stop) for start, stop in zip(starts, stops, strict=True))
    return Tree(" __builtin_unreachable(); ".join(pieces), tree.dialect)


def _is_procedure(function: Node, callers: list[Node]) -> bool:
    """Whether it never gives a value, or is called only for its effects, as old C often is."""
    if all(kind(path[0]) != "RETURN_STMT" for path in paths(function)):
        return True
    calls = [
        path
        for caller in callers
        for path in paths(caller)
        if kind(path[0]) == "CALL_EXPR" and path[0].spelling == function.spelling
    ]
    return bool(calls) and all(_is_statement(*path[:2]) for path in calls)


def _is_statement(call: Node, parent: Node) -> bool:
    if kind(parent) in _BRANCHES:
        return bool(call.extent != next(parent.get_children()).extent)
    return kind(parent) in _STATEMENTS or parent.type.spelling == "void"
