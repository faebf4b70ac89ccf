"""The columns that describe a lifetime in any table, and the Lifetime that a row of them means."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from core import InputError
from core.failure_models import Decision, FailureModel, Reason
from core.lifetimes import Family, Lifetime
from dashboard.report.formatting import number
from dashboard.tables.spec import Choice, Column, Table

Row = Mapping[str, Any]
Item = TypeVar("Item")

# A mean or std beside a shape and scale may differ from theirs by this much, which allows for rounding.
AGREEMENT = 0.005
_MOST_FAULTS = 50

# fmt: off
_DISTRIBUTIONS = (
    Choice("exponential", "", ("exp", "expon", "wykładniczy", "wykładnicza", "eksponencjalny", "wykł")),
    Choice("normal", "", ("norm", "gauss", "gaussian", "normalny", "normalna", "Gaussa")),
    Choice("lognormal", "", (
        "log-normal", "log normal", "lognorm", "lognormalny", "log-normalny", "logarytmiczno-normalny",
        "logarytmo-normalny", "logarytmonormalny", "logarytmicznie normalny",
    )),
    Choice("weibull", "", ("Weibulla", "weib")),
    Choice("gamma"),
)

LIFETIME_COLUMNS = (
    Column(
        "distribution", "Distribution", "choice", required=True, choices=_DISTRIBUTIONS,
        aliases=(
            "lifetime distribution", "distribution type", "dist", "family", "rozkład", "typ rozkładu",
            "rodzaj rozkładu", "rozkład trwałości", "rozkład prawdopodobieństwa", "postać rozkładu",
        ),
        help="How lifetimes are spread. Choose exponential for random failures and weibull for wear.",
    ),
    Column(
        "mean", "Mean life", "number", unit="{work_unit}", above=0, maximum=1e15,
        aliases=(
            "mean lifetime", "mean value", "average", "average life", "mtbf", "mttf", "mean time to failure",
            "mean time between failures", "expected value", "wartość średnia", "średnia",
            "wartość oczekiwana",
            "średnia trwałość", "trwałość", "średni czas pracy", "średni czas do uszkodzenia",
        ),
        help="The average time or distance to failure.",
    ),
    Column(
        "std", "Std deviation", "number", unit="{work_unit}", above=0, maximum=1e15,
        aliases=(
            "standard deviation", "std dev", "stdev", "stddev", "st dev", "sd", "deviation",
            "odchylenie standardowe", "odchylenie", "odch std", "odch stand", "odchylenie std",
        ),
        help="How much lifetimes vary around the mean. An exponential can do without it.",
    ),
    Column(
        "shape", "Shape", "number", above=0, maximum=1e12, expert=True,
        aliases=("shape parameter", "beta", "kształt", "parametr kształtu"),
        help="In place of the standard deviation: the Weibull or gamma shape, or a lognormal's sigma.",
    ),
    Column(
        "scale", "Scale", "number", unit="{work_unit}", above=0, maximum=1e100, expert=True,
        aliases=("scale parameter", "eta", "characteristic life", "skala", "parametr skali"),
        help="With a shape, in place of the mean: the Weibull or gamma scale, or a lognormal's median.",
    ),
)
# fmt: on

# For TableSpec.any_of.
LIFETIME_SIZE = ("mean", "scale")


def model_summary(model: FailureModel) -> dict[str, Any]:
    """The lifetime columns that stand beside a fitted model, for the reader. A shape only where it shows."""
    cells: dict[str, Any] = dict.fromkeys(column.name for column in LIFETIME_COLUMNS)
    if not model.has_lifetime:
        return cells
    cells |= {"distribution": Family.EXPONENTIAL.value, "mean": min(float(f"{model.mean:.4g}"), 1e15)}
    if model.decision is Decision.PLAN or model.reason is Reason.EARLY_FAILURES:
        cells |= {"distribution": Family.WEIBULL.value, "shape": float(f"{model.lifetime.shape:.3g}")}
    return cells


def row_lifetime(row: Row) -> Lifetime:
    """From mean and std, shape and scale, or shape and mean. Whatever else is filled in must agree."""
    if not row["distribution"]:
        raise InputError(
            "The distribution is missing.", f"Choose one of: {', '.join(Family)}.", column="distribution"
        )
    family = Family(row["distribution"])
    mean, std, shape, scale = (row.get(name) for name in ("mean", "std", "shape", "scale"))
    if family is Family.NORMAL and (shape is not None or scale is not None):
        raise InputError(
            "A normal lifetime is given by its mean and standard deviation.",
            "Enter those, and clear the shape and the scale.",
            column="shape" if shape is not None else "scale",
            value=shape or scale,
        )
    if family is Family.EXPONENTIAL:
        shape, std = shape or 1.0, None
    if shape is None and scale is not None:
        raise InputError(
            f"A {family} lifetime with a scale needs a shape as well.",
            "Enter it, or clear the scale and give the mean and standard deviation.",
            column="shape",
        )
    if shape is not None and scale is not None:
        lifetime = _computable(Lifetime(family, shape, scale))
    elif mean is None:
        raise InputError("The lifetime is missing.", "Enter its mean, or a shape and a scale.", column="mean")
    elif shape is not None:
        lifetime = Lifetime(family, shape, mean / _computable(Lifetime(family, shape, 1.0)).mean)
    else:
        return Lifetime.from_moments(family, mean, std)
    for column, given, implied in (("mean", mean, lifetime.mean), ("std", std, lifetime.std)):
        if given is not None and abs(given - implied) > AGREEMENT * implied:
            raise InputError(
                f"The shape and scale in this row mean a value of {number(implied, 5)} here.",
                "Clear this cell to use them, or clear the shape and scale to use the mean and deviation.",
                column=column,
                value=given,
            )
    return lifetime


def each_row(table: Table, build: Callable[[Row], Item]) -> list[Item]:
    """``build`` of every row. Faults get their place, and are raised together to mark all cells."""
    items, faults = [], []
    for position, row in enumerate(table.records()):
        try:
            items.append(build(row))
        except InputError as error:
            error.table, error.item = table.spec.name, position
            faults.append(error)
    if faults:
        faults[0].others = tuple(faults[1:_MOST_FAULTS])
        raise faults[0]
    return items


def _computable(lifetime: Lifetime) -> Lifetime:
    if not (math.isfinite(lifetime.std) and lifetime.std > 0):
        raise InputError(
            "This shape spreads the lifetime too widely or too narrowly to compute with.",
            "Check it: most shapes are between 0.3 and 10.",
            column="shape",
            value=lifetime.shape,
        )
    return lifetime
