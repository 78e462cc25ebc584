"""Failures from earlier runs, tried again before anything else."""

from dayproof.deadline import Deadline
from dayproof.engines.findings import Findings
from dayproof.engines.job import EngineResult, Job
from dayproof.record import EngineRun
from dayproof.subjects.trials import attempt


def run(job: Job, known: Findings, deadline: Deadline) -> EngineResult:
    subject, found = job.subject, Findings(job.subject, "saved")
    saved = job.store.read_failures() if job.store else []
    wanted = [position for position in saved if subject.claim.holds(position)]
    if not wanted:
        return EngineResult(None, found)
    trials = attempt(subject, wanted, deadline, max_lost_seconds=subject.timeout / 2)
    found.keep(trial for trial in trials.values() if trial.kind)
    failing = len(found.failures) or "none"
    summary = f"{len(trials)} earlier failures tried first, {failing} still failing"
    done = EngineRun(name="saved", status="done", summary=summary, inputs=len(trials))
    return EngineResult(done, found)
