"""What is said about a whole run, and about one subject in a single line."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from dayproof.record import WORST_FIRST, Record, SubjectResult, Verdict
from dayproof.reports import facts, text
from dayproof.reports.facts import Fact
from dayproof.reports.view import SubjectView

INTERRUPTED = "The run was interrupted."
UNCONFIGURED = (
    "None of your code was checked: with no configuration, only dayproof's built-in "
    "implementations are. Add yours with: dayproof init SUBJECT"
)

# Of the subjects that were never loaded, so many are named.
_MAX_NAMES = 3

_DID: dict[Verdict, str] = {
    "fail": "failed",
    "unknown": "not fully examined",
    "sampled": "only sampled",
    "pass": "passed",
}


def worst_first(record: Record) -> list[SubjectResult]:
    return sorted(record.subjects, key=lambda subject: WORST_FIRST.index(subject.verdict))


def title(subject: SubjectResult) -> str:
    operation = subject.operation and f" ({text.clipped(subject.operation)})"
    return text.clipped(subject.name) + operation


def totals(record: Record) -> dict[Verdict, str]:
    """Phrases such as "2 failed", worst first."""
    counts = Counter(subject.verdict for subject in record.subjects)
    did = dict(_DID)
    if any(each.strict and each.assumed and each.verdict == "unknown" for each in record.subjects):
        did["unknown"] = "not established"
    if in_utc_only := sum(map(facts.is_right_in_utc_only, record.subjects)):
        some = "" if in_utc_only == counts["pass"] else f", {in_utc_only:,} of them"
        did["pass"] = f"passed{some} in UTC only"
    return {one: f"{counts[one]:,} {did[one]}" for one in WORST_FIRST if counts[one]}


def sentence(record: Record) -> str:
    counts = ", ".join(totals(record).values()) or "nothing was checked"
    if record.scan and record.scan.unchecked:
        left = len(record.scan.unchecked)
        counts = f"{counts}, {left:,} not checked" if record.subjects else f"{left:,} not checked"
    return f"{counts} in {text.duration(record.seconds)}." + f" {INTERRUPTED}" * record.interrupted


def set_apart_not_begun(
    subjects: Sequence[SubjectResult],
) -> tuple[list[SubjectResult], list[SubjectResult]]:
    """The subjects to show one by one; and, if there are many, those that were never loaded."""
    never_loaded = [subject for subject in subjects if was_never_loaded(subject)]
    if len(never_loaded) <= _MAX_NAMES:
        return list(subjects), []
    return [subject for subject in subjects if not was_never_loaded(subject)], never_loaded


def was_never_loaded(subject: SubjectResult) -> bool:
    was_skipped = [run.status for run in subject.engines] == ["skipped"]
    return was_skipped and subject.verdict == "unknown" and not subject.reading


def not_begun(subjects: Sequence[SubjectResult]) -> Iterator[Fact]:
    """For each reason why subjects were never loaded, the first few names and a count."""
    by_reason: dict[str, list[SubjectResult]] = defaultdict(list)
    for subject in subjects:
        by_reason[subject.engines[0].summary].append(subject)
    for reason, alike in by_reason.items():
        names = ", ".join(map(title, alike[:_MAX_NAMES]))
        if len(alike) > _MAX_NAMES:
            names += f" and {len(alike) - _MAX_NAMES:,} more"
        yield Fact("not begun", names, text.clipped(reason), "doubt")


def standing(view: SubjectView) -> tuple[str, str]:
    """The right span and how it is known, or else what sampling found."""
    if view.right:
        return view.words(view.right), facts.method(view, view.right)
    if view.samples and not view.counted:
        return facts.sampling(view), "sampled"
    return "no right span known", ""


def edges(view: SubjectView) -> str:
    """The nearest failures outside the claim."""
    outside = (failure for failure in view.nearest if not failure.in_claim)
    return ", ".join(f"{facts.moment(failure)} {failure.kind}" for failure in outside)


def caveats(view: SubjectView) -> list[Fact]:
    """What qualifies a pass, and so must be said however short the report."""
    return [
        fact
        for fact in facts.facts(view)
        if fact.label in ("note", "shard", "assumed", "elsewhere", "limit")
        or (fact.label in ("read as", "claim") and fact.aside)
    ]


def setbacks(subjects: Sequence[SubjectResult], status: str) -> Iterator[Fact]:
    """Each engine that was `skipped` or `stopped`, once, with its commonest reason."""
    reasons: dict[str, dict[str, list[SubjectResult]]] = defaultdict(lambda: defaultdict(list))
    for subject in subjects:
        for run in subject.engines:
            if run.status == status and not facts.needs_no_action(subject, run):
                reasons[run.name][run.summary].append(subject)
    for engine, by_reason in reasons.items():
        reason, alike = max(by_reason.items(), key=lambda item: len(item[1]))
        whom = title(alike[0]) if len(alike) == 1 else text.counted(len(alike), "subject")
        if rest := sum(map(len, by_reason.values())) - len(alike):
            whom += f"; {rest:,} more for reasons given in the report's details"
        yield Fact(status, text.clipped(f"{engine}: {reason}"), f"for {whom}", "doubt")
