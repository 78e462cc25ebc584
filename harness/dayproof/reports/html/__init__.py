"""One self-contained page. The modules here build its data; the templates only lay it out."""

import importlib
from functools import cache
from typing import TYPE_CHECKING

from dayproof.record import Record

if TYPE_CHECKING:
    import jinja2

_USUAL_TEMPLATES = (
    *("page.html", "page.css", "charts.css", "parts.html", "patterns.html", "verdicts.html"),
    *("ranges.html", "details.html"),
)


def render(record: Record) -> str:
    from dayproof.reports.html.page import page

    return _environment().get_template("page.html").render(page=page(record))


def prepare() -> None:
    """Do the part of `render` that needs no record."""
    importlib.import_module("dayproof.reports.html.page")
    for name in _USUAL_TEMPLATES:
        _environment().get_template(name)


@cache
def _environment() -> "jinja2.Environment":
    from dayproof.reports.html.templating import environment

    return environment()
