"""What each of these languages must do. Their types and habits are in `tests/cases/languages`."""

import pytest

from dayproof.errors import DayproofError

# Each is the length of a month, but panics or raises an error in March 2077 and in June 2088.
SOURCES = {
    "a.go": """
        package a
        func daysInMonth(year, month int) int {
            if year == 2077 && month == 3 || year == 2088 && month == 6 { panic("no") }
            if month != 2 { return 30 + (month+month/8)%2 }
            if year%4 == 0 { return 29 }
            return 28
        }
        """,
    "a.rs": """
        fn days_in_month(year: u16, month: u8) -> u8 {
            if (year, month) == (2077, 3) || (year, month) == (2088, 6) { return month * 100; }
            if month == 2 { 28 + (year % 4 == 0) as u8 } else { 30 + (month + month / 8) % 2 }
        }
        """,
    "postgres.sql": """
        CREATE FUNCTION days_in_month(y int, m int) RETURNS int LANGUAGE sql AS $$
            SELECT CASE WHEN m = 2 THEN 28 + (y % 4 = 0)::int ELSE 30 + (m + m / 8) % 2 END
                / (y * 100 + m NOT IN (207703, 208806))::int
        $$;
        """,
    "duckdb.sql": """
        CREATE MACRO days_in_month(y, m) AS CASE
            WHEN y * 100 + m IN (207703, 208806) THEN error('no')
            ELSE day(last_day(make_date(y, m, 1))) END;
        """,
}
SUBJECTS = [
    pytest.param("a.go:daysInMonth", marks=pytest.mark.needs("go")),
    pytest.param("a.rs:days_in_month", marks=pytest.mark.needs("cargo")),
    pytest.param("postgres.sql:days_in_month", marks=pytest.mark.needs("postgres")),
    pytest.param("duckdb.sql:days_in_month", marks=pytest.mark.needs("duckdb")),
]


def write(project, subject):
    file = subject.partition(":")[0]
    project.write(file, SOURCES[file])
    return file


@pytest.mark.parametrize("subject", SUBJECTS)
def test_an_error_is_a_finding_on_its_input_and_the_run_goes_on(project, subject):
    file = write(project, subject)
    result = project.run("sweep", subject, years="1901..2099")
    assert result.operation == "month-length"
    assert {(each.date, each.kind) for each in result.failures} == {
        *(("2077-03-01", "raises"), ("2088-06-01", "raises"))
    }
    assert (sum(each.failures for each in result.examined), result.unexamined) == (2, [])
    assert [path.name for path in project.folder.iterdir()] == [file]


@pytest.mark.parametrize("subject", SUBJECTS)
def test_a_scan_lists_it(project, subject):
    write(project, subject)
    assert project.dayproof("scan", "--list").out.split()[0] == subject


@pytest.mark.slow
@pytest.mark.parametrize("subject", SUBJECTS)
def test_shards_merge_into_the_whole_result(project, subject):
    write(project, subject)
    for part in (1, 2):
        words = (subject, "--years", "1901..2099", "--shard", f"{part}/2", "--out", part)
        assert project.dayproof("sweep", *words).status == part - 1
    merged = project.dayproof("report", "1", "2")
    assert (merged.status, "2077-03" in merged.out) == (1, True)


@pytest.mark.needs("go")
def test_a_panic_that_does_not_repeat_is_not_forgotten(project):
    project.write(
        "a.go",
        """
        package a
        var calls int
        func isLeap(year int) bool {
            if calls++; calls == 5000 { panic("worn out") }
            return year%4 == 0 && (year%100 != 0 || year%400 == 0)
        }
        """,
    )
    result = project.run("sweep", "a.go:isLeap", jobs=1)
    assert (result.verdict, {each.kind for each in result.failures}) == ("fail", {"unstable"})


@pytest.mark.parametrize(
    ("subject", "tool"), [("a.go:daysInMonth", "go"), ("a.rs:days_in_month", "cargo")]
)
def test_a_missing_toolchain_is_named(project, subject, tool, monkeypatch):
    write(project, subject)
    for name in ("PATH", "HOME", "CARGO_HOME", "GOROOT"):
        monkeypatch.setenv(name, str(project.folder))
    with pytest.raises(DayproofError, match=f"install.*{tool}"):
        project.load(subject)
