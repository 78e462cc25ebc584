"""Records for the report tests. Their evidence comes from really calling small functions."""

from datetime import date, timedelta
from html.parser import HTMLParser

import msgspec
import pytest

from dayproof.record import (
    Answer,
    Dates,
    EngineRun,
    Failure,
    Observation,
    Progress,
    Record,
    Shard,
    Stretch,
    SubjectResult,
)

EPOCH = date(2000, 1, 1)
HOSTILE = (
    "</pre></title>\"'><script>window.hacked=1</script><img src=x onerror=alert(1)>]]>&amp;"
    "[bold red]{{7*7}} ``` | \\| [a](b) @someone \x00\x1b[2J\r\n# é\u202e\ud800\uffff"
)


def days_without_century_rule(day):
    before = day.year - 2000
    leaps = (before + 3) // 4 + (day.year % 4 == 0 and day.month > 2)
    into_year = date(2001, day.month, 1).timetuple().tm_yday + day.day - 2
    return 365 * before + leaps + into_year


def observe(day):
    off = days_without_century_rule(day) - (day - EPOCH).days
    return Observation(str(day), "wrong" if off else None, off)


@pytest.fixture
def change():
    return msgspec.structs.replace


@pytest.fixture
def record():
    return lambda *subjects, **fields: Record(format=1, subjects=list(subjects), **fields)


@pytest.fixture
def late():
    """Fails its claim: it takes 2100 for a leap year."""
    grid = [date(y, m, d) for y in range(2000, 2179, 3) for m in range(1, 13) for d in (1, 28)]
    whole_year = [date(2100, 1, 1) + timedelta(n) for n in range(365)]
    sample = [date(2000, 1, 1), date(2024, 2, 29), date(2100, 3, 1), date(2150, 1, 1)]
    return SubjectResult(
        name="rtc.cpp:days_since_2000",
        operation="days",
        verdict="fail",
        claim=Dates("2000-01-01", "2179-06-06"),
        cut="the result, a uint16_t, holds no more",
        correct=Dates("2000-01-01", "2100-02-28"),
        failures=[
            Failure(
                date="2100-03-01",
                kind="wrong",
                got=36585,
                expected=36584,
                call="days_since_2000(2100, 3, 1)",
                edge="above",
                engine="sweep",
                replay="dayproof replay rtc.cpp:days_since_2000 2100-03-01",
            )
        ],
        examined=[
            Stretch("2000-01-01", "2100-02-28", "swept", 36584),
            Stretch("2100-03-01", "2179-06-06", "swept", 28952, 28952),
        ],
        reading="(year, month, day) -> days, 2000-01-01 = 0",
        convention={"operation": "days", "epoch": "2000"},
        detected=["epoch"],
        diagnosis="one day late from there on: behaves as if 2100 were a leap year",
        engines=[
            EngineRun(name="sweep", status="done", summary="28,952 failures", inputs=65536),
            EngineRun(
                name="fuzz",
                status="done",
                summary="found a failure",
                inputs=900,
                timeline=[Progress(0.1, 10, 4, 1), Progress(0.9, 900, 9, 5)],
            ),
        ],
        observations=[observe(day) for day in sorted({*grid, *whole_year})],
        answers=[
            Answer(
                str(day),
                str(days_without_century_rule(day) + EPOCH.toordinal()),
                str(day.toordinal()),
            )
            for day in sample
        ],
        source="uint16_t days_since_2000(uint16_t y, uint8_t m, uint8_t d) {\n\t...\n}",
        build={"flags": "-O2 -fsanitize=undefined"},
    )


