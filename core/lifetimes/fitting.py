"""Fitted distributions with their bounds, the choice among them, and the wear-out verdict."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property

import numpy as np

from core.checks import one_of, within
from core.errors import InputError
from core.lifetimes.distributions import Family, Lifetime, Uncertainty, unit_quantile
from core.lifetimes.life_data import LifeData, normal_score
from core.lifetimes.likelihood import NoMaximum, maximise
from core.lifetimes.profile import Profile

# Two or three failures that happen to lie close together give narrow bounds on a steep shape.
FEWEST_FAILURES = 5
# Below this standard error of ln(shape) and ln(scale), the two kinds of bounds agree.
_SMALL_ERROR = 0.02
_CLEARLY_BETTER = 4  # in AICc
_FAR_BEYOND = 2  # times the longest life on record
_EARLY_SHARE = 0.02  # plans and protection studies set their limits about here
_MARGIN = 1.1  # for limits at other shares, and for a family that is not quite right
_WIDEST_STRETCH = 3.0


class Bounds(StrEnum):
    """How confidence bounds are found."""

    WALD = "wald"  # from the curvature at the peak; too narrow with few failures
    LIKELIHOOD = "likelihood"  # from the likelihood ratio, corrected for small samples


class Verdict(StrEnum):
    """Whether the failure rate rises with age, so that servicing can prevent failures."""

    WEARS_OUT = "wears out"
    EARLY_FAILURES = "early failures"
    RANDOM = "random"
    TOO_LITTLE_DATA = "too little data"


@dataclass(frozen=True)
class Estimate:
    """A ``value`` with its two-sided confidence bounds, ``low`` and ``high``, all in one unit."""

    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Fit:
    """A maximum-likelihood fit, with two-sided bounds at its ``confidence``. Ages are in the data's unit.

    Attributes:
        lifetime: The likeliest distribution.
        uncertainty: The errors of its parameters, for a plan or a protection study. With likelihood
            bounds they are widened until they give the same lower bound on early failures.
        log_likelihood: At the peak.
        failures: The number that the fit rests on.
        confidence: From 0 to 1.
    """

    lifetime: Lifetime
    uncertainty: Uncertainty
    log_likelihood: float
    failures: int
    confidence: float = 0.95
    _profile: Profile | None = field(default=None, repr=False, compare=False)

    @property
    def aicc(self) -> float:
        """Lower is better. The sample size is the number of failures; with too few it is infinite."""
        parameters = 1 if self.lifetime.family is Family.EXPONENTIAL else 2
        spare = self.failures - parameters - 1
        return 2 * parameters * self.failures / spare - 2 * self.log_likelihood if spare > 0 else math.inf

    @cached_property
    def shape(self) -> Estimate:
        """The shape, as ``Lifetime`` defines it for the family."""
        if self._profile and self.lifetime.family not in (Family.EXPONENTIAL, Family.NORMAL):
            return Estimate(self.lifetime.shape, *self._profile.shape_bounds(normal_score(self.confidence)))
        return self._around(self.lifetime.shape, self.uncertainty.shape_error)

    @cached_property
    def scale(self) -> Estimate:
        """The scale, as ``Lifetime`` defines it for the family."""
        if self._profile:
            return self._derived(lambda lifetime: lifetime.scale)
        return self._around(self.lifetime.scale, self.uncertainty.scale_error)

    @cached_property
    def mean(self) -> Estimate:
        """The mean life."""
        return self._derived(lambda lifetime: lifetime.mean)

    @cached_property
    def std(self) -> Estimate:
        """The standard deviation of the life."""
        if self._profile and self.lifetime.family is Family.NORMAL:
            return Estimate(self.lifetime.std, *self._profile.shape_bounds(normal_score(self.confidence)))
        return self._derived(lambda lifetime: lifetime.std)

    @cached_property
    def b10(self) -> Estimate:
        """The age by which a tenth have failed."""
        return self.quantile(0.1)

    def quantile(self, probability: float) -> Estimate:
        """The age by which this share, from 0 to 1, has failed."""
        within(probability, 0, 1, "probability")
        return self._derived(lambda lifetime: float(lifetime.quantile(probability)))

    def _around(self, value: float, log_error: float) -> Estimate:
        reach = normal_score(self.confidence) * log_error
        if not reach < 700:
            return Estimate(value, 0.0, math.inf)
        return Estimate(value, value * math.exp(-reach), value * math.exp(reach))

    def _derived(self, quantity: Callable[[Lifetime], float]) -> Estimate:
        """For a quantity that is proportional to the scale. Wald bounds come from the delta method."""
        lifetime, errors, step = self.lifetime, self.uncertainty, 1e-6
        value, slope = quantity(lifetime), 0.0
        if value == 0 or math.isinf(value):
            return Estimate(value, 0.0, math.inf)
        if self._profile:
            return Estimate(value, *self._profile.bounds(quantity, normal_score(self.confidence)))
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
    """Every family tried on one set of lifetimes.

    Attributes:
        data: The lifetimes.
        fitted: Each family's fit, the best by AICc first.
        unfitted: Why each of the others has none.
        bounds: How the bounds of the fits are found.
    """

    data: LifeData
    fitted: Mapping[Family, Fit]
    unfitted: Mapping[Family, str]
    bounds: Bounds = Bounds.WALD

    @property
    def best(self) -> Fit | None:
        """The fit with the lowest AICc."""
        return next(iter(self.fitted.values()), None)

    @property
    def suggested(self) -> Fit | None:
        """The fit to use: the best, but no exponential where the verdict rules that out.

        Bounds on a family that was picked for fitting best are too narrow. So with likelihood bounds the
        Weibull stands, unless another family of two parameters is clearly better. So it does for
        inspections and late entries, which hide the young ages where the families differ most.
        """
        shaped = (fit for family, fit in self.fitted.items() if family is not Family.EXPONENTIAL)
        weibull = self.fitted.get(Family.WEIBULL)
        wary = self.bounds is Bounds.LIKELIHOOD or self.data.inspected or self.data.truncated
        if wary and weibull and self.data.failures >= FEWEST_FAILURES:
            rival = next(shaped)
            return rival if rival.aicc < weibull.aicc - _CLEARLY_BETTER else weibull
        return next(shaped) if self.verdict in (Verdict.WEARS_OUT, Verdict.EARLY_FAILURES) else self.best

    def mean_is_known(self, fit: Fit) -> bool:
        """False where this fit's mean life lies so far beyond the records that it is only a guess."""
        return bool(fit.lifetime.mean <= _FAR_BEYOND * self.data.times.max())

    @cached_property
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


