"""From a log to the plan: what is carried, what the user's entries do, and ``fleetrisk advise``."""

import hashlib
import json
import re
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

from core import InputError
from dashboard.analyses import fleet_data
from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.analyses.framework.inputs import FileRef, Inputs
from dashboard.analyses.framework.running import build_case
from dashboard.analyses.maintenance import ANALYSIS
from dashboard.analyses.transfers.records_to_plan import fit_again, to_maintenance
from dashboard.cli import main
from dashboard.exports import Subject, export
from tests.dashboard.maintenance.reading import run, tab, words

START = date(2020, 1, 1)
HEADER = "Date,Vehicle,Vehicle type,Component,Work type,Cost [EUR],Downtime [h],Odometer [km]"


def log(days=1500, repair=3000, heavy=1.0):
    """Made up. Brakes wear and run to failure; lamps fail at random, yet are changed every 100 days.

    Odd buses are of the type Long, which wears brakes ``heavy`` times as fast. Every bus runs 200 km a day.
    """
    random, orders = np.random.default_rng(1), []
    for bus in range(16):
        lives = 300 * random.weibull(4, 40) / (heavy if bus % 2 else 1)
        orders += [(day, bus, "Brake", "Failure", repair, 6) for day in np.cumsum(lives) - 900]
        orders += [(day, bus, "Lamp", "Failure", 90, 1) for day in np.cumsum(random.exponential(90, 40))]
        orders += [(day, bus, "Lamp", "Planned", 40, 0) for day in range(bus, 2000, 100)]
    orders += [(700, 1, "Brake", "Planned", 250, 1), (800, 2, "Brake", "Planned", 350, 1)]
    orders += [(900, 3, "Brake", "Planned", 0, 1), (50, 4, "Horn", "Failure", 70, 1)]
    lines = [
        f"{START + timedelta(int(day))},B{bus},{'Long' if bus % 2 else 'Short'},{part},{work},{cost},{hours},"
        f"{200_000 + 200 * int(day)}"
        for day, bus, part, work, cost, hours in sorted(orders)
        if 0 <= day < days
    ]
    return "\n".join([HEADER, *lines]).encode()


def records(data, **settings):
    file = FileRef("orders.csv", hashlib.sha256(data).hexdigest())
    return build_case(fleet_data.ANALYSIS, Inputs(settings=settings, files=[file]), lambda _: data)


def rows(plan):
    return {row["code"]: row for row in plan.tables["components"]}


def edited(plan, code, **cells):
    return plan.with_table("components", [{**r, **cells} if c == code else r for c, r in rows(plan).items()])


def advise(capsys, *arguments):
    status = main(["advise", *map(str, arguments), "--json"])
    output = capsys.readouterr()
    return json.loads(output.out) if status == 0 else " ".join(output.err.split())


@pytest.fixture(scope="module")
def plan():
    return to_maintenance(records(log()), Inputs())


@pytest.fixture
def orders(tmp_path):
    (tmp_path / "orders.csv").write_bytes(log())
    return tmp_path / "orders.csv"


def test_the_log_fills_the_plan(plan):
    brake, lamp = rows(plan)["Brake"], rows(plan)["Lamp"]
    assert (brake["cost"], brake["failure_cost"], brake["downtime"]) == ("300", "3000", "6")
    assert (brake["current_interval"], lamp["current_interval"], lamp["cost"]) == ("", "100", "40")
    assert [plan.settings[name] for name in ("objective", "currency", "fleet_size")] == [
        "policy",
        "EUR",
        "16",
    ]
    assert len(plan.tables["vehicles"]) == 16
    last = max(line[:10] for line in log().decode().split("\n") if ",B5,Long,Brake," in line)
    renewed = {(row["vehicle"], row["component"]): row.get("renewed") for row in plan.tables["renewals"]}
    assert renewed["B5", "Brake"] == last

    report = run(plan)
    assert report.answer.startswith("Start renewing “Brake”. Stop renewing “Lamp”. That saves about")
    tasks = {row["code"]: row for row in report.data()["components"]}
    assert tasks["Lamp"]["saving"] == pytest.approx(16 * 40 * 3.6525, rel=0.15)
    assert tasks["Horn"]["task"] == "keep_today"
    assert "Add earlier years" in tasks["Horn"]["reason"]


