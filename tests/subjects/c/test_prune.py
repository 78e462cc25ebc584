from pathlib import Path

import pytest

FIRMWARE = """
#include "board.h"
#include <avr/interrupt.h>
#ifndef F_CPU
#error choose a board
#endif
extern int year_register;
static port_t port = PORT(3);
static const uint8_t lengths[] PROGMEM = {31, 28, 31};
ISR(TIMER1_vect) { PORTB ^= 1; }
void day(void) { __asm__ volatile("sei"); }
void month(void) {
#ifdef DEBUG
    log_it(year_register);
#endif
}
__asm__(".section .bootloader");
static bool is_known(int month) { return month < 4; }
static int length(int month, int day) {
    int port = 0;
    return is_known(month) ? pgm_read_byte(lengths + month - 1) + day + port : 0;
}
int main(void) { for (;;) sleep_mode(); }
"""


@pytest.mark.parametrize("file", ["clock.c", "clock.cpp"])
def test_unrelated_code_need_not_compile_or_link(programs, cursor, file):
    (program,) = programs(f"{file}:length", FIRMWARE)
    assert program.open(cursor).call((2, 1)).values == (29,)
    assert program.notes[0].endswith("board.h, avr/interrupt.h")


def test_a_class_may_have_members_that_do_not_compile(load):
    text = """
    #include <Wire.h>
    namespace chip { extern "C" { int raw(int y) { return y * 2; } }
    class Deadline {
      TwoWire *wire;
      static int twice(int year) { return raw(year); }
     public:
      Deadline(int address) : wire{&Wire}, address(address) { wire->begin(); }
      virtual void tick() { wire->write(address); }
      bool operator==(const Bus &bus) const;
      int address;
    }; }"""
    assert load("a.cpp:chip::Deadline::twice", text).call((4,)).values == (8,)


def test_an_unrelated_global_is_never_constructed(load):
    text = """
    struct Device { Device() { __builtin_trap(); } } led;
    struct Pin { Pin(int) { __builtin_trap(); } };
    Device now;
    Pin day(13);
    int f(int now) { int day = 1; return now + day; }"""
    assert load("a.cpp:f", text).call((1,)).values == (2,)


@pytest.mark.parametrize(
    ("file", "filler"),
    [
        ("a.cpp", "static struct Fill { Fill() { table[1] = 7; } } fill;"),
        ("a.cpp", "static bool fill() { return table[1] = 7; }\nstatic bool done = fill();"),
        ("a.cpp", "struct Fill { Fill(int n) { table[1] = n; } };\nFill fill(7);"),
        ("a.c", "__attribute__((constructor)) static void fill(void) { table[1] = 7; }"),
    ],
)
def test_a_table_that_is_filled_before_main_is_filled(load, file, filler):
    text = f"static int table[2];\n{filler}\nint f(int i) {{ return table[i]; }}"
    assert load(f"{file}:f", text).call((1,)).values == (7,)


def test_a_variable_that_another_function_would_set_is_pointed_out(programs):
    text = "int base;\nvoid setup(void) { base = 2000; }\nint f(int y) { return y - base; }"
    assert programs("a.c:f", text)[0].notes[0].endswith("other functions would set: base")


@pytest.mark.parametrize(
    ("file", "text", "cause"),
    [
        ("a.c", "int g(int y) { return y + BASE; }\nint f(int y) { return g(y); }", "2: 'BASE'"),
        ("a.c", "const int t[2];\nconst int t[2] = {BASE};\nint f(int y) { return t[y]; }", "BASE"),
        ("a.cpp", "int K;\nnamespace n { int K = BASE;\nint f(int y) { return K; } }", "BASE"),
        ("a.c", 'int f(int y) {\n#include "board.h"\nreturn y; }', "part of it is in board.h"),
        ("a.c", "int f(int y) { return bcd(y); }", "2: implicit declaration of function 'bcd'"),
        ("a.c", "typedef u16 year_t;\nint f(year_t y) { return y; }", "2: unknown type name 'u16'"),
        ("a.c", "struct d { u8 m; int y; };\nint f(struct d *p) { return p->y; }", "'u8'"),
        ("a.c", "int toupper(int y) { return BASE; }\nint f(int y) { return toupper(y); }", "BASE"),
        (
            "a.cpp",
            "int g(long y) { return 1; }\nint g(int y) { return BASE; }\n"
            "int f(int y) { return g(y); }",
            "3: 'BASE'",
        ),
        (
            "a.cpp",
            "int g(long y) { return 1; }\nint g(s32 y) { return 2; }\n"
            "int f(int y) { return g(y); }",
            "a.cpp:3: ",
        ),
    ],
)
def test_what_the_function_depends_on_is_named_and_never_replaced(refusal, file, text, cause):
    message = refusal(f"{file}:f", f'#include "board.h"\n{text}')
    assert cause in message
    assert message.endswith("(add -I): board.h")


@pytest.mark.parametrize(
    "text",
    [
        "int f(int y) {\n#ifdef WIDE\n y++;\n#endif\n return y; }",
        "int f(int y) {\n#ifndef WIDE\n y++;\n#endif\n return y - 1; }",
        "#ifndef WIDE\n#define WIDE 0\n#endif\nint f(int y) { return y + WIDE; }",
        "#define IS_WIDE (WIDE > 1)\n#if IS_WIDE\n#define K 1\n#else\n#define K 0\n#endif\n"
        "#define ADD(y) (y + K)\nint f(int y) { return ADD(y); }",
        "const int t[] = {\n#if WIDE\n1,\n#endif\n0};\nint f(int y) { return y + t[0]; }",
        "#if WIDE\ntypedef long T;\n#else\ntypedef char T;\n#endif\nint f(T y) { return y; }",
        '#if WIDE\n#include "wide.h"\n#else\n#include "zero.h"\n#endif\n'
        "int f(int y) { return y + ZERO; }",
    ],
)
def test_a_condition_that_a_missing_header_may_decide_is_not_guessed(refusal, load, text):
    Path("zero.h").write_text("#define ZERO 0")
    assert "may define WIDE: settle that" in refusal("a.c:f", f'#include "config.h"\n{text}')
    assert load("a.c:f", undefine=("WIDE",)).call((5,)).values == (5,)


def test_guards_and_conditions_elsewhere_are_no_obstacle(load):
    Path("dates.h").write_text(
        "#ifndef DATES_H\n#define DATES_H\n#define BASE 3\ntypedef int year_t;\n#endif\n"
    )
    text = """
    #include "config.h"
    #include "dates.h"
    #if defined(ESP8266)
    #include <pgmspace.h>
    #elif defined(DUE)
    #define PROGMEM
    #endif
    /*
    #if 0 */
    const int step[] PROGMEM = {1};
    int f(year_t y) {
    #ifdef _MSC_VER
      y--;
    #endif
      return y + BASE + step[0]; }"""
    assert load("a.c:f", text).call((1,)).values == (5,)
