"""Every built page, opened from disk in a real browser with no network."""

from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect
from sphinx_external_toc.parsing import parse_toc_yaml

from tests.book import figures
from tests.book.figures import PHONE, button, check_prints_as_one_picture
from tools.chromium import OPEN_SOLUTIONS, SETTLED

ROOT = Path(__file__).parents[2]
every_page = pytest.mark.parametrize("name", list(parse_toc_yaml(ROOT / "_toc.yml")))

PROSE = """() => {
    const article = document.querySelector('article').cloneNode(true);
    article.querySelectorAll('pre, code, script, style, mjx-container, .cell_output')
        .forEach(element => element.remove());
    return article.textContent;
}"""


@pytest.fixture
def visit(browser, book):
    """Opens a page, and afterward checks that it asked for nothing missing or from outside."""
    pages, faults = [], []

    def open_page(name, **device):
        page = browser.new_page(offline=True, **device)
        pages.append(page)
        page.on("requestfailed", lambda request: faults.append(request.url[:200]))
        page.on("pageerror", lambda error: faults.append(error.message))
        page.on("console", lambda note: note.type == "error" and faults.append(note.text))
        page.goto((book / f"{name}.html").as_uri())
        page.evaluate(OPEN_SOLUTIONS)
        page.evaluate(SETTLED)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert faults == []


def local_file(url):
    return Path(url2pathname(urlsplit(url).path))


@cache
def anchors(path):
    return {tag["id"] for tag in BeautifulSoup(path.read_bytes(), "html.parser").select("[id]")}


def picture_of(slider):
    return slider.locator("xpath=../../img")


# Opening a page takes longer than any check of it, so the checks share two visits.
@every_page
def test_on_a_desktop(visit, book, name):
    page = visit(name)
    check_page_is_whole(page, book, name)
    check_sliders_and_buttons_change_their_pictures(page, name)


@every_page
def test_on_a_phone(visit, name):
    page = visit(name, **PHONE)
    check_page_fits(page)
    check_scripted_figures_work_and_print(page, name)


def check_page_is_whole(page, book, name):
    assert page.locator(".output.traceback, .output.stderr, .problematic").count() == 0
    assert page.locator("mjx-merror, .math:not(:has(mjx-container))").all_inner_texts() == []
    assert page.locator("mjx-mtext[style*='color: red']").count() == 0, "an unknown TeX command"
    prose = page.evaluate(PROSE)
    assert [mark for mark in ("$$", r"\(", r"\begin", r"\frac", "{glue") if mark in prose] == []

    images = page.eval_on_selector_all("article img", "all => all.map(i => [i.src, i.alt])")
    assert [alt for _, alt in images if not alt or alt.endswith(".png")] == [], "no alt text"
    files = {local_file(url) for url, _ in images if url.startswith("file:")}
    assert sum(file.stat().st_size for file in [book / f"{name}.html", *files]) <= 3_000_000

    for url in page.eval_on_selector_all("a[href]", "all => all.map(a => a.href)"):
        if url.startswith("file:"):
            assert local_file(url).exists(), url
            if fragment := unquote(urlsplit(url).fragment):
                assert fragment in anchors(local_file(url)), url


def check_sliders_and_buttons_change_their_pictures(page, name):
    source = next(ROOT.glob(f"{name}.*")).read_text(encoding="utf-8")
    assert page.locator(".mmrl-explore").count() == source.count('"Sliders (')
    sliders = page.locator(".mmrl-explore input").all()
    assert sliders or "course/" not in name, "every chapter has a slider"
    for group in page.locator(".mmrl-explore [role=group]").all():
        pressed, pictures = group.get_by_role("button", pressed=True), []
        first = pressed.inner_text()
        for option in group.get_by_role("button").all():
            option.press("Enter")
            assert pressed.inner_text() == option.inner_text()
            pictures.append(picture_of(option).evaluate("i => i.decode().then(() => i.src)"))
        assert len(set(pictures)) > 1, group.inner_text()
        button(group, first).press("Enter")
    for slider in sliders:
        start, last = int(slider.input_value()), int(slider.get_attribute("max"))
        pictures, readings = set(), set()
        for key in ["Home", *["ArrowRight"] * last]:
            slider.press(key)
            pictures.add(picture_of(slider).evaluate("i => i.decode().then(() => i.src)"))
            readings.add(slider.locator("xpath=../output").inner_text())
        assert len(pictures) > 1 and len(readings) > 1, slider.locator("..").inner_text()
        slider.fill(str(start))


def drive_drill(drill):
    drill.locator("input").first.fill("99")
    button(drill, "Check").tap()
    expect(drill.get_by_role("status")).to_contain_text("99")


DRIVERS = {
    "player": figures.drive_player,
    "phase": figures.drive_phase_plane,
    "game": figures.drive_game,
    "pick": figures.drive_picker,
    "anneal": figures.drive_annealer,
    "drill": drive_drill,
}


def shown_on(page, name, kind):
    """The page's figures of one kind, which must be as many as its notebook has."""
    found = page.locator(f".mmrl-{kind}").all()
    source = next(ROOT.glob(f"{name}.*")).read_text(encoding="utf-8")
    assert len(found) == source.count(f'"Interactive figure ({kind})')
    return found


def check_scripted_figures_work_and_print(page, name):
    for kind, drive in DRIVERS.items():
        for figure in shown_on(page, name, kind):
            drive(figure)
            check_prints_as_one_picture(figure)
    for quiz in shown_on(page, name, "quiz"):
        for option in quiz.locator(".options button").all():
            option.tap()
        choices = quiz.locator(".options").count()
        expect(quiz.locator(".score")).to_contain_text(f"Right so far: {choices} of")


def check_page_fits(page):
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    # The theme lets the whole article scroll sideways, which hides overflow from the page.
    assert page.locator(".bd-article-container").evaluate("e => e.scrollWidth - e.clientWidth") <= 1


@pytest.mark.parametrize("action", ["click", "tap"])
def test_a_slider_follows_mouse_and_finger(visit, action):
    slider = visit("book/course/01-critical-path", **PHONE).locator(".mmrl-explore input").first
    pictures = []
    for x in (2, slider.bounding_box()["width"] - 2):
        getattr(slider, action)(position={"x": x, "y": 20})
        pictures.append(picture_of(slider).screenshot())
    assert slider.input_value() == slider.get_attribute("max")
    assert pictures[0] != pictures[1]


def test_the_first_screen_of_a_phone_has_a_bar_to_drag(visit):
    page = visit("book/welcome", **PHONE)
    for part in (".gantt", ".score"):
        box = page.locator(f".mmrl-game {part}").bounding_box()
        assert box["y"] + box["height"] < PHONE["viewport"]["height"]


def test_all_that_moves_in_the_annealer_is_on_a_phones_screen_at_once(visit):
    annealer = visit("book/course/12-local-search", **PHONE).locator(".mmrl-anneal")
    top, last = (annealer.locator(part).bounding_box() for part in (".gantt", ".story"))
    assert last["y"] + last["height"] - top["y"] < PHONE["viewport"]["height"] - 60


def test_the_sample_report_opens_as_a_page(visit):
    page = visit("book/course/11-your-own-project")
    link = page.get_by_role("link", name="exhibition’s report")
    assert link.get_attribute("download") is None
    link.click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("leveling report")


def test_the_phone_menu_opens(visit):
    page = visit("book/welcome", **PHONE)
    page.locator(".primary-toggle:visible").tap()
    page.locator(".bd-docs-nav a:visible").last.tap()
    page.wait_for_url(lambda url: "welcome" not in url)
    page.evaluate(SETTLED)
