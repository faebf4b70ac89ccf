from playwright.sync_api import expect

from dashboard.analyses.fleet_data import demonstration


def polish_export():
    """The made-up tram log as another system would write it, with a placeholder for unknown trams."""
    rows = ["Zgłoszenia usterek (dane zmyślone)", "", "Data zgłoszenia;Nr boczny;Podzespół;Rodzaj obsługi"]
    for line in demonstration.event_log().decode().splitlines()[1:]:
        day, tram, part, work, *_ = line.split(",")
        work = {"Failure": "Awaria", "Planned": "Wymiana"}[work]
        rows.append(";".join([".".join(reversed(day.split("-"))), tram or "0", part, work]))
    return "usterki.csv", "\r\n".join(rows).encode("cp1250")


def test_from_a_raw_log_to_a_gantt_chart(user):
    user.open("fleet-data").upload(polish_export())
    expect(user.fault).to_contain_text("not clear what “Wymiana” means")
    user.set("meaning", "preventive", "Wymiana")
    expect(user.answer).to_contain_text("4 of 8 components wear out")

    user.page.get_by_label("Vehicle “0” is unknown").check()
    user.settle().tab("Rows")
    assert "Vehicle 0 stands for an unknown vehicle" in user.download("All skipped rows").decode()
    expect(user.tab("Components").page.locator("[data-table=held-back]")).to_contain_text("Gearbox")

    user.page.get_by_text("Choose the components").click()
    for name in ("Brake pads", "Pantograph strip"):
        user.field("carry").get_by_label(name).check()
        user.settle()
    user.click("Plan maintenance for 2 components")
    for row in (1, 2):
        user.type_in("components", row, "severity", "yellow").type_in("components", row, "cost", "500")
    expect(user.page.locator("[data-chart]").first).to_contain_text("Brake pads")
    expect(user.answer).to_contain_text("days")


def test_a_missing_column_is_asked_for_and_filters_change_the_result(user):
    log = demonstration.event_log().replace(b"Tram", b"Kennung", 1)
    user.open("fleet-data").upload(("export.csv", log))
    expect(user.fault).to_contain_text("Which column is the vehicle?")
    expect(user.page.locator("[data-table=preview]")).to_contain_text("Kennung")
    user.set("vehicle", "Kennung").set("filter_column", "Component")
    user.field("only", "Component").get_by_label("Brake pads").check()
    expect(user.answer).to_contain_text("Brake pads wears out")
    user.settle().tab("One component").set("family", "gamma", "Brake pads")
    expect(user.page.locator("[data-chart=probability]")).to_contain_text("Gamma")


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
    expect(user.page.locator("[data-chart=failures]")).to_contain_text(markup)
    expect(user.page.locator("[data-table=components]")).to_contain_text(markup)
    expect(user.page.locator("a[href=x], [data-chart] svg a")).to_have_count(0)
