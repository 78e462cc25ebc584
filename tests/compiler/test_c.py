from itertools import product

import pytest

from dayproof.compiler import c_to_terms as c
from dayproof.compiler.python_source import Unsupported
from dayproof.options import Options
from dayproof.subjects.c import source

INT_MIN, INT_MAX = -(2**31), 2**31 - 1
ROWS = list(product((INT_MIN, -2, -1, 0, 1, 2, 3, 31, 32, INT_MAX), (-1, 0, 1, 31)))

# Each defines f(a, b).
SUPPORTED_C = [
    "int f(int a, int b) { return a / b; }",
    "int f(int a, int b) { return a % b; }",
    "int f(int a, int b) { return a << b; }",
    "int f(int a, int b) { return b && a / b > 1; }",
    "int f(int a, int b) { return (a < 1u) + (b < 1l) * 2 + (unsigned char)a; }",
    "int f(int a, int b) { unsigned short n = a; n += n; return n * n; }",
    "int f(int a, int b) { _Bool t = a; t--; t += b; return t; }",
    "int f(int a, int b) { return __builtin_abs(a) - __builtin_expect(b, 0); }",
    'int f(int a, int b) { return "-be\\n\\377\\"?"[a & 7] + b; }',
    "int f(int a, int b) { static const short t[] = {[2] = -7, 8, [0] = 1};"
    " return *(const unsigned short *)(const void *)&t[a & 3]; }",
    "static int t[2][2] = {{1, 2}, {3, 4}}; int f(int a, int b) { return t[a][b]; }",
    "static const int x[] = {1, 2}, y[] = {3, 4}; static const int *const t[] = {x, y};"
    " int f(int a, int b) { const int *p = a ? t[b & 1] : x; return *++p; }",
    "int g(const int t[3]) { int n = 0; for (const int *p = t; p < t + 3; p++) n ^= *p; return n; }"
    " int f(int a, int b) { int t[3] = {a, b}; return g(t); }",
    "void g(int *p) { if (p != 0) *p = 4; } int f(int a, int b) { g(a ? &b : 0); return b; }",
    "int f(int a, int b) { int *p = a ? &b : 0; return *p; }",
    "struct P { int x, y; }; struct Q { struct P p[2]; char z; };"
    " struct P g(int a) { return (struct P){.y = a}; }"
    " int f(int a, int b) { struct Q q = {1, 2, g(a), b}; return q.p[b & 1].y ^ q.z ^ g(b).y; }",
    "int f(int a, int b) { switch (a) { case 1 ... 3: b++; __attribute__((fallthrough));"
    " default: b *= 2; break; case 0:; int n = 5; b = n; } return b; }",
    "int f(int a, int b) { if (a < 0) goto bad; int n = b + 1; for (;;) { if (a > 3) goto out;"
    " break; } bad: n = 7; out: done: return n; }",
    "struct S { int y; union { int i; char c[4]; } u; unsigned k : 2; long double z; float h; };"
    " int f(int a, int b) { struct S s = {a}, t; t = s; return t.y + (int)t.h; }",
    "struct S { char c; long t[2]; int *p; }; int f(int a, int b) { struct S s = {1, {a, b}, &a};"
    " long u[3] = {7, 8, 9}; __builtin_memcpy(u + 1, s.t, sizeof s.t);"
    " __builtin_memset(&s, 0, sizeof s); return s.c + !s.p + (u[b & 1] ^ u[2]); }",
    "long f(int a, int b) { double d = a; d *= 365.25; d++; return d + (int)(30.6001 * (b & 7)); }",
    "static int t[2][2] = {{1, 2}, {3, 4}};"
    " int f(int a, int b) { const int *p = a ? t[1] : t[0]; return p[b & 1]; }",
    "int f(int a, int b) { return (42949673u * (a + 400u) < 42949669u) + 1431655766u * b / 9; }",
    "int f(int a, int b) { return b * 0.5 > -((double)2.220446049250313080847e-16L); }",
    "int f(int a, int b) { for (;;) { switch (b) { case 1: b++; continue; } break; } return b; }",
]
SUPPORTED_CPP = [
    "int f(int a, int b) { return a << b; }",
    "namespace n { template <class T, int N> T g(T a, T b = N) {"
    " if constexpr (N > 1) return a / N ^ b; else return b; } }"
    " int f(int a, int b) { return n::g<unsigned, 3>(a) ^ n::g<short, 1>(a, b); }",
    "struct S { static constexpr int t[] = {4, 5}; static const int n = 2;"
    " static int g(int a) { return t[a] * n; } }; int f(int a, int b) { return S::g(a); }",
    "struct S { int x = 7; long y; long g(int a) const { return x + this->y + a; } };"
    " long f(int a, int b) { S s{}, t; t.y = b; if (a) s = t; S u = S(); return s.g(a) + u.y; }",
    "int &g(int &a, int &b) { return a < b ? a : b; }"
    " int f(int a, int b) { const int &r = a; g(a, b) = 5; return r ^ b; }",
    "int g(const int &r, int &a) { a = 1; return r; }"
    " int f(int a, int b) { int n = g(b ? a : 3, a); return n ^ g(b, b); }",
    "enum class M : unsigned char { A = 1, B }; int f(int a, int b) {"
    " switch (static_cast<M>(a)) { case M::B: return b; default: return int(M::A); } }",
    "int g(const int t[2], int a) { auto p = t; t++; return a ? *p : t[0]; }"
    " int f(int a, int b) { int t[] = {b, 4}; static_cast<int &>(b) = 3; return g(t, a) + b; }",
    "struct P { int x; }; struct Q { P p; }; int operator+(P p, int a) { return p.x ^ a; }"
    " int f(int a, int b) { Q q[] = {1, 2}; int n = 0, m = q[n++].p + a; return m ^ n; }",
    "struct W { int x, y; W() : W(3) {} explicit W(int a, int b = 2) : y(x + b), x(a & 7) { x++; }"
    " operator long() const { return x * 10 + y; } W &up() { y += 2; return *this; } };"
    " struct S { W w, v[2]; int n = 5; }; struct T { W w; S s; char c; T(int) : c{1} {} };"
    " long f(int a, int b) { S s; T t(a); return s.v[1] + t.s.n * t.w + W(a, b).up() + W{b}; }",
    "template <class T> struct S { T x; template <class U> S(const U &a) : x(a + 1u) {} };"
    " const S<char> k{4}; int f(int a, int b) { S<short> s = a, t = s; return t.x + k.x; }",
    "int f(int a, int b) { int t[] = {a, b, 3}; for (int &n : t) { if (n == 1) continue; n /= 2; }"
    " for (auto n : t) { if (int m = n & 3; m == 1) break; b ^= n; } return b; }",
    "int f(int a, int b) { auto g = [a, &b](int n) { b ^= n; return a / 2; }; a = 5; b = 3;"
    " int n = g(a); return n ^ b; }",
    "struct W { int x = 1; W() {} W(int a) : x(a) {} }; struct S { W w{3}; };"
    " int f(int a, int b) { S s; return s.w.x; }",
    "struct P { int x; }; P g(int a) { return {a}; }"
    " int f(int a, int b) { auto &&p = g(a); const long &n = 2L * b; return p.x ^ n; }",
]