@pytest.fixture
def bounded(late):
    """Passes, with an edge just outside each end of its claim."""
    outside = {"in_claim": False, "replay": "dayproof replay c-formula-a"}
    return SubjectResult(
        name="c-formula-a",
        operation="days",
        verdict="pass",
        claim=Dates("0000-03-01", "5879490-02-28"),
        correct=Dates("0000-03-01", "5879490-02-28"),
        failures=[
            Failure(
                date="0000-02-29", kind="wrong", got=-305, expected=-306, edge="below", **outside
            ),
            Failure(
                date="5879490-03-01",
                kind="undefined",
                got=None,
                expected=2147439321,
                edge="above",
                **outside,
            ),
        ],
        examined=[Stretch("0000-03-01", "5879490-02-28", "swept", 2147439626)],
        answers=[
            Answer("0000-02-29", "-305", "-306"),
            *(Answer(one.date, one.expected, one.expected) for one in late.answers),
        ],
    )


@pytest.fixture
def proved(late):
    return SubjectResult(
        name="formula-a",
        operation="days",
        verdict="pass",
        claim=Dates(None, None),
        correct=Dates(None, None),
        failures=[],
        examined=[
            Stretch("2000-01-01", "2399-12-31", "swept", 146097),
            Stretch(None, None, "proved", None),
        ],
        answers=[
            Answer("0000-02-29", "-306", "-306"),
            *(Answer(one.date, one.expected, one.expected) for one in late.answers),
        ],
    )


@pytest.fixture
def unfinished():
    return SubjectResult(
        name="slow.py:length",
        operation="month-length",
        verdict="unknown",
        claim=Dates("0001-01-01", "9999-12-31"),
        correct=Dates("1900-01-01", "2099-12-31"),
        failures=[],
        examined=[Stretch("1900-01-01", "2099-12-31", "swept", 2400)],
        unexamined=[Dates("0001-01-01", "1899-12-31"), Dates("2100-01-01", "9999-12-31")],
        engines=[
            EngineRun(name="sweep", status="stopped", summary="out of time", inputs=2400),
            EngineRun(name="fuzz", status="skipped", summary="Atheris is not installed"),
        ],
    )


@pytest.fixture
def sampled():
    claim = Dates("0001-01-01", "9999-12-31")
    return SubjectResult(
        name="leap.py:is_leap",
        operation="leap-year",
        verdict="sampled",
        claim=claim,
        correct=None,
        failures=[],
        unexamined=[claim],
        sampled=claim,
        engines=[EngineRun(name="fuzz", status="done", summary="no failure", inputs=1200)],
    )


@pytest.fixture
def mixed(record, proved, bounded, late, unfinished, sampled):
    subjects = (proved, bounded, late, unfinished, sampled)
    return record(*subjects, seconds=12.3, seed=7, versions={"python": "3.11.2"})


@pytest.fixture
def hostile(record, change, late, bounded):
    """Every text that a user can influence tries to be markup."""
    evil = HOSTILE
    texts = dict.fromkeys(("name", "operation", "calendar", "reading", "cut", "source"), evil)
    texts |= {"diagnosis": evil, "fingerprint": evil, "notes": [evil], "detected": [evil]}
    texts |= {"build": {evil: evil}, "convention": {evil: evil}}
    texts["shard"] = Shard(1, 2, late.claim)
    texts["engines"] = [
        EngineRun(name=evil, status=status, summary=evil, path=evil, details={evil: evil})
        for status in ("skipped", "stopped")
    ]
    texts["answers"] = [Answer("2100-03-01", evil, evil + "!")]
    said = dict.fromkeys(("got", "time", "call", "detail", "engine", "replay"), evil)
    subjects = [
        change(one, failures=[change(f, expected=[evil], **said) for f in one.failures], **texts)
        for one in (late, bounded, bounded, change(bounded, verdict="unknown"))
    ]
    return record(*subjects, mode=evil, started=evil, versions={evil: evil})


class Document(HTMLParser):
    """The tags and the visible text of a page."""

    def __init__(self, html):
        super().__init__()
        self.tags, self._pieces = [], []
        self.feed(html)
        self.text = " ".join("".join(self._pieces).split())

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        if self.lasttag != "style":
            self._pieces.append(data)

    def values(self, attribute):
        return [attrs[attribute] for _, attrs in self.tags if attribute in attrs]


@pytest.fixture
def parse_html():
    return Document
