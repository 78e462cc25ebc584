"""Reading a function whose right answers are not known: for `survives` and `--against`."""

from msgspec.structs import replace

from dayproof.operations import comparing
from dayproof.operations.convention import Convention
from dayproof.operations.roles import ANYTHING, IGNORED
from dayproof.operations.spellings import DATE
from dayproof.subjects.detection import placing
from dayproof.subjects.detection.fitting import MOST, Fit, result_slots
from dayproof.subjects.detection.probing import Probe
from dayproof.subjects.detection.search import Reader, guess_groups, is_wrong_kind
from dayproof.subjects.interface import Slot

# A result with no names is taken for a date if its year is within so many of the argument's.
_YEARS_AWAY = 200


def read_any(reader: Reader) -> Fit | None:
    """The plainest spelling of the arguments on which it mostly gives some answer.

    Its score is the share of the probes that it answered.
    """
    fits = []
    for (asked,) in (guess for group in guess_groups(reader.bindings) for guess in group):
        if probes := reader.ordinary(asked):
            answered = sum(probe.outcome.kind in (None, "wrong") for probe in probes) / len(probes)
            slots = result_slots(asked, reader.bindings, probes)
            reading = _with_result(asked, slots, reader, probes)
            fits.append(Fit(reading, slots, tuple(probes), answered, answered, None, 0, 0))
            if answered > MOST or (is_wrong_kind(probes) and len(fits) == 1):
                break
    return max(fits, key=lambda fit: fit.score, default=None)


def _with_result(
    asked: Convention, slots: tuple[Slot, ...], reader: Reader, probes: list[Probe]
) -> Convention:
    """With roles for a year, a month and a day in the result, so that they must make a date."""
    answers = [probe for probe in probes if len(probe.outcome.values) == len(slots)]
    for placement in placing.placements(slots, DATE, list(placing.ORDERS)):
        reading = replace(asked, result=tuple(placing.laid_out(slots, placement, ())))
        style = {
            field: reader.bindings.values(reading, "result", role, slots[index], field)[0]
            for role, index in placement.items()
            for field in reading.role(role).styled_by
        }
        reading = reading.with_result_style(style)
        if sum(_is_near_date(reading, probe) for probe in answers) > MOST * len(answers):
            return reading
    return replace(asked, result=(ANYTHING, *(IGNORED,) * (len(slots) - 1)))


def _is_near_date(reading: Convention, probe: Probe) -> bool:
    fields = comparing.date_fields(reading, probe.outcome.values)
    if not fields or not comparing.is_real_date(reading.result_calendar, fields):
        return False
    year = reading.result_calendar.date(reading.scale.day(probe.position)).year
    return bool(abs(fields[0] - year) <= _YEARS_AWAY)
