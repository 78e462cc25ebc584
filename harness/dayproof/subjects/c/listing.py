"""The functions of a C or C++ file, read with no preprocessor. See `finding/listed.py`."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from tree_sitter import Language, Node, Parser

from dayproof.subjects.finding.listed import Listed, Parameter

EFFECTS = (
    r"(?<![\w.>])(fopen|freopen|open|creat|unlink|remove|rename|mkdir|system|popen|fork|exec[lv]\w*"
    r"|socket|connect|ioctl|settimeofday|clock_settime|u?sleep|nanosleep|scanf|getchar"
    r"|digitalWrite|delay(Microseconds)?|(HAL_)?(I2C|SPI|i2c|spi)_\w+|regmap_\w+)\s*\("
    r"|\b(ofstream|fstream|cin)\b|\b(Wire|SPI|EEPROM)\.\w+"
)

_CLASSES = ("class_specifier", "struct_specifier")
_NAMES = ("identifier", "field_identifier", "qualified_identifier")
# What may hold a function's definition. An `ERROR` is what a macro left the parser unable to read.
_HOLDERS = re.compile(
    r"translation_unit|(field_)?declaration(_list)?|linkage_specification|template_declaration"
    r"|preproc_(if|ifdef|else|elif|elifdef)|type_definition|ERROR|compound_statement"
    r"|labeled_statement"
)


def list_functions(path: Path, text: str) -> Iterator[Listed]:
    source = text.encode(errors="replace")
    root = _parser(is_c=path.suffix == ".c").parse(source).root_node
    definitions, classes = _definitions_and_classes(root)
    for node, scope, is_member in definitions:
        declarator = _function_declarator(node)
        name_node = declarator and declarator.child_by_field_name("declarator")
        if not (declarator and name_node and name_node.type in _NAMES):
            continue
        *outer, name = [*scope, *re.sub(r"<.*>|\s", "", _text(name_node)).split("::")]
        if not name.isidentifier() or name in ("main", "if", "while", "for", "switch"):
            continue
        head = source[node.start_byte : declarator.start_byte].decode(errors="replace")
        # Outside its class, a method does not say whether it is static.
        is_method = is_member or len(outer) > len(scope)
        is_bound = is_method and not re.search(r"\b(static|friend)\b", head) and name != outer[-1]
        yield Listed(
            name="::".join([*outer, name]),
            line=name_node.start_point.row + 1,
            parameters=_parameters(declarator),
            result=" ".join(head.split()),
            comment=_comment_above(node),
            body=_text(node.child_by_field_name("body")),
            receiver=outer[-1] if is_bound else "",
            fields=classes.get(outer[-1], ()) if is_bound else (),
        )


@cache
def _parser(*, is_c: bool) -> Parser:
    if is_c:
        import tree_sitter_c

        return Parser(Language(tree_sitter_c.language()))
    import tree_sitter_cpp

    return Parser(Language(tree_sitter_cpp.language()))


def _definitions_and_classes(
    root: Node,
) -> tuple[list[tuple[Node, tuple[str, ...], bool]], dict[str, tuple[Parameter, ...]]]:
    """Each definition, with its scope and whether it is in a class; and each class's fields."""
    definitions, classes = [], {}
    waiting: list[tuple[Node, tuple[str, ...], bool]] = [(root, (), False)]
    while waiting:
        node, scope, is_member = waiting.pop()
        body, inside = node.child_by_field_name("body"), []
        if node.type == "function_definition" and body:
            if _function_declarator(node):
                definitions.append((node, scope, is_member))
            else:  # A macro before `namespace x {` or `class X {` makes it look like a function.
                inside = [body]
        elif node.type in (*_CLASSES, "namespace_definition") and body:
            name = _text(node.child_by_field_name("name"))
            scope, is_member = (*scope, name) if name else scope, node.type in _CLASSES
            classes[name], inside = _fields(body), [body]
        elif _HOLDERS.fullmatch(node.type):
            inside = node.named_children
        waiting += ((child, scope, is_member) for child in reversed(inside))
    return definitions, classes


def _function_declarator(definition: Node) -> Node | None:
    node = definition.child_by_field_name("declarator")
    while node and node.type != "function_declarator":
        node = _inner(node)
    return node


def _inner(declarator: Node) -> Node | None:
    """What a pointer, a reference or an array declares."""
    if declarator.type == "reference_declarator" and declarator.named_children:
        return declarator.named_children[-1]
    return declarator.child_by_field_name("declarator")


def _parameters(declarator: Node) -> tuple[Parameter, ...]:
    listed = declarator.child_by_field_name("parameters")
    found = []
    for each in listed.named_children if listed else ():
        if each.type == "identifier":  # K&R
            found.append(Parameter(_text(each)))
        elif each.type.endswith("parameter_declaration") and _text(each) != "void":
            name = _declared_name(each.child_by_field_name("declarator"))
            is_optional = each.type.startswith("optional")
            found.append(Parameter(name, _text(each.child_by_field_name("type")), is_optional))
    return tuple(found)


def _fields(body: Node) -> tuple[Parameter, ...]:
    return tuple(
        Parameter(name, _text(member.child_by_field_name("type")))
        for member in body.named_children
        if member.type == "field_declaration"
        for declarator in member.children_by_field_name("declarator")
        if (name := _declared_name(declarator))
    )


def _declared_name(node: Node | None) -> str:
    """Empty for a function, or for a parameter with no name."""
    while node and node.type not in (*_NAMES, "function_declarator"):
        node = _inner(node)
    return _text(node) if node and node.type in _NAMES else ""


def _comment_above(node: Node) -> str:
    if node.parent and node.parent.type == "template_declaration":
        node = node.parent
    comments = []
    while (above := node.prev_sibling) and above.type == "comment":
        if above.end_point.row < node.start_point.row - 2:
            break
        comments.append(_text(node := above))
    return "\n".join(reversed(comments))


def _text(node: Node | None) -> str:
    return node.text.decode(errors="replace") if node and node.text else ""
