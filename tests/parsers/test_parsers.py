import runpy
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dayproof import files
from dayproof.errors import DayproofError

PARSERS = runpy.run_path(str(Path(__file__).with_name("campaign.py")))["PARSERS"]
SCRAPS = st.text(max_size=4) | st.sampled_from(
    [*"{}[]()\"'\\-=,.:\n\0", "9" * 5000, "null", "1e999"]
)


@pytest.mark.parametrize("name", PARSERS)
def test_a_damaged_input_is_accepted_or_refused_with_a_short_message(name):
    parser, example = PARSERS[name]
    assert parser(example)

    @given(st.lists(st.tuples(st.floats(0, 1), st.integers(0, 3), SCRAPS), min_size=1, max_size=3))
    def survives(edits):
        text, message = example, "accepted"
        for share, cut, scrap in edits:
            at = int(share * len(text))
            text = text[:at] + scrap + text[at + cut :]
        try:
            parser(text)
        except DayproofError as error:
            message = str(error)
        assert 0 < len(message) < 1000

    survives()


@given(
    st.text(st.characters(exclude_characters="\r\0", exclude_categories=["Cs"])),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_text_is_read_back_however_it_was_saved(text, encoding, line_end):
    text = f"# {text}"
    assert files.decode(text.replace("\n", line_end).encode(encoding)) == text
