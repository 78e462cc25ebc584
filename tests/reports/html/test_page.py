import pytest

from dayproof.reports import html


@pytest.mark.parametrize(
    ("names", "headline"),
    [
        ("", "Nothing was checked"),
        ("late", "This function fails on dates it claims to handle"),
        ("proved bounded", "Both functions are right on every date they claim"),
        ("proved bounded proved", "All 3 functions are right on every date they claim"),
        ("proved unfinished", "1 of 2 functions was not fully examined"),
        ("sampled", "This function was only sampled, and no failure was found"),
        ("late unfinished late", "2 of 3 functions fail on dates they claim to handle"),
    ],
)
def test_the_headline_is_the_worst_verdict_in_plain_words(request, record, names, headline):
    subjects = map(request.getfixturevalue, names.split())
    assert f"<h1>{headline}</h1>" in html.render(record(*subjects))


def test_failures_are_on_top_with_all_that_is_needed_to_mend_them(mixed, late, parse_html):
    top = parse_html(html.render(mixed)).text.split("slow.py:length")[0]
    wanted = ("Gives a wrong answer on 2100-03-01", "days_since_2000(2100, 3, 1)", "36585", "36584")
    for words in (*wanted, late.diagnosis, late.cut, late.failures[0].replay):
        assert words in top


def test_the_page_says_how_the_run_was_made(mixed, parse_html):
    said = parse_html(html.render(mixed)).text
    for words in ("out of time", "uint16_t y", "-fsanitize=undefined", "3.11.2", "seed7"):
        assert words in said
    assert "coverage reached 9 in 900 executions" in said


@pytest.mark.parametrize("name", ["mixed", "hostile"])
def test_every_link_leads_to_one_place_in_the_page(request, name, parse_html):
    page = parse_html(html.render(request.getfixturevalue(name)))
    ids = page.values("id")
    links = set(page.values("href")) - {"data:,"}
    assert len(ids) == len(set(ids))
    assert any(link.startswith("#difference") for link in links)
    assert links <= {f"#{one}" for one in ids}
    assert not page.values("src")


def test_hostile_text_adds_no_tag_or_attribute(hostile, parse_html):
    page = parse_html(html.render(hostile).encode().decode())
    assert not {tag for tag, _ in page.tags} & {"script", "img"}
    assert all(name.replace("-", "").isalnum() for _, attrs in page.tags for name in attrs)
    assert not page.values("onerror")
    assert "<script>window.hacked=1</script>" in page.text
    assert "{{7*7}}" in page.text
