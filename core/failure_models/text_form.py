"""A model as one line of text: ``wears; weibull 3.1 402 0.02 0.7; lognormal 0.35 410 0.02 0.3``.

After the reason comes each explanation: family, shape, mean life, the standard error of ln(mean), its chance,
and then whichever further fields its law has, as name=value.
"""

from __future__ import annotations

from dataclasses import dataclass

from core.errors import InputError
from core.failure_models.decisions import Decision, Reason
from core.failure_models.laws import Law
from core.lifetimes.distributions import Family

_MOST_HYPOTHESES = 100
# With the most of each.
_EXTRAS = {"weak_share": 0.9, "weak_life": 1.0, "age_kept": 1.0, "use_spread": 1.5, "age_cap": 50.0}
_SHAPES = {
    Family.EXPONENTIAL: (1, 1),
    Family.NORMAL: (1e-6, 1e3),
    Family.LOGNORMAL: (1e-6, 4),
    Family.WEIBULL: (0.1, 1e6),
    Family.GAMMA: (0.01, 1e12),
}


@dataclass(frozen=True)
class Hypothesis:
    """One explanation of the records."""

    law: Law
    mean: float
    mean_error: float  # standard error of ln(mean)
    weight: float


def rounded(value: float, digits: int) -> float:
    """To so many significant digits, which keeps the text short and the model equal to its text."""
    return float(f"{value:.{digits}g}")


def written(reason: Reason, hypotheses: tuple[Hypothesis, ...], horizon: float) -> str:
    parts = [f"{reason.value} {_number(horizon)}" if horizon else reason.value]
    for one in hypotheses:
        numbers = map(_number, (one.law.shape, one.mean, one.mean_error, one.weight))
        extras = (f"{name}={_number(getattr(one.law, name))}" for name in _EXTRAS if getattr(one.law, name))
        parts.append(" ".join([one.law.family.value, *numbers, *extras]))
    return "; ".join(parts)


def parse(text: str) -> tuple[Reason, tuple[Hypothesis, ...], float]:
    try:
        head, *rest = (part.split() for part in text.split(";"))
        _require(1 <= len(head) <= 2 and len(rest) <= _MOST_HYPOTHESES)
        reason, horizon = Reason(head[0]), float(head[1]) if head[1:] else 0.0
        hypotheses = tuple(_hypothesis(*words) for words in rest)
        _require(0 <= horizon < 1e100 and (horizon > 0 or not any(one.law.age_kept for one in hypotheses)))
        _require(bool(hypotheses) or reason.decision is Decision.KEEP_TODAY)
    except (ValueError, TypeError, KeyError):
        raise InputError(
            "This is not a model of failure as FleetRisk writes it.",
            "Carry it over from the records again, or clear the cell and enter a lifetime.",
            column="model",
            value=text,
        ) from None
    return reason, hypotheses, horizon


def _hypothesis(family: str, shape: str, mean: str, error: str, weight: str, *named: str) -> Hypothesis:
    extras = {name: float(value) for name, value in (word.split("=") for word in named)}
    _require(all(0 <= value <= _EXTRAS[name] for name, value in extras.items()))
    law = Law(Family(family), float(shape), **extras)
    one = Hypothesis(law, float(mean), float(error), float(weight))
    least, most = _SHAPES[law.family]
    _require(least <= law.shape <= most and 1e-100 < one.mean < 1e100)
    _require(0 <= one.mean_error <= 5 and 0 < one.weight <= 1)
    _require(bool(law.age_kept) or not law.age_cap)
    _require(not law.weak_share or law.weak_life >= 1e-4)
    _require(not law.age_kept or (law.family is Family.WEIBULL and law.shape <= 30 and not law.weak_share))
    return one


def _require(condition: bool) -> None:
    if not condition:
        raise ValueError


def _number(value: float) -> str:
    return repr(float(value)).removesuffix(".0")
