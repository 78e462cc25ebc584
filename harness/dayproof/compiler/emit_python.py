"""Terms as Python, in the subset that `python_to_llvm` compiles."""

from collections.abc import Sequence

from dayproof.compiler.emit import Emitter
from dayproof.compiler.symbolic.terms import Atom

_OPERATIONS = {
    "div": "{} // {}",
    "mod": "{} % {}",
    "*": "{} * {}",
    "nonnegative": "1 if {} >= 0 else 0",
    "zero": "0 if {} else 1",
    "if": "{1} if {0} else {2}",
}


class PythonEmitter(Emitter):
    def linear(self, constant: int, parts: Sequence[tuple[int, str]]) -> str:
        pieces = [name if factor == 1 else f"{factor} * {name}" for factor, name in parts]
        if constant or not pieces:
            pieces.append(str(int(constant)))
        return f"({' + '.join(pieces)})".replace("+ -1 * ", "- ")

    def operation(self, atom: Atom, operands: Sequence[str]) -> str:
        if atom.operator == "and":
            return " and ".join(operands)
        return _OPERATIONS[atom.operator].format(*operands)

    def assignment(self, name: str, value: str) -> str:
        return f"{name} = {value}"

    def table(self, name: str, items: Sequence[str]) -> str:
        return f"{name} = ({', '.join(items)},)"

    def clamped(self, index: str, last: int) -> str:
        return f"max(0, min({last}, {index}))"
