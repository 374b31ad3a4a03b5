import os
import shutil

import pytest
from support import HOSTILE, NUMBERS, PATH

from verifier import check, measure

BROWSER = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(
        not BROWSER and not os.environ.get("CI"),
        reason="no Chromium on PATH; install it to test the page",
    ),
]


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER, args=["--disable-quic"])


@pytest.fixture
def show(browser, tmp_path):
    page, trouble, path = browser.new_page(), [], tmp_path / "report.html"
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", trouble.append)
    page.on("dialog", trouble.append)
    page.on("request", lambda request: request.url == path.as_uri() or trouble.append(request.url))

    def opened(report):
        report.save(path)
        page.goto(path.as_uri())
        return page

    yield opened
    assert trouble == []


def selected(page):
    return page.locator(".view").first.locator(".details > div:visible")


def test_a_plateau_is_selected_by_mouse(show):
    page = show(check(["direct", "square"], PATH))
    page.get_by_role("button", name="Plateau at 2").first.click()
    assert "Way down: 2 → 3" in selected(page).inner_text()
    assert page.locator(".on-the-way").get_attribute("aria-label") == "Optimal plateau at 0, 1 code"


def test_a_plateau_is_selected_by_keyboard(show):
    page = show(check("direct", PATH))
    for _ in range(page.locator(".scroll:visible").count() + 1):
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    assert selected(page).locator("h3").inner_text() == "Optimal plateau at 0, 1 code"
    page.keyboard.press("ArrowRight")
    assert "No way down" in selected(page).inner_text()


def test_names_from_a_file_are_shown_and_not_run(show):
    page = show(check("direct", HOSTILE))
    assert HOSTILE.names[0] in page.inner_text("main")
    assert page.locator("img").count() == 0


def test_a_phone_needs_no_sideways_scrolling(show):
    page = show(check(["npp-forest", "direct"], NUMBERS))
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_the_figure_of_measure_opens_its_page_and_keeps_its_size_on_a_phone(show):
    page = show(measure(["npp-forest", "direct"], NUMBERS))
    page.set_viewport_size({"width": 360, "height": 700})
    figure, table = (page.locator(name).first.bounding_box() for name in ("svg", "table"))
    assert figure["width"] > 600 and figure["y"] < table["y"]
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
