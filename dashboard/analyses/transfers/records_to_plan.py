"""Carries what the records say to the maintenance plan."""

from __future__ import annotations

from core import InputError
from core.lifetimes import Family, Fit
from dashboard.analyses.fleet_data.inputs import reading_of
from dashboard.analyses.fleet_data.study import LifeStudy, study_of
from dashboard.analyses.fleet_data.wording import chosen_fit, shortfall
from dashboard.analyses.framework.description import Case, Transfer
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.transfers.origin import records_origin
from dashboard.tables import cell_text

_LIFETIME_CELLS = ("mean", "std", "shape", "scale", "shape_error", "scale_error", "error_correlation")
_IN_WORK_UNITS = ("current_interval", "limit")
_LONGEST_MEAN = 1e12


def to_maintenance(case: Case, plan: Inputs) -> Inputs:
    """What the user's own plan already says about a component, other than its lifetime, is kept."""
    study = study_of(reading_of(case))
    if not isinstance(study, LifeStudy):
        raise InputError(
            "A state log has no lifetimes.", "Upload an event log or life data under Fleet data."
        )
    ready = [name for name, fits in study.fits.items() if not shortfall(fits)]
    if not ready:
        raise InputError("No component has enough data for a plan.", "Add records from a longer period.")
    unit = study.unit_for(case) or "units"
    own = Inputs() if plan.example else plan
    same_unit = (own.settings.get("work_unit") or "days") == unit
    known = {row.get("code", ""): row for row in own.tables.get("components", ())}
    rows = []
    for name in [name for name in ready if name in case.settings["carry"]] or ready:
        used = chosen_fit(study.fits[name], name, case.settings["family"])
        assert used is not None
        kept = {
            key: text for key, text in known.get(name, {}).items() if same_unit or key not in _IN_WORK_UNITS
        }
        rows.append({"code": name, "severity": "", "cost": "", **kept, **_lifetime_cells(used)})
    if same_unit and not known.keys().isdisjoint(study.fits):  # the same fleet, with parts added by hand
        rows += [dict(row) for code, row in known.items() if code not in ready]
    settings = dict(own.settings) if same_unit else {"currency": own.settings.get("currency", "")}
    settings["work_unit"] = unit
    if study.history and not settings.get("fleet_size"):
        settings["fleet_size"] = str(study.records.fleet_size)
    return Inputs(
        {**(own.tables if same_unit else {}), "components": rows}, settings, origin=records_origin(case)
    )


def _lifetime_cells(used: Fit) -> dict[str, str]:
    lifetime, errors = used.lifetime, used.uncertainty
    values = {"scale_error": errors.scale_error}
    if lifetime.family is Family.EXPONENTIAL:
        values["mean"] = lifetime.mean
    else:
        values |= {"shape_error": errors.shape_error, "error_correlation": errors.correlation}
        if lifetime.family is Family.NORMAL:
            values |= {"mean": lifetime.mean, "std": lifetime.std}
        else:
            values |= {"shape": lifetime.shape, "scale": lifetime.scale}
            if lifetime.mean < _LONGEST_MEAN:  # for the reader: the plan computes with the shape and scale
                values["mean"] = float(f"{lifetime.mean:.4g}")
    return {
        "distribution": lifetime.family.value,
        **{key: cell_text(values.get(key)) for key in _LIFETIME_CELLS},
    }


TRANSFERS = (
    Transfer(
        "to-maintenance",
        "fleet-data",
        "maintenance",
        to_maintenance,
        "The lifetimes from your records are in the table. Fill in each severity and service cost. "
        "Tick several rows to fill them at once.",
    ),
)
