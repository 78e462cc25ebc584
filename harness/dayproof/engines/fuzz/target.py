"""The Atheris campaign itself. It takes over a worker, which the parent kills at its end."""

import contextlib
import os
import random
import re
import sys
import time
from collections.abc import Iterator
from typing import NamedTuple

from msgspec import Struct

from dayproof.calendars.epochs import UNITS
from dayproof.engines import sampling
from dayproof.engines.fuzz import coding
from dayproof.engines.fuzz.groups import Groups
from dayproof.operations.convention import Convention
from dayproof.spans import Span
from dayproof.subjects.trials import judge
from dayproof.subjects.workers.host import Host

_REPORT_SECONDS = 0.2
# The subject's own loader deals with traps, and the parent with hangs, crashes and memory.
_FLAGS = (
    *(f"-handle_{name}=0" for name in ("segv", "bus", "abrt", "ill", "fpe", "int", "term")),
    # Atheris takes a timeout of 0 as one second, where libFuzzer takes it as none.
    "-timeout=1000000000",
    *("-rss_limit_mb=0", "-use_value_profile=1", "-len_control=0"),
    f"-max_len={coding.SIZE}",
)


class Campaign(Struct, frozen=True):
    convention: Convention
    span: Span
    corpus: str
    seed: int
    seconds: float
    executions: float
    # Inputs that are known to hang or crash it.
    avoid: frozenset[int]
    # Whether the subject is built or rewritten to give feedback, which a brief look cannot use.
    is_guided: bool = True


class Report(NamedTuple):
    """What a fuzzing process has done since its last report."""

    executions: int
    coverage: int
    failures: Groups
    finished: bool


def fuzz(host: Host, campaign: Campaign) -> Iterator[Report]:
    import atheris

    if campaign.is_guided:
        host.function = host.program.open_instrumented(host.cursor)
    target = _Target(host, campaign)
    # libFuzzer gives up on a target without coverage, as one behind a C extension would be.
    execute = atheris.instrument_func(lambda data: target.execute(data))
    flags = [
        *_FLAGS,
        f"-seed={campaign.seed % (2**32 - 1) + 1}",
        f"-artifact_prefix={campaign.corpus}/",
    ]
    atheris.Setup(
        ["dayproof", campaign.corpus, *flags],
        execute,
        custom_mutator=target.mutate,
    )
    atheris.Fuzz()
    return iter(())


class _Target:
    def __init__(self, host: Host, campaign: Campaign) -> None:
        import atheris

        # `Fuzz()` replaces `Mutate`, so it is looked up at each use.
        self._host, self._campaign, self._atheris = host, campaign, atheris
        self._coding = coding.Coding(campaign.convention, campaign.span)
        self._random = random.Random(campaign.seed)
        self._guesses = _guesses(host.function.constants(), campaign)
        self._anchor = campaign.convention.scale.anchor(campaign.span)
        self._failures = Groups(self._anchor)
        self._executions = self._reported = self._coverage = 0
        self._log = _capture_log()
        self._began = self._last_report = time.monotonic()

    def execute(self, data: bytes) -> None:
        campaign, convention = self._campaign, self._campaign.convention
        if not self._executions:
            # The time that libFuzzer takes to start is no part of the campaign's.
            self._began = time.monotonic()
        position = self._coding.position(data)
        variants = convention.some_variants(position, sampling.MOST_VARIANTS)
        for variant in () if position in campaign.avoid else variants:
            try:
                outcome = self._host.call(position, convention.arguments_at(position, variant))
            except (
                Exception
            ):  # A command that broke. Left to Atheris, this would end in a crash file.
                os._exit(1)
            if not outcome.gives(convention, convention.expected_at(position, variant)):
                self._failures.add(convention, judge(convention, position, variant, outcome))
        self._executions += 1
        now = time.monotonic()
        finished = now - self._began > campaign.seconds or self._executions >= campaign.executions
        if finished or now - self._last_report > _REPORT_SECONDS:
            self._report(finished)

    def mutate(self, data: bytes, max_size: int, seed: int) -> bytes:
        """Every mutant is rewritten as the date that it stands for."""
        draw, chance = self._random, self._random.random()
        if chance < 0.1:
            return self._coding.data(draw.randint(*self._campaign.span))
        if chance < 0.3 and self._guesses:
            return self._coding.data(draw.randint(*draw.choice(self._guesses)))
        data = self._atheris.Mutate(data.ljust(coding.SIZE, b"\0"), coding.SIZE)
        return self._coding.data(self._coding.position(data))

    def _report(self, finished: bool) -> None:
        with contextlib.suppress(BlockingIOError):
            for features in re.findall(rb" ft: (\d+) corp", os.read(self._log, 2**20)):
                self._coverage = max(self._coverage, int(features))
        self._host.send(
            Report(self._executions - self._reported, self._coverage, self._failures, finished)
        )
        self._reported, self._last_report = self._executions, time.monotonic()
        self._failures = Groups(self._anchor)
        while finished:
            time.sleep(1)


def _guesses(constants: set[int], campaign: Campaign) -> list[Span]:
    """What each constant in the code would mean as a year, as YYYYMMDD, or as a count.

    Comparisons of tuples, dates and sets give no feedback, and that of a computed value only a
    hint. Their constants are in plain sight, though.
    """
    convention = campaign.convention
    scale, per_day = convention.scale, UNITS[convention.unit]
    spans = set()
    for constant in constants:
        for year in (constant, constant + convention.year_base, constant // 10000):
            spans.add(scale.years(year, year))
        for day in (constant, constant // per_day + convention.epoch.zero):
            spans.add(scale.positions(Span(day - 1, day + 1)))
    return sorted(inside for span in spans if (inside := span.cut(campaign.span)).size)


def _capture_log() -> int:
    """libFuzzer tells its coverage only on standard error. A full pipe drops lines, and no more."""
    sys.stderr = sys.stdout
    reading, writing = os.pipe()
    for end in (reading, writing):
        os.set_blocking(end, False)
    os.dup2(writing, 2)
    return reading
