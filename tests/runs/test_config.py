from pathlib import Path

import pytest
import tomlkit
from hypothesis import given
from hypothesis import strategies as st

from dayproof.cli import dayproof
from dayproof.errors import DayproofError
from dayproof.options import Options, Settings
from dayproof.runs import config

OWN = Path("dayproof.toml")


def test_every_option_of_the_command_line_is_a_key():
    flags = {option.name for option in dayproof.commands["check"].params} - {"subjects", "config"}
    assert flags == {*Options.__struct_fields__, *Settings.__struct_fields__} - {"subject"}


def test_keys_above_the_subjects_are_their_defaults():
    found = config.parse(
        """
        jobs = 2
        years = [1900, 2100]
        subjects = ["a.py:f", { subject = "b.c:g", years = 2024, epoch = 1900, include = "inc" }]
        """,
        OWN,
    )
    assert found.settings == Settings(jobs=2)
    assert found.subjects == [
        Options(subject="a.py:f", years="1900..2100"),
        Options(subject="b.c:g", years="2024", epoch="1900", include=("inc",)),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[[subjects]]\nsubject = 'a.py:f'\nyaers = '1..2'", "'yaers': did you mean 'years'"),
        ("[[subject]]\nsubject = 'a.py:f'", r"\[\[subjects\]\]"),
        ("year_base = 1900", "did you mean 'year-base'"),
        ("jobs = 'two'", "Expected `int.*jobs"),
        ("[[subjects]]\nsubject = 'a.py:f'\njobs = 2", "above the subjects"),
        ("[[subjects]]\nyears = '1..2'", "either a subject or a command"),
        ("format = 2", "newer dayproof"),
        ("years = ", "not valid TOML"),
        ("a = " + "[\n" * 50_000, "nested too deeply"),
        ("a." * 100_000 + "a = 1", "a line is longer"),
    ],
    ids=range(10),
)
def test_a_bad_configuration_names_its_cause(text, message):
    with pytest.raises(DayproofError, match=message):
        config.parse(text, OWN)


def test_a_huge_configuration_is_refused_unread(tmp_path):
    (tmp_path / OWN).write_text("#\n" * 2**20)
    with pytest.raises(DayproofError, match="limit of 1 MiB"):
        config.find(tmp_path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
def test_it_is_found_from_below_as_people_save_it(tmp_path, encoding):
    text = "# \xe9t\xe9\r\n[tool.dayproof]\r\nsubjects = ['m\xe4rz.py:f']\r\n"
    (tmp_path / "pyproject.toml").write_bytes(text.encode(encoding))
    (tmp_path / "inner").mkdir()
    (tmp_path / "inner/pyproject.toml").write_text("[project]\ndependencies = ['dayproof']")
    assert config.find(tmp_path / "inner").subjects == [Options(subject="m\xe4rz.py:f")]


keys = st.sampled_from(
    [*Options.__struct_encode_fields__, *Settings.__struct_encode_fields__, "subjects"]
)
values = st.recursive(
    st.integers() | st.floats() | st.text("a.:-1", max_size=5) | st.booleans(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(keys, inner, max_size=3),
    max_leaves=6,
)


@given(st.dictionaries(keys, values, max_size=4))
def test_any_table_gives_usable_subjects_or_a_message(table):
    try:
        found = config.parse(tomlkit.dumps(table), OWN)
    except DayproofError:
        return
    assert all(isinstance(each.subject or each.command or "", str) for each in found.subjects)
    assert len(found.subjects) == len(table.get("subjects", []))