# Each key is part of the message with which the code is refused.
REFUSED_C = {
    "long double at line 2": "int f(int a, int b) {\n return a * 0.25L; }",
    "a float that is not a constant": "int f(int a, int b) { return 1.5 / a; }",
    "a memset to anything but zero": (
        "int f(int a, int b) { __builtin_memset(&a, 1, 4); return a; }"
    ),
    "part of an object": "int f(int a, int b) { __builtin_memset(&a, 0, 2); return a; }",
    "may leave its object": "int f(int a, int b) { __builtin_memset(&a, 0, 8); return a; }",
    "an uninitialised read at line 3": "int f(int a, int b) { int n;\n goto e;\n e: return n; }",
    "or into a block": "int f(int a, int b) { goto in; { in: b++; } return b; }",
    "a call of g at line 1": "int g(int); int f(int a, int b) { return g(a); }",
    "a call of abs": "int abs(int a) { return 0; } int f(int a, int b) { return abs(a); }",
    "an indirect call": "int g(int a) { return a; } int f(int a, int b) { return (b++, g)(a); }",
    "the mutable or external variable n": "int f(int a, int b) { static int n = 1; return n++; }",
    "the mutable or external variable t": (
        "int t[] = {1}; int *leak(void) { return t; } int f(int a, int b) { return t[0]; }"
    ),
    "the mutable or external variable u": (
        "int u[] = {1}; void set(void) { (u)[0] += 1; } int f(int a, int b) { return u[0]; }"
    ),
    "the mutable or external variable w": (
        "int w[] = {1}; const int *g(void) { return w; } void set(void) { *(int *)g() = 2; }"
        " int f(int a, int b) { return w[0]; }"
    ),
    "the mutable or external variable x": (
        "int x[] = {1}; void set(void) { const int *p = x; int *q = p; *q = 2; }"
        " int f(int a, int b) { return x[0]; }"
    ),
    "external variable v": "const volatile int v = 1; int f(int a, int b) { return v; }",
    "a write to static": "const int n = 1; int f(int a, int b) { return *(int *)&n = a; }",
    "an uninitialised read at line 2": "int f(int a, int b) { int n;\n return n; }",
    "no return from f": "int f(int a, int b) { }",
    "an object that has ended": "int f(int a, int b) { int *p; { int n = 1; p = &n; } return *p; }",
    "side effects in no fixed order at line 1": "int f(int a, int b) { return a++ + a; }",
    "side effects in no fixed order at line 2": "int f(int a, int b) {\n return a = a++; }",
    "side effects in no fixed order at line 3": (
        "int g(int *p) { return *p = 1; }\n\nint f(int a, int b) { return a + g(&a); }"
    ),
    "a cast between pointers": "int f(int a, int b) { return *(short *)&a; }",
    "a goto backwards": "int f(int a, int b) { top: if (--a > 0) goto top; return a; }",
    "not all at its top level": (
        "int f(int a, int b) { switch (a) { case 1: { break; case 2: b++; } } return b; }"
    ),
    "a jump past a declaration": (
        "int f(int a, int b) { switch (a) { case 1:; int n = 1; case 2: b = n; } return b; }"
    ),
    "not a plain struct": "union U { int x; char y; }; int f(int a, int b) { union U u = {a}; }",
    "a bit-field or": "struct S { int x : 3; }; int f(int a, int b) { struct S s = {a}; }",
    "a bit-field, or": "struct S { int x : 3; }; int f(int a, int b) { struct S s; s.x = a; }",
    "a cleanup function": (
        "void g(int *p); int f(int a, int b) { __attribute__((cleanup(g))) int n = 1; return a; }"
    ),
    "an attribute": (
        "void g(int *p); int f(int a, int b) { int n __attribute__((cleanup(g))); return a; }"
    ),
    "a loop of more than 64 rounds": "int f(int a, int b) { for (;;); }",
    "code that clang rejects": "int f(int a, int b) { a += missing; return a; }",
    "g, which clang cannot read, at line 1 of system.h": (
        '# 1 "system.h" 3\nint g(int a) { a += missing; return a; }\n'
        '# 1 "mine.c"\nint f(int a, int b) { return g(a); }'
    ),
    "wide, which clang cannot read": (
        '# 1 "system.h" 3\ntypedef missing wide;\n'
        '# 1 "mine.c"\nint f(int a, int b) { wide n = a; return n; }'
    ),
}
REFUSED_CPP = {
    "S, which is not a plain struct": (
        "struct S { int *p; ~S() { *p = 0; } }; int f(int a, int b) { { S s{&a}; } return a; }"
    ),
    "S<int>, which is not a plain struct": (
        "template <class T> struct S { T x; S(T a) : x(a) {} S(const S &s) : x(s.x + 1) {} };"
        " int f(int a, int b) { S<int> s(a); return s.x; }"
    ),
    "a constructor's arguments within a braced list": (
        "struct W { int x; W(int a) : x(a + 1) {} }; struct S { W w; };"
        " int f(int a, int b) { S s{a}; return s.w.x; }"
    ),
    "an implied call of W": (
        "template <int N> struct W { int x; W() : x(N) {} }; struct S { W<3> w; };"
        " int f(int a, int b) { S s{}; return s.w.x; }"
    ),
    "an implied call of V": (
        "struct V { int x; V(int a = 4) : x(a) {} }; int f(int a, int b) { V t[2] = {}; }"
    ),
    "a pointer to an object that has ended": (
        "struct S { int x, *p; S() : x(1), p(&x) {} };"
        " int f(int a, int b) { S s; s.x = a; return *s.p; }"
    ),
    "a cast to a reference": "int f(int a, int b) { return reinterpret_cast<char &>(a); }",
    "an if with a declaration": "int f(int a, int b) { if (a++; b) return a; return b; }",
    "a variable of another function": "int f(int a, int b) { static const int n = a; return n; }",
    "used before it is initialised": (
        "int g() { return 1; } extern const int y; const int x = y; const int y = g();"
        " int f(int a, int b) { return x; }"
    ),
    "the mutable or external variable n": (
        "int n = 1; const int &leak() { return n; } int f(int a, int b) { return n; }"
    ),
    "the mutable or external variable m": (
        "int m = 1; void set() { volatile int &r = m; r = 2; } int f(int a, int b) { return m; }"
    ),
    "the mutable or external variable t": (
        "int t[] = {1}; void set() { const int *p = t; (int &)*p = 2; }"
        " int f(int a, int b) { return t[0]; }"
    ),
    "a write to static, constant": (
        "int f(int a, int b) { auto g = [a]() mutable { return a++; }; g(); return g(); }"
    ),
    "captures more than names": "int f(int a, int b) { return [a = b] { return a; }(); }",
    "a try statement": "int f(int a, int b) { try { throw 1; } catch (int) {} return a; }",
}


