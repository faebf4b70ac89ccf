"""The forecast in words: its answer, key figures, warnings and assumptions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from dashboard.analyses.forecast.roles import ROLES_TITLE
from dashboard.analyses.forecast.study import Study, Variant
from dashboard.report import KeyFigure, untyped_figure
from dashboard.report.formatting import counted, listed, number, percent, quoted, shortened, signed

_SLIDERS = (
    ("fewer_faults", "repairs", "Fewer repeat faults", "a repair"),
    ("faster_repairs", "repairs", "Faster repairs", "a repair"),
    ("shorter_breaks", "breaks", "Shorter breaks", "a break"),
)


def vehicles(count: float) -> str:
    return number(count, decimals=1)


def gain(count: float) -> str:
    return signed(vehicles(count))


def named(names: Sequence[str], most: int = 4) -> str:
    return listed([quoted(name) for name in names], most)


def likely_range(variant: Variant, step: int = -1) -> str:
    low, high = (number(float(edge[step])) for edge in variant.band)
    return low if low == high else f"{low} to {high}"


def answer(study: Study) -> str:
    first, rival = study.first, study.rival
    decimals = 0 if first.running[-1] >= 20 else 1
    if rival and 0.05 <= abs(rival.running[-1] - first.running[-1]) < 2:
        decimals = 1
    sentence = (
        f"In {counted(study.hours, 'hour')}, expect {number(first.running[-1], decimals=decimals)} of "
        f"{counted(study.fleet_size, 'vehicle')} to be running (likely {likely_range(first)})"
    )
    if rival is None:
        return f"{sentence}."
    change = "the changes you are trying" if study.what_if else quoted(rival.name)
    return f"{sentence}; {change} would make it {number(rival.running[-1], decimals=decimals)}."


def figures(study: Study) -> Iterator[KeyFigure]:
    first, rival = study.first, study.rival
    yield untyped_figure(
        f"Running in {counted(study.hours, 'hour')}",
        float(first.running[-1]),
        vehicles(first.running[-1]),
        "vehicles",
        detail=f"{percent(first.running[-1] / study.fleet_size)} of the fleet",
        help=f"The expected number in {named(study.roles.running)}, in the first variant.",
    )
    yield untyped_figure(
        "Running in the long run",
        first.long_run_share * study.fleet_size,
        vehicles(first.long_run_share * study.fleet_size),
        "vehicles",
        detail=f"{percent(first.long_run_share)} of the fleet",
        help="The stationary value: where the forecast levels off.",
    )
    settling = first.forecast.settling_hours
    yield untyped_figure(
        "Time to settle",
        settling,
        "Never" if settling is None else number(settling),
        "" if settling is None else "hours",
        detail="until the long run is reached",
        help="From then on, less than 1% of the fleet is expected anywhere but in its long-run place.",
    )
    if rival:
        difference = float(rival.running[-1] - first.running[-1])
        yield untyped_figure(
            "Effect of the change",
            difference,
            gain(difference),
            "vehicles",
            detail=shortened(rival.name, 32),
            help="Vehicles running at the end of the forecast, against the first variant: "
            "for the changes you are trying, or else for the best of the other variants.",
        )


def warnings(study: Study) -> Iterator[str]:
    settings, roles = study.case.settings, study.roles
    if roles.running_is_a_guess:
        yield (
            f"{named(roles.running)} is taken to mean running, because no state's name says so. "
            f"If that is wrong, see “{ROLES_TITLE}”."
        )
    if not (study.counted or settings["start"] or study.states[0] in roles.running):
        yield (
            f"The whole fleet starts in {quoted(study.states[0])}, because the rates name it first. "
            "If that is wrong, choose the start or enter today's counts."
        )
    yield from _dead_ends(study)
    for slider, role, label, noun in _SLIDERS:
        if settings[slider] and not getattr(roles, role):
            yield f"“{label}” has no effect, because no state counts as {noun}. See “{ROLES_TITLE}”."
    if study.counted and settings["fleet_size"] not in (None, study.fleet_size):
        yield (
            f"The vehicles now add up to {number(study.fleet_size)}, not to the fleet size of "
            f"{number(settings['fleet_size'])}. The forecast follows the counts."
        )
    mentioned = [*settings["running"], *settings["repairs"], *settings["breaks"]]
    mentioned += study.case.tables["states"].frame["state"].tolist()
    if unknown := [state for state in dict.fromkeys(mentioned) if state not in study.states]:
        yield f"The rates do not name {named(unknown)}, so what is set for those states is left out."
    if small := [row["variant"] for row in study.case.tables["changes"].records() if 0 < row["percent"] < 1]:
        yield f"{quoted(small[0])} has a change of less than 1%. For a change by a fifth, enter 20, not 0.2."


def _dead_ends(study: Study) -> Iterator[str]:
    """A misspelt state or a forgotten row shows up as a state with no way out, or as a separate group."""
    found: dict[str, list[str]] = {}
    for variant in study.variants:
        forecast = variant.forecast
        used = forecast.model.rates.any(axis=0) | (forecast.probabilities[0] > 0)
        groups = [group for group in forecast.closed_groups if used[forecast.model.position(group[0])]]
        if absorbing := [group[0] for group in groups if len(group) == 1]:
            text = (
                f"No rate leads out of {named(absorbing)}, so vehicles that get there stay for good. "
                "If that is not meant, check the spelling or add the way back."
            )
            found.setdefault(text, []).append(variant.name)
        if len(groups) > 1 and len(absorbing) < len(groups):
            text = (
                f"The states fall into {len(groups)} groups with no way from one to another (those of "
                f"{named([group[0] for group in groups])}), so the long run depends on the start."
            )
            found.setdefault(text, []).append(variant.name)
    for text, names in found.items():
        yield text if len(names) == len(study.variants) else f"In {named(names)}: {text}"


def assumptions(study: Study) -> Iterator[str]:
    first = study.first.forecast
    if study.counted:
        yield f"The {counted(study.fleet_size, 'vehicle')} start where they are counted now."
    else:
        yield f"The fleet of {number(study.fleet_size)} starts in {named(list(study.vehicles))}."
    roles = study.roles
    for noun, states in (("running", roles.running), ("repairs", roles.repairs), ("breaks", roles.breaks)):
        if states:
            yield f"Counted as {noun}: {named(states, 8)}."
    yield (
        "The rates do not change with the time of day, and vehicles move independently: none queues for a "
        "workshop bay. The model is a continuous-time Markov chain, solved by its matrix exponential."
    )
    yield (
        f"The number running lies in the likely range with a probability of at least "
        f"{number(study.case.settings['coverage'])}%. The range covers chance, not errors in the rates."
    )
    if phased := [state for state, count in zip(study.states, first.phase_counts, strict=True) if count > 1]:
        yield (
            f"Stays in {named(phased)} are split into phases that match their mean and spread; others are "
            f"exponential. At the start, stays {'are under way' if study.under_way else 'have just begun'}."
        )
    else:
        yield "Every stay is exponential: it is as likely to end now, however long it has lasted."
    widened = (first.matched_spreads > first.model.spreads) & np.isfinite(first.model.mean_hours)
    if widened.any():
        names = [study.states[index] for index in np.flatnonzero(widened)]
        yield (
            f"The spread of {named(names)} is taken as "
            f"{number(first.matched_spreads[widened].max(), 2)}, the least that the phases can match. "
            "The long run does not depend on it."
        )
    rates = study.case.tables["rates"].frame
    if (rates["from"] == rates["to"]).any():
        yield "A rate from a state to itself moves no vehicle, and is passed over."
