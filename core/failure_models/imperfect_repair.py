"""Repairs that do not renew: Kijima's model I, with a Weibull life and a gamma frailty for each vehicle.

After a repair at t since the last renewal, the part goes on as if it were q t old. Or else every repair
brings it back to one and the same age, as an exchange for a reconditioned unit does.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

from core.failure_models.history import PartHistory
from core.failure_models.laws import Law
from core.failure_models.posterior import Posterior, log_prior
from core.failure_models.prior import renewal_prior, wear_prior
from core.failure_models.single_part import spells_likelihood
from core.failure_models.text_form import rounded
from core.lifetimes.distributions import Family, Floats
from core.lifetimes.life_data import Flags

_KEPT = np.array([0, 0.03, 0.06, 0.1, 0.15, 0.21, 0.28, 0.36, 0.46, 0.6, 0.78, 1])
_FRAILTIES = np.array([1000, 20, 6, 2])  # gamma shapes: the first is a fleet of equal vehicles
_FRAILTY_PRIOR = np.log([0.55, 0.2, 0.15, 0.1])[:, None, None]
# The fixed ages that a repair may bring back, in first lives. They are tried where those are the longer ones.
_CAPS, _FEWEST_FIRST_LIVES, _LONGER_FIRST_LIFE = np.linspace(0.1, 1.1, 17), 5, 1.1
_SHAPES = np.array([rounded(shape, 3) for shape in np.geomspace(0.5, 14, 88)])
# The likelihood is smooth in the shape, so it is computed at a few Chebyshev points and interpolated.
_POINTS = np.cos(np.pi * (np.arange(10) + 0.5) / 10)
# Only failures of repaired parts show what a repair is worth.
_FEWEST_AFTER_REPAIR = 10
_DECISIVE = 3.0  # a log Bayes factor


@dataclass(frozen=True, eq=False)
class Ageing:
    posterior: Posterior
    supported: bool
    oldest: float  # the highest age on record


def imperfect_repair(history: PartHistory, serviced: bool) -> Ageing | None:
    """None where too few failures came at a known age. ``serviced`` parts were renewed before the log too."""
    spells, windows = history.spells, history.windows
    new = windows.new[spells.place]
    chosen = np.isfinite(spells.renewed) & (~spells.opening | new)
    if serviced:
        chosen &= spells.renewed >= windows.start[spells.place]
    if (chosen & spells.failed & (spells.begin > spells.renewed)).sum() < _FEWEST_AFTER_REPAIR:
        return None
    unit = spells.length[chosen].sum() / spells.failed[chosen].sum()
    ages = (spells.begin - spells.renewed)[chosen] / unit
    # The first row is the model in which repairs renew.
    shares, caps, priors = _KEPT, np.zeros(len(_KEPT)), np.full(len(_KEPT), 0.7 / (len(_KEPT) - 1))
    profile = _profile(history, chosen, unit, shares[:, None] * ages)
    first_lives = spells.length[chosen & spells.failed & (spells.begin == spells.renewed)] / unit
    if len(first_lives) >= _FEWEST_FIRST_LIVES and first_lives.mean() > _LONGER_FIRST_LIFE:
        more = _CAPS * first_lives.mean()
        profile = np.concatenate(
            [profile, _profile(history, chosen, unit, np.minimum(ages, more[:, None]))], axis=2
        )
        shares, caps = np.append(shares, np.ones(len(more))), np.append(caps, more)
        priors = np.append(priors, np.full(len(more), 0.3 / len(more)))

    wearing = _SHAPES >= 1.2
    shapes, (likelihood, log_rates, errors) = _SHAPES[wearing], profile[:, :, 1:][..., wearing]
    weights = likelihood + _FRAILTY_PRIOR + np.log(priors[1:, None] * wear_prior(shapes))
    gain = special.logsumexp(weights) - special.logsumexp(
        profile[0, :, :1] + _FRAILTY_PRIOR, b=1 / len(_SHAPES)
    )
    # A kept age also mimics a weak batch or another family, so it must gain more than those would.
    supported = gain > _DECISIVE and gain > _DECISIVE + _gain_of_other_laws(history, chosen, unit)

    # A frailty on the hazard is a spread of use, about a centre that depends on the shape.
    spreads = np.sqrt(special.polygamma(1, _FRAILTIES))[:, None, None] / shapes
    centres = (special.digamma(_FRAILTIES) - np.log(_FRAILTIES))[:, None, None]
    log_means = special.gammaln(1 + 1 / shapes) - (log_rates + centres) / shapes - spreads**2 / 2
    likely = np.nonzero(weights > weights.max() - 12)
    laws = [
        Law(
            Family.WEIBULL,
            float(shapes[shape]),
            age_kept=float(shares[1 + repair]),
            use_spread=rounded(spreads[frailty, 0, shape], 2) if frailty else 0.0,
            age_cap=rounded(min(caps[1 + repair] / np.exp(log_means[frailty, repair, shape]), 50), 3),
        )
        for frailty, repair, shape in zip(*likely, strict=True)
    ]
    posterior = Posterior(laws, weights[likely], log_means[likely] + np.log(unit), (errors / shapes)[likely])
    return Ageing(posterior, bool(supported), float((ages * unit + spells.length[chosen]).max()))


def _profile(history: PartHistory, chosen: Flags, unit: float, before: Floats) -> Floats:
    """The top log-likelihood, its ln(scale ** -shape) and that one's error, by frailty, repair and shape.

    ``before`` has a row for each kind of repair: the age at which each spell begins, in ``unit``.
    """
    spells = history.spells
    failed, vehicle = spells.failed[chosen], history.vehicle[spells.place[chosen]]
    after = (
        before
        + np.maximum(spells.length[chosen] - 0.5 * history.by_date * failed, 0.25 * history.by_date) / unit
    )
    log_before, log_after = np.log(np.maximum(before, 1e-30)), np.log(after)
    firsts = np.flatnonzero(np.diff(vehicle, prepend=-1))
    counts, total = np.add.reduceat(failed.astype(float), firsts), failed.sum()
    shapes, interpolation = _interpolation()
    hazards = np.stack(
        [
            np.add.reduceat(np.exp(shape * log_after) - np.exp(shape * log_before), firsts, axis=1)
            for shape in shapes
        ],
        axis=1,
    ).clip(1e-200)
    at_failures = total * np.log(shapes) + (shapes - 1) * log_after[:, failed].sum(axis=1)[:, None]
    log_rate, results = np.log(total / hazards.sum(axis=2)), []
    for frailty in _FRAILTIES:
        for _ in range(1 if frailty == _FRAILTIES[0] else 4):
            load = np.exp(log_rate)[..., None] * hazards / frailty
            share = load / (1 + load)
            bend = np.maximum((share * (1 - share)) @ (frailty + counts), 1e-3)
            log_rate = log_rate + np.clip((total - share @ (frailty + counts)) / bend, -2, 2)
        constant = (
            special.gammaln(frailty + counts) - special.gammaln(frailty) - counts * np.log(frailty)
        ).sum()
        exposed = np.log1p(np.exp(log_rate)[..., None] * hazards / frailty) @ (frailty + counts)
        results.append([at_failures + constant + total * log_rate - exposed, log_rate, -np.log(bend) / 2])
    likelihood, log_rates, log_errors = np.moveaxis(np.array(results) @ interpolation, 1, 0)
    return np.array([likelihood, log_rates, np.exp(log_errors)])


def _gain_of_other_laws(history: PartHistory, chosen: Flags, unit: float) -> float:
    prior = renewal_prior()
    weights = spells_likelihood(history, chosen, chosen, unit).max(axis=1) + log_prior(prior, None)
    plain = [law.family is Family.WEIBULL and not law.weak_share for law in prior]
    return float(special.logsumexp(weights) - special.logsumexp(weights[plain]))


@cache
def _interpolation() -> tuple[Floats, Floats]:
    """The shapes to compute at, and the matrix that carries values at those to all of ``_SHAPES``."""
    low, high = np.log(_SHAPES[[0, -1]])
    wanted = 2 * (np.log(_SHAPES) - low) / (high - low) - 1
    basis, degree = np.polynomial.chebyshev.chebvander, len(_POINTS) - 1
    matrix = np.linalg.solve(basis(_POINTS, degree).T, basis(wanted, degree).T)
    return np.exp(low + (high - low) * (_POINTS + 1) / 2), matrix.astype(float)
