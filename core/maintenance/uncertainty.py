"""Carries the uncertainty of a fitted lifetime through to the age at which its risk turns unacceptable."""

from __future__ import annotations

from functools import cache, lru_cache

import numpy as np
from scipy import special

from core.checks import within
from core.errors import InputError
from core.lifetimes.distributions import Family, Floats, Lifetime, Uncertainty, unit_quantile
from core.maintenance.components import Component, require_amount
from core.maintenance.risk import RiskModel

DRAWS = 4_000
_SEED = 2017


@lru_cache(maxsize=64)
def resampled_ages(lifetime: Lifetime, uncertainty: Uncertainty, share: float) -> Floats:
    """The age by which this share has failed, in each of many lifetimes that the records would allow.

    ln(shape) and ln(scale) are drawn from their joint normal distribution.
    """
    require_amount(uncertainty.shape_error, zero=True, column="shape_error")
    require_amount(uncertainty.scale_error, zero=True, column="scale_error")
    correlation = uncertainty.correlation
    if not -1 <= correlation <= 1:
        raise InputError(
            "A correlation lies between -1 and 1.",
            "Correct it.",
            column="error_correlation",
            value=correlation,
        )
    first, second = _standard_draws()
    shape_error = 0.0 if lifetime.family is Family.EXPONENTIAL else uncertainty.shape_error
    shape_logs = shape_error * (correlation * first + np.sqrt(1 - correlation**2) * second)
    shapes = lifetime.shape * np.exp(np.clip(shape_logs, -20, 20))
    scales = lifetime.scale * np.exp(np.clip(uncertainty.scale_error * first, -100, 100))
    return scales * np.clip(unit_quantile(lifetime.family, shapes, share), 0, 1e100)


def chance_unacceptable(component: Component, interval: float, model: RiskModel) -> float | None:
    """The chance that the true risk is unacceptable at an interval; None with no uncertainty to go by.

    Args:
        component: With an ``uncertainty`` or a ``model``.
        interval: Between services, in work units.
        model: The weights and thresholds of risk.

    >>> part = Component("brake", Lifetime("weibull", 3, 450), "orange", 1, uncertainty=Uncertainty(0, 0.1))
    >>> round(chance_unacceptable(part, part.age_at(0.35), RiskModel()), 2)
    0.5
    """
    within(interval, 0, np.inf, "interval")
    if not component.is_uncertain or component.severity is None:
        return None
    share = model.headroom(component, model.unacceptable_above)
    if share in (0, 1):
        return 1 - share
    if component.curve is not None:
        return component.curve.chance_exceeds(share, interval)
    if component.uncertainty is None:
        return None
    ages = resampled_ages(component.lifetime, component.uncertainty, share)
    return float(np.mean(ages < interval * (1 - 1e-12)))


def lower_bound(component: Component, share: float, confidence: float) -> float:
    """With this confidence, the age by which this share has failed is at least so high."""
    if component.curve is not None:
        return component.curve.age_at(share, confidence)
    if component.uncertainty is None:
        return float(component.lifetime.quantile(share))
    return _bound(component.lifetime, component.uncertainty, share, confidence)


@lru_cache(maxsize=8192)  # a sensitivity study asks again for every component in every trial
def _bound(lifetime: Lifetime, uncertainty: Uncertainty, share: float, confidence: float) -> float:
    return float(np.quantile(resampled_ages(lifetime, uncertainty, share), 1 - confidence, method="lower"))


@cache
def _standard_draws() -> tuple[Floats, Floats]:
    """One Latin hypercube for every component, so that neither chance nor row order changes a result."""
    evenly = special.ndtri((np.arange(DRAWS) + 0.5) / DRAWS)
    return evenly, np.random.default_rng(_SEED).permutation(evenly)
