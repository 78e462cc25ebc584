import pickle
import shutil
from pathlib import Path

import pytest

from dayproof.errors import DayproofError, Unavailable
from dayproof.subjects.c.building import cache
from dayproof.subjects.c.reading.depth import MAX_DEPTH

CASES = Path(__file__).parents[2] / "cases"
NEXT = "int next(int year) { return year + 1; }\n"


@pytest.mark.parametrize(
    ("subject", "arguments", "values"),
    [
        ("rtc_clock.cpp:days_since_2000", (2100, 3, 1), (36585,)),
        ("year_loop.c:split_days", (61,), (0, 1980, 3, 1)),
        ("broken_down.c:to_unix", (70, 0, 2, 0, 0, 5, 0, 0), (86405,)),
        ("before_1970.c:date_from_millis", (86400000,), (1970, 1, 2)),
        ("single_precision.c:julian_day", (2000, 1, 1), (2451545,)),
        ("civil.hpp:civil::unix_days<long>", (2000, 3, 1), (11017,)),
        ("civil.hpp:Date::from_unix_days", (-1,), (1969, 12, 31)),
    ],
)
def test_the_sample_cases_load_unchanged(load, subject, arguments, values):
    assert load(f"{CASES}/{subject}").call(arguments).values == values


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "latin-1"])
def test_files_and_their_headers_are_read_as_people_save_them(load, encoding):
    folder = Path("mes données")
    folder.mkdir()
    (folder / "base é.h").write_bytes("// été\r\n#define BASE \\\r\n 7\r\n".encode(encoding))
    text = '/* années */\r\n#include "base é.h"\r\nint f(int y) {\r\n return y + BASE;\r\n}'
    (folder / "A B.CPP").write_bytes(text.encode(encoding))
    function = load("mes données/A B.CPP:f")
    assert function.call((1,)).values == (8,)
    assert function.call((2**31 - 1,)).detail == "signed overflow at mes données/A B.CPP:4"


@pytest.mark.parametrize(
    ("file", "text"),
    [
        ("c.h", "static inline int f(int new) { return new + 1; }"),
        ("cpp.h", "inline int f(int y) { return int{y} + 1; }"),
        ("DOS.C", "int f(y) int y; { int class = 1; return y + class; }"),
        ("c99.c", "inline int f(int unix) { return unix + 1; }"),
        (
            "a.ino",
            "byte f(byte y) { return g(y); }\nvoid loop() {}\nint g(int y) { return y + 1; }",
        ),
    ],
)
def test_each_dialect_is_recognised(load, file, text):
    assert load(f"{file}:f", text).call((1,)).values == (2,)


def test_include_folders_and_macros_are_honoured(load):
    Path("inc").mkdir()
    Path("inc/step.h").write_text("#define STEP (2 * SIZE)")
    text = "#include <step.h>\nint f(int y) { return y + STEP; }"
    assert load("a.c:f", text, include=("inc",), define=("SIZE=5",)).call((1,)).values == (11,)


def test_a_function_named_as_one_in_libc_is_the_files_own(load):
    text = "#include <time.h>\ntime_t timegm(struct tm *t) { return t->tm_year + 5; }"
    assert load("a.c:timegm", text).call((70, 0, 1, 0, 0, 0, 0, 0)).values == (75,)


@pytest.mark.parametrize(
    ("subject", "text", "message"),
    [
        ("a.c:nxet", NEXT, "did you mean 'next'?"),
        ("a.c", NEXT, "write a.c:FUNCTION"),
        ("a.c:f();system", NEXT, "names no function"),
        ("gone.c:f", None, "cannot read gone.c"),
        ("a.c:f", "int f(int y) {\n return y +; }", "a.c:2: expected expression"),
        ("a.c:f", "int f(int y) { return y;", "a.c:1: expected"),
        ("a.c:f", "int f(int y);", "only declares f"),
        ("a.c:f", "int g(int);\nint f(int y) { return g(y); }", "it needs g,"),
        ("a.c:f", "#ifdef X\nint f(int y) { return y; }\n#endif", "add the -D"),
        ("a.c:f", "#error no such board\nint f(int y) { return y; }", "a.c:1: #error no such"),
        ("a.c:f", "int f(void *data) { return !data; }", "cannot read as numbers"),
        ("a.c:f", "void f(int n, int *p) { p[n] = 0; }", "how long the array p is"),
        ("a.c:f", "void f(int y) {}", "must take numbers"),
        ("a.c:f", f"int f(int y) {{ return {'(' * 300}y{')' * 300}; }}", "nested over 256"),
        ("a.cpp:f", "template <class T> T f(T y) { return y; }", "as in 'f<long>'"),
        ("a.c:F", "#define F(y, m) (y + m)", "as in --call 'f(year, month)'"),
        ("a.cpp:next", f"namespace a {{ {NEXT} }} namespace b {{ {NEXT} }}", "a::next, b::next"),
    ],
)
def test_bad_input_is_refused_with_its_cause(refusal, subject, text, message):
    assert message in refusal(subject, text)


