"""Every computed value on the validation page is computed again here, and held against its reference."""

import contextlib
import io
import json
import math
import re
from decimal import Decimal
from functools import cache

import numpy as np
import pytest

from core.lifetimes import LifeData, Lifetime, fit, renewal_function
from core.maintenance import best_age_replacement
from dashboard.cli import main
from tests.conftest import ROOT

PAGE = (ROOT / "docs" / "validation.md").read_text(encoding="utf-8")
LINES = re.findall(r"^\|(.*)\|$", PAGE.partition("\n## ")[0], re.MULTILINE)[2:]
ROWS = {cells[1]: cells for cells in ([cell.strip() for cell in line.split("|")] for line in LINES)}
EXAMPLES = ROOT / "dashboard" / "examples"
BUSES = (EXAMPLES / "bus-states.csv", EXAMPLES / "bus-transitions.csv")
BUS_FLEET = ("--fleet-size", 149, "--vehicles-needed", 126, "--target-income", 500_000)
FUEL = (EXAMPLES / "protection-components.csv", EXAMPLES / "protection-barriers.csv")
TRAMS = EXAMPLES / "tram-components.csv"


@cache
def command(*arguments):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        assert main([*map(str, arguments), "--json"]) == 0
    return json.loads(printed.getvalue())


def pick(entry, *keys):
    return [entry[key] for key in keys]


def each(entries, key):
    return [entry[key] for entry in entries]


def tram_plan(folder, severity, only=""):
    lines = TRAMS.read_text(encoding="utf-8").splitlines()
    lines[1:] = [
        re.sub(r"[^,]+(,[^,]+)$", rf"{severity}\1", line) if line.startswith(only) else line
        for line in lines[1:]
    ]
    (folder / "trams.csv").write_text("\n".join(lines), encoding="utf-8")
    return [command("plan", folder / "trams.csv")["objective"]]


def two_states(folder):
    (folder / "rates.csv").write_text("from,to,rate\nUp,Down,0.1\nDown,Up,0.4\n", encoding="utf-8")
    return [command("forecast", folder / "rates.csv", "--hours", 2)["variants"][0]["at_horizon"]["Up"]]


def risk(*keys):
    return pick(command("risk", *BUSES, *BUS_FLEET), *keys)


def strategies(*options):
    return command("strategies", *BUSES, *BUS_FLEET, *options)


def feeder(name):
    return pick(command("flat-rate", EXAMPLES / f"feeder-{name}.csv"), "repair_risk", "callout_probability")


def fuel(key, rule="renewal"):
    return each(command("protection", *FUEL, "--rule", rule)["components"], key)


def variant(position):
    return command("forecast", EXAMPLES / "forecast-rates.csv")["variants"][position]


def long_run(position):
    return pick(variant(position)["stationary"], "Running", "Workshop", "Roadside repair", "Waiting")


def heavily_censored():
    weibull = fit(LifeData([1, 2, 3, 4, 5, 6], [1, 1, 1, 1, 1, 0], [1, 1, 1, 1, 1, 100])).lifetime
    return [weibull.shape, weibull.scale]


def fits(file, *options):
    return command("lifetimes", file, *options)["components"][0]["fits"]


def shocks(data, family):
    return fits(data / "shock-absorbers.csv", "--confidence", 90)[family]


def toronto(file, name):
    found = command("lifetimes", file, "--unknown-vehicle", 0)["components"]
    (entry,) = [entry for entry in found if entry["component"] == name]
    return [*pick(entry, "failures", "censored"), *pick(entry["fits"]["weibull"], "shape", "scale")]


def valve_seats(data):
    points = command("lifetimes", data / "valve-seats.csv")["mean_cumulative"]
    return pick({point["time"]: point["mean"] for point in points}, 377, 586, 653)


def machine_moves(data):
    moves = command("states", data / "machine-states.csv")["transitions"]
    return each(sorted(moves, key=lambda move: (move["from"], move["to"])), "count")


