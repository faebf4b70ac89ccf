"""What must hold on every page: it works, fits, keeps text as text, and is accessible."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.analyses.framework.running import example_inputs
from tests.browser.edits import CELLS, SETTINGS

MARKUP = '<a href="x">y</a>'


_AXE = """async (within) => {
  const { violations } = await axe.run(within, { resultTypes: ["violations"], selectors: false });
  return violations.filter(({ impact }) => ["serious", "critical"].includes(impact))
    .flatMap(({ id, nodes }) => nodes.slice(0, 3).map((node) => [id, node.html.slice(0, 200)]));
}"""
# Whether the element is whole in the window, and neither the answer nor the drawer lies over it.
_UNCOVERED = """(element) => {
  const { left, top, right, bottom } = element.getBoundingClientRect();
  return [[left + 3, top + 3], [(left + right) / 2, bottom - 3]]
    .every(([x, y]) => element.contains(document.elementFromPoint(x, y)));
}"""
_DRAWING = "plot => JSON.stringify([plot.firstChild.data, plot.firstChild.layout.shapes])"


def serious_findings(user, within="html"):
    if not user.page.evaluate("'axe' in window"):
        user.page.evaluate(Axe().axe_script)
    return user.page.evaluate(_AXE, within)


def overflows(user):
    return user.page.evaluate("document.documentElement.scrollWidth > document.documentElement.clientWidth")


def each_tab(user):
    for tab in user.page.get_by_role("tab").all():
        tab.click()
        user.settle()
        yield tab.inner_text()


def test_the_start_page_answers_every_question(user):
    cards = user.open().page.locator(".question")
    expect(cards).to_have_count(len(CATALOGUE))
    expect(user.page.locator(".question .source")).to_have_count(len(CATALOGUE))
    expect(cards.filter(has_text="be serviced,")).to_contain_text("every 53 days")
    expect(cards.filter(has_text="need your attention")).to_have_count(0)
    assert serious_findings(user) == []
    user.reload().page.keyboard.press("Tab")
    expect(user.page.get_by_role("button", name="Skip to the page")).to_be_focused()


def test_an_unknown_address_says_so(user):
    expect(user.open("nowhere").page.get_by_role("alert")).to_contain_text("no page at this address")


@pytest.mark.parametrize("name", CATALOGUE)
def test_a_page_opens_on_its_example_with_answer_tabs_and_chart_in_view(user, name):
    page = user.open(name).page
    expect(page.locator("h1")).to_have_text(CATALOGUE[name].question)
    expect(page.locator("#source")).to_contain_text("Example")
    for part in (user.answer, page.get_by_role("tablist"), page.locator("#main .plot").first):
        expect(part).to_be_in_viewport(ratio=0.99)
    assert page.locator("#main .warning-line").count() <= 2
    titles = []
    for tab in each_tab(user):
        expect(user.details).not_to_be_empty()
        expect(page.locator(".note.fault, .notice.fault")).to_have_count(0)
        assert "NaN" not in page.locator("main").inner_text(), tab
        assert not overflows(user), tab
        assert serious_findings(user, "#tab-content" if titles else "main") == [], tab
        titles.append(tab)
    assert (titles[0], titles[-1]) == ("Summary", "Method")


@pytest.mark.parametrize("name", CATALOGUE)
def test_an_edit_and_its_chart_share_the_screen(user, name):
    chart = user.open(name).page.locator("#main .plot").first
    before = chart.evaluate(_DRAWING)
    if name in CELLS:
        *cell, value = CELLS[name]
        edited = user.type_in(*cell, f"{value * 1.5:g}").cell(*cell)
    else:
        setting, value = SETTINGS[name]
        edited = user.set(setting, value.format(1)).field(setting)
    assert chart.evaluate(_DRAWING) != before
    assert [part.evaluate(_UNCOVERED) for part in (user.answer, chart, edited)] == [True, True, True]


@pytest.mark.parametrize("name", CATALOGUE)
def test_a_page_fits_a_phone_and_a_tablet(user, name):
    user.page.set_viewport_size({"width": 390, "height": 844})
    chart = user.open(name).page.locator("#main .js-plotly-plot").first
    expect(user.answer).to_be_in_viewport(ratio=0.99)
    assert chart.evaluate("plot => plot._fullLayout.xaxis._length") > 180
    assert not overflows(user)
    user.page.set_viewport_size({"width": 768, "height": 1024})
    expect(user.settle().answer).to_be_in_viewport()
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
