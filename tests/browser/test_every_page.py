"""What must hold on every page: it works, fits, keeps text as text, and is accessible."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.analyses.framework.running import example_inputs

MARKUP = '<a href="x">y</a>'


def serious_findings(user):
    found = Axe().run(user.page).response["violations"]
    return [
        (finding["id"], node["html"][:200])
        for finding in found
        if finding["impact"] in ("serious", "critical")
        for node in finding["nodes"][:3]
    ]


def overflows(user):
    return user.page.evaluate("document.documentElement.scrollWidth > document.documentElement.clientWidth")


def each_tab(user):
    for tab in user.page.get_by_role("tab").all():
        tab.click()
        user.settle()
        yield tab.inner_text()


def test_the_start_page_answers_every_question(user):
    user.open()
    cards = user.page.locator(".question")
    expect(cards).to_have_count(len(CATALOGUE))
    expect(user.page.locator(".question .source")).to_have_count(len(CATALOGUE))
    expect(cards.filter(has_text="be serviced?")).to_contain_text("every 53 days")
    expect(cards.filter(has_text="need your attention")).to_have_count(0)
    assert serious_findings(user) == []


def test_an_unknown_address_says_so(user):
    expect(user.open("nowhere").page.get_by_role("alert")).to_contain_text("no page at this address")


@pytest.mark.parametrize("name", CATALOGUE)
def test_a_page_opens_on_its_example_with_its_chart_in_view(user, name):
    user.open(name)
    expect(user.page.locator("h1")).to_have_text(CATALOGUE[name].question)
    expect(user.page.locator("#source")).to_contain_text("Example")
    expect(user.page.locator("#main .plot").first).to_be_in_viewport(ratio=0.99)
    for tab in each_tab(user):
        expect(user.details).not_to_be_empty()
        expect(user.page.locator(".note.fault, .notice.fault")).to_have_count(0)
        assert "NaN" not in user.page.locator("main").inner_text(), tab
        assert not overflows(user), tab
        assert serious_findings(user) == [], tab


@pytest.mark.parametrize("name", CATALOGUE)
def test_a_page_fits_a_tablet(shared_server, new_user, name):
    user = new_user(shared_server.url, width=768, height=1024, has_touch=True).open(name)
    expect(user.answer).to_be_in_viewport()
    assert not overflows(user)


@pytest.mark.parametrize("name", [name for name, entry in CATALOGUE.items() if name != "fleet-data"])
def test_markup_and_formulas_stay_text(user, name):
    analysis, tables = CATALOGUE[name].load(), example_inputs(name).tables
    spec = analysis.tables[0]
    column = "name" if any(column.name == "name" for column in spec.columns) else "variant"
    rows = [{**row, column: f"{MARKUP}=1+1{row[column][:3]}"} for row in tables[spec.name]]
    edit = {"table": spec.name, "rows": rows, "revision": 0, "notice": ""}
    assert user.context.request.post(f"{user.url}api/{name}/table", data=edit).ok
    user.open(name)
    seen = ""
    for _ in each_tab(user):
        seen += user.details.text_content()
        expect(user.page.locator('a[href="x"], svg a')).to_have_count(0)
    assert f"{MARKUP}=1+1" in seen


def test_the_keyboard_alone_reaches_tabs_and_cells(user):
    user.open("maintenance")
    user.page.keyboard.press("Tab")
    expect(user.page.get_by_role("button", name="Skip to the page")).to_be_focused()
    user.page.get_by_role("tab").first.focus()
    user.page.keyboard.press("ArrowRight")
    expect(user.page.get_by_role("tab").nth(1)).to_have_attribute("aria-selected", "true")
    user.cell("components", 2, "severity").click()
    user.page.keyboard.type("0.5\n")
    expect(user.figures).to_contain_text("2,818.45")
