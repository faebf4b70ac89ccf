"""Fills the maintenance plan from the fleet's records, and keeps what the user has entered there."""

from __future__ import annotations

from dataclasses import replace
from pathlib import PurePath
from types import ModuleType

from core import InputError
from core.maintenance import Objective
from dashboard.analyses.fleet_data.inputs import reading_of
from dashboard.analyses.fleet_data.model_inputs import ModelSettings
from dashboard.analyses.framework.description import Case, Transfer
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.maintenance import calendar
from dashboard.analyses.maintenance.carried import CARRIED, FILE, FITTED_WITH, FLEET, Carried, Entry
from dashboard.analyses.maintenance.cautions import REFIT
from dashboard.analyses.maintenance.tables import COMPONENTS
from dashboard.analyses.transfers.origin import records_origin
from dashboard.analyses.transfers.records_to_plan import life_data, merging, work_orders
from dashboard.analyses.transfers.records_to_plan.vehicles import vehicle_tables
from dashboard.records import kind_of, read_fleet
from dashboard.report.formatting import named


def to_maintenance(case: Case, plan: Inputs) -> Inputs:
    chosen = ModelSettings.of(case).plan_type
    return _refill(case, Inputs() if plan.example else plan, chosen)


def _refill(case: Case, plan: Inputs, plan_type: str) -> Inputs:
    source = source_of(case)
    plan, own = merging.in_unit(plan, merging.own_entries(plan), source.unit_of(case))
    if own.keys().isdisjoint(source.components(case)):
        plan, own = merging.for_another_fleet(plan), {}
    return fill_plan(case, plan, own, plan_type or str(plan.settings.get("plan_type", "")))


def source_of(case: Case) -> ModuleType:
    """``life_data`` or ``work_orders``. Each gives the records' ``unit_of`` work and their ``components``."""
    kind = kind_of(reading_of(case))
    if kind == "states":
        raise InputError("A state log has no lifetimes.", "Upload work orders or life data under Fleet data.")
    return life_data if kind == "life" else work_orders


def fill_plan(case: Case, plan: Inputs, own: merging.Own, plan_type: str) -> Inputs:
    """``own`` holds the cells, by code and column, that win over the records."""
    source, before = source_of(case), Carried.from_rows(plan.tables.get(CARRIED.name, ()))
    fleet = read_fleet(reading_of(case)) if source is work_orders else None
    plan_type = plan_type if fleet and plan_type in work_orders.vehicle_types(fleet) else ""
    entries = work_orders.entries(case, own, plan_type) if fleet else life_data.entries(case)
    entries.append(Entry(FLEET, FITTED_WITH + "plan_type", plan_type))
    entries += [Entry(FLEET, FILE, file.key, file.name) for file in case.files]

    components, entries = merging.components(plan, own, before, entries)
    settings = merging.settings(plan, before, Carried(entries))
    settings |= {"work_unit": source.unit_of(case), "plan_type": plan_type}
    if not (before and settings.get("objective")):
        settings["objective"] = Objective.POLICY.value
    tables = {**plan.tables, COMPONENTS.name: components}
    if fleet:
        of_vehicles, vehicle_entries = vehicle_tables(fleet, plan_type, tables, before, Carried(entries))
        tables |= of_vehicles
        entries += vehicle_entries
        # Outlook knows an event by this name, so it must outlast the file's.
        settings["calendar_name"] = settings.get("calendar_name") or PurePath(case.files[0].name).stem
        country = calendar.country_of_currency(str(settings.get("currency", "")))
        settings["country"] = settings.get("country") or country
    tables[CARRIED.name] = Carried(entries).rows()
    return replace(plan, tables=tables, settings=settings, example="", origin=records_origin(case))


def fit_again(case: Case, plan: Inputs) -> Inputs:
    """Fleet data may hold other records by now, as when the plan is a saved scenario."""
    files = Carried.from_rows(plan.tables.get(CARRIED.name, ())).every(FILE)
    if {file.value for file in files}.isdisjoint(file.key for file in case.files):
        raise InputError(
            "Fleet data no longer holds the records that this plan came from.",
            f"Upload {named(file.source for file in files) or 'them'} or a newer export there, and press "
            "“Plan maintenance”. Your own entries are kept.",
        )
    return _refill(case, plan, "")


TRANSFERS = (
    Transfer(
        "to-maintenance",
        "fleet-data",
        "maintenance",
        to_maintenance,
        "The plan is filled from your records. “Sources” says where each figure came from.",
    ),
    Transfer(
        REFIT, "fleet-data", "maintenance", fit_again, "The records were fitted again, with your entries."
    ),
)
