"""Verdicts, estimates and fits in plain words, and as plain data."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from core.lifetimes import Estimate, Family, Fit, Fits, Verdict
from core.lifetimes.fitting import FEWEST_FAILURES
from dashboard.analyses.fleet_data.study import LifeStudy
from dashboard.report import Caution, Remedy
from dashboard.report.formatting import MISSING, counted, number

VERDICTS = {
    Verdict.WEARS_OUT: "Wears out",
    Verdict.RANDOM: "Fails at random",
    Verdict.EARLY_FAILURES: "Fails early",
    Verdict.TOO_LITTLE_DATA: "Too little data",
}
NO_UNIT = Caution(
    "The file does not say whether lives are in days, km or another unit.",
    Remedy("Enter the unit", setting="work_unit"),
)
_ADVICE = {
    Verdict.WEARS_OUT: "It fails more often as it ages, so replacing it in time prevents failures.",
    Verdict.RANDOM: "An old part is about as good as a new one, so replacing it early prevents little or "
    "nothing.",
    Verdict.EARLY_FAILURES: "It fails most often soon after it was worked on, so replacing it early adds "
    "failures. Look at the quality of repairs and spares, and at vehicles that fail far more than others.",
}


def advice(fits: Fits) -> str:
    return _ADVICE.get(fits.verdict) or shortfall(fits)


def shortfall(fits: Fits) -> str:
    """Why there is no verdict; empty where there is one."""
    if fits.verdict is not Verdict.TOO_LITTLE_DATA:
        return ""
    failures = counted(fits.data.failures, "failure")
    if Family.WEIBULL not in fits.fitted:
        return fits.unfitted[Family.WEIBULL]
    if fits.data.failures < FEWEST_FAILURES:
        return f"Only {failures} at a known age; at least {FEWEST_FAILURES} are needed."
    return f"With {failures} at a known age, it could be wearing out fast or not at all."


def chosen_fit(fits: Fits, name: str, families: Mapping[str, str]) -> Fit | None:
    """The user's family where it has a fit, or else the suggested one."""
    chosen = (fit for family, fit in fits.fitted.items() if family == families.get(name))
    return next(chosen, fits.suggested)


def family_name(family: Family) -> str:
    return family.value.capitalize()


def span(estimate: Estimate | None) -> str:
    """The bounds of a lifetime, which cannot be below zero."""
    return f"{number(max(estimate.low, 0))} to {number(max(estimate.high, 0))}" if estimate else MISSING


def life(estimate: Estimate | None) -> float | None:
    return max(estimate.value, 0.0) if estimate and math.isfinite(estimate.value) else None


def component_data(study: LifeStudy, name: str, used: Fit | None) -> dict[str, Any]:
    fits = study.fits[name]
    return {
        "component": name,
        "failures": fits.data.failures,
        "censored": fits.data.censored,
        "failures_recorded": study.recorded[name],
        **{total.role: total.by_component[name] for total in study.totals},
        "verdict": fits.verdict.value,
        "held_back": shortfall(fits) or None,
        **fits_data(fits, used),
    }


def model_data(fits: Fits, used: Fit | None) -> dict[str, Any] | None:
    """The fit in use, with no mean where that lies far beyond the records."""
    if used is None:
        return None
    data = {"family": used.lifetime.family.value, **_fit_data(used)}
    for name in () if fits.mean_is_known(used) else ("mean", "std"):
        data[name], data["bounds"][name] = None, [None, None]
    return data


def fits_data(fits: Fits, used: Fit | None) -> dict[str, Any]:
    return {
        "best": fits.best and fits.best.lifetime.family.value,
        "used": used and used.lifetime.family.value,
        "fits": {family.value: _fit_data(fit) for family, fit in fits.fitted.items()},
        "unfitted": {family.value: reason for family, reason in fits.unfitted.items()},
    }


def _fit_data(fit: Fit) -> dict[str, Any]:
    estimates = {"shape": fit.shape, "scale": fit.scale, "mean": fit.mean, "std": fit.std, "b10": fit.b10}
    return {
        **{name: _finite(estimate.value) for name, estimate in estimates.items()},
        "log_likelihood": fit.log_likelihood,
        "aicc": _finite(fit.aicc),
        "bounds": {
            name: [_finite(estimate.low), _finite(estimate.high)] for name, estimate in estimates.items()
        },
        "uncertainty": asdict(fit.uncertainty),
    }


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
