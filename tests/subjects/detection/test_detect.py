import pytest

from dayproof.errors import DayproofError

UNIX = "1970-01-01 = 0 (unix)"
READINGS = {
    "lambda a, b, c: right(c, a, b) - 719163": f"(month, day, year) -> days, {UNIX}",
    "lambda year, month, day: (right(year, month + 1, day) - 719163) * 86400000": (
        f"(year, month from 0, day) -> milliseconds, {UNIX}"
    ),
    "lambda a, b, c: right(a + 1900, b + 1, c) - 719163": (
        f"(year - 1900, month from 0, day) -> days, {UNIX}"
    ),
    "lambda d, m, y: right(y + 2000, m, d) - 730120 if y < 100 else -1": (
        "(day, month, year - 2000) -> days, 2000-01-01 = 0"
    ),
    "lambda y, m, d: right(y, m, d) + 1721424.5": (
        "(year, month, day) -> days, 2000-01-01 = 2451544.5 (jd)"
    ),
    "lambda a, b, c, d, e, f: ((right(a, b, c) - 584389) * 86400 + d*3600 + e*60 + f) * 10**7": (
        "(year, month, day, hour, minute, second) -> ticks, 1601-01-01 = 0"
    ),
    "lambda x: oracle.date(int(x) + 678576)[::-1]": (
        "(days) -> (day, month, year), 1858-11-17 = 0 (mjd)"
    ),
    "lambda t: datetime.datetime(1970, 1, 1) + datetime.timedelta(seconds=t)": (
        f"(seconds) -> (year, month, day, hour, minute, second, microsecond), {UNIX}"
    ),
    # A guess that passes it a float ends in a TypeError, which rules out only that guess.
    "lambda t: (*oracle.date(t // 86400 + 719163), t // 3600 % 24, t // 60 % 60, t % 60)": (
        f"(seconds) -> (year, month, day, hour, minute, second), {UNIX}"
    ),
    "lambda n: dict(zip('ymd', oracle.date(n + 719163)))": f"(days) -> (year, month, day), {UNIX}",
    "lambda d: d.timetuple().tm_yday - 1": "(year, month, day) -> day of year from 0",
    "lambda *, year, month, day, strict=True: (oracle.weekday(year, month, day) + 1) % 7": (
        "(year, month, day) -> weekday, Saturday = 0"
    ),
    "lambda n: (n + 4) % 7": f"(days) -> weekday, {UNIX}, Sunday = 0",
    "oracle.iso_week": "(year, month, day) -> (ISO year, ISO week, weekday), Monday = 1",
    "lambda y: y % 4 == 0": "(year) -> is leap",
    "lambda y: oracle.leap_year(y + 1900)": "(year - 1900) -> is leap",
    # Read with years from 2000, this would be right throughout.
    "lambda y: oracle.leap_year(y) and y < 2400": "(year) -> is leap",
    "lambda a, b: oracle.month_length(b, a + 1)": "(month from 0, year) -> month length",
    "lambda y, m, d: right(y, m, d) - 719162": f"(year, month, day) -> days, {UNIX}",
    "lambda n: oracle.date(n + 719164)": f"(days) -> (year, month, day), {UNIX}",
    "lambda y, m, d: os.abort() if m == 2 else right(y, m, d) - 719163": (
        f"(year, month, day) -> days, {UNIX}"
    ),
    "lambda y, m, d: time.sleep(99) if m == 3 else right(y, m, d) - 719163": (
        f"(year, month, day) -> days, {UNIX}"
    ),
}


@pytest.mark.parametrize("function", READINGS)
def test_a_convention_is_found_from_the_signature_and_probes(project, function):
    project.python(f"import datetime\nf = {function}")
    assert project.load().reading == READINGS[function]


@pytest.mark.parametrize(
    ("right_in", "claim"),
    [("range(1, 10000)", "10000..10001"), ("range(1500, 1600)", "1500..1599")],
)
def test_a_function_is_read_rightly_whether_its_claim_or_the_present_fails(
    project, right_in, claim
):
    project.python(f"def f(y, m, d): return right(y, m, d) - 719163 if y in {right_in} else None")
    assert project.load(years=claim).reading == f"(year, month, day) -> days, {UNIX}"


@pytest.mark.parametrize("years", ["2000..2010", "2001..2007", "2024"])
def test_a_short_claim_does_not_change_the_reading(project, years):
    project.python("f = oracle.date")
    assert project.load(years=years).convention.operation.name == "date"


SPLIT = "def f(t): return (*oracle.date(t // 86400 + 719163), {})"


