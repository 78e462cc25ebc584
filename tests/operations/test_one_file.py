"""An operation or a calendar that is one file gets detection, every engine, shards and reports."""

import pytest

PYTHON = """
def quarter(year, month, day):
    return (month + 2) // 3 + (year == {bad} and month == 6 and day == 30)

def coptic_days(year, month, day):
    return 103604 + 365 * (year - 1) + year // 4 + 30 * (month - 1) + day + (year == {bad})
"""
C = """
int quarter(int year, int month, int day) {{
    return (month + 2) / 3 + (year == {bad} && month == 6 && day == 30);
}}
long coptic_days(int year, int month, int day) {{
    return 103604 + 365L * (year - 1) + year / 4 + 30 * (month - 1) + day + (year == {bad});
}}
"""
each_subject = pytest.mark.parametrize(
    ("function", "options", "operation", "first"),
    [
        ("quarter", {}, "quarter", "7777-06-30"),
        ("coptic_days", {"calendar": "coptic"}, "days", "7777-01-01"),
    ],
)


@each_subject
@pytest.mark.parametrize(("file", "text", "path"), [("a.py", PYTHON, "llvm"), ("a.c", C, "c")])
def test_the_compiled_loops_and_the_solver_find_the_first_failure(
    project, file, text, path, function, options, operation, first
):
    project.write(file, text.format(bad=7777))
    for mode in ("sweep", "prove"):
        result = project.run(mode, f"{file}:{function}", **options)
        assert (result.operation, result.verdict) == (operation, "fail")
        assert [each.date for each in result.failures if each.edge == "above"] == [first]
        assert result.engines[-1].path == (path if mode == "sweep" else "z3")


@each_subject
def test_every_engine_runs_and_shards_merge_into_a_report(
    project, function, options, operation, first
):
    project.write("a.py", PYTHON.format(bad=7777))
    flags = [f"--{name}={value}" for name, value in options.items()]
    for part in (1, 2):
        words = (
            f"a.py:{function}",
            *flags,
            "--years=7700..7799",
            "--shard",
            f"{part}/2",
            "--out",
            f"out{part}",
        )
        assert project.dayproof("check", *words).status == part - 1
    engines = project.record("out1")["subjects"][0]["engines"]
    assert [each["name"] for each in engines if each["status"] != "skipped"] == [
        *("proof", "sweep", "properties", "fuzz")
    ]
    merged = project.dayproof("report", "out1", "out2")
    assert (merged.status, first in merged.out) == (1, True)
    page = (project.folder / "reports/index.html").read_text()
    assert ("<span>Nasie</span>" in page) == bool(options)
