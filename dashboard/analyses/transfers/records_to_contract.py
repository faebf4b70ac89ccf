"""From a log of orders to a contract: each group's rate and costs, the fleet's trends, and its past years."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from core import InputError
from core.flat_rate import Repairable
from core.flat_rate.past import PastRepairs, carried_rise, cost_error
from core.overview import busy_span, monthly_totals, trend, vehicles_in_service
from core.overview.outlook import USUAL_DRIFT
from dashboard.analyses.flat_rate.inputs import REPAIRS
from dashboard.analyses.flat_rate.tables import ELEMENTS, PAST_REPAIRS
from dashboard.analyses.fleet_data.inputs import reading_of
from dashboard.analyses.framework.description import Case, Transfer
from dashboard.analyses.framework.inputs import Inputs, SettingText
from dashboard.analyses.shared.units import DAYS_A_YEAR
from dashboard.analyses.transfers.origin import records_origin
from dashboard.records import Cause, FleetRecords, read_fleet
from dashboard.records.causes import SET_APART_NAMES
from dashboard.tables import cell_text
from dashboard.tables.spec import Cells

_MOST_MONTHS, _TREND_MONTHS, _LEAST_MONTHS_OF_A_YEAR = 120, 60, 6
_MOST_GROUPS = 40
_OTHER, _ALL = "Other repairs", "All repairs"
_OUTSIDE = {cause: SET_APART_NAMES[cause] for cause in (Cause.ACCIDENT, Cause.VANDALISM)}
# Past repairs are kept in bands between round amounts, so that a round cap or excess splits none of them.
_BANDS = np.outer(10.0 ** np.arange(0, 13), [1, 2, 5]).ravel()
_MONTH_NAMES = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"
# What the user negotiated or chose. Everything else describes the fleet, and the log renews it.
_KEPT = ("confidence", "margin", "callout_fee", "cap", "excess", "fee", "fee_basis", "downtime_price")


def to_contract(case: Case, contract: Inputs) -> Inputs:
    """A newer export of the same fleet keeps the user's terms, ticks and typed costs."""
    fleet = read_fleet(reading_of(case))
    months = _complete_months(fleet)
    repairs = _repairs(fleet, months)
    vehicles = _in_service(fleet, months)
    year_of_month = (np.arange(len(months)) + -len(months) % 12) // 12
    repairs["year"] = year_of_month[np.searchsorted(months, repairs["day"].to_numpy("datetime64[M]"))]
    past = PastRepairs(
        repairs["element"].to_numpy(str),
        repairs["year"].to_numpy(np.int64),
        np.ones(len(repairs)),
        repairs["cost"].to_numpy(float),
        np.bincount(year_of_month, vehicles / 12).clip(min=1e-9),
    )
    inside = repairs[~repairs["element"].isin(_OUTSIDE.values())]
    growth, inflation, drift = _trends(inside, months[-_TREND_MONTHS:], vehicles[-_TREND_MONTHS:])
    elements = _with_costs(past.repairables(growth, inflation), float(repairs["cost"].mean()))
    usual = [each for each in elements if each.id not in _OUTSIDE.values()]

    own = contract if not contract.example and contract.tables.get(PAST_REPAIRS.name) else Inputs()
    known = {row.get("element", ""): row for row in own.tables.get(ELEMENTS.name, ())}
    if known.keys().isdisjoint(each.id for each in usual):
        own, known = Inputs(), {}
    hours = repairs.groupby("element")["downtime_hours"].mean().to_dict()
    rows = [_element_row(each, hours[each.id], known.get(each.id, {})) for each in elements]
    ticked = own.settings.get("covers") or known
    covers = [each.id for each in elements if (each.id in ticked if each.id in known else each in usual)]
    settings: dict[str, SettingText] = {
        **{name: own.settings[name] for name in (*_KEPT, "periods") if name in own.settings},
        "pricing": REPAIRS,
        "work_unit": "years",
        "currency": fleet.currency or own.settings.get("currency", ""),
        "objects": str(max(1, round(vehicles[-1]))),
        "growth": _rounded(100 * growth, 3),
        "inflation": _rounded(100 * inflation, 3),
        "drift": _rounded(100 * min(math.hypot(drift, cost_error(usual)), 1), 3),
        "covers": covers,
        **_distance(fleet),
    }
    tables = {ELEMENTS.name: rows, PAST_REPAIRS.name: _past_rows(repairs, past, months, year_of_month)}
    return Inputs(tables, settings, origin=records_origin(case))


