"""Finding the function that the user named."""

import re

from dayproof.errors import DayproofError
from dayproof.subjects.c.reading.syntax import Node, Tree, kind, paths, qualified_name
from dayproof.subjects.detection.names import roles_named

_FUNCTIONS = {"FUNCTION_DECL", "CXX_METHOD", "FUNCTION_TEMPLATE", "CONSTRUCTOR"}


def without_template_arguments(name: str) -> str:
    while (shorter := re.sub(r"<[^<>]*>", "", name)) != name:
        name = shorter
    return name.replace(" ", "").removeprefix("::")


def declarations_of(tree: Tree, name: str) -> list[Node]:
    """The functions of a name, which may leave out their namespaces if that is unambiguous."""
    wanted = without_template_arguments(name)
    found = [
        node
        for node in tree.declarations()
        if kind(node) in _FUNCTIONS and f"::{qualified_name(node)}".endswith(f"::{wanted}")
    ]
    found = [node for node in found if qualified_name(node) == wanted] or found
    names = sorted({qualified_name(node) for node in found})
    if len(names) > 1:
        raise DayproofError(f"{name} is ambiguous: choose from {', '.join(names)}")
    return found


def full_name(name: str, declaration: Node) -> str:
    """The name as the user wrote it, after any namespaces that were left out."""
    return qualified_name(declaration).removesuffix(without_template_arguments(name)) + name


def parameter_types(function: Node) -> str:
    """What tells an overload from the others, such as `(const Date &)`."""
    return f"({', '.join(parameter.type.spelling for parameter in function.get_arguments())})"


def variables_for(parameters: list[str]) -> list[str]:
    """The variables of `--call` that these names stand for, or none unless each has its own."""
    known = ("year", "month", "day", "hour", "minute", "second", "count")
    roles = [roles_named(name.strip()) for name in parameters]
    found = [next((variable for variable in known if variable in each), "") for each in roles]
    return found if all(found) and len(set(found)) == len(found) else []


def callable_as(tree: Tree, name: str, definitions: list[Node]) -> tuple[Tree, list[Node]]:
    """The overloads that a plain call by this name can reach, and the tree that they are in."""
    if "<" in name:
        probe = f'# 1 "<entry>"\nauto dayproof_probe = &{name};\n'
        text, tree = tree.text, Tree(tree.text + probe, tree.dialect)
        if error := tree.error_after(len(text)):
            raise DayproofError(f"cannot tell which function {name} is ({error}): use --call")
        found = (path[0] for path in paths(tree.find("dayproof_probe")))
        definitions = [next(n.referenced for n in found if kind(n) == "DECL_REF_EXPR")]
    plain = [node for node in definitions if _why_not_callable(name, node) is None]
    if not plain:
        raise DayproofError(_why_not_callable(name, definitions[0]))
    return tree, plain


def _why_not_callable(name: str, function: Node) -> str | None:
    """Why a plain call cannot reach a function, and what to do; None if it can."""
    owner, _, own = name.rpartition("::")
    if kind(function) == "FUNCTION_TEMPLATE":
        return f"{name} is a template: give its arguments, as in '{name}<long>'"
    if kind(function.semantic_parent) == "CLASS_TEMPLATE":
        return f"{owner} is a template: give its arguments, as in '{owner}<long>::{own}'"
    return None
