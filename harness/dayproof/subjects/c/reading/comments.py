"""What the user's comments say about a function, its parameters and the fields of its structs."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from dayproof.subjects.c.reading.commented_file import Comment, CommentedFile
from dayproof.subjects.c.reading.syntax import Node, Tree

_LIST_OPENS = r"(?:\)\s*)?\("
_BODY_OR_END = re.compile(r"\{\s*|;")


class Comments:
    def __init__(self, tree: Tree, files: dict[str, str]) -> None:
        self._tree, self._texts = tree, files
        self._files: dict[str, CommentedFile] = {}

    def describe(self, functions: Iterable[Node], fields: Iterable[tuple[str, Node]]) -> str:
        """The functions' comments, then a line such as `month: 1-12` for each parameter or field.

        Each field comes with the name to show for it.
        """
        own, named = [], []
        for function in functions:
            definition = function.get_definition() or function
            names = [parameter.spelling for parameter in definition.get_arguments()]
            for declaration in self._declarations(definition):
                about_it, about_parameters = self._of_function(declaration, names)
                own += [comment.text for comment in about_it]
                named += about_parameters
        named += self._of_fields(fields)
        return "\n".join(dict.fromkeys(filter(None, own + named)))

    def _declarations(self, definition: Node) -> Iterator[Node]:
        yield definition
        for node in self._tree.declarations():
            if node.spelling == definition.spelling and node.get_usr() == definition.get_usr():
                yield node

    def _of_function(self, function: Node, names: list[str]) -> tuple[list[Comment], list[str]]:
        """The comments on one declaration, and the lines for its parameters by these names."""
        file, line = self._place(function.location)
        name = file.find(function.spelling.partition("<")[0], line, then=_LIST_OPENS)
        if name is None:
            return [], []
        parameters = self._positions(file, function.get_arguments(), name + 1)
        opening = file.code.index("(", name)
        closing = _closing_bracket(file.code, opening)
        owned = {c: file.owners(c, parameters) for c in file.between(opening, closing)}
        # `int month) {  // 1-12` is about the month where each parameter has a line of its own.
        if any(owned.values()) and file.line_end(name) < closing:
            trailing = file.between(closing, file.line_end(closing))
            owned |= {comment: file.owners(comment, parameters) for comment in trailing}
        end = _BODY_OR_END.search(file.code, closing)
        head_end = max(end.end() if end else closing, file.line_end(closing))
        rest = file.between(closing, head_end)
        if parameters and parameters[-1] > closing:  # `int f(y, m) int y; int m; {`
            rest = file.between(closing, file.line_end(parameters[-1]))
            owned |= {comment: file.owners(comment, parameters) for comment in rest}
        first_line = file.between(opening, min(closing, file.line_end(name)))
        own = [c for c in file.above(name) + first_line + rest if not owned.get(c)]
        shown = dict(zip(parameters, names, strict=False))
        return own, [_line([shown.get(at, "") for at in owned[c]], c) for c in owned]

    def _of_fields(self, fields: Iterable[tuple[str, Node]]) -> list[str]:
        names: dict[tuple[CommentedFile, Comment], list[str]] = defaultdict(list)
        for name, field in fields:
            record = field.semantic_parent
            file, first = self._place(record.location)
            members = [node for node in record.get_children() if node.spelling.isidentifier()]
            opening = file.code.find("{", file.line_start(first))
            positions = self._positions(file, members, opening)
            if not positions:
                continue
            position = positions[members.index(field)]
            for comment in file.between(opening, file.line_end(positions[-1])):
                if position in file.owners(comment, positions):
                    names[file, comment].append(name)
        return [_line(owners, comment) for (_, comment), owners in names.items()]

    def _positions(self, file: CommentedFile, nodes: Iterable[Node], after: int) -> list[int]:
        """Where each of these names stands in turn, or nothing unless all are found."""
        positions = []
        for node in nodes:
            own_file, line = self._place(node.location)
            found = file.find(node.spelling, line, after, then=r"[^\w\s*&]|__attribute__")
            if own_file is not file or found is None:
                return []
            positions.append(found)
            after = found + 1
        return positions

    def _place(self, location: Node) -> tuple[CommentedFile, int]:
        """The file and line that a place in the tree came from. A system header has no text."""
        name, line, _ = self._tree.places.of_line(location.line)
        if name not in self._files:
            self._files[name] = CommentedFile(self._texts.get(name, ""))
        return self._files[name], line


def _line(names: list[str], comment: Comment) -> str:
    owners = ", ".join(dict.fromkeys(filter(None, names)))
    return f"{owners}: {' '.join(comment.text.split())}" if owners and comment.text else ""


def _closing_bracket(code: str, opening: int) -> int:
    depth = 0
    for bracket in re.compile(r"[()]").finditer(code, opening):
        depth += 1 if bracket[0] == "(" else -1
        if not depth:
            return bracket.start()
    return opening
