"""The widgets that every page is made of, used on the maintenance page."""

import io

import openpyxl
import pytest
from playwright.sync_api import expect

from dashboard.analyses.framework.running import example_inputs

# Published: the tram example's objective as given, and with SO's severity at 0.5.
AS_GIVEN, SO_MORE_SEVERE = "2,819.17", "2,818.45"
TABLE = "components"


@pytest.fixture
def tram(examples):
    return (examples / "tram-components.csv").read_text()


def paste(user, text):
    user.page.evaluate(
        """(text) => {
          const clipboardData = new DataTransfer();
          clipboardData.setData("text/plain", text);
          document.activeElement.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
        }""",
        text,
    )
    user.settle()


def edit_elsewhere(user):
    """Sends what another window would on setting SO's severity to 0.5."""
    given = example_inputs("maintenance").tables[TABLE]
    rows = [{**row, "severity": "0.5"} if row["code"] == "SO" else dict(row) for row in given]
    edit = {"table": TABLE, "rows": rows, "revision": 0, "notice": ""}
    assert user.context.request.post(f"{user.url}api/maintenance/table", data=edit).ok


def test_a_bad_cell_is_marked_and_kept_and_the_result_goes_out_of_date(user):
    user.open("maintenance").type_in(TABLE, 3, "mean", "soon")
    expect(user.fault).to_contain_text("out of date")
    expect(user.fault).to_contain_text("row 3")
    expect(user.fault).to_contain_text('"soon"')
    expect(user.page.locator("#analysis-page")).to_have_attribute("data-state", "stale")
    expect(user.page.locator(".faulty")).to_have_text(["soon"])

    user.reload()
    expect(user.page.locator(".faulty")).to_have_text(["soon"])
    user.click("Show me")
    expect(user.cell(TABLE, 3, "mean")).to_be_focused()
    user.type_in(TABLE, 3, "mean", "68,55556")
    expect(user.cell(TABLE, 3, "mean")).to_have_text("68.55556")
    expect(user.fault).to_be_empty()
    expect(user.figures).to_contain_text(AS_GIVEN)


def test_a_bad_setting_is_marked_and_can_be_reset(user):
    user.open("maintenance").set("step", "-1")
    expect(user.field("step").locator("input")).to_have_attribute("aria-invalid", "true")
    user.click("Reset")
    expect(user.fault).to_be_empty()
    expect(user.field("step").locator("input")).to_have_value("")


def test_edits_survive_a_change_of_page_and_the_example_can_be_undone(user):
    user.open("maintenance").type_in(TABLE, 2, "severity", "0,5")
    expect(user.page.locator("#source")).to_contain_text("Edited example")
    user.page.get_by_role("link", name="Forecast").click()
    expect(user.answer).to_contain_text("vehicles")
    user.page.get_by_role("link", name="Maintenance plan").click()
    expect(user.figures).to_contain_text(SO_MORE_SEVERE)

    user.page.get_by_role("button", name="Examples").click()
    user.page.locator(".dropdown-menu.show .dropdown-item").first.click()
    expect(user.figures).to_contain_text(AS_GIVEN)
    user.click("Undo")
    expect(user.figures).to_contain_text(SO_MORE_SEVERE)


def test_rows_are_removed_added_and_pasted(user):
    user.open("maintenance")
    user.editor(TABLE).locator('.ag-row[row-index="8"] input[type=checkbox]').check()
    user.click("Remove ticked rows", user.editor(TABLE))
    expect(user.figures).not_to_contain_text(AS_GIVEN)
    user.click("Add row", user.editor(TABLE))
    paste(user, 'KM\t"Door\ncams"\tadjust\tAjar\twykładniczy\t232,6667\t221,4298\t0,25\t120\r\n')
    expect(user.figures).to_contain_text(AS_GIVEN)
    expect(user.cell(TABLE, 9, "distribution")).to_have_text("exponential")


