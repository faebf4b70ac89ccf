"""How often the bounds of a model hold, on small samples from known Weibull lives."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from core.failure_models import Choices, Decision, FailureModel, Work, WorkLog, assess, observe
from core.lifetimes import Family, Lifetime


@dataclass(frozen=True)
class Coverage:
    """Shares of the samples."""

    b10: float  # whose 95% bounds hold the true B10 life
    mean: float  # and the true mean
    safe: float  # whose cautious limit, at a confidence of 90%, is not above the true one
    worn: float  # that are said to wear out


def sampled_model(truth: Lifetime, failures: int, working: int, random: np.random.Generator) -> FailureModel:
    """Parts are watched from new until so many have failed."""
    lives = np.sort(truth.quantile(random.random(failures + working)))
    ends = np.minimum(lives, lives[failures - 1])
    vehicles, work = (
        [*range(failures), *range(len(lives))],
        [Work.FAILURE] * failures + [Work.END] * len(lives),
    )
    log = WorkLog(vehicles, ["Part"] * len(work), np.append(lives[:failures], ends), work, "age")
    return assess(observe(log), "Part", Choices(per_vehicle=1)).model


def coverage(shape: float, failures: int, samples: int) -> Coverage:
    """Every other sample has as many parts still working as have failed."""
    truth, random = (
        Lifetime(Family.WEIBULL, shape, 1000),
        np.random.default_rng([failures, round(10 * shape)]),
    )
    results = []
    for sample in range(samples):
        model = sampled_model(truth, failures, failures * (sample % 2), random)
        b10, mean = model.age_bounds(0.1), model.mean_bounds()
        results.append(
            (
                b10.low <= truth.quantile(0.1) <= b10.high,
                mean.low <= truth.mean <= mean.high,
                model.age_at(0.35, 0.9) <= truth.quantile(0.35),
                model.decision is Decision.PLAN,
            )
        )
    return Coverage(*np.array(results).mean(axis=0).tolist())
