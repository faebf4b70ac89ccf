from datetime import date, timedelta

from playwright.sync_api import expect

STATES = """Stan;Nazwa;Gotowy;Zagrożenie;Wariant;Średni czas [h];Dochód [zł/h]
1;Jazda;tak;;;9;10
2;Naprawa;nie;Awaria;zwykła;1,0;-100
2;Naprawa;nie;Awaria;szybka;0,5;-133
""".encode("cp1250")
MATRIX = b"from;1;2\n1;0;40\n2;40;0\n"
# For a year, five buses share a door fault every day and an engine fault every fifth.
DAYS = [date(2025, 1, 1) + timedelta(day) for day in range(365)]
ORDERS = "\n".join(
    [
        "Date,Bus,Component,Downtime [h]",
        *(f"{day},{101 + n % 5},Doors,2" for n, day in enumerate(DAYS)),
        *(f"{day},{101 + n % 5},Engine,20" for n, day in enumerate(DAYS[::5])),
    ]
).encode()


def click_point(user, name):
    """Clicks with the mouse on the last point of the main chart's series of this name."""
    chart = user.page.locator("[data-chart=income] .js-plotly-plot")
    chart.scroll_into_view_if_needed()
    x, y = chart.evaluate(
        """(plot, name) => {
          const trace = plot._fullData.find((trace) => trace.name.startsWith(name));
          const { xaxis, yaxis } = plot._fullLayout, box = plot.getBoundingClientRect();
          return [box.left + xaxis._offset + xaxis.d2p(trace.x.at(-1)),
                  box.top + yaxis._offset + yaxis.d2p(trace.y.at(-1))];
        }""",
        name,
    )
    user.page.mouse.move(x, y)
    expect(chart.locator(".hovertext")).to_contain_text("Income")
    user.page.mouse.click(x, y)
    user.settle()


def test_from_a_log_to_a_funded_set_of_measures(user):
    user.open("fleet-data").upload(("orders.csv", ORDERS)).click("Assess the risk")
    expect(user.answer).to_contain_text("enter what an hour of downtime costs")
    user.set("downtime_cost", "100")
    expect(user.answer).to_contain_text("Unplanned work costs 219,000 a year")  # 730 + 1,460 hours
    user.set("risk_budget", "250000")
    expect(user.answer).to_contain_text("But “Engine” is unacceptable")
    expect(user.page.locator("[data-chart=matrix]")).to_contain_text("Doors")

    user.click("Choose measures")
    expect(user.answer).to_contain_text("Making “Engine” 10% rarer is worth")
    user.type_in("measures", 1, "less_often", "30").type_in("measures", 1, "yearly_cost", "20000")
    user.type_in("measures", 2, "yearly_cost", "5000")
    expect(user.answer).to_contain_text("Fund 2 measures for 25,000 a year")
    expect(user.answer).to_contain_text("Every hazard is then acceptable")

    user.page.locator("[data-setting=budget] input[type=range]").fill("10000")
    expect(user.answer).to_contain_text("Fund “Prevention: Doors” for 5,000 a year")
    expect(user.answer).to_contain_text("“Engine” is unacceptable")
    user.settle().type_in("measures", 2, "hazard", "Wheels")
    expect(user.fault).to_contain_text("row 2")
    expect(user.fault).to_contain_text("The model has no such hazard")


def test_an_upload_and_an_edit_show_on_both_pages(user):
    user.open("risk").upload(("stany.csv", STATES), table="states")
    user.upload(("przejscia.csv", MATRIX), table="transitions")
    user.set("fleet_size", "149").set("target_income", "500000")
    # Of ten hours, nine earn 10 and one costs 100: 9 x 149 x 8,760 a year, less the target, is acceptable.
    expect(user.figures).to_contain_text("acceptable up to 11.2 million")
    expect(user.answer).to_contain_text("Total risk is unacceptable")

    user.type_in("states", 2, "income_per_hour", "-88")
    expect(user.answer).to_contain_text("Total risk is tolerable")
    user.open("strategies")
    expect(user.figures).to_contain_text("today 11.5 million")
    expect(user.figures).to_contain_text("9.14 million")  # 0.5 * 133 / 9.5 an hour

    user.type_in("transitions", 1, "to", "7")
    expect(user.fault).to_contain_text("State “7” is not in the states table")


def test_a_strategy_is_picked_carried_to_the_risk_page_and_dropped(user):
    user.open("strategies")
    expect(user.figures).to_contain_text("income 671,000")
    click_point(user, "Trade-off")
    expect(user.page.locator("[data-table=picked-results]")).to_contain_text("Trade-off")

    user.tab("Trade-offs").details.get_by_role("cell", name="Trade-off 1", exact=True).click()
    expect(user.details).to_contain_text("Trade-off 1: loses")
    expect(user.page.locator("[data-table=listed-changes]")).to_contain_text("Running a route")

    user.settle().click("Show on the risk page")
    expect(user.answer).to_contain_text("With the chosen strategy, total risk is acceptable")
    user.click("Back to today's strategy")
    expect(user.answer).to_contain_text("Total risk is tolerable")


def test_a_strategy_is_built_by_hand_and_the_front_filtered_and_annealed(user):
    user.open("strategies?tab=by-hand").click("Start from the summary's")
    user.tab("Build your own")
    expect(user.details).to_contain_text("Your own: earns 671,000")
    user.set("by_hand", "intensive", entry="2")
    expect(user.details).to_contain_text("Your own: loses 1.27 million")

    user.tab("Trade-offs").set("minimum_income", "0")
    user.tab("Method").set("method", "annealing")
    expect(user.details).to_contain_text("which is not exact")
    expect(user.details).to_contain_text("of the 20 exact trade-offs")
