"""The nested-interval solver: each interval within its limit, and a whole multiple of every shorter one."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from core.errors import InputError
from core.lifetimes.distributions import Floats
from core.maintenance.chains import best_chain
from core.maintenance.grid import SLACK, Integers, choose_step, multiples, require_count, steps_within

# What the component at a position adds to the objective, at each of these intervals.
Term = Callable[[int, Floats], Floats]


@dataclass(frozen=True, eq=False)
class Nesting:
    """Intervals that are whole multiples of one another, and how good they are. Lengths are in work units.

    Attributes:
        intervals: In the order of the limits.
        limits: As given, but at least one step.
        objective: What was minimised.
        step: Of the grid of intervals.
        exact: Whether it is proven that no intervals on the grid do better.
        lower_bound: The objective if every component could take its own best interval.
        bases: Every base interval that the limits allow.
        objectives: The best objective found for each of them.
    """

    intervals: tuple[float, ...]
    limits: tuple[float, ...]
    objective: float
    step: float
    exact: bool
    lower_bound: float
    bases: Floats
    objectives: Floats

    @property
    def base_interval(self) -> float:
        return min(self.intervals, default=math.inf)

    @property
    def best_base(self) -> int:
        """The position of the lowest of ``objectives``; of equals, the longest base."""
        return len(self.bases) - 1 - int(self.objectives[::-1].argmin())

    @property
    def cycle_length(self) -> float:
        return max(self.intervals, default=math.inf)


def cheapest_intervals(limits: ArrayLike, costs: Sequence[float], step: float | None = None) -> Nesting:
    """The nested intervals with the lowest service cost per work unit, ``sum(cost / interval)``."""
    return nest_intervals(limits, lambda position, intervals: costs[position] / intervals, step=step)


def nest_intervals(
    limits: ArrayLike,
    term: Term,
    *,
    step: float | None = None,
    base: float | None = None,
    falling: bool = True,
    visit_cost: float = 0.0,
    unscheduled: ArrayLike = math.inf,
) -> Nesting:
    """Minimises ``visit_cost / base + sum of the terms`` over whole multiples of ``step``.

    ``falling`` promises that no term rises with its interval, which makes one recursion exact; the shortest
    limit then takes the base. ``base`` fixes the shortest interval, and need not be on the grid.
    ``unscheduled`` is what each component adds with no interval at all, where it may go without and the terms
    are not ``falling``. One that does so gets an infinite interval.
    """
    limits = np.asarray(limits, dtype=float)
    require_count(len(limits))
    if not np.isfinite(limits).all():
        raise InputError("A limit is too long to compute with.", "Check the lifetimes, or set a horizon.")
    step = choose_step(limits, step)
    limits = np.maximum(limits, step)
    order = np.argsort(limits, kind="stable")
    without = np.broadcast_to(np.asarray(unscheduled, dtype=float), limits.shape)[order]
    longest_base = limits[order][np.isinf(without)].min(initial=limits.max())
    if base is not None and base > longest_base * SLACK:
        raise InputError(
            f"The base interval is longer than the shortest limit, {longest_base:.6g}.",
            "Enter a shorter one, or leave it empty to get the best.",
            setting="base",
            value=base,
        )

    def solve(unit: float, fixed: bool) -> tuple[Integers, Floats, bool, float]:
        sizes = steps_within(limits, unit)
        ages = np.arange(1, sizes.max() + 1) * unit
        terms = [term(position, ages[: sizes[position]]) for position in order.tolist()]
        visits = visit_cost / ages[: steps_within(longest_base, unit)]
        bound = float(sum(min(values.min(), cost) for values, cost in zip(terms, without, strict=True)))
        bound += visits[0 if fixed else -1]
        if fixed:
            visits = visits[:1]
        return *(_recurse(terms, visits) if falling else best_chain(terms, visits, without)), bound

    chosen, objectives, exact, bound = solve(step, fixed=False)
    unit, objective = step, objectives[chosen[chosen > 0].min() - 1]
    if base is not None:
        unit = choose_step(limits, base, "base")
        chosen, (objective,), exact, fixed_bound = solve(unit, fixed=True)
        bound = min(bound, fixed_bound)  # a base off the grid can come closer to a limit than the grid does
    if (idle := without.sum()) <= objective and idle < math.inf:
        chosen, objective = np.zeros_like(chosen), idle
    return Nesting(
        intervals=tuple(
            float(f"{count * unit:.14g}") or math.inf for count in chosen[np.argsort(order)].tolist()
        ),
        limits=tuple(limits.tolist()),
        objective=float(objective),
        step=step,
        exact=exact,
        lower_bound=float(min(bound, idle)),
        bases=np.arange(1, len(objectives) + 1, dtype=float) * step,
        objectives=objectives,
    )


def _recurse(terms: Sequence[Floats], visits: Floats) -> tuple[Integers, Floats, bool]:
    """``u_i(t) = term_i(t) + min over m of u_(i+1)(m t)``, from the longest limit down to the shortest.

    Falling terms never gain by giving the shorter limit the longer interval, so this order loses nothing.
    """
    longest = len(terms[-1])
    tables = cache(multiples)
    totals = [terms[-1]]
    for values in reversed(terms[:-1]):
        later, size = totals[-1], len(values)
        # Limits of about one length share a table of multiples; what lies past a limit is infinite.
        grain = 1 << max(len(later).bit_length() - 2, 0)
        room = min(-(-len(later) // grain) * grain, longest)
        table, starts = tables(room)
        padded = np.full(room + 1, np.inf)
        padded[1 : len(later) + 1] = later
        best = np.minimum.reduceat(padded.take(table[: starts[size]]), starts[:size])
        totals.append(values + best)
    totals[-1] = totals[-1][: len(visits)] + visits
    chosen = np.empty(len(terms), dtype=np.intp)
    interval = 1
    for position, values in enumerate(reversed(totals)):
        options = values[interval - 1 :: interval]
        interval *= len(options) - int(options[::-1].argmin())  # of equals, the longest
        chosen[position] = interval
    return chosen, totals[-1], True
