"""The distribution of one period's cost by seeded simulation, where the exact way is too long."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from core.flat_rate.graph import Floats
from core.flat_rate.lattice import CostDistribution, choose_step, on_steps
from core.flat_rate.risk import assess
from core.flat_rate.structure import Structure

_REPLICAS = 8
_MOST_SAMPLES = 80_000
_WORK = 80_000_000  # elements times samples
_POINTS = 2**13
_BOOST = 0.25  # failures per sample that are added for rare elements, and again for costly ones


def simulated_cost(structure: Structure, callout_fee: float, seed: int = 0) -> CostDistribution:
    """Only what a call-out costs is simulated: its probability and its mean are known exactly."""
    risk = assess(structure)
    if risk.callout_probability == 0:
        return CostDistribution(1.0, np.ones(1))
    samples = min(_MOST_SAMPLES, _WORK // len(structure.elements))
    repairs, weights = sample_callouts(structure, samples, seed)
    costs = repairs + callout_fee
    mean = risk.repair_risk / risk.callout_probability + callout_fee
    step, rounded = choose_step(np.append(structure.repair_costs, callout_fee), costs.max() / _POINTS)

    def distribution(part: slice) -> CostDistribution:
        shares = _matching_mean(costs[part], weights[part], mean) * risk.callout_probability
        chances = on_steps(np.append(costs[part] / step, 0), np.append(shares, 1 - risk.callout_probability))
        return CostDistribution(step, chances, rounded=rounded, samples=samples)

    replicas = tuple(distribution(slice(start, None, _REPLICAS)) for start in range(_REPLICAS))
    return replace(distribution(slice(None)), replicas=replicas)


def sample_callouts(structure: Structure, samples: int, seed: int) -> tuple[Floats, Floats]:
    """The repair cost and the relative weight of each simulated period in which something fails.

    Rare and costly failures are drawn more often than they happen and weighted down to match, so that
    a tail which decides the price is not missed.
    """
    q, costs, blocks = structure.probabilities, structure.repair_costs, structure.blocks
    visible = assess(structure).visible
    drawn = np.maximum(q, _BOOST * (_shares(visible) + _shares(visible * costs**2)))
    boosted = drawn > q
    log_ratios = np.zeros(len(q))
    log_ratios[boosted] = _log_odds(q[boosted]) - _log_odds(drawn[boosted])

    random = np.random.default_rng(seed)
    failures = random.binomial(samples, drawn)
    repairs, log_weights = np.zeros(samples), np.zeros(samples)
    called = np.zeros(samples, dtype=bool)
    bad_output = np.zeros((len(blocks), samples), dtype=bool)
    for block, members in enumerate(blocks.members):
        bad_input = np.zeros(samples, dtype=bool)
        for parent in blocks.parents[block]:
            bad_input |= bad_output[parent]
        bad_output[block] = bad_input
        for element in members:
            if failures[element]:
                hit = random.choice(samples, failures[element], replace=False, shuffle=False)
                repairs[hit[~bad_input[hit]]] += costs[element]
                log_weights[hit] += log_ratios[element]
                bad_output[block, hit] = called[hit] = True
    log_weights = log_weights[called]
    return repairs[called], np.exp((log_weights - log_weights.max()).clip(min=-700))


def _shares(values: Floats) -> Floats:
    return values / values.sum() if values.any() else values


def _log_odds(probabilities: Floats) -> Floats:
    return np.log(probabilities) - np.log1p(-probabilities)


def _matching_mean(values: Floats, weights: Floats, mean: float) -> Floats:
    """Shares tilted to give the known mean. A long contract would multiply any error in it."""
    shares = _shares(weights)
    pulls = shares * (values - mean)
    if abs(pulls.sum()) <= 1e-12 * mean or pulls @ pulls == 0:
        return shares
    tilted = (shares * (1 - pulls * (pulls.sum() / (pulls @ pulls)))).clip(min=0)
    # No tilt can reach a mean that lies beyond every sample.
    return _shares(tilted) if values.min() < mean < values.max() and tilted.any() else shares
