"""Telling a use of a global from a local or a field that merely has its name."""

from collections import defaultdict

from dayproof.subjects.c.reading.syntax import SCOPES, Node, Tree, kind, paths

_REFERENCES = {"DECL_REF_EXPR", "MEMBER_REF_EXPR", "OVERLOADED_DECL_REF", "CALL_EXPR"}
_BY_NAME_ONLY = {"FUNCTION_DECL", "FUNCTION_TEMPLATE", "VAR_DECL"}


def unused_names(tree: Tree, roots: set[str]) -> set[str]:
    """The free functions and global variables to which nothing leads from these names."""
    candidates: dict[str, list[Node]] = defaultdict(list)
    queue, methods = [], set()
    for node in tree.declarations():
        member = kind(node.semantic_parent) not in ("TRANSLATION_UNIT", "NAMESPACE", "LINKAGE_SPEC")
        named = node.spelling.isidentifier() and node.spelling not in roots
        if kind(node) in _BY_NAME_ONLY and named and not member:
            candidates[node.spelling].append(node)
            continue
        if kind(node) not in ("FIELD_DECL", "TYPEDEF_DECL", *SCOPES):
            methods.add(node.spelling)
        if kind(node) not in SCOPES:
            queue.append(node)
    while queue:
        for node, *_ in paths(queue.pop()):
            if kind(node) in _REFERENCES and not _is_local(node.referenced):
                queue += candidates.pop(node.spelling, [])
    return candidates.keys() - methods


def _is_local(declaration: Node | None) -> bool:
    if declaration is None or kind(declaration) not in ("PARM_DECL", "FIELD_DECL", "VAR_DECL"):
        return False
    return kind(declaration) != "VAR_DECL" or declaration.linkage.name == "NO_LINKAGE"
