"""Comparing and presenting scenarios."""

import io

import pytest
from playwright.sync_api import expect
from pptx import Presentation

from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.analyses.framework.running import example_inputs
from dashboard.storage import LOCAL
from tests.browser.test_every_page import serious_findings

MARKUP = '<a href="x">y</a>'
FITS = "body => body.scrollHeight <= body.clientHeight + 1"


@pytest.fixture
def meeting(user, store):
    """A user, and the ids of the tram example and of its published variant with SO's severity at 0.5."""
    given = example_inputs("maintenance")
    rows = [{**row, "name": MARKUP} if row["code"] == "MD" else row for row in given.tables["components"]]
    severe = [{**row, "severity": "0.5"} if row["code"] == "SO" else row for row in rows]
    scenarios = store.scenarios
    ids = [
        scenarios.create(LOCAL, "maintenance", name, given.with_table("components", table)).id
        for name, table in (("Today", rows), ("Stricter", severe))
    ]
    return user, ",".join(ids)


def test_a_comparison_shows_what_differs(meeting):
    user, ids = meeting
    comparison = user.open(f"compare?ids={ids}").page.locator("#comparison")
    expect(user.answer).to_contain_text("“Stricter” is better on")
    expect(comparison).to_contain_text("2,819.17")
    expect(comparison).to_contain_text("2,818.45")
    expect(comparison.locator(".plot").first).to_contain_text(MARKUP)
    expect(user.tab("Inputs that differ").details).to_contain_text("Severity")
    user.tab("Base interval")
    expect(user.details.locator(".plot").first).to_contain_text("Stricter")
    expect(user.page.locator('a[href="x"]')).to_have_count(0)


def test_one_scenario_is_no_comparison(meeting):
    user, ids = meeting
    expect(user.open(f"compare?ids={ids.split(',')[0]}").page.get_by_role("alert")).to_contain_text("2 to 4")


def test_arrow_keys_go_through_both_scenarios_and_their_comparison(meeting):
    user, ids = meeting
    page = user.open(f"present?ids={ids}").page
    slide, count = page.locator("#slide"), int(page.locator("#show").get_attribute("data-slides"))
    expect(slide).to_contain_text("2,819.17")
    expect(page.get_by_role("navigation")).to_be_hidden()
    names, charts = [], 0
    for number in range(1, count + 1):
        expect(page.locator("#slide-number")).to_have_text(f"{number} / {count}")
        user.settle()
        names.append(slide.locator(".slide-name").inner_text().split(" · ")[0])
        charts += slide.locator(".plot").count()
        expect(slide.locator('input, select, a[href="x"]')).to_have_count(0)
        assert slide.locator(".slide-body").evaluate(FITS), number
        page.keyboard.press("ArrowRight")
    assert list(dict.fromkeys(names)) == ["Today", "Stricter", "2 scenarios compared"]
    assert charts >= 3
    page.keyboard.press("Home")
    expect(slide).to_contain_text("2,819.17")
    page.keyboard.press("Escape")
    expect(page.get_by_role("navigation")).to_be_visible()


def each_slide(user):
    for _ in range(int(user.page.locator("#show").get_attribute("data-slides"))):
        yield user.settle().page.locator(".slide-body")
        user.page.keyboard.press("ArrowRight")


def test_long_charts_run_on_and_analyses_keep_the_order_of_ticking(user, store):
    given, scenarios = example_inputs("maintenance"), store.scenarios
    parts = [*given.tables["components"]] * 4
    rows = [{**row, "code": str(n), "name": f"Part {n:02}"} for n, row in enumerate(parts)]
    ids = [
        scenarios.create(LOCAL, "risk", "Buses", example_inputs("risk")).id,
        scenarios.create(LOCAL, "maintenance", "Large", given.with_table("components", rows)).id,
    ]
    user.page.set_viewport_size({"width": 1920, "height": 1080})
    user.open(f"present?ids={','.join(ids)}")
    assert user.page.locator("#slide").bounding_box()["width"] == pytest.approx(1920, abs=1)
    expect(user.page.locator("#slide h1")).to_have_text(CATALOGUE["risk"].question)
    charted = ""
    for slide in each_slide(user):
        assert slide.evaluate(FITS), slide.inner_text()
        charted += "".join(slide.locator(".plot").all_text_contents())
    assert [row["name"] for row in rows if row["name"] not in charted] == []


def test_the_start_page_briefs_on_own_data_and_presents_and_exports_it(user, examples):
    user.open("maintenance").upload(examples / "wear-components.csv").set("fleet_size", "40")
    page, findings = user.open().page, user.page.locator(".finding")
    expect(page.locator("h1")).to_have_text("Your fleet's briefing")
    expect(findings.first.locator(".finding-worth")).to_contain_text("a year")
    worth = findings.first.locator(".finding-worth strong").inner_text()
    assert serious_findings(user, "main") == []
    deck = Presentation(io.BytesIO(user.download("Slides (PowerPoint)", menu="Export")))
    assert any(worth in slide.part.blob.decode() for slide in deck.slides)

    page.get_by_role("link", name="Present the briefing").click()
    expect(page.locator("#slide")).to_contain_text(worth)
    assert all(slide.evaluate(FITS) for slide in each_slide(user))
    page.get_by_role("link", name="End").click()
    page.locator("a.finding").first.click()
    expect(page.locator("#source")).to_have_text("wear-components.csv")
