"""The HTML in a real browser, opened from a file as a user would."""

import shutil
from dataclasses import replace

import pytest

from rw_bim.model.results import RunResult
from rw_bim.writers.report import render_report
from rw_bim.writers.report.run import MOST_WALLS
from tests.walls import make_wall
from tests.writers.report.runs import HASHES, REFERENCE, checked, crowded_run, plain_run, reference_run

playwright = pytest.importorskip("playwright.sync_api")

OFFLINE = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
HOSTILE = '<img src="x.png" onerror="console.error(1)">'

CLIPPED = """() => {
  const outside = (inner, outer) => {
    const a = inner.getBoundingClientRect(), b = outer.getBoundingClientRect();
    return Math.max(b.left - a.left, a.right - b.right, b.top - a.top, a.bottom - b.bottom) > 1.5;
  };
  return [
    ...[...document.querySelectorAll(".maths math, .result")].filter((e) => outside(e, e.closest(".maths"))),
    ...[...document.querySelectorAll("svg text")].filter((e) => outside(e, e.closest("svg"))),
    ...[...document.querySelectorAll("td, th, main")].filter((e) => e.scrollWidth > e.clientWidth + 1),
  ].map((e) => e.textContent.slice(0, 80));
}"""

BROKEN_NUMBERS = """() => [...document.querySelectorAll("td")].filter((cell) => {
  const range = document.createRange();
  range.selectNodeContents(cell.firstElementChild?.firstChild ?? cell);
  return /^[−0-9.]+$/.test(cell.textContent) && range.getClientRects().length > 1;
}).map((cell) => cell.textContent)"""


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not path:
        pytest.skip("Chromium is not on the PATH")
    with playwright.sync_playwright() as driver:
        chromium = driver.chromium.launch(executable_path=path, args=OFFLINE)
        yield chromium
        chromium.close()


@pytest.fixture
def show(browser, tmp_path):
    """Opens a run's report. The test fails if the page logs anything or asks for any other file."""
    page, complaints, written = browser.new_page(), [], set()
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", lambda error: complaints.append(str(error)))
    page.on("request", lambda request: request.url in written or complaints.append(request.url))

    def open_report(run):
        for name, content in render_report(run, "my report.html", input_hashes=HASHES).items():
            (tmp_path / name).write_bytes(content)
            written.add((tmp_path / name).as_uri())
        page.goto((tmp_path / "my report.html").as_uri())
        return page

    yield open_report
    page.close()
    assert complaints == []


@pytest.fixture(scope="module")
def mixed_run():
    return checked(
        make_wall(name="RW10"),
        make_wall({"toe": 0, "heel": 200}, name="RW2"),
        replace(make_wall(name=HOSTILE), unsupported="it has counterforts"),
        make_wall({"heel": 900}, name="RW1"),
    )


def listed(page):
    return page.locator("#walls tbody tr:visible td:first-child").all_inner_texts()


def test_the_table_sorts_and_filters(show, mixed_run):
    page = show(mixed_run)
    assert listed(page) == ["RW10", "RW2", HOSTILE, "RW1"]
    page.get_by_role("button", name="Wall").click()
    assert listed(page) == [HOSTILE, "RW1", "RW2", "RW10"]
    page.get_by_role("button", name="Utilisation").click()
    assert listed(page) == [HOSTILE, "RW10", "RW1", "RW2"]
    page.get_by_role("button", name="Utilisation").click()
    assert listed(page) == ["RW2", "RW1", "RW10", HOSTILE]
    page.fill("#filter", "fail")
    assert listed(page) == ["RW2", "RW1"]
    page.fill("#filter", "")
    assert len(listed(page)) == 4


def test_the_links_land(show, mixed_run):
    page = show(mixed_run)
    for number, result in enumerate(mixed_run.walls, 1):
        page.locator("#walls").get_by_role("link", name=result.wall.name, exact=True).click()
        assert page.locator(":target").inner_text() == f"{number} {result.wall.name}"
        assert abs(page.locator(":target").bounding_box()["y"]) < 5
    pairs = page.eval_on_selector_all(
        "nav a", "links => links.map(a => [a.textContent.trim(), document.querySelector(a.hash).textContent])"
    )
    assert len(pairs) > 30
    assert [pair for pair in pairs if pair[0] != pair[1]] == []


def test_an_index_leads_to_each_walls_file(show):
    walls = [replace(make_wall(name=f"Стена #{n}?"), unsupported="curved") for n in range(MOST_WALLS + 1)]
    page = show(checked(*walls))
    page.get_by_role("link", name="Стена #7?").click()
    assert page.locator("h2").first.inner_text() == "8 Стена #7?"


@pytest.mark.parametrize("name", [*REFERENCE, "others"])
@pytest.mark.sweep(2)
def test_nothing_is_clipped(show, name):
    run = reference_run(name) if name in REFERENCE else RunResult(plain_run().walls + crowded_run().walls)
    page = show(run)
    assert page.evaluate("document.fonts.ready.then(fonts => [...fonts].map(font => font.status))") == [
        "loaded"
    ]
    assert page.evaluate(CLIPPED) == []
    assert page.evaluate(BROKEN_NUMBERS) == []
