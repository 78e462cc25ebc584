"""A function whose today is that of one place, wherever it runs: `now(ZoneInfo("Asia/Tokyo"))`.

Only the zones that its own files name are tried, so no other shift of the day is excused.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from msgspec.structs import replace

from dayproof import files
from dayproof.calendars import zones
from dayproof.deadline import Deadline
from dayproof.errors import Unrecognised
from dayproof.operations.variants import Input
from dayproof.record import Assumption
from dayproof.subjects.detection.declared import Declared
from dayproof.subjects.detection.detect import Detection, detect
from dayproof.subjects.detection.probing import Prober
from dayproof.subjects.interface import Program
from dayproof.subjects.workers.worker import Worker

_NAMED = re.compile(r"""["']((?:[A-Z][A-Za-z_]+/){1,2}[A-Z][\w+-]+)["']""")
_FIXED_OFFSET = re.compile(
    r"timezone\(\s*(?:\w+\.)?timedelta\(\s*hours\s*=\s*([+-]?\d{1,2}(?:\.5)?)"
    r"\s*(?:,\s*minutes\s*=\s*([+-]?\d{1,2})\s*)?\)"
)
# The zones that have been so many hours ahead since 1970, where `Etc` has no name for that.
_HALF_HOURS = {
    4.5: "Asia/Kabul",
    5.5: "Asia/Kolkata",
    6.5: "Asia/Yangon",
    9.5: "Australia/Darwin",
    -9.5: "Pacific/Marquesas",
}
_MOST_ZONES = 3
_POSITIONS, _VARIANTS = 24, 16


def in_own_zone(program: Program, zone: str) -> Program:
    return replace(program, clock_zone=zone, fingerprint=files.digest(program.fingerprint, zone))


def detect_in_own_zone(
    programs: Sequence[Program],
    declared: Declared,
    folder: Path,
    deadline: Deadline,
    timeout: float,
) -> Detection:
    """As `detect`. If today is its date, that is in whichever zone leaves fewest wrong answers."""
    best = detect(programs, declared, folder, deadline, timeout)
    if not best.fit.convention.takes_the_clock or declared.options.instants:
        return best
    named = list(dict.fromkeys(_zones_named(best.program)))[:_MOST_ZONES]
    fewest = _misses(best, folder, deadline, timeout) if named else 0
    for zone in named:
        if not fewest:
            break
        with suppress(Unrecognised):
            there = [in_own_zone(each, zone) for each in programs]
            found = detect(there, declared, folder, deadline, timeout)
            if (misses := _misses(found, folder, deadline, timeout)) < fewest:
                assumed = Assumption(f"today is read as the date in {zone}", f"--instants {zone}")
                best, fewest = replace(found, assumed=(*found.assumed, assumed)), misses
    return best


def _zones_named(program: Program) -> Iterator[str]:
    """Those in the function's own text come first."""
    texts = (each.decode(errors="replace") for each in program.files_to_send.values())
    for text in (program.source, *texts):
        offsets = (float(h) + int(m or 0) / 60 for h, m in _FIXED_OFFSET.findall(text))
        # The signs in these names are the opposite of the usual ones.
        fixed = [_HALF_HOURS.get(hours, f"Etc/GMT{-hours:+g}") for hours in offsets]
        yield from filter(zones.exists, (*_NAMED.findall(text), *fixed))


def _misses(found: Detection, folder: Path, deadline: Deadline, timeout: float) -> int:
    """Of some inputs in all seasons, at both ends of the day."""
    convention = found.fit.convention
    year = convention.calendar.home_year + 24
    inputs = [
        Input(position, variant)
        for position in convention.scale.years(year, year).spread(_POSITIONS)
        for variant in convention.some_variants(position, _VARIANTS)
    ]
    with Worker(folder, found.program) as worker:
        probes = Prober(worker, found.program, deadline, 2 * timeout).ask(convention, inputs)
    return sum(
        not each.outcome.gives(convention, convention.expected_at(*each[:2])) for each in probes
    )
