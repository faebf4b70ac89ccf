"""One strategy against today's: what changes, and what that does."""

from __future__ import annotations

from core import Category
from dashboard.analyses.operations.drawing import titled
from dashboard.analyses.operations.model import Model, describe_changes, round_money, signed
from dashboard.analyses.operations.strategies.study import RECOMMENDED, TODAY, Candidate, Study
from dashboard.report import Action, Block, Columns, Control, Field, Note, ResultTable, Toolbar
from dashboard.report.formatting import money, number, percent, shortened
from dashboard.tables.spec import Choice


def earnings(model: Model, income: float) -> str:
    return f"{'loses' if income < 0 else 'earns'} {model.yearly_text(abs(income))}"


def picked_blocks(study: Study, key: str) -> list[Block]:
    return [
        _summary(study, study.picked),
        _comparison(study, study.picked, key),
        Toolbar([Action("picked-to-risk", "Show on the risk page", primary=True)]),
    ]


def _summary(study: Study, candidate: Candidate) -> Note:
    result = candidate.result
    category = study.search.limits.category(candidate.risk)
    verdict = study.class_name(candidate.risk, result.availability)
    faults = ["risk"] * (category is Category.UNACCEPTABLE) + ["availability"] * (not result.available_enough)
    if faults:
        verdict += f" on {' and '.join(faults)}"
    text = f"Work {describe_changes(candidate.changes)}."
    if candidate.pick == RECOMMENDED:
        text += f" {_reason(study, category)}"
    elif candidate.pick != TODAY and result.income < study.recommended.result.income:
        gap = study.model.yearly_text(study.recommended.result.income - result.income)
        text += f" It leaves {gap} less than the recommended strategy."
    title = f"{candidate.name}: {earnings(study.model, result.income)}, {verdict}"
    return Note(text, "warning" if result.income < 0 or faults else "info", title)


def _reason(study: Study, category: Category) -> str:
    if not study.recommended.result.available_enough:
        return "No strategy is available enough, and this one comes closest."
    available = "" if study.search.required_availability is None else " and enough availability"
    if category is Category.UNACCEPTABLE:
        return f"No strategy has tolerable risk{available}, so income decides."
    none = "No strategy" if study.search.best_is_proven else "No strategy found"
    reason = f"{none} with {category} risk{available} earns more"
    return f"{reason}." if category is Category.ACCEPTABLE else f"{reason}, and none is acceptable."


def _comparison(study: Study, candidate: Candidate, key: str) -> ResultTable:
    """Its rows differ in unit, so the cells are text."""
    model, old, new = study.model, study.today.result, candidate.result

    def risk_row(name: str, before: float, after: float, category: Category) -> list[object]:
        return [name, money(after), signed(money(round(after - before, 12))), category]

    points = signed(number(100 * (new.availability - old.availability), decimals=2))
    rows = [
        [
            "Yearly income",
            round_money(model.yearly(new.income)),
            signed(round_money(model.yearly(new.income - old.income))),
            "",
        ],
        [
            "Availability",
            percent(new.availability, 2),
            f"{points} pts",
            "" if new.required_availability is None else "enough" if new.available_enough else "too low",
        ],
        risk_row("Total risk", old.total_risk, new.total_risk, new.category),
        *(
            risk_row(shortened(model.hazard_label(after.hazard), 32), before.risk, after.risk, after.category)
            for before, after in zip(old.hazards, new.hazards, strict=True)
        ),
    ]
    fields = [Field("Result"), Field(candidate.name), Field("Against today"), Field("Verdict")]
    return ResultTable(
        f"{key}-results", "", fields, rows, caption=titled("Risks are hourly", model.hour_unit) + "."
    )


def changes_table(study: Study, candidate: Candidate) -> ResultTable:
    model = study.model
    gains = candidate.result.state_incomes - study.today.result.state_incomes
    hourly = f"{model.currency} per hour".strip()
    return ResultTable(
        "picked-changes",
        f"{candidate.name}: the states that change",
        [
            Field("State"),
            Field("Option"),
            Field("Hours today"),
            Field("Hours then"),
            Field(titled("Income today", hourly), money),
            Field(titled("Income then", hourly), money),
            Field(titled("Change in the state", model.year_unit), lambda gain: signed(money(gain))),
        ],
        [
            [
                model.state_label(state),
                option.name,
                state.options[0].mean_hours,
                option.mean_hours,
                state.options[0].income_per_hour,
                option.income_per_hour,
                model.yearly(gain),
            ]
            for state, option, gain in zip(
                model.process.states, model.process.options(candidate.changes), gains.tolist(), strict=True
            )
            if state.key in candidate.changes
        ],
        caption="Time that is saved goes to the other states, which adds to or takes from these changes.",
    )


def by_hand_blocks(study: Study) -> list[Block]:
    model, own = study.model, study.by_hand
    controls = [
        Control(
            "by_hand",
            state.key,
            shortened(model.state_label(state)),
            [Choice(option.name) for option in state.options],
            own.changes.get(state.key, state.options[0].name),
        )
        for state in model.process.states
        if len(state.options) > 1
    ]
    if not controls:
        return [
            Note("No state has a second option. Repeat a state's row in the states table to add one.", "info")
        ]
    starts = [
        Action("today-to-hand", "Start from today's"),
        Action("picked-to-hand", "Start from the one picked"),
    ]
    outcome = [
        _summary(study, own),
        _comparison(study, own, "by-hand"),
        Toolbar([Action("by-hand-to-risk", "Show your own on the risk page", primary=True)]),
    ]
    return [Columns([Toolbar(starts), Toolbar(controls)], outcome, 0.56)]
