"""Life data in the layouts of Weibull++, Minitab and R. The small files are made up."""

import json

import pytest

from core import InputError
from core.lifetimes import LifeData, fit
from dashboard.analyses.fleet_data import ANALYSIS
from dashboard.analyses.framework.inputs import Inputs
from dashboard.cli import main
from dashboard.report import Control, Points, Toolbar, flatten
from tests.conftest import ROOT

INF = float("inf")


def case_file(name):
    return (ROOT / "tests" / "cases" / f"{name}.csv").read_bytes()


def is_fit_of(read, data):
    (entry,) = read["components"]
    counted = (entry["failures"], entry["censored"]) == (data.failures, data.censored)
    return counted and entry["fits"]["weibull"]["log_likelihood"] == pytest.approx(fit(data).log_likelihood)


# The shapes here and below were recomputed with scipy, independently of this code.
@pytest.mark.parametrize(
    ("name", "failures", "censored", "shape"),
    [
        ("late-entry", 29, 31, 0.89),
        ("interval-last-inspected", 24, 11, 0.59),
        ("left-interval-words", 18, 30, 1.88),
        ("inspection-counts", 51, 0, None),
        ("status-named-category", 6, 105, None),
        ("weibullpp-layout", 9, 20, None),
        ("time-status", 6, 4, None),
    ],
)
def test_files_that_were_misread(result, shown, case_of, name, failures, censored, shape):
    (entry,) = result(case_file(name))["components"]
    assert (entry["failures"], entry["censored"]) == (failures, censored)
    assert shape in (None, round(entry["fits"]["weibull"]["shape"], 2))
    shown(case_of(case_file(name), bounds="likelihood"))


@pytest.mark.parametrize(
    ("name", "shape", "scale", "unit"),
    [("circuit-breakers", 3.72675, 81.1473, ""), ("turbine-wheels", 2.17578, 46.7772, "hundred hours")],
)
def test_public_files_need_no_options(result, public_data, name, shape, scale, unit):
    read = result((public_data / f"{name}.csv").read_bytes())
    weibull = read["components"][0]["fits"]["weibull"]
    assert (weibull["shape"], weibull["scale"]) == pytest.approx((shape, scale), rel=1e-5)
    assert read["unit"] == unit


def test_inspections_are_drawn_as_turnbulls_estimate(shown, case_of):
    case = case_of(case_file("interval-last-inspected"))
    (dots,) = (mark for mark in shown(case)["life"].marks if isinstance(mark, Points))
    assert dict(zip(dots.x, dots.y * 35, strict=True)) == pytest.approx(
        {0: 35, 1000: 21, 2000: 16, 3000: 13, 4000: 11}, abs=1e-3
    )
    assert "within 67.8 hours" in ANALYSIS.run(case).answer


def test_a_mean_far_beyond_the_records_is_not_stated(case_of):
    far, near = (ANALYSIS.run(case_of(case_file(name))) for name in ("far-mean", "time-status"))
    assert "Too few have failed to tell how long it lasts" in far.answer
    assert "it lasts 774 on average" in near.answer
    assert ["mean_life" in [figure.key for figure in each.figures] for each in (far, near)] == [False, True]
    assert far.data()["components"][0]["model"]["mean"] is None


def test_five_failures_that_could_be_chance_are_not_called_worn(tmp_path, capsys):
    (tmp_path / "a.csv").write_text("hours\n30\n62\n88\n120\n170")
    entries = []
    for options in ([], ["--bounds", "wald"]):
        assert main(["lifetimes", str(tmp_path / "a.csv"), "--json", *options]) == 0
        entries += json.loads(capsys.readouterr().out)["components"]
    assert [entry["verdict"] for entry in entries] == ["too little data", "wears out"]
    assert entries[0]["fits"] == entries[1]["fits"]
    assert entries[0]["model"]["bounds"]["shape"][0] < 1 < entries[0]["fits"]["weibull"]["bounds"]["shape"][0]
    assert ANALYSIS.for_own_data(Inputs()).settings == {"bounds": "likelihood"}


@pytest.mark.parametrize(
    "text",
    [
        "Start,End,Frequency\n*,100,2\n100,250,5\n300,300,1\n400,*,7",
        "left,right,n\nNA,100,2\n100,250,5\n300,300,1\n400,Inf,7",
        "L,R,weight\n0,100,2\n100,250,5\n300,300,1\n400,NA,7",
        "time,time2,event,n\n100,NA,2,2\n100,250,3,5\n300,NA,1,1\n400,NA,0,7",
        "Number in State,Last Inspected,State F or S,State End Time\n2,0,F,100\n5,100,F,250\n1,300,F,300\n"
        "7,400,S,400",
        "From km,To km,Type,Qty\n,100,Left,2\n100,250,Interval,5\n,300,Exact,1\n400,,Right,7",
        "Ostatni przegląd;Przebieg;Stan;Liczba\n0;100;uszkodzony;2\n100;250;uszkodzony;5\n"
        "300;300;uszkodzony;1\n;400;sprawny;7",
    ],
)
def test_every_way_to_write_intervals_gives_one_result(result, text):
    data = LifeData.from_intervals([0, 100, 300, 400], [100, 250, 300, INF], [2, 5, 1, 7])
    assert is_fit_of(result(text), data)


