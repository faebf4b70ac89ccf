"""A hasty user, on the maintenance page: nothing is lost, and no old result passes for a new one."""

import pytest
from playwright.sync_api import expect

from tests.browser.test_inputs import edit_elsewhere

# Published: the tram example's objective as given, and with SO's severity at 0.5.
AS_GIVEN, SO_MORE_SEVERE = "2,819.17", "2,818.45"
TABLE = "components"


@pytest.fixture
def tram(examples):
    return (examples / "tram-components.csv").read_text()


def column(user, name):
    return [user.cell(TABLE, row, name).inner_text() for row in range(1, 10)]


def come_from_the_forecast(user):
    user.open("forecast").page.get_by_role("link", name="Maintenance plan").click()
    expect(user.figures).to_contain_text(AS_GIVEN)
    return user.settle()


def test_quick_typing_down_a_column_is_all_kept_and_saved(user):
    user.open("maintenance")
    user.cell(TABLE, 1, "cost").click()
    for cost in range(11, 20):
        user.page.keyboard.type(f"{cost},5" + "\n" * (cost < 19), delay=20)
    user.page.get_by_role("button", name="Save").click()
    user.dialog.get_by_label("Name").fill("Cheap")
    user.page.keyboard.press("Enter")
    expect(user.page.locator("#scenario-status")).to_contain_text("Cheap: saved")
    typed = [f"{cost}.5" for cost in range(11, 20)]
    assert column(user, "cost") == typed
    assert column(user.reload(), "cost") == typed


def test_the_back_button_keeps_what_was_being_typed(user):
    come_from_the_forecast(user).cell(TABLE, 2, "severity").click()
    user.page.keyboard.type("0.5", delay=20)
    user.page.go_back()
    expect(user.answer).to_contain_text("vehicles")
    come_back = user.page.get_by_role("link", name="Maintenance plan")
    come_back.click()
    expect(user.figures).to_contain_text(SO_MORE_SEVERE)

    user.settle().field("currency").locator("input").fill("CZK")
    user.page.go_back()
    expect(user.answer).to_contain_text("vehicles")
    come_back.click()
    expect(user.field("currency").locator("input")).to_have_value("CZK")


def test_a_download_holds_the_cell_that_was_being_typed(user):
    user.open("maintenance").cell(TABLE, 1, "name").click()
    user.page.keyboard.type("Resistors", delay=20)
    assert b"Resistors" in user.download("This table (CSV)", "Download", user.editor(TABLE))


def test_one_value_fills_the_ticked_rows(user):
    before = column(user.open("maintenance"), "severity")
    for row in (0, 2, 3):
        user.editor(TABLE).locator(f'.ag-row[row-index="{row}"] input[type=checkbox]').check()
    user.type_in(TABLE, 3, "severity", "red")
    assert column(user, "severity") == ["red", before[1], "red", "red", *before[4:]]
    expect(user.page.locator("#notice")).to_contain_text("3 ticked rows")
    assert column(user.click("Undo"), "severity") == before


def test_the_clipboard_carries_a_cell_or_a_block(user):
    user.context.grant_permissions(["clipboard-read", "clipboard-write"])
    user.open("maintenance").cell(TABLE, 1, "cost").click()
    user.page.keyboard.press("Control+c")
    user.cell(TABLE, 9, "cost").click()
    user.page.keyboard.press("Control+v")
    expect(user.cell(TABLE, 9, "cost")).to_have_text("360")

    user.page.evaluate("navigator.clipboard.writeText('0,5\\t7\\r\\nred\\t8\\r\\n')")
    user.cell(TABLE, 2, "severity").click()
    user.page.keyboard.press("Control+v")
    expect(user.cell(TABLE, 2, "severity")).to_have_text("0.5")
    expect(user.cell(TABLE, 2, "severity")).to_be_focused()
    assert column(user.settle().open("maintenance"), "cost")[1:3] == ["7", "8"]


def test_an_edit_that_failed_is_sent_with_the_next(user):
    user.open("maintenance").page.route("**/table", lambda route: route.fulfill(status=500), times=1)
    user.type_in(TABLE, 2, "severity", "0.5")
    expect(user.page.locator("#page")).to_have_class("failed")
    user.set("currency", "CZK")
    expect(user.figures).to_contain_text(SO_MORE_SEVERE)
    expect(user.page.locator("#page")).not_to_have_class("failed")
    user.problems[:] = [problem for problem in user.problems if "status of 500" not in problem]


