"""The ends of the claim, each as the first call of a new process.

A sweep works outwards from the present, and so fills a function's cache a step at a time. A
program that begins with a far date gets no such help.
"""

from concurrent.futures import ThreadPoolExecutor

from dayproof.deadline import Deadline
from dayproof.engines import sampling
from dayproof.engines.findings import Findings
from dayproof.engines.job import EngineResult, Job
from dayproof.operations.variants import Input
from dayproof.spans import Span
from dayproof.subjects.trials import Trial, attempt_inputs

# Further from the anchor than this, a sound function with a loop may be too slow.
_MOST_YEARS = 10_000


def run(job: Job, known: Findings, deadline: Deadline) -> EngineResult:
    subject, found = job.subject, Findings(job.subject, "first call")
    # What the solver could read keeps nothing between calls.
    if known.was_read_whole or known.failures_in(subject.claim):
        return EngineResult(None, found)
    reach = subject.scale.years(1, _MOST_YEARS).size
    ends = sampling.domain(job).cut(Span(subject.anchor - reach, subject.anchor + reach))

    def first_call(position: int) -> list[Trial]:
        variants = subject.convention.some_variants(position, most=1000)
        inputs = [Input(position, variant) for variant in variants][:1]
        return [each for each in attempt_inputs(subject, inputs, deadline).values() if each.kind]

    with ThreadPoolExecutor(job.processes) as pool:
        for failures in pool.map(first_call, dict.fromkeys(reversed(ends)) if ends.size else ()):
            found.keep(failures)
    return EngineResult(None, found)