@pytest.mark.parametrize(
    "header",
    ["start,stop,event", "Age at entry,Age at exit,Failed", "Truncation time,Hours,Status", "t0,t,delta"],
)
def test_every_way_to_write_an_entry_age_gives_one_result(result, header):
    data = LifeData([9, 14, 12, 30, 25], [1, 1, 0, 1, 0], entry=[0, 5, 8, 20, 11])
    assert is_fit_of(result(f"{header}\n0,9,1\n5,14,1\n8,12,0\n20,30,1\n11,25,0"), data)


@pytest.mark.parametrize(
    ("text", "settings", "last_working", "working"),
    [
        ("Months,Failures,Suspensions\n6,2,1\n12,1,\n18,3,9", {}, None, [1, 0, 9]),
        ("time,n.risk,n.event\n6,16,2\n12,13,1\n18,12,3", {}, None, [1, 0, 9]),
        ("Age,Inspected,Cracked\n6,20,2\n12,5,1\n18,6,4", {}, [0] * 6, [18, 4, 2]),
        ("Months,Failed,Survivors\n6,2,1\n12,1,0\n18,3,9", {"inspections": "yes"}, [0, 6, 12] * 2, [1, 0, 9]),
    ],
)
def test_rows_that_count_failed_and_working_parts(result, text, settings, last_working, working):
    counts = [2, 1, 4 if "Cracked" in text else 3, *working]
    data = LifeData([6, 12, 18] * 2, [1, 1, 1, 0, 0, 0], counts, last_working=last_working)
    assert is_fit_of(result(text, **settings), data)


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("Thousands of Cycles", "thousand cycles"),
        ("Kilocycles", "thousand cycles"),
        ("Przebieg tys. km", "thousand km"),
        ("Distance run before removal (km)", "km"),
        ("Y", ""),
    ],
)
def test_the_lifetime_and_an_f_or_s_column_are_known_under_any_name(result, header, unit):
    read = result(f"Flag,{header}\nF,31\nF,48\nS,60\nF,75")
    assert is_fit_of(read, LifeData([31, 48, 60, 75], [1, 1, 0, 1]))
    assert read["unit"] == unit


@pytest.mark.parametrize(
    ("cells", "role", "failures"), [("3 12 5 900", "count", 915), ("0 7.5 20 8", "entry", 3)]
)
def test_a_column_that_could_change_the_result_is_asked_about(result, case_of, cells, role, failures):
    text = "Hours,Status,X\n31,F,{}\n48,F,{}\n60,S,{}\n75,F,{}".format(*cells.split())
    assert "“X” is not used" in result(text)["warnings"]
    toolbars = [block for block in flatten(ANALYSIS.run(case_of(text)).main()) if isinstance(block, Toolbar)]
    assert role in [item.setting for bar in toolbars for item in bar.items if isinstance(item, Control)]
    answered = result(text, **{role: "X"})
    assert (answered["components"][0]["failures"], "“X”" in answered["warnings"]) == (failures, False)


def test_columns_that_cannot_matter_raise_no_question(result):
    rows = "1,71,31,F,5,20\n2,72,48,F,7,22\n3,75,60,S,1,21\n4,79,75,F,2,9"
    assert result(f"No,Serial,Hours,Status,Cost,Temperature\n{rows}")["warnings"] == ""


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Lower,Upper\n0,10\n5,20\n30,25", 'row 4, column "Lower".*after it had failed'),
        ("time,event,entry\n5,1,0\n7,0,9", 'row 3, column "entry".*begins after it ends'),
        ("Lower,Upper\n0,10\nsoon,20\n5,25\n6,28", 'row 3, column "Lower".*must be a number'),
        ("Hours,Status\n5,Left\n9,Interval\n12,Right", "row 3.*where the interval begins"),
        ("Age,Inspected,Failures\n6,20,2\n12,5,8", 'row 3, column "Failures".*More parts failed'),
        ("Age,Failures\n6,2\n12,2.5\n13,4", 'row 3, column "Failures".*not a number of units'),
        ("Entry [days],Hours,Status\n1,50,F\n2,70,S", "different units: hours and days"),
        ("time,status\n5,1\n9,2\n12,2", "not clear what “2” and “1” mean"),
    ],
)
def test_what_cannot_be_read_is_named(result, text, message):
    with pytest.raises(InputError, match=message):
        result(text)


@pytest.mark.parametrize(
    "text",
    [
        "From Bus Number,To Bus Number,Line R\n1,2,0.09\n2,3,0.49\n3,4,0.37",
        "from,to,weight\n1,2,40\n2,3,7\n3,5,12",
        "name,mean hours,income\nRunning,8.5,40\nRepair,3.5,-90\nParked,11.5,0",
    ],
)
def test_a_table_of_something_else_is_not_taken_for_lifetimes(result, text):
    with pytest.raises(InputError, match="Which column"):
        result(text)
