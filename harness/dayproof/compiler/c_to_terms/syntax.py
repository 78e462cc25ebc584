"""A wrapper of libclang's syntax tree, which reads each part once and only when it is needed.

clang recovers from an error by leaving code out, sometimes with no message. So a declaration is
refused if it holds an error, and a statement is refused if its text holds code that is missing from
its children (see `Node.outline`).
"""

import ctypes
import re
from collections.abc import Sequence
from functools import cache, cached_property
from typing import Any, NoReturn

from clang import cindex

from dayproof.compiler.c_to_terms import clang_types, stack
from dayproof.compiler.c_to_terms.types import Array, Integer, Pointer, Type
from dayproof.compiler.python_source import MAX_NESTING, TOO_DEEP, Unsupported

_FILE = "unit"
# Appended to the text. The sizes of these variables give the width of `int` and the C++ standard.
_PROBE = "\nint dayproof_int;\n#ifdef __cplusplus\nchar dayproof_std[__cplusplus / 100];\n#endif\n"
# A built-in of gcc's, without which clang cannot compare tuples. It has its own for the same.
_GCC_SEQUENCE = re.compile(r"integer_sequence<_Tp, __integer_pack\((_Tp\(_Num\)|_Num)\)\.\.\.>")
# The outlines of statements with no text. `{}` is for all the children but the last.
_WRITTEN_BY_CLANG = {
    **{"COMPOUND_STMT": "{{{}@}}", "IF_STMT": "if({})@"},
    **{"DECL_STMT": "{}@;", "RETURN_STMT": "return{}@"},
}
_BLANKS = re.compile(rb"^[ \t]*#.*$|\s", re.MULTILINE)
# In the order of libclang's CXBinaryOperatorKind and CXUnaryOperatorKind, which begin at 1.
_BINARY = (
    ".* ->* * / % + - << >> <=> < > <= >= == != & ^ | && || = *= /= %= += -= <<= >>= &= ^= |= ,"
)
_UNARY = "x++ x-- ++ -- & * + - ~ ! __real __imag __extension__ co_await"
_EVALUATED_TO_INT, _EVALUATED_TO_FLOAT = 1, 2
_INTEGRAL_ARGUMENT = 4
# With these a float may be kept wider than its type, or a sum may be reordered.
_LOOSE_FLOATS = re.compile(r"fast|unsafe-math|associative|reciprocal|387|single-prec|-m32|i.86")


@cache
def _libclang_function(name: str, result: Any, *arguments: Any) -> Any:
    """A function of libclang that its Python binding lacks. The binding itself is not changed."""
    return ctypes.CFUNCTYPE(result, *arguments)((name, cindex.conf.lib))


class TranslationUnit:
    """One preprocessed source file, parsed by libclang."""

    def __init__(self, text: str, arguments: Sequence[str]) -> None:
        text = _GCC_SEQUENCE.sub(r"__make_integer_seq<integer_sequence, _Tp, _Num>", text)
        self.text = (text + _PROBE).encode(errors="replace")
        self.has_loose_floats = any(map(_LOOSE_FLOATS.search, arguments))
        options = [*arguments, "-ferror-limit=0", "-w"]
        try:
            self.tree = cindex.Index.create().parse(_FILE, options, [(_FILE, self.text)])
        except cindex.TranslationUnitLoadError:
            raise Unsupported("code that clang cannot read") from None
        self._nodes: dict[int, list[Node]] = {}
        # The structs that have been read, by a name that is unique in the unit.
        self.types: dict[str, Type] = {}
        # The offsets of errors in system headers, which matter only if that code is used.
        self._error_offsets = []
        for error in self.tree.diagnostics:
            if error.severity >= error.Fatal or not error.location.is_in_system_header:
                where = _describe_location(error.location)
                raise Unsupported(f"code that clang rejects ({error.spelling}) at {where}")
            self._error_offsets.append(error.location.offset)
        self.top_level = list(self.tree.cursor.get_children())
        probes = {cursor.spelling: cursor.type for cursor in self.top_level[-2:]}
        self.int = Integer("INT", 8 * probes["dayproof_int"].get_size(), True)
        # The year of the C++ standard, or 0 for C.
        self.cpp: int = probes["dayproof_std"].get_size() if "dayproof_std" in probes else 0

    @cached_property
    def own_text(self) -> bytes:
        """The text without the system headers, whose line markers have the flag 3."""
        pieces = re.split(rb'^# \d+ "[^\n]*"([ \d]*)$', self.text, flags=re.MULTILINE)
        flagged = zip([b"", *pieces[1::2]], pieces[::2], strict=True)
        return b"".join(piece for flags, piece in flagged if b"3" not in flags)

    def node(self, cursor: Any) -> "Node":
        """The node of a declaration. It is the same object each time, so it can be a key."""
        known = self._nodes.setdefault(cursor.hash, [])
        for node in known:
            if node.cursor == cursor:
                return node
        node = Node(self, cursor)
        start, end = node.extent
        invalid = _libclang_function("clang_isInvalidDeclaration", ctypes.c_uint, cindex.Cursor)(
            cursor
        )
        if invalid or any(start <= offset <= end for offset in self._error_offsets):
            node.refuse(f"{node.name}, which clang cannot read,")
        known.append(node)
        return node

    def function(self, name: str) -> "Node":
        """The definition of a function, at the top level or within `extern "C"`."""
        pending = list(self.top_level)
        while pending:
            node = Node(self, pending.pop())
            if node.kind in ("LINKAGE_SPEC", "UNEXPOSED_DECL"):
                pending += node.cursor.get_children()
            elif node.name == name and node.cursor.is_definition():
                return self.node(node.cursor)
        raise Unsupported(f"code in which clang finds no {name}")


