"""From the likelihood of every law and mean life to the few explanations that a model keeps."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from core.failure_models.laws import LOG_AGES, STEP, Law
from core.failure_models.text_form import Hypothesis, rounded
from core.lifetimes.distributions import Floats

# ln(mean life / a first guess), and ln(an age / that guess): their differences span LOG_AGES.
LOG_MEANS: Floats = np.arange(-250, 151, dtype=float) * STEP
_FIRST_AGE, _AGE_BINS = LOG_AGES[0] + LOG_MEANS[-1], len(LOG_AGES) - len(LOG_MEANS) + 1
_TRANSFORM_SIZE = 1152
_MOST_KEPT = 28
# The shapes on offer lie about 4% apart, so no mean is claimed more exactly than this.
_LEAST_ERROR = 0.01


@dataclass(frozen=True, eq=False)
class Posterior:
    """For each law: its unscaled log weight, and ln(mean life) under it with the standard error."""

    laws: Sequence[Law]
    log_weights: Floats
    log_means: Floats
    errors: Floats

    @property
    def evidence(self) -> float:
        return float(special.logsumexp(self.log_weights))

    def without_unseen_wear(self, oldest: float) -> Posterior:
        """A weak batch followed by wear beyond the ``oldest`` age on record is just early failure."""
        shows_from = np.array([law.wear_shows_from if law.weak_share else 0.0 for law in self.laws])
        log_weights = np.where(oldest < shows_from * np.exp(self.log_means), -np.inf, self.log_weights)
        return replace(self, log_weights=log_weights) if np.isfinite(log_weights).any() else self

    def hypotheses(self) -> tuple[Hypothesis, ...]:
        """A systematic sample of the laws. To keep the tails, unlikely ones are favoured but weigh less."""
        weights = np.exp(self.log_weights - self.evidence)
        wears = np.array([law.wears for law in self.laws])
        appeal = np.sqrt(np.where(weights > 2e-5, weights, 0))
        chances = np.minimum(appeal * _MOST_KEPT / appeal.sum(), 1)
        kept = np.zeros(len(weights))
        for group in (np.flatnonzero(wears), np.flatnonzero(~wears)):
            picked = group[np.diff(np.floor(np.cumsum(chances[group]) + 0.5), prepend=0) > 0]
            kept[picked] = weights[picked] / chances[picked]
            kept[picked] *= weights[group].sum() / (kept[picked].sum() or 1)
        return tuple(
            Hypothesis(
                self.laws[at],
                rounded(np.exp(self.log_means[at]), 4),
                rounded(max(self.errors[at], _LEAST_ERROR), 2),
                rounded(kept[at], 3),
            )
            for at in np.argsort(-kept, kind="stable")
            if kept[at] >= 5e-4
        )


def transformed(tables: Floats) -> np.ndarray:
    """Terms of a log-likelihood at each of ``LOG_AGES``, made ready for ``summed``."""
    return np.fft.rfft(tables, _TRANSFORM_SIZE)


def binned(ages: Floats, guess: float) -> Floats:
    """How many ages lie at each step, each shared between its two neighbours."""
    steps = np.clip((np.log(ages / guess) - _FIRST_AGE) / STEP, 0, _AGE_BINS - 1 - 1e-9)
    below = steps.astype(int)
    share = steps - below
    return np.bincount(np.append(below, below + 1), np.append(1 - share, share), _AGE_BINS).astype(float)


def summed(terms: Sequence[tuple[np.ndarray, Floats]]) -> Floats:
    """The log-likelihood of each law (rows) at each of ``LOG_MEANS``, from tables and their binned ages.

    A change of the mean shifts a table, so the sum is a correlation, and its cost is free of the log's size.
    """
    total = sum(table * np.fft.rfft(counts, _TRANSFORM_SIZE).conj() for table, counts in terms)
    return np.fft.irfft(total, _TRANSFORM_SIZE)[:, len(LOG_MEANS) - 1 :: -1]


def over_means(
    laws: Sequence[Law], log_prior: Floats, likelihood: Floats, guess: float, grid: Floats = LOG_MEANS
) -> Posterior:
    """Integrates out the mean life, on a prior that is flat over the ``grid`` of ln(mean / guess)."""
    rows, peak = np.arange(len(laws)), np.clip(likelihood.argmax(axis=1), 1, len(grid) - 2)
    top, step = likelihood.max(axis=1), grid[1] - grid[0]
    weights = np.exp(np.maximum(likelihood - top[:, None], -50))
    mass = weights.sum(axis=1)
    centre = weights @ grid / mass
    error = np.sqrt(np.maximum(weights @ grid**2 / mass - centre**2, 0))
    evidence = top + np.log(mass * step)
    # A peak that is narrower than a step is read off the parabola through its three points.
    before, at, after = (likelihood[rows, peak + offset] for offset in (-1, 0, 1))
    bend, slope = np.maximum(2 * at - before - after, 1e-9), (after - before) / 2
    narrow = (bend > 1) & (at == top)
    centre = np.where(narrow, grid[peak] + step * slope / bend, centre)
    error = np.where(narrow, step / np.sqrt(bend), error)
    parabola = at + slope**2 / (2 * bend) + np.log(step * np.sqrt(2 * np.pi / bend))
    return Posterior(laws, log_prior + np.where(narrow, parabola, evidence), centre + np.log(guess), error)


def log_prior(prior: dict[Law, float], weak_batch: bool | None) -> Floats:
    """``weak_batch`` rules the laws with a weak batch in or out; None leaves it to the records."""
    allowed = [weak_batch is None or weak_batch == bool(law.weak_share) for law in prior]
    return np.where(allowed, np.log(list(prior.values())), -np.inf)
