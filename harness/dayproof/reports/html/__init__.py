"""One self-contained page. The modules here build its data; the templates only lay it out."""

from dayproof.record import Record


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
    return environment.get_template("page.html").render(page=page(record))
