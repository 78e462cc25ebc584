"""Dates of the Persian calendar."""


class Time:
    """A Persian year, a Persian month and a Persian day."""

    def __init__(self, year, month, day):
        self.year, self.month, self.day = year, month, day

    # The first six Persian months have 31 days. The last Persian month has 29, but
    # a Persian leap year gives it 30. The other Persian months have 30.
    def _length(self):
        if self.month == 12:
            return 29 + ((25 * self.year + 11) % 33 < 8)
        return 31 if self.month <= 6 else 30

    def tomorrow(self):
        if self.day < self._length():
            return Time(self.year, self.month, self.day + 1)
        return Time(self.year + self.month // 12, self.month % 12 + 1, 1)
