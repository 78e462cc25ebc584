"""What came of trying a subject in other surroundings."""

from msgspec import Struct, field

from dayproof.runs.surroundings.sweeping import Swept
from dayproof.subjects.subject import Subject
from dayproof.subjects.trials import Trial


class InZones(Struct, frozen=True):
    # The subject in the first zone, with the brief claim and the reading that all of them had.
    brief: Subject
    is_finished: bool
    failed: Swept | None = None
    # Failures beside whole skipped days, each with the subject in its zone.
    limits: list[tuple[Subject, Trial]] = field(default_factory=list)
    # The subject with arguments that carry a zone, if those were tried too.
    aware: Subject | None = None


class OnOtherDays(Struct, frozen=True):
    # The subject with the part of its claim that was tried on each.
    brief: Subject
    is_finished: bool
    failed: Swept | None = None


class Surroundings(Struct, frozen=True):
    # None where there was no need to look.
    zones: InZones | None = None
    todays: OnOtherDays | None = None
    # Whether the time zone is known not to reach the subject.
    ignores_zone: bool = False
    seconds: float = 0.0

    @property
    def failed(self) -> Swept | None:
        """The setup in which the claim fails, if any. A zone that it does not name is none."""
        if self.todays and self.todays.failed:
            return self.todays.failed
        return self.zones.failed if self.zones and self.zones.brief.zones.names else None
