import pickle
import subprocess
from pathlib import Path

import pytest

from dayproof.calendars.epochs import EPOCHS
from dayproof.errors import DayproofError
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.convention import Convention
from dayproof.operations.spellings import DATE, TIME
from dayproof.options import Options
from dayproof.subjects.c import library


def prepare(subject, signature, **options):
    return library.prepare(Options(subject=subject, signature=signature, **options))


@pytest.fixture
def own_library():
    text = """
    int puts(const char *);
    void greet(void) { puts("hello"); }
    struct date { short year; char month, day; };
    long timegm(int n) { return n + 5; }
    long twice(int n) { return 2 * timegm(n); }
    int split(long n, struct date *out) { *out = (struct date){n, 2, 3}; return 0; }"""
    command = ["gcc", "-shared", "-fPIC", "-w", "-x", "c", "-", "-o", "libown.so"]
    subprocess.run(command, input=text, text=True, check=True)


def test_the_c_librarys_timegm_is_scanned(cursor):
    (program,) = prepare("libc.so.6:timegm", "time_t timegm(struct tm *)")
    convention = Convention(
        OPERATIONS["days"],
        (*DATE, *TIME, "_", "_"),
        ("count", *["_"] * 8),
        epoch=EPOCHS["unix"],
        unit="seconds",
        year_base=1900,
        month_base=0,
    )
    function = program.open(cursor)
    assert function.call((70, 0, 2, 0, 0, 1, 0, 0)).values == (86401, 70, 0, 2, 0, 0, 1, 5, 1)
    assert function.scanner(convention, 10**6).scan(convention.scale.years(1890, 1910)) == b""


def test_gmtime_gives_its_struct_or_raises(cursor):
    (program,) = prepare("libc.so.6:gmtime", "struct tm *gmtime(const time_t *);")
    function = program.open(cursor)
    assert function.call((86400,)).values == (70, 0, 2, 0, 0, 0, 5, 1)
    assert function.call((2**62,)).kind == "raises"


@pytest.mark.usefixtures("own_library")
def test_the_librarys_own_symbols_are_used_and_never_libcs(cursor):
    for name, value in {"timegm": 6, "twice": 12}.items():
        (program,) = prepare(f"libown.so:{name}", f"int64_t {name}(int)")
        assert program.open(cursor).call((1,)).values == (value,)
    with pytest.raises(DayproofError, match="does not define 'mktime'"):
        prepare("libown.so:mktime", "time_t mktime(struct tm *)")


@pytest.mark.usefixtures("own_library")
def test_a_library_travels_with_its_program(cursor):
    signature = "struct date { short year; char month, day; }; int split(long n, struct date *d)"
    carried = pickle.dumps(prepare("./libown.so:split", signature)[0])
    Path("libown.so").unlink()
    assert pickle.loads(carried).open(cursor).call((1,)).values == (0, 1, 2, 3)


def test_a_call_reaches_a_librarys_function(cursor):
    (program,) = prepare("libm.so.6:fmod", "double fmod(double, double)", call="f(count, 7)")
    assert program.open(cursor).call((10,)).values == (3,)


@pytest.mark.parametrize(
    ("subject", "signature", "message"),
    [
        ("libc.so.6:timegm", None, "add one such as --signature"),
        ("libnone.so:f", "int f(int)", "cannot load the library"),
        ("libc.so.6:timegn", "int timegn(int)", "exports no function 'timegn'"),
        ("libc.so.6:timegm", "time_t mktime(struct tm *)", "must declare timegm"),
        ("libc.so.6:timegm", "moment timegm(struct tm *)", "unknown type name 'moment'"),
        ("libc.so.6:timegm", "long timegm(struct other *)", "cannot read as numbers"),
    ],
)
def test_bad_input_is_refused_with_its_cause(subject, signature, message):
    with pytest.raises(DayproofError, match=message):
        prepare(subject, signature)
