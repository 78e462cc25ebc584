"""Whether Java code reads the clock or the machine's time zone, going by its text."""

import re
from collections.abc import Iterator, Sequence

from tree_sitter import Node

from dayproof.subjects.java.forms import Form
from dayproof.subjects.java.syntax import Member, arguments_of, erased
from dayproof.subjects.runners.trees import descendants, text_of

_CLOCK_CALL = re.compile(
    r"(.*\.)?(currentTimeMillis|Clock\.(system\w*|tick[SM]\w+)|InstantSource\.system|dateNow"
    r"|[A-Z]\w*\.now)|now"
)
# Made with no arguments, these hold the present time: the JDK's, and Joda-Time's.
_NOW_BY_DEFAULT = re.compile(
    r"(Mutable|Local)?Date(Time|Midnight)?|Instant|YearMonth|MonthDay|LocalTime"
)
_WHOLLY_SET = ("clear", "setTime", "setTimeInMillis")
_DATE_FIELDS = {"YEAR", "MONTH", "DAY_OF_MONTH"}
_TIME_FIELDS = {"HOUR_OF_DAY", "MINUTE", "SECOND", "MILLISECOND"}
_SETTINGS = (
    *("setLenient", "setTimeZone", "setFirstDayOfWeek", "setMinimalDaysInFirstWeek"),
    *("setGregorianChange", "isLeapYear"),
)
# These give nothing that depends on a calendar's time of day, unless they are asked for that.
_BY_DATE_ALONE = (
    *("get", "add", "roll", "getActualMaximum", "getActualMinimum"),
    *("getWeekYear", "getWeeksInWeekYear"),
)
_BRANCHES = (
    *("if_statement", "for_statement", "enhanced_for_statement", "while_statement"),
    *("switch_expression", "catch_clause", "lambda_expression", "ternary_expression"),
)
_ZONE_WORDS = re.compile(
    r"\b(Date|\w*Calendar|\w*DateFormat|MessageFormat|TimeZone|Timestamp|Time|systemDefault\w*|now"
    r"|getenv|getProperty|forName|invoke|native|ProcessBuilder|Runtime|ServiceLoader)\b|%\S*[tT]"
)


def clock_read(members: Sequence[Member]) -> str:
    """The words by which the first of them that reads the clock does so; else empty."""
    nodes = [(member, node) for member in members for node in descendants(member.node)]
    passes_null = any(
        each.type == "null_literal" for _, node in nodes for each in arguments_of(node)
    )
    for member, node in nodes:
        words = _words_of_reading(node, member)
        if words and (passes_null or not _stands_in_for_null(node, member)):
            return words
    return ""


def may_use_zone(form: Form, has_libraries: bool) -> bool:
    """Any library may use it, as may the JDK's older classes."""
    if has_libraries or form.is_given_zone or (not form.zone and form.has_moment):
        return True
    return any(_ZONE_WORDS.search(text_of(member.node)) for member in form.members)


def _words_of_reading(node: Node, member: Member) -> str:
    if node.type == "method_reference":
        name = text_of(node).replace("::", ".")
        return text_of(node) if _CLOCK_CALL.fullmatch(name) or name == "Date.new" else ""
    arguments = " ".join(map(text_of, arguments_of(node)))
    if node.type == "method_invocation":
        parts = (node.child_by_field_name(each) for each in ("object", "name"))
        name = ".".join(text_of(each) for each in parts if each)
        if name.endswith("Calendar.getInstance"):
            return "" if _is_set_before_use(node, member) else name
        # A `Clock` that is passed is found where it is made, unless it is a fixed one.
        is_read = _CLOCK_CALL.fullmatch(name) and "clock" not in arguments.lower()
        return name[-60:] if is_read else ""
    if node.type == "object_creation_expression":
        name = erased(text_of(node.child_by_field_name("type"))).rpartition(".")[2]
        if name == "GregorianCalendar" and len(arguments_of(node)) < 3:
            return "" if _is_set_before_use(node, member) else f"new {name}()"
        is_own = any(each.name == name for each in member.owner.unit.classes)
        if _NOW_BY_DEFAULT.fullmatch(name) and not arguments and not is_own:
            return "" if _first_use(node, member) == "setTime" else f"new {name}()"
    return ""


def _stands_in_for_null(node: Node, member: Member) -> bool:
    """As in `today == null ? LocalDate.now() : today`, where `today` is a parameter."""
    names = [each.name for each in member.variables] if member.kind != "field" else []
    while node.parent and node != member.node:
        parent = node.parent
        test = "".join(text_of(parent.child_by_field_name("condition")).split()).strip("()")
        for branch, operator in (("consequence", "=="), ("alternative", "!=")):
            is_test = any(test in (f"{n}{operator}null", f"null{operator}{n}") for n in names)
            if is_test and parent.child_by_field_name(branch) == node:
                return True
        node = parent
    return False


def _is_set_before_use(made: Node, member: Member) -> bool:
    """A new `Calendar` holds the present time. Whether that is overwritten before it can matter."""
    fields: set[str] = set()
    for method, arguments, is_certain in _uses(made, member):
        named = arguments[0].rpartition(".")[2] if arguments else ""
        if method in _WHOLLY_SET and is_certain and (method != "clear" or not arguments):
            return True
        if method == "set" and len(arguments) > 2 and is_certain:
            fields |= _DATE_FIELDS
            fields |= {"HOUR_OF_DAY", "MINUTE"} if len(arguments) > 3 else set()
            fields |= {"SECOND"} if len(arguments) > 5 else set()
        elif method in ("set", "clear") and is_certain:
            fields |= {"DATE": {"DAY_OF_MONTH"}, "DAY_OF_YEAR": {"MONTH", "DAY_OF_MONTH"}}.get(
                named, {named}
            )
        elif method not in ("set", *_SETTINGS):
            is_timeless = method in _BY_DATE_ALONE and named not in (*_TIME_FIELDS, "HOUR", "AM_PM")
            if not (fields >= _DATE_FIELDS and is_timeless):
                return False
        if fields >= _DATE_FIELDS | _TIME_FIELDS:
            return True
    return True


def _first_use(made: Node, member: Member) -> str:
    return next((method for method, _, is_certain in _uses(made, member) if is_certain), "")


def _uses(made: Node, member: Member) -> Iterator[tuple[str, list[str], bool]]:
    """Each use of a new object: the method, its arguments, and whether it is in no branch.

    Any use but a call of one of its methods has no name. A field is followed into no method.
    """
    while made.parent and made.parent.type in ("cast_expression", "parenthesized_expression"):
        made = made.parent
    holder, places = made.parent, [made]
    if holder and holder.type == "variable_declarator" and member.kind != "field":
        name = text_of(holder.child_by_field_name("name"))
        later = (each for each in descendants(member.node) if each.start_byte > made.end_byte)
        places = [each for each in later if each.type == "identifier" and text_of(each) == name]
    for place in places:
        call = place.parent
        if (
            call
            and call.type == "method_invocation"
            and call.child_by_field_name("object") == place
        ):
            is_certain = _block_of(call) == _block_of(made)
            method = text_of(call.child_by_field_name("name"))
            yield method, list(map(text_of, arguments_of(call))), is_certain
        else:
            yield "", [], True


def _block_of(node: Node) -> Node | None:
    """The innermost branch or loop that it is in. A `try` is neither."""
    around = node.parent
    while around and around.type not in _BRANCHES:
        around = around.parent
    return around