def fit(
    data: LifeData,
    family: Family | str = Family.WEIBULL,
    confidence: float = 0.95,
    bounds: Bounds | str = Bounds.WALD,
) -> Fit:
    """Fits one family by maximum likelihood. Raises InputError, saying why, where no fit exists.

    Args:
        data: The lifetimes, in any one unit.
        family: The distribution to fit.
        confidence: Of the two-sided bounds, from 0 to 1.
        bounds: ``wald``, or ``likelihood``, which keeps its confidence with few failures.

    >>> data = LifeData([1, 2, 3, 4, 5, 6], [1, 1, 1, 1, 1, 0], counts=[1, 1, 1, 1, 1, 100])
    >>> shape = fit(data, "weibull", bounds="likelihood").shape
    >>> round(shape.value, 4), shape.low < 1 < shape.high
    (1.2155, True)
    """
    family = Lifetime(family, 1.0, 1.0).family  # type: ignore[arg-type]
    bounds = one_of(Bounds, bounds, setting="bounds")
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
    lifetime = Lifetime(family, float(peak.shape), float(peak.scale))
    errors = Uncertainty(shape_error, scale_error, min(max(float(correlation), -1.0), 1.0))
    found = Fit(lifetime, errors, float(peak.log_likelihood), data.failures, confidence)
    if bounds is Bounds.WALD or max(shape_error, scale_error) < _SMALL_ERROR:
        return found
    profile = Profile(data, lifetime, errors)
    return replace(found, uncertainty=_widened(lifetime, errors, profile), _profile=profile)


def _widened(lifetime: Lifetime, errors: Uncertainty, profile: Profile) -> Uncertainty:
    """Whoever draws lifetimes from a normal distribution of errors then gets the honest lower bound."""
    score = normal_score(0.9)
    low = profile.bound(lambda other: float(other.quantile(_EARLY_SHARE)), -score)
    stretches, turn = np.geomspace(1, _WIDEST_STRETCH, 12), np.linspace(0, 2 * math.pi, 48)
    radii = score * stretches[:, None]
    with np.errstate(all="ignore"):
        shapes = lifetime.shape * np.exp(radii * errors.shape_error * np.cos(turn))
        scales = np.exp(radii * errors.scale_error * np.cos(turn - math.acos(errors.correlation)))
        reached = np.nan_to_num(
            lifetime.scale * scales * unit_quantile(lifetime.family, shapes, _EARLY_SHARE)
        )
    stretch = _MARGIN * float(np.interp(-low, -reached.min(axis=1), stretches))
    return replace(errors, shape_error=errors.shape_error * stretch, scale_error=errors.scale_error * stretch)


def fit_all(data: LifeData, confidence: float = 0.95, bounds: Bounds | str = Bounds.WALD) -> Fits:
    """Fits all five families and ranks them by AICc. One that has no fit does not stop the others.

    ``data``, ``confidence`` and ``bounds`` are as in ``fit``.

    >>> fits = fit_all(LifeData([82, 95, 101, 104, 110, 118, 125]), bounds="likelihood")
    >>> fits.verdict.value, fits.suggested.lifetime.family.value
    ('wears out', 'weibull')
    """
    normal_score(confidence)
    bounds = one_of(Bounds, bounds, setting="bounds")
    found: list[Fit] = []
    unfitted: dict[Family, str] = {}
    for family in Family:
        try:
            found.append(fit(data, family, confidence, bounds))
        except InputError as error:
            unfitted[family] = error.problem
    found.sort(key=lambda candidate: candidate.aicc)  # stable: with too few failures the exponential leads
    return Fits(data, {candidate.lifetime.family: candidate for candidate in found}, unfitted, bounds)


def _obstacle(data: LifeData, family: Family) -> str:
    """Why the likelihood has no peak, if that can be seen without searching."""
    if not data.failures:
        return "No failure has been seen at a known age."
    failure_times = data.times[data.failed]
    latest_working = data.last_working.max()
    at_once = (
        "Every part had failed by its first inspection."
        if data.inspected
        else "Every failure came within the first day, or the first step of the clock."
    )
    if family is Family.EXPONENTIAL:
        return at_once if latest_working <= 0 else ""
    if latest_working <= failure_times.min() * (1 + 1e-12):
        if data.inspected:
            return "All failures could have come at one age, so nothing shows how lifetimes vary."
        if data.failures == 1:
            return "The only failure is the longest lifetime, so nothing shows how lifetimes vary."
        return (
            "All failures came at the same age and no part outlived it, so nothing shows how lifetimes vary."
        )
    return at_once if failure_times.max() <= data.resolution else ""
