from playwright.sync_api import expect

STATES = """Stan;Nazwa;Gotowy;Zagrożenie;Wariant;Średni czas [h];Dochód [zł/h]
1;Jazda;tak;;;9;10
2;Naprawa;nie;Awaria;zwykła;1,0;-100
2;Naprawa;nie;Awaria;szybka;0,5;-133
""".encode("cp1250")
MATRIX = b"from;1;2\n1;0;40\n2;40;0\n"


def click_point(user, name):
    """Clicks with the mouse on the last point of the main chart's series of this name."""
    chart = user.page.locator("[data-chart=front] .js-plotly-plot")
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


def test_an_upload_and_an_edit_show_on_both_pages(user):
    user.open("risk").upload(("stany.csv", STATES), table="states")
    user.upload(("przejscia.csv", MATRIX), table="transitions")
    user.set("fleet_size", "149").set("target_income", "500000")
    # Of ten hours, nine earn 10 and one costs 100.
    expect(user.figures).to_contain_text("limits 8.62 and 9.00")
    expect(user.answer).to_contain_text("Total risk is unacceptable")

    user.type_in("states", 2, "income_per_hour", "-88")
    expect(user.answer).to_contain_text("Total risk is tolerable")
    user.open("strategies")
    expect(user.figures).to_contain_text("today 8.80")
    expect(user.figures).to_contain_text("7.00")  # 0.5 * 133 / 9.5

    user.type_in("transitions", 1, "to", "7")
    expect(user.fault).to_contain_text("State “7” is not in the states table")


def test_a_strategy_is_picked_carried_to_the_risk_page_and_dropped(user):
    user.open("strategies")
    expect(user.answer).to_contain_text("earns 671,200 PLN a year")
    results = user.page.locator("[data-table=picked-results]")

    click_point(user, "Trade-off: tolerable")
    expect(results).to_contain_text("Trade-off 2")
    expect(results).to_contain_text("a loss")

    user.details.get_by_role("cell", name="Trade-off 1", exact=True).click()
    expect(results).to_contain_text("5.886")
    expect(user.page.locator("[data-table=picked-changes]")).to_contain_text("2: Running a route")

    user.settle().click("Show on the risk page")
    expect(user.answer).to_contain_text("With the chosen strategy, total risk is acceptable")
    expect(user.figures).to_contain_text("limits 6.28 and 6.66")
    user.click("Back to today's strategy")
    expect(user.answer).to_contain_text("Total risk is tolerable")


def test_a_strategy_is_built_by_hand_and_the_front_filtered_and_annealed(user):
    user.open("strategies").tab("Build your own").click("Start from the one picked")
    user.tab("Build your own")
    expect(user.details).to_contain_text("Your own: earns 671,200")
    user.set("by_hand", "intensive", entry="2")
    expect(user.details).to_contain_text("Your own: loses 1.27 million")

    user.set("minimum_income", "0")
    expect(user.figures).to_contain_text("20 strategies, exact")
    user.set("method", "annealing").tab("How it was found")
    expect(user.figures).to_contain_text("by annealing: not exact")
    expect(user.details).to_contain_text("of the 20 exact trade-offs")
