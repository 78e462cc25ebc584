"""What a function does with a parameter, which tells what it expects where no type does."""

from msgspec import Struct, field
from tree_sitter import Node

from dayproof.subjects.javascript.reading.definitions import Definition
from dayproof.subjects.javascript.reading.parameters import parameters_of
from dayproof.subjects.javascript.reading.syntax import child, unwrapped, user_of
from dayproof.subjects.runners.trees import descendants, field_text, parts_of, text_of

# A value is followed through so many variables and calls.
_MAX_STEPS = 4


class Uses(Struct):
    # Called on the value itself, such as `getDay`; and on a copy that `new Date(value)` made.
    methods: set[str] = field(default_factory=set)
    methods_of_copies: set[str] = field(default_factory=set)
    # Read from it, in the order of the text. An index such as `0` is one too.
    properties: dict[str, None] = field(default_factory=dict)
    operators: set[str] = field(default_factory=set)
    # The last names of the functions outside the file that it is passed to, such as `exec`.
    passed_to: set[str] = field(default_factory=set)


def uses_of(pattern: Node, function: Node, definitions: list[Definition]) -> Uses:
    """`pattern` declares the variable, within `function`."""
    finder = _Finder(definitions)
    finder.follow(pattern, function, is_copy=False, steps=_MAX_STEPS)
    return finder.uses


class _Finder:
    def __init__(self, definitions: list[Definition]) -> None:
        self.uses = Uses()
        self._functions = {each.short_name: each for each in reversed(definitions)}

    def follow(self, pattern: Node, function: Node, is_copy: bool, steps: int) -> None:
        if pattern.type in ("object_pattern", "array_pattern") and not is_copy:
            for index, part in enumerate(parts_of(pattern)):
                key = text_of(child(part, "key") or child(part, "left") or part)
                self.uses.properties[key if pattern.type == "object_pattern" else str(index)] = None
        elif steps and (body := child(function, "body")):
            for node in descendants(body):
                if node.type == "identifier" and node.text == pattern.text and node != pattern:
                    self._use(node, function, is_copy, steps - 1)

    def _use(self, value: Node, function: Node, is_copy: bool, steps: int) -> None:
        uses, user = self.uses, user_of(value)
        if user.type == "member_expression":
            name = field_text(user, "property")
            if unwrapped(child(user_of(user), "function")) == user:
                (uses.methods_of_copies if is_copy else uses.methods).add(name)
                if name in ("getTime", "valueOf"):
                    self._use(user_of(user), function, True, steps)
            elif not is_copy:
                uses.properties[name] = None
        elif user.type == "subscript_expression" and field_text(user, "index").isdigit():
            uses.properties[field_text(user, "index")] = None
        elif user.type == "variable_declarator" and unwrapped(child(user, "value")) == value:
            self.follow(child(user, "name") or user, function, is_copy, steps)
        elif user.type == "arguments":
            self._passed(value, user, function, is_copy, steps)
        elif user.type == "template_substitution" and not is_copy:
            uses.operators.add("${}")
        elif not is_copy:
            has_text = any(each.type == "string" for each in user.named_children)
            operator = field_text(user, "operator")
            uses.operators.add("${}" if operator == "+" and has_text else operator)

    def _passed(self, value: Node, given: Node, function: Node, is_copy: bool, steps: int) -> None:
        call, values = user_of(given), [unwrapped(each) for each in parts_of(given)]
        callee = text_of(child(call, "function") or child(call, "constructor"))
        name = callee.rpartition(".")[2]
        is_own = "." not in callee or callee.startswith("this.") or callee[0].isupper()
        if is_own and name in self._functions and value in values:
            definition, index = self._functions[name], values.index(value)
            for parameter in parameters_of(definition)[index : index + 1]:
                self.follow(parameter.pattern, definition.function, is_copy, steps)
        elif callee == "Date" and len(values) == 1:
            self.uses.passed_to.add("Date")
            self._use(call, function, True, steps)
        elif not is_copy:
            self.uses.passed_to.add("Date of fields" if callee in ("Date", "Date.UTC") else name)
