"""The result in a terminal: the answer first, in the user's terms."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import TextIO

from msgspec.structs import replace

from dayproof.record import Record, SubjectResult, Verdict
from dayproof.reports import summary, text
from dayproof.reports.facts import Fact, Tone, facts, is_right_in_utc_only, verdict_words
from dayproof.reports.view import SubjectView

# Pieces of text, each with its Rich style.
Line = list[tuple[str, str]]

# With more subjects than this, full accounts of those that pass would bury the failures.
MAX_IN_FULL = 3
# A longer cell pushes the rest of its own line along, rather than widening every line.
MAX_COLUMN = 48
LABEL_WIDTH = 9

_VERDICT_STYLES: dict[Verdict, str] = {
    "pass": "bold green",
    "sampled": "bold cyan",
    "unknown": "bold yellow",
    "fail": "bold red",
}
_TONE_STYLES: dict[Tone, str] = {
    "plain": "",
    "good": "green",
    "bad": "red",
    "doubt": "yellow",
    "command": "cyan",
}


def explain(subject: SubjectResult) -> str:
    """The full account of one subject, as plain text."""
    return "\n".join(map(_plain, _account(subject)))


def show(record: Record, file: TextIO) -> None:
    """Print a whole run, in colour if `file` is a terminal."""
    write(_run(record), file)


def write(styled: Iterable[Line], file: TextIO) -> None:
    encoding = getattr(file, "encoding", None) or "utf-8"
    lines = [
        [
            (piece.encode(encoding, "backslashreplace").decode(encoding), style)
            for piece, style in line
        ]
        for line in styled
    ]
    if not file.isatty():
        file.writelines(f"{_plain(line)}\n" for line in lines)
        return

    from rich.console import Console
    from rich.text import Text

    # Soft wrapping leaves long lines to the terminal, so that a copied command is still whole.
    console = Console(file=file, soft_wrap=True)
    for line in lines:
        console.print(Text.assemble(*line))


def _run(record: Record) -> Iterator[Line]:
    many = len(record.subjects) > MAX_IN_FULL
    brief = [one for one in record.subjects if many and one.verdict in ("pass", "sampled")]
    begun, not_begun = summary.set_apart_not_begun(record.subjects)
    full = [one for one in begun if not many or one.verdict in ("fail", "unknown")]
    # Failures come last, since that is what is on the screen when the run ends.
    full.sort(key=lambda subject: subject.verdict == "fail")
    skips = Counter(skip for subject in record.subjects for skip in _skips(subject))
    shared = {skip for skip, count in skips.items() if count > 1}
    # A skip that only one account would show stays in it, beside the verdict that it explains.
    apart = [_without(subject, _skips(subject) - shared) for subject in full]
    setbacks = [
        *summary.setbacks(brief + apart, "skipped"),
        *summary.setbacks(brief, "stopped"),
    ]
    blocks = [
        list(_table(brief)),
        *(_account(_without(subject, shared)) for subject in full),
        [fact_line(fact, indent=0) for fact in (*setbacks, *summary.not_begun(not_begun))],
    ]
    for block in filter(None, blocks):
        yield from block
        yield []
    yield [coloured(record.verdict), (f"  {summary.sentence(record)}", "")]


def _skips(subject: SubjectResult) -> set[tuple[str, str]]:
    return {(run.name, run.summary) for run in subject.engines if run.status == "skipped"}


def _without(subject: SubjectResult, skips: set[tuple[str, str]]) -> SubjectResult:
    kept = [run for run in subject.engines if (run.name, run.summary) not in skips]
    return replace(subject, engines=kept)


def _account(subject: SubjectResult) -> list[Line]:
    heading = [(text.clipped(subject.name), "bold"), ("   ", ""), _its_verdict(subject)]
    said = facts(SubjectView(subject))
    width = max(LABEL_WIDTH, *(len(fact.label) for fact in said))
    return [heading, *(fact_line(fact, width=width) for fact in said)]


def _table(subjects: Sequence[SubjectResult]) -> Iterator[Line]:
    view = [SubjectView(subject) for subject in subjects]
    rows = [_cells(one) for one in view]
    widths = [
        max((len(cell) for cell, _ in column if len(cell) <= MAX_COLUMN), default=0)
        for column in zip(*rows, strict=True)
    ]
    for one, row in zip(view, rows, strict=True):
        *cells, (last, last_style) = row
        while not last:
            *cells, (last, last_style) = cells
        padded = [(f"{cell:{widths[at]}}  ", style) for at, (cell, style) in enumerate(cells)]
        yield [*padded, (last, last_style)]
        yield from map(fact_line, summary.caveats(one))


def _cells(view: SubjectView) -> Line:
    subject = view.subject
    span, how = summary.standing(view)
    edges = summary.edges(view)
    return [
        (text.clipped(subject.name), "bold"),
        (text.clipped(subject.operation), ""),
        _its_verdict(subject),
        (span, ""),
        (how, "dim"),
        (edges and f"edges outside the claim: {edges}", "dim"),
    ]


def fact_line(fact: Fact, indent: int = 2, width: int = LABEL_WIDTH) -> Line:
    label = f"{' ' * indent}{fact.label:{width}} "
    aside = [(f"   ({fact.aside})", "dim")] if fact.aside else []
    return [(label, "dim"), (fact.text, _TONE_STYLES[fact.tone]), *aside]


def coloured(verdict: Verdict) -> tuple[str, str]:
    return verdict.upper(), _VERDICT_STYLES[verdict]


def _its_verdict(subject: SubjectResult) -> tuple[str, str]:
    style = _VERDICT_STYLES["unknown" if is_right_in_utc_only(subject) else subject.verdict]
    return verdict_words(subject), style


def _plain(line: Line) -> str:
    return "".join(piece for piece, _ in line)