def test_a_missing_compiler_says_how_to_get_one(programs, monkeypatch):
    monkeypatch.setenv("CC", "no-such-compiler")
    with pytest.raises(Unavailable, match="install gcc"):
        programs("a.c:next", NEXT)


def test_a_header_that_includes_itself_is_refused(programs):
    with pytest.raises(DayproofError, match="nested"):
        programs("a.c:next", f'#include "a.c"\n{NEXT}')


def test_a_program_needs_none_of_its_files_once_prepared(programs, cursor, monkeypatch):
    Path("step.h").write_text("enum { STEP = 3 };")
    (program,) = programs("a.c:f", '#include "step.h"\nint f(int y) { return y + STEP; }')
    Path("step.h").unlink()
    Path("a.c").unlink()
    monkeypatch.setenv("DAYPROOF_CACHE", "elsewhere")
    assert pickle.loads(pickle.dumps(program)).open(cursor).call((1,)).values == (4,)
    assert program.source == "int f(int y) { return y + STEP; }"


def test_the_fingerprint_follows_headers_but_not_the_folder(programs, cursor):
    Path("one").mkdir()
    Path("one/step.h").write_text("#define STEP 1")
    (first,) = programs("one/a.c:f", '#include "step.h"\nint f(int y) { return y + STEP; }')
    shutil.copytree("one", "two")
    assert programs("two/a.c:f")[0].fingerprint == first.fingerprint
    Path("one/step.h").write_text("#define STEP 2")
    (edited,) = programs("one/a.c:f")
    assert edited.fingerprint != first.fingerprint
    assert edited.open(cursor).call((0,)).values == (2,)


def test_a_truncated_cache_file_is_built_again():
    path = cache.cached("file", lambda output: output.write_bytes(b"first" * 100))
    assert cache.cached("file", lambda output: output.write_bytes(b"unused")) == path
    assert path.read_bytes().startswith(b"first")
    path.write_bytes(path.read_bytes()[:200])
    cache.cached("file", lambda output: output.write_bytes(b"second"))
    assert path.read_bytes().startswith(b"second")


def test_the_cache_stays_within_its_size(monkeypatch):
    monkeypatch.setenv("DAYPROOF_CACHE", "small")
    monkeypatch.setattr(cache, "MAX_CACHE_BYTES", 2500)
    paths = [cache.cached(str(n), lambda output: output.write_bytes(bytes(1000))) for n in range(5)]
    assert paths[-1].exists()
    assert sum(path.exists() for path in paths) == 2


def test_a_cache_that_cannot_be_written_is_no_obstacle(load, monkeypatch):
    Path("file").touch()
    monkeypatch.setenv("DAYPROOF_CACHE", "file/cache")
    assert load("a.c:next", NEXT).call((1,)).values == (2,)


def test_a_function_named_as_a_builtin_is_the_files_own(load):
    text = "int abs(int n) { return n + 1; }\nint f(int y) { return abs(y); }"
    assert load("a.c:f", text).call((1,)).values == (2,)


def test_a_name_need_not_be_ascii(load):
    assert load("a.c:année", "int année(int n) { return n + 1; }").call((1,)).values == (2,)


LONG_STATEMENTS = {
    "sum": lambda n: "return y" + " + y" * (n // 2) + ";",
    "signs": lambda n: "return " + "!" * n + "y;",
    "commas": lambda n: "return y" + ", y" * n + ";",
    "branches": lambda n: "if (y == 1) { y++; } else " * n + "y--; return y;",
    "labels": lambda n: "switch (y) {" + "".join(f"case {i}:" for i in range(n // 3)) + "y++;}",
}


@pytest.mark.parametrize("form", LONG_STATEMENTS)
def test_a_statement_too_long_for_libclang_is_refused(programs, refusal, form):
    def text(length):
        return f"int f(int y) {{ {LONG_STATEMENTS[form](length)} return 0; }}"

    assert "too long to be read" in refusal("a.c:f", text(2 * MAX_DEPTH))
    assert programs("a.c:f", text(MAX_DEPTH - 20))


def test_long_tables_many_statements_and_unused_code_are_not_too_deep(load):
    text = f"""
    static const int table[] = {{{"-1, " * 5000}}};
    int unused(int y) {{ return y{" + y" * 5000}; }}
    int f(int y) {{ {"if (0) { y++; } " * 1500} return table[y]; }}"""
    assert load("a.c:f", text).call((1,)).values == (-1,)
