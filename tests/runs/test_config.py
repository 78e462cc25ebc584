from pathlib import Path

import pytest
import tomlkit
from hypothesis import given
from hypothesis import strategies as st

from dayproof.cli.commands import dayproof
from dayproof.errors import DayproofError
from dayproof.options import Options, Settings
from dayproof.runs import config

OWN = Path("dayproof.toml")


def test_every_option_of_the_command_line_is_a_key():
    flags = {option.name for option in dayproof.commands["check"].params} - {"subjects", "config"}
    flags |= {option.name for option in dayproof.commands["scan"].params} & {"exclude"}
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


@pytest.mark.parametrize(
    "table",
    [
        *("[tool.dayprof]", "[tool.DayProof]", "[tool.day-proof]", "[tools.dayproof]"),
        *("[dayproof]", "[[tool.dayporof.subjects]]", "[tool.dayproof]\n[[subjects]]"),
        "[tool.dayproof]\n[[tool.dayprof.subjects]]",
    ],
)
def test_a_near_miss_of_the_table_is_an_error(tmp_path, table):
    (tmp_path / "pyproject.toml").write_text(f"[project]\nname = 'x'\n{table}\n")
    with pytest.raises(DayproofError, match=r"did you mean \[tool.dayproof\]"):
        config.find(tmp_path)


@pytest.mark.parametrize(
    "name",
    [
        *("dayprof.toml", ".dayproof.toml", "DayProof.toml", "day_proof.toml"),
        *("dayproof.tml", "dayproof.toml.txt", "dayproof.yaml"),
    ],
)
def test_a_near_miss_of_the_file_is_an_error_unless_the_right_one_is_there(tmp_path, name):
    (tmp_path / name).write_text("subjects = ['a.py:f']")
    with pytest.raises(DayproofError, match=f"{name} is not read"):
        config.find(tmp_path)
    (tmp_path / OWN).write_text("jobs = 2")
    assert config.find(tmp_path).settings.jobs == 2


def test_other_names_are_no_near_misses(tmp_path):
    (tmp_path / ".git").mkdir()
    for name in ("dayproof-slow.toml", "dayproof.log", "dayproof.yml", "dayproof.toml.bak"):
        (tmp_path / name).write_text("jobs = 2")
    (tmp_path / "pyproject.toml").write_text("# dayproof\n[tool.dataproof]\n[tool.proof]")
    assert config.find(tmp_path) is None


@pytest.mark.parametrize(
    ("data", "name", "warns"),
    [
        ('name = "Z\xfcrich \u20ac"'.encode("cp1252"), "Z\xfcrich \u20ac", True),
        ('name = "Z\xfcrich"'.encode() + b" # \xe9t\xe9", "Z\xfcrich", False),
        ('name = "clock" # \u0447\u0430\u0441\u044b'.encode("cp1251"), "clock", False),
    ],
)
def test_a_legacy_encoding_is_never_guessed_in_silence(project, data, name, warns):
    (project.folder / OWN).write_bytes(b"[[subjects]]\nsubject = 'a.py:f'\n" + data)
    done = project.dayproof("list")
    assert (name in done.out, "read as Windows-1252" in done.err) == (True, warns)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("\u0447\u0430\u0441\u044b", "cp1251"), ("\u66a6", "cp932"), ("\u8868", "cp932")],
)
def test_a_value_in_another_alphabets_code_page_is_refused(tmp_path, name, encoding):
    (tmp_path / OWN).write_bytes(f'name = "{name}"\n'.encode(encoding))
    with pytest.raises(DayproofError, match="save the file as UTF-8"):
        config.find(tmp_path)
