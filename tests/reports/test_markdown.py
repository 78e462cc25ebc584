from markdown_it import MarkdownIt

from dayproof.reports import markdown, terminal


def as_html(record):
    return MarkdownIt("commonmark").enable("table").render(markdown.render(record))


def test_the_verdict_comes_first_then_failures_then_a_table(mixed, late):
    said = markdown.render(mixed)
    assert said.startswith("## ❌ dayproof: 1 failed, 1 not fully examined,")
    assert said.index(terminal.explain(late)) < said.index("UNKNOWN") < said.index("| verdict")
    assert "| every year | proved |" in said
    assert "| no failure in 1,200 inputs | sampled |" in said


def test_hostile_text_appears_only_as_code(hostile, parse_html):
    html = as_html(hostile)
    tags = [tag for tag, _ in parse_html(html).tags]
    assert set(tags) == {
        "h2",
        "h3",
        "p",
        "pre",
        "code",
        "table",
        "thead",
        "tbody",
        "tr",
        "th",
        "td",
    }
    assert (tags.count("h3"), tags.count("tr")) == (2, 3)
    outside_code = [part.split("<code")[0] for part in html.split("</code>")]
    assert "@someone" in html
    assert "@someone" not in "".join(outside_code)


def test_a_huge_run_is_cut_to_fit_and_keeps_its_failures(record, late, proved, monkeypatch):
    monkeypatch.setattr(markdown, "MAX_BYTES", 2000)
    said = markdown.render(record(*[proved] * 100, late))
    assert len(said.encode()) < 2100
    assert terminal.explain(late) in said
    assert said.endswith("see the HTML report.\n")
