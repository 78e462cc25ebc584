"""The methods of a Java file, found by parsing it. See `finding/listed.py`."""

from collections.abc import Iterator
from pathlib import Path

from dayproof.subjects.finding.listed import Listed, Parameter
from dayproof.subjects.java.syntax import Class, Member, Unit, modifiers_of
from dayproof.subjects.runners.trees import text_of

EFFECTS = (
    r"\bnew\s+(\w+\.)*(FileWriter|FileOutputStream|RandomAccessFile|ProcessBuilder|\w*Socket|URL)\b"
    r"|\bFiles\.(write|create|delete|move|copy|newOutputStream|newBufferedWriter)"
    r"|\b(System\.(exit|in)|Runtime\.getRuntime|Thread\.sleep|DriverManager|HttpClient)\b"
    r"|\.(mkdirs?|createNewFile|renameTo|openConnection|execute\w*|save\w*|persist|commit|send\w*"
    r"|await|sleep)\("
)
_TESTS = {"@Test", "@ParameterizedTest", "@RepeatedTest", "@TestFactory"}


def list_functions(path: Path, text: str) -> Iterator[Listed]:
    """Overloads share a name, and each of them is listed."""
    unit = Unit(path, text)
    methods = [each for owner in unit.classes for each in owner.having("method") if each.body]
    owners: dict[str, set[Class]] = {}
    for method in methods:
        owners.setdefault(method.name, set()).add(method.owner)
    for method in methods:
        if not modifiers_of(method.node) & _TESTS:
            yield _listed(method, is_alone=len(owners[method.name]) == 1)


def _listed(method: Member, is_alone: bool) -> Listed:
    """`is_alone` is whether no other class of the file has a method of its name."""
    owner = method.owner
    is_short = is_alone and owner.outer is None
    return Listed(
        name=method.name if is_short else f"{owner.path}.{method.name}",
        line=(method.node.child_by_field_name("name") or method.node).start_point.row + 1,
        parameters=tuple(Parameter(*each) for each in method.variables),
        result="" if method.result == "void" else method.result,
        comment=method.comment,
        body=text_of(method.body),
        receiver="" if method.is_static else owner.name,
        fields=() if method.is_static else tuple(Parameter(*each) for each in owner.fields),
    )