def _describe_location(location: Any) -> str:
    """Such as "line 6 of dates.h": the user's own line, going by the preprocessor's markers."""
    name, line = cindex._CXString(), ctypes.c_uint()
    pointers = [ctypes.c_void_p] * 3
    presumed = _libclang_function(
        "clang_getPresumedLocation", None, cindex.SourceLocation, *pointers
    )
    presumed(location, ctypes.byref(name), ctypes.byref(line), None)
    file = cindex._CXString.from_result(name).rpartition("/")[2]
    return f"line {line.value}" + ("" if file in (_FILE, "") else f" of {file}")


class Node:
    """A declaration, statement or expression. `kind` is libclang's name, as "IF_STMT"."""

    def __init__(self, unit: TranslationUnit, cursor: Any, depth: int = 0) -> None:
        self.unit, self.cursor = unit, cursor
        # How many levels it lies below its declaration.
        self.depth = depth
        if depth > MAX_NESTING:
            self.refuse(TOO_DEEP)
        try:
            self.kind: str = cursor.kind.name
        except ValueError:  # The Python binding has no name for this kind of node.
            self.kind = "UNKNOWN_CONSTRUCT"

    def refuse(self, construct: str) -> NoReturn:
        raise Unsupported(f"{construct} at {self.location}")

    @cached_property
    def location(self) -> str:
        return _describe_location(self.cursor.location)

    @cached_property
    def name(self) -> str:
        return str(self.cursor.spelling)

    @cached_property
    def type(self) -> Type:
        kind = clang_types.read(self, self.cursor.type)
        return Pointer(kind.of) if isinstance(kind, Array) and self._is_decayed() else kind

    def _is_decayed(self) -> bool:
        """Whether this is really a pointer, although libclang gives it an array's type.

        That happens to a parameter such as `int t[3]`, and to each expression made from one.
        """
        match self.kind:
            case "PARM_DECL":
                return True
            case "DECL_REF_EXPR":
                return isinstance(self.target.type, Pointer)
            case "UNARY_OPERATOR" if self.operator == "*":
                return False
            case "VAR_DECL":
                return bool(self.initialiser and isinstance(self.initialiser.type, Pointer))
        keeps_operand_type = (
            self.kind in ("PAREN_EXPR", "UNEXPOSED_EXPR") or "OPERATOR" in self.kind
        )
        sources = self.operands[1:] if self.kind == "CONDITIONAL_OPERATOR" else self.operands
        return keeps_operand_type and any(isinstance(source.type, Pointer) for source in sources)

    @cached_property
    def result_type(self) -> Type:
        return clang_types.read(self, self.cursor.result_type)

    @cached_property
    def is_system(self) -> bool:
        return bool(self.cursor.location.is_in_system_header)

    @cached_property
    def is_in_std(self) -> bool:
        """Whether it is declared by the C++ standard library."""
        return self.is_system and str(self.cursor.get_usr()).startswith("c:@N@std@")

    @cached_property
    def is_copy(self) -> bool:
        """Whether it is a call that only copies or moves a struct."""
        if len(self.arguments) != 1:
            return False
        callee = self.cursor.referenced
        if callee is None:  # libclang names no constructor for a copy that may be left out.
            return len(self.operands) == 1 and self.arguments[0].type == self.type
        return bool(callee.is_copy_constructor() or callee.is_move_constructor())

    @cached_property
    def first_template_number(self) -> int | None:
        """The 1 of `get<1>`."""
        kind = _libclang_function(
            "clang_Cursor_getTemplateArgumentKind", ctypes.c_int, cindex.Cursor, ctypes.c_uint
        )
        is_number = kind(self.cursor, 0) == _INTEGRAL_ARGUMENT
        return int(self.cursor.get_template_argument_value(0)) if is_number else None

    @cached_property
    def body(self) -> "Node":
        last = self.children[-1] if self.children else self
        if last.kind != "COMPOUND_STMT" or "..." in self.cursor.type.spelling:
            self.refuse(f"{self.name}, which is variadic or has no plain body,")
        return last

    @cached_property
    def enumerator(self) -> int:
        """The value of an enum's constant."""
        self.unit.node(self.cursor.semantic_parent)  # An error may have shifted its value.
        return int(self.cursor.enum_value)

    @cached_property
    def is_const(self) -> bool:
        return bool(self.cursor.type.get_canonical().is_const_qualified())

    @cached_property
    def is_static(self) -> bool:
        """Whether a variable outlives a call."""
        test = _libclang_function(
            "clang_Cursor_hasVarDeclGlobalStorage", ctypes.c_int, cindex.Cursor
        )
        return bool(test(self.cursor) == 1)

    @cached_property
    def is_expression(self) -> bool:
        return self.kind == "UNKNOWN_CONSTRUCT" or bool(self.cursor.kind.is_expression())

    @cached_property
    def children(self) -> list["Node"]:
        stack.require_room()
        # `case 1: case 2: ...` nests in the tree, but is read by a loop, so it may be any length.
        depth = self.depth if self.kind == "CASE_STMT" else self.depth + 1
        return [Node(self.unit, child, depth) for child in self.cursor.get_children()]

    @cached_property
    def operands(self) -> list["Node"]:
        """The children that are expressions, without those that name a type or a namespace."""
        return [child for child in self.children if child.is_expression]

    @cached_property
    def arguments(self) -> list["Node"]:
        return [
            Node(self.unit, argument, self.depth + 1) for argument in self.cursor.get_arguments()
        ]

    @cached_property
    def parameters(self) -> list["Node"]:
        return [self.unit.node(parameter) for parameter in self.cursor.get_arguments()]

    @cached_property
    def target(self) -> "Node":
        """The declaration that an expression names, or that a declaration is."""
        cursor = self.cursor.referenced
        if cursor is None or not cursor.kind.is_declaration():
            self.refuse("an indirect call")
        return self.unit.node(cursor)

    @cached_property
    def definition(self) -> "Node | None":
        cursor = self.cursor.get_definition()
        return None if cursor is None else self.unit.node(cursor)

    @cached_property
    def initialiser(self) -> "Node | None":
        find = _libclang_function(
            "clang_Cursor_getVarDeclInitializer", cindex.Cursor, cindex.Cursor
        )
        cursor = find(self.cursor)
        cursor._tu = self.unit.tree  # The binding keeps the unit alive through each cursor.
        return None if cursor.kind.is_invalid() else Node(self.unit, cursor, self.depth + 1)

    @cached_property
    def operator(self) -> str:
        """The symbol of an operator, such as "+=". The postfix ones are "x++" and "x--"."""
        arity, names = ("Unary", _UNARY) if self.kind == "UNARY_OPERATOR" else ("Binary", _BINARY)
        kind = _libclang_function(
            f"clang_getCursor{arity}OperatorKind", ctypes.c_int, cindex.Cursor
        )
        number: int = kind(self.cursor)
        return names.split()[number - 1] if number else ""

    @cached_property
    def constant(self) -> int:
        """The value of a literal or a `sizeof`.

        It must not be used on other expressions: clang would evaluate an overflow without a word.
        """
        if not isinstance(self.type, Integer) or self.type.bits > 64:
            self.refuse("a constant that clang cannot evaluate")
        value = self._evaluated(_EVALUATED_TO_INT, "LongLong", ctypes.c_longlong)
        return int(value if self.type.signed else value % (1 << self.type.bits))

    @cached_property
    def float_constant(self) -> float:
        return float(self._evaluated(_EVALUATED_TO_FLOAT, "Double", ctypes.c_double))

    def _evaluated(self, wanted: int, name: str, ctype: Any) -> Any:
        handle = ctypes.c_void_p
        result = _libclang_function("clang_Cursor_Evaluate", handle, cindex.Cursor)(self.cursor)
        kind_of = _libclang_function("clang_EvalResult_getKind", ctypes.c_int, handle)
        if not result or kind_of(result) != wanted:
            self.refuse("a constant that clang cannot evaluate")
        value = _libclang_function(f"clang_EvalResult_getAs{name}", ctype, handle)(result)
        _libclang_function("clang_EvalResult_dispose", None, handle)(result)
        return value

    @cached_property
    def extent(self) -> tuple[int, int]:
        """The offsets in the unit's text at which it starts and ends."""
        extent = self.cursor.extent
        return extent.start.offset, extent.end.offset

    @cached_property
    def outline(self) -> str:
        """Its text without blanks, and with `@` for each child: `if(@)@;else@`.

        Code that clang has dropped from the tree is not a child, so it shows up here as text.
        """
        at, end = self.extent
        if self.kind in _WRITTEN_BY_CLANG and self._has_no_text():
            return _WRITTEN_BY_CLANG[self.kind].format("@" * (len(self.children) - 1))
        pieces = []
        for child in self.children:
            pieces.append(self.unit.text[at : child.extent[0]])
            at = max(at, child.extent[1])
        pieces.append(self.unit.text[at:end])
        return "@".join(_BLANKS.sub(b"", piece).decode(errors="replace") for piece in pieces)

    def _has_no_text(self) -> bool:
        """Whether it is part of the body that clang writes for a comparison that is `= default`."""
        first_words = (b"{", b"if", b"return")
        start, end = self.extent
        text = self.unit.text[start:end]
        return text not in first_words and bool(re.fullmatch(rb"\w+|\W", text))

    def require_outline(self, pattern: str, construct: str) -> re.Match[str]:
        """Match the outline against a regular expression, or else refuse it as `construct`."""
        match = re.fullmatch(pattern, self.outline)
        if not match:
            self.refuse(construct)
        return match
