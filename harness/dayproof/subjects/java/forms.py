"""Forms: the ways to call one method, each as an expression in plain numbers and texts."""

import re
from collections.abc import Sequence
from itertools import islice, product
from typing import NamedTuple

from dayproof.errors import DayproofError
from dayproof.subjects.java import standard_types
from dayproof.subjects.java.objects import Made, Maker
from dayproof.subjects.java.reach import reached
from dayproof.subjects.java.sources import Sources
from dayproof.subjects.java.standard_types import MOMENTS, ZONES
from dayproof.subjects.java.syntax import Member, erased
from dayproof.subjects.runners import shapes
from dayproof.subjects.runners.shapes import Shape
from dayproof.subjects.runners.trees import text_of

_MAX_FORMS = 3
_MACHINE_ZONE = re.compile(r"systemDefault|TimeZone\s*\.\s*getDefault")
_NAMED_ZONE = re.compile(
    r'(?:Zone(?:Id|Offset)\.of|getTimeZone|forID)\(\s*"([\w/+:-]+)"'
    r"|Zone\w*\.UTC|systemUTC|ISO_INSTANT"
)
# What reads a `Date` in the machine's zone unless it is told another.
_LOCAL_BY_DEFAULT = re.compile(
    r"Calendar\.getInstance|new\s+GregorianCalendar|DateFormat|new\s+Date\([^()]*,"
    r"|\.[gs]et(Year|Month|Date|Day)\(|(Date|Timestamp)\.valueOf|\.toLocalDate(Time)?\(\)|%\S*t"
    r"|new\s+(DateTime|LocalDate)"
)
# What takes a `Date` for its milliseconds since 1970.
_COUNTING = re.compile(r"\.(getTime|getTimeInMillis|toInstant)\(\)|new\s+[\w.]*Date\(|Date\.from")


class Form(NamedTuple):
    call: Shape
    # The Java type of the call; `Object` where only calling tells.
    result: str
    # The zone in which a moment has its date; empty for the machine's.
    zone: str
    # The members that it may run.
    members: Sequence[Member]

    @property
    def has_moment(self) -> bool:
        return "dayproof.Dates." in self.call.make or self.result in MOMENTS

    @property
    def is_given_zone(self) -> bool:
        return bool(re.search(r"dayproof\.Dates\.(zone|timeZone)\(\)", self.call.make))


def forms_of(method: Member, sources: Sources) -> list[Form]:
    """The likeliest first. Raises an error if its arguments cannot be made."""
    own = reached(sources, [method])
    zone = zone_for(own, [each.type for each in method.variables], method.result)
    maker = Maker(sources, method.owner, zone)
    choices = {}
    if method.kind == "method" and not method.is_static:
        choices["this"] = _receivers(method, own, maker)
    for name, written in method.variables:
        choices[name] = maker.ways(method.bound_of(written), method.owner)
        if not choices[name]:
            raise DayproofError(
                f"its parameter `{written} {name}` is no number, text or date that dayproof can "
                "make: write the call with --call"
            )
    chosen = islice(product(*choices.values()), _MAX_FORMS)
    forms = [_form(method, dict(zip(choices, each, strict=True)), zone, sources) for each in chosen]
    return [each for each in forms if each.call.slots] or forms[:1]


def zone_for(members: Sequence[Member], parameters: Sequence[str], result: str) -> str:
    """The zone in which code means a moment to be read: the one that it names, if it names one."""
    code = "\n".join(text_of(each.node) for each in members)
    types = [erased(each).rpartition(".")[2] for each in (*parameters, result)]
    moments = [each for each in types if each in MOMENTS]
    has_count = any(each.lower() in ("long", "double") for each in types)
    if _MACHINE_ZONE.search(code):
        return ""
    if any(each in ZONES for each in types):
        return "UTC" if has_count and len(moments) <= 1 else ""
    if len(named := {each or "UTC" for each in _NAMED_ZONE.findall(code)}) == 1:
        return named.pop()
    if moments and set(moments) == {"Instant"}:
        return "UTC"
    # A count since 1970 is the same everywhere, but a difference of two local dates is not.
    is_counted = len(moments) == 1 and (has_count or "Date" in moments)
    is_counted &= "Date" not in moments or bool(_COUNTING.search(code))
    return "UTC" if is_counted and not _LOCAL_BY_DEFAULT.search(code) else ""


def _receivers(method: Member, members: Sequence[Member], maker: Maker) -> list[Made]:
    owner = method.owner
    code = "\n".join(text_of(each.node) for each in members if each.kind == "method")
    has_state = any(each.kind == "field" and not each.is_static for each in members) or any(
        re.search(rf"\b{re.escape(each.name)}\b", code) for each in owner.components
    )
    plain = list(filter(None, [maker.plain_object(owner)]))
    dated = maker.dated_objects(owner)
    if has_state or owner.kind == "enum" or (owner.supertypes and not method.variables):
        # A calculator that is given whole dates is likelier to hold settings than another date.
        is_calculator = len(method.variables) > 1
        found = plain + dated if is_calculator else dated + plain
    elif plain or owner.is_abstract or owner.is_inner:
        found = plain
    else:
        make = f"dayproof.Runner.blank({owner.full_name}.class)"
        found = [Made(Shape((), make, f"new {owner.name}(...)"))]
    if not found:
        raise DayproofError(
            f"dayproof cannot make an object of {owner.name} to call it on: write the call with "
            f"--call, as in 'new {owner.name}(...).f(...)'"
        )
    return found


def _form(method: Member, values: dict[str, Made], zone: str, sources: Sources) -> Form:
    owner, places = method.owner, [f"{{{index}}}" for index in range(len(values))]
    if "this" in values:
        make = shown = f"{{0}}.{method.name}({', '.join(places[1:])})"
    elif method.kind == "constructor":
        make, shown = (f"new {name}({', '.join(places)})" for name in (owner.full_name, owner.name))
    else:
        shown = f"{method.name}({', '.join(places)})"
        make = f"{owner.full_name}.{shown}"
    parameters = {name: each.shape for name, each in values.items()}
    result = method.result if standard_types.result(method.result) else "Object"
    if method.result == "void":
        make = _giving_what_it_changes(make, method, list(parameters.values()))
    members = reached(sources, [method, *(each for made in values.values() for each in made.runs)])
    return Form(shapes.call_of(parameters, make, shown), result, zone, members)


def _giving_what_it_changes(call: str, method: Member, values: Sequence[Shape]) -> str:
    """A method that returns nothing gives the date that it was given, if that can be changed."""
    types = [""] * (len(values) - len(method.variables)) + [each.type for each in method.variables]
    for index, (written, shape) in enumerate(zip(types, values, strict=True)):
        is_fixed = shape.make.startswith(("java.time.", "(")) or written == "String"
        if shape.slots and not is_fixed:
            place = f"{{{index}}}"
            return f"dayproof.Runner.filled({place}, held -> {call.replace(place, 'held')})"
    return f"dayproof.Runner.filled(null, held -> {call})"
