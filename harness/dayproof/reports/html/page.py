"""The page's data, and the plain words of its first screen."""

from msgspec import Struct

from dayproof.record import Record, Verdict
from dayproof.reports import facts, offsets, summary, text, urgency
from dayproof.reports.facts import Fact
from dayproof.reports.html import agreement, amount_map, details, divergence, index, ranges
from dayproof.reports.view import SubjectView

# With more subjects than this, their details start folded.
MAX_UNFOLDED = 1
# In the index, the subjects beyond this many start folded, unless they need attention.
MAX_LISTED = 12


class Entry(Struct, frozen=True):
    """One subject, wherever it appears."""

    name: str
    operation: str
    verdict: Verdict
    # The verdict as a sentence, and what else its card says.
    finding: str
    card: list[Fact]
    row: index.Row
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
    def needs_attention(self) -> bool:
        return self.verdict in ("fail", "unknown")

    @property
    def has_map(self) -> bool:
        return bool(self.map or self.amount_map)


class Page(Struct, frozen=True):
    verdict: Verdict
    headline: str
    totals: dict[Verdict, str]
    interrupted: bool
    # Says that none of the user's code was checked, if that is so.
    warning: str
    skipped: list[Fact]
    # The most urgent first, and how many of them the index shows unfolded.
    entries: list[Entry]
    listed: int
    left_out: list[index.LeftOut]
    # Such as "3 not checked", for a scan.
    left_out_total: str
    unfolded: bool
    chart: ranges.Chart
    matrices: list[agreement.Matrix]
    run: list[tuple[str, str]]


def page(record: Record) -> Page:
    begun, not_begun = summary.set_apart_not_begun(urgency.most_urgent_first(record))
    subjects = [SubjectView(subject) for subject in begun]
    # Where the verdict is unknown, its own card says what was skipped.
    decided = [subject for subject in record.subjects if subject.verdict != "unknown"]
    run = {
        "command": f"dayproof {record.mode}",
        "started": record.started,
        "took": text.duration(record.seconds),
        "seed": text.value(record.seed),
    }
    entries = [_entry(record, view) for view in subjects]
    unchecked = len(record.scan.unchecked) if record.scan else 0
    return Page(
        verdict=record.verdict,
        headline=_headline(record),
        totals=summary.totals(record),
        interrupted=record.interrupted,
        warning=summary.UNCONFIGURED if record.unconfigured else "",
        skipped=[*summary.not_begun(not_begun), *summary.setbacks(decided, "skipped")],
        entries=entries,
        listed=max(MAX_LISTED, sum(entry.needs_attention for entry in entries)),
        left_out=index.left_out(record),
        left_out_total=f"{unchecked:,} not checked" if unchecked else "",
        unfolded=len(subjects) <= MAX_UNFOLDED,
        chart=ranges.chart(subjects),
        matrices=[each for each in agreement.matrices(subjects) if each.compares_subjects],
        run=details.pairs(run) + details.pairs(record.versions),
    )


def _headline(record: Record) -> str:
    total = len(record.subjects)
    if not total:
        return "Nothing was checked"
    count = [subject.verdict for subject in record.subjects].count(record.verdict)
    if not count:
        return "Some candidates were not checked"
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


def _entry(record: Record, view: SubjectView) -> Entry:
    subject = view.subject
    return Entry(
        name=text.clipped(subject.name),
        operation=text.clipped(subject.operation),
        verdict=subject.verdict,
        finding=_finding(view),
        card=[*_next(record, view), *_card(view)],
        row=index.row(record, view, _finding(view)),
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
    if view.lead:
        return facts.failure_in_words(view, view.lead)
    only = ", in UTC only" if facts.is_right_in_utc_only(view.subject) else ""
    return {
        "fail": "Fails inside its claim",
        "unknown": "Not known: its claim was not fully examined",
        "sampled": f"{facts.sampling(view).capitalize()}, but only a sample was tried",
        "pass": f"Right for {view.words(view.claim)}{only}",
    }[view.subject.verdict]


def _next(record: Record, view: SubjectView) -> list[Fact]:
    """The failure that the index names, unless it is the one at the top of the card."""
    ahead = urgency.upcoming(record, view.subject)
    if not ahead or ahead.failure == view.lead:
        return []
    return [Fact("next", facts.failed(view, ahead.failure).text, ahead.wait, "bad")]


def _card(view: SubjectView) -> list[Fact]:
    """The facts that the top of the card does not show, with the evidence before the setting."""
    lead = facts.failed(view, view.lead) if view.lead else None
    elsewhere = ["pattern", "replay", "next"]
    if view.subject.verdict != "unknown":
        elsewhere.append("skipped")
    rest = [fact for fact in facts.facts(view) if fact != lead and fact.label not in elsewhere]
    return sorted(rest, key=lambda fact: fact.label in ("claim", "read as"))
