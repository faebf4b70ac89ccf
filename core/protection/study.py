"""Layer of protection analysis, with preventive maintenance as the layer to be sized."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from core.checks import one_of, within
from core.errors import InputError
from core.lifetimes.renewal import wears_out
from core.maintenance.nesting import cheapest_intervals
from core.protection.event_tree import Barrier, BarrierKind, Outcome, grow_tree
from core.protection.inputs import FailureMode, accepted_levels, barriers_by_component, group_modes
from core.protection.integrity import ROUNDING
from core.protection.limits import LimitRule, interval_limit
from core.protection.results import ComponentResult, ModeResult, Protection, Shortfall
from core.protection.servicing import Servicing

CRITICAL = "Critical event"


def assess_protection(
    modes: Sequence[FailureMode],
    barriers: Sequence[Barrier] = (),
    accepted: float = 1e-4,
    *,
    rule: LimitRule | str = LimitRule.RENEWAL,
    step: float | None = None,
    horizon: float = math.inf,
    critical: str = CRITICAL,
    whole_vehicle: bool = False,
    service_fault: float = 0.0,
    confidence: float | None = None,
) -> Protection:
    """What each mode asks of maintenance, and the cheapest nested cycle that gives it.

    Args:
        modes: The ways in which components fail. Their frequencies and lifetimes share one work unit.
        barriers: The layers and conditions, in the order in which they act.
        accepted: The highest accepted frequency of the critical outcome, per work unit, for each mode.
        rule: How a required PFD becomes a limit.
        step: Intervals are whole multiples of this many work units. By default it suits the limits.
        horizon: Caps every limit, in work units.
        critical: The name of the critical outcome.
        whole_vehicle: ``accepted`` is for all modes together. They share it equally, and those that need
            less leave the rest to the others.
        service_fault: The chance that one service itself makes the component fail, from 0 to 1.
        confidence: From 0.5 to below 1. Limits then hold with this confidence where a mode has an
            ``uncertainty``. By default they follow the best estimate.

    >>> from core.lifetimes import Lifetime
    >>> hose = FailureMode("H", 0.001, Lifetime.from_moments("weibull", 1000, 363), cost=100)
    >>> (result,) = assess_protection([hose], [Barrier("Alarm", 0.1)], accepted=2e-5).components
    >>> round(result.required_pfd, 3), result.interval
    (0.2, 544.0)
    """
    rule = one_of(LimitRule, rule, setting="rule")
    within(horizon, 0, math.inf, "horizon")
    within(service_fault, 0, 1, "service_fault")
    if confidence is not None:
        within(confidence, 0.5, 0.9999, "confidence")
    groups = group_modes(modes)
    chains = barriers_by_component(barriers, list(groups))
    levels = accepted_levels(barriers, critical, accepted)
    if whole_vehicle:
        trees = (grow_tree(mode.frequency, chains[mode.code], critical, levels) for mode in modes)
        levels[critical] = _fair_share(levels[critical], [tree.critical.frequency for tree in trees])
    components, servicing = [], []
    for code, items in groups.items():
        servicing.append(_servicing([modes[item] for item in items], service_fault, confidence))
        demands = []
        for item, each in zip(items, servicing[-1], strict=True):
            try:
                demands.append(_demand(modes[item], each, chains[code], critical, levels))
            except InputError as error:
                error.table, error.item = "components", item
                raise
        components.append(_component(tuple(demands), rule, horizon, items[0]))

    limits = {each.code: each.limit for each in components if each.limit is not None}
    costs = [each.cost or 0.0 for each in components if each.code in limits]
    cycle = cheapest_intervals(list(limits.values()), costs, step) if limits else None
    intervals = dict(zip(limits, cycle.intervals if cycle else (), strict=True))
    serviced = tuple(
        _serviced(each, own, intervals.get(each.code), rule)
        for each, own in zip(components, servicing, strict=True)
    )
    return Protection(rule, serviced, cycle, accepted, whole_vehicle, confidence)


def _fair_share(accepted: float, frequencies: Sequence[float]) -> float:
    """The level for each mode at which their sum is just accepted."""
    left = accepted
    for done, frequency in enumerate(sorted(frequencies)):
        if frequency > (share := left / (len(frequencies) - done)):
            return share
        left -= frequency
    return accepted


def _servicing(
    modes: Sequence[FailureMode], fault: float, confidence: float | None
) -> list[Servicing | None]:
    """One service has one chance of a fault, which the component's wear-out modes share."""
    wearing = sum(bool(mode.lifetime and mode.frequency) for mode in modes)
    fault = max((mode.service_fault for mode in modes if mode.service_fault is not None), default=fault)
    return [
        Servicing(
            mode.lifetime, mode.frequency and fault / wearing / mode.frequency, mode.uncertainty, confidence
        )
        if mode.lifetime
        else None
        for mode in modes
    ]


