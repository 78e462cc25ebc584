"""One way to call a Rust function, with all that building its runner takes."""

from typing import ClassVar

from dayproof.operations.convention import Convention
from dayproof.subjects.runners import executables
from dayproof.subjects.runners.process import Runner
from dayproof.subjects.runners.program import RunnerProgram
from dayproof.subjects.rust import generating
from dayproof.subjects.rust.building import Copy
from dayproof.subjects.rust.copying import Additions


class RustProgram(RunnerProgram, frozen=True, kw_only=True):
    language: ClassVar[str] = "rust"
    min_loop_calls: ClassVar[int] = 150_000

    copy: Copy
    additions: Additions
    # The code that makes the call.
    entry: str

    def start(self, loop: str = "") -> Runner:
        more = self.additions.files(self.entry, generating.runner(self.signature, loop))
        return executables.start(self.copy.executable(more))

    def loop_source(self, convention: Convention) -> tuple[str, int] | None:
        return generating.loop(self.signature, convention)