def test_a_result_that_fails_to_arrive_leaves_the_old_one_marked(user):
    user.open("maintenance").page.route("**/view", lambda route: route.fulfill(status=500))
    user.type_in(TABLE, 2, "severity", "0.5")
    expect(user.page.locator("#page")).to_have_class("failed")
    user.page.unroute_all()
    user.example("as published")
    expect(user.page.locator("#page")).not_to_have_class("failed")
    user.problems[:] = [problem for problem in user.problems if "status of 500" not in problem]


def test_the_answer_shows_before_the_chart_library_arrives_and_the_charts_follow(new_user, shared_server):
    user, held = new_user(shared_server.url), []
    user.page.route("**/plotly.js*", lambda route: held.append(route))
    user.page.goto(user.url + "maintenance", wait_until="commit")
    expect(user.figures).not_to_be_empty()
    expect(user.page.locator(".main-svg")).to_have_count(0)
    user.page.get_by_role("tab").nth(1).click()
    held[0].continue_()
    user.settle()
    user.page.get_by_role("tab").first.click()
    expect(user.settle().details.locator(".main-svg").first).to_be_visible()


@pytest.mark.parametrize("failures", [1, 3])
def test_a_chart_library_that_fails_is_asked_for_again_or_reported(new_user, shared_server, failures):
    user = new_user(shared_server.url)
    user.page.route("**/plotly.js*", lambda route: route.fulfill(status=500), times=failures)
    user.page.goto(user.url + "maintenance")
    if failures == 1:
        expect(user.details.locator(".main-svg").first).to_be_visible()
    else:
        expect(user.page.locator("#notice")).to_contain_text("The charts could not be loaded")
        expect(user.figures).not_to_be_empty()
    user.problems[:] = [problem for problem in user.problems if "status of 500" not in problem]


def test_a_tab_chosen_during_a_fault_does_not_show_the_last_one(user):
    user.open("maintenance").set("step", "-1").page.get_by_role("tab").nth(1).click()
    expect(user.details).to_contain_text("once the fault")
    user.set("step", "")
    expect(user.details).not_to_contain_text("once the fault")


def test_a_window_catches_up_when_the_user_returns_to_it(user):
    edit_elsewhere(user.open("maintenance"))
    user.page.evaluate("window.dispatchEvent(new Event('focus'))")
    expect(user.figures).to_contain_text(SO_MORE_SEVERE)
    expect(user.page.locator("#notice")).to_contain_text("changed in another window")


def test_wrongly_named_columns_can_be_named_again_or_given_up(user, tram):
    odd = ("odd.csv", tram.replace("severity", "Q7").replace("0.375,180", "0.5,180").encode())
    user.open("maintenance").upload(odd).page.keyboard.press("Escape")
    expect(user.dialog).to_have_count(0)
    user.type_in(TABLE, 1, "name", "Still editable").upload(odd)
    user.dialog.locator("select[name=hazard]").select_option("")
    user.dialog.locator("select[name=severity]").select_option("hazard")
    user.click("Use these columns").click("Back to the columns")
    expect(user.dialog.locator("select[name=severity]")).to_have_value("hazard")
    user.dialog.locator("select[name=severity]").select_option("Q7")
    user.click("Use these columns")
    expect(user.figures).to_contain_text(SO_MORE_SEVERE)


def test_two_files_for_one_table_say_which_is_in_use(user, tram):
    user.open("maintenance").upload(("north.csv", tram.encode()), ("south.csv", tram.encode()))
    expect(user.page.locator("#notice")).to_contain_text("south.csv replaced north.csv")


def test_escape_leaves_a_cell_and_then_the_grid(user):
    user.open("maintenance").cell(TABLE, 1, "cost").click()
    user.page.keyboard.type("99", delay=20)
    user.page.keyboard.press("Escape")
    expect(user.cell(TABLE, 1, "cost")).to_have_text("360")
    expect(user.cell(TABLE, 1, "cost")).to_be_focused()
    user.page.keyboard.press("Escape")
    user.page.keyboard.press("Tab")
    expect(user.editor(TABLE).locator(":focus")).to_have_count(0)
    expect(user.page.locator("main :focus")).to_have_count(1)
