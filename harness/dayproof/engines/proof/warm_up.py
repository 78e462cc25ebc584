"""What the template of the solver's workers imports, so that none of them has to."""

import z3  # noqa: F401

from dayproof.engines.proof import breach, search  # noqa: F401
