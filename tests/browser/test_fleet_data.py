from playwright.sync_api import expect

from dashboard.analyses.fleet_data import demonstration, demonstration_depot


def polish_export():
    """The made-up tram log as another system would write it, with a placeholder for unknown trams."""
    rows = ["Zgłoszenia usterek (dane zmyślone)", "", "Data zgłoszenia;Nr boczny;Podzespół;Rodzaj obsługi"]
    for line in demonstration.event_log().decode().splitlines()[1:]:
        day, tram, part, work, *_ = line.split(",")
        work = {"Failure": "Awaria", "Planned": "Wymiana"}[work]
        rows.append(";".join([".".join(reversed(day.split("-"))), tram or "0", part, work]))
    return "usterki.csv", "\r\n".join(rows).encode("cp1250")


def test_a_polish_export_gives_the_overview_and_its_lifetimes(user):
    user.open("fleet-data").upload(polish_export()).set("meaning", "preventive", "Wymiana")
    expect(user.answer).to_contain_text("“Door drive” and")
    expect(user.tab("Lifetimes").details).to_contain_text("4 of 8 components wear out")


def test_rules_for_the_groups_outlive_the_export(user):
    lines = demonstration_depot.work_orders().splitlines(keepends=True)
    user.open("fleet-data").upload(("june.csv", b"".join(lines[:900]))).tab("Groups")
    user.set("shown_group", "Pantograph").set("group_name", "Collectors", "Pantograph")
    expect(user.answer).to_contain_text("“Collectors”")
    user.field("new_group").get_by_label("Usb").check()
    expect(user.page.locator("[data-table=groups]")).to_contain_text("Usb")

    user.settle().upload(("july.csv", b"".join(lines[:1400])))
    expect(user.answer).to_contain_text("from 2021 to 2023")
    expect(user.answer).to_contain_text("“Collectors”")
    user.tab("Vehicles").page.locator("[data-table=segments]").get_by_text("Depot: South").click()
    expect(user.answer).to_contain_text("Depot South:")
    user.settle().tab("Outlook").set("months", "6")
    expect(user.page.locator("[data-table=outlook]")).to_contain_text("The next 6 months")


def test_a_missing_column_is_asked_for_and_filters_change_the_result(user):
    log = demonstration.event_log().replace(b"Tram", b"Kennung", 1)
    user.open("fleet-data").upload(("export.csv", log))
    expect(user.page.locator("[data-table=preview]")).to_contain_text("Kennung")
    user.set("vehicle", "Kennung").set("filter_column", "Component")
    only = user.field("only", "Component")
    only.evaluate("field => FleetRisk.reveal(field)")
    only.get_by_label("Brake pads").check()
    expect(user.answer).to_contain_text("Brake pads wears out")


def test_from_a_state_log_to_the_risk_page(user):
    user.open("fleet-data").upload(("states.csv", demonstration.state_log()))
    expect(user.answer).to_contain_text("In service")
    user.field("available").get_by_label("In service").check()
    user.settle().click("Assess the operating risk")
    expect(user.cell("states", 1, "state")).to_have_text("In service")
    expect(user.figures).to_contain_text("60.")


def test_markup_in_records_stays_text(user):
    markup = "<a href=x>=1+1</a>"
    user.open("fleet-data").upload(
        ("log.csv", demonstration.event_log().replace(b"Door drive", markup.encode()))
    )
    expect(user.page.locator("[data-chart=leading]")).to_contain_text(markup)
    expect(user.page.locator("[data-chart] svg a")).to_have_count(0)
    expect(user.tab("Groups").page.locator("[data-table=groups]")).to_contain_text(markup)
    expect(user.page.locator("a[href=x]")).to_have_count(0)
