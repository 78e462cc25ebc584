"""A convention's values for many consecutive inputs, far quicker than one at a time."""

from collections.abc import Sequence

from dayproof.errors import InternalError
from dayproof.operations.convention import Convention, Number, Row
from dayproof.spans import Span


class Rows:
    """Years of one length that begin on one weekday differ by a constant in every role.

    So the oracle fills in one year of each such kind, and the others are shifted copies.
    """

    def __init__(self, convention: Convention, roles: tuple[str, ...], instant: int) -> None:
        self._convention, self._roles, self._late = convention, roles, instant
        self._models: dict[tuple[int, int, bool], list[Row]] = {}

    def __call__(self, span: Span) -> list[Row]:
        scale = self._convention.scale
        if scale.grain != "day" or span.size < 366:
            return [self._row(position) for position in range(span.first, span.last + 1)]
        rows: list[Row] = []
        for year in range(
            scale.calendar.date(span.first)[0], scale.calendar.date(span.last)[0] + 1
        ):
            days = scale.years(year, year)
            part = days.cut(span)
            rows += self._year(year, days)[part.first - days.first : part.last - days.first + 1]
        if (rows[0], rows[-1]) != (self._row(span.first), self._row(span.last)):
            raise InternalError(f"counted dates differ from the oracle's in {span}")
        return rows

    def _row(self, position: int) -> Row:
        return self._convention.values(self._roles, position, self._late)

    def _year(self, year: int, days: Span) -> list[Row]:
        # The year before decides whether 1 January can be in its week 53.
        kind = (days.size, days.first % 7, self._convention.calendar.is_leap(year - 1))
        if kind not in self._models:
            rows = map(self._row, range(days.first, days.last + 1))
            self._models[kind] = list(zip(*rows, strict=True))
        columns = map(_starting_at, self._models[kind], self._row(days.first))
        return list(zip(*columns, strict=True))


def _starting_at(column: Row, first: Number) -> Sequence[Number]:
    shift = first - column[0]
    return [value + shift for value in column] if shift else column
