from playwright.sync_api import expect


def test_a_better_layer_stretches_the_intervals_and_reaches_the_plan(user):
    user.open("protection")
    expect(user.answer).to_contain_text("every 3 to 36 days")
    expect(user.answer).to_contain_text("3.5 times as frequent as accepted")
    expect(user.figures).to_contain_text("SIL 1")

    user.set("trial_stops", "90")
    expect(user.answer).to_contain_text("every 9 to 144 days")
    user.click("Keep in the table")
    expect(user.cell("barriers", 1, "probability")).to_have_text("0.1")

    user.tab("Service cycle").click("Carry the limits into the maintenance plan")
    expect(user.cell("components", 4, "code")).to_have_text("IN")
    expect(user.answer).to_contain_text("9 days")


def test_a_remedy_the_trees_and_the_published_rule(user):
    user.open("protection").tab("Event trees").set("shown", "Injection pump")
    expect(user.details).to_contain_text("fails 0.406")
    expect(user.details.get_by_role("row", name="Engine fire")).to_contain_text(
        "1.57×10⁻³"
    )  # 0.00775 * 0.203

    user.set("rule", "published")
    expect(user.answer).to_contain_text("still leaves 5 failure modes above")
    expect(user.tab("Method").details.get_by_role("row", name="Injectors")).to_contain_text("3.55")
    user.tab("Summary").click("Use the renewal rule").click("Apply it to the whole vehicle")
    expect(user.answer).to_contain_text("keeps “Engine fire” within the accepted level")


def test_a_sudden_failure_asks_for_another_layer(user):
    user.open("protection").example("Tram brakes")
    expect(user.answer).to_contain_text("cannot reach the accepted level")
    user.type_in("barriers", 2, "probability", "1%")
    expect(user.figures).to_contain_text("5 of 5")
