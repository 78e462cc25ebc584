"""A file is built as its project builds it."""

import json
from pathlib import Path

import pytest

BONUS = """
int f(int y) {
#ifdef BONUS
    return y + BONUS;
#else
    return y;
#endif
}
"""
CALLER = "int bonus(void);\nint f(int y) { return y + bonus(); }"


def write(**files):
    """`src__a_c` is the file `src/a.c`."""
    for name, text in files.items():
        path = Path(".".join(name.replace("__", "/").rsplit("_", 1)))
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)


def database(*commands, directory="."):
    entries = [{"directory": directory, "file": c.split()[-1], "command": c} for c in commands]
    return json.dumps(entries)


def bonus(amount):
    return f"int bonus(void) {{ return {amount}; }}"


def test_the_users_macros_come_after_those_of_the_command(load):
    write(a_c=BONUS, build__compile_commands_json=database("cc -D BONUS=7 -c a.c", directory=".."))
    assert load("a.c:f").call((1,)).values == (8,)
    assert load("a.c:f", undefine=("BONUS",)).call((1,)).values == (1,)


def test_a_command_gives_folders_first_headers_and_the_sign_of_char(load):
    write(
        a_c='#include "b.h"\nint f(int y) { return y + B + C + ((char)-1 > 0); }',
        one__b_h="#define B 10",
        two__b_h="#define B 20",
        c_h="#define C 100",
        flags_rsp="-funsigned-char",
        compile_commands_json=database("cc -Itwo -include c.h @flags.rsp -c a.c"),
    )
    assert load("a.c:f").call((0,)).values == (121,)


def test_a_database_from_another_machine_still_applies(load):
    command = "cc -I/ci/job/config -c /ci/job/src/a.c"
    write(
        src__a_c=f'#include "b.h"\n{BONUS}',
        config__b_h="#define BONUS 3",
        other__b_h="",
        compile_commands_json=database(command, directory="/ci/job"),
    )
    assert load("src/a.c:f").call((1,)).values == (4,)


def test_a_header_goes_by_the_command_of_a_source_file(load):
    write(a_h=BONUS, a_c="", compile_commands_json=database("cc -DBONUS=2 -c a.c"))
    assert load("a.h:f").call((1,)).values == (3,)


def test_each_build_that_gives_other_code_is_checked(programs, cursor):
    commands = ("cc -DA -c a.c", "cc -DA -DPIC -c a.c", "cc -DA -DBONUS=5 -c a.c")
    write(a_c=BONUS, compile_commands_json=database(*commands))
    found = {p.signature.overload: p.open(cursor).call((1,)).values for p in programs("a.c:f")}
    assert found == {"(build 1)": (1,), "(-DBONUS=5)": (6,)}


@pytest.mark.parametrize("text", ["{", "[1]", database("cc '-DA a.c")])
def test_a_broken_database_is_refused_by_name(refusal, text):
    write(a_c=BONUS, compile_commands_json=text)
    assert "compile_commands.json" in refusal("a.c:f")


def test_the_projects_header_comes_before_this_machines(load):
    write(lib__a_c=f"#include <error.h>\n{BONUS}", include__error_h="#define BONUS 4")
    assert load("lib/a.c:f").call((1,)).values == (5,)


def test_neither_of_two_headers_of_one_name_is_guessed(refusal):
    write(src__a_c=f'#include "b.h"\n{BONUS}', x__b_h="#define BONUS 1", y__b_h="#define BONUS 2")
    assert "not found (add -I): b.h" in refusal("src/a.c:f")


def test_an_error_that_concerns_the_function_stops_the_run(refusal):
    write(a_c=f'#ifndef BONUS\n#error "no bonus"\n#endif\n{BONUS}')
    assert 'a.c:2: #error "no bonus"' in refusal("a.c:f")


def test_the_nearest_helper_wins_and_a_mock_or_a_static_is_none(load):
    write(src__a_c=CALLER, src__b_c=f"static {bonus(1)}", src__mock_b_c=bonus(2))
    write(src__util__c_c=bonus(3), far__away__d_c=bonus(4))
    assert load("src/a.c:f").call((1,)).values == (4,)


def test_a_tie_between_helpers_is_refused(refusal):
    write(a_c=CALLER, b_c=bonus(1), c_c=bonus(2))
    assert "b.c and c.c both define" in refusal("a.c:f")


def test_a_helper_is_the_one_that_is_built_and_has_its_own_macros(load):
    write(a_c=CALLER, b_c=bonus(1), c_c=bonus("N"))
    write(compile_commands_json=database("cc -DN=5 -c a.c", "cc -DN=9 -c c.c"))
    assert load("a.c:f").call((1,)).values == (10,)


def test_helpers_are_followed_through_tables_and_back_to_the_first_file(load):
    write(
        a_c=f"{CALLER}\nint base(void) {{ return 100; }}",
        b_c="extern const int table[]; int base(void);\n" + bonus("table[1] + base()"),
        c_c="const int table[] = {10, 20};",
    )
    assert load("a.c:f").call((1,)).values == (121,)


@pytest.mark.parametrize("name", ["ffs", "mktime", "__private"])
def test_the_projects_own_library_function_is_used(load, name):
    write(a_c=f"int {name}(int);\nint f(int y) {{ return {name}(y); }}")
    write(b_c=f"int {name}(int y) {{ return 9; }}")
    assert load("a.c:f").call((1,)).values == (9,)


def test_a_helper_is_checked_for_undefined_behaviour_and_is_in_the_fingerprint(programs, cursor):
    write(a_c="int g(int);\nint f(int y) { return g(y); }", b_c="int g(int y) { return y + 1; }")
    (before,) = programs("a.c:f")
    assert before.open(cursor).call((2**31 - 1,)).detail == "signed overflow at b.c:1"
    write(b_c="int g(int y) { return y + 2; }")
    assert programs("a.c:f")[0].fingerprint != before.fingerprint


@pytest.mark.slow
def test_a_command_for_an_avr_gives_its_int_to_helpers_too(load):
    write(a_c=CALLER, b_c=bonus("sizeof(int)"))
    write(compile_commands_json=database(*(f"avr-gcc -c {name}.c" for name in "ab")))
    assert load("a.c:f").call((0,)).values == (2,)