def said_of_late(change):
    """Made up. In six years, a door every 5 days for 100 or 140, and a gearbox every 50 for 5,000."""
    orders = [(day, "Door", 100 + day % 2 * 40) for day in range(0, 2190, 5)]
    orders += [(day, "Gearbox", 5000) for day in range(0, 2190, 50)]
    lines = [
        f"{START + timedelta(day)},B{number % 7},{part},Failure,{cost}"
        for number, (day, part, cost) in enumerate(sorted(change(orders)))
    ]
    data = "\n".join(["Date,Vehicle,Component,Work type,Cost [EUR]", *lines]).encode()
    return " ".join(run(to_maintenance(records(data), Inputs())).warnings)


@pytest.mark.parametrize(("factor", "said"), [(3, "more"), (1 / 3, "less"), (1.2, None), (1, None)])
def test_a_change_of_prices_is_said(factor, said):
    """Half of the repairs at three times the price, or a third, lie 50% off the mean of all."""
    warned = said_of_late(
        lambda orders: [(d, p, round(c * factor) if d >= 1080 else c) for d, p, c in orders]
    )
    found = re.search(r"a repair cost (\d+)% (\w+)", warned)
    assert (found and (int(found[1]), found[2])) == (said and (pytest.approx(50, abs=2), said))


def test_dearer_parts_failing_or_one_dear_repair_is_no_change_of_prices():
    gearboxes = [(day, "Gearbox", 5000) for day in range(1201, 2190, 10)]
    assert "a repair cost" not in said_of_late(lambda orders: orders + gearboxes)
    assert "a repair cost" not in said_of_late(lambda orders: [*orders, (2001, "Gearbox", 900_000)])


def test_a_quiet_last_year_is_said():
    assert "last year of the records" not in said_of_late(list)
    quiet = said_of_late(lambda orders: [each for each in orders if each[0] < 1825 or each[0] % 15 == 0])
    assert re.search(r"The last year of the records has \d\d failures.*may be too high", quiet)


def test_each_figure_says_where_it_came_from(plan):
    assert "The mean of 2 orders that were planned" in words(tab(run(plan), "sources"))
    own = words(tab(run(edited(plan, "Brake", cost="500")), "sources"))
    assert "Your own entry. The records say 300 EUR." in own
    assert "The mean of 2 orders" not in own


def test_a_newer_export_updates_the_figures_and_keeps_the_users_own(plan):
    own = edited(edited(plan, "Brake", cost="500", limit="250"), "Lamp", current_interval="", mean="900")
    added = {"code": "Axle", "distribution": "exponential", "mean": "9000", "cost": "1"}
    own = own.with_table("components", [rows(own)["Brake"], rows(own)["Lamp"], added])
    own = own.with_table("vehicles", [{**row, "position": "7"} for row in own.tables["vehicles"][1:]])
    own = own.with_settings(fleet_size="20", downtime_price="50", harm={"Brake": "orange"})
    for _ in range(2):
        own = to_maintenance(records(log(days=1900, repair=3600)), own)
        brake, lamp = rows(own)["Brake"], rows(own)["Lamp"]
        assert (brake["cost"], brake["limit"], brake["failure_cost"]) == ("500", "250", "3600")
        assert brake["failure_model"] != rows(plan)["Brake"]["failure_model"]
        assert (lamp["current_interval"], lamp["mean"]) == ("", "900")
        assert (rows(own).keys(), rows(own)["Axle"]) == ({"Brake", "Lamp", "Axle"}, added)
        assert [row["position"] for row in own.tables["vehicles"]] == ["7"] * 15
        assert [own.settings[name] for name in ("fleet_size", "downtime_price")] == ["20", "50"]
        assert own.settings["records_until"] > plan.settings["records_until"]
    assert run(own).data()["components"][1]["failure_cost"] == 3600 + 6 * 50