def _complete_months(fleet: FleetRecords) -> np.ndarray:
    days = fleet.orders["day"].dropna().to_numpy("datetime64[D]")
    if not len(days):
        raise InputError(
            "A contract is priced by the month, and these records have no dates.",
            "Upload a log with the date of each order.",
        )
    first, last = busy_span(days)
    if fleet.clock == "date":
        first = np.datetime64(fleet.first_day, "D") if first == days.min() else first
        last = np.datetime64(fleet.last_day, "D") if last == days.max() else last
    months = monthly_totals(days, first=first, last=last).months[-_MOST_MONTHS:]
    if not len(months):
        raise InputError("The records do not cover one whole month.", "Upload a log of a longer period.")
    stub = len(months) % 12
    return months[stub:] if stub < min(_LEAST_MONTHS_OF_A_YEAR, len(months)) else months


def _repairs(fleet: FleetRecords, months: np.ndarray) -> pd.DataFrame:
    """The jobs that mend something, each under its element. A cost of zero is a missing one."""
    jobs = fleet.jobs
    mends = jobs["cause"].isin([Cause.FAILURE, Cause.WORN, *_OUTSIDE])
    jobs = jobs[mends & np.isin(jobs["day"].to_numpy("datetime64[M]"), months)]
    if not len(jobs):
        raise InputError(
            "The records hold no repairs in a complete month.",
            "Check what each kind of order is taken to mean, under “How the file is read”.",
        )
    cost = jobs["cost"].where(jobs["cost"] > 0)
    groups = jobs["group"].astype(str)
    weights = cost.fillna(cost.mean()).fillna(1).groupby(groups).sum().drop("", errors="ignore")
    groups = groups.where(groups.isin(weights.nlargest(_MOST_GROUPS).index), _OTHER if len(weights) else _ALL)
    element = jobs["cause"].astype(str).map({cause.value: name for cause, name in _OUTSIDE.items()})
    columns = {"element": element.fillna(groups), "day": jobs["day"], "cost": cost}
    return pd.DataFrame({**columns, "downtime_hours": jobs["downtime_hours"]})


def _in_service(fleet: FleetRecords, months: np.ndarray) -> np.ndarray:
    """Vehicles in each month. A log that names none is of one object: the whole fleet."""
    vehicles = fleet.vehicles
    if fleet.clock != "date" or not len(vehicles):
        return np.full(len(months), float(max(fleet.fleet_size, 1)))
    starts, ends = vehicles[["start", "end"]].dropna().to_numpy().T
    # A month may count as complete although the log misses a few days of it. The vehicles did not leave.
    starts, ends = (
        np.where(starts <= fleet.start, starts - 31, starts),
        np.where(ends >= fleet.end, ends + 31, ends),
    )
    counts = vehicles_in_service(months, starts.astype("datetime64[D]"), ends.astype("datetime64[D]"))
    # The fleet's size leaves out mistyped numbers, and the rates must be for the same vehicles.
    real = fleet.fleet_size / max(int((vehicles["end"] >= fleet.end).sum()), 1)
    return (counts * (real or 1)).clip(min=1)


