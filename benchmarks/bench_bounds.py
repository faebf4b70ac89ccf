"""How often confidence bounds hold the truth, on made-up samples from known Weibull distributions."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from benchmarks.harness import Measurement, seconds
from core.lifetimes import Family, LifeData, Lifetime, fit, fit_all, turnbull
from core.maintenance.uncertainty import resampled_ages

SAMPLES = 1000
WEARING, RANDOM = Lifetime(Family.WEIBULL, 2.5, 100), Lifetime(Family.WEIBULL, 1, 100)
LIMIT_SHARES = (0.01, 0.1, 0.4)  # the chances of failure at which a plan's limit may lie


def made_up(truth: Lifetime, failures: int, random: np.random.Generator) -> Iterator[LifeData]:
    """Every other sample has as many parts again that are removed at random ages while they still work."""
    for sample in range(SAMPLES):
        lives, removals = truth.quantile(random.random((2, 20 * failures)))
        failed = (lives <= removals) | (sample % 2 == 0)
        size = int(np.searchsorted(np.cumsum(failed), failures)) + 1
        yield LifeData(np.where(failed, lives, removals)[:size], failed[:size])


def outcomes(data: LifeData, truth: Lifetime) -> list[bool]:
    fits = fit_all(data, bounds="likelihood")
    used, shape = fits.suggested, fits.fitted[Family.WEIBULL].shape
    assert used is not None
    limits = (resampled_ages(used.lifetime, used.uncertainty, share) for share in LIMIT_SHARES)
    return [
        bool(used.b10.low <= truth.quantile(0.1) <= used.b10.high),
        used.mean.low <= truth.mean <= used.mean.high,
        shape.low <= truth.shape <= shape.high,
        *(np.quantile(list(limits), 0.1, axis=1) <= truth.quantile(LIMIT_SHARES)),
    ]


def measure() -> Iterator[Measurement]:
    random = np.random.default_rng(0)
    for failures in (5, 10, 30):
        held = 100 * np.mean([outcomes(data, WEARING) for data in made_up(WEARING, failures, random)], 0)
        for name, share in zip(("B10 life", "mean life", "shape"), held, strict=False):
            yield Measurement(f"{failures} failures: 95% bounds hold the {name}", share, "%", at_least=92)
        yield Measurement(f"{failures} failures: a 90% limit is safe", held[3:].min(), "%", at_least=88)
        worn = [fit(data, bounds="likelihood").shape.low > 1 for data in made_up(RANDOM, failures, random)]
        yield Measurement(
            f"{failures} random failures called worn", 100 * sum(worn) / SAMPLES, "%", at_most=5
        )

    lives = WEARING.quantile(random.random(100_000))
    inspections = random.uniform(10, 40, len(lives))
    found = np.ceil(lives / inspections) * inspections
    data = LifeData.from_intervals((found - inspections).round(1), found.round(1)).grouped()
    yield Measurement("Five fits to 100,000 inspected parts", seconds(lambda: fit_all(data), 1), "s")
    yield Measurement("Turnbull's estimate for them", seconds(lambda: turnbull(data), 1), "s")
