"""What every kind of subject provides.

A kind is a module with `prepare(options) -> list[Program]`. Like everything here it runs in a
worker process, whose working directory is the one that the subject's paths are relative to.
"""

import signal
from abc import ABC, ABCMeta, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from operator import itemgetter
from typing import Any, ClassVar, Literal, NamedTuple

from msgspec import Struct, StructMeta, field

from dayproof.operations import comparing
from dayproof.operations.convention import REFUSED, Convention
from dayproof.operations.roles import ANYTHING, Row
from dayproof.record import Kind
from dayproof.spans import EVERYTHING, Span

# Three 64-bit integers in memory shared with the parent, which watches them for a hang and reads
# them after a crash. While the subject runs, it is at an input from `cursor[AT]` to
# `cursor[AT] + cursor[WIDTH] - 1`, counted from the start of the rows or span at hand. While
# it does not (during a build, say), `cursor[WIDTH]` is 0 and the parent waits. `cursor[BEAT]` is
# changed to show progress from one variant of an input to the next.
Cursor = memoryview
AT, WIDTH, BEAT = 0, 1, 2

# The `type` of the year of a Python `date`, which cannot hold an impossible date.
DATE_TYPE = "datetime.date"
# The `type` of the argument that stands for the clock, of a subject whose date is today's.
CLOCK_TYPE = "the clock"

# A subject's clock shows the time in this environment variable, in seconds since 1970.
TODAY_VARIABLE = "DAYPROOF_TODAY"
# 2024-07-10 12:00 UTC, which is far from the ends of a month and from any change of the clocks.
ORDINARY_TODAY = 1_720_612_800


class Slot(Struct, frozen=True):
    """One number among a function's flattened arguments or results.

    A standard type of C or C++ has one spelling as `type`, whatever alias the user wrote:

    - `time_t`: the C library's, which counts seconds from 1970. One that the user defines, or an
      AVR's, which counts from 2000, is spelled as the integer type that it stands for.
    - `std::chrono::year`, `std::chrono::month`, `std::chrono::day`, and `std::chrono::weekday`
      (Sunday is 0). A `year_month_day` is the first three, each with `standard="date"`; a
      `year_month` is the first two.
    - `std::chrono::UNIT` for a duration, where UNIT is `nanoseconds`, `microseconds`,
      `milliseconds`, `seconds`, `minutes`, `hours`, `days`, `weeks`, `months` or `years`.
    - For a time since 1970, `std::chrono::sys_days`, `std::chrono::sys_seconds` or
      `std::chrono::sys_time<std::chrono::UNIT>`, and the same with `local` for `sys`.
    - `std::chrono::duration` for any other unit, and `std::chrono::time_point` for another clock.
    """

    # The parameter's or field's own name; empty if it has none. A field of a nested struct has its
    # path, such as `pending.m`, unless `standard` is set.
    name: str = ""
    # Its declared type, for messages, and the whole numbers which that holds exactly.
    type: str = ""
    limits: Span = EVERYTHING
    # Whether it can hold a fraction.
    real: bool = True
    # Set where it is a field of a standard type, which fixes its meaning: `struct tm` (then the
    # name is `tm_year`, `tm_mon`...), or a Python or C++ date (`year`, `month`, `day`...).
    standard: Literal["tm", "date"] | None = None
    # Whether it is the return value of a function that gives its answer through pointers.
    maybe_status: bool = False
    # Whether it is a field of an argument, read again after the call because the function may write
    # it, as `timegm` does `tm_wday`. Such slots come last in a result, and have the names of their
    # argument slots. If a function gives nothing else, they are all the fields of what it changes.
    written_back: bool = False
    # Whether it is text rather than a number. A calendar page is text too, in a slot called `grid`:
    # its cells with spaces between them, and " / " between weeks, as in `0 0 1 2 3 4 5 / 6 7...`.
    text: bool = False
    # The parameter that an argument is, or is a field of: `to` in `f(ymd from, ymd to)`.
    parameter: str = ""
    # Set for the year of a type that cannot hold an impossible date, such as Java's `LocalDate`.
    is_always_real_date: bool = False
    # The fields of a `Style` that its type fixes: an enumeration of months fixes `month_base`.
    fixes: tuple[tuple[str, Any], ...] = ()

    def holds(self, value: Any) -> bool:
        return self.text if isinstance(value, str) else not self.text and self.limits.holds(value)

    @property
    def is_float(self) -> bool:
        """Whether it is declared as a float, which a Python parameter with no annotation is not."""
        return self.real and bool(self.type) and not self.text

    @property
    def is_loose(self) -> bool:
        """Whether it is a parameter of its own, rather than a field of one."""
        return not self.standard and self.parameter in ("", self.name)


