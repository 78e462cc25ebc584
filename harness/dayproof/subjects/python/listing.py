"""The functions of a Python file, found by parsing it. See `finding/listed.py`."""

import ast
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path

from dayproof.errors import DayproofError
from dayproof.subjects.finding.listed import Listed, Parameter

EFFECTS = (
    r"\bopen\([^\n]*,\s*(mode\s*=\s*)?['\"][rbt]*[wax+]"
    r"|\.(write_text|write_bytes|mkdir|makedirs|unlink|rmdir|rmtree|touch|to_csv|to_excel|to_sql"
    r"|savefig|save|delete|commit|execute(many)?|send(all|mail|_mail|_message)?|connect)\("
    r"|\b(subprocess|socket|requests|httpx|urllib|smtplib|shutil|boto3|webbrowser)\.\w"
    r"|\bos\.(system|popen|remove|rename|replace|kill|fork|exec\w+|spawn\w+|chmod|_exit)\("
    r"|(?<![\w.])(urlopen|input|sleep)\(|\btime\.sleep\("
)


def list_functions(path: Path, text: str) -> Iterator[Listed]:
    try:
        with warnings.catch_warnings(action="ignore"):
            module = ast.parse(text)
    except SyntaxError as error:
        raise DayproofError(f"line {error.lineno}: {error.msg}") from None
    except (ValueError, RecursionError, MemoryError):
        raise DayproofError("Python cannot parse it") from None
    lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    # Of two definitions of one name, the later is the one that is called.
    return iter({each.name: each for each in _in_block(module.body, lines, ())}.values())


def _in_block(
    block: Sequence[ast.AST], lines: list[str], classes: tuple[ast.ClassDef, ...]
) -> Iterator[Listed]:
    for node in block:
        match node:
            case ast.ClassDef():
                yield from _in_block(node.body, lines, (*classes, node))
            case ast.FunctionDef() if not _decorators(node) & {"overload", "setter", "deleter"}:
                yield _function(node, lines, classes)
            case ast.Assign([ast.Name(name)], ast.Lambda(arguments, body)) if not classes:
                yield Listed(
                    name=name,
                    line=node.lineno,
                    parameters=_parameters(arguments),
                    comment=_comment_above(lines, node.lineno),
                    body="\n".join(lines[body.lineno - 1 : body.end_lineno]),
                )
            case ast.If() | ast.Try() | ast.ExceptHandler():
                yield from _in_block(list(ast.iter_child_nodes(node)), lines, classes)


def _function(node: ast.FunctionDef, lines: list[str], classes: tuple[ast.ClassDef, ...]) -> Listed:
    decorators, docstring = _decorators(node), ast.get_docstring(node)
    is_bound = bool(classes) and "staticmethod" not in decorators
    has_receiver = is_bound and "classmethod" not in decorators
    first_line = min([node.lineno, *(each.lineno for each in node.decorator_list)])
    body = node.body if docstring is None else node.body[1:]
    return Listed(
        name=".".join([*(each.name for each in classes), node.name]),
        line=node.lineno,
        parameters=_parameters(node.args)[1 if is_bound else 0 :],
        result=ast.unparse(node.returns) if node.returns else "",
        comment=f"{_comment_above(lines, first_line)}\n{docstring or ''}".strip(),
        body="\n".join(lines[body[0].lineno - 1 : node.end_lineno]) if body else "",
        receiver=classes[-1].name if has_receiver else "",
        fields=_fields(classes[-1]) if has_receiver else (),
    )


def _decorators(node: ast.FunctionDef) -> set[str]:
    """The last word of each: `setter` for `@year.setter`."""
    return {getattr(each, "id", "") or getattr(each, "attr", "") for each in node.decorator_list}


def _parameters(arguments: ast.arguments) -> tuple[Parameter, ...]:
    positional = [*arguments.posonlyargs, *arguments.args]
    required = len(positional) - len(arguments.defaults)
    optional = [index >= required for index in range(len(positional))]
    optional += [default is not None for default in arguments.kw_defaults]
    return tuple(
        Parameter(each.arg, ast.unparse(each.annotation) if each.annotation else "", is_optional)
        for each, is_optional in zip([*positional, *arguments.kwonlyargs], optional, strict=True)
    )


def _fields(node: ast.ClassDef) -> tuple[Parameter, ...]:
    """What makes an object: the constructor's parameters, or else the annotated attributes."""
    attributes = []
    for each in node.body:
        match each:
            case ast.FunctionDef("__init__" | "__new__", arguments):
                return _parameters(arguments)[1:]
            case ast.AnnAssign(ast.Name(name), annotation, value):
                attributes.append(Parameter(name, ast.unparse(annotation), value is not None))
    return tuple(attributes)


def _comment_above(lines: list[str], line: int) -> str:
    first = line - 1
    while first and lines[first - 1].lstrip().startswith("#"):
        first -= 1
    return "\n".join(each.strip().lstrip("#").strip() for each in lines[first : line - 1])
