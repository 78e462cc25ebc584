"""Checking one function of a scan. Whatever goes wrong with it stops nothing else."""

import re
from functools import partial

from msgspec import Struct, field
from msgspec.structs import replace

from dayproof.deadline import Deadline
from dayproof.engines.findings import Findings
from dayproof.engines.idle_loops import IdleLoops
from dayproof.engines.job import Job
from dayproof.errors import DayproofError, Unrecognised, unexpected
from dayproof.record import Obstacle, SubjectResult, Unchecked
from dayproof.runs import verdict
from dayproof.runs.modes import run_engines
from dayproof.runs.run import Listener, conclude
from dayproof.runs.scan.excuses import excuse
from dayproof.runs.scan.first_years import claimed_from, first_year
from dayproof.runs.scan.planning import Target
from dayproof.subjects.loading import load_all
from dayproof.subjects.subject import Subject
from dayproof.subjects.workers.worker import Stopped

# For one function: to build it and find its convention, and then to cover its claim.
LOADING_SECONDS, CHECKING_SECONDS = 90.0, 40.0
# The sweep past the claim. Leaps find the limits that lie further out.
_EDGE_SECONDS = 0.05
# What `check` says of every function that it does not recognise. A scan says it once.
_SAID_OF_ALL = re.compile(
    r"^not recognised( as a calendar operation, so it is not judged\.|:) "
    r"| To check it as one, .*|: declare them with .*",
    re.DOTALL,
)


class Checked(Struct):
    """What came of one target. A C++ name gives a result for each overload."""

    results: list[tuple[Subject, SubjectResult]] = field(default_factory=list)
    unchecked: list[Unchecked] = field(default_factory=list)


class Checker(Struct, frozen=True):
    deadline: Deadline
    seed: int
    is_strict: bool
    listener: Listener
    # How commands begin.
    program: str

    def __call__(self, target: Target) -> Checked:
        checked = Checked()
        try:
            self._check(target, checked)
        except Exception as error:
            obstacle, reason = self._explain(error)
            checked.unchecked.append(unchecked(target, obstacle, reason))
        self.listener(target.request.name, "", 0, None)
        return checked

    def _check(self, target: Target, checked: Checked) -> None:
        if self.deadline.over():
            raise Stopped
        self.listener(target.request.name, "loading", 0, None)
        for subject in load_all(target.request, self.deadline.within(LOADING_SECONDS)):
            result = self._examine(subject, target)
            if year := first_year(subject, result):
                subject = claimed_from(year, subject, self.deadline.within(LOADING_SECONDS))
                result = self._examine(subject, target)
            if found := excuse(subject, result, is_configured=target.is_configured):
                checked.unchecked.append(replace(unchecked(target, *found), name=result.name))
            else:
                result = verdict.strictly(result) if self.is_strict else result
                checked.results.append((subject, replace(result, place=target.place)))

    def _examine(self, subject: Subject, target: Target) -> SubjectResult:
        with IdleLoops() as idle_loops:
            return self._result(subject, target, idle_loops)

    def _result(self, subject: Subject, target: Target, idle_loops: IdleLoops) -> SubjectResult:
        job = Job(
            subject=subject,
            is_check=True,
            has_time_limit=False,
            edge_seconds=_EDGE_SECONDS,
            processes=1,
            seed=self.seed,
            idle_loops=idle_loops,
            progress=partial(self.listener, target.request.name),
        )
        deadline = self.deadline.within(CHECKING_SECONDS)
        runs, known = run_engines("scan", job, Findings(subject), deadline)
        if not known.decided:
            more, known = run_engines("prove", job, known, deadline)
            runs += more
        return conclude("scan", job, runs, known, self.program, deadline, self.deadline).result

    def _explain(self, error: Exception) -> tuple[Obstacle, str]:
        if isinstance(error, Stopped):
            is_over = self.deadline.over()
            late = f"it was not loaded within {LOADING_SECONDS:.0f} s"
            return "out of time", f"the scan was {self.deadline.why()}" if is_over else late
        if isinstance(error, Unrecognised):
            return "unrecognised", _SAID_OF_ALL.sub("", str(error))
        is_foreseen = isinstance(error, DayproofError | OSError)
        return "unloadable", str(error if is_foreseen else unexpected(error))


def unchecked(target: Target, obstacle: Obstacle, reason: str) -> Unchecked:
    return Unchecked(
        name=target.request.name,
        obstacle=obstacle,
        reason=reason,
        place=target.place,
        is_configured=target.is_configured,
    )
