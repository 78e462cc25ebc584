"""Making it a failure to reach outside an array through a pointer.

An access such as `p[i]` or `*p++` is compared with the *bounds* of the array that the pointer came
from: its address and its size. A pointer variable keeps its bounds in two variables beside it. For
any other pointer, such as a parameter, they are looked up by address among the subject's arrays
(see arrays.py). If none holds that address, the access goes unchecked.
"""

from typing import NamedTuple

from dayproof.subjects.c.checks.edits import HERE, Edits
from dayproof.subjects.c.reading.parts import (
    ARRAYS,
    CASTS,
    FunctionParts,
    Part,
    is_automatic,
    refers_to,
)
from dayproof.subjects.c.reading.syntax import kind


class Bounds(NamedTuple):
    """The names of two variables in C. A size of 0 means that the array is not known."""

    start: str
    size: str

    def declaration(self) -> str:
        return f"const volatile void *{self.start} = 0; dayproof_size {self.size} = 0;"

    def assign(self, start: str, size: str) -> str:
        return f"{self.start} = (const volatile void *){start}, {self.size} = {size}"

    def look_up(self, pointer: str) -> str:
        return f"{self.size} = dayproof_find((const volatile void *){pointer}, &{self.start});"

    def require(self, pointer: str) -> str:
        access = f"(const volatile void *){pointer}, sizeof *{pointer}"
        return f"dayproof_require_within({self.start}, {self.size}, {access}, {HERE});"


class PointerChecks:
    """The checks of one function."""

    def __init__(self, function: FunctionParts, edits: Edits) -> None:
        self._function, self._edits = function, edits
        self._bounds: dict[Part, Bounds] = {}
        # Whether some pointer's array is to be looked up by its address.
        self.looks_up = False

    def add(self) -> None:
        for part in self._function.parts:
            pointer = _pointer_of(part)
            if pointer and self._needs_check(part, pointer) and _can_wrap(pointer):
                self._check(part, pointer)

    def _needs_check(self, access: Part, pointer: Part) -> bool:
        """The compiler checks `array[i]`, and `*out` of a parameter that never moves is safe."""
        source = origin(pointer)
        if access.kind == "ARRAY_SUBSCRIPT_EXPR":
            return not pointer.inner.is_array or source.kind == "STRING_LITERAL"
        if source is not pointer.inner:
            return True
        variable = self._variable(source)
        return variable is not None and (variable.kind == "VAR_DECL" or self._changes(variable))

    def _check(self, access: Part, pointer: Part) -> None:
        bounds = self._new_bounds()
        if access.kind == "ARRAY_SUBSCRIPT_EXPR":
            at = self._edits.new_name("at")
            before = f"(*({{ {bounds.declaration()} {self._edits.auto} {at} = &("
            self._edits.wrap(access, before, f"); {bounds.require(at)} {at}; }}))")
        else:
            self._edits.do_around(pointer, bounds.declaration(), bounds.require("@"))
        self._fill_bounds(pointer, bounds)

    def _fill_bounds(self, pointer: Part, bounds: Bounds) -> None:
        """Make working out a pointer also give `bounds` those of its array."""
        source, edits = origin(pointer), self._edits
        if source.kind == "CONDITIONAL_OPERATOR":
            for branch in source.children[1:]:
                if not _is_null(branch):
                    self._fill_bounds(branch, bounds)
        elif source.kind == "STRING_LITERAL":
            edits.do_around(source, "", f"{bounds.assign('@', str(source.type.get_size()))};")
        elif name := _variable_holding(source):
            edits.do_first(pointer, bounds.assign(f"&{name}", f"sizeof({name})"))
        elif variable := self._variable(source):
            edits.do_first(pointer, bounds.assign(*self._bounds_of(variable)))
        else:
            self.looks_up = True
            edits.do_around(source, "", bounds.look_up("@"))

    def _variable(self, mention: Part) -> Part | None:
        """The pointer variable that this names, if all that changes it can be seen."""
        function = self._function
        for variable in (*function.parameters, *function.locals):
            if refers_to(mention, variable) and not mention.is_array and not _is_constant(variable):
                uses = function.uses(variable)
                plain = uses and all(u.outer.is_conversion or _is_changed(u) for u in uses)
                return variable if plain and _is_pointer(variable) else None
        return None

    def _changes(self, variable: Part) -> bool:
        return any(map(_is_changed, self._function.uses(variable) or ()))

    def _bounds_of(self, variable: Part) -> Bounds:
        """The bounds that are kept beside a pointer variable, which are added when first needed."""
        if variable not in self._bounds:
            bounds = self._bounds[variable] = self._new_bounds()
            statements = bounds.declaration()
            if variable.kind == "PARM_DECL":
                self.looks_up = True
                statements += bounds.look_up(variable.node.spelling)
            self._edits.declare_in(self._function, statements)
            for value in self._values_of(variable):
                self._keep_bounds(value, bounds)
        return self._bounds[variable]

    def _values_of(self, variable: Part) -> list[Part]:
        """Its first value, and each that is assigned to it."""
        first = variable.children[-1:] if variable.kind == "VAR_DECL" else []
        while first and first[0].kind == "INIT_LIST_EXPR":
            first = first[0].children
        uses = self._function.uses(variable) or []
        later = [u.outer.children[1] for u in uses if u.outer.operator == "=" and _is_changed(u)]
        name = variable.node.location.offset
        return [value for value in first + later if value.extent[0] > name]

    def _keep_bounds(self, value: Part, kept: Bounds) -> None:
        """Update a variable's bounds when it is given this value."""
        if not _is_pointer(value.inner):  # A null pointer.
            return
        if not _can_wrap(value):
            self._edits.do_first(value, f"{kept.size} = 0")
            return
        bounds = self._new_bounds()
        self._edits.do_around(value, bounds.declaration(), f"{kept.assign(*bounds)};")
        self._fill_bounds(value, bounds)

    def _new_bounds(self) -> Bounds:
        return Bounds(*map(self._edits.new_name, Bounds._fields))


