"""The `Program` and the `Function` of every language that has a runner."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import ClassVar

from dayproof import files
from dayproof.errors import InternalError
from dayproof.operations.convention import Convention
from dayproof.operations.roles import Row
from dayproof.subjects.interface import (
    AT,
    BEAT,
    WIDTH,
    Cursor,
    Function,
    Outcome,
    Program,
    Scanner,
    Slot,
)
from dayproof.subjects.runners import protocol
from dayproof.subjects.runners.process import Runner
from dayproof.subjects.runners.protocol import Words

# A batch of requests is sent before any answer is read, so it must fit into the smallest pipe.
_BATCH_BYTES = 4096
_MAX_DETAIL = 200
_LOOP_MODULE = "dayproof.subjects.runners.scanning"


class RunnerProgram(Program, frozen=True, kw_only=True):
    # What the record calls its fast loop, such as `go`.
    language: ClassVar[str]
    # With fewer calls than this to make, building a fast loop takes more time than it saves.
    min_loop_calls: ClassVar[int] = 50_000
    has_settable_clock: ClassVar[bool] = False

    @abstractmethod
    def start(self, loop: str = "") -> Runner:
        """Build a runner, or find it in the cache, and start it.

        `loop` is the text that `loop_source` gave. With none, it need only answer `call`.
        """

    @abstractmethod
    def loop_source(self, convention: Convention) -> tuple[str, int] | None:
        """What `loop_source.generate` gives for this language."""

    def with_loop(self, runner: Runner, loop: str) -> Runner:
        """A runner that has a loop, in place of one that has none."""
        return self.start(loop)

    def slots_named(self, name: str) -> tuple[Slot, ...]:
        """The slots that the text of an `as` answer stands for."""
        raise NotImplementedError

    def open(self, cursor: Cursor) -> "RunnerFunction":
        return RunnerFunction(cursor, self)

    def loop_modules(self, calls: int) -> tuple[str, ...]:
        return (_LOOP_MODULE,)


class RunnerFunction(Function):
    def __init__(self, cursor: Cursor, program: RunnerProgram) -> None:
        super().__init__(cursor)
        self.program = program
        self.runner = self._start()
        self._slots: dict[bytes, tuple[Slot, ...]] = {}

    def call(self, arguments: Row) -> Outcome:
        self.runner.send([protocol.line("call", arguments)])
        return self._outcome(self.runner.receive())

    def call_each(self, rows: Sequence[Row], places: Sequence[int] = ()) -> Iterator[Outcome]:
        return self._call_each(
            len(rows), lambda index: [protocol.line("call", rows[index])], places
        )

    def call_each_at(
        self, rows: Sequence[Row], clocks: Sequence[int], places: Sequence[int] = ()
    ) -> Iterator[Outcome]:
        def lines(index: int) -> list[bytes]:
            call = protocol.line("call", rows[index])
            return [protocol.line("clock", [clocks[index]]), call, protocol.line("clock")]

        return self._call_each(len(rows), lines, places)

    def has_read_clock(self) -> bool:
        return self.program.has_settable_clock and self.runner.ask("clock-was-read") == [b"1"]

    def scanner(self, convention: Convention, inputs: int) -> Scanner:
        from dayproof.subjects.runners.scanning import Loop

        plain = super().scanner(convention, inputs)
        self.cursor[WIDTH] = 0
        is_worthwhile = inputs * len(convention.variants) >= self.program.min_loop_calls
        generated = self.program.loop_source(convention) if is_worthwhile else None
        if generated is None:
            return plain
        text, most_days = generated
        self.runner = self.program.with_loop(self.runner, text)
        loop = Loop(self.runner, convention, most_days, self.cursor, plain.scan)
        return Scanner(self.program.language, loop.scan)

    def _start(self) -> Runner:
        """The time that this takes is not the subject's, even in the middle of a call."""
        width, self.cursor[WIDTH] = self.cursor[WIDTH], 0
        runner = self.program.start()
        self.cursor[WIDTH] = width
        return runner

    def _call_each(
        self, count: int, lines_of: Callable[[int], list[bytes]], places: Sequence[int]
    ) -> Iterator[Outcome]:
        """`lines_of` gives the requests for a row, of which the middle one is the call."""
        cursor, runner, first = self.cursor, self.runner, 0
        while first < count:
            batch: list[list[bytes]] = []
            size = 0
            while first + len(batch) < count and size < _BATCH_BYTES // 2:
                batch.append(lines_of(first + len(batch)))
                size += sum(map(len, batch[-1]))
            cursor[AT], cursor[WIDTH] = places[first] if places else first, 1
            runner.send([line for lines in batch for line in lines])
            for index, lines in enumerate(batch, first):
                cursor[AT], cursor[BEAT] = places[index] if places else index, index
                answers = [runner.receive() for _ in lines]
                yield self._outcome(answers[len(answers) // 2])
            first += len(batch)

    def _outcome(self, answer: Words) -> Outcome:
        status = answer[0]
        if status == b"as":
            if answer[1] not in self._slots:
                self._slots[answer[1]] = self.program.slots_named(protocol.value_of(answer[1]))
            return Outcome(tuple(map(protocol.value_of, answer[2:])), slots=self._slots[answer[1]])
        values = tuple(map(protocol.value_of, answer[1:]))
        if status == b"ok":
            return Outcome(values)
        if status == b"none":
            return Outcome(kind="wrong", detail="None", whole=files.digest("None"))
        if status in (b"raises", b"slips"):
            detail = values[0][:_MAX_DETAIL]
            return Outcome(kind="raises", detail=detail, is_slip=status == b"slips")
        if status == b"other":
            whole = files.digest(values[1]) if len(values) > 1 else ""
            return Outcome(kind="wrong", detail=values[0][:_MAX_DETAIL], whole=whole)
        raise InternalError(f"a runner answered a call with {status.decode()}")