@pytest.mark.parametrize(
    "text",
    [
        # Zeller's congruence with C's remainder, which goes negative only for full years.
        """
        import math
        def f(d, m, y):
            y, m = (y - 1, m + 12) if m < 3 else (y, m)
            century, year = divmod(y, 100)
            total = d + 13 * (m + 1) // 5 + year + year // 4 + century // 4 - 2 * century
            return int(math.fmod(total, 7))
        """,
        SPLIT.format("t // 3600 % 24, t % 60, t // 60 % 60"),
        SPLIT.format("0, t // 60 % 60, t % 60"),
        "def f(y, m, d, hh=0, mm=0, ss=0): return right(y, m, d) * 86400 + hh*360 + mm*60 + ss",
        "def f(y, m, d): return (*oracle.iso_week(y, m, d)[:2], oracle.weekday(y, m, d) % 7 + 1)",
    ],
    ids=["zeller", "swapped", "no hour", "optional time", "iso week from sunday"],
)
def test_no_convention_explains_a_bug_away(project, text):
    project.python(text)
    assert project.run("sweep", years="2001..2030").verdict == "fail"


@pytest.mark.parametrize("text", ["def f(month): return 31", "def f(y, m, d): return 5, 6, 7, 8"])
def test_a_function_of_another_shape_is_refused_and_not_accused(project, text):
    project.python(text)
    with pytest.raises(DayproofError, match="--arguments and --result"):
        project.load()


@pytest.mark.parametrize(
    "function",
    [
        # Its weekday is right, but that is not all that it has to get right.
        "lambda y, m, d: (lambda a, b, c: (a, b + 1, c))(*oracle.iso_week(y, m, d))",
        # These raise on an impossible date, as a validator might.
        "lambda y, m, d: oracle.days(y, m, d) + 1000",
        "lambda y, m, d: datetime.date(y, m, d) == datetime.date(y, 12, 25)",
    ],
)
def test_a_function_that_fits_only_by_accident_is_not_recognised(project, function):
    project.python(f"import datetime\nf = {function}")
    with pytest.raises(DayproofError, match="not recognised"):
        project.load()


def test_a_name_that_says_an_epoch_binds_it(project):
    project.python("def to_mjd(y, m, d): return right(y, m, d) - 719163")
    assert project.load("subject.py:to_mjd").convention.epoch.name == "mjd"


def test_a_neighbouring_epoch_is_named(project):
    project.python("f = right")
    (note,) = project.load().notes
    assert "--epoch dotnet" in note


def test_a_function_that_nothing_fits_is_read_in_the_plainest_way_and_told_so(project):
    project.python("def days_in_month(year, month): return 7")
    subject = project.load("subject.py:days_in_month")
    assert subject.reading == "(year, month) -> month length"
    assert "No convention that is open to it fits" in subject.notes[0]


def test_the_user_is_asked_only_if_the_verdict_depends_on_the_epoch(project):
    project.python("""
        import math
        def f(n): return int(math.fmod(n + 4, 7))
        def g(unix_days): return f(unix_days)
    """)
    with pytest.raises(DayproofError, match=r"--epoch unix: .* it fails"):
        project.load()
    assert project.load(epoch="unix").convention.weekdays.first == 0
    assert project.load("subject.py:g").convention.epoch.name == "unix"


def test_what_is_declared_is_not_second_guessed(project):
    project.python("f = right")
    subject = project.load(epoch="unix", month_base=0)
    assert subject.reading == f"(year, month from 0, day) -> days, {UNIX}"


def test_parts_of_a_result_that_are_not_judged_are_named(project):
    assert project.load("calendar:monthrange").notes == (
        "Parts of the result that are not judged: number 1.",
    )


def test_struct_tm_fixes_its_convention_whatever_the_probes_suggest(project):
    project.write(
        "leap.c",
        """
        #include <time.h>
        int is_leap(const struct tm *t) {
            int y = t->tm_year;
            return y % 4 == 0 && (y % 100 != 0 || y % 400 == 0);
        }
    """,
    )
    assert project.load("leap.c:is_leap").convention.year_base == 1900


def test_the_default_claim_is_cut_to_the_types_but_a_stated_one_is_not(project):
    project.write(
        "small.c",
        """
        int is_leap(unsigned char year) { return year % 4 == 0 && (year % 100 || !year); }
    """,
    )
    default = project.run("sweep", "small.c:is_leap")
    assert (default.verdict, default.claim.last) == ("pass", "2255-12-31")
    assert "unsigned char" in default.cut
    stated = project.run("sweep", "small.c:is_leap", years="2000..2300")
    assert (stated.verdict, stated.failures[0].date) == ("fail", "2256-01-01")
    assert "does not fit" in stated.failures[0].detail


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"operation": "dyas"}, "did you mean 'days'"),
        ({"arguments": "year,month"}, "2 roles, but there are 3 places"),
        ({"arguments": "year,year,day"}, "given twice"),
        ({"month_base": 2}, "from 0 to 1"),
        ({"weekdays": "sunday"}, "such as sunday=0"),
        ({"calendar": "julian", "operation": "iso-week"}, "no meaning in the julian calendar"),
        ({"operation": "date"}, "do not suit date"),
        ({"target": "avr"}, "--target does not apply"),
        ({"timeout": 0}, "--timeout must be"),
    ],
)
def test_a_bad_declaration_is_refused_with_its_cause(project, options, message):
    project.python("f = right")
    with pytest.raises(DayproofError, match=message):
        project.load(**options)
