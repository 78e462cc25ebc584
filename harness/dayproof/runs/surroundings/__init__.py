"""A subject's surroundings as inputs: the machine's time zone, and today's date.

The engines run in UTC on an ordinary today. A subject that they find right is then tried here.
"""

import time

from dayproof.deadline import Deadline
from dayproof.engines.findings import Findings
from dayproof.engines.job import Job
from dayproof.runs.surroundings import instants, setups, sweeping, zones
from dayproof.runs.surroundings.result import OnOtherDays, Surroundings
from dayproof.subjects.subject import Subject

# The most that `check` spends on zones that the claim does not name.
_SECONDS_TO_LOOK = 8.0


def examine(mode: str, job: Job, known: Findings, deadline: Deadline) -> Surroundings:
    subject, start = job.subject, time.monotonic()
    # A sweep that was too long to finish leaves the verdict open. A failure here would close it.
    goes_on = known.covered or (mode in ("check", "scan") and not deadline.over())
    if mode == "fuzz" or not (goes_on and subject.claim.size) or known.failures_in(subject.claim):
        return Surroundings()
    todays = _on_other_days(job, deadline) if subject.reads_clock else None
    must_be_local = instants.must_be_local(subject)
    ignores_zone, in_zones = not (subject.program.may_use_zone or must_be_local), None
    looks_anyway = job.is_check and subject.request.options.zones is None
    if (subject.zones.names or looks_anyway) and not (ignores_zone or (todays and todays.failed)):
        deadline = deadline if subject.zones.names else deadline.within(_SECONDS_TO_LOOK)
        is_plain = _is_plain_arithmetic(subject, known) and not must_be_local
        ignores_zone = is_plain and zones.loads_alike(job, deadline)
        in_zones = None if ignores_zone else zones.examine(job, deadline)
    return Surroundings(in_zones, todays, ignores_zone, time.monotonic() - start)


def _is_plain_arithmetic(subject: Subject, known: Findings) -> bool:
    """Neither the solver nor the compiler of Python takes code that could ask for the zone."""
    was_read = known.was_read_whole or known.loop[0] == "llvm"
    return was_read and subject.program.with_arguments_in("Etc/UTC") is None


def _on_other_days(job: Job, deadline: Deadline) -> OnOtherDays:
    whole = list(setups.on_other_days(job.subject))
    brief = list(map(setups.around_today, whole))
    swept = sweeping.until_one_fails(job, brief, "todays", deadline)
    failed = None
    if swept[-1].nearest_failure:
        failed = sweeping.followed_up(job, whole[len(swept) - 1], swept[-1], deadline)
    return OnOtherDays(brief[0], all(each.known.covered for each in swept), failed)
