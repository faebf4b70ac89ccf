"""Fitted distributions with their bounds, the choice among them, and the wear-out verdict."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from core.checks import within
from core.errors import InputError
from core.lifetimes.distributions import Family, Lifetime, Uncertainty
from core.lifetimes.life_data import LifeData, normal_score
from core.lifetimes.likelihood import NoMaximum, maximise

# Two or three failures that happen to lie close together give narrow bounds on a steep shape.
FEWEST_FAILURES = 5


class Verdict(StrEnum):
    """Whether the failure rate rises with age, so that servicing can prevent failures."""

    WEARS_OUT = "wears out"
    EARLY_FAILURES = "early failures"
    RANDOM = "random"
    TOO_LITTLE_DATA = "too little data"


@dataclass(frozen=True)
class Estimate:
    """A value with its two-sided confidence bounds."""

    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Fit:
    """A maximum-likelihood fit. Its two-sided Wald bounds are on the log scale for positive quantities."""

    lifetime: Lifetime
    uncertainty: Uncertainty
    log_likelihood: float
    failures: int
    confidence: float = 0.95

    @property
    def aicc(self) -> float:
        """Lower is better. The sample size is the number of failures; with too few it is infinite."""
        parameters = 1 if self.lifetime.family is Family.EXPONENTIAL else 2
        spare = self.failures - parameters - 1
        return 2 * parameters * self.failures / spare - 2 * self.log_likelihood if spare > 0 else math.inf

    @property
    def shape(self) -> Estimate:
        return self._around(self.lifetime.shape, self.uncertainty.shape_error)

    @property
    def scale(self) -> Estimate:
        return self._around(self.lifetime.scale, self.uncertainty.scale_error)

    @property
    def mean(self) -> Estimate:
        return self._derived(lambda lifetime: lifetime.mean)

    @property
    def std(self) -> Estimate:
        return self._derived(lambda lifetime: lifetime.std)

    @property
    def b10(self) -> Estimate:
        """The age by which a tenth have failed."""
        return self.quantile(0.1)

    def quantile(self, probability: float) -> Estimate:
        within(probability, 0, 1, "probability")
        return self._derived(lambda lifetime: float(lifetime.quantile(probability)))

    def _around(self, value: float, log_error: float) -> Estimate:
        reach = normal_score(self.confidence) * log_error
        if not reach < 700:
            return Estimate(value, 0.0, math.inf)
        return Estimate(value, value * math.exp(-reach), value * math.exp(reach))

    def _derived(self, quantity: Callable[[Lifetime], float]) -> Estimate:
        """The delta method, for a quantity that is proportional to the scale."""
        lifetime, errors, step = self.lifetime, self.uncertainty, 1e-6
        value, slope = quantity(lifetime), 0.0
        if value == 0 or math.isinf(value):
            return Estimate(value, 0.0, math.inf)
        if errors.shape_error:
            above = quantity(replace(lifetime, shape=lifetime.shape * (1 + step)))
            below = quantity(replace(lifetime, shape=lifetime.shape * (1 - step)))
            slope = (above - below) / (2 * step * value)
        by_shape = slope * errors.shape_error
        error = math.hypot(
            by_shape + errors.correlation * errors.scale_error,
            errors.scale_error * math.sqrt(1 - errors.correlation**2),
        )
        if value > 0:
            return self._around(value, error)
        reach = normal_score(self.confidence) * error * -value  # an early quantile of a wide normal
        return Estimate(value, value - reach, value + reach)


@dataclass(frozen=True, eq=False)
class Fits:
    """Every family tried on one set of lifetimes."""

    data: LifeData
    fitted: Mapping[Family, Fit]  # the best first
    unfitted: Mapping[Family, str]  # why not

    @property
    def best(self) -> Fit | None:
        return next(iter(self.fitted.values()), None)

    @property
    def verdict(self) -> Verdict:
        """From the bounds on the Weibull shape, whichever family fits best."""
        if Family.WEIBULL not in self.fitted or self.data.failures < FEWEST_FAILURES:
            return Verdict.TOO_LITTLE_DATA
        shape = self.fitted[Family.WEIBULL].shape
        if shape.low > 1:
            return Verdict.WEARS_OUT
        if shape.high < 1:
            return Verdict.EARLY_FAILURES
        return Verdict.RANDOM if shape.high < 2 else Verdict.TOO_LITTLE_DATA


def fit(data: LifeData, family: Family | str = Family.WEIBULL, confidence: float = 0.95) -> Fit:
    """Fits one family. Raises InputError, saying why, where no fit exists."""
    family = Lifetime(family, 1.0, 1.0).family  # type: ignore[arg-type]
    normal_score(confidence)
    if obstacle := _obstacle(data, family):
        raise InputError(obstacle, "Add records from a longer period or from more vehicles.")
    try:
        peak = maximise(data, family)
    except NoMaximum:
        peak = None
    if peak is None or not (
        0 < peak.shape < math.inf and 0 < peak.scale < math.inf and np.isfinite(peak.covariance).all()
    ):
        raise InputError(f"No {family} distribution matches these lifetimes.", "Choose another family.")
    shape_error, scale_error = (math.sqrt(max(peak.covariance[i, i], 0.0)) for i in (0, 1))
    correlation = peak.covariance[0, 1] / (shape_error * scale_error) if shape_error * scale_error else 0.0
    return Fit(
        Lifetime(family, float(peak.shape), float(peak.scale)),
        Uncertainty(shape_error, scale_error, min(max(float(correlation), -1.0), 1.0)),
        float(peak.log_likelihood),
        data.failures,
        confidence,
    )


def fit_all(data: LifeData, confidence: float = 0.95) -> Fits:
    """Fits all five families and ranks them by AICc. One that has no fit does not stop the others."""
    normal_score(confidence)
    found: list[Fit] = []
    unfitted: dict[Family, str] = {}
    for family in Family:
        try:
            found.append(fit(data, family, confidence))
        except InputError as error:
            unfitted[family] = error.problem
    found.sort(key=lambda candidate: candidate.aicc)  # stable: with too few failures the exponential leads
    return Fits(data, {candidate.lifetime.family: candidate for candidate in found}, unfitted)


def _obstacle(data: LifeData, family: Family) -> str:
    """Why the likelihood has no peak, if that can be seen without searching."""
    if not data.failures:
        return "No failure has been seen at a known age."
    failure_times = data.times[data.failed]
    latest_working = (data.times - data.resolution * data.failed if data.resolution else data.times).max()
    at_once = "Every failure came within the first day, or the first step of the clock."
    if family is Family.EXPONENTIAL:
        return at_once if latest_working <= 0 else ""
    if latest_working <= failure_times.min() * (1 + 1e-12):
        if data.failures == 1:
            return "The only failure is the longest lifetime, so nothing shows how lifetimes vary."
        return (
            "All failures came at the same age and no part outlived it, so nothing shows how lifetimes vary."
        )
    return at_once if failure_times.max() <= data.resolution else ""
