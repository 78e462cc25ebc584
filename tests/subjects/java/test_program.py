"""Java methods as people write them, compiled and run by a real JDK."""

import subprocess

import pytest

from dayproof.engines.store import Store
from dayproof.errors import DayproofError

pytestmark = pytest.mark.needs("javac")

YEARS = "2019..2021"
LEAP = "y % 4 == 0 && (y % 100 != 0 || y % 400 == 0)"
AT_D = "Calendar c = Calendar.getInstance(); c.setTime(d);"
RULES = (
    f"package lib; public class Rules {{ public static boolean leap(int y) {{ return {LEAP}; }} }}"
)
BY_RULES = "static boolean isLeapYear(int year) { return lib.Rules.leap(year); }"

# Each has the operation, a class's members, and an edit that makes its last method wrong.
SAMPLES = {
    "weekday": (
        "weekday",
        """static DayOfWeek weekday(int y, int m, int d) {
            return LocalDate.of(y, m, d).getDayOfWeek(); }""",
        ("getDayOfWeek()", "getDayOfWeek().plus(1)"),
    ),
    "quarter": (
        "quarter",
        "static int quarter(Calendar c) { return c.get(Calendar.MONTH) / 3 + 1; }",
        ("c.get(Calendar.MONTH)", "(c.get(Calendar.MONTH) + 1)"),
    ),
    "addYears": (
        "add-years",
        "static void addYears(Calendar c, int years) { c.add(Calendar.YEAR, years); }",
        ("Calendar.YEAR, years", "Calendar.DATE, 365 * years"),
    ),
    "format": (
        "convert",
        'static String format(Date d) { return new SimpleDateFormat("yyyy-MM-dd").format(d); }',
        ("-dd", "-DD"),
    ),
    "isValid": (
        "valid",
        """static boolean isValid(int year, int month, int day) {
            return month >= 1 && month <= 12 && YearMonth.of(year, month).isValidDay(day); }""",
        ("month >= 1 && ", "(new int[13])[month] == 0 && month >= 1 && "),
    ),
    "Ymd.nextDay": (
        "add-days",
        """record Ymd(int year, int month, int day) { Ymd nextDay() {
            if (day < YearMonth.of(year, month).lengthOfMonth())
                return new Ymd(year, month, day + 1);
            return month < 12 ? new Ymd(year, month + 1, 1) : new Ymd(year + 1, 1, 1); } }""",
        ("year + 1", "year"),
    ),
    "dayOfYear": (
        "day-of-year",
        """private int year, month, day;
        Dates(int year, int month, int day) {
            this.year = year; this.month = month; this.day = day; }
        int dayOfYear() { return Month.of(month).firstDayOfYear(Year.isLeap(year)) + day - 1; }""",
        ("Year.isLeap(year)", "false"),
    ),
}


@pytest.fixture
def sweep(project, in_a_class):
    def run(name, members, **options):
        project.write("Dates.java", in_a_class(members))
        return project.run("sweep", f"Dates.java:{name}", **{"years": YEARS} | options)

    return run


def test_the_loop_finds_the_one_day_on_which_a_private_method_throws(project, sweep):
    members = """private int dayOfYear(LocalDate d) {
        if (d.equals(LocalDate.of(2099, 3, 7))) throw new IllegalStateException("no");
        return d.getDayOfYear(); }"""
    result = sweep("dayOfYear", members, years="1900..2100", jobs=1)
    found = {(each.date, each.kind, each.detail) for each in result.failures}
    assert found == {("2099-03-07", "raises", "IllegalStateException: no")}
    assert [each.path for each in result.engines if each.name == "sweep"] == ["java"]
    assert [each.name for each in project.folder.iterdir()] == ["Dates.java"]


def test_a_missing_jdk_is_named(project, in_a_class):
    project.write("Dates.java", in_a_class(BY_RULES))
    done = project.dayproof("check", "Dates.java:isLeapYear", PATH="", JAVA_HOME="")
    assert (done.status, "install a JDK" in done.err) == (2, True)


@pytest.mark.slow
@pytest.mark.parametrize("name", SAMPLES)
def test_a_right_method_passes_and_a_wrong_one_fails(sweep, name):
    operation, members, (old, new) = SAMPLES[name]
    right = sweep(name, members, zones="utc")
    assert (right.operation, right.verdict) == (operation, "pass")
    assert sweep(name, members.replace(old, new), zones="utc").verdict == "fail"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("fault", "kind"), [("System.exit(3)", "crash"), ("while (y > 0)", "hang")]
)
def test_an_exit_or_a_hang_is_a_finding_on_its_input(sweep, fault, kind):
    members = f"static boolean isLeapYear(int y) {{ if (y == 2077) {fault}; return {LEAP}; }}"
    result = sweep("isLeapYear", members, years="1..60000", timeout=1)
    assert {(each.date, each.kind) for each in result.failures} == {("2077-01-01", kind)}


