"""What a log of work orders says about each component, and about the fleet."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from core import InputError
from core.failure_models import Assessment, Decision, Reason
from dashboard.analyses.fleet_data.failure_models import EVERY_TYPE, log_models, models_of
from dashboard.analyses.fleet_data.inputs import BEST, FleetSettings, reading_of
from dashboard.analyses.fleet_data.model_sentences import caveat_sentences, type_difference, what_was_done
from dashboard.analyses.fleet_data.overview import overview_of
from dashboard.analyses.fleet_data.terms import Terms
from dashboard.analyses.framework.description import Case
from dashboard.analyses.maintenance.carried import (
    CAVEAT,
    FITTED_WITH,
    FLEET,
    INCIDENTS,
    LEFT_OUT,
    ROWS,
    TYPE,
    TYPES_DIFFER,
    VEHICLES,
    Entry,
)
from dashboard.analyses.maintenance.tables import COMPONENTS
from dashboard.analyses.shared.lifetime_columns import model_summary
from dashboard.analyses.shared.units import DAYS_A_YEAR
from dashboard.analyses.transfers.records_to_plan import life_data
from dashboard.analyses.transfers.records_to_plan.costs import COST_COLUMNS, cost_entries
from dashboard.analyses.transfers.records_to_plan.lately import costs_lately, failures_lately
from dashboard.analyses.transfers.records_to_plan.merging import Own
from dashboard.analyses.transfers.records_to_plan.vehicles import daily_use, in_service
from dashboard.records import Cause, FleetRecords, read_fleet
from dashboard.records.screening import ALL_PARTS
from dashboard.report.formatting import counted, number, percent
from dashboard.tables import cell_text, parse_value

_SHAPE_THE_FIT = ("per_vehicle", "current_interval")
_MOST_TYPES = 40
_NOTABLE_SHARE = 0.1

_INTERVAL = "The usual distance between {planned}."
_NO_INTERVAL = "The records show no regular planned replacement."
_STATED = "As given under Fleet data."
_POSITIONS = "The records name {positions}."
_ONE_PART = "The records name no positions, so it counts as one part."
_FITTED = "Fitted to {failures}."
_LEFT_OUT = "{share} of the repairs name no part or no vehicle, so the plan's totals leave them out."
_ONE_NAME = (
    "The records name no parts, so all orders count as one part. That is right only if they concern one."
)


def unit_of(case: Case) -> str:
    fleet = read_fleet(reading_of(case))
    return fleet.unit if fleet.clock == "date" else FleetSettings.of(case).work_unit or fleet.unit or "units"


def components(case: Case) -> list[str]:
    return list(log_models(case, EVERY_TYPE).components)


def vehicle_types(fleet: FleetRecords) -> dict[str, int]:
    """The vehicles in service of each type, the commonest first; empty where they are all of one."""
    counts = in_service(fleet, "")["type"].astype(str).value_counts().drop("", errors="ignore")
    return {str(name): int(count) for name, count in counts.items()} if len(counts) > 1 else {}


def entries(case: Case, own: Own, plan_type: str) -> list[Entry]:
    fleet, unit = read_fleet(reading_of(case)), unit_of(case)
    given = {code: _choices(code, cells) for code, cells in own.items()}
    assessed = models_of(case, given, plan_type or EVERY_TYPE)
    if not assessed:
        raise InputError(
            "No order names a part that failed.", "Check how Fleet data reads and groups the orders."
        )
    jobs = fleet.jobs[[*COST_COLUMNS, "day"]]
    if plan_type:
        jobs = jobs[jobs["vehicle"].isin(fleet.vehicles.index[fleet.vehicles["type"] == plan_type])]
    by_group = dict(iter(jobs.groupby("group", observed=True))) if fleet.groups_from else {ALL_PARTS: jobs}
    found = list(_kind_of_rows(case, fleet, assessed))
    if not fleet.groups_from and not _wears(assessed):
        # The parts of a whole vehicle fail at random together, however each of them wears.
        assessed = {code: _left_open(each) for code, each in assessed.items()}
    families = FleetSettings.of(case).family
    found += _fleet_entries(fleet, jobs, unit, plan_type)
    models = list(assessed.values())
    caveats = [*caveat_sentences(models), *failures_lately(fleet, models, plan_type), *costs_lately(jobs)]
    found += [Entry(FLEET, CAVEAT, "", sentence) for sentence in caveats]
    for code, assessment in list(assessed.items())[: COMPONENTS.max_rows]:
        # A distribution that the user chose under Fleet data overrules the model.
        is_chosen = families.get(code, BEST) != BEST and code in life_data.components(case)
        found += life_data.fit_entries(case, code) if is_chosen else _model_entries(assessment, unit)
        found += _practice_entries(assessment, given.get(code, {}))
        found += cost_entries(by_group.get(code, jobs[:0]), assessment)
    return found


def _kind_of_rows(case: Case, fleet: FleetRecords, assessed: Mapping[str, Assessment]) -> Iterator[Entry]:
    if not fleet.groups_from:
        yield Entry(FLEET, CAVEAT, "", _ONE_NAME) if _wears(assessed) else Entry(FLEET, ROWS, VEHICLES)
    elif (
        fleet.has("downtime") and not fleet.has("cost") and Terms.of(overview_of(reading_of(case))).of_delays
    ):
        yield Entry(FLEET, ROWS, INCIDENTS)


def _wears(assessed: Mapping[str, Assessment]) -> bool:
    return any(each.model.decision is Decision.PLAN for each in assessed.values())


def _left_open(found: Assessment) -> Assessment:
    reason = Reason.WEAR_UNCLEAR if found.model.has_lifetime else found.model.reason
    return replace(found, model=replace(found.model, reason=reason), caveats=())


def _choices(code: str, cells: Mapping[str, str]) -> dict[str, Any]:
    choices = {}
    for name in _SHAPE_THE_FIT:
        try:
            choices[name] = parse_value(COMPONENTS.column(name), cells.get(name, ""))
        except InputError as error:
            error.remedy += f" It stands in the plan's row of “{code}”."
            raise
    return choices


def _model_entries(found: Assessment, unit: str) -> Iterator[Entry]:
    code, model = found.component, found.model
    counts = _FITTED.format(failures=counted(found.failures, "failure"))
    source = " ".join([counts, model.reason.finding, *what_was_done(found, unit)])
    for column, value in model_summary(model).items():
        yield Entry(code, column, cell_text(value), source if column == "mean" else "")
    yield Entry(code, "failure_model", model.to_text())
    yield Entry(code, FITTED_WITH + "per_vehicle", str(found.per_vehicle))
    yield Entry(code, FITTED_WITH + "current_interval", cell_text(found.current_interval))


def _practice_entries(found: Assessment, given: Mapping[str, Any]) -> Iterator[Entry]:
    """What the user entered is no word of the records, or the next export would take it back."""
    code = found.component
    if given.get("per_vehicle") is None:
        source = _POSITIONS.format(positions=counted(found.positions, "position"))
        source = _STATED if found.choices.per_vehicle else source if found.positions > 1 else _ONE_PART
        yield Entry(code, "per_vehicle", str(found.per_vehicle) if found.per_vehicle > 1 else "", source)
    if given.get("current_interval") is None:
        interval, source = found.current_interval, _STATED
        if not found.choices.current_interval:
            interval = interval and float(f"{interval:.3g}")
            planned = counted(found.planned, "planned replacement")
            source = _INTERVAL.format(planned=planned) if interval else _NO_INTERVAL
        yield Entry(code, "current_interval", cell_text(interval), source)

    if found.type_rates:
        yield Entry(code, TYPES_DIFFER, "", type_difference(found))


def _fleet_entries(fleet: FleetRecords, jobs: pd.DataFrame, unit: str, plan_type: str) -> Iterator[Entry]:
    vehicles = in_service(fleet, plan_type)
    yield Entry(
        FLEET, "fleet_size", str(max(len(vehicles), 1)), "The vehicles in service when the records end."
    )
    if fleet.currency:
        yield Entry(FLEET, "currency", fleet.currency, "As the records have it.")
    if fleet.clock != "date" and len(use := daily_use(fleet).reindex(vehicles.index).dropna()):
        source = f"The mean of {counted(len(use), 'vehicle')}, by their readings."
        yield Entry(FLEET, "yearly_use", cell_text(float(f"{use.mean() * DAYS_A_YEAR:.4g}")), source)
    if fleet.last_day:
        yield Entry(FLEET, "records_until", fleet.last_day.isoformat())
    for name, count in list(vehicle_types(fleet).items())[:_MOST_TYPES]:
        yield Entry(FLEET, TYPE, name, f"{name} ({number(count)})")

    repairs = jobs[jobs["cause"] == Cause.FAILURE]
    nameless = (repairs["vehicle"] == "") | ((repairs["group"] == "") & bool(fleet.groups_from))
    if nameless.mean() > _NOTABLE_SHARE:
        share = percent(nameless.mean(), 0)
        yield Entry(FLEET, LEFT_OUT, share)
        yield Entry(FLEET, CAVEAT, "", _LEFT_OUT.format(share=share))
