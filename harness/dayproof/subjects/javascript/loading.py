"""Loading a subject's file, and what that imports, into a runner."""

import json
from pathlib import Path

from msgspec import Struct, field
from msgspec.structs import replace
from tree_sitter import Node

from dayproof import files
from dayproof.errors import DayproofError, Unavailable
from dayproof.subjects.interface import Broken
from dayproof.subjects.javascript import compiling, node, tsconfig
from dayproof.subjects.javascript.reading import syntax
from dayproof.subjects.javascript.reading.reach import Reach
from dayproof.subjects.javascript.reading.source import Source
from dayproof.subjects.runners import protocol, sources
from dayproof.subjects.runners.process import Runner
from dayproof.subjects.runners.trees import descendants


class Script(Struct, frozen=True):
    """What a runner loads. Its paths are from the working directory."""

    path: str
    # As JavaScript, and open to the runner in the subject's scope.
    text: str
    # The replies to the runner's questions so far, by the question. So each file is compiled once
    # in a run, and other machines need neither a compiler nor its configuration.
    replies: dict[tuple[str, ...], str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    def start(self) -> Runner:
        runner = node.start("main.cjs", self._reply)
        try:
            runner.ask("load", [str(Path(self.path).resolve()), self.text])
        except Broken as broken:
            raise DayproofError(f"loading {self.path} ended Node.js: {broken.detail}") from None
        return runner

    def _reply(self, verb: str, path: str, *more: str) -> str:
        question = (verb, sources.relative(Path(path)), *more)
        if question not in self.replies:
            if verb == "compile":
                reply = compiling.compiled(Path(path), files.read_text(Path(path)))
            else:
                places = tsconfig.places_of(more[0], Path(path))
                reply = json.dumps([sources.relative(each) for each in places])
            self.replies[question] = reply
        return self.replies[question]


def load(source: Source, scope: Node, reach: Reach | None) -> tuple[Script, Runner]:
    """The whole file; or if that does not load, the part of it that the subject needs."""
    try:
        script = _script(source, source.whole(scope))
        runner = script.start()
        if runner.ask("is-open") == [b"1"]:
            return script, runner
        problem = None
    except Unavailable:
        raise
    except DayproofError as error:
        problem = error
    if reach is None or source.root.has_error:
        raise problem or DayproofError(f"{source.path} cannot be parsed")
    if taken := sorted(reach.outer_parameters()):
        also = f"; and the whole file does not load: {problem}" if problem else ""
        raise DayproofError(f"it uses {taken[0]}, a parameter of the function around it{also}")
    script = _script(source, source.only(reach, scope))
    why = f"the whole does not load: {problem}" if problem else "it is inside another function"
    note = f"Only the part of its file that it uses is run, since {why}"
    return replace(script, notes=(f"{note.rstrip('.')}.",)), script.start()


def files_loaded(runner: Runner) -> list[Path]:
    return [Path(protocol.value_of(word)) for word in runner.ask("files")]


def _script(source: Source, text: str) -> Script:
    path = source.path.resolve()
    if syntax.is_typescript(source.path) or _has_markup(source.path, text):
        text = compiling.compiled(path.with_suffix(source.path.suffix), text)
    return Script(sources.relative(path), text)


def _has_markup(path: Path, text: str) -> bool:
    may_have = "</" in text or "/>" in text
    return may_have and any(e.type.startswith("jsx") for e in descendants(syntax.parse(path, text)))
