"""A model beside the records that it was made from, in the view in which those records show wear."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from core.failure_models.assessment import Assessment
from core.failure_models.choice_of_method import Method
from core.failure_models.history import PartHistory
from core.failure_models.serviced_set import set_ages
from core.failure_models.single_part import FirstWaits
from core.lifetimes import LifeData, kaplan_meier
from core.lifetimes.distributions import Floats

_POINTS = 160


@dataclass(frozen=True, eq=False)
class Comparison:
    """Three curves at the same ``ages``: by the ``records``, by the ``model``, and were failures ``random``.

    What they count depends on the assessment's method. For a single part it is the share failed by that age
    (Kaplan-Meier). For imperfect repair and a serviced set it is the failures in one place since its renewal
    (Nelson-Aalen). For several parts it is a vehicle's further failures within so long of one.
    """

    ages: Floats
    records: Floats
    model: Floats
    random: Floats


def compare_with_records(found: Assessment) -> Comparison | None:
    """The curves by which to judge the model of ``found``; None where the records give none.

    >>> from core.failure_models import WorkLog, assess, observe
    >>> days = [10, 190, 400, 610, 790, 60, 270, 450, 660, 850]
    >>> fleet = observe(WorkLog(list("AAAAABBBBB"), ["Wiper"] * 10, days))
    >>> curves = compare_with_records(assess(fleet, "Wiper"))
    >>> float(curves.records[0]), float(curves.records[-1])
    (0.0, 1.0)
    """
    model, history = found.model, found.history
    if found.method is Method.NONE:
        return None
    parts = found.per_vehicle // history.positions
    # Spells that begin at a failure are mostly those of the busier vehicles.
    busier = math.exp(model.use_spread**2)
    if found.method is Method.SINGLE_PART:
        return _lives(found, busier)
    if found.method is Method.SEVERAL_PARTS:
        ages = np.linspace(0, min(0.6 * model.mean, history.reach / 2), _POINTS)
        at_random = ages * busier * model.failure_rate
        expected = model.expected_failures(ages * busier) + (parts - 1) * at_random
        return Comparison(ages, _further_failures(history, ages), expected, parts * at_random)
    if found.method is Method.SERVICED_SET:
        failures, exits = set_ages(history)
        entries = np.zeros(len(exits))
    else:
        spells = history.spells
        known = np.isfinite(spells.renewed)
        entries, exits = (
            (spells.begin - spells.renewed)[known],
            (spells.begin + spells.length - spells.renewed)[known],
        )
        failures = exits[spells.failed[known]]
    failures, ages = np.sort(failures), np.linspace(0, np.quantile(exits, 0.9), _POINTS)
    watched = np.searchsorted(np.sort(entries), failures) - np.searchsorted(np.sort(exits), failures)
    added = np.append(0, np.cumsum(1 / np.maximum(watched, 1)))[np.searchsorted(failures, ages, "right")]
    unwatched = model.expected_failures(np.minimum(ages, entries.min()))  # no record is of so young a part
    at_random = ages * len(failures) / (exits - entries).sum()
    return Comparison(ages, added + parts * unwatched, parts * model.expected_failures(ages), at_random)


def _lives(found: Assessment, busier: float) -> Comparison | None:
    spells = found.history.spells
    whole = (
        ~spells.opening | found.history.windows.new[spells.place] | (found.first_waits is FirstWaits.FROM_NEW)
    )
    lengths, failed = spells.length[whole], spells.failed[whole]
    if not failed.any():
        return None
    ages = np.linspace(0, min(lengths.max(), 1.15 * np.quantile(lengths[failed], 0.98)), _POINTS)
    records = 1 - kaplan_meier(LifeData(lengths, failed)).at(ages)
    at_random = -np.expm1(-ages * failed.sum() / lengths.sum())
    return Comparison(ages, records, found.model.failure_probability(ages * busier), at_random)


def _further_failures(history: PartHistory, ages: Floats) -> Floats:
    place, time = history.place[history.failed], history.time[history.failed]
    axis = time - time.min() + place * (np.ptp(time) + 2 * ages[-1])
    watched = np.flatnonzero(history.windows.end[place] - time >= ages[-1])
    later = [np.searchsorted(axis, axis[watched] + age, "right") - watched - 1 for age in ages]
    return np.sum(later, axis=1) / max(len(watched), 1)
