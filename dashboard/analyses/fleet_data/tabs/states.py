"""The tabs about a state log's stays: all states side by side, and one in full."""

from __future__ import annotations

from collections.abc import Mapping

from core.lifetimes import Fit
from core.state_log.memoryless import is_exponential
from dashboard.analyses.fleet_data.fit_charts import Subject
from dashboard.analyses.fleet_data.study import StateStudy
from dashboard.analyses.fleet_data.tabs.fits import fit_blocks
from dashboard.analyses.fleet_data.wording import family_name
from dashboard.report import Block, Field, Note, ResultTable
from dashboard.report.formatting import percent

_AT_RANDOM = {True: "Yes", False: "No", None: "Too little data"}


def time_shares(study: StateStudy) -> dict[str, float]:
    """By state, the largest first."""
    hours = {state.state: state.total_hours for state in study.visits.states}
    total = sum(hours.values())
    return {name: hours[name] / total if total else 0.0 for name in study.fits}


def states_table(study: StateStudy, used: Mapping[str, Fit | None], shown: str) -> ResultTable:
    priced, shares = study.records.has("cost"), time_shares(study)
    states = {state.state: state for state in study.visits.states}
    rows = [
        [
            name,
            states[name].visits,
            share,
            states[name].mean_hours,
            states[name].std_hours,
            (fit := used[name]) and family_name(fit.lifetime.family),
            _AT_RANDOM[is_exponential(study.fits[name])],
            *[states[name].cost_per_hour] * priced,
        ]
        for name, share in shares.items()
    ]
    fields = [Field("State"), Field("Stays"), Field("Share of the time", percent), Field("Mean stay (hours)")]
    fields += [Field("Std deviation (hours)"), Field("Distribution"), Field("Ends at random")]
    fields += [Field("Cost per hour")] * priced
    caption = (
        "A stay “ends at random” if its length is exponential. Where it does not, a plain Markov model "
        "is wrong about timing; the risk page uses a semi-Markov model, which holds either way."
    )
    return ResultTable("states", "Each state", fields, rows, caption, "shown", list(shares), shown)


def one_state(subject: Subject) -> list[Block]:
    if subject.used is None:
        return [Note(f"Too few stays in “{subject.name}” have a known length to fit a distribution.", "info")]
    return fit_blocks(subject)