def _trends(repairs: pd.DataFrame, months: np.ndarray, vehicles: np.ndarray) -> tuple[float, float, float]:
    """Yearly growth of repairs and of their cost, and the drift."""
    days = repairs["day"].to_numpy("datetime64[D]")
    span = {"first": months[0].astype("datetime64[D]"), "last": (months[-1] + 1).astype("datetime64[D]") - 1}
    costs = repairs["cost"].to_numpy(float)
    counts, priced, spent = (monthly_totals(days, values, **span) for values in (None, costs > 0, costs))
    # The number of repairs is given here, so only the scatter of their costs is chance.
    scatter = spent.squares - spent.totals**2 / priced.totals.clip(min=1)
    by_count = trend(counts, vehicles)
    by_cost = trend(replace(spent, squares=scatter.clip(min=1e-9 * spent.squares)), priced.totals)
    growth, inflation = carried_rise(by_count), carried_rise(by_cost)
    spending = trend(spent, vehicles)
    return growth, inflation, max((one.drift for one in (by_count, spending) if one), default=USUAL_DRIFT)


def _with_costs(elements: list[Repairable], usual_cost: float) -> list[Repairable]:
    """The costliest first. A group with no cost on record takes the fleet's mean, if there is one."""
    filled = [
        replace(each, repair_cost=usual_cost, cost_std=usual_cost) if math.isnan(each.repair_cost) else each
        for each in elements
    ]
    return sorted(filled, key=lambda each: -each.rate * np.nan_to_num(each.repair_cost, nan=1))


def _element_row(element: Repairable, hours: float, known: Cells) -> Cells:
    carried = {
        "failure_rate": _rounded(element.rate),
        "failures_seen": cell_text(element.failures_seen),
        "repair_cost": _rounded(element.repair_cost),
        "cost_std": _rounded(element.cost_std),
        "downtime_hours": _rounded(hours, 3),
    }
    empty = dict.fromkeys((column.name for column in ELEMENTS.columns), "")
    typed = {name: known.get(name, "") for name in ("name", "repair_cost", "cost_std", "downtime_cost")}
    return {**empty, **typed, "element": element.id, **{name: text for name, text in carried.items() if text}}


def _past_rows(
    repairs: pd.DataFrame, past: PastRepairs, months: np.ndarray, years: np.ndarray
) -> list[Cells]:
    labels = [_year_label(months[years == year]) for year in range(len(past.object_years))]
    bands = np.where(repairs["cost"].isna(), -1, np.searchsorted(_BANDS, repairs["cost"]))
    totals = (
        repairs.groupby(["year", "element", bands])["cost"]
        .agg(["size", "mean"])
        .reset_index(level=2, drop=True)
    )
    rows: list[Cells] = [
        {"year": label, "object_years": _rounded(size, 6)}
        for label, size in zip(labels, past.object_years.tolist(), strict=True)
    ]
    return rows + [
        {"year": labels[year], "element": element, "repairs": str(count), "cost": _rounded(cost, 7)}
        for year, element, count, cost in totals.reset_index().itertuples(index=False)
    ]


def _year_label(months: np.ndarray) -> str:
    last = months[-1].astype(object)
    return f"{_MONTH_NAMES.split()[last.month - 1]} {last.year}"


def _distance(fleet: FleetRecords) -> Mapping[str, str]:
    vehicles = fleet.vehicles[fleet.vehicles["distance"] > 0]
    if fleet.clock != "date" or len(vehicles) < len(fleet.vehicles) / 2 or not len(vehicles):
        return {}
    daily = vehicles["distance"].sum() / (vehicles["end"] - vehicles["start"] + 1).sum()
    return {"yearly_distance": _rounded(daily * DAYS_A_YEAR, 3), "distance_unit": fleet.distance_unit or "km"}


def _rounded(value: float, digits: int = 5) -> str:
    return "" if math.isnan(value) else cell_text(float(f"{value:.{digits}g}"))


TRANSFERS = (
    Transfer(
        "to-contract",
        "fleet-data",
        "flat-rate",
        to_contract,
        "The contract is priced from your records. Tick what it covers under “Terms and offer”. "
        "Where the log has no costs, enter what a repair costs.",
    ),
)
