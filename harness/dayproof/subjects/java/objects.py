"""Values for parameters: a standard type's, or an object of one of the project's own classes."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dayproof.operations.spellings import DATE, TIME
from dayproof.subjects.detection.names import roles_named
from dayproof.subjects.java import standard_types
from dayproof.subjects.java.sources import Sources
from dayproof.subjects.java.syntax import Class, Member, Variable, erased, modifiers_of
from dayproof.subjects.runners import shapes
from dayproof.subjects.runners.shapes import Shape

# How deep objects may lie within objects, as a date does in a person.
_MAX_DEPTH = 2
_FILLERS = {"String": '"x"', "boolean": "false", "char": "'x'"}


class Made(NamedTuple):
    """One way to make a value."""

    shape: Shape
    # The project's constructors and methods that making it calls.
    runs: tuple[Member, ...] = ()


class Maker:
    """It writes code that will stand within `caller`. A moment has its date in `zone`."""

    def __init__(self, sources: Sources, caller: Class, zone: str) -> None:
        self._sources, self._caller, self._zone = sources, caller.outermost, zone

    def ways(self, written: str, within: Class, depth: int = 0) -> list[Made]:
        """For a type as it is written within a class, the likeliest first."""
        if written.endswith("[]") or erased(written) == "List":
            return self._rows(written)
        if erased(written) == "Optional":
            held = self.ways(written.partition("<")[2][:-1], within, depth)
            return [each._replace(shape=_optional(each.shape)) for each in held]
        if own := self._sources.find(written, within.unit, within):
            return self.dated_objects(own, depth) if depth < _MAX_DEPTH else []
        found = standard_types.argument(within.unit.full_name(erased(written)), self._zone)
        return [Made(found)] if found else []

    def dated_objects(self, owner: Class, depth: int = 0) -> list[Made]:
        """The ways to make an object that holds a date, or a number that may be one."""
        if owner.kind == "enum":
            return _constants(owner)
        found = [
            (_oddness(made.shape, member), made)
            for member, variables, head in self._makers(owner)
            if (made := self._filled(owner, member, variables, head, depth))
        ]
        ways = [made for _, made in sorted(found, key=lambda each: each[0])]
        return ways + self._by_fields(owner, depth)

    def plain_object(self, owner: Class) -> Made | None:
        """One that is made from nothing: by a constructor, or as an enum's only constant."""
        if owner.kind == "enum" and len(constants := owner.having("constant")) == 1:
            make, shown = (f"{each}.{constants[0].name}" for each in (owner.full_name, owner.name))
            return Made(Shape((), make, shown), (constants[0],))
        for member, variables, (make, shown) in self._makers(owner):
            if not variables and (member is None or member.kind == "constructor"):
                return Made(Shape((), f"{make}()", f"{shown}()"), (member,) if member else ())
        return None

    def _makers(
        self, owner: Class
    ) -> Iterator[tuple[Member | None, Sequence[Variable], tuple[str, str]]]:
        """Each constructor or factory, with its parameters, and its name in code and as shown."""
        constructors = owner.having("constructor")
        head = f"new {owner.full_name}", f"new {owner.name}"
        if owner.is_inner and owner.outer and (outer := self.plain_object(owner.outer)):
            head = f"{outer.shape.make}.new {owner.name}", f"{outer.shape.shown}.new {owner.name}"
        elif owner.is_inner:
            return
        if owner.kind == "record":
            # A compact constructor lists no parameters.
            own = (each for each in constructors if each.variables in ((), owner.components))
            yield next(own, None), owner.components, head
            constructors = [each for each in constructors if each.variables]
        elif owner.kind == "class" and not owner.is_abstract and not constructors:
            yield None, (), head
        for each in constructors if not owner.is_abstract and owner.kind != "enum" else ():
            if self._can_reach(each):
                yield each, each.variables, head
        for each in owner.having("method"):
            is_factory = each.is_static and erased(each.result) == owner.name
            if is_factory and each.name in ("of", "create", "valueOf") and self._can_reach(each):
                names = (f"{name}.{each.name}" for name in (owner.full_name, owner.name))
                yield each, each.variables, (next(names), next(names))

    def _filled(
        self,
        owner: Class,
        member: Member | None,
        variables: Sequence[Variable],
        head: tuple[str, str],
        depth: int,
    ) -> Made | None:
        """A call whose dates are slots. Its other arguments, such as a name, are fixed."""
        parts = self._parts(owner, variables, depth)
        if not any(each.shape.slots for each in parts.values()):
            return None
        places = ", ".join(f"{{{index}}}" for index in range(len(parts)))
        fields = {name: each.shape for name, each in parts.items()}
        shape = shapes.record(fields, f"{head[0]}({places})", (), f"{head[1]}({places})")
        runs = [each for part in parts.values() for each in part.runs]
        return Made(shape, (*runs, member) if member else tuple(runs))

    def _parts(self, owner: Class, variables: Sequence[Variable], depth: int) -> dict[str, Made]:
        parts = {}
        for name, written in variables:
            made = next(iter(self.ways(written, owner, depth + 1)), None)
            if made and (len(variables) == 1 or _is_dated(name, made.shape)):
                parts[name] = made
            else:
                is_number = written in standard_types.NUMBERS
                make = _FILLERS.get(written, f"({written}) 1" if is_number else "null")
                parts[name] = Made(Shape((), make, "1" if is_number else make))
        return parts

    def _by_fields(self, owner: Class, depth: int) -> list[Made]:
        """A plain object whose fields are then set, one by one or through setters."""
        plain = self.plain_object(owner)
        if plain is None or owner.kind != "class":
            return []
        setters = {each.name.lower(): each for each in owner.having("method")}
        fields: dict[str, Shape] = {}
        statements, runs = [], list(plain.runs)
        for member in owner.having("field"):
            is_set = not member.is_static and "final" not in modifiers_of(member.node)
            for name, written in member.variables if is_set else ():
                made = next(iter(self.ways(written, owner, depth + 1)), None)
                setter = setters.get(f"set{name.lower()}")
                if made and _is_dated(name, made.shape) and self._can_reach(setter or member):
                    place = f"{{{len(fields)}}}"
                    statements.append(
                        f"{setter.name}({place});" if setter else f"{name} = {place};"
                    )
                    fields[name] = made.shape
                    runs += (*made.runs, *filter(None, [setter]))
        body = " ".join(f"it.{each}" for each in statements)
        make = f"dayproof.Runner.filled({plain.shape.make}, it -> {{{{ {body} }}}})"
        shown = f"{plain.shape.shown} {{{{{{{{ {' '.join(statements)} }}}}}}}}"
        return [Made(shapes.record(fields, make, (), shown), tuple(runs))] if fields else []

    def _rows(self, written: str) -> list[Made]:
        """A year, a month and a day in an array or a list."""
        is_array = written.endswith("[]")
        item = written[:-2] if is_array else written.partition("<")[2][:-1]
        shape = standard_types.argument(item, self._zone)
        if shape is None or len(shape.slots) != 1 or shape.slots[0].text:
            return []
        places = "{0}, {1}, {2}"
        make = (
            f"new {item}[] {{{{{places}}}}}" if is_array else f"java.util.Arrays.asList({places})"
        )
        fields = dict.fromkeys("012", shape)
        return [Made(shapes.record(fields, make, (), make.removeprefix("java.util.")))]

    def _can_reach(self, member: Member) -> bool:
        modifiers, owner = modifiers_of(member.node), member.owner
        if owner.outermost is self._caller or "public" in modifiers:
            return True
        return "private" not in modifiers and owner.unit.package == self._caller.unit.package