class Signature(Struct, frozen=True):
    name: str
    arguments: tuple[Slot, ...]
    # None where only calling the function tells.
    result: tuple[Slot, ...] | None
    # The call as a user would write it, for `str.format` with the arguments.
    template: str
    # The function's docstring, or the comment above it, without the comment marks.
    comment: str = ""
    # Tells C++ overloads of one name apart, by their parameters: `(const Date &)`.
    overload: str = ""
    # False for a command, whose `name` is only the words that run it.
    is_named: bool = True
    # The class of an instance method, whose `name` is then the method's alone.
    owner: str = ""
    # Set by detection: the name without the words for its calendar, as `is_leap`.
    plain_name: str = ""


# What the fields of a result show: the time of a given instant, in UTC or in the machine's zone; or
# the start or the end of a day in that zone.
ResultTime = Literal["utc", "local", "local boundary"]


class Outcome(NamedTuple):
    """What one call did: it gave `values`, or else it failed in the way that `kind` says."""

    values: Row = ()
    kind: Kind | None = None
    # The cause; for a result that is not numbers (kind `wrong`), a short text of it.
    detail: str = ""
    # The result's slots, from a function whose signature does not give them.
    slots: tuple[Slot, ...] = ()
    # For a result that is not numbers: a digest of it, for comparing it with another function's.
    whole: str = ""
    # Where the judge is another function: what that gave instead.
    expected: str = ""
    # Whether what it raised is no way to refuse an input, as a panic on an overflow is not.
    is_slip: bool = False

    @property
    def is_nothing(self) -> bool:
        return self.kind == "wrong" and self.detail == "None"

    def gives(self, convention: Convention, expected: Row) -> bool:
        if not self.kind:
            return comparing.matches(convention, self.values, expected)
        if expected != REFUSED:
            is_refusal = self.is_nothing and comparing.refuses_by_value(convention)
            is_any_answer = convention.main_result == (ANYTHING,) and not is_refusal
            takes_any = convention.operation.accepts or is_any_answer
            return self.kind == "wrong" and bool(takes_any)
        if self.kind == "raises":
            # A validator that reads past the end of a table has not refused on purpose.
            is_slip = convention.operation.impossible_dates == "all" and "IndexError" in self.detail
            return comparing.refuses_by_raising(convention) and not (is_slip or self.is_slip)
        return self.is_nothing and comparing.refuses_by_value(convention)


class Broken(Exception):
    """The subject failed, at an input within what the cursor shows, and gave no answers."""

    def __init__(self, kind: Kind, detail: str) -> None:
        super().__init__(kind, detail)
        self.kind, self.detail = kind, detail


def describe_exit(status: int) -> str:
    """How a process ended, from its `subprocess` return code."""
    if status >= 0:
        return f"exited with status {status}"
    return f"killed by signal {-status} ({signal.strsignal(-status)})"


class Scanner(NamedTuple):
    """A loop over consecutive inputs.

    `scan` is given at most `MAX_SCAN` positions, all of whose arguments and expected results the
    slots can hold. It tries every variant of each, once, keeps the cursor up to date, and returns
    one byte for each position: 1 if it failed, else 0. It may return b"" if none failed.
    """

    # For the record: `c`, `llvm`, `interpreter`...
    path: str
    scan: Callable[[Span], bytes | bytearray]
    # For the record: compiler flags, or why a faster path was not taken.
    note: str = ""
    # Whether it would be chosen for any larger job too.
    is_quickest: bool = False


MAX_SCAN = 2**22


