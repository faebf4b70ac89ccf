"""Which likelihood suits a component's records, and the model that it gives."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from core.failure_models.choices import Choices
from core.failure_models.decisions import Reason
from core.failure_models.fleet import ObservedFleet
from core.failure_models.history import PartHistory
from core.failure_models.imperfect_repair import imperfect_repair
from core.failure_models.laws import Law
from core.failure_models.model import FailureModel
from core.failure_models.posterior import Posterior
from core.failure_models.serviced_set import serviced_set, set_ages
from core.failure_models.several_parts import several_parts
from core.failure_models.single_part import FirstWaits, single_part
from core.failure_models.text_form import Hypothesis, rounded
from core.lifetimes.distributions import Family
from core.lifetimes.fitting import FEWEST_FAILURES

# With less planned work than this share of the records, a part met in mid-life is as old as chance makes it.
_SERVICED_SHARE = 0.05
# Several parts are read by their age where at least this share of their failures came at a known one.
_SHARE_AT_KNOWN_AGE = 0.7


class Method(StrEnum):
    """The likelihood that a model rests on. ``NONE`` counts the failures and no more."""

    NONE = "none"
    SINGLE_PART = "single_part"
    IMPERFECT_REPAIR = "imperfect_repair"
    SERVICED_SET = "serviced_set"
    SEVERAL_PARTS = "several_parts"


@dataclass(frozen=True, eq=False)
class Fitted:
    """The model's reason is still to be found."""

    method: Method
    model: FailureModel
    first_waits: FirstWaits = FirstWaits.LEFT_OUT


def is_serviced(history: PartHistory, parts: int) -> bool:
    return history.planned > _SERVICED_SHARE * (history.planned + history.failures / parts)


def unseen_share(fleet: ObservedFleet, history: PartHistory) -> float:
    """The share of vehicles that only this component brings into the log."""
    if fleet.lists_every_vehicle or not len(history.place):
        return 0.0
    return float(np.mean(fleet.kinds[np.unique(history.vehicle[history.place])] == 1))


def fit(fleet: ObservedFleet, history: PartHistory, parts: int, choices: Choices) -> Fitted:
    if history.failures < (FEWEST_FAILURES if choices.decision is None else 1):
        return _counted(history, parts)
    serviced, posterior = is_serviced(history, parts), None
    if parts > 1:
        if serviced or len(set_ages(history)[0]) > _SHARE_AT_KNOWN_AGE * history.failures:
            method, posterior = Method.SERVICED_SET, serviced_set(history, parts, choices.weak_batch)
        else:
            method, posterior = Method.SEVERAL_PARTS, several_parts(history, parts, choices.weak_batch)
        return Fitted(method, _model(posterior)) if posterior else _counted(history, parts)
    may_age = not choices.weak_batch if choices.imperfect_repair is None else choices.imperfect_repair
    ageing = imperfect_repair(history, serviced) if may_age else None
    if ageing and (ageing.supported or choices.imperfect_repair):
        return Fitted(Method.IMPERFECT_REPAIR, _model(ageing.posterior, ageing.oldest))
    posterior, first_waits = single_part(
        history,
        first_waits=False if serviced and choices.first_waits is None else choices.first_waits,
        unseen=unseen_share(fleet, history),
        weak_batch=choices.weak_batch,
    )
    return (
        Fitted(Method.SINGLE_PART, _model(posterior), first_waits) if posterior else _counted(history, parts)
    )


def _model(posterior: Posterior, horizon: float = 0.0) -> FailureModel:
    return FailureModel(Reason.WEAR_UNCLEAR, posterior.hypotheses(), rounded(horizon, 3))


def _counted(history: PartHistory, parts: int) -> Fitted:
    """A constant rate, whose mean is the one observed."""
    if not history.failures:
        return Fitted(Method.NONE, FailureModel(Reason.FEW_FAILURES))
    variance = math.log1p(1 / history.failures)
    mean = parts * history.exposure / history.failures * math.exp(variance / 2)
    constant = Hypothesis(Law(Family.WEIBULL, 1.0), rounded(mean, 4), rounded(math.sqrt(variance), 2), 1.0)
    return Fitted(Method.NONE, FailureModel(Reason.FEW_FAILURES, (constant,)))
