"""One way to call a Go function, with all that building its runner takes."""

from pathlib import Path
from typing import ClassVar

from dayproof.operations.convention import Convention
from dayproof.subjects.go import generating
from dayproof.subjects.go.building import View
from dayproof.subjects.runners import executables
from dayproof.subjects.runners.process import Runner
from dayproof.subjects.runners.program import RunnerProgram


class GoProgram(RunnerProgram, frozen=True, kw_only=True):
    language: ClassVar[str] = "go"

    view: View
    # The files that join its package, by name.
    entry: dict[str, str]

    def executable(self, loop: str = "") -> Path:
        runner = generating.runner(self.view.import_path, self.signature, loop)
        return self.view.runner(self.entry | runner)

    def start(self, loop: str = "") -> Runner:
        return executables.start(self.executable(loop))

    def loop_source(self, convention: Convention) -> tuple[str, int] | None:
        return generating.loop(self.signature, convention)