class Function(ABC):
    """A subject that is loaded and ready to call."""

    # What the record calls the loop that every function has.
    path = "plain calls"

    def __init__(self, cursor: Cursor) -> None:
        self.cursor = cursor

    @abstractmethod
    def call(self, arguments: Row) -> Outcome:
        """One plain call of the real function, with arguments that its slots can hold."""

    def call_each(self, rows: Sequence[Row], places: Sequence[int] = ()) -> Iterator[Outcome]:
        """`places` are what the cursor shows for the rows, in order. By default it counts them."""
        cursor = self.cursor
        cursor[WIDTH] = 1
        for cursor[BEAT], row in enumerate(rows):
            cursor[AT] = places[cursor[BEAT]] if places else cursor[BEAT]
            yield self.call(row)

    def call_each_at(
        self, rows: Sequence[Row], clocks: Sequence[int], places: Sequence[int] = ()
    ) -> Iterator[Outcome]:
        """As `call_each`, with the subject's clock stopped at so many seconds since 1970 for each.

        It is asked only of a function that `has_read_clock`. dayproof's own clocks stay true.
        """
        raise NotImplementedError

    def taking_the_clock(self) -> "Function | None":
        """The same with the clock as a last argument, if that is quicker than `call_each_at`."""
        return None

    def has_read_clock(self) -> bool:
        """Whether any call so far has asked for the present date, of a clock that can be set."""
        return False

    def forget_clock_readings(self) -> None:
        """Have `has_read_clock` speak only of later calls, if it can."""
        return

    def scanner(self, convention: Convention, inputs: int) -> Scanner:
        """The best loop for a job of about so many inputs. This one is slow, but always works."""
        from dayproof.operations.walk import Rows

        rows_of = Rows(convention)

        def scan(span: Span) -> bytearray:
            failed = bytearray(span.size)
            self.cursor[WIDTH] = 0
            rows = [row for variant in convention.variants for row in rows_of(span, variant)]
            if rows:
                rows.sort(key=itemgetter(0))
                places, arguments, expected = zip(*rows, strict=True)
                for index in self._misses(convention, places, arguments, expected):
                    failed[places[index]] = 1
            return failed

        return Scanner(self.path, scan)

    def _misses(
        self,
        convention: Convention,
        places: Sequence[int],
        rows: Sequence[Row],
        expected: Sequence[Row],
    ) -> Iterator[int]:
        """The indexes of the rows that are answered wrongly."""
        for index, outcome in enumerate(self.call_each(rows, places)):
            if not outcome.gives(convention, expected[index]):
                yield index

    def constants(self) -> set[int]:
        """Integers in its code, which make good guesses for a fuzzer."""
        return set()

    def files(self) -> dict[str, str]:
        """The digest, by path, of each file used so far that the fingerprint may not cover."""
        return {}


class _AbstractStruct(StructMeta, ABCMeta):
    """Lets a struct have abstract methods."""


class Program(Struct, frozen=True, kw_only=True, metaclass=_AbstractStruct):
    """One way to call a subject. It is pickled and sent to workers, maybe on other machines."""

    signature: Signature
    # Changes with the subject's code and all that it includes or imports, but not with where the
    # project is checked out or with the machine's CPU.
    fingerprint: str
    # The digests, by path, of other files that it may use. A run is resumed only if none changed.
    other_files: dict[str, str] = field(default_factory=dict)
    # How long it takes to start, if it is started again for each batch of calls.
    start_seconds: float = 0.0
    # The function's text, how it is built, and anything that the user should be told.
    source: str = ""
    build: dict[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    # The files that `open` reads, by path from the working directory, for a machine without them.
    files_to_send: dict[str, bytes] = field(default_factory=dict)

    # False only if it is sure that the machine's time zone, which is `TZ` in the worker's
    # environment, cannot reach it.
    may_use_zone: bool = True
    # The words by which its source reads a clock that cannot be set, such as `time.Now`.
    unsettable_clock: str = ""
    # The surroundings in which to run it, which a worker puts in `TZ` and `TODAY_VARIABLE`.
    zone: str = "UTC"
    today: int = ORDINARY_TODAY
    # If today is its date, the one zone by whose clocks it goes on any machine.
    clock_zone: str = ""
    # Whether the dates that it is given are in UTC whatever the zone, and so never in summer time.
    takes_utc_fields: bool = False

    # Whether a call of many rows costs little more than a call of one.
    batched: ClassVar[bool] = False

    @abstractmethod
    def open(self, cursor: Cursor) -> Function:
        """Load the subject into this process."""

    def open_modules(self) -> tuple[str, ...]:
        """What a worker will import to open it, beside the module of this class."""
        return ()

    def with_arguments_in(self, zone: str) -> "Program | None":
        """The same with a time zone in its arguments, if their types can carry one."""
        return None

    def with_offsets_judged(self, time: ResultTime) -> "Program":
        """The same, but wrong wherever its result has an offset that does not suit such a time."""
        return self

    def loop_modules(self, calls: int) -> tuple[str, ...]:
        """What a worker will import to sweep it with so many calls."""
        return ()

    def solver_modules(self) -> tuple[str, ...]:
        """What a worker will import to turn it into terms."""
        return ()

    def code(self, cursor: Cursor) -> tuple[Any, ...] | None:
        """For the solver: its language, then the arguments of that front end's `model`."""
        return None

    def open_instrumented(self, cursor: Cursor) -> Function:
        """Load it so that it gives Atheris feedback, if it can. Atheris is already imported."""
        return self.open(cursor)
