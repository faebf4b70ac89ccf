"""Tells the user's own entries from what earlier records said, and lays them over what these say."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from dashboard.analyses.framework.inputs import Inputs, SettingText
from dashboard.analyses.maintenance import ANALYSIS
from dashboard.analyses.maintenance.calendar.inputs import VEHICLES
from dashboard.analyses.maintenance.carried import CARRIED, FLEET, Carried, Entry
from dashboard.analyses.maintenance.tables import COMPONENTS
from dashboard.tables import normalise
from dashboard.tables.spec import Cells

Own = Mapping[str, Mapping[str, str]]

LIFETIME = ("distribution", "mean", "std", "shape", "scale")
FITTED = (*LIFETIME, "shape_error", "scale_error", "error_correlation", "failure_model")
_COLUMNS = tuple(column.name for column in COMPONENTS.columns)
_IN_WORK_UNITS = {column.name for column in COMPONENTS.columns if "{work_unit}" in column.unit} | {*FITTED}
_SETTINGS_IN_WORK_UNITS = {each.name for each in ANALYSIS.settings if "{work_unit}" in each.unit}
# These hold for an operator, whichever of its fleets is planned.
_OF_THE_OPERATOR = ("currency", "country", "region", "working_days", "closed_days")


def own_entries(plan: Inputs) -> Own:
    """By code, the cells that differ from what the records said. A cell that was cleared is one of them."""
    carried, own = Carried.from_rows(plan.tables.get(CARRIED.name, ())), {}
    for row in plan.tables.get(COMPONENTS.name, ()):
        code = row.get("code", "")
        cells = {name: row.get(name, "") for name in _COLUMNS if name != "code"}
        changed = {name: text for name, text in cells.items() if carried.differs(code, name, text)}
        if not carried.get(code, "distribution"):  # a lifetime typed in before there were records gives way
            changed = {name: text for name, text in changed.items() if name not in FITTED}
        elif not changed.keys().isdisjoint(FITTED):  # its cells only make sense together
            changed |= {name: cells[name] for name in FITTED}
        own[code] = changed
    return own


def in_unit(plan: Inputs, own: Own, unit: str) -> tuple[Inputs, Own]:
    """Without all that was entered in another unit of work."""
    if normalise(str(plan.settings.get("work_unit") or "days")) == normalise(unit):
        return plan, own
    rows = [{"code": code} for code in own]
    settings = {name: text for name, text in plan.settings.items() if name not in _SETTINGS_IN_WORK_UNITS}
    vehicles = [{**row, "position": "", "daily_use": ""} for row in plan.tables.get(VEHICLES.name, ())]
    tables = {**plan.tables, COMPONENTS.name: rows, VEHICLES.name: vehicles}
    kept = {
        code: {name: text for name, text in cells.items() if name not in _IN_WORK_UNITS}
        for code, cells in own.items()
    }
    return Inputs(tables, settings), kept


def for_another_fleet(plan: Inputs) -> Inputs:
    kept = {name: text for name, text in plan.settings.items() if name in _OF_THE_OPERATOR}
    if Carried.from_rows(plan.tables.get(CARRIED.name, ())).value(FLEET, "currency"):
        kept = {name: text for name, text in kept.items() if name not in ("currency", "country", "region")}
    return Inputs(settings=kept)


def components(
    plan: Inputs, own: Own, before: Carried, entries: list[Entry]
) -> tuple[list[Cells], list[Entry]]:
    """The rows of the table, and the entries that go with them.

    A row that the user deleted stays deleted. One that the records no longer name stays if the user has
    entered anything in it.
    """
    rows: dict[str, dict[str, str]] = {}
    for entry in entries:
        if entry.code != FLEET and entry.entry in _COLUMNS:
            rows.setdefault(entry.code, {"code": entry.code})[entry.entry] = entry.value
    old = {row.get("code", ""): row for row in plan.tables.get(COMPONENTS.name, ())}
    merged = [
        _overlaid(row, own.get(code, {}))
        for code, row in rows.items()
        if code in old or not before.get(code, "distribution")
    ]
    rated = plan.settings.get("harm")
    beyond = [
        code
        for code, row in old.items()
        if code not in rows
        and any(row.get(name) for name in FITTED)
        and (
            own.get(code)
            or not before.get(code, "distribution")
            or (isinstance(rated, Mapping) and code in rated)
        )
    ]
    earlier = [entry for entry in before.entries if entry.code in beyond and entry.is_of_component]
    return [*merged, *(old[code] for code in beyond)], [*entries, *earlier]


def _overlaid(row: Cells, own: Cells) -> Cells:
    """A spread or a scale of the user's cannot stand beside the fitted shape and its errors."""
    given = {name for name in LIFETIME if own.get(name)}
    cleared: Sequence[str] = ()
    if given & {"distribution", "std", "scale"}:
        cleared = ("std", "shape", "scale", "shape_error", "scale_error", "error_correlation")
    if "scale" in given:
        cleared = (*cleared, "mean")
    if "mean" in given:
        cleared = (*cleared, "scale")
    wear = (
        {"distribution": "weibull"}
        if given & {"shape", "std"} and row["distribution"] in ("", "exponential")
        else {}
    )
    return {**row, **dict.fromkeys(cleared, ""), **wear, **own}


def settings(plan: Inputs, before: Carried, now: Carried) -> dict[str, SettingText]:
    merged = dict(plan.settings)
    for name in (each.name for each in ANALYSIS.settings):
        text = merged.get(name, "")
        is_own = text and isinstance(text, str) and before.differs(FLEET, name, text)
        if not is_own and (now.get(FLEET, name) or before.get(FLEET, name)):
            merged[name] = now.value(FLEET, name)
    # The costs that were just carried are in this currency, whatever the label was.
    if (currency := now.value(FLEET, "currency")) and currency != before.value(FLEET, "currency"):
        merged["currency"] = currency
    return merged
