"""What the pages are sent, for a made-up analysis whose answer is twice its hours."""

import io
import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import openpyxl
import pytest
from dash import html
from plotly.utils import PlotlyJSONEncoder

from dashboard import cache
from dashboard.analyses.fleet_data.demonstration import life_data
from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.app import create_app
from dashboard.charts import page_figure
from dashboard.pages.changes import changes_from, readings
from dashboard.pages.slide_layout import fitted
from dashboard.pages.views import reply
from dashboard.report import (
    METHOD,
    Amount,
    Axis,
    Bars,
    Caution,
    Chart,
    Field,
    Finding,
    KeyFigure,
    Money,
    Note,
    Remedy,
    Report,
    ResultTable,
    Section,
    Share,
    Words,
)
from dashboard.widgets.native import Plot

ROOM = {"width": 840, "zoom": 1}


def run(case):
    cost = 2 * case.settings["hours"]
    table = ResultTable("parts", "Parts", [Field("Name"), Field("Cost")], [["=1+1", 1234.5]])
    return Report(
        f"It costs {cost:g}.",
        [KeyFigure("cost", "Cost", Money(cost, "EUR"), better="lower")],
        main=lambda: [table],
        warnings=[Caution("First doubt.", Remedy("Look 6 hours ahead", {"hours": "6"})), "Second.", "Third."],
        assumptions=["An assumption."],
        sections=[Section(METHOD, "Method", lambda: [Note("A formula.")]), Section("more", "More", list)],
        findings=[Finding("A finding.", Money(cost, "EUR", "a year"), "Saving", "more")],
    )


@pytest.fixture
def client(monkeypatch):
    monkeypatch.setattr(
        "dashboard.analyses.forecast.ANALYSIS", replace(CATALOGUE["forecast"].load(), run=run)
    )
    cache.clear()
    yield create_app(loopback=True).server.test_client()
    cache.clear()


def post(client, route, name="forecast", /, **body):
    return client.post(f"/api/{name}/{route}", json=body).json


def view(client, **body):
    return post(client, "view", **{"tab": "summary", **ROOM, **body})


def set_hours(client, hours):
    return post(client, "setting", setting="hours", entry="", value=hours, revision=0)


def text(component):
    if isinstance(component, dict):
        return text(component["props"].get("children"))
    return " ".join(filter(None, map(text, component))) if isinstance(component, list) else component or ""


def test_summary_is_first_with_two_warnings_and_method_is_last_with_the_rest(client):
    shown = view(client)
    assert shown["tabs"] == ["summary", "more", "method"]
    assert "First doubt. Look 6 hours ahead Second." in text(shown["summary"])
    assert "Third" not in text(shown["summary"])
    method = text(post(client, "tab", tab="method", **ROOM)["content"])
    assert method == "Further warnings Third. What the answer rests on An assumption. A formula."


def test_only_the_open_tab_is_built_and_an_unknown_one_gives_the_summary(client):
    assert view(client, tab="more")["summary"] is None
    assert "Parts" in text(view(client, tab="gone")["summary"])


@pytest.mark.parametrize("body", [[], {"tab": "summary"}, {"tab": "summary", "width": "wide", "zoom": 1}])
def test_a_malformed_request_for_a_view_is_refused(client, body):
    assert client.post("/api/forecast/view", json=body).status_code == 400


def test_a_pinned_baseline_is_measured_from_until_it_is_unpinned_and_can_be_returned_to(client):
    set_hours(client, "10")
    post(client, "baseline", action="pin")
    assert "This is the baseline" in text(view(client)["parts"]["figures"])
    set_hours(client, "12")
    assert "+4 (+20%), worse" in text(view(client)["parts"]["figures"])
    post(client, "baseline", action="restore")
    assert text(view(client)["parts"]["answer"]) == "It costs 20."
    post(client, "undo")
    post(client, "baseline", action="unpin")
    assert "worse" not in text(view(client)["parts"]["figures"])
    assert "No baseline" in post(client, "baseline", action="restore")["refused"]["messages"][0]


def test_without_a_pin_changes_are_from_the_page_as_it_was_opened(client):
    set_hours(client, "10")
    opening = view(client)["figures"]
    set_hours(client, "5")
    assert "-10 (-50%), better" in text(view(client, opening=opening)["parts"]["figures"])
    for nonsense in (7, ["cost"], {"cost": {"value": "x", "unit": "EUR", "shown": 1}}):
        assert "Changes" not in text(view(client, opening=nonsense)["parts"]["figures"])