def test_another_fleet_inherits_nothing(plan):
    other = log().replace(b"Brake", b"Belt").replace(b"Lamp", b"Fan").replace(b"Horn", b"Seat")
    filled = to_maintenance(records(other.replace(b"EUR", b"PLN")), plan.with_settings(visit_cost="900"))
    assert rows(filled).keys() == {"Belt", "Fan", "Seat"}
    assert (filled.settings["currency"], filled.settings.get("visit_cost")) == ("PLN", None)


def test_by_odometer_the_plan_is_in_km_and_drops_what_was_entered_in_days(plan):
    by_km = to_maintenance(records(log(), clock="odometer"), edited(plan, "Brake", limit="250", cost="500"))
    brake = rows(by_km)["Brake"]
    assert (by_km.settings["work_unit"], brake.get("limit"), brake["cost"]) == ("km", None, "500")
    assert float(by_km.settings["yearly_use"]) == pytest.approx(200 * 365.25, rel=1e-3)
    assert {row["daily_use"] for row in by_km.tables["vehicles"]} == {"200"}
    by_day = run(edited(plan, "Brake", cost="500")).data()
    assert run(by_km).data()["saving"]["cost"] == pytest.approx(by_day["saving"]["cost"], rel=0.1)


def test_parts_per_vehicle_count_only_once_the_records_are_fitted_again(plan):
    four = edited(plan, "Lamp", per_vehicle="4")
    waiting = run(four)
    assert waiting.data()["objective"] == run(plan).data()["objective"]
    assert waiting.warnings[0].remedy.label == "Fit again"

    fitted = fit_again(records(log()), four)
    assert (rows(fitted)["Lamp"]["per_vehicle"], rows(fitted)["Lamp"]["cost"]) == ("4", "10")
    assert float(rows(fitted)["Lamp"]["mean"]) > 2 * float(rows(plan)["Lamp"]["mean"])
    assert not any("not in the plan yet" in warning for warning in run(fitted).warnings)
    with pytest.raises(InputError, match="no longer holds the records"):
        fit_again(records(log(days=1900)), four)


def test_each_type_of_vehicle_can_have_its_own_plan(plan):
    case = records(log(heavy=2))
    whole = to_maintenance(case, Inputs())
    assert any("a plan for each type" in warning for warning in run(whole).warnings)
    assert not any("a plan for each type" in warning for warning in run(plan).warnings)
    long, short = (fit_again(case, whole.with_settings(plan_type=name)) for name in ("Long", "Short"))
    assert (long.settings["fleet_size"], len(long.tables["vehicles"])) == ("8", 8)
    assert run(short).data()["base_interval"] / run(long).data()["base_interval"] == pytest.approx(2, rel=0.2)


def test_parts_found_worn_cost_a_service_and_not_a_repair():
    lines = log().decode().split("\n")
    brakes = [at for at, line in enumerate(lines) if "Brake,Failure" in line]
    for at in brakes[::2]:
        lines[at] = lines[at].replace("Failure,3000", "Worn out,300")
    brake = rows(to_maintenance(records("\n".join(lines).encode()), Inputs()))["Brake"]
    assert (float(brake["cost"]), float(brake["failure_cost"])) == pytest.approx((300, 1650), rel=0.02)


def test_a_log_with_no_costs_asks_for_those_that_matter_and_gives_the_ratio():
    bare = "\n".join(",".join(line.split(",")[:5]) for line in log().decode().split("\n"))
    report = run(to_maintenance(records(bare.encode()), Inputs()))
    assert "It pays if a failure costs over" in report.answer
    assert report.warnings[0].startswith("Enter what a service and a failure cost for “Lamp” and “Brake”.")
    assert report.data()["saving"]["cost"] is None
    assert not {"saving", "fleet_cost"} & {figure.key for figure in report.figures}


def test_a_log_that_names_no_parts_cannot_tell_and_says_what_would():
    lines = [line.split(",") for line in log().decode().split("\n") if ",Planned," not in line]
    report = run(
        to_maintenance(records("\n".join(",".join(cells[:2]) for cells in lines).encode()), Inputs())
    )
    assert report.answer.startswith("Keep what you do. The records name no parts")
    assert [row["task"] for row in report.data()["components"]] == ["keep_today"]
    assert not any("safety-critical" in warning for warning in report.warnings)


