from playwright.sync_api import expect


def test_pricing_the_published_chain_and_trying_a_fee(user):
    user.open("flat-rate?tab=structure")
    expect(user.page.locator("#source")).to_contain_text("made up")
    expect(user.page.locator("[data-table=loops]")).to_contain_text("Control battery → Battery charger")

    user.example("Three lines in a chain")
    expect(user.figures).to_contain_text("1.355")
    # With no fee, any of the 12 months' call-outs makes a loss: 1 - 0.729 ** 12.
    user.tab("Terms and offer").set("fee", "0")
    expect(user.details).to_contain_text("a 97.7% chance of a loss")

    user.tab("Where the cost is").set("rate_scale", "200")
    expect(user.details).to_contain_text("2.34")  # 5 * (1 - 0.9 ** 6)

    user.type_in("elements", 2, "depends_on", "e9")
    expect(user.fault).to_contain_text("row 2")
    expect(user.fault).to_contain_text("No element is called “e9”")
    user.type_in("elements", 2, "depends_on", "e3")
    expect(user.fault).to_be_hidden()


def test_from_a_log_to_a_price_and_through_bad_terms(user):
    user.open("fleet-data").click("Price a contract")
    expect(user.answer).to_contain_text("PLN per month for 44 vehicles")
    before = user.answer.inner_text()
    user.tab("Past years")
    expect(user.details).to_contain_text("would have covered the repairs in every year")

    user.tab("Terms and offer").set("excess", "500")
    expect(user.details).to_contain_text("Excess of 500 (chosen)")
    expect(user.answer).not_to_have_text(before)
    user.set("cap", "400")
    expect(user.fault).to_contain_text("The cap must be above the excess of 500")
    user.set("cap", "8000")
    expect(user.details).to_contain_text("Both (chosen)")
    user.set("fee", "1000")
    expect(user.details).to_contain_text("It does not cover the cost")


def test_a_links_file_replaces_the_example(user, public_data):
    user.open("flat-rate").upload(public_data / "ieee33-branches.xlsx")
    expect(user.answer).to_contain_text("With default figures for 33 elements")
    user.set("default_repair_cost", "2000")
    expect(user.figures).to_contain_text("611.3")  # 20 * 0.99 ** depth, summed over the tree
    user.click("List them in the elements table")
    expect(user.answer).not_to_contain_text("default")
    expect(user.cell("elements", 1, "repair_cost")).to_have_text("2000")
    expect(user.figures).to_contain_text("611.3")
