from dataclasses import replace

import pytest

from core import Category, InputError
from dashboard.exports import compare
from dashboard.exports.overlay import compared_charts
from dashboard.report import (
    Amount,
    Axis,
    Bars,
    Chart,
    Field,
    KeyFigure,
    Line,
    Money,
    ResultTable,
    Rule,
    Section,
    Share,
    Words,
    Zone,
    flatten,
)
from dashboard.report.comparison import attributed, better_on_what, difference, figures_table, merged_tables

GOOD, BAD = Category.ACCEPTABLE, Category.UNACCEPTABLE


@pytest.mark.parametrize(
    ("base", "other", "expected"),
    [
        (Money(200, "EUR"), Money(150, "EUR"), "-50 EUR (-25%)"),
        (Amount(1, "days"), Amount(3, "days"), "+2 days (+200%)"),
        (Money(-10, "EUR"), Money(5, "EUR"), "+15 EUR"),
        (Share(0.85), Share(0.875), "+2.5 percentage points"),
        (Share(0), Share(0.12), "+12 percentage points"),
        (Share(0.5), Share(0.49), "-1 percentage point"),
        (Money(200, "EUR"), Money(150, "PLN"), "other unit"),
        (Amount(2, "bus"), Amount(2, "bu"), "other unit"),
        (Amount(0.1 + 0.2), Amount(0.3), "no change"),
        (Words("SIL 1"), Words("SIL 2"), "differs"),
    ],
)
def test_differences_worked_by_hand(base, other, expected):
    assert difference(KeyFigure("x", "X", base), KeyFigure("x", "X", other)) == expected


def test_figures_pair_by_key_and_show_category_changes():
    first = [
        KeyFigure("risk", "Risk", Amount(2), category=GOOD, detail="limit 3"),
        KeyFigure("cost", "Cost", Amount(1), detail="a year"),
    ]
    second = [KeyFigure("risk", "Risk", Amount(2), category=BAD, detail="limit 1")]
    assert figures_table("k", "", {"A": first, "B": second}).rows == [
        ["Risk", "2 (limit 3)", "2 (limit 1)", "no change"],
        ["Risk: category", GOOD, BAD, "worse: acceptable → unacceptable"],
        ["Cost (a year)", "1", None, None],
    ]


def figures(cost, availability, visits=1):
    return [
        KeyFigure("cost", "Cost", Money(cost, "EUR"), better="lower"),
        KeyFigure("availability", "Availability", Share(availability), better="higher"),
        KeyFigure("visits", "Visits", Amount(visits)),
    ]


def test_a_comparison_says_which_is_better_on_what():
    assert better_on_what({"A": figures(1000, 0.8), "B": figures(2000, 0.9)}, [BAD, GOOD]) == [
        "“B” is better on: the risk category (acceptable against unacceptable) and "
        "Availability (90.0% against 80.0%).",
        "“A” is better on: Cost (1,000 EUR against 2,000).",
    ]
    three = {"A": figures(3000, 0.9), "B": figures(2000, 0.9), "C": figures(1000, 0.5)}
    assert better_on_what(three) == ["“C” is best on: Cost (1,000 EUR against 2,000)."]
    level = {"A": figures(1000, 0.8), "B": figures(1000.2, 0.8, visits=9)}
    assert better_on_what(level, [GOOD, GOOD]) == ["No scenario is ahead of the others on a key figure."]


def test_remarks_name_their_scenarios_unless_all_share_them():
    assert attributed({"A": ["x", "y"], "B": ["x"], "C": ["x", "y"]}) == ["x", "A and C: y"]


def test_tables_merge_by_item_but_not_across_units():
    def table(unit, rows):
        return ResultTable("k", "Costs", [Field("Part"), Field(f"Cost ({unit})")], rows)

    first = table("EUR", [["a", 1], ["b", 2]])
    (merged,) = merged_tables({"A": first, "B": table("EUR", [["b", 3], ["a", 1]])})
    assert merged.rows == [["a", "A", 1], ["a", "B", 1], ["b", "A", 2], ["b", "B", 3]]
    assert [t.title for t in merged_tables({"A": first, "B": table("PLN", [])})] == ["Costs – A", "Costs – B"]


def curve(top, unit="EUR", limit=5, **rest):
    zones = [Zone("y", limit, None, BAD)]
    return Chart("k", "Risk", Axis("Days"), Axis(unit), [Line("Risk", [0, 1], [0, top])], zones, **rest)


def drawn(first, second):
    return list(flatten(compared_charts({"A": first, "B": second}, ["A", "B"])))


