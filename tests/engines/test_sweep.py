import pytest

YEARS = "1990..2010"


def on_one_day(action):
    return f"""
        def f(y, m, d):
            if (y, m, d) == (2004, 2, 29):
                {action}
            return right(y, m, d)
    """


def failures(result):
    return [(failure.date, failure.kind) for failure in result.failures]


@pytest.mark.parametrize(
    ("action", "kind"),
    [
        ("return 0", "wrong"),
        ("return None", "wrong"),
        ("return float('nan')", "wrong"),
        ("return str(right(y, m, d))", "wrong"),
        ("return 10**1_000_000", "wrong"),
        ("raise KeyError", "raises"),
        ("raise KeyboardInterrupt", "raises"),
        ("f(y, m, d)", "raises"),
        ("bytearray(6 * 2**30)", "raises"),
        ("sys.exit(0)", "crash"),
        ("os._exit(0)", "crash"),
        ("os.abort()", "crash"),
        ("os.kill(os.getpid(), 9)", "crash"),
        ("while True: pass", "hang"),
        ("time.sleep(999)", "hang"),
    ],
)
def test_one_bad_day_is_a_finding_and_the_sweep_goes_on(project, action, kind):
    project.python(on_one_day(action))
    result = project.run("sweep", years=YEARS, timeout=1 if kind == "hang" else None)
    assert (result.verdict, failures(result)) == ("fail", [("2004-02-29", kind)])
    assert (result.correct.first, result.correct.last) == ("1990-01-01", "2004-02-28")
    assert result.unexamined == []


@pytest.mark.parametrize(
    ("action", "kind"), [("return 0", "wrong"), ("os.abort()", "crash"), ("time.sleep(99)", "hang")]
)
def test_one_bad_day_is_found_where_the_interpreter_goes_by_months(project, action, kind):
    project.python(f"""
        def f(y, m, d):
            if y == 5000 and m == 6 and d == 17:
                {action}
            return oracle.days(y, m, d)
    """)
    result = project.run("sweep", years="2000..6000", timeout=1.5, jobs=1, pinned=True)
    assert (result.engines[0].path, failures(result)) == ("interpreter", [("5000-06-17", kind)])
    assert (result.correct.last, result.unexamined) == ("5000-06-16", [])


def test_what_a_subject_prints_is_ignored(project):
    project.python("""
        def f(y, m, d):
            print("x" * 10_000), os.write(2, b"y" * 10_000)
            return right(y, m, d)
    """)
    assert project.run("sweep", years=YEARS).verdict == "pass"


@pytest.mark.parametrize("action", ["return 0", "os.abort()", "time.sleep(999)"])
def test_a_failure_that_does_not_repeat_is_unstable(project, action):
    project.python(f"""
        calls = []
        def f(y, m, d):
            calls.append(d)
            if len(calls) == 3000:
                {action}
            return right(y, m, d)
    """)
    result = project.run("sweep", years="1995..2005", timeout=1.5, jobs=1)
    assert (result.verdict, {kind for _, kind in failures(result)}) == ("fail", {"unstable"})


def test_answers_at_random_are_unstable(project):
    project.python("import random\ndef f(y, m, d): return random.getrandbits(60)")
    assert {kind for _, kind in failures(project.run("sweep", years="2000", pinned=True))} == {
        "unstable"
    }


@pytest.mark.slow
@pytest.mark.parametrize(("action", "kind"), [("os.abort()", "crash"), ("time.sleep(999)", "hang")])
def test_thousands_of_lethal_dates_still_give_both_edges_and_the_truth(project, action, kind):
    project.python(f"def f(y, m, d): return right(y, m, d) if 1998 <= y < 2038 else {action}")
    result = project.run("sweep", timeout=0.6)
    edges = [(failure.date, failure.kind) for failure in result.failures if failure.edge]
    assert edges == [("1997-12-31", kind), ("2038-01-01", kind)]
    assert (result.unexamined[0].first, result.unexamined[-1].last) == ("0001-01-01", "9999-12-31")


def test_slow_is_not_hung_and_what_time_leaves_is_unknown(project):
    project.python("def f(y, m, d): return time.sleep(0.05) or right(y, m, d)")
    result = project.run("sweep", time=4, pinned=True)
    assert (result.verdict, result.failures) == ("unknown", [])
    assert "out of time" in result.engines[-1].summary


def test_a_subject_that_is_wrong_every_day_is_counted_not_listed(project):
    project.python("def f(y, m, d): return right(y, m, d) + 2")
    result = project.run("sweep", years="1500..2500")
    assert sum(stretch.failures for stretch in result.examined) == 365608
    assert (result.correct, result.longest) == (None, None)
    assert len(result.failures) < 20
    assert [failure.date for failure in result.failures if failure.edge] == [
        "1999-12-31",
        "2000-01-01",
    ]


def test_if_the_anchor_fails_the_longest_right_span_is_given(project):
    project.python("def f(y, m, d): return right(y, m, d) + (y in (1995, 2000, 2008))")
    result = project.run("sweep", years=YEARS, pinned=True)
    assert result.correct is None
    assert (result.longest.first, result.longest.last) == ("2001-01-01", "2007-12-31")
    assert {"2000-12-31", "2008-01-01", "2000-01-01", "1995-12-31"} <= {
        f.date for f in result.failures
    }


def test_the_record_says_which_path_ran(project):
    project.python("f = right\ndef g(y, m, d): return oracle.days(y, m, d)")
    paths = [
        project.run("sweep", f"subject.py:{name}", years="1..2000").engines[0].path for name in "fg"
    ]
    assert paths == ["llvm", "interpreter"]


def test_a_failure_is_saved_and_tried_first_in_later_runs(project):
    project.python(on_one_day("return 0"))
    out = str(project.folder / "out")
    project.run("sweep", years=YEARS, out=out)
    later = project.run("prove", years="all", out=out, call="f(year, month, day) + len('')")
    assert (later.engines[0].name, failures(later)) == ("saved", [("2004-02-29", "wrong")])
    project.python("f = right")
    assert project.run("sweep", years=YEARS, out=out).verdict == "pass"
