"""Fleet data: what the fleet's own records say about its repairs, its lifetimes and its states."""

from __future__ import annotations

from dataclasses import replace

from core import InputError
from core.lifetimes import Bounds
from dashboard.analyses.fleet_data import demonstration_depot as depot
from dashboard.analyses.fleet_data.demonstration import FILES
from dashboard.analyses.fleet_data.inputs import (
    COMPANIONS,
    LIFETIMES_OPTIONS,
    SETTINGS,
    STATES_OPTIONS,
    reading_of,
)
from dashboard.analyses.fleet_data.life_summary import LifeReport, command_report
from dashboard.analyses.fleet_data.overview_data import rows_table
from dashboard.analyses.fleet_data.overview_settings import OverviewSettings
from dashboard.analyses.fleet_data.reading_step import ACCEPT_PROPOSALS, setup
from dashboard.analyses.fleet_data.state_summary import StateReport
from dashboard.analyses.fleet_data.study import LifeStudy, study_of
from dashboard.analyses.fleet_data.summary import LogReport
from dashboard.analyses.framework.description import Analysis, Case, Command, Example, Output
from dashboard.records import kind_of, read_fleet
from dashboard.report import Report

_OTHER_KINDS = {"life": ("life data", "lifetimes"), "states": ("a state log", "states")}


def run(case: Case) -> Report:
    if kind_of(reading_of(case)) != "events":
        return _fitted(case)
    report = LogReport(case)
    built = report.build()
    if not len(report.overview.whole.vehicles):
        return built
    # The page has a tab of lifetimes, so its data hold them too.
    return replace(built, data=lambda: {**built.data(), **_fitted(case).data()})


def _fitted(case: Case) -> Report:
    study = study_of(reading_of(case))
    return (
        LifeReport(case, study).build() if isinstance(study, LifeStudy) else StateReport(case, study).build()
    )


def _require(case: Case, *kinds: str) -> None:
    if (kind := kind_of(reading_of(case))) not in kinds:
        name, command = _OTHER_KINDS[kind]
        raise InputError(
            f"This looks like {name}.",
            f"Use “fleetrisk {command}”, or say --kind events if its rows are failures.",
            file=case.files[0].name,
        )


def _run_overview(case: Case) -> Report:
    _require(case, "events")
    return LogReport(case).build()


def _run_lifetimes(case: Case) -> Report:
    _require(case, "events", "life")
    study = study_of(reading_of(case))
    assert isinstance(study, LifeStudy)
    return command_report(case, study)


def _run_states(case: Case) -> Report:
    return run(replace(case, settings={**case.settings, "kind": "states"}))


def _example(key: str, title: str, provenance: str, **settings: str | list[str]) -> Example:
    _, name, content = FILES[key]
    return Example(key, title, provenance, settings=settings, files={name: content})


ANALYSIS = Analysis(
    name="fleet-data",
    run=run,
    commands=(
        Command(
            "overview",
            "Show where a log's repairs, cost and downtime go, and what to expect next.",
            run=_run_overview,
            settings=(*LIFETIMES_OPTIONS, "months", "segment"),
            companions=COMPANIONS,
            outputs=(
                Output(
                    "rows",
                    "write each row's line number, group and action to this CSV file",
                    lambda case: rows_table(read_fleet(reading_of(case))),
                ),
            ),
        ),
        Command(
            "lifetimes",
            "Fit lifetimes to an event log or life data.",
            run=_run_lifetimes,
            settings=LIFETIMES_OPTIONS,
            companions=COMPANIONS,
        ),
        Command(
            "states",
            "Count transitions and durations in a state log.",
            run=_run_states,
            settings=STATES_OPTIONS,
        ),
    ),
    examples=(
        Example(
            "depot",
            "Made-up work orders of 48 trams, with a register",
            "Made up: six years drawn at random from known distributions, with free text and the faults "
            "of an export. Brakes, pantographs and compressors truly wear out; inverters do not, yet are "
            "exchanged every year; two trams have faulty doors.",
            settings={"bounds": Bounds.LIKELIHOOD.value},
            files={depot.ORDERS_FILE: depot.work_orders, depot.REGISTER_FILE: depot.register},
        ),
        _example(
            "trams",
            "Made-up log of 40 trams, by component",
            "Made up: five years of records drawn at random from known distributions. Four parts truly "
            "wear out, the inverter fails early, the door drive fails at random, and two trams have faulty "
            "displays.",
        ),
        _example(
            "bearings",
            "Made-up lives of 240 bearings",
            "Made up: drawn at random from known distributions. Axle bearings wear out; motor bearings do "
            "not.",
            bounds=Bounds.LIKELIHOOD.value,
        ),
        _example(
            "buses",
            "Made-up state log of 20 buses",
            "Made up: 60 days drawn at random from a known model of five states.",
            available=["In service", "Parked"],
        ),
    ),
    settings=tuple({each.name: each for each in (*SETTINGS, *OverviewSettings.declared())}.values()),
    files="Upload work orders or fault reports (vehicle, date, and a component or free text), a list of "
    "lifetimes, or a log of vehicle states. Several files of one kind are read as one, and a register of "
    "vehicles or a list of codes can go with them.",
    transfers=(ACCEPT_PROPOSALS,),
    setup=setup,
    for_own_data=lambda own: own.with_settings(bounds=own.settings.get("bounds") or Bounds.LIKELIHOOD.value),
)
