"""From a request to the subjects that it names."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path

from msgspec.structs import replace

from dayproof import files
from dayproof.calendars.zones import Zones, known_zone, parse_zones
from dayproof.deadline import Deadline
from dayproof.errors import DayproofError, InternalError, Unavailable, unknown_name
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.convention import Convention
from dayproof.operations.policies import MONTH_END
from dayproof.options import Options
from dayproof.spans import EVERYTHING
from dayproof.subjects import kinds, pair
from dayproof.subjects.claiming import Claim, claim_of, known_days
from dayproof.subjects.detection import declared
from dayproof.subjects.detection.calendar_words import calendar_of_file
from dayproof.subjects.detection.declared import Declared
from dayproof.subjects.detection.default_today import without_its_date
from dayproof.subjects.detection.detect import Detection
from dayproof.subjects.detection.fitting import SOME
from dayproof.subjects.detection.own_zone import detect_in_own_zone, in_own_zone
from dayproof.subjects.detection.said_by_comment import years_mentioned
from dayproof.subjects.finding.languages import is_source
from dayproof.subjects.interface import Program
from dayproof.subjects.preparing import programs_of
from dayproof.subjects.subject import Request, Subject

# A call that takes longer than this is a hang, unless the user or its first call says otherwise.
DEFAULT_TIMEOUT = 3.0
_MAX_TIMEOUT = 86400.0
# A command that starts slowly is given this many times as long.
_STARTS_A_TIMEOUT = 12

Expect = Callable[[Program, Path], None]


def _ignore(program: Program, folder: Path) -> None:
    return None


def load(request: Request, deadline: Deadline) -> Subject:
    """The subject that a request names, or the first of its overloads."""
    return load_all(request, deadline)[0]


def load_all(request: Request, deadline: Deadline, expect: Expect = _ignore) -> list[Subject]:
    """Build or import the subject, in a worker, and find the convention of each overload.

    `expect` is told of its first program as soon as that is known, with the folder it runs in.
    """
    options = request.options
    if not 0 < (DEFAULT_TIMEOUT if options.timeout is None else options.timeout) <= _MAX_TIMEOUT:
        raise DayproofError(f"--timeout must be more than 0 and at most {_MAX_TIMEOUT:.0f} seconds")
    wanted = replace(declared.read(options), default_days=request.default_days)
    parse_zones("utc" if options.zones is None else options.zones)
    if options.instants not in (None, "utc", "local") and not _own_zone(options):
        raise unknown_name("kind of instants", options.instants or "", ("utc", "local"))
    if (wanted.operations[0].name == "against") != bool(options.against):
        raise DayproofError("--against takes the place of --operation: it names the judge")
    if options.against:
        wanted = replace(wanted, operations=(OPERATIONS["survives"],), result=None)
    programs = _programs(request, wanted, deadline, expect)
    wanted = _with_calendar_of_file(request, wanted)
    found, left_out = _detect_overloads(request, programs, wanted, deadline)
    reference = _reference(request, deadline) if options.against else None
    subjects = []
    for each in found:
        its_request = request
        if len(found) > 1:
            overload = each.program.signature.overload
            named = replace(options, overload=overload, name=request.name + overload)
            its_request = replace(request, options=named, entry=None)
        subjects.append(_subject(its_request, wanted, each, reference, left_out))
    if len(found) == 1:
        timeout = _timeout(request, programs[0])
        if short := without_its_date(found[0], programs, wanted, request.folder, deadline, timeout):
            subjects.append(_subject(_named_by_call(request, short), wanted, short, None, []))
    return subjects


def _named_by_call(request: Request, found: Detection) -> Request:
    """With the parameters that are passed after its name, as `dates.py:age(born)`."""
    passed = dict.fromkeys(slot.parameter for slot in found.program.signature.arguments[:-1])
    name = f"{request.name}({', '.join(passed)})"
    return replace(request, options=replace(request.options, name=name), entry=None)


def _own_zone(options: Options) -> str:
    """The zone that `--instants` names, if it does."""
    return known_zone(options.instants) if options.instants and "/" in options.instants else ""


def _subject(
    request: Request,
    wanted: Declared,
    found: Detection,
    reference: Detection | None,
    more_notes: list[str],
) -> Subject:
    program, convention, result = found.program, found.fit.convention, found.fit.result
    arguments, narrower = program.signature.arguments, EVERYTHING
    if program.clock_zone and not convention.takes_the_clock:
        raise DayproofError("--instants takes a zone only for a function whose date is today's")
    if reference:
        program, convention, result, narrower = pair.join(found, reference)
    try:
        claim = claim_of(
            *(convention, arguments, result, request.options.years, wanted.amounts, narrower),
            default_days=request.default_days,
        )
    except DayproofError as error:
        raise DayproofError(f"read as {found.reading}, {error}") from None
    notes = [
        *program.notes,
        *found.notes,
        *more_notes,
        *_about_options(request.options, found, claim),
    ]
    timeout = request.options.timeout or max(
        _timeout(request, program), 5 * found.first_call_seconds
    )
    return Subject(
        request,
        program,
        claim.convention,
        result,
        *(claim.span, claim.reachable, claim.holdable, claim.cut),
        tuple(notes),
        timeout,
        found.assumed,
        found.stated,
        found.doubt,
        zones=_zones(request.options, claim.convention),
        is_unexplained=found.fit.is_unexplained,
        wider_claim=None if claim.whole == claim.span else claim.whole,
    )


def _zones(options: Options, convention: Convention) -> Zones:
    default = "world" if convention.takes_the_clock else convention.operation.default_zones
    return parse_zones(default if options.zones is None else options.zones)


def _about_options(options: Options, found: Detection, claim: Claim) -> Iterator[str]:
    convention = claim.convention
    if options.amounts and not convention.has_amounts:
        yield "--amounts does not apply, since it takes no amount."
    if options.month_end and MONTH_END not in convention.policies:
        yield "--month-end does not apply to it."
    if claim.whole != claim.span:
        calendar = convention.calendar
        first, last = (calendar.date(day).year for day in known_days(convention))
        yield (
            f"dayproof cannot judge the {calendar.title} calendar outside {first}..{last}, "
            f"the years in which {calendar.known_because}."
        )
    if options.years is None and (years := years_mentioned(found.program.signature.comment)):
        span = f"{years[0]}..{years[1]}"
        yield f"Its comment mentions {span}. If it need only be right then, give --years {span}."


def _timeout(request: Request, program: Program) -> float:
    """It also limits the time for detection and for a chunk of the sweep."""
    return request.options.timeout or max(
        DEFAULT_TIMEOUT, _STARTS_A_TIMEOUT * program.start_seconds
    )


def _programs(
    request: Request, wanted: Declared, deadline: Deadline, expect: Expect = _ignore
) -> list[Program]:
    declared.check_years(wanted)
    programs = programs_of(request, deadline)
    expect(programs[0], request.folder)
    zone = _own_zone(request.options)
    return [in_own_zone(each, zone) for each in programs] if zone else programs


def _with_calendar_of_file(request: Request, wanted: Declared) -> Declared:
    path = request.folder / (request.options.subject or "").partition(":")[0]
    if os.path.isfile(path) and is_source(path):  # noqa: PTH113 (it raises no error)
        return replace(wanted, calendar_of_file=calendar_of_file(files.read_text(path)))
    return wanted


def _detect_overloads(
    request: Request, programs: list[Program], wanted: Declared, deadline: Deadline
) -> tuple[list[Detection], list[str]]:
    """The overloads that are recognised, which is one for most subjects; and notes on the rest."""
    found, errors = [], {}
    for overload, its in _by_overload(programs, request.options.overload).items():
        try:
            timeout = _timeout(request, its[0])
            found.append(detect_in_own_zone(its, wanted, request.folder, deadline, timeout))
        except (InternalError, Unavailable):
            raise
        except DayproofError as error:
            errors[overload] = error
    if not found:
        raise next(iter(errors.values()))
    # What is declared may be meant for one overload alone.
    fitting = [each for each in found if each.fit.score >= SOME or not wanted.has_operation]
    kept = fitting or found[:1]
    names = [*errors, *(each.program.signature.overload for each in found if each not in kept)]
    return kept, [f"The overload {name} is not recognised, and is not checked." for name in names]


def _by_overload(programs: list[Program], wanted: str | None) -> dict[str, list[Program]]:
    overloads: dict[str, list[Program]] = {}
    for program in programs:
        overloads.setdefault(program.signature.overload, []).append(program)
    if wanted is None or list(overloads) == [""]:
        return overloads
    for name, its in overloads.items():
        if "".join(name.split()).strip("()") == "".join(wanted.split()).strip("()"):
            return {name: its}
    raise unknown_name("overload", wanted, overloads)


def _reference(request: Request, deadline: Deadline) -> Detection:
    """The function that `--against` names. It shares the options that say how dates are spelled."""
    own = request.options
    options = replace(
        own,
        **dict.fromkeys(("command", "name", "against", "call", "overload", "arguments", "result")),
        subject=request.judge.options.subject if request.judge else own.against,
        operation="survives",
        # A port for a small machine is compared with its original as that runs here.
        target=None,
    )
    try:
        unused = {
            name: getattr(Options(), name)
            for name in ([] if request.judge else kinds.unused_options(options))
        }
        other = Request(
            replace(options, **unused),
            request.folder,
            request.judge.pickled if request.judge else None,
        )
        wanted = declared.read(other.options)
        programs = _programs(other, wanted, deadline)
        wanted = _with_calendar_of_file(other, wanted)
        found = _detect_overloads(other, programs, wanted, deadline)[0][0]
    except Unavailable:
        raise
    except DayproofError as error:
        raise DayproofError(f"--against {own.against}: {error}") from None
    if not found.fit.score:
        raise DayproofError(f"--against {own.against}: it gives no answer for any date tried")
    return found
