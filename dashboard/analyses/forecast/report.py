"""The forecast as a Report, and the choices that stand beside its inputs."""

from __future__ import annotations

from functools import partial
from typing import Any

from core.forecast.model import MOST_STATES
from dashboard.analyses.forecast import summary
from dashboard.analyses.forecast.editing import unlisted_states
from dashboard.analyses.forecast.roles import ROLES_TITLE, assign_roles
from dashboard.analyses.forecast.study import Study, Variant, counted_vehicles
from dashboard.analyses.forecast.tabs import variants as views
from dashboard.analyses.forecast.tabs.model import model_tab
from dashboard.analyses.forecast.variants import state_names
from dashboard.analyses.framework.description import Case
from dashboard.report import Action, Block, Control, Fold, Report, Section, Toolbar
from dashboard.report.formatting import shortened
from dashboard.tables.spec import Choice


def run(case: Case) -> Report:
    study = Study(case)
    return Report(
        answer=summary.answer(study),
        figures=list(summary.figures(study)),
        main=partial(views.main, study),
        data=lambda: {
            "hours": study.hours,
            "fleet_size": study.fleet_size,
            "running_states": list(study.roles.running),
            "variants": [_data(variant) for variant in study.variants],
        },
        warnings=list(summary.warnings(study)),
        assumptions=list(summary.assumptions(study)),
        sections=[
            Section("variants", "Variants", partial(views.variants_tab, study)),
            Section("states", "States over time", partial(views.states_tab, study)),
            Section("long-run", "Long run", partial(views.long_run_tab, study)),
            Section("model", "Model", partial(model_tab, study)),
        ],
    )


def setup(case: Case) -> list[Block]:
    """Within reach even when the run fails, since a start left over from other rates can be the cause."""
    pulls = [Action("from-risk", "Use the operating-risk model"), Action("from-log", "Use the state log")]
    states = state_names(case)
    if not 0 < len(states) <= MOST_STATES:
        return [Toolbar(pulls)]
    if unlisted_states(case):
        pulls.append(Action("list-states", "List the states under “Vehicles now”"))
    choices = [Choice(state, shortened(state)) for state in states]
    roles = assign_roles(states, case.settings)
    controls = [
        Control(role, choices=choices, value=getattr(roles, role))
        for role in ("running", "repairs", "breaks")
    ]
    chosen = case.settings["start"] or states[0]
    lapsed = [] if chosen in states else [Choice(chosen, f"{shortened(chosen)} (not in the rates)")]
    start = Control("start", choices=[*lapsed, *choices], value=chosen)
    return [
        Toolbar(pulls if counted_vehicles(case) else [start, *pulls]),
        Fold(ROLES_TITLE, [Toolbar(controls)]),
    ]


def _data(variant: Variant) -> dict[str, Any]:
    forecast = variant.forecast
    states = forecast.model.states
    return {
        "variant": variant.name,
        "stationary": dict(zip(states, forecast.stationary.tolist(), strict=True)),
        "at_horizon": dict(zip(states, forecast.probabilities[-1].tolist(), strict=True)),
        "running": float(variant.running[-1]),
        "running_range": [int(edge[-1]) for edge in variant.band],
        "settling_hours": forecast.settling_hours,
    }
