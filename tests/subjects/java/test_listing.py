from pathlib import Path

from dayproof.subjects.finding.listed import Parameter
from dayproof.subjects.java.listing import list_functions

SOURCE = """\
package com.example;

public class Dates {
    /**
     * The days in a month. <b>January</b> is {@code 0}.
     */
    @Deprecated
    static int length(final int year, int month) { return 31; }

    record Ymd(int year, int month, int day) {
        Ymd next() { return this; }
    }

    interface Rule { boolean holds(int year); }

    @Test void testLength() {}
}
"""


def listed(text):
    return {each.name: each for each in list_functions(Path("Dates.java"), text)}


def test_methods_with_a_body_are_listed_and_tests_are_not():
    assert list(listed(SOURCE)) == ["length", "Dates.Ymd.next"]


def test_a_method_has_its_line_types_and_plain_comment():
    length = listed(SOURCE)["length"]
    assert (length.line, length.result, length.receiver) == (8, "int", "")
    assert length.parameters == (Parameter("year", "int"), Parameter("month", "int"))
    assert length.comment == "The days in a month. January is 0."


def test_a_method_of_a_record_has_its_components():
    method = listed(SOURCE)["Dates.Ymd.next"]
    assert method.receiver == "Ymd"
    assert [each.name for each in method.fields] == ["year", "month", "day"]


def test_a_file_that_is_cut_short_anywhere_gives_what_can_be_read():
    for end in range(len(SOURCE)):
        assert {name.rpartition(".")[2] for name in listed(SOURCE[:end])} <= {"length", "next"}
