"""The calendar's year and a week's year, each taken for the other. They differ around New Year."""

from collections.abc import Iterator
from functools import partial

from dayproof.operations.catalog import iso_week
from dayproof.operations.roles import Row
from dayproof.operations.times import shown_roles
from dayproof.operations.variants import Variant
from dayproof.runs.diagnosis.evidence import Evidence
from dayproof.runs.diagnosis.model import FaultModel


def week_year_for_year(evidence: Evidence) -> Iterator[FaultModel]:
    convention, calendar = evidence.convention, evidence.convention.calendar

    def predict(is_iso: bool, position: int, variant: Variant) -> Row:
        context = convention.result_context(position, variant)
        date = context.date
        if is_iso:
            year, _ = iso_week.truth(calendar, date)
        else:
            saturday = date.number + 6 - date.number % 7
            year = calendar.date(saturday).year
        return convention.spelled(context._replace(date=date._replace(year=year)))

    if convention.result_spelling and iso_week.OPERATION.suits(calendar):
        yield FaultModel(
            "gives the year of the ISO week in place of the year, as %G does for %Y",
            partial(predict, True),
        )
        yield FaultModel(
            "gives the year in which the week ends in place of the year, as YYYY does for yyyy",
            partial(predict, False),
        )


def year_for_week_year(evidence: Evidence) -> Iterator[FaultModel]:
    convention = evidence.convention
    style = convention.result_style
    misprinted = convention.with_result_style({"format": style.format.replace("%G", "%Y")})

    def predict(position: int, variant: Variant) -> Row:
        year = convention.result_context(position, variant).date.year
        row = zip(convention.result, misprinted.expected_at(position, variant), strict=True)
        return tuple(
            year if role == "iso_year" else 100 * year + value % 100 if role == "yyyyww" else value
            for role, value in row
        )

    if not {"iso_year", "yyyyww"}.isdisjoint(shown_roles(convention.result, style)):
        sentence = "gives the calendar's year with the ISO week, in place of the week's own year"
        yield FaultModel(sentence, predict)
