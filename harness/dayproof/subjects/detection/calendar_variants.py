"""Telling apart the variants of one calendar, such as the Islamic patterns of leap years."""

from collections.abc import Iterator

from msgspec.structs import replace

from dayproof.calendars.calendar import Calendar
from dayproof.operations.convention import Convention
from dayproof.operations.spellings import LEAP_MONTH
from dayproof.operations.variants import Input
from dayproof.subjects.detection import calendar_words, questions
from dayproof.subjects.detection.bindings import Bindings
from dayproof.subjects.detection.fitting import Fit
from dayproof.subjects.detection.probing import Probe
from dayproof.subjects.detection.search import Reader
from dayproof.subjects.detection.statements import Statement


def binding(bindings: Bindings, calendar: Calendar, choice: str) -> Statement | None:
    """What binds one of a calendar's choices, if anything does."""
    if choice in bindings.declared.allowed:
        return Statement(choice, bindings.declared.allowed[choice])
    return calendar_words.stated_way(bindings.signature, calendar, choice)


def open_variants(bindings: Bindings, calendar: Calendar) -> list[Calendar]:
    """Those that its options and its words allow, the usual one first."""
    bound = filter(None, (binding(bindings, calendar, choice) for choice in calendar.choices))
    variants = calendar.variants()
    for statement in bound:
        variants = [each for each in variants if each.ways[statement.about] in statement.allowed]
    return variants


def with_best_variant(reader: Reader, fit: Fit) -> Fit:
    """Many variants differ only in a few years, or only in a leap month."""
    convention = fit.convention
    if not convention.calendar.choices:
        return fit
    rivals = list(_rivals(convention, reader.bindings))
    best = max([convention, *rivals], key=lambda rival: _share_right(reader, rival))
    fit = fit if best is convention else reader.fit(best) or fit
    return replace(fit, probes=(*fit.probes, *_probes(reader, fit.convention)))


def telling_probe(
    convention: Convention, bindings: Bindings, choice: str, right: list[Probe]
) -> Probe | None:
    """One of the right answers that would be wrong with another way of a choice."""
    ways = convention.calendar.ways
    for rival in _rivals(convention, bindings):
        if [name for name, way in rival.calendar.ways.items() if way != ways[name]] == [choice]:
            for probe in right:
                if (
                    _rows(rival, probe)
                    != _rows(convention, probe)
                    != _alike(rival, convention, probe)
                ):
                    return probe
    return None


def ignores_leap_months(fit: Fit) -> bool:
    """Whether there is no telling how to give it a leap month: no way of writing one works."""
    convention = fit.convention
    calendar, scale = convention.argument_calendar, convention.scale
    if LEAP_MONTH in convention.arguments or not _names_a_month(convention):
        return False
    leap = [each for each in fit.probes if calendar.is_leap_month(*scale.date(each.position)[:2])]
    return bool(leap) and not any(_is_right(convention, each) for each in leap)


def _names_a_month(convention: Convention) -> bool:
    return convention.scale.grain != "year" and "count" not in convention.arguments


def _rivals(convention: Convention, bindings: Bindings) -> Iterator[Convention]:
    for calendar in open_variants(bindings, convention.calendar):
        rival = replace(convention, calendar=calendar)
        if calendar != convention.calendar and rival.can_write_leap_months:
            yield rival


def _probes(reader: Reader, convention: Convention) -> list[Probe]:
    days = questions.telling_variants(convention, reader.claim)
    positions = dict.fromkeys(map(convention.scale.position, days))
    inputs = (Input(position, convention.variants[0]) for position in positions)
    return reader.prober.ask(convention, [each for each in inputs if convention.asks(*each)])


def _share_right(reader: Reader, convention: Convention) -> float:
    probes = _probes(reader, convention)
    return sum(_is_right(convention, probe) for probe in probes) / max(1, len(probes))


def _is_right(convention: Convention, probe: Probe) -> bool:
    return probe.outcome.gives(convention, convention.expected_at(*probe[:2]))


def _rows(convention: Convention, probe: Probe) -> object:
    return convention.arguments_at(*probe[:2]), convention.expected_at(*probe[:2])


def _alike(rival: Convention, convention: Convention, probe: Probe) -> object:
    """The rival's rows for the date of the same name, which may be another day."""
    date = rival.calendar.nearest_real_date(*convention.scale.date(probe.position)[:3])
    return _rows(rival, probe._replace(position=rival.scale.position(date.number)))
