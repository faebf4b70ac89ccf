"""Work that is not saved yet is marked, and nothing that replaces it loses it."""

from playwright.sync_api import expect

from dashboard.analyses.framework.running import example_inputs
from dashboard.storage import LOCAL


def test_edits_come_back_from_the_history_after_two_scenario_links(user, store, examples):
    given = example_inputs("maintenance")
    links = [
        store.scenarios.create(LOCAL, "maintenance", base, given.with_settings(base=base)).id
        for base in ("40", "45")
    ]
    status = user.page.locator("#scenario-status")
    user.open("maintenance").upload(examples / "tram-components.csv").set("base", "50")
    expect(status).to_have_text("Not saved")
    for link, name in zip(links, ("40", "45"), strict=True):
        user.open(f"scenarios/{link}")
        expect(status).to_contain_text(f"{name}: saved")

    items = user.settle().click("History").page.locator(".history .dropdown-item")
    expect(items.locator("strong")).to_have_text(["40", "tram-components.csv", "Example: Tram, as published"])
    expect(items.first).to_contain_text("Differs in: Fixed base interval")
    items.nth(1).click()
    expect(user.answer).to_contain_text("50 days")
    expect(status).to_have_text("Not saved")


def test_a_window_is_told_that_another_replaced_its_work_and_gets_it_back(user):
    user.open("maintenance").set("base", "50")
    user.context.request.post(f"{user.url}api/maintenance/example", data={"key": ""})
    user.page.evaluate("window.dispatchEvent(new Event('focus'))")
    expect(user.page.locator("#notice")).to_contain_text("Another window has replaced")
    expect(user.answer).to_contain_text("53 days")
    user.settle().click("Undo")
    expect(user.answer).to_contain_text("50 days")
