"""A state log's stays: the states side by side, and the distributions of their lengths."""

from __future__ import annotations

from collections.abc import Mapping

from core.lifetimes import Fit, Fits
from core.state_log.memoryless import is_exponential
from dashboard.analyses.fleet_data.fit_charts import Subject
from dashboard.analyses.fleet_data.study import StateStudy
from dashboard.analyses.fleet_data.tabs.fits import fit_blocks, goodness_blocks, picker
from dashboard.analyses.fleet_data.wording import family_name
from dashboard.report import Block, Field, Fold, Note, ResultTable
from dashboard.report.formatting import percent, quoted, titled


def time_shares(study: StateStudy) -> dict[str, float]:
    """By state, the largest first."""
    hours = {state.state: state.total_hours for state in study.visits.states}
    total = sum(hours.values())
    return {name: hours[name] / total if total else 0.0 for name in study.fits}


def states_table(study: StateStudy) -> ResultTable:
    priced, shares = study.records.has("cost"), time_shares(study)
    states = {state.state: state for state in study.visits.states}
    rows = [
        [name, share, states[name].visits, states[name].mean_hours, *[states[name].cost_per_hour] * priced]
        for name, share in shares.items()
    ]
    fields = [Field("State"), Field("Share of the time", percent), Field("Stays"), Field("Mean stay (hours)")]
    fields += [Field(titled("Cost per hour", study.currency))] * priced
    return ResultTable("states", "Each state", fields, rows)


def stays_method(study: StateStudy, used: Mapping[str, Fit | None], subject: Subject) -> list[Block]:
    spreads = {state.state: state.std_hours for state in study.visits.states}
    table = ResultTable(
        "stays",
        "The length of each state's stays",
        [Field("State"), Field("Std deviation (hours)"), Field("Distribution"), Field("Ends at random")],
        [
            (name, spreads[name], fit and family_name(fit.lifetime.family), _at_random(study.fits[name]))
            for name, fit in used.items()
        ],
        "A stay “ends at random” if its length is exponential. Where it does not, a plain Markov model "
        "is wrong about timing; the risk page uses a semi-Markov model, which holds either way.",
    )
    blocks: list[Block] = [table, picker(subject, list(used))]
    if subject.used is None:
        return [
            *blocks,
            Note(f"Too few stays in {quoted(subject.name)} have a known length for a fit.", "info"),
        ]
    return [*blocks, *fit_blocks(subject), Fold("Test of fit", goodness_blocks(subject))]


def _at_random(fits: Fits) -> str:
    return {True: "Yes", False: "No", None: "Too little data"}[is_exponential(fits)]