def _demand(
    mode: FailureMode,
    servicing: Servicing | None,
    barriers: Sequence[Barrier],
    critical: str,
    levels: dict[str, float],
) -> ModeResult:
    tree = grow_tree(mode.frequency, barriers, critical, levels)
    conditions = [barrier for barrier in barriers if barrier.kind == BarrierKind.CONDITION]
    bare = grow_tree(mode.frequency, conditions, critical, levels).critical.frequency
    governing = min(tree.outcomes, key=_allowed_share)
    required = _allowed_share(governing)
    renewal, published = (
        servicing.limit(required, rule) if servicing else None
        for rule in (LimitRule.RENEWAL, LimitRule.PUBLISHED)
    )
    fault = servicing.fault * mode.frequency if servicing else 0.0
    return ModeResult(mode, tree, bare, governing, required, renewal, published, service_fault=fault)


def _allowed_share(outcome: Outcome) -> float:
    return outcome.accepted / outcome.frequency if outcome.accepted and outcome.frequency else math.inf


def _component(modes: tuple[ModeResult, ...], rule: LimitRule, horizon: float, item: int) -> ComponentResult:
    given = [result.mode for result in modes]
    limits = [limit for result in modes if (limit := result.limit(rule)) is not None]
    cost = max((mode.cost for mode in given if mode.cost is not None), default=None)
    if limits and cost is None:
        raise InputError(
            "The cost of servicing this component is missing.",
            "Enter it, or enter 1 in every row to get the fewest services.",
            table="components",
            item=item,
            column="cost",
        )
    name = next((mode.name for mode in given if mode.name), "")
    return ComponentResult(given[0].code, name, cost, modes, min(*limits, horizon) if limits else None, None)


def _serviced(
    component: ComponentResult, servicing: Sequence[Servicing | None], interval: float | None, rule: LimitRule
) -> ComponentResult:
    modes = []
    for result, each in zip(component.modes, servicing, strict=True):
        if each and interval:
            chance = each.chance_above(result.required_pfd, interval)
            result = replace(result, achieved_pfd=float(each.pfd(interval)), chance_above=chance)
        modes.append(replace(result, shortfall=_shortfall(result, each, interval, rule)))
    return replace(component, modes=tuple(modes), interval=interval)


def _shortfall(
    result: ModeResult, servicing: Servicing | None, interval: float | None, rule: LimitRule
) -> Shortfall | None:
    if result.sil is not None and result.achieved_pfd <= result.required_pfd * (1 + ROUNDING):
        return None
    if servicing is None or not wears_out(servicing.lifetime):
        return Shortfall.NO_WEAR
    if result.sil is None:
        return Shortfall.BEYOND_ONE_LAYER
    if interval_limit(servicing.lifetime, result.required_pfd) is None:
        return Shortfall.EARLY_FAILURES
    limit = result.limit(rule)
    if limit is None or interval is None:
        return Shortfall.SERVICE_FAULTS if servicing.fault else Shortfall.EARLY_FAILURES
    if interval > limit:
        return Shortfall.BELOW_STEP
    if rule == LimitRule.PUBLISHED and result.achieved_pfd - servicing.fault / interval > result.required_pfd:
        return Shortfall.PUBLISHED_RULE
    return Shortfall.SERVICE_FAULTS if servicing.fault else Shortfall.EARLY_FAILURES
