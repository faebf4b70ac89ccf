"""A strategy of the user's own, set a measure and a state at a time."""

from __future__ import annotations

from dashboard.analyses.strategies.explanation import results_table, verdict_note
from dashboard.analyses.strategies.inputs import BY_HAND
from dashboard.analyses.strategies.study import Study
from dashboard.report import Action, Block, Control, Note, Toolbar
from dashboard.report.formatting import shortened
from dashboard.tables.spec import Choice


def by_hand_blocks(study: Study) -> list[Block]:
    model, own, offered = study.model, study.by_hand, study.space.offer.names
    options = [
        Control(
            "by_hand",
            state.key,
            shortened(model.state_name(state)),
            [Choice(option.name) for option in state.options],
            own.changes.get(state.key, state.options[0].name),
        )
        for state in model.process.states
        if len(state.options) > 1
    ]
    measures = (
        [Control("funded_by_hand", choices=[*map(Choice, offered)], value=own.funded)] if offered else []
    )
    starts = [
        Action("today-to-hand", "Start from today's"),
        Action("picked-to-hand", "Start from the summary's"),
    ]
    choices = [Toolbar(items) for items in (measures, options) if items]
    if own.is_today:
        return [
            Toolbar(starts),
            Note("", hint="Fund a measure or choose another option to see what it does."),
            *choices,
        ]
    carry = Action("by-hand-to-risk", "Show on the risk page")
    return [Toolbar([*starts, carry]), verdict_note(study, own), *choices, results_table(study, own, BY_HAND)]
