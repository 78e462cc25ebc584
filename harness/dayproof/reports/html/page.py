"""The page's data, and the plain words of its first screen."""

from dataclasses import dataclass

from dayproof.record import Record, Verdict
from dayproof.reports import facts, offsets, summary, text
from dayproof.reports.facts import Fact
from dayproof.reports.html import agreement, amount_map, details, divergence, ranges
from dayproof.reports.view import SubjectView

# With more subjects than this, their details start folded.
MAX_UNFOLDED = 1


@dataclass(frozen=True)
class Entry:
    """One subject, wherever it appears."""

    name: str
    operation: str
    verdict: Verdict
    # The verdict as a sentence, and what else its card says.
    finding: str
    card: list[Fact]
    has_right: bool
    claim: str
    # The right span and how it is known, in few words.
    standing: tuple[str, str]
    # The nearest failures, and the one to look at first.
    nearest: list[details.Case]
    lead: details.Case | None
    diagnosis: str
    described: str
    tally: str
    caveats: list[Fact]
    map: divergence.Map | None
    amount_map: amount_map.AmountMap | None
    details: details.Details

    @property
    def has_map(self) -> bool:
        return bool(self.map or self.amount_map)


@dataclass(frozen=True)
class Page:
    verdict: Verdict
    headline: str
    totals: dict[Verdict, str]
    interrupted: bool
    # Says that none of the user's code was checked, if that is so.
    warning: str
    skipped: list[Fact]
    # Worst first.
    entries: list[Entry]
    unfolded: bool
    chart: ranges.Chart
    matrices: list[agreement.Matrix]
    run: list[tuple[str, str]]


def page(record: Record) -> Page:
    begun, not_begun = summary.set_apart_not_begun(summary.worst_first(record))
    subjects = [SubjectView(subject) for subject in begun]
    # Where the verdict is unknown, its own card says what was skipped.
    decided = [subject for subject in record.subjects if subject.verdict != "unknown"]
    run = {
        "command": f"dayproof {record.mode}",
        "started": record.started,
        "took": text.duration(record.seconds),
        "seed": text.value(record.seed),
    }
    return Page(
        verdict=record.verdict,
        headline=_headline(record),
        totals=summary.totals(record),
        interrupted=record.interrupted,
        warning=summary.UNCONFIGURED if record.unconfigured else "",
        skipped=[*summary.not_begun(not_begun), *summary.setbacks(decided, "skipped")],
        entries=[_entry(view) for view in subjects],
        unfolded=len(subjects) <= MAX_UNFOLDED,
        chart=ranges.chart(subjects),
        matrices=agreement.matrices(subjects),
        run=details.pairs(run) + details.pairs(record.versions),
    )


def _headline(record: Record) -> str:
    total = len(record.subjects)
    if not total:
        return "Nothing was checked"
    count = [subject.verdict for subject in record.subjects].count(record.verdict)
    one = count == 1
    who = f"All {total:,} functions" if count == total else f"{count:,} of {total:,} functions"
    who = "This function" if total == 1 else "Both functions" if count == total == 2 else who
    in_utc_only = sum(map(facts.is_right_in_utc_only, record.subjects))
    some = "" if in_utc_only == total else f"{in_utc_only:,} "
    but = f", but {some}in UTC only" if in_utc_only else ""
    they_claim = "it claims" if one else "they claim"
    return {
        "fail": f"{who} {'fails' if one else 'fail'} on dates {they_claim} to handle",
        "unknown": f"{who} {'was' if one else 'were'} not fully examined",
        "sampled": f"{who} {'was' if one else 'were'} only sampled, and no failure was found",
        "pass": f"{who} {'is' if one else 'are'} right on every date {they_claim}{but}",
    }[record.verdict]


def _entry(view: SubjectView) -> Entry:
    subject = view.subject
    return Entry(
        name=text.clipped(subject.name),
        operation=text.clipped(subject.operation),
        verdict=subject.verdict,
        finding=_finding(view),
        card=_card(view),
        has_right=view.right is not None,
        claim=view.words(view.claim),
        standing=summary.standing(view),
        nearest=[details.case(failure) for failure in view.nearest],
        lead=details.case(view.lead) if view.lead else None,
        diagnosis=text.clipped(subject.diagnosis),
        described=offsets.describe(view),
        tally=facts.tally(view),
        caveats=summary.caveats(view),
        map=divergence.divergence(view),
        amount_map=amount_map.amount_map(view),
        details=details.details(view),
    )


def _finding(view: SubjectView) -> str:
    if lead := view.lead:
        when = {
            "day": f"on {facts.moment(lead)}",
            "month": f"for the month {lead.date.rsplit('-', 1)[0]}",
            "year": f"for the year {lead.date.rsplit('-', 2)[0]}",
        }[view.unit]
        when += "" if view.unit == "day" else text.clipped(facts.surroundings(lead))
        return f"{facts.FAILED_BY[lead.kind].capitalize()} {when}"
    only = ", in UTC only" if facts.is_right_in_utc_only(view.subject) else ""
    return {
        "fail": "Fails inside its claim",
        "unknown": "Not known: its claim was not fully examined",
        "sampled": f"{facts.sampling(view).capitalize()}, but only a sample was tried",
        "pass": f"Right for {view.words(view.claim)}{only}",
    }[view.subject.verdict]


def _card(view: SubjectView) -> list[Fact]:
    """The facts that the top of the card does not show, with the evidence before the setting."""
    lead = facts.failed(view, view.lead) if view.lead else None
    elsewhere = ["pattern", "replay"]
    if view.subject.verdict != "unknown":
        elsewhere.append("skipped")
    rest = [fact for fact in facts.facts(view) if fact != lead and fact.label not in elsewhere]
    return sorted(rest, key=lambda fact: fact.label in ("claim", "read as"))