def origin(pointer: Part) -> Part:
    """What a pointer is made from by arithmetic and casts: `table` in `(char *)&table[1] + i`."""
    part = pointer.inner
    while True:
        if part.operator == "&x" and part.children[0].inner.kind == "ARRAY_SUBSCRIPT_EXPR":
            operands = part.children[0].inner.children
        elif part.operator in ("+", "-", "++", "--", "+=", "-="):
            operands = part.children
        else:
            operands = part.children[-1:] if part.kind in CASTS else []
        pointers = [operand.inner for operand in operands if _is_pointer(operand.inner)]
        if not pointers:
            return part
        part = pointers[0]


def whole_object(part: Part) -> Part:
    """What an element or a field lies in: `rows` for `rows[i].first`, but `p->a` for `p->a[i]`."""
    while part.kind in ("ARRAY_SUBSCRIPT_EXPR", "MEMBER_REF_EXPR") and part.children:
        whole = part.children[0].inner
        if not whole.is_array and kind(whole.type) != "RECORD":
            break
        part = whole
    return part


def _pointer_of(access: Part) -> Part | None:
    """The pointer in `p[i]`, `*p` or `p->field`, unless only an address is taken from that."""
    if access.kind not in ("ARRAY_SUBSCRIPT_EXPR", "MEMBER_REF_EXPR") and access.operator != "*x":
        return None
    pointer = next(filter(_is_pointer, access.children), None)
    if pointer is None or not _points_to_data(pointer):
        return None
    whole = access
    while whole.outer.kind == "MEMBER_REF_EXPR":
        whole = whole.outer
    return None if whole.outer.operator == "&x" else pointer


def _is_pointer(part: Part) -> bool:
    return kind(part.type) in ("POINTER", *ARRAYS)


def _points_to_data(pointer: Part) -> bool:
    plain = pointer.type
    target = plain.get_pointee() if kind(plain) == "POINTER" else plain.element_type
    return kind(target) not in ("FUNCTIONPROTO", "FUNCTIONNOPROTO", "VOID", "INCOMPLETEARRAY")


def _is_null(pointer: Part) -> bool:
    """Whether it is made from a number, as `0` and `NULL` are."""
    return not _is_pointer(pointer.inner) or origin(pointer).kind in CASTS


def _variable_holding(array: Part) -> str:
    """`table` for the arrays `table`, `table[leap]` and `table.days`; for anything else, ""."""
    if not array.is_array or kind(array.type) != "CONSTANTARRAY":
        return ""
    whole = whole_object(array)
    named = whole.kind == "DECL_REF_EXPR" and kind(whole.node.referenced) == "VAR_DECL"
    return whole.text if named and whole.type.get_size() > 0 else ""


def _is_changed(mention: Part) -> bool:
    outer = mention.outer
    return outer.changes_its_operand and mention.is_first_in(outer)


def _can_wrap(pointer: Part) -> bool:
    """Whether statements can be put around it.

    They cannot in a constant's value, nor if it may point into a temporary, which they would end.
    """
    for part in origin(pointer).walk():
        makes_one = part.kind == "CALL_EXPR" and any(kind(p.type) == "RECORD" for p in part.walk())
        if makes_one or part.kind in ("COMPOUND_LITERAL_EXPR", "INIT_LIST_EXPR"):
            return False
    part = pointer
    while part.kind not in ("VAR_DECL", "COMPOUND_STMT"):
        part = part.parent
    return not _is_constant(part) and origin(pointer).kind != "CXX_THIS_EXPR"


def _is_constant(variable: Part) -> bool:
    """Whether it is a variable that gets its first value before the function runs."""
    if variable.kind != "VAR_DECL":
        return False
    return not is_automatic(variable) or "constexpr" in variable.text
