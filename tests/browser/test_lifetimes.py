from playwright.sync_api import expect

from benchmarks.trial.depots import DEPOTS
from benchmarks.trial.simulation import as_csv, simulated_log


def test_eight_pads_are_asked_about_and_reach_the_plan(user):
    user.open("fleet-data").upload(("log.csv", as_csv(simulated_log(DEPOTS["eight-pads"], 0))))
    expect(user.tab("Lifetimes").details).to_contain_text("How many on a vehicle?")
    user.set("per_vehicle", "8", "Brake")
    expect(user.details).to_contain_text("2 of 4 components wear out")
    expect(user.details).to_contain_text("With 8 parts on a vehicle")
    user.settle().click("Plan maintenance", within=user.details)
    expect(user.cell("components", 1, "code")).to_have_text("Brake")
    expect(user.cell("components", 1, "per_vehicle")).to_have_text("8")
