"""Everything that parses outside text. Run as a program, it fuzzes them all with Atheris.

A parser may accept its input or raise `DayproofError`. Anything else would reach a user as a
traceback or an internal error.
"""

import contextlib
import sys
import tempfile
from pathlib import Path

with contextlib.ExitStack() as stack:
    if __name__ == "__main__":
        import atheris

        stack.enter_context(atheris.instrument_imports(include=["dayproof", "tomllib"]))
    from dayproof import files
    from dayproof.calendars import GREGORIAN, JULIAN
    from dayproof.engines import store
    from dayproof.errors import DayproofError
    from dayproof.operations import claims
    from dayproof.options import Options
    from dayproof.record import Record
    from dayproof.reports import html, junit, markdown
    from dayproof.runs import config
    from dayproof.runs.merge import merge
    from dayproof.subjects import kinds
    from dayproof.subjects.c.calling import expression
    from dayproof.subjects.c.reading import units
    from dayproof.subjects.command import batches
    from dayproof.subjects.detection import declared
    from dayproof.subjects.python import forms

FORMAT_1 = Path(__file__).parents[1] / "formats" / "1"


def record(text):
    merged = merge([store.parse_json(text, Record)])
    return [report.render(merged) for report in (html, junit, markdown)]


# Each with an input that it accepts.
PARSERS = {
    "years": (lambda text: claims.parse_years(text, GREGORIAN), "-400..2100-02-28"),
    "shard": (claims.parse_shard, "2/8"),
    "date": (JULIAN.parse, "-0044-03-15"),
    "epoch": (lambda text: declared.read(Options(epoch=text)), "2000-01-01=-3.5"),
    "roles": (lambda text: declared.read(Options(result=text)), "status,year,_,day"),
    "weekdays": (lambda text: declared.read(Options(weekdays=text)), "sunday=0"),
    "subject": (lambda text: kinds.kind_of(Options(subject=text)), "a b.hpp:ns::f<long>"),
    "answer": (batches.read_line, "2000, 1 1.5 true"),
    "python call": (lambda text: forms.from_call(text).entry(abs, {}), "f(year, {1: 'a'}[day])"),
    "c call": (lambda text: expression.parse_call(text, "g", "g"), "f(year, month, 'a').day"),
    "c source": (
        lambda text: units.split(text, classes=True),
        '# 1 "a.cpp"\nnamespace a { struct b { int c() { return "}"[0]; } }; }',
    ),
    "configuration": (
        lambda text: config.parse(text, Path("dayproof.toml")),
        (FORMAT_1 / "dayproof.toml").read_text(),
    ),
    "record": (record, (FORMAT_1 / "reports" / "run.json").read_text()),
    "checkpoint": (
        lambda text: store.parse_json(text, store.Checkpoint),
        next(FORMAT_1.glob("reports/state/*/checkpoint-*")).read_text(),
    ),
}


def parse(data):
    """The first byte picks the parser."""
    parser, _ = list(PARSERS.values())[int.from_bytes(data[:1]) % len(PARSERS)]
    with contextlib.suppress(DayproofError):
        parser(files.decode(data[1:]))


if __name__ == "__main__":
    # Atheris never returns, so the corpus is left for the system to clear.
    corpus = Path(tempfile.mkdtemp(prefix="dayproof-parsers-"))
    for number, (_, example) in enumerate(PARSERS.values()):
        (corpus / str(number)).write_bytes(bytes([number]) + example.encode())
    atheris.Setup([*sys.argv, str(corpus), "-timeout=10", f"-artifact_prefix={corpus}/"], parse)
    atheris.Fuzz()
