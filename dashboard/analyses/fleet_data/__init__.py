"""Fleet data: from the fleet's own records to lifetimes and to a model of its states."""

from __future__ import annotations

from dataclasses import replace

from core import InputError
from dashboard.analyses.fleet_data.demonstration import FILES
from dashboard.analyses.fleet_data.inputs import (
    COMPANIONS,
    LIFETIMES_OPTIONS,
    SETTINGS,
    STATES_OPTIONS,
    reading_of,
)
from dashboard.analyses.fleet_data.life_summary import LifeReport
from dashboard.analyses.fleet_data.reading_step import setup
from dashboard.analyses.fleet_data.state_summary import StateReport
from dashboard.analyses.fleet_data.study import LifeStudy, study_of
from dashboard.analyses.framework.description import Analysis, Case, Command, Example
from dashboard.records.rows import layouts_of
from dashboard.report import Report


def run(case: Case) -> Report:
    study = study_of(reading_of(case))
    return (
        LifeReport(case, study).build() if isinstance(study, LifeStudy) else StateReport(case, study).build()
    )


def _run_lifetimes(case: Case) -> Report:
    if layouts_of(reading_of(case))[0].kind == "states":
        raise InputError(
            "This looks like a state log.",
            "Use “fleetrisk states”, or say --kind events if its rows are failures.",
            file=case.files[0].name,
        )
    return run(case)


def _run_states(case: Case) -> Report:
    return run(replace(case, settings={**case.settings, "kind": "states"}))


def _example(key: str, title: str, provenance: str, **settings: list[str]) -> Example:
    _, name, content = FILES[key]
    return Example(key, title, provenance, settings=settings, files={name: content})


ANALYSIS = Analysis(
    name="fleet-data",
    run=run,
    commands=(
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
        _example(
            "trams",
            "Made-up work orders of 40 trams",
            "Made up: five years of records drawn at random from known distributions. Four parts truly "
            "wear out, the inverter fails early, the door drive fails at random, and two trams have faulty "
            "displays.",
        ),
        _example(
            "bearings",
            "Made-up lives of 240 bearings",
            "Made up: drawn at random from known distributions. Axle bearings wear out; motor bearings do "
            "not.",
        ),
        _example(
            "buses",
            "Made-up state log of 20 buses",
            "Made up: 60 days drawn at random from a known model of five states.",
            available=["In service", "Parked"],
        ),
    ),
    settings=SETTINGS,
    files="Upload work orders or fault reports (vehicle, component, date), a list of lifetimes, or a log of "
    "vehicle states. Several files of one kind are read as one.",
    setup=setup,
)