def model(text, language, *arguments):
    entry = "\nvoid dayproof_entry(int a, int b, long long *r) { *r = f(a, b); }"
    standard = "-std=gnu17" if language == "c" else "-std=gnu++20"
    return c.model(text + entry, ["-x", language, standard, *arguments])


@pytest.mark.parametrize(
    ("language", "text"),
    [*product(["c"], SUPPORTED_C), *product(["c++"], SUPPORTED_CPP)],
)
def test_the_model_does_what_gcc_does_and_faults_where_it_traps(language, text, compiled, predict):
    wrapped = text + "\nlong long f0(int a, int b, int c) { return f(a, b); }"
    gcc_answers = compiled(wrapped, [(0, *row, 0) for row in ROWS], language)
    assert predict(model(text, language), ROWS) == gcc_answers


@pytest.mark.parametrize(
    ("language", "message"), [*product(["c"], REFUSED_C), *product(["c++"], REFUSED_CPP)]
)
def test_what_is_outside_the_subset_is_named(language, message):
    with pytest.raises(Unsupported, match=message):
        model((REFUSED_C if language == "c" else REFUSED_CPP)[message], language)


@pytest.mark.parametrize("recovery", ["-frecovery-ast", "-fno-recovery-ast"])
@pytest.mark.parametrize(
    "use", ["g(&a);", "if (b) g(&a);", "if (b); else g(&a);", "int n = g(&a);"]
)
def test_code_that_clang_drops_without_a_word_is_refused(use, recovery):
    text = f'# 1 "s.h" 3\nmissing g(int *);\n# 1 "a.c"\nint f(int a, int b) {{ {use} return a; }}'
    with pytest.raises(Unsupported, match=r"line 1 of a\.c"):
        model(text, "c", "-Xclang", recovery)