def test_a_log_of_delays_is_spoken_of_as_incidents():
    lines = [line.split(",") for line in log().decode().split("\n") if ",Lamp,Failure," in line]
    rows = [f"{cells[0]},{cells[1]},{'Diversion' if at % 4 else 'Held'},60" for at, cells in enumerate(lines)]
    delays = "\n".join(["Date,Vehicle,Incident,Min Delay", *rows]).encode()
    report = run(to_maintenance(records(delays), Inputs()))
    assert report.answer.startswith("This log of delays shows nothing")
    assert "The incidents take about" in report.answer and "“Diversion”" in report.answer
    assert not any("safety-critical" in warning for warning in report.warnings)
    assert "leaves out" not in report.answer
    assert "incidents come at random" in words(report.main()) and "new part" not in words(report.main())


def test_a_total_says_what_it_leaves_out():
    lines = [line.split(",") for line in log().decode().split("\n") if ",Lamp,Failure," in line]
    rows = [f"{cells[0]},{cells[1] if at % 4 else ''},{'AB'[at % 2]},60" for at, cells in enumerate(lines)]
    report = run(
        to_maintenance(records("\n".join(["Date,Vehicle,Incident,Min Delay", *rows]).encode()), Inputs())
    )
    assert report.answer.endswith("That leaves out the 25% of incidents that name no part or no vehicle.")


def test_the_page_its_workbook_and_advise_give_one_plan(plan, orders, tmp_path, capsys):
    (tmp_path / "parts.csv").write_text("code,severity,cost\nbrake,orange,450\n")
    command = advise(capsys, orders, "--parts", tmp_path / "parts.csv", "--downtime-price", "80")
    inputs = edited(plan, "Brake", severity="orange", cost="450").with_settings(downtime_price="80")
    report = run(inputs)
    subject = Subject("", "", CATALOGUE["maintenance"], inputs, build_case(ANALYSIS, inputs), report)
    (tmp_path / "plan.xlsx").write_bytes(
        export([replace(subject, report=replace(report, sections=()))], "xlsx")
    )
    main(["plan", str(tmp_path / "plan.xlsx"), "--json"])
    workbook = json.loads(capsys.readouterr().out)
    for key in ("components", "saving", "objective"):
        assert command[key] == workbook[key] == report.data()[key]


@pytest.mark.parametrize(
    ("parts", "told"),
    [
        ("code,cost\nBrake,1\nBreak,2\n", 'row 3, column "code", value "Break": The records do not name'),
        ("code,warning_time\nLamp,\nBrake,30\n", "parts.csv, row 3"),
        ("code,cost [PLN]\nBrake,1\n", "This file is in PLN, but the other inputs are in EUR"),
        ("code,limit [km]\nBrake,1\n", "This file is in km, but the other inputs are in days"),
    ],
)
def test_a_fault_in_the_parts_is_placed_there(orders, tmp_path, capsys, parts, told):
    (tmp_path / "parts.csv").write_text(parts)
    assert told in advise(capsys, orders, "--parts", tmp_path / "parts.csv")


def test_the_parts_may_override_a_lifetime_or_add_one(orders, tmp_path, capsys):
    (tmp_path / "parts.csv").write_text(
        "code,distribution,mean,std,cost,failure_cost\nBrake,exponential,500,,,\nBelt,gamma,200,40,10,500\n"
    )
    tasks = {
        row["code"]: row["task"]
        for row in advise(capsys, orders, "--parts", tmp_path / "parts.csv")["components"]
    }
    assert (tasks["Brake"], tasks["Belt"]) == ("run_to_failure", "replace")
    assert "no such type" in advise(capsys, orders, "--plan-type", "Tram")


def test_the_totals_of_real_logs_are_near_what_they_record(public_data, capsys):
    """The excavators cost 17,506,068 in 35 machine-years, with planned and ungrouped work."""
    result = advise(capsys, public_data / "excavators.csv")
    assert {row["task"] for row in result["components"]} <= {"run_to_failure", "keep_today"}
    assert result["objective"] * 365.25 == pytest.approx(17_506_068 / 35, rel=0.3)
