from playwright.sync_api import expect


def test_a_change_is_tried_kept_and_compared(user):
    user.open("forecast")
    expect(user.answer).to_contain_text("79 of 100 vehicles")

    user.set("shorter_breaks", "50").tab("Variants and the long run")
    # Halving Waiting's 17.08% of the time leaves Running with 79.12 / 91.46 of it.
    expect(user.details.get_by_role("row", name="What if").first).to_contain_text("86.5%")
    user.tab("Summary").click("Keep as a variant").tab("Variants and the long run")
    expect(user.details.get_by_role("row", name="Breaks −50%").first).to_contain_text("86.5%")
    expect(user.cell("changes", 1, "state")).to_have_text("Waiting")

    for title, heading in [
        ("States over time", "Every state in “Today”"),
        ("Method", "Moves between states"),
    ]:
        expect(user.tab(title).details).to_contain_text(heading)


def test_own_rates_start_from_todays_counts(user):
    user.open("forecast").upload(("rates.csv", b"from;to;rate\nUp;Down;0,1\nDown;Up;0,4\n"), table="rates")
    user.click("List the states")
    user.type_in("states", 2, "vehicles", "50").set("hours", "2")
    expect(user.figures).to_contain_text("25.3")  # 50 * 0.8 * (1 - exp(-1))

    user.type_in("rates", 2, "rate", "-1")
    expect(user.fault).to_contain_text("row 2")


def test_the_risk_model_becomes_the_source(user):
    user.open("forecast").click("Use the operating-risk model")
    expect(user.answer).to_contain_text("of 149 vehicles")
    expect(user.tab("Variants and the long run").details).to_contain_text("Running a route")
