"""What the templates of all engines' workers have imported, so that no worker has to.

Importing this also reads the source of dayproof's own arithmetic, as every sweep and proof does.
"""

import dayproof.engines.sweep
import dayproof.subjects.zoned_loop  # noqa: F401 - These import most of what any task needs.
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.convention import Convention
from dayproof.operations.formulas import formulas
from dayproof.operations.spellings import COUNT, DATE

formulas(Convention(OPERATIONS["days"], DATE, COUNT))
