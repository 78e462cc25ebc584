import re

import pytest
from click.testing import CliRunner

from dayproof.cli.commands import dayproof


@pytest.mark.parametrize("verb", ["check", "init", "replay", "scan"])
def test_each_option_is_listed_once_under_a_heading(verb):
    shown = CliRunner().invoke(dayproof, [verb, "--help"]).output
    listed = re.findall(r"(?m)^  (?:-\w, )?(--[\w-]+)", shown)
    flags = [flag for option in dayproof.commands[verb].params for flag in option.opts]
    assert sorted(listed) == sorted([*(flag for flag in flags if flag.startswith("--")), "--help"])
    assert re.search(r"What must be right:\n  --years", shown)
