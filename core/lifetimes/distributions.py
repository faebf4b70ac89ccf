"""The one lifetime distribution type, in five families.

Built on ``scipy.special`` because ``scipy.stats`` is slow to import and to call.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from core.errors import InputError

__all__ = ["Family", "Lifetime", "Uncertainty"]

Floats = NDArray[np.float64]


class Family(StrEnum):
    """The distributions that a lifetime can follow."""

    EXPONENTIAL = "exponential"
    NORMAL = "normal"
    LOGNORMAL = "lognormal"
    WEIBULL = "weibull"
    GAMMA = "gamma"


@dataclass(frozen=True)
class Lifetime:
    """A distribution of the time to failure. With ``z = t / scale``:

    ===========  ==========================  =========================  ===================
    family       F(t)                        shape                      scale
    ===========  ==========================  =========================  ===================
    exponential  1 - exp(-z)                 always 1                   mean
    normal       Phi((z - 1) / shape)        std / mean                 mean
    lognormal    Phi(ln(z) / shape)          std of ln(t)               median
    weibull      1 - exp(-z ** shape)        slope                      characteristic life
    gamma        P(shape, z)                 shape                      1 / rate
    ===========  ==========================  =========================  ===================

    The scale, and every age given to a method or returned by one, is in the caller's unit of work.

    >>> round(float(Lifetime("weibull", shape=2, scale=1000).quantile(0.1)))
    325
    """

    family: Family
    shape: float
    scale: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "family", _family(self.family))
        _require_positive(self.shape, "shape")
        _require_positive(self.scale, "scale")
        if self.family is Family.EXPONENTIAL and self.shape != 1:
            raise InputError(
                "An exponential lifetime has no shape.",
                "Leave the shape empty, or choose weibull.",
                column="shape",
                value=self.shape,
            )

    @classmethod
    def from_moments(cls, family: Family | str, mean: float, std: float | None = None) -> Lifetime:
        """The member of a family with this mean and standard deviation. An exponential ignores ``std``."""
        family = _family(family)
        _require_positive(mean, "mean")
        if family is Family.EXPONENTIAL:
            return cls(family, 1.0, mean)
        if std is None:
            raise InputError(
                f"A {family} lifetime needs a standard deviation.",
                "Enter it, or choose exponential, which needs only the mean.",
                column="std",
            )
        _require_positive(std, "std")
        spread = std / mean
        if not 1e-6 <= spread <= 1e6:
            raise InputError(
                "The standard deviation and the mean are more than a million times apart.",
                "Check that both are in the same unit.",
                column="std",
                value=std,
            )
        if family is Family.NORMAL:
            return cls(family, spread, mean)
        if family is Family.LOGNORMAL:
            variance = math.log1p(spread**2)
            return cls(family, math.sqrt(variance), mean * math.exp(-variance / 2))
        if family is Family.GAMMA:
            return cls(family, spread**-2, mean * spread**2)
        shape = _weibull_shape(spread)
        return cls(family, shape, mean / math.gamma(1 + 1 / shape))

    @property
    def mean(self) -> float:
        """The mean life. Infinite where it is too large for a float."""
        with np.errstate(over="ignore"):
            match self.family:
                case Family.LOGNORMAL:
                    return float(self.scale * np.exp(self.shape**2 / 2))
                case Family.WEIBULL:
                    return float(self.scale * special.gamma(1 + 1 / self.shape))
                case Family.GAMMA:
                    return self.scale * self.shape
                case _:
                    return self.scale

    @property
    def std(self) -> float:
        """The standard deviation of the life."""
        with np.errstate(over="ignore"):
            match self.family:
                case Family.LOGNORMAL:
                    return float(self.mean * np.sqrt(np.expm1(self.shape**2)))
                case Family.WEIBULL:
                    return float(self.mean * np.sqrt(np.expm1(_weibull_log_moment_ratio(self.shape))))
                case Family.GAMMA:
                    return self.scale * math.sqrt(self.shape)
                case _:
                    return self.scale * self.shape

    def cdf(self, age: ArrayLike) -> Floats:
        """The probability of failing by ``age``. A normal has some of it below zero."""
        z = np.asarray(age, dtype=float) / self.scale
        with np.errstate(divide="ignore", over="ignore"):
            match self.family:
                case Family.NORMAL:
                    return special.ndtr((z - 1) / self.shape)
                case Family.LOGNORMAL:
                    return special.ndtr(np.log(np.maximum(z, 0)) / self.shape)
                case Family.GAMMA:
                    return special.gammainc(self.shape, np.maximum(z, 0))
                case _:
                    return -np.expm1(-(np.maximum(z, 0) ** self.shape))

    def survival(self, age: ArrayLike) -> Floats:
        """``1 - cdf``, accurate in the far tail."""
        z = np.asarray(age, dtype=float) / self.scale
        with np.errstate(divide="ignore", over="ignore"):
            match self.family:
                case Family.NORMAL:
                    return special.ndtr((1 - z) / self.shape)
                case Family.LOGNORMAL:
                    return special.ndtr(-np.log(np.maximum(z, 0)) / self.shape)
                case Family.GAMMA:
                    return special.gammaincc(self.shape, np.maximum(z, 0))
                case _:
                    return np.exp(-(np.maximum(z, 0) ** self.shape))

    def density(self, age: ArrayLike) -> Floats:
        """The probability of failing at ``age``, per unit of age."""
        z = np.asarray(age, dtype=float) / self.scale
        shape = self.shape
        root = shape * math.sqrt(2 * math.pi)
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            match self.family:
                case Family.NORMAL:
                    return np.exp(-(((z - 1) / shape) ** 2) / 2) / (root * self.scale)
                case Family.LOGNORMAL:
                    unit = np.where(z > 0, np.exp(-((np.log(z) / shape) ** 2) / 2) / (root * z), 0.0)
                case Family.GAMMA:
                    unit = np.exp(special.xlogy(shape - 1, z) - z - special.gammaln(shape))
                case _:
                    unit = shape * np.exp(special.xlogy(shape - 1, z) - z**shape)
        return np.where(z >= 0, unit, 0.0) / self.scale

    def quantile(self, probability: ArrayLike) -> Floats:
        """The age by which this share has failed."""
        return self.scale * unit_quantile(self.family, self.shape, probability)


@dataclass(frozen=True)
class Uncertainty:
    """How well records pin a lifetime down.

    Attributes:
        shape_error: The standard error of ln(shape).
        scale_error: The standard error of ln(scale).
        correlation: Between the two, from -1 to 1.
    """

    shape_error: float
    scale_error: float
    correlation: float = 0.0


def unit_quantile(family: Family, shape: float | Floats, probability: ArrayLike) -> Floats:
    """The quantile at a scale of 1, for many shapes at once."""
    p = np.asarray(probability, dtype=float)
    with np.errstate(divide="ignore", over="ignore"):
        match family:
            case Family.NORMAL:
                return 1 + shape * special.ndtri(p)
            case Family.LOGNORMAL:
                return np.exp(shape * special.ndtri(p))
            case Family.GAMMA:
                return special.gammaincinv(shape, p)
            case _:
                return (-np.log1p(-p)) ** (1 / shape)


def _family(name: Family | str) -> Family:
    try:
        return Family(name)
    except ValueError:
        raise InputError(
            "This distribution is not known.",
            f"Use one of: {', '.join(Family)}.",
            column="distribution",
            value=name,
        ) from None


def _require_positive(value: float, column: str) -> None:
    if not (math.isfinite(value) and value > 0):
        raise InputError(
            f"The {column} of a lifetime must be above zero.",
            "Enter a positive number.",
            column=column,
            value=value,
        )


def _weibull_log_moment_ratio(shape: float) -> float:
    """ln(E[t^2] / E[t]^2), which falls as the shape grows."""
    x = 1 / shape
    if x < 1e-4:  # the two log-gammas cancel to rounding noise here, so use their series
        return x * x * (math.pi**2 / 6 - 2 * float(special.zeta(3)) * x)
    return math.lgamma(1 + 2 * x) - 2 * math.lgamma(1 + x)


def _weibull_shape(spread: float) -> float:
    target = math.log1p(spread**2)
    low, high = 1e-2, 1e7
    for _ in range(60):
        middle = math.sqrt(low * high)
        if _weibull_log_moment_ratio(middle) > target:
            low = middle
        else:
            high = middle
    # Rounding lets std == mean come out as exactly 1, the edge between wearing out and not.
    return float(f"{low:.13g}")
