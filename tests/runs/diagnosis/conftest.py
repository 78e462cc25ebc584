import pytest

from dayproof.calendars.epochs import parse_epoch
from dayproof.engines.ledger import Swept
from dayproof.operations import claims
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.convention import Convention
from dayproof.operations.variants import Input
from dayproof.runs.diagnosis import probes
from dayproof.runs.diagnosis.diagnose import diagnose
from dayproof.runs.diagnosis.evidence import Evidence
from dayproof.runs.diagnosis.variants import sample
from dayproof.runs.diagnosis.variants.diagnose import diagnose as diagnose_variants
from dayproof.subjects.interface import Outcome
from dayproof.subjects.trials import judge


def call(function, arguments):
    """An OverflowError stands for C's trap, and an IndexError for its read past a table."""
    try:
        result = function(*arguments)
    except OverflowError:
        return Outcome(kind="undefined", detail="signed overflow")
    except IndexError:
        return Outcome(kind="undefined", detail="index out of bounds")
    except ValueError:
        return Outcome(kind="raises")
    return Outcome(result if isinstance(result, tuple) else (result,))


def trials_of(function, convention, positions):
    trials = {}
    for at in positions:
        for variant in convention.variants:
            outcome = call(function, convention.arguments_at(at, variant))
            trials[at] = judge(convention, at, variant, outcome)
            if trials[at].kind:
                break
    return trials


@pytest.fixture
def diagnosis():
    """Diagnoses a function in this process, given the dates of its nearest failures."""

    def run(function, name, *edges, years="1..9999", swept=(), limits=(), epoch="rd", **options):
        operation = OPERATIONS[name]
        roles = {"arguments": operation.argument_roles[0], "result": operation.result_roles[0]}
        convention = Convention(operation, epoch=parse_epoch(epoch), **roles | options)
        scale = convention.scale
        claim = scale.positions(claims.parse_years(years, scale.calendar))
        failures = [scale.parse(edge) for edge in edges]
        inside = [at for at in failures if claim.holds(at)]
        asked = [at for edge in failures for at in probes.around(scale, edge)]
        if inside:
            asked += probes.for_map(scale, claim, scale.anchor(claim), inside)
        trials = trials_of(function, convention, asked)
        assert all(trials[at].kind for at in failures)
        outside = [at for at in probes.context(scale) if inside and not claim.holds(at)]
        stretches = tuple(Swept(scale.parse(a), scale.parse(b), n) for a, b, n in swept)
        context = trials_of(function, convention, outside)
        return diagnose(Evidence(convention, claim, trials, stretches, limits, context))

    return run


@pytest.fixture
def variants():
    """Diagnoses, in this process, a function that is given more than a date."""

    def run(function, name, **options):
        operation = OPERATIONS[name]
        roles = {"arguments": operation.argument_roles[0], "result": operation.result_roles[0]}
        convention = Convention(operation, **roles | options)
        scale = convention.scale
        claim = scale.years(1900, 2100)
        convention = convention.with_limits(dates=scale.days(claim))

        def trial(each):
            return judge(convention, *each, call(function, convention.arguments_at(*each)))

        start = Input(scale.anchor(claim), convention.variants[0])
        return diagnose_variants(
            convention, list(map(trial, sample.scattered(convention, claim, [start])))
        )

    return run