@pytest.mark.parametrize(
    ("before", "after", "words", "better"),
    [
        (Share(0.8), Share(0.85), "+5 points", True),
        (Money(43_091), Money(-1_943_437), "-1.99 million", False),
        (Amount(50, "days"), Amount(40, "days"), "-10 (-20%)", False),
        (Amount(50, "days"), Amount(50, "days"), "no change", None),
        (Money(5, "EUR"), Money(20, "PLN"), "was 5.00 EUR", None),
        (Words("SIL 1"), Words("SIL 2"), "was SIL 1", None),
        (Amount(None, text="Never"), Amount(3, "days"), "was Never", None),
    ],
)
def test_a_change_is_worded_by_its_kind(before, after, words, better):
    figure = KeyFigure("it", "It", before, better="higher")
    change = changes_from(readings([figure]), [replace(figure, quantity=after)])["it"]
    assert (change.text, change.better) == (words, better)


def test_a_result_table_downloads_as_a_workbook_with_numbers_and_inert_text(client):
    book = client.get("/api/forecast/download?place=:main&key=table:parts&kind=xlsx").data
    name, cost = list(openpyxl.load_workbook(io.BytesIO(book)).active.rows)[-1]
    assert (name.value, name.data_type, cost.value) == ("=1+1", "s", 1234.5)


def test_the_briefing_has_only_own_data(client):
    set_hours(client, "500")
    assert "A finding" not in text(post(client, "briefing", "start")["content"])
    assert "own data" in client.get("/export/pptx?briefing=1").json["refused"]["messages"][0]
    rates = (io.BytesIO(b"from,to,rate\nUp,Down,0.1\nDown,Up,0.4\n"), "rates.csv")
    client.post("/api/forecast/upload", data={"file": rates})
    content = post(client, "briefing", "start")["content"]
    assert "Saving 1,000 EUR a year Forecast  · rates.csv A finding." in text(content)
    assert "/forecast?tab=more" in json.dumps(content)
    assert text(view(client)["parts"]["scenario-status"]) == "Not saved"


def test_on_a_phone_the_bars_have_the_width_and_on_a_large_screen_the_type_grows():
    names = Axis(categories=["Pantograph contact strip · 318 days", "Brake linkage · 53 days"])
    chart = Chart("bars", "Bars", Axis(), names, [Bars("", [0, 1], [3, 4])])
    phone = page_figure(chart, 338, 1)[0]["layout"]
    assert 338 - phone["margin"]["l"] - phone["margin"]["r"] > 280
    assert [note["text"] for note in phone["annotations"]] == names.categories
    assert page_figure(chart, 1250, 1.25)[0]["layout"]["font"]["size"] == 15


def test_a_long_table_runs_on_over_slides_and_loses_no_row():
    names = [f"Part {number}" for number in range(36)]
    slides = list(fitted([ResultTable("parts", "Parts", [Field("Name")], [[name] for name in names])]))
    assert len(slides) > 1
    assert [name for (block,) in slides for (name,) in block.children[1].rows] == names


def test_scenarios_from_before_the_password_are_offered_to_their_browser_alone(monkeypatch):
    before = create_app().server.test_client()
    before.post("/api/fleet-data/upload", data={"file": (io.BytesIO(life_data()), "lives.csv")})
    revision = post(before, "revision", "fleet-data", revision=0)["revision"]
    before.post(
        "/api/fleet-data/save", json={"name": "Mine", "note": "", "update": False, "revision": revision}
    )

    monkeypatch.setenv("FLEETRISK_PASSWORD", "made-up phrase")
    server = create_app().server
    owner, teammate = server.test_client(), server.test_client()
    owner._cookies = before._cookies
    for member in (owner, teammate):
        member.post("/login", data={"password": "made-up phrase"})
    assert "0 scenarios" in post(teammate, "hand-over", "scenarios")["notice"]["text"]
    assert "1 scenario " in post(owner, "hand-over", "scenarios")["notice"]["text"]
    shared = json.loads(teammate.get("/api/scenarios/file").data)
    assert ([scenario["name"] for scenario in shared["scenarios"]], len(shared["files"])) == (["Mine"], 1)
    assert "0 scenarios" in post(owner, "hand-over", "scenarios")["notice"]["text"]


def test_a_view_asked_for_ahead_of_its_edit_never_shows_the_inputs_before_it(client, monkeypatch):
    revision = set_hours(client, "10")["revision"]
    assert view(client, revision=revision + 1) == {}

    other, unsent = client.application.test_client(), ["12"]

    def pause(seconds):
        if seconds and unsent:  # the edit arrives in another thread while the view waits
            with ThreadPoolExecutor() as pool:
                pool.submit(set_hours, other, unsent.pop()).result()

    monkeypatch.setattr("dashboard.pages.analysis_view.time", SimpleNamespace(sleep=pause))
    shown = view(client, revision=revision + 1)
    assert (shown["revision"], text(shown["parts"]["answer"])) == (revision + 1, "It costs 24.")


def test_a_reply_holds_what_the_encoder_of_dash_would_write():
    plot = Plot(figure={"x": np.array([1.0, np.nan])}, least=None)
    content = [html.Div([html.B("a"), plot, None], className="b", **{"data-c": 1, "aria-label": "d"})]
    assert reply(content=content).json == {"content": json.loads(json.dumps(content, cls=PlotlyJSONEncoder))}
