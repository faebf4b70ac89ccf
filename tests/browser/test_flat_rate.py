from playwright.sync_api import expect


def test_pricing_the_published_chain_and_trying_a_fee(user):
    user.open("flat-rate")
    expect(user.page.locator("#source")).to_contain_text("made up")
    expect(user.page.locator("[data-table=loops]")).to_contain_text("Control battery → Battery charger")

    user.example("Three lines in a chain")
    expect(user.figures).to_contain_text("1.355")
    # With no fee, any of the 12 months' call-outs makes a loss: 1 - 0.729 ** 12.
    user.set("fee", "0")
    expect(user.page.locator("#main")).to_contain_text("loses money is 97.7%")

    user.tab("What if").set("rate_scale", "200")
    expect(user.details).to_contain_text("2.34")  # 5 * (1 - 0.9 ** 6)
    user.tab("Diagnosis")
    expect(user.details.locator("[data-table=diagnosis]")).to_contain_text("Repair Line 1")


def test_an_unknown_feeder_is_named_by_row_and_can_be_mended(user):
    user.open("flat-rate").example("Three independent lines")
    user.type_in("elements", 2, "depends_on", "e9")
    expect(user.fault).to_contain_text("row 2")
    expect(user.fault).to_contain_text("No element is called “e9”")
    user.type_in("elements", 2, "depends_on", "e1")
    expect(user.figures).to_contain_text("1.45")


def test_a_links_file_replaces_the_example(user, public_data):
    user.open("flat-rate").upload(public_data / "ieee33-branches.xlsx")
    expect(user.answer).to_contain_text("With default figures for 33 elements")
    user.set("default_repair_cost", "2000")
    expect(user.figures).to_contain_text("611.3")  # 20 * 0.99 ** depth, summed over the tree
    user.click("List them in the elements table")
    expect(user.answer).not_to_contain_text("default")
    expect(user.cell("elements", 1, "repair_cost")).to_have_text("2000")
    expect(user.figures).to_contain_text("611.3")
