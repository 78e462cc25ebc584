"""One self-contained page. The modules here build its data; the templates only lay it out."""

import re

from dayproof.record import Record

# A browser would break a line at a date's hyphen. A longer date may not fit on a phone unbroken.
_SHORT_DATE = re.compile(r"((?<![0-9])-?[0-9]{4,12}-[0-9]{2}-[0-9]{2})")


def render(record: Record) -> str:
    import jinja2

    from dayproof.reports.html.page import page

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__name__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["split_at_dates"] = _SHORT_DATE.split
    return environment.get_template("page.html").render(page=page(record))
