"""One self-contained page. The modules here build its data; the templates only lay it out."""

from dayproof.record import Record
from dayproof.reports.html.page import page as page_data
from dayproof.reports.html.templating import environment

_ENVIRONMENT = environment()
_USUAL_TEMPLATES = (
    *("page.html", "page.css", "charts.css", "parts.html", "patterns.html", "verdicts.html"),
    *("ranges.html", "details.html"),
)


def load_templates() -> None:
    """Do now what `render` would do first, and which needs no record."""
    for name in _USUAL_TEMPLATES:
        _ENVIRONMENT.get_template(name)


def render(record: Record) -> str:
    return _ENVIRONMENT.get_template("page.html").render(page=page_data(record))
