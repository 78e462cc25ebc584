"""Failures from earlier runs, tried again before anything else."""

from dayproof.deadline import Deadline
from dayproof.engines.job import Job
from dayproof.record import EngineRun
from dayproof.subjects.trials import attempt


def run(job: Job, deadline: Deadline) -> EngineRun | None:
    saved = job.store.read_failures() if job.store else []
    wanted = [position for position in saved if job.subject.claim.holds(position)]
    if not wanted:
        return None
    trials = attempt(job.subject, wanted, deadline, max_lost_seconds=job.subject.timeout / 2)
    failing = [trial for trial in trials.values() if trial.kind]
    for trial in failing:
        job.keep(trial, "saved")
    summary = f"{len(trials)} earlier failures tried first, {len(failing) or 'none'} still failing"
    return EngineRun(name="saved", status="done", summary=summary, inputs=len(trials))
