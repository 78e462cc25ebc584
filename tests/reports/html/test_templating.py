from dayproof.reports.html import templating
from dayproof.reports.html.page import page


def test_compiled_templates_give_the_same_page_as_their_source(tmp_path, hostile, mixed):
    source = templating.environment(tmp_path / "absent").get_template("page.html")
    templating.compile_into(tmp_path / "compiled")
    compiled = templating.environment(tmp_path / "compiled").get_template("page.html")
    assert compiled.filename.startswith(str(tmp_path))
    for record in (hostile, mixed):
        assert compiled.render(page=page(record)) == source.render(page=page(record))
