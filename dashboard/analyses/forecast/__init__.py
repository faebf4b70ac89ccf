"""Where will the fleet be in the next hours, and what would a change do?"""

from __future__ import annotations

from functools import partial
from typing import Any

from dashboard.analyses.forecast import cautions, summary
from dashboard.analyses.forecast.editing import keep_as_variant, list_states, setup
from dashboard.analyses.forecast.inputs import EXAMPLES, ForecastSettings
from dashboard.analyses.forecast.study import Study, Variant
from dashboard.analyses.forecast.tables import CHANGES, RATES, STATES
from dashboard.analyses.forecast.tabs.method import assumptions, method_tab
from dashboard.analyses.forecast.tabs.over_time import main_blocks, states_tab
from dashboard.analyses.forecast.tabs.variants import variants_tab
from dashboard.analyses.framework.description import Analysis, Case, Command, Transfer
from dashboard.report import METHOD, Report, Section


def run(case: Case) -> Report:
    study = Study(case)
    return Report(
        answer=summary.answer(study),
        figures=list(summary.figures(study)),
        main=partial(main_blocks, study),
        data=lambda: {
            "hours": study.hours,
            "time_now": study.time_now if study.is_daily else None,
            "fleet_size": study.fleet_size,
            "running_states": list(study.roles.running),
            "variants": [_data(variant) for variant in study.variants],
        },
        warnings=list(cautions.warnings(study)),
        assumptions=list(assumptions(study)),
        sections=[
            Section("variants", "Variants and the long run", partial(variants_tab, study)),
            Section("states", "States over time", partial(states_tab, study)),
            Section(METHOD, "Method", partial(method_tab, study)),
        ],
    )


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


ANALYSIS = Analysis(
    name="forecast",
    run=run,
    setup=setup,
    tables=(RATES, STATES, CHANGES),
    settings=ForecastSettings.declared(),
    commands=(Command("forecast", "Forecast the states of the fleet, for each variant.", ("rates",)),),
    examples=EXAMPLES,
    transfers=(
        Transfer(
            "keep", "forecast", "forecast", keep_as_variant, "The variant is kept in the Changes table."
        ),
        Transfer(
            "list-states",
            "forecast",
            "forecast",
            list_states,
            "The states are listed under “Vehicles now”, ready for their counts.",
        ),
    ),
)
