import csv
import io
import re

import pytest
from playwright.sync_api import expect

from dashboard.analyses.fleet_data import demonstration_depot as depot

TABLE = "components"
POLISH_HEADER = (
    "Kod;Nazwa;Czynność;Zagrożenie;Rozkład;Wartość średnia [dni];Odchylenie standardowe "
    "[dni];Dotkliwość;Koszt"
)
POLISH_WORDS = {
    "normal": "normalny",
    "exponential": "wykładniczy",
    "replace": "wymiana",
    "adjust": "regulacja",
}


@pytest.fixture
def polish_tram(examples):
    """The tram table as a Polish Excel saves it."""
    _, *rows = csv.reader((examples / "tram-components.csv").read_text(encoding="utf-8").splitlines())
    lines = [";".join(POLISH_WORDS.get(cell, cell.replace(".", ",")) for cell in row) for row in rows]
    return "\r\n".join(["Wykaz podzespołów tramwaju;;;;;;;;", POLISH_HEADER, *lines, ""]).encode("cp1250")


def test_from_a_polish_file_to_the_published_plan(user, polish_tram):
    user.open("maintenance").example("all severities low")
    expect(user.figures).to_contain_text("2,848.46")
    user.upload(("podzespoły.csv", polish_tram))
    expect(user.answer).to_contain_text("Service every 53 days; the cycle repeats after 636 days")
    expect(user.figures).to_contain_text("2,819.17")
    expect(user.page.locator('[data-chart="cycle"]')).to_contain_text("Brake linkage · 53 days")
    expect(user.page.locator('[data-table="packages"]')).to_contain_text("Brake linkage (regulacja)")

    user.type_in(TABLE, 2, "severity", "0.5")
    expect(user.figures).to_contain_text("2,818.45")
    user.type_in(TABLE, 3, "cost", "12,5")
    expect(user.cell(TABLE, 3, "cost")).to_have_text("12.5")
    plan = csv.reader(io.StringIO(user.download("Download the plan").decode("utf-8-sig")))
    assert next(row[-1] for row in plan if row[0] == "SS") == "12.5"


def test_from_an_export_to_a_saving_and_a_dated_calendar_with_no_typing(user):
    """The made-up depot's brakes, pantographs and compressors wear, and its inverters do not."""
    user.open("fleet-data")
    user.upload((depot.ORDERS_FILE, depot.work_orders()), (depot.REGISTER_FILE, depot.register()))
    user.click("Plan maintenance")
    expect(user.answer).to_contain_text("Start renewing “Pantograph” and “Compressed air”.")
    expect(user.answer).to_contain_text("Stop renewing “Traction drive”. Renew “Brakes” more often.")
    expect(user.answer).to_contain_text(re.compile(r"saves about [\d,]{7} PLN a year \([\d,]+ to [\d,]+\)"))
    expect(user.page.locator('[data-chart="cycle"]')).to_contain_text("Traction drive · when it fails")

    user.click("Rate the parts").set("harm", "orange", "Doors")
    expect(user.answer).to_contain_text("“Doors” needs a safeguard")
    expect(user.tab("Sources").details).to_contain_text("that were planned or replaced a worn part")
    calendar = user.tab("Calendar").download("iCalendar").decode()
    assert re.search(r"DTSTART\S*:20\d{6}", calendar)
    assert "Pantograph" in calendar
    assert re.search(r"SUMMARY:.*\b3\d\d\b", calendar)


def test_a_broken_file_names_its_place_and_the_table_survives(user, polish_tram):
    user.open("maintenance").type_in(TABLE, 1, "name", "My own resistors")
    user.upload(("zepsuty.csv", polish_tram.replace(b"51,93092", b"51,9x3")))
    expect(user.dialog).to_contain_text("row 6")
    expect(user.dialog).to_contain_text("Wartość średnia")
    user.page.keyboard.press("Escape")
    expect(user.cell(TABLE, 1, "name")).to_have_text("My own resistors")
    expect(user.figures).to_contain_text("2,819.17")


def test_a_convenient_base_and_one_component(user):
    user.open("maintenance").tab("Risk and limits")
    user.details.locator('[data-table="limits"]').get_by_text("MD Brake linkage").click()
    expect(user.details.locator('[data-chart="risk-by-age"]')).to_contain_text("Limit: 70.96 days")
    user.tab("Base interval").details.get_by_role("cell", name="56", exact=True).click()
    expect(user.answer).to_contain_text("Service every 56 days")
    expect(user.details).to_contain_text("against 2,819.17 at the best base of 53 days")
    user.set("base", "84")
    expect(user.fault).to_contain_text("longer than the shortest limit")
    user.set("base", "")
    expect(user.answer).to_contain_text("Service every 53 days")


def test_whether_it_pays_and_how_sure_it_is(user):
    user.open("maintenance").example("Made-up bus").tab("Does it pay?")
    expect(user.details).to_contain_text("It costs less than today")
    expect(user.details).to_contain_text(
        "Servicing “Door controller” and “Fire extinguisher” prevents no failures"
    )
    user.set("fleet_size", "7")
    expect(user.details.locator('[data-table="regimes"]')).to_contain_text("The fleet of 7")

    user.tab("How sure are we?")
    expect(user.details.locator('[data-chart="sensitivity"]')).to_contain_text("one level")
    user.set("confidence", "90")
    expect(user.details).to_contain_text("Planning with 90% confidence costs")
