"""The protection study in words: its answer, key figures, warnings and assumptions."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from core import Category
from core.lifetimes.renewal import mean_life
from core.protection import LimitRule, ModeResult, Protection, Shortfall
from core.protection.integrity import needs_a_layer, required_sil
from dashboard.analyses.protection.study import Study
from dashboard.analyses.protection.tables import BARRIERS
from dashboard.analyses.shared.units import amount
from dashboard.report import KeyFigure, untyped_figure
from dashboard.report.formatting import counted, listed, money, number, quoted

_NEEDS_ANOTHER_LAYER = (Shortfall.NO_WEAR, Shortfall.BEYOND_ONE_LAYER, Shortfall.EARLY_FAILURES)


def sil_text(required_pfd: float) -> str:
    level = required_sil(required_pfd)
    if level is None:
        return "Beyond SIL 4"
    if not needs_a_layer(required_pfd):
        return "No layer needed"
    return f"SIL {level}" if level else "Below SIL 1"


def intervals_text(result: Protection, unit: str) -> str:
    """``every 3 to 36 days``."""
    if result.cycle is None:
        return "never"
    shortest, longest = result.cycle.base_interval, result.cycle.cycle_length
    return f"every {'' if shortest == longest else f'{number(shortest, 6)} to '}{amount(longest, unit)}"


def answer(study: Study) -> str:
    result, event = study.result, quoted(study.event)
    short = [(label, mode) for label, mode in study.ranked if mode.shortfall]
    servicing = f"servicing {intervals_text(result, study.unit)}"
    opening = "with the layer you are trying, " if study.stops else ""
    if hopeless := [pair for pair in short if pair[1].shortfall in _NEEDS_ANOTHER_LAYER]:
        sentence = f"maintenance cannot reach the accepted level for {_some(hopeless)}: add another layer"
        if result.cycle and len(short) < len(result.modes) and len(short) == len(hopeless):
            sentence += f". For the rest, {servicing} is enough"
    elif short:
        by_rule = " by the published rule" if study.rule == LimitRule.PUBLISHED else ""
        sentence = f"{servicing}{by_rule} still leaves {_some(short)} above the accepted level"
    elif not any(needs_a_layer(mode.required_pfd) for mode in result.modes):
        keeping = f"the layers keep {event}" if study.barriers or study.stops else f"{event} is"
        sentence = f"{keeping} rare enough with no help from maintenance"
    elif study.stops and study.untried.cycle:
        before = intervals_text(study.untried, study.unit)
        sentence = f"{servicing} keeps {event} rare enough; without it, {before}"
    else:
        sentence = f"{servicing} keeps {event} within the accepted level for every failure mode"
    sentence = opening + sentence
    return f"{sentence[0].upper()}{sentence[1:]}."


def figures(study: Study) -> Iterator[KeyFigure]:
    result, untried, modes = study.result, study.untried, study.result.modes
    met = sum(mode.category is Category.ACCEPTABLE for mode in modes)
    yield untyped_figure(
        "Failure modes within the level",
        met,
        f"{number(met)} of {number(len(modes))}",
        category=result.category,
        detail=f"{number(sum(not needs_a_layer(mode.required_pfd) for mode in modes))} if unserviced",
    )
    strictest = min(mode.required_pfd for mode in modes)
    yield untyped_figure(
        "Protection needed",
        required_sil(strictest),
        sil_text(strictest),
        detail=f"stop all but 1 failure in {number(1 / strictest, 2)}" if needs_a_layer(strictest) else "",
        help="The safety integrity level (SIL) that the most demanding failure mode asks of a further layer. "
        "SIL 1 stops at least 9 failures in 10, SIL 2 at least 99 in 100, and so on.",
    )
    yield untyped_figure(
        "Service cost",
        result.objective,
        money(result.objective),
        f"{study.settings['currency']} {study.per_unit}".strip(),
        detail=f"{money(untried.objective)} without the trial" if study.stops else "for one vehicle",
        help="The cost of the cheapest nested cycle that keeps every interval within its limit.",
    )
    total = sum(mode.with_maintenance for mode in modes)
    gap, unit = study.gap(total)
    happens = math.isfinite(gap)
    yield untyped_figure(
        "Between critical events",
        gap if happens else None,
        number(float(f"{gap:.2g}")) if happens else "None occur",
        unit if happens else "",
        detail="on average, for one whole vehicle",
        help=f"All failure modes together, with maintenance: {study.per(total)}. "
        "The accepted level applies to each mode alone, so this can be shorter than it allows.",
    )


def warnings(study: Study) -> Iterator[str]:
    texts = {
        Shortfall.NO_WEAR: "Servicing does not prevent a failure that does not come from wear: {names}. "
        "Add a layer that lets at most 1 in {need} of these failures through.",
        Shortfall.BEYOND_ONE_LAYER: "No single layer, maintenance included, can be trusted to let only 1 "
        "failure in {need} through, as needed for {names}. Add other layers, or change the design.",
        Shortfall.EARLY_FAILURES: "Even new parts fail too often for any interval to be enough: {names}. "
        "Add a layer, or check the lifetime: a wide normal distribution has this effect.",
        Shortfall.BELOW_STEP: "The limit of {names} is shorter than the step of {step}, so the level is "
        "missed. Add a layer, or set a finer step if you can service that often.",
        Shortfall.PUBLISHED_RULE: "The published rule overstates safety: at its intervals, the accepted "
        "level is exceeded up to {excess} times ({names}). The renewal rule keeps to it.",
    }
    cycle = study.result.cycle
    for shortfall, text in texts.items():
        if short := [(label, mode) for label, mode in study.ranked if mode.shortfall == shortfall]:
            yield text.format(
                names=_names(short),
                need=number(max(_still_needed(mode) for _, mode in short)),
                step=amount(cycle.step, study.unit) if cycle else "",
                excess=number(max(mode.achieved_pfd / mode.required_pfd for _, mode in short)),
            )
    if not study.barriers and not study.stops:
        yield (
            f"No layer or condition is entered, so every failure counts as {quoted(study.event)}. "
            f"Add what stands in its way under “{BARRIERS.title}”."
        )
    if odd := [(label, mode) for label, mode in study.ranked if _frequency_is_at_odds(mode)]:
        yield (
            f"The frequency of {_names(odd)} is far from one failure per mean life. "
            f"Check that frequencies are {study.per_unit} and lifetimes in {study.unit}."
        )
    if differing := [
        component.code
        for component in study.result.components
        if len({result.mode.cost for result in component.modes} - {None, 0}) > 1
    ]:
        yield f"The rows of {_codes(differing)} give different service costs. The highest is used."


def assumptions(study: Study) -> Iterator[str]:
    result = study.result
    yield (
        f"The accepted level of {study.per(study.accepted)} applies to each failure mode on its own, "
        "so the whole vehicle can exceed it."
    )
    yield (
        "This is a layer of protection analysis (LOPA). Layers act in the order of their table, and fail "
        "independently of one another and of maintenance. A service leaves a component as good as new."
    )
    yield (
        "The required PFD (probability of failure on demand) is the accepted frequency over the frequency "
        "without maintenance, for the strictest outcome."
    )
    yield (
        "With service every l, the share of failures that still happens is mean × M(l) / l, M being the "
        "renewal function. The renewal rule keeps that within the required PFD; the published rule keeps "
        "only the chance of failing within one interval there. No limit exceeds the mean life plus three "
        "standard deviations."
    )
    if spare := [
        each.code for each in result.components if each.limit and not needs_a_layer(each.required_pfd)
    ]:
        yield (
            f"The accepted level is met without servicing {_codes(spare)}. "
            "The limit there is only an age that hardly any part reaches."
        )
    if capped := [each.code for each in result.components if each.limit == study.horizon]:
        yield f"The horizon of {amount(study.horizon, study.unit)} caps the limit of {_codes(capped)}."
    if unplanned := [each.code for each in result.components if each.interval is None]:
        yield f"The cycle leaves out {_codes(unplanned)}, where servicing has nothing to offer."
    yield "The result supports a safety case. It is not a certification."


def _still_needed(result: ModeResult) -> float:
    """The factor that a further layer must give. Services for another mode can add early failures."""
    return max(result.achieved_pfd, 1) / result.required_pfd


def _frequency_is_at_odds(result: ModeResult) -> bool:
    mode = result.mode
    return bool(
        mode.lifetime and mode.frequency and not 1 / 3 < mode.frequency * mean_life(mode.lifetime) < 3
    )


def _names(pairs: Sequence[tuple[str, ModeResult]]) -> str:
    return listed([quoted(label, 50) for label, _ in pairs], 4)


def _codes(codes: Sequence[str]) -> str:
    return listed([quoted(code) for code in codes], 4)


def _some(pairs: Sequence[tuple[str, ModeResult]]) -> str:
    return _names(pairs) if len(pairs) == 1 else counted(len(pairs), "failure mode")