def _is_dated(name: str, shape: Shape) -> bool:
    """A zone has no slots, and is made as for a parameter."""
    names = (name, *(slot.name for slot in shape.slots))
    is_named = any(roles_named(each) & {*DATE, *TIME} for each in names)
    return is_named or not shape.slots or any(slot.standard for slot in shape.slots)


def _oddness(shape: Shape, member: Member | None) -> tuple[bool, ...]:
    """A public way with a year, a month and a day is the plainest."""
    roles = {role for slot in shape.slots for role in roles_named(slot.name)}
    is_private = member is not None and "private" in modifiers_of(member.node)
    is_old_type = any(slot.type in ("Date", "Calendar") for slot in shape.slots)
    has_text = any(slot.text for slot in shape.slots)
    return not set(DATE) <= roles, "year" not in roles, is_private, is_old_type, has_text


def _constants(owner: Class) -> list[Made]:
    """The project's own enum of months or weekdays, by its place."""
    count = len(owner.having("constant"))
    role = {7: "weekday", 12: "month"}.get(count)
    if role is None:
        return []
    slot = standard_types.ordinal(role, owner.name, count)
    make, shown = f"{owner.full_name}.values()[(int) {{0}}]", f"{owner.name}.values()[{{0}}]"
    return [Made(Shape((slot,), make, shown))]


def _optional(held: Shape) -> Shape:
    return Shape(held.slots, f"java.util.Optional.of({held.make})", f"Optional.of({held.shown})")
