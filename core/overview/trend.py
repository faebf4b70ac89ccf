"""Whether monthly totals are really changing, how fast, and how far they wander from year to year."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from core.errors import InputError
from core.overview.months import Monthly
from core.overview.outlook import USUAL_DRIFT

_FEWEST_MONTHS, _FEWEST_EVENTS, _SEASONAL_MONTHS = 6, 12, 24
_WORTH_TELLING = 0.03  # a year
_STEEPEST = 5.0  # a year, on the log scale
_MOST_PERSISTENCE = 0.8
_USUAL_DRIFT_YEARS = 3  # the weight of the usual drift beside the log's own


class Direction(StrEnum):
    """Which way a level moves: ``rising``, ``falling``, or ``steady`` where no change is shown."""

    RISING = "rising"
    FALLING = "falling"
    STEADY = "steady"


@dataclass(frozen=True)
class Trend:
    """The change of a level, as shares: 0.05 is 5% a year.

    Attributes:
        growth: The yearly growth that fits best, whether or not it is beyond chance.
        low: Its lower 95% bound.
        high: Its upper 95% bound.
        drift: The standard deviation of a year's level about the trend, beyond chance, on the log scale.
            A short log gives the usual 0.10, and a longer one moves away from that.
        seasons_removed: Whether there were two years, so that a season cannot pass for a trend.
    """

    growth: float
    low: float
    high: float
    drift: float
    seasons_removed: bool

    @property
    def direction(self) -> Direction:
        """Rising or falling where the bounds rule out no change, and the change is 3% a year or more."""
        if self.low <= 0 <= self.high or abs(self.growth) < _WORTH_TELLING:
            return Direction.STEADY
        return Direction.RISING if self.growth > 0 else Direction.FALLING

    @property
    def shown_growth(self) -> float:
        """The growth to carry into a price: zero where chance or the seasons could explain it."""
        return self.growth if self.seasons_removed and self.direction is not Direction.STEADY else 0.0


def trend(monthly: Monthly, exposure: ArrayLike | None = None) -> Trend | None:
    """A log-linear quasi-Poisson regression on time and, from two years on, on the month of the year.

    The bounds widen where months scatter more than chance, and where one month's excess carries into
    the next. There is no trend with under six months or twelve events.

    Args:
        monthly: The history. Pass ``monthly[-36:]`` for the recent trend.
        exposure: The vehicles in service in each month, for the trend per vehicle.

    >>> months = np.arange("2021-01", "2024-01", dtype="datetime64[M]")
    >>> counts = 100 * 1.2 ** (np.arange(36) / 12)
    >>> found = trend(Monthly(months, counts, counts, counts))
    >>> round(found.growth, 3), found.direction.value
    (0.2, 'rising')
    """
    size = np.ones(len(monthly)) if exposure is None else np.asarray(exposure, float)
    if size.shape != monthly.totals.shape or not (np.isfinite(size) & (size >= 0)).all():
        raise InputError("The exposure does not match the months.", "Give a number from 0 up for each.")
    kept = np.flatnonzero(size > 0)
    totals, size = np.maximum(monthly.totals[kept], 0), size[kept]
    if len(kept) < _FEWEST_MONTHS or monthly.events[kept].sum() < _FEWEST_EVENTS or not totals.any():
        return None
    seasonal = len(kept) >= _SEASONAL_MONTHS
    season = np.unique(kept % 12 * seasonal, return_inverse=True)[1]
    slope, fitted, information = _regress(totals, size, (kept - kept.mean()) / 12, season)

    live = fitted > 0
    residuals = (totals - fitted)[live] / np.sqrt(fitted[live])
    freedom = max(len(residuals) - len(np.unique(season[live])) - 1, 1)
    by_chance = monthly.squares[kept].sum() / totals.sum()
    dispersion = max(residuals @ residuals / freedom, by_chance)
    carried = residuals[1:] @ residuals[:-1] / (dispersion * freedom)
    persistence = float(np.clip(carried, 0, _MOST_PERSISTENCE))
    inflation = (1 + persistence) / (1 - persistence)
    error = math.sqrt(dispersion * inflation / information) if information > 0 else math.inf
    margin = special.stdtrit(max(freedom / inflation, 1), 0.975) * error
    low, high = np.expm1(np.clip([slope - margin, slope + margin], -_STEEPEST, _STEEPEST)).tolist()
    return Trend(math.expm1(slope), low, high, _drift(totals, fitted, by_chance), seasonal)


def _regress(
    totals: np.ndarray, size: np.ndarray, years: np.ndarray, season: np.ndarray
) -> tuple[float, np.ndarray, float]:
    """The slope, the fitted totals and the slope's information. Each season's level is profiled out."""
    by_season = np.bincount(season, totals)

    def shares(slope: float) -> np.ndarray:
        weights = size * np.exp(np.clip(slope * years, -300, 300))
        return weights / np.bincount(season, weights)[season]

    slope, low, high = 0.0, -_STEEPEST, _STEEPEST
    for _ in range(60):  # Newton's method, held between bounds: the score falls as the slope rises
        parts = shares(slope)
        fitted, centred = by_season[season] * parts, years - np.bincount(season, parts * years)[season]
        score, information = float((totals - fitted) @ years), float(fitted @ centred**2)
        low, high = (slope, high) if score > 0 else (low, slope)
        step = score / information if information > 0 else math.inf
        if abs(step) < 1e-12 or high - low < 1e-12:
            break
        slope = slope + step if low < slope + step < high else (low + high) / 2
    return slope, fitted, information


def _drift(totals: np.ndarray, fitted: np.ndarray, by_chance: float) -> float:
    years = len(totals) // 12
    if years < 3:
        return USUAL_DRIFT
    seen, due = (values[-12 * years :].reshape(years, 12).sum(axis=1) for values in (totals, fitted))
    seen, due = seen[due > 0], due[due > 0]
    freedom = max(len(due) - 2, 1)
    beyond_chance = (((seen - due) ** 2 / due).sum() / freedom - by_chance) / due.mean()
    own = math.log1p(max(beyond_chance, 0))
    return math.sqrt((freedom * own + _USUAL_DRIFT_YEARS * USUAL_DRIFT**2) / (freedom + _USUAL_DRIFT_YEARS))