def test_pasting_a_header_row_replaces_the_table(user):
    user.open("maintenance").cell(TABLE, 4, "name").click()
    paste(user, "Koszt\tKod\tRozkład\tWartość średnia\tseverity\n10\t007\twykładniczy\t100\t0,25\n")
    # Never unacceptable, so the limit is the mean plus three standard deviations.
    expect(user.answer).to_contain_text("400 days")
    expect(user.cell(TABLE, 1, "code")).to_have_text("007")


def test_unknown_headers_are_asked_about(user, tram):
    renamed = tram.replace("severity", "Q7").replace("0.375,180", "0.5,180")
    user.open("maintenance").upload(("odd.csv", renamed.encode()))
    expect(user.dialog).to_contain_text("Which column is which?")
    user.dialog.locator("select[name=severity]").select_option("Q7")
    user.click("Use these columns")
    expect(user.figures).to_contain_text(SO_MORE_SEVERE)
    expect(user.page.locator("#source")).to_have_text("odd.csv")


def test_one_table_of_two_asks_for_the_other(user):
    states = b"state,available,mean_hours,income_per_hour\nup,yes,9,5\ndown,no,1,-3\n"
    user.open("risk").upload(("states.csv", states))
    expect(user.fault).to_contain_text("Now upload your “Transitions”")


def test_an_ambiguous_number_is_asked_about(user):
    table = b"code\tdistribution\tmean\tseverity\tcost\nA\texponential\t1,250\tgreen\t10\n"
    user.open("maintenance").upload(("one.tsv", table))
    expect(user.dialog).to_contain_text("1,250")
    user.dialog.locator('[data-arguments*="point"]').click()
    expect(user.cell(TABLE, 1, "mean")).to_have_text("1250")


def test_a_dropped_file_is_read_and_its_skipped_rows_are_listed(user, tram):
    user.open("maintenance").page.evaluate(
        """(text) => {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File([text], "dropped.csv"));
          document.querySelector("h1").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
        }""",
        "Depot north\n" + tram,
    )
    notice = user.page.locator("#notice")
    expect(notice).to_contain_text("Read 9 rows from dropped.csv")
    notice.get_by_text("1 row skipped").click()
    expect(notice.get_by_role("cell", name="Depot north")).to_be_visible()


def test_the_template_can_be_filled_in_and_uploaded(user):
    user.open("maintenance")
    book = openpyxl.load_workbook(
        io.BytesIO(user.download("Template (Excel)", "Download", user.editor(TABLE)))
    )
    sheet = book.worksheets[0]
    severity = next(cell.column for cell in sheet[1] if "severity" in cell.value.lower())
    sheet.cell(3, severity).value = 0.5
    book.save(filled := io.BytesIO())
    user.upload(("filled.xlsx", filled.getvalue()), table=TABLE)
    expect(user.figures).to_contain_text(SO_MORE_SEVERE)


def test_an_edit_in_a_second_window_is_not_lost_silently(user):
    user.open("maintenance").editor(TABLE)
    edit_elsewhere(user)
    user.type_in(TABLE, 1, "name", "Resistors")
    expect(user.page.locator("#notice")).to_contain_text("another window")
    user.click("Undo")
    expect(user.figures).to_contain_text(SO_MORE_SEVERE)


def test_an_edit_waits_for_a_server_that_went_away(start_server, new_user):
    server = start_server()
    user = new_user(server.url).open("maintenance")
    user.editor(TABLE)
    server.stop()
    user.cell(TABLE, 2, "severity").dblclick()
    user.page.keyboard.type("0.5\n")
    expect(user.page.locator("#connection")).to_contain_text("cannot be reached")
    server.start()
    expect(user.figures).to_contain_text(SO_MORE_SEVERE)
    expect(user.page.locator("#connection")).to_be_empty()
    user.problems[:] = [problem for problem in user.problems if "ERR_CONNECTION" not in problem]