@pytest.mark.slow
def test_a_day_of_86400_seconds_fails_where_the_clocks_change(sweep):
    by_calendar = f"{AT_D} c.add(Calendar.DATE, days); return c.getTime();"
    by_seconds = "return new Date(d.getTime() + days * 86400000L);"
    right, wrong = (
        sweep("addDays", f"static Date addDays(Date d, int days) {{ {body} }}")
        for body in (by_calendar, by_seconds)
    )
    assert (right.verdict, wrong.verdict) == ("pass", "fail")
    assert all(each.zone for each in wrong.failures)


@pytest.mark.slow
def test_a_zone_that_is_a_parameter_is_varied(sweep):
    members = """static long startOfDayMillis(LocalDate date, TimeZone zone) {
        return date.toEpochDay() * 86400000L - zone.getRawOffset(); }"""
    assert sweep("startOfDayMillis", members, zones="utc").verdict == "pass"
    assert sweep("startOfDayMillis", members, zones="America/New_York").verdict == "fail"


@pytest.mark.slow
def test_a_zone_that_the_jdk_lacks_is_never_taken_for_utc(sweep):
    members = f"static int dayOfYear(Date d) {{ {AT_D} return c.get(Calendar.DAY_OF_YEAR); }}"
    with pytest.raises(DayproofError, match="this JDK has no data for the zone ROC"):
        sweep("dayOfYear", members, zones="ROC")


@pytest.mark.slow
def test_a_method_that_reads_the_clock_says_so_and_does_not_pass(sweep):
    members = (
        "static boolean isLeapYear(int year) { return Year.now().with(Year.of(year)).isLeap(); }"
    )
    result = sweep("isLeapYear", members)
    assert (result.verdict, "reads the clock by Year.now" in result.unsettled) == ("unknown", True)
    with pytest.raises(DayproofError, match=r"reads the clock by LocalDate\.now"):
        sweep("yesterday", "static LocalDate yesterday() { return LocalDate.now().minusDays(1); }")


@pytest.mark.slow
def test_code_that_does_not_compile_matters_only_if_it_is_called(sweep):
    members = f"{BY_RULES} static boolean isLeap(int y) {{ return {LEAP}; }}"
    assert sweep("isLeap", members).verdict == "pass"
    with pytest.raises(DayproofError, match=r"package lib does not exist.*--class-path"):
        sweep("isLeapYear", members)


@pytest.mark.slow
def test_a_library_is_reached_from_a_file_or_by_a_call(project, sweep):
    project.write("Rules.java", RULES)
    subprocess.run(["javac", "-d", "classes", "Rules.java"], cwd=project.folder, check=True)
    (project.folder / "Rules.java").unlink()
    given = {"class_path": ("classes",), "years": "1..400"}
    assert sweep("isLeapYear", BY_RULES, **given).verdict == "pass"
    assert project.run("sweep", "java", call="lib.Rules.leap(year)", **given).verdict == "pass"


@pytest.mark.slow
def test_a_run_resumes_until_a_neighbour_changes(project, sweep, monkeypatch):
    monkeypatch.setattr(Store, "drop_checkpoint", lambda _: None)
    given = {"years": "1990..2110", "out": str(project.folder / "reports")}
    project.write("lib/Rules.java", RULES)
    assert sweep("isLeapYear", BY_RULES, **given).verdict == "pass"
    assert "Resumed" in " ".join(sweep("isLeapYear", BY_RULES, **given).notes)
    project.write("lib/Rules.java", RULES.replace("400", "100"))
    assert sweep("isLeapYear", BY_RULES, **given).verdict == "fail"


@pytest.mark.slow
def test_shards_merge_into_the_whole_claim(project, in_a_class):
    project.write("lib/Rules.java", RULES)
    project.write("Dates.java", in_a_class(BY_RULES))
    for shard in "12":
        words = ("Dates.java:isLeapYear", "--shard", f"{shard}/2", "--out", shard)
        assert project.dayproof("sweep", *words).status == 0
    assert project.dayproof("report", "1", "2").status == 0
    assert project.record()["subjects"][0]["verdict"] == "pass"


@pytest.mark.slow
def test_a_scan_fails_the_wrong_method_alone(project, in_a_class):
    wrong = "static int daysInMonth(int year, int month) { return Month.of(month).minLength(); }"
    project.write("lib/Rules.java", RULES)
    project.write("Dates.java", in_a_class(f"{BY_RULES}\n{wrong}"))
    assert project.dayproof("scan").status == 1
    verdicts = {each["name"]: each["verdict"] for each in project.record()["subjects"]}
    assert [name for name in verdicts if verdicts[name] != "pass"] == ["Dates.java:daysInMonth"]
    assert "Dates.java:isLeapYear" in verdicts
