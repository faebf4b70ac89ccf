"""The common page: its tabs and their addresses, the inputs panel, the baseline, and long work."""

import io
import json
import re

import openpyxl
from playwright.sync_api import expect

from tests.browser.test_every_page import serious_findings

TABLE = "components"


def open_tab(user):
    return user.page.get_by_role("tab", selected=True)


def test_the_address_holds_the_tab_and_back_returns_without_asking_the_server(user):
    page = user.open("maintenance").page
    expect(open_tab(user)).to_have_text("Summary")
    user.tab("Method")
    assert page.url.endswith("/maintenance?tab=method")
    page.get_by_role("navigation").get_by_role("link", name="Calendar").click()
    expect(user.settle().details.locator("#tab-calendar")).to_be_visible()
    expect(page.locator(".side-link[aria-current=page]")).to_have_text("Calendar")

    with user.requests() as asked:
        page.go_back()
        expect(open_tab(user)).to_have_text("Method")
        page.go_back()
        expect(user.details.locator("[data-chart=cycle] .main-svg").first).to_be_visible()
        user.settle()
    assert [url for url in asked if "/api/" in url] == []
    expect(page.locator(".side-link[aria-current=page]")).to_have_text("Maintenance plan")

    user.tab("Method").type_in(TABLE, 4, "mean", "30").tab("Summary")
    expect(user.details).not_to_contain_text("53 days")
    expect(open_tab(user.open("maintenance?tab=method"))).to_have_text("Method")
    expect(open_tab(user.open("maintenance?tab=no-longer-there"))).to_have_text("Summary")
    assert page.url.endswith("/maintenance")


def test_the_keyboard_alone_works_the_tabs_the_panel_and_the_grid(user):
    page, press = user.open("maintenance").page, user.page.keyboard.press
    open_tab(user).focus()
    for key, title in (("End", "Method"), ("ArrowRight", "Summary")):
        press(key)
        expect(open_tab(user)).to_have_text(title)
    user.settle()
    press("Tab")
    press("Tab")
    expect(page.get_by_role("button", name="Inputs", exact=True)).to_be_focused()
    press("Enter")
    expect(page.locator("#inputs")).to_be_hidden()
    press("Enter")
    expect(page.locator("#inputs")).to_be_focused()
    opener = page.locator(f'[data-opens="{TABLE}"]')
    press("Tab")
    press("Tab")
    expect(opener).to_be_focused()
    press("Enter")
    expect(user.settle().cell(TABLE, 1, "code")).to_be_focused()
    for key in ("ArrowDown", *["ArrowRight"] * 7):
        press(key)
    page.keyboard.type("0.5\n", delay=20)
    expect(user.figures).to_contain_text("2,818.45")  # published, for this severity
    assert serious_findings(user.settle(), "#drawer") == []
    press("Escape")
    press("Escape")
    expect(page.locator("#drawer")).to_be_hidden()
    expect(opener).to_be_focused()


def test_a_pinned_baseline_shows_each_change_on_any_tab_and_can_be_returned_to(user):
    changes = user.open("maintenance").figures.locator(".change")
    expect(changes).to_have_count(0)
    user.set("base", "50")
    expect(changes.filter(has_text="-3 (-5.7%)")).to_be_visible()  # from the published 53 days

    user.click("Pin baseline").set("base", "40").open("maintenance?tab=method")
    expect(changes.filter(has_text="-10 (-20%)")).to_be_visible()
    expect(changes).to_have_count(user.figures.locator(".key-figure").count())
    user.click("Back to the baseline")
    expect(user.answer).to_contain_text("50 days")
    expect(user.click("Unpin baseline").figures).to_be_hidden()


def test_a_grid_names_what_an_identifier_refers_to_and_cuts_no_name(user):
    user.open("risk").type_in("states", 2, "name", "Out on the line with passengers")
    expect(user.cell("transitions", 1, "to")).to_have_text("2 Out on the line with passengers")
    user.open("risk")
    for table in ("states", "transitions"):
        cells = user.editor(table).locator(".ag-cell")
        assert cells.evaluate_all("all => all.filter((c) => c.scrollWidth > c.clientWidth).length") == 0


def test_a_message_covers_no_cell_that_it_asks_to_be_filled(user):
    user.open("risk").upload(("states.csv", b"state,available,mean_hours,income_per_hour\nup,yes,9,5\n"))
    notice, drawer = (user.page.locator(part).bounding_box() for part in (".notice", "#drawer"))
    assert notice["y"] + notice["height"] <= drawer["y"]
    expect(user.fault).to_be_in_viewport(ratio=1)


def test_a_remedy_leads_to_its_place(user):
    user.open("maintenance").page.evaluate("FleetRisk.commands.leadTo({setting: 'step'})")
    expect(user.page.locator('[data-setting="step"] input')).to_be_focused()
    user.page.evaluate("FleetRisk.commands.leadTo({tab: 'method', table: 'components'})")
    expect(open_tab(user)).to_have_text("Method")
    expect(user.page.locator(f'[data-input-table="{TABLE}"] .ag-cell').first).to_be_visible()
    user.page.evaluate("FleetRisk.commands.setSettings({settings: {base: '50', currency: 'CZK'}})")
    expect(user.answer).to_contain_text("50 days")
    expect(user.figures).to_contain_text("CZK")
    book = user.settle().tab("Summary").download("Excel", within=user.details)
    assert "Brake linkage" in str(list(openpyxl.load_workbook(io.BytesIO(book)).active.values))


def test_progress_is_shown_and_an_answer_that_is_cut_short_is_not_taken(user):
    page = user.open("maintenance").page
    page.evaluate(
        """() => {
          const body = new ReadableStream({ start: (controller) => (window.stream = controller) });
          const headers = { "Content-Type": "application/x-fleetrisk-progress" };
          window.answer = FleetRisk.working(() => FleetRisk.awaitAnswer(new Response(body, { headers })))
            .then((reply) => reply.text(), (error) => error.message);
        }"""
    )
    line = json.dumps({"progress": {"step": "Fitting the components", "done": 40, "total": 1200}})
    for piece in (
        line[:20],
        line[20:] + "\n",
        json.dumps({"status": 200, "headers": [], "length": 9}) + "\nhalf",
    ):
        page.evaluate("text => stream.enqueue(new TextEncoder().encode(text))", piece)
    expect(page.locator("#connection")).to_have_text("Fitting the components: 40 of 1,200")
    expect(page.locator("#connection")).to_be_visible()
    assert re.search("cut short", page.evaluate("stream.close(), answer"))


def test_a_chart_that_changed_in_a_closed_fold_is_current_when_it_is_opened(user):
    fold = user.open("maintenance?tab=calendar").details.locator("details", has_text="Every vehicle's visits")

    def drawing_once_opened():
        fold.locator("summary").click()
        user.settle()
        return fold.locator(".js-plotly-plot").first.evaluate("plot => JSON.stringify(plot.data)")

    before = drawing_once_opened()
    fold.locator("summary").click()
    user.type_in(TABLE, 4, "mean", "30")
    after = drawing_once_opened()
    user.reload()
    assert before != after
    assert after == drawing_once_opened()


def test_an_edit_is_saved_and_so_is_its_undoing_in_the_grid(user):
    user.open("maintenance").type_in(TABLE, 4, "mean", "30")
    expect(user.answer).not_to_contain_text("53 days")
    user.page.keyboard.press("Control+z")
    expect(user.settle().reload().answer).to_contain_text("53 days")
