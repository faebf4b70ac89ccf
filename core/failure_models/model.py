"""A component's model of failure: the few explanations that its records leave open, each with its chance."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from core.checks import whole, within
from core.errors import InputError
from core.failure_models import text_form
from core.failure_models.curves import TINY, log_failures, log_first_failure, read
from core.failure_models.decisions import Decision, Reason
from core.failure_models.laws import LOG_AGES, Law, normal_nodes
from core.failure_models.text_form import Hypothesis
from core.lifetimes.distributions import Family, Floats, Lifetime
from core.lifetimes.fitting import Estimate

_ERRORS, _ERROR_WEIGHTS = normal_nodes(9)


@dataclass(frozen=True)
class FailureModel:
    """How one part fails, and how well that is known. Ages are in the log's unit, from a new part.

    ``reason`` says what to do with it, and ``hypotheses`` are internal. ``horizon`` is the age over which
    the failures of a part whose repairs do not renew it are averaged.
    ``assess`` makes a model from records.

    >>> model = FailureModel.from_text("wears; weibull 3 400 0.05 1")
    >>> round(model.age_at(0.1)), round(model.age_at(0.1, confidence=0.9))
    (212, 198)
    >>> FailureModel.from_text(model.to_text()) == model
    True
    """

    reason: Reason
    hypotheses: tuple[Hypothesis, ...] = ()
    horizon: float = 0.0

    @classmethod
    def of(cls, lifetime: Lifetime) -> FailureModel:
        """The model of a part whose ``lifetime`` is known for certain."""
        law = Law(lifetime.family, lifetime.shape)
        reason = Reason.EARLY_FAILURES if law.variation > 1 + 1e-9 else Reason.RANDOM
        return cls(Reason.WEARS if law.wears else reason, (Hypothesis(law, lifetime.mean, 0.0, 1.0),))

    @classmethod
    def from_text(cls, text: str) -> FailureModel:
        """Reads what ``to_text`` wrote. Raises InputError for anything else."""
        return cls(*text_form.parse(text))

    def to_text(self) -> str:
        """The whole model on one line, for a table cell."""
        return text_form.written(self.reason, self.hypotheses, self.horizon)

    @property
    def decision(self) -> Decision:
        """Whether to plan renewals, run to failure or keep today's practice."""
        return self.reason.decision

    @property
    def has_lifetime(self) -> bool:
        """False where no failure gives anything to compute with."""
        return bool(self.hypotheses)

    @property
    def wear_chance(self) -> float:
        """The chance that the part wears out, from 0 to 1."""
        return self.chance_of(lambda law: law.wears)

    @property
    def overhaul(self) -> bool:
        """Whether repairs leave the part aged, so that only an overhaul renews it."""
        return self.chance_of(lambda law: law.age_kept > 0) > 0.5

    @property
    def weak_share(self) -> float:
        """The share of new parts that are faulty and fail soon."""
        return float(self._weights @ [one.law.weak_share for one in self.hypotheses])

    @property
    def age_kept(self) -> float:
        """The share of its age that a repair leaves the part with, where it fails at its mean life."""
        return float(self._weights @ [min(one.law.age_kept, one.law.age_cap or 1) for one in self.hypotheses])

    @property
    def use_spread(self) -> float:
        """The standard deviation between vehicles of ln(how fast they use up its life)."""
        return float(self._weights @ [one.law.use_spread for one in self.hypotheses])

    @cached_property
    def mean(self) -> float:
        """The mean life of a new part."""
        return self._quantile(self._log_means, 0.5)

    @cached_property
    def failure_rate(self) -> float:
        """Failures per unit of age of a part that is never serviced."""
        rates = (_ERROR_WEIGHTS @ self._rates(one, one.mean_error * _ERRORS) for one in self.hypotheses)
        return float(sum(weight * rate for weight, rate in zip(self._weights, rates, strict=True)))

    @cached_property
    def lifetime(self) -> Lifetime:
        """The Weibull with this mean and the typical spread of a sound part's life."""
        mean = self.mean
        variation = math.exp(self._weights @ [math.log(one.law.variation) for one in self.hypotheses])
        return Lifetime.from_moments(Family.WEIBULL, mean, mean * variation)

    def chance_of(self, test: Callable[[Law], bool]) -> float:
        """The summed chance of the explanations whose law passes ``test``."""
        return min(float(self._weights @ [test(one.law) for one in self.hypotheses]), 1.0)

    def scaled(self, factor: float) -> FailureModel:
        """The same model with every life ``factor`` times as long."""
        lives = (replace(one, mean=text_form.rounded(one.mean * factor, 4)) for one in self.hypotheses)
        return FailureModel(self.reason, tuple(lives), text_form.rounded(self.horizon * factor, 3))

    def expected_failures(self, ages: ArrayLike) -> Floats:
        """The failures to expect by each of ``ages``, where each is put right as the records show."""
        return self._at(self._failures, ages)

    def failure_probability(self, ages: ArrayLike) -> Floats:
        """The chance that a new part fails by each of ``ages``."""
        return np.minimum(self._at(self._first_failure, ages), 1)

    def age_at(self, share: float, confidence: float = 0.5) -> float:
        """With this ``confidence``, at most ``share`` of new parts fail by the age returned."""
        within(confidence, 1e-6, 1 - 1e-6, "confidence")
        if within(share, 0, 1, "share") in (0, 1):
            return math.inf if share else 0.0
        return self._quantile(self._log_ages(share), 1 - confidence)

    def chance_exceeds(self, share: float, age: float) -> float:
        """The chance that more than ``share`` of new parts fail by ``age``."""
        if within(share, 0, 1, "share") == 1 or within(age, 0, math.inf, "age") == 0:
            return 0.0
        return self._below(self._log_ages(share), math.log(age)) if share else 1.0

    def age_bounds(self, share: float, confidence: float = 0.95) -> Estimate:
        """The age by which ``share`` of new parts fail, with two-sided bounds at this ``confidence``."""
        return self._bounds(self._log_ages(within(share, 1e-12, 1 - 1e-12, "share")), confidence)

    def mean_bounds(self, confidence: float = 0.95) -> Estimate:
        """The mean life, with two-sided bounds at this ``confidence``."""
        return self._bounds(self._log_means, confidence)

    def draws(self, ages: ArrayLike, count: int = 200, seed: int = 0) -> tuple[Floats, Floats]:
        """``count`` equally likely truths: the failures of each by ``ages``, and its unserviced rate.

        The same ``seed`` gives the same truths, whatever the ages.
        """
        log_ages, log_means = _logs(ages).ravel(), self._log_means
        evenly = (np.arange(whole(count, 1, 1e6, "count")) + 0.5) / count
        random = np.random.default_rng(seed)
        picks = np.searchsorted(np.cumsum(self._weights)[:-1], random.permutation(evenly))
        errors = special.ndtri(random.permutation(evenly)) * self._errors[picks]
        failures, rates = np.empty((count, len(log_ages))), np.empty(count)
        for pick in np.unique(picks):
            one, own = self.hypotheses[pick], picks == pick
            shifted = log_ages - log_means[pick] - errors[own, None]
            failures[own] = _exp(read(log_failures(one.law), shifted)) * (log_ages > math.log(TINY))
            rates[own] = self._rates(one, errors[own])
        return failures, rates

    @cached_property
    def _weights(self) -> Floats:
        weights = np.array([one.weight for one in self.hypotheses], float)
        return weights / (weights.sum() or 1)

    @cached_property
    def _log_means(self) -> Floats:
        if not self.hypotheses:
            raise InputError("No failure shows how long this part lasts.", self.reason.remedy, column="model")
        return np.log([one.mean for one in self.hypotheses])

    @cached_property
    def _errors(self) -> Floats:
        return np.maximum([one.mean_error for one in self.hypotheses], 1e-12)

    @cached_property
    def _centre(self) -> float:
        return float(self._weights @ self._log_means)

    @cached_property
    def _failures(self) -> Floats:
        return self._averaged(log_failures)

    @cached_property
    def _first_failure(self) -> Floats:
        return self._averaged(log_first_failure)

    def _averaged(self, curve_of: Callable[[Law], Floats]) -> Floats:
        total = np.zeros(len(LOG_AGES))
        for one, weight, log_mean in zip(self.hypotheses, self._weights, self._log_means, strict=True):
            shifts = log_mean - self._centre + one.mean_error * _ERRORS
            total += weight * _ERROR_WEIGHTS @ _exp(read(curve_of(one.law), LOG_AGES - shifts[:, None]))
        return np.log(np.maximum(total, TINY))

    def _at(self, curve: Floats, ages: ArrayLike) -> Floats:
        log_ages = _logs(ages)
        return _exp(read(curve, log_ages - self._centre)) * (log_ages > math.log(TINY))

    def _rates(self, one: Hypothesis, errors: Floats) -> Floats:
        means = one.mean * np.exp(errors)
        if not one.law.age_kept:
            return 1 / means
        return _exp(read(log_failures(one.law), np.log(self.horizon / means))) / self.horizon

    def _log_ages(self, share: float) -> Floats:
        """ln of the age by which this share fails, under each explanation."""
        ages, target = [], math.log(share)
        for one in self.hypotheses:
            curve = log_first_failure(one.law)
            at = min(max(int(np.searchsorted(curve, target)), 1), len(curve) - 1)
            slope = max(curve[at] - curve[at - 1], 1e-15) / (LOG_AGES[at] - LOG_AGES[at - 1])
            ages.append(np.clip(LOG_AGES[at] + (target - curve[at]) / slope, -200, LOG_AGES[-1]))
        return self._log_means + ages

    def _below(self, centres: Floats, value: float) -> float:
        return float(self._weights @ special.ndtr((value - centres) / self._errors))

    def _quantile(self, centres: Floats, chance: float) -> float:
        low, high = (centres - 6 * self._errors).min(), (centres + 6 * self._errors).max()
        for _ in range(7):
            values = np.linspace(low, high, 33)
            chances = special.ndtr((values[:, None] - centres) / self._errors) @ self._weights
            at = min(max(int(np.searchsorted(chances, chance)), 1), 32)
            low, high = values[at - 1], values[at]
        return math.exp(min(low, 700))

    def _bounds(self, centres: Floats, confidence: float) -> Estimate:
        tail = (1 - within(confidence, 0, 1 - 1e-6, "confidence")) / 2
        return Estimate(*(self._quantile(centres, chance) for chance in (0.5, tail, 1 - tail)))


def _logs(ages: ArrayLike) -> Floats:
    values = np.asarray(ages, dtype=float)
    if not np.isfinite(values).all():
        raise InputError("An age is not a finite number.", "Correct it.", setting="ages")
    return np.log(np.maximum(values, TINY))


def _exp(logs: Floats) -> Floats:
    return np.exp(np.minimum(logs, 600))