def test_an_avr_has_an_int_of_16_bits(predict):
    text = "long f(int a, int b) { unsigned short n = b; n += 1u; return a * 365 + (n < -1); }"
    rows = [(89, 0), (90, 0), (0, -2)]
    assert predict(model(text, "c", "-target", "avr"), rows) == [32486, "fault", 0]


def test_a_shift_into_the_sign_is_defined_from_cpp_11(predict):
    rows, text = [(1, 31), (2, 31), (-1, 1)], "int f(int a, int b) { return a << b; }"
    assert predict(model(text, "c++", "-std=c++17"), rows) == [INT_MIN, "fault", "fault"]


def test_what_c_leaves_open_is_unknown_only_on_the_inputs_that_meet_it(predict):
    text = "enum E { A, B }; int f(int a, int b) { int n; if (a) n = 1; return n + E(b); }"
    assert predict(model(text, "c++"), [(1, 1), (0, 1), (1, 2)]) == [2, "unknown", "unknown"]


def test_flags_that_change_how_floats_round_refuse_them():
    with pytest.raises(Unsupported, match="round in other ways"):
        model("int f(int a, int b) { return a * 0.5; }", "c", "-ffast-math")


@pytest.mark.parametrize("call", ["time(0)", "mktime(&t)", "localtime(&n)->tm_year"])
def test_a_call_of_an_unknown_function_stops_only_the_inputs_that_meet_it(call, predict):
    declarations = (
        '# 1 "time.h" 3\nstruct tm { int tm_year; };'
        ' long time(long *), mktime(struct tm *); struct tm *localtime(long *);\n# 1 "a.c"\n'
    )
    body = f"struct tm t = {{a}}; long n = b; return a == 99 ? {call} : b;"
    found = model(f"{declarations}int f(int a, int b) {{ {body} }}", "c")
    assert (predict(found, [(1, 5), (99, 5)]), found.has_unread_code) == ([5, "unknown"], True)


