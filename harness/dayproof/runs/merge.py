"""Several records as one: the shards of a claim joined, and other subjects side by side."""

from collections.abc import Sequence

from msgspec.structs import replace

from dayproof import record
from dayproof.calendars import variant
from dayproof.engines.ledger import Ledger, Swept
from dayproof.errors import DayproofError
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.claims import shard_of
from dayproof.operations.scale import Scale
from dayproof.runs import verdict


def merge(records: Sequence[record.Record]) -> record.Record:
    groups: dict[object, list[record.SubjectResult]] = {}
    for number, run in enumerate(records):
        seen: list[tuple[str, str]] = []
        for subject in run.subjects:
            # A configuration may check one function twice, say for two targets.
            seen.append(identity := (subject.name, subject.operation))
            key = (identity, seen.count(identity)) if subject.shard else (number, len(seen))
            groups.setdefault(key, []).append(subject)
    return replace(
        records[0],
        subjects=[_join(parts) if parts[0].shard else parts[0] for parts in groups.values()],
        started=min(run.started for run in records),
        seconds=round(sum(run.seconds for run in records), 3),
        interrupted=any(run.interrupted for run in records),
        unconfigured=all(run.unconfigured for run in records),
        scan=_join_scans([run.scan for run in records if run.scan]),
    )


def _join_scans(scans: list[record.Scan]) -> record.Scan | None:
    if not scans:
        return None
    return record.Scan(
        files=sum(scan.files for scan in scans),
        unchecked=[each for scan in scans for each in scan.unchecked],
        confined=all(scan.confined for scan in scans),
        strict=any(scan.strict for scan in scans),
    )


def _join(parts: list[record.SubjectResult]) -> record.SubjectResult:
    first, shards = parts[0], _by_index(parts)
    assert first.shard is not None
    calendar = variant(first.calendar, first.calendar_ways)
    if first.operation not in OPERATIONS or not calendar:
        raise DayproofError(f"{first.name}: its record names an unknown operation or calendar")
    scale = Scale(calendar, first.grain or OPERATIONS[first.operation].usual_grain)
    claim, count = verdict.positions(scale, first.shard.whole), first.shard.count
    ledger = Ledger(scale.anchor(claim), claim)
    for index, part in shards.items():
        share = shard_of(claim, index, count)
        if verdict.positions(scale, part.claim) != share:
            raise DayproofError(f"{first.name}: shard {index}/{count} does not claim its share")
        for stretch in part.examined:
            span = verdict.positions(scale, stretch).cut(share)
            if stretch.how == "proved":
                ledger.proved.append(span)
            elif span.size:
                ledger.add([Swept(*span, stretch.failures)])
    failures = {scale.parse(failure.date): failure for part in parts for failure in part.failures}
    sampled = len(shards) == count and all(part.verdict == "sampled" for part in parts)
    missing = count - len(shards)
    listed = ", ".join(
        str(i) for i in range(1, min(count, len(shards) + 20) + 1) if i not in shards
    )
    failing = [part for part in shards.values() if part.verdict == "fail"]
    nearest = min(
        failing or parts,
        key=lambda p: abs(verdict.positions(scale, p.claim).nearest(ledger.anchor) - ledger.anchor),
    )
    ahead = [part.next_failure for part in parts if part.next_failure]
    joined = replace(
        nearest,
        **verdict.judged(scale, claim, ledger, failures, sampled),
        next_failure=min(ahead, key=lambda failure: scale.parse(failure.date), default=None),
        shard=None,
        unsettled=next(filter(None, (part.unsettled for part in parts)), ""),
        outside_zones=next(filter(None, (part.outside_zones for part in parts)), None),
        skipped_day_limits=[limit for part in parts for limit in part.skipped_day_limits],
        assumed=list(dict.fromkeys(each for part in parts for each in part.assumed)),
        sampled=first.shard.whole if all(part.sampled for part in parts) and not missing else None,
        notes=[
            *dict.fromkeys(note for part in parts for note in part.notes),
            f"Missing {missing} of {count} shards: {listed}."
            if missing
            else f"Merged from {count} shards.",
        ],
        engines=[
            replace(engine, summary=f"shard {index}/{count}: {engine.summary}")
            for index, part in shards.items()
            for engine in part.engines
        ],
        answers=list({answer.date: answer for part in parts for answer in part.answers}.values()),
    )
    joined = verdict.settled(joined)
    return verdict.strictly(joined) if any(part.strict for part in parts) else joined


def _by_index(parts: list[record.SubjectResult]) -> dict[int, record.SubjectResult]:
    first, shards = parts[0], {}
    for part in parts:
        assert part.shard is not None
        assert first.shard is not None
        for what, differs in (
            ("code", part.fingerprint != first.fingerprint),
            ("conventions", (part.convention, part.calendar) != (first.convention, first.calendar)),
            ("claims", part.shard.whole != first.shard.whole),
            ("zones", part.zones != first.zones),
            # A record from before `covers` was written has none.
            ("amounts", part.covers and first.covers and part.covers != first.covers),
            (
                "splits",
                part.shard.count != first.shard.count
                or not 1 <= part.shard.index <= part.shard.count,
            ),
        ):
            if differs:
                raise DayproofError(f"{first.name}: cannot merge shards of different {what}")
        if part.shard.index in shards:
            raise DayproofError(f"{first.name}: shard {part.shard.index} is given twice")
        shards[part.shard.index] = part
    return dict(sorted(shards.items()))
