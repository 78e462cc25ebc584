"""One self-contained page. The modules here build its data; the templates only lay it out."""

from dayproof.record import Record
from dayproof.reports.html.page import page as page_data
from dayproof.reports.html.templating import environment

_ENVIRONMENT = environment()


def render(record: Record) -> str:
    return _ENVIRONMENT.get_template("page.html").render(page=page_data(record))
