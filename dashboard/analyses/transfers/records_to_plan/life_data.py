"""What a list of lifetimes says about each component."""

from __future__ import annotations

from core import InputError
from core.failure_models import FailureModel, Reason
from core.lifetimes import Family, Fit
from core.lifetimes.fitting import FEWEST_FAILURES
from dashboard.analyses.fleet_data.inputs import FleetSettings, reading_of
from dashboard.analyses.fleet_data.study import LifeStudy, study_of
from dashboard.analyses.fleet_data.wording import chosen_fit, shortfall
from dashboard.analyses.framework.description import Case
from dashboard.analyses.maintenance.carried import Entry
from dashboard.analyses.transfers.records_to_plan.merging import FITTED
from dashboard.report.formatting import counted
from dashboard.tables import cell_text

_LONGEST_MEAN = 1e12


def unit_of(case: Case) -> str:
    return study(case).unit_for(case) or "units"


def components(case: Case) -> list[str]:
    return list(study(case).fits)


def entries(case: Case) -> list[Entry]:
    if not study(case).fits:
        raise InputError("The records hold no lifetimes.", "Add records from a longer period.")
    ticked = [name for name in components(case) if name in FleetSettings.of(case).carry]
    return [entry for name in ticked or components(case) for entry in fit_entries(case, name)]


def fit_entries(case: Case, name: str) -> list[Entry]:
    fits = study(case).fits[name]
    fit = None if shortfall(fits) else chosen_fit(fits, name, FleetSettings.of(case).family)
    if fit is None:
        reason = Reason.FEW_FAILURES if fits.data.failures < FEWEST_FAILURES else Reason.WEAR_UNCLEAR
        cells, source = {"failure_model": FailureModel(reason).to_text()}, shortfall(fits)
    else:
        cells = _lifetime_cells(fit)
        source = (
            f"The {fit.lifetime.family} distribution, fitted to {counted(fits.data.failures, 'failure')}."
        )
    return [
        Entry(name, column, cells.get(column, ""), source if column == "mean" else "") for column in FITTED
    ]


def study(case: Case) -> LifeStudy:
    found = study_of(reading_of(case))
    assert isinstance(found, LifeStudy)
    return found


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
    return {"distribution": lifetime.family.value, **{key: cell_text(value) for key, value in values.items()}}
