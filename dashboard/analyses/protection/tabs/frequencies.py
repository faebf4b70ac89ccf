"""How often the critical event happens, with the controls to try a layer."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from core import Category
from core.protection import ModeResult
from dashboard.analyses.protection.study import Study
from dashboard.analyses.protection.summary import expectation
from dashboard.analyses.protection.trial import trial_choices
from dashboard.analyses.protection.wording import once_in
from dashboard.analyses.shared.units import amount
from dashboard.report import Action, Axis, Block, Chart, Control, Line, Mark, Points, Rule, Toolbar, Zone
from dashboard.report.charts import Colour, Symbol
from dashboard.report.formatting import number, quoted, shortened

_MOST_LANES = 8
_STAGES: tuple[tuple[str, Colour, Symbol], ...] = (
    ("No layers", "muted", "open-circle"),
    ("Layers", 1, "circle"),
    ("Serviced too", 0, "diamond"),
)


def main_blocks(study: Study) -> list[Block]:
    controls = [
        Control("trial", choices=trial_choices(study.barriers), value=study.trial),
        Control("trial_stops"),
    ]
    keep = [Action("keep", "Keep in the table")] if study.stops else []
    return [Toolbar([*controls, *keep]), _chart(study)]


def _chart(study: Study) -> Chart:
    shown, accepted = study.ranked[:_MOST_LANES], study.result.accepted
    every = np.array(
        [[m.without_layers, m.tree.critical.frequency, m.with_maintenance] for m in study.ranked]
    )
    values, services = every[: len(shown)], _services(study, shown)
    names = [
        shortened(study.label(result), max(16, 37 - len(service))) + service
        for result, service in zip(shown, services, strict=True)
    ]
    caption = "Further left is safer."
    if any(services):
        caption += " Each name carries its service interval."
    if len(every) > 1:
        values, names = np.vstack([values, every.sum(axis=0)]), [*names, "Whole vehicle"]
    if len(every) > len(shown):
        caption += f" These are the {len(shown)} most critical of {number(len(every))}."
    span = _span(values, accepted)
    drawn = np.clip(values, *span)  # a frequency of zero stands at the left edge
    lanes = np.arange(len(values))
    gaps = np.full(len(values), np.nan)
    ends = np.column_stack([drawn.min(axis=1), drawn.max(axis=1), gaps]).ravel()
    marks: list[Mark] = [Line("", ends, np.column_stack([lanes, lanes, gaps]).ravel(), "faint")]
    for stage, (title, colour, symbol) in enumerate(_STAGES):
        hover = [
            f"{name}\n{title}: {number(value)} {study.per_unit}, {once_in(study, value)}"
            for name, value in zip(names, values[:, stage].tolist(), strict=True)
        ]
        marks.append(Points(title, drawn[:, stage], lanes, colour, symbol, 15 - 2 * stage, hover=hover))
    return Chart(
        "frequencies",
        f"How often {quoted(study.event)} happens on one vehicle",
        Axis("It happens once in", "log", range=span, ticks=_gap_ticks(study, span)),
        Axis(categories=names),
        marks,
        zones=_zones(study, len(shown), len(names)),
        rules=[Rule("x", accepted, f"Accepted: {once_in(study, accepted)}")],
        caption=caption,
        height=270,
        finding=expectation(study).rstrip("."),
    )


def _gap_ticks(study: Study, span: tuple[float, float]) -> list[tuple[float, str]]:
    """Frequencies named by the round time or work between two events: in years, from one year up."""
    shortest, longest = 1 / span[1], 1 / span[0]
    year, leads = study.year or math.inf, (1, 2, 5) if longest < 100 * shortest else (1,)
    gaps = [(gap, amount(gap, study.unit)) for gap in _round_values(shortest, longest, leads) if gap < year]
    if year <= longest:
        years = _round_values(max(shortest / year, 1), longest / year, leads)
        gaps += [(count * year, amount(count, "years")) for count in years]
    return [(1 / gap, text) for gap, text in reversed(gaps)]


def _round_values(low: float, high: float, leads: Sequence[int]) -> list[float]:
    powers = range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 1)
    return [value for power in powers for lead in leads if low <= (value := lead * 10.0**power) <= high]


def _zones(study: Study, modes: int, lanes: int) -> list[Zone]:
    """A mode is held to its own level, which is its share where the level is the whole vehicle's."""
    result, upper, lower = study.result, (-0.5, modes - 0.5), (modes - 0.5, lanes - 0.5)
    own = result.modes[0].tree.critical.accepted or result.accepted
    zones = [
        Zone("x", None, own, Category.ACCEPTABLE, across=upper),
        Zone("x", own, None, Category.UNACCEPTABLE, across=upper),
    ]
    if lanes > modes:
        # Modes that are each within the level can add up to no more than this.
        most = result.accepted * (1 if result.whole_vehicle else len(result.modes))
        zones += [
            Zone("x", None, result.accepted, Category.ACCEPTABLE, across=lower),
            *[Zone("x", result.accepted, most, Category.TOLERABLE, across=lower)] * (most > result.accepted),
            Zone("x", most, None, Category.UNACCEPTABLE, across=lower),
        ]
    return zones


def _services(study: Study, shown: Sequence[ModeResult]) -> list[str]:
    """What follows each name: ``· 3 days``, or ``· 3 → 9 days`` while a layer is being tried."""
    before, now = ({each.code: each.interval for each in r.components} for r in (study.untried, study.result))
    services = []
    for result in shown:
        old, new = before[result.mode.code], now[result.mode.code]
        change = f"{number(old, 6)} → " if old and old != new else ""
        services.append(f" · {change}{amount(new, study.unit)}" if new and result.mode.lifetime else "")
    return services


def _span(values: np.ndarray, accepted: float) -> tuple[float, float]:
    """Room around the values and the accepted level, but at most eight decades below that level."""
    lowest = float(values[values > 0].min(initial=accepted))
    return max(lowest / 4, accepted * 1e-8), max(float(values.max()), accepted) * 2.5
