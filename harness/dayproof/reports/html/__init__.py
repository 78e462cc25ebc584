"""One self-contained page. The modules here build its data; the templates only lay it out."""

import importlib
import re
from functools import cache
from typing import TYPE_CHECKING

from dayproof.record import Record

if TYPE_CHECKING:
    import jinja2

# A browser would break a line at a date's hyphen. A longer date may not fit on a phone unbroken.
_SHORT_DATE = re.compile(r"((?<![0-9])-?[0-9]{4,12}-[0-9]{2}-[0-9]{2})")
_SELDOM_NEEDED = {"agreement.html", "amount_map.html", "index.html", "left_out.html"}


def render(record: Record) -> str:
    from dayproof.reports.html.page import page

    return _environment().get_template("page.html").render(page=page(record))


def prepare() -> None:
    """Do the part of `render` that needs no record, which is most of its time."""
    importlib.import_module("dayproof.reports.html.page")
    environment = _environment()
    for name in set(environment.list_templates()) - _SELDOM_NEEDED:
        environment.get_template(name)


@cache
def _environment() -> "jinja2.Environment":
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__name__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        # Looking for constants takes longer than it saves.
        optimized=False,
    )
    environment.filters["split_at_dates"] = _SHORT_DATE.split
    return environment
