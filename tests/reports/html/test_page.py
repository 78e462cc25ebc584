import pytest

from dayproof.record import EngineRun, Scan, Unchecked
from dayproof.reports import html, terminal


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
    top = parse_html(html.render(mixed)).text.split("Not known: its claim")[1]
    wanted = ("Gives a wrong answer on 2100-03-01", "days_since_2000(2100, 3, 1)", "36585", "36584")
    for words in (*wanted, late.diagnosis, late.cut, late.failures[0].replay):
        assert words in top


def test_the_index_orders_failures_by_their_next_date(record, change, late, proved, parse_html):
    sooner = change(late, name="sooner", next_failure=change(late.failures[0], date="2028-02-29"))
    page = html.render(record(proved, late, sooner, started="2026-12-24T00:00:00Z"))
    said = parse_html(page).text
    wanted = (
        *("sooner days in 14 months Gives a wrong answer on 2028-02-29", "in 73 years"),
        *("formula-a days Right for every year", "next2028-02-29"),
    )
    places = [said.index(words) for words in wanted]
    assert places == sorted(places)


def test_a_failure_is_shown_with_its_zone_and_its_today(record, change, late, parse_html):
    failure = change(late.failures[0], zone="Asia/Tehran", today="2024-02-29 12:00:00")
    said = parse_html(html.render(record(change(late, failures=[failure])))).text
    assert "in the time zoneAsia/Tehran" in said
    assert "if today is2024-02-29 12:00:00" in said


def test_a_scan_lists_what_it_did_not_check(record, proved, parse_html):
    left = Unchecked(name="a.py:close", obstacle="effects", reason="it calls open")
    scan = Scan(files=1, unchecked=[left], strict=True)
    said = parse_html(html.render(record(proved, scan=scan))).text
    for words in ("Some candidates were not", "1 not checked", "a.py:close it calls open"):
        assert words in said


def test_one_subject_has_no_agreement_matrix(record, late, proved):
    assert 'id="agreement"' not in html.render(record(late))
    assert 'id="agreement"' in html.render(record(late, proved))


def test_time_that_ran_out_is_said_only_if_the_verdict_is_open(change, late, proved, unfinished):
    engines = [EngineRun(name="fuzz", status="stopped", summary="out of time")]
    subjects = (change(each, engines=engines) for each in (late, proved, unfinished))
    assert ["stopped" in terminal.explain(each) for each in subjects] == [False, False, True]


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
