"""What the properties engine and its worker send each other."""

from typing import NamedTuple

from dayproof.operations.convention import Convention
from dayproof.spans import Span


class Search(NamedTuple):
    convention: Convention
    # The positions to draw from.
    span: Span
    seed: int
    # How many times each law's usual number of examples to try.
    effort: float
    seconds: float
    # Where Hypothesis may write.
    folder: str
    # Not once the sweep has a nearer failure than shrinking would find.
    shrinks: bool = True


class SearchResult(NamedTuple):
    """How the search for a breach of one law ended."""

    law: str
    # False if the time ran out.
    finished: bool
    # The failing position nearest to the anchor, if any was found.
    failure: int | None
    # The number of positions tried so far, for all laws together.
    inputs: int
