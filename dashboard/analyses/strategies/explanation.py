"""One strategy against today's: what changes, and what that does."""

from __future__ import annotations

import math

from core import Category
from dashboard.analyses.shared.operations.model import Model
from dashboard.analyses.strategies.study import RECOMMENDED, Candidate, Study
from dashboard.report import Action, Block, Columns, Control, Field, Note, ResultTable, Toolbar
from dashboard.report.formatting import money, number, percent, shortened, signed, titled
from dashboard.tables.spec import Choice


def earnings(model: Model, income: float) -> str:
    return f"{'loses' if income < 0 else 'earns'} {model.yearly_text(abs(income))}"


def picked_summary(study: Study) -> list[Block]:
    carry = Action("picked-to-risk", "Show on the risk page", primary=True)
    return [_summary(study, study.picked), Toolbar([carry])]


def picked_details(study: Study) -> Block:
    picked = study.picked
    changes = _changes_table(study, picked) if picked.changes else Note("No state changes.")
    return Columns([comparison(study, picked, "picked")], [changes], 0.48)


def _summary(study: Study, candidate: Candidate) -> Note:
    result = candidate.result
    category = study.search.limits.category(candidate.risk)
    verdict = study.class_name(candidate.risk, result.availability)
    faults = ["risk"] * (category is Category.UNACCEPTABLE) + ["availability"] * (not result.available_enough)
    if faults:
        verdict += f" on {' and '.join(faults)}"
    text = (
        f"It is classed as {verdict}: risk {study.model.hourly_text(candidate.risk)}, "
        f"availability {percent(result.availability, 2)}. It uses {study.model.describe(candidate.changes)}."
    )
    if candidate.pick == RECOMMENDED:
        text += f" {_reason(study, category)}"
    elif result.income < study.recommended.result.income:
        gap = study.model.yearly_text(study.recommended.result.income - result.income)
        text += f" It leaves {gap} less than the recommended strategy."
    title = f"{candidate.name}: {earnings(study.model, result.income)}"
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


def comparison(study: Study, candidate: Candidate, key: str) -> ResultTable:
    """Its rows differ in unit, so the cells are text."""
    model, old, new = study.model, study.today.result, candidate.result
    decimals = max(0, 3 - math.floor(math.log10(abs(old.total_risk) or 1)))

    def risk_row(name: str, before: float, after: float, category: Category) -> list[object]:
        change = signed(number(after - before, decimals=decimals))
        return [name, number(after, decimals=decimals), change, category]

    points = signed(number(100 * (new.availability - old.availability), decimals=2))
    gain = signed(money(model.yearly(new.income - old.income)))
    enough = "" if new.required_availability is None else "enough" if new.available_enough else "too low"
    rows: list[list[object]] = [
        [
            titled("Income", model.year_unit),
            money(model.yearly(new.income)),
            gain,
            "a loss" if new.income < 0 else "",
        ],
        ["Availability", percent(new.availability, 2), f"{points}\N{NO-BREAK SPACE}pts", enough],
        risk_row("Total risk", old.total_risk, new.total_risk, new.category),
        *(
            risk_row(model.hazard_label(after.hazard), before.risk, after.risk, after.category)
            for before, after in zip(old.hazards, new.hazards, strict=True)
        ),
    ]
    return ResultTable(
        f"{key}-results",
        f"{candidate.name}: results, and the change from today",
        [Field("Result"), Field("Value"), Field("Change"), Field("Verdict")],
        rows,
        caption=f"Risks are given {model.per_hour}.",
    )


def _changes_table(study: Study, candidate: Candidate) -> ResultTable:
    model = study.model
    chosen = zip(model.process.states, model.process.options(candidate.changes), strict=True)
    return ResultTable(
        "picked-changes",
        f"{candidate.name}: the states that change",
        [Field("State"), Field("Option"), Field("Hours"), Field(titled("Hourly income", model.currency))],
        [
            [
                model.state_label(state),
                option.name,
                _from_to(today.mean_hours, option.mean_hours),
                _from_to(today.income_per_hour, option.income_per_hour),
            ]
            for state, option in chosen
            if option is not (today := state.options[0])
        ],
    )


def _from_to(before: float, after: float) -> str:
    return f"{number(before)}\N{NO-BREAK SPACE}→\N{NO-BREAK SPACE}{number(after)}"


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
    outcome: list[Block] = [
        _summary(study, own),
        Toolbar([Action("by-hand-to-risk", "Show your own on the risk page", primary=True)]),
        comparison(study, own, "by-hand"),
    ]
    if not own.changes:
        outcome = [Note("Choose another option in any state to see what it does.", "info")]
    return [Columns([Toolbar(starts), Toolbar(controls)], outcome, 0.52)]