def test_curves_with_the_same_zones_are_overlaid_and_keep_their_own_rules():
    (chart,) = drawn(curve(4, rules=[Rule("x", 0.2, "Due")]), curve(9, rules=[Rule("x", 0.6, "Due")]))
    assert [(mark.name, mark.colour, mark.y[1]) for mark in chart.marks] == [("A", 0, 4), ("B", 1, 9)]
    assert [(rule.label, rule.at) for rule in chart.rules] == [("A: Due", 0.2), ("B: Due", 0.6)]


def test_differing_zones_stay_apart_on_common_axes():
    first, second = drawn(curve(4), curve(90, limit=50))
    assert (first.zones[0].low, second.zones[0].low) == (5, 50)
    assert first.y.range == second.y.range
    assert first.y.range[1] >= 90


def test_differing_units_share_no_axis():
    first, second = drawn(curve(4), curve(90, "PLN"))
    assert (first.y.range, second.y.range) == (None, None)
    assert first.x.range == second.x.range == (0, 1)


def test_bars_are_grouped_by_name_whatever_their_rank():
    def ranking(names, values):
        return Chart("k", "", Axis("EUR"), Axis(categories=names), [Bars("", range(len(names)), values)])

    (chart,) = drawn(ranking(["a", "b"], [5, 3]), ranking(["c", "b", "a"], [9, 8, 1]))
    assert dict(zip(chart.y.categories, chart.marks[1].values, strict=True)) == {"a": 1, "b": 8, "c": 9}
    assert chart.marks[0].values[:2] == [5, 3]


def test_inputs_are_compared_by_row_identity_and_typed_value(example, scenario):
    base = example("risk")
    states = [dict(row) for row in base.inputs.tables["states"]]
    states[0]["mean_hours"] = "5,450000"
    states[2]["mean_hours"] = "4.5"
    del states[5]
    inputs = base.inputs.with_table("states", states).with_settings(fleet_size="150")
    settings, cells, same = compare([base, scenario("risk", inputs, "More")]).inputs()
    assert [row[1].split()[0] + " " + row[2].split()[0] for row in settings.rows] == ["149 150"]
    changed, removed = cells.rows
    assert changed == ["2 / intensive (Running a route)", "Mean duration (hours)", "4.4", "4.5"]
    assert (removed[0], removed[3]) == ("4 / intensive (Daily service)", "absent")
    assert "Transitions" in same.text


def test_a_new_order_of_rows_and_other_files_are_differences(example, scenario):
    base = example("risk")
    states = list(base.inputs.tables["states"])
    states[1], states[2] = states[2], states[1]
    swapped = scenario("risk", base.inputs.with_table("states", states), "Swapped")
    assert "different order" in compare([base, swapped]).inputs()[0].text
    files = compare([example("fleet-data", "trams"), example("fleet-data", "bearings")]).inputs()[-1]
    assert [row[1:] for row in files.rows] == [["used", "not used"], ["not used", "used"]]


def test_sections_are_built_when_asked_for_and_keep_their_faults(example):
    calls = []

    def build():
        calls.append(1)
        raise InputError("No costs.", "Enter some.")

    base = example("risk")
    faulty = replace(base, report=replace(base.report, sections=[Section("costs", "Costs", build)]))
    section = compare([base, faulty]).sections[-1]
    assert not calls
    assert [note.text for note in section.build()] == ["Today (2): No costs. Enter some."]


def test_only_two_to_four_scenarios_of_one_analysis_compare(example):
    risk = example("risk")
    for subjects in ([risk], [risk] * 5, [risk, example("forecast")]):
        with pytest.raises(InputError):
            compare(subjects)


def test_lanes_interleave_and_each_keeps_its_own_limit():
    def hazards(names, values, limit):
        bars = Bars("", [0, 1], values, [BAD if value > limit else GOOD for value in values])
        return Chart("k", "", Axis("EUR"), Axis(categories=names), [bars], [Zone("x", limit, None, BAD)])

    (chart,) = drawn(hazards(["a", "b"], [1, 6], 5), hazards(["b", "a"], [7, 2], 8))
    names = chart.y.categories
    bars = {
        names[at]: rest
        for m in chart.marks
        for at, *rest in zip(m.positions, m.values, m.colour, strict=True)
    }
    assert bars == {"a – A": [1, GOOD], "a – B": [2, GOOD], "b – A": [6, BAD], "b – B": [7, GOOD]}
    limits = {names[round(sum(zone.across) / 2)]: zone.low for zone in chart.zones}
    assert limits == {"a – A": 5, "b – A": 5, "a – B": 8, "b – B": 8}