# By the page's quantity. Each takes a folder to write in.
SHIPPED = {
    "Tram limits, days, shortest first": lambda _: sorted(
        each(command("plan", TRAMS)["components"], "limit")
    ),
    "Tram cost per unit of risk (the paper’s RT)": lambda _: [command("plan", TRAMS)["objective"]],
    "The same with the part SO at severity 0.5": lambda folder: tram_plan(folder, 0.5, "SO,"),
    "The same with all parts at 0.25": lambda folder: tram_plan(folder, 0.25),
    "The same with all parts at 0.625": lambda folder: tram_plan(folder, 0.625),
    "Tram cost objective, and its base interval": lambda _: pick(
        command("plan", TRAMS, "--objective", "cost"), "objective", "base_interval"
    ),
    "Renewal function of a gamma with shape 2 and rate 1, at 0.5, 2 and 10": lambda _: renewal_function(
        Lifetime("gamma", 2, 1), [0.5, 2, 10]
    ),
    "Best replacement age: Weibull shape 3, scale 150, costs 2 and 8": lambda _: [
        best_age_replacement(Lifetime("weibull", 3, 150), 2, 8).interval
    ],
    "Risk of hazards A to E, PLN per bus-hour": lambda _: each(*risk("hazards"), "risk"),
    "Total risk": lambda _: risk("total_risk"),
    "Tolerable limit, and vehicle availability": lambda _: risk("tolerable_limit", "availability"),
    "Acceptable limit": lambda _: risk("acceptable_limit"),
    "Required and system availability": lambda _: risk("required_availability", "system_availability"),
    "Points on the bus front, for total risk and for hazard A": lambda _: [
        len(strategies(*options)["front"]) for options in ((), ("--hazard", "A"))
    ],
    "Risk and availability at both ends of the front": lambda _: [
        value for end in (0, -1) for value in pick(strategies()["front"][end], "risk", "availability")
    ],
    "Risk, availability and income of the best earner": lambda _: pick(
        strategies()["best_income"], "risk", "availability", "income"
    ),
    "Three independent elements: repair risk and call-out probability": lambda _: feeder("independent"),
    "The same in a chain": lambda _: feeder("chain"),
    "SIL of LP, HP, IP, IN and FF": lambda _: fuel("sil"),
    "Required PFD": lambda _: fuel("required_pfd"),
    "Limits by the renewal rule, days": lambda _: fuel("limit"),
    "Limits by the published rule, days": lambda _: fuel("limit", "published"),
    "Cost per day by each rule": lambda _: [
        command("protection", *FUEL, "--rule", rule)["objective"] for rule in ("renewal", "published")
    ],
    "Injectors at the published rule's interval: fires per 10,000 days": lambda _: [
        1e4 * fuel("modes", "published")[3][0]["with_maintenance"]
    ],
    "Long run today: running, workshop, roadside, waiting": lambda _: long_run(0),
    "With fewer repeat faults and faster repairs": lambda _: long_run(1),
    "With night service": lambda _: long_run(2),
    "Running after 24 hours, in each variant": lambda _: [
        variant(position)["at_horizon"]["Running"] for position in range(3)
    ],
    "Two states with rates 0.1 and 0.4: still up after 2 hours": two_states,
    "Failures at 1 to 5, and 100 censored at 6: Weibull shape and scale": lambda _: heavily_censored(),
}
# Each takes the folder of public data files.
PUBLIC = {
    "Shock absorbers: Weibull shape, scale and log-likelihood": lambda data: pick(
        shocks(data, "weibull"), "shape", "scale", "log_likelihood"
    ),
    "Their 90% bounds on 1 / shape": lambda data: 1 / np.flip(shocks(data, "weibull")["bounds"]["shape"]),
    "Their lognormal μ and σ": lambda data: [
        math.log(shocks(data, "lognormal")["scale"]),
        shocks(data, "lognormal")["shape"],
    ],
    "Their exponential mean, 625,000 km over 11 failures": lambda data: [shocks(data, "exponential")["mean"]],
    "Bearing cages: Weibull shape and scale": lambda data: pick(
        fits(data / "bearing-cages.csv")["weibull"], "shape", "scale"
    ),
    "Valve seats: mean cumulative function at days 377, 586 and 653": valve_seats,
    "Toronto streetcars, “Mechanical”: failures, censored, shape, scale": lambda data: toronto(
        data / "ttc-streetcar-2014.xlsx", "Mechanical"
    ),
    "Toronto subway, “EUDO”: the same": lambda data: toronto(data / "ttc-subway-2025.csv", "EUDO"),
    "Factory machines: counts of the six transitions": machine_moves,
}


def test_the_page_and_the_computations_list_the_same_quantities():
    assert sorted(ROWS) == sorted([*SHIPPED, *PUBLIC])


@pytest.mark.parametrize("quantity", ROWS)
def test_the_page_shows_what_is_computed_and_it_agrees(quantity, request, tmp_path):
    _, _, reference, shown, source = ROWS[quantity]
    public = quantity in PUBLIC
    computed = (
        PUBLIC[quantity](request.getfixturevalue("public_data")) if public else SHIPPED[quantity](tmp_path)
    )
    assert ("†" in source) == public

    def last_place(text):
        return 10.0 ** Decimal(text).as_tuple().exponent

    # A reference agrees to its last digit, unless the row states a wider margin.
    stated = re.search(r"within ([\d.]*\d)", source)
    for value, printed, expected in zip(computed, shown.split(", "), reference.split(", "), strict=True):
        assert abs(value - float(printed)) <= 0.5001 * last_place(printed), computed
        assert abs(value - float(expected)) <= (float(stated[1]) if stated else 0.5001 * last_place(expected))


def test_the_bus_study_is_said_once_to_disagree_with_itself():
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    assert sum(len(re.findall(r"\b5\.08\b", page.read_text(encoding="utf-8"))) for page in pages) == 1
