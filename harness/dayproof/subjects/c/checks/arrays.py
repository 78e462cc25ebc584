"""Announcing a subject's arrays to arrays.c, so that a pointer's array can be found by address."""

from collections.abc import Iterator

from dayproof.subjects.c.checks.edits import Edits
from dayproof.subjects.c.reading.parts import FunctionParts, Part, is_automatic
from dayproof.subjects.c.reading.syntax import Node, Tree, Type, kind, qualified_name
from dayproof.subjects.c.reading.uses import use_of_object

_ALIGNMENTS = (32, 64, 128, 256, 512, 1024, 2048, 4096)


def announce_arrays(tree: Tree, functions: list[FunctionParts], edits: Edits) -> None:
    """Announce each array, or struct with one, to which the code makes a pointer."""
    variables = (node for node in tree.declarations() if kind(node) == "VAR_DECL")
    global_variables = [Part.read(tree, node) for node in variables]
    fields = [Part.read(tree, node) for node in tree.declarations() if kind(node) == "FIELD_DECL"]
    roots = [*global_variables, *fields, *(function.root for function in functions)]
    pointed_to = {node.get_usr() for root in roots for node in _pointed_to(root)}
    local_variables = [
        variable
        for function in functions
        for variable in function.locals
        if variable.parent.parent.kind == "COMPOUND_STMT"
    ]
    chosen = [
        variable
        for variable in global_variables + local_variables
        if variable.node.get_usr() in pointed_to and _can_announce(variable)
    ]
    # With an alignment that divides no size, no array begins where another ends.
    sizes = [variable.type.get_size() for variable in chosen]
    alignment = next((n for n in _ALIGNMENTS if all(size % n for size in sizes)), _ALIGNMENTS[-1])
    aligned = f"__attribute__((aligned({alignment}))) "
    statements: set[Part] = set()
    for variable in chosen:
        if variable in global_variables:
            edits.wrap(variable, aligned, "")
            edits.each_call.append(_announcement(qualified_name(variable.node)))
            continue
        statement = variable.parent
        ends = "__attribute__((cleanup(dayproof_forget_array))) " if is_automatic(variable) else ""
        before = "" if statement in statements else aligned + ends
        edits.wrap(statement, before, f" {_announcement(variable.node.spelling)}")
        statements.add(statement)
    if chosen:
        edits.each_call.insert(0, "dayproof_forget_arrays();")


def _announcement(name: str) -> str:
    return f"dayproof_announce((const volatile void *)&{name}, sizeof({name}));"


def _pointed_to(root: Part) -> Iterator[Node]:
    for part in root.walk():
        variable = part.node.referenced if part.kind == "DECL_REF_EXPR" else None
        array = kind(variable) == "VAR_DECL" and _has_array(part.type)
        if array and use_of_object(part).action not in ("read", "write"):
            yield variable


def _can_announce(variable: Part) -> bool:
    node = variable.node
    defined = node.storage_class.name != "EXTERN" or node.is_definition()
    generic = kind(node.semantic_parent) == "CLASS_TEMPLATE"
    return bool(defined and not generic and _has_array(variable.type))


def _has_array(ctype: Type) -> bool:
    """Whether it is an array of a known size, or a struct that holds only such arrays."""
    if kind(ctype) == "CONSTANTARRAY":
        return bool(ctype.get_size() > 0)
    fields = [f.type.get_canonical() for f in ctype.get_fields()] if kind(ctype) == "RECORD" else []
    open_ended = any(kind(field) == "INCOMPLETEARRAY" or field.get_size() == 0 for field in fields)
    return not open_ended and any(map(_has_array, fields))
