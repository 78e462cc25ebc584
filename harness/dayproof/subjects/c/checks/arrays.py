"""Finding, as the subject runs, which of its arrays holds an address.

The address is compared with each array in turn. A local array has no name outside its function,
so its address and size are kept in two globals for as long as it exists.
"""

from collections.abc import Iterator

from dayproof.subjects.c.checks.edits import Edits
from dayproof.subjects.c.reading.parts import FunctionParts, Part, is_automatic
from dayproof.subjects.c.reading.syntax import Node, Tree, Type, kind, qualified_name
from dayproof.subjects.c.reading.uses import use_of_object

_ALIGNMENTS = (32, 64, 128, 256, 512, 1024, 2048, 4096)
_CLEANUP = "__attribute__((cleanup(dayproof_end_of_array))) "


def make_arrays_findable(tree: Tree, functions: list[FunctionParts], edits: Edits) -> None:
    """Add each array, or struct with one, to which the code makes a pointer to `edits.searches`."""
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
        if variable.node.get_usr() in pointed_to and _has_known_bounds(variable)
    ]
    # With an alignment that divides no size, no array begins where another ends.
    sizes = [variable.type.get_size() for variable in chosen]
    alignment = next((n for n in _ALIGNMENTS if all(size % n for size in sizes)), _ALIGNMENTS[-1])
    aligned = f"__attribute__((aligned({alignment}))) "
    statements: set[Part] = set()
    for variable in chosen:
        if variable in global_variables:
            edits.wrap(variable, aligned, "")
            name = qualified_name(variable.node)
            edits.searches.append(_search(f"(const volatile void *)&{name}", f"sizeof({name})"))
            continue
        if variable.parent not in statements:
            statements.add(variable.parent)
            cleanup = _CLEANUP if is_automatic(variable) else ""
            edits.wrap(variable.parent, aligned + cleanup, "")
        _keep_local_bounds(variable, edits)


def _keep_local_bounds(variable: Part, edits: Edits) -> None:
    start, size = edits.new_name("start"), edits.new_name("size")
    name = variable.node.spelling
    edits.globals.append(f"static const volatile void *{start}; static dayproof_size {size};")
    array = f"(const volatile void *)&{name}, sizeof({name})"
    edits.wrap(variable.parent, "", f" dayproof_keep_bounds(&{start}, &{size}, {array});")
    edits.searches.append(_search(start, size))
    # A call that fails jumps out of the subject, past any cleanup.
    edits.each_call.append(f"{size} = 0;")
    if is_automatic(variable):
        edits.cleanups.append(f"if (dayproof_at == {start}) {size} = 0;")


def _search(start: str, size: str) -> str:
    return f"if (dayproof_holds({start}, {size}, dayproof_at, dayproof_start)) return {size};"


def _pointed_to(root: Part) -> Iterator[Node]:
    """The arrays that are used in another way than `array[i]`."""
    for part in root.walk():
        variable = part.node.referenced if part.kind == "DECL_REF_EXPR" else None
        array = kind(variable) == "VAR_DECL" and _has_array(part.type)
        if array and use_of_object(part).action not in ("read", "write"):
            yield variable


def _has_known_bounds(variable: Part) -> bool:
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
