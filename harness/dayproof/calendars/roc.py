"""The calendar of the Republic of China: Gregorian dates, with 1912 as year 1."""

from dayproof.calendars.renumbered import Renumbered


class Roc(Renumbered):
    name = "roc"
    words = "minguo|roc"
    loose_words = "taiwan(ese)?"
    years_ahead = -1911

    @property
    def title(self) -> str:
        return "ROC"


CALENDAR = Roc()