def test_a_variable_that_the_zone_sets_is_refused():
    with pytest.raises(Unsupported, match="timezone"):
        model("extern long timezone; int f(int a, int b) { return a == 99 ? timezone : b; }", "c")


@pytest.mark.parametrize(
    ("name", "includes", "body"),
    [
        ("a.c", "assert.h stdlib.h", "assert(a); div_t d = div(a, 4); return d.quot * abs(d.rem);"),
        (
            "a.cpp",
            "algorithm array cassert cstdlib",
            "assert(a); static constexpr std::array<int, 2> t{1, 9};"
            " return std::min(a / 4, t[a > 0]) * std::abs(a % 4L);",
        ),
    ],
)
def test_the_real_standard_headers_are_read(name, includes, body, tmp_path, predict):
    headers = "".join(f"#include <{header}>\n" for header in includes.split())
    (tmp_path / name).write_text(f"{headers}long f(int a) {{ {body} }}\n")
    (program,) = source.prepare(Options(subject=f"{tmp_path / name}:f"))
    found = c.model(program.text, program.clang_arguments)
    assert predict(found, [[-7], [0], [14]]) == [-3, "fault", 6]


def test_an_unknown_call_in_a_late_round_of_a_loop_is_noticed(predict):
    text = "int g(void); int f(int a, int b) { for (int i = 0; i < a; i++) if (i == 9) b = g();"
    found = model(text + " return b; }", "c")
    assert (predict(found, [(3, 5), (11, 5)]), found.has_unread_code) == ([5, "unknown"], True)
