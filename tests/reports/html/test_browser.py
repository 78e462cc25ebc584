import shutil

import pytest

from dayproof.record import Dates
from dayproof.reports import html

pytestmark = pytest.mark.browser

UNFOLD = "document.querySelectorAll('details').forEach(one => one.open = true)"
TARGET_IN_VIEW = """() => {
    const target = document.querySelector(':target');
    const box = target?.getBoundingClientRect();
    return !!target?.checkVisibility() && box.bottom > 0 && box.top < innerHeight;
}"""


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        # Playwright's own Chromium is used if the system has none.
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def visit(browser, tmp_path):
    """Opens a report, and fails the test on any console message, dialog or request."""
    path, trouble, pages = tmp_path / "index.html", [], []

    def visit(record, width=1280, **options):
        path.write_text(html.render(record), encoding="utf-8")
        page = browser.new_page(viewport={"width": width, "height": 720}, offline=True, **options)
        pages.append(page)
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda what: trouble.append(what))
        page.on("request", lambda sent: sent.url == path.as_uri() or trouble.append(sent))
        page.goto(path.as_uri())
        return page

    yield visit
    for page in pages:
        page.close()
    assert not trouble


@pytest.fixture
def crowded(record, change, late, bounded):
    far = Dates(f"-{'9' * 100}-01-01", f"{'9' * 100}-01-01")
    return record(*[change(late, name="n" * 300, claim=far, source="x" * 500)] * 2, *[bounded] * 14)


def test_the_first_screen_holds_the_verdict_and_the_replay_command(visit, record, late):
    page = visit(record(late))
    for selector in ("h1", ".exhibit", "pre.command"):
        box = page.locator(selector).first.bounding_box()
        assert box["y"] + box["height"] < 720


def test_the_first_screen_lists_five_failures_and_what_passed(visit, record, late, proved):
    page = visit(record(*[late] * 5, proved))
    box = page.locator(".index li").nth(5).bounding_box()
    assert box["y"] + box["height"] < 720


def test_a_phone_shows_what_it_gives_beside_what_it_should(visit, record, change, late):
    failure = change(late.failures[0], got=[2100, 2, 29, 23, 59], expected=[2100, 3, 1, 23, 59])
    page = visit(record(change(late, failures=[failure])), width=340)
    got, expected = (
        page.locator(f".exhibit .{each}").bounding_box() for each in ("got", "expected")
    )
    assert got["y"] == expected["y"]


def test_every_link_brings_its_target_into_view(visit, mixed):
    page = visit(mixed)
    links = page.locator("a").all()
    assert len(links) > 10
    for link in links:
        link.click()
        page.wait_for_function(TARGET_IN_VIEW)


@pytest.mark.parametrize("name", ["mixed", "hostile", "crowded"])
def test_a_phone_never_scrolls_sideways(visit, request, name):
    page = visit(request.getfixturevalue(name), width=340)
    page.evaluate(UNFOLD)
    assert page.evaluate("document.documentElement.scrollWidth") == 340


def test_the_keyboard_reaches_every_link_and_unfolds_details(visit, mixed):
    page = visit(mixed)
    reached = 0
    while not page.locator("summary:focus").count():
        page.keyboard.press("Tab")
        assert page.evaluate("getComputedStyle(document.activeElement).outlineStyle") == "solid"
        reached += page.locator("a:focus").count()
    assert reached == page.locator("a").count()
    assert not page.locator(".source").is_visible()
    page.keyboard.press("Enter")
    assert page.locator(".source").is_visible()


def test_one_click_selects_the_whole_replay_command_though_it_wraps(visit, record, late):
    page = visit(record(late), width=340)
    page.locator("pre.command").first.click()
    assert page.evaluate("getSelection().toString()").strip() == late.failures[0].replay


@pytest.mark.parametrize(("scheme", "dark"), [("light", False), ("dark", True)])
def test_the_page_follows_the_colour_scheme(visit, mixed, scheme, dark):
    page = visit(mixed, color_scheme=scheme)
    red = "name => +getComputedStyle(document.body)[name].match(/[0-9]+/)[0]"
    assert (page.evaluate(red, "backgroundColor") < page.evaluate(red, "color")) == dark


def test_hostile_text_is_inert_even_without_the_security_policy(visit, hostile):
    page = visit(hostile, bypass_csp=True)
    assert page.evaluate("window.hacked") is None
    assert "<script>window.hacked=1</script>" in page.locator(".name").first.inner_text()
