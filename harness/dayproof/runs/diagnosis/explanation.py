"""What a diagnosis adds to a subject's record."""

from msgspec import Struct, field

from dayproof.record import AmountObservation, Observation


class Explanation(Struct, frozen=True):
    # The cause of the failures, or "" if none is known.
    sentence: str = ""
    # The calls from which the divergence map, and the map of date against amount, are drawn.
    observations: list[Observation] = field(default_factory=list)
    amount_observations: list[AmountObservation] = field(default_factory=list)
