"""What the template of the search's workers imports.

Importing this runs Hypothesis once, so that no worker has to pay for all that a first run sets up.
"""

import os

# Looking for plugins takes a sixth of the import, and none has any part in the search.
os.environ["HYPOTHESIS_NO_PLUGINS"] = "1"

import hypothesis

from dayproof import strategies
from dayproof.engines.properties.search import ignore_local_constants


@hypothesis.settings(max_examples=1, database=None, deadline=None)
@hypothesis.given(strategies.day_numbers())
def _draw(day: int) -> None:
    pass


ignore_local_constants()
_draw()
