"""Drives `xrph report` in headless Chromium. XRPH_BIN names the binary."""

import csv
import math
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

SAMPLE = Path(__file__).resolve().parents[2] / "testdata" / "sample"
MARKUP = ["<script>", "</script><img src=x onerror=\"document.title='run'\">"]
OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def make_report(folder, rows):
    """Runs a manifest of these rows, some of which fail, and returns the report."""
    with open(folder / "manifest.csv", "w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    xrph = Path(os.environ["XRPH_BIN"]).resolve()
    run = [xrph, "run", "manifest.csv", "--out", "results"]
    assert subprocess.run(run, cwd=folder, check=False).returncode == 3
    report = [xrph, "report", "results", "--out", "report.html"]
    subprocess.run(report, cwd=folder, check=True)
    return folder / "report.html"


@pytest.fixture(scope="module")
def sample_report(tmp_path_factory):
    """The sample, a leaf with markup for its id and group, and two failures."""
    with open(SAMPLE / "manifest.csv", newline="", encoding="utf-8") as file:
        rows = [{**row, "path": SAMPLE / row["path"]} for row in csv.DictReader(file)]
    rows += [
        {"id": MARKUP[0], "path": rows[0]["path"], "group": MARKUP[1]},
        {"id": MARKUP[1], "path": "missing-1.png"},
        {"id": "lost", "path": "missing-2.png"},
    ]
    return make_report(tmp_path_factory.mktemp("sample"), rows)


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    assert chromium, "put chromium on PATH"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=OFFLINE)


@pytest.fixture
def visit(browser):
    """Opens a report. The test fails if the page makes a request or logs an error."""
    page = browser.new_page()
    requests, errors, opened = [], [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: errors.append(message.text))
    page.on("pageerror", lambda error: errors.append(error.message))

    def open_report(path):
        opened.append(path.as_uri())
        page.goto(path.as_uri())
        return page

    yield open_report
    page.close()
    assert [url for url in requests if not url.startswith("data:")] == opened
    assert errors == []


def test_failures_come_first_and_each_can_be_found(visit, sample_report):
    page = visit(sample_report)
    expect(page.locator(".count.failed b")).to_have_text("2")
    expect(page.locator("#notes li").first).to_be_in_viewport()
    page.get_by_role("button", name="List all failed").first.click()
    expect(page.locator(".card")).to_have_count(2)
    expect(page.locator(".card", has_text="lost")).to_contain_text("missing-2.png")


def test_policy_forbids_requests(visit, sample_report):
    policy = visit(sample_report).locator("meta[http-equiv=Content-Security-Policy]")
    assert policy.get_attribute("content").startswith("default-src 'none';")


def test_markup_stays_text(visit, sample_report):
    page = visit(sample_report)
    assert set(MARKUP) <= set(page.locator(".card h3").all_text_contents())
    assert f"group={MARKUP[1]}" in page.locator(".meta span").all_text_contents()
    expect(page.locator("#notes")).to_contain_text(MARKUP[1])
    expect(page.locator("img")).to_have_count(0)
    expect(page.locator("script")).to_have_count(2)
    expect(page).to_have_title("xrph report: results")


@pytest.mark.parametrize(
    ("words", "count"),
    [("NEURON-0", 9), ("group=looped", 6), ("leaf lobed", 6), ("failed", 2), ("zz", 0)],
)
def test_search_filters(visit, sample_report, words, count):
    page = visit(sample_report)
    expect(page.locator(".card")).to_have_count(39)
    page.get_by_label("Search").fill(words)
    expect(page.locator(".card")).to_have_count(count)


def circle(locator):
    return [float(locator.get_attribute(name)) for name in ("cx", "cy", "r")]


def test_pointing_at_a_bar_marks_the_shape(visit, sample_report):
    page = visit(sample_report)
    page.get_by_label("Search").fill("leaf-01 lobed")
    expect(page.locator(".mark")).to_have_count(0)

    page.locator(".bar").nth(1).hover()
    expect(page.locator(".readout")).to_contain_text("Rel₁: born at")
    for i, end in enumerate(["birth", "death"]):
        *centre, radius = circle(page.locator(".mark .ring").nth(i))
        *point, _ = circle(page.locator(f".mark .{end}"))
        assert math.dist(point, centre) == pytest.approx(radius, abs=1)
        assert page.locator(".silhouette").evaluate(ON_THE_EDGE, point)

    page.locator("h1").hover()
    expect(page.locator(".mark")).to_have_count(0)


# Whether the path has both inside and outside within three units of a point.
ON_THE_EDGE = """(path, [x, y]) => {
    const toPath = path.transform.baseVal.consolidate().matrix.inverse();
    const around = [[3, 0], [-3, 0], [0, 3], [0, -3], [3, 3], [3, -3], [-3, 3], [-3, -3]];
    const inside = around.map(([dx, dy]) =>
        path.isPointInFill(new DOMPoint(x + dx, y + dy).matrixTransform(toPath)));
    return inside.includes(true) && inside.includes(false);
}"""


def test_keys_go_through_the_bars(visit, sample_report):
    page = visit(sample_report)
    page.get_by_label("Search").fill("vessel-07")
    page.locator(".barcode").press("ArrowDown")
    expect(page.locator(".bar").first).to_have_class("bar pointed")
    expect(page.locator(".mark")).to_have_count(1)


def test_large_run_says_that_it_shows_only_some(visit, tmp_path):
    (tmp_path / "dot.pgm").write_text("P2 3 3 255 0 0 0 0 255 0 0 0 0\n")
    rows = [{"id": f"dot-{i:05}", "path": "dot.pgm"} for i in range(10_050)]
    page = visit(make_report(tmp_path, [*rows, {"id": "last", "path": "missing.png"}]))
    expect(page.locator("#caveats")).to_contain_text("first 10,000 of the 10,050")
    expect(page.locator("#showing")).to_have_text("Showing 48 of 10,051 specimens")
    page.get_by_role("button", name="Show more").click()
    expect(page.locator(".card")).to_have_count(96)

    page.get_by_label("Search").fill("dot-09999")
    expect(page.locator(".card .shape")).to_have_count(1)
    page.get_by_label("Search").fill("dot-10000")
    expect(page.locator(".card")).to_contain_text("No pictures")
    page.get_by_label("Search").fill("failed")
    expect(page.locator(".card h3")).to_have_text("last")
