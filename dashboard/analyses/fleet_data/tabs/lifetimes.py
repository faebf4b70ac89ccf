"""Which components of a log wear out, how that was found, and the user's say in it."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from core.failure_models import Assessment, Caveat, Decision, Reason
from core.lifetimes import Clock, Estimate
from dashboard.analyses.fleet_data import model_sentences
from dashboard.analyses.fleet_data.failure_models import EVERY_TYPE, log_models
from dashboard.analyses.fleet_data.fit_charts import Subject
from dashboard.analyses.fleet_data.inputs import reading_of
from dashboard.analyses.fleet_data.model_inputs import AUTOMATIC, ModelSettings
from dashboard.analyses.fleet_data.model_summary import ModelSummary
from dashboard.analyses.fleet_data.study import study_of
from dashboard.analyses.fleet_data.tabs import fits as fit_views
from dashboard.analyses.fleet_data.tabs.lifetime_chart import model_chart
from dashboard.analyses.fleet_data.wording import chosen_fit
from dashboard.analyses.framework.description import Case
from dashboard.progress import counting
from dashboard.records.screening import ALL_PARTS
from dashboard.report import Action, Block, Columns, Control, Field, Fold, Note, ResultTable, Toolbar
from dashboard.report.formatting import about, named, number, quoted, shortened, titled
from dashboard.tables import Choice

_MOST_ASKED, _MOST_CHECKED, _MOST_TOLD = 3, 12, 8
_ASK_PARTS = (
    "How many on a vehicle? The orders for {names} may come from several parts under one name, which would "
    "change the advice."
)
_ASK_INTERVAL = (
    "Replaced on a schedule today? The log shows no planned work on {names}. If there is some, enter its "
    "interval."
)
_WEARING = "Planned replacement can prevent failures of {names}"
_ALL_HELD = "Check on your own past: the prediction held for all {count} components"
_SOME_HELD = "Check on your own past: the prediction held for {held} of {count} components"
_ONE_CHECKED = {
    True: "Check on your own past: the prediction held",
    False: "Check on your own past: the prediction missed",
}
_UNCHECKED = "Check on your own past: too few records"
_NO_CHECK = "A check on your own past needs two years of records, with five failures before the last year."
_TYPES_DIFFER = "{difference} A plan for each type would suit them better."
_NO_SUCH_TYPE = "No vehicle in these records is of the type {name}. Choose another."
_ONE_TYPE = "These are the lifetimes on {name} alone, and the plan will be for that type."
_SYSTEMS = (
    "Groups made from free text hold many different parts, so wear in one of them can be hidden. Split a "
    "group to look closer."
)


def lifetimes_tab(case: Case) -> list[Block]:
    settings, types = ModelSettings.of(case), log_models(case, EVERY_TYPE).fleet.types
    if settings.plan_type not in ("", EVERY_TYPE, *types):  # chosen for other files
        gone = Note(_NO_SUCH_TYPE.format(name=quoted(settings.plan_type)), "warning")
        return [gone, _type_picker([*types, settings.plan_type], settings.plan_type)]
    summary = ModelSummary(case)
    blocks: list[Block] = [
        Note(summary.answer(), "info"),
        *_parts_question(summary),
        components_table(summary),
    ]
    blocks += _component(summary)
    blocks += [Note(warning, "warning") for warning in summary.warnings(Caveat.MAY_BE_SEVERAL)[:2]]
    blocks += [*_types(summary), *_interval_question(summary)]
    if ALL_PARTS not in summary.found or summary.having(Decision.PLAN):
        kind = summary.models.vehicle_type
        label = f"Plan maintenance for {shortened(kind, 24)}" if kind else "Plan maintenance"
        blocks.append(Toolbar([Action("to-maintenance", label, primary=True)]))
    blocks.append(Fold(*past_check(summary)))
    blocks.append(Fold("For the engineer: overrule the method", _overrules(summary, settings)))
    return [*blocks, *plain_fits(case, summary)] if settings.plain_fits else blocks


def components_table(summary: ModelSummary) -> ResultTable:
    """Those that wear come first."""
    order = [*summary.having(Decision.PLAN)]
    order += [found for found in summary.found.values() if found.model.decision is not Decision.PLAN]
    rows = []
    for found in order:
        mean, tenth = summary.lives(found)
        label = model_sentences.LABELS[found.model.reason]
        rows.append(
            (found.component, label, found.failures, mean and mean.value, _span(mean), tenth and tenth.value)
        )
    fields = [
        *(Field(title) for title in ("Component", "Finding", "Failures")),
        Field(titled("Mean life", summary.unit), about),
        Field(f"{number(summary.settings.confidence * 100, 4)}% range"),
        Field(titled("1 in 10 fails by", summary.unit), about),
    ]
    worn = [found.component for found in summary.having(Decision.PLAN) if found.component != ALL_PARTS]
    return ResultTable(
        "components",
        "How each component fails",
        fields,
        rows,
        _SYSTEMS if summary.records.groups_from == "text" else "",
        "shown",
        [found.component for found in order],
        summary.shown.component,
        hint="Click a row to see that component below." if len(rows) > 1 else "",
        finding=_WEARING.format(names=named(worn, 3)) if worn else "",
    )


def component_notes(summary: ModelSummary) -> list[Block]:
    """For a medium in which no row can be clicked."""
    told = dict.fromkeys([summary.shown, *summary.having(Decision.PLAN), *summary.found.values()])
    return [_story(summary, found) for found in list(told)[:_MOST_TOLD]]


def past_check(summary: ModelSummary) -> tuple[str, list[Block]]:
    """What it comes to, and the figures."""
    candidates = dict.fromkeys([*list(summary.found.values())[:_MOST_CHECKED], summary.shown])
    checks = {
        found.component: check
        for found in counting("Checking the models on the last year", candidates)
        if (check := summary.models.checked(found))
    }
    if not checks:
        return _UNCHECKED, [Note(_NO_CHECK)]
    held, period = (
        sum(check.held for check in checks.values()),
        model_sentences.held_out(summary.models.fleet),
    )
    title = _ONE_CHECKED[held == 1] if len(checks) == 1 else _ALL_HELD if held == len(checks) else _SOME_HELD
    rows = [
        (
            name,
            round(one.expected),
            f"{number(one.low)} to {number(one.high)}",
            one.actual,
            "Yes" if one.held else "No",
        )
        for name, one in checks.items()
    ]
    return title.format(held=number(held), count=number(len(checks))), [
        ResultTable(
            "last-year",
            f"The {period}: predicted and real failures",
            [
                Field(title)
                for title in ("Component", "Predicted failures", "90% range", "Real failures", "Held")
            ],
            rows,
            f"Each model was fitted again without the {period}, and asked for that period's failures. About "
            "one range in ten misses by chance.",
        )
    ]


def plain_fits(case: Case, summary: ModelSummary) -> list[Block]:
    fits, name, settings = study_of(reading_of(case)).fits, summary.shown.component, summary.settings
    subject = Subject(
        name, fits[name], chosen_fit(fits[name], name, settings.family), summary.unit, settings.confidence
    )
    return [
        fit_views.picker(subject, ()),
        *fit_views.fit_blocks(subject),
        *fit_views.goodness_blocks(subject),
    ]


def _span(bounds: Estimate | None) -> str | None:
    return f"{about(bounds.low)} to {about(bounds.high)}" if bounds else None


def _story(summary: ModelSummary, found: Assessment) -> Note:
    reason = found.model.reason
    sentences = [reason.finding, reason.remedy, *model_sentences.what_was_done(found, summary.unit)]
    return Note(" ".join(filter(None, sentences)), title=shortened(found.component))


def _component(summary: ModelSummary) -> list[Block]:
    found = summary.shown
    told: list[Block] = [_story(summary, found)]
    if check := summary.models.checked(found):
        told.append(
            Note(
                model_sentences.check_sentence(check, summary.models.fleet),
                "plain" if check.held else "warning",
            )
        )
    told.append(
        Toolbar([_parts(found, "Parts per vehicle"), _interval(found, "Today replaced every", summary.unit)])
    )
    chart = model_chart(found, summary.unit)
    return [Columns([chart], told, 0.55)] if chart else told


def _parts(found: Assessment, label: str) -> Control:
    return Control("per_vehicle", found.component, label)


def _interval(found: Assessment, label: str, unit: str) -> Control:
    return Control("current_interval", found.component, titled(label, unit))


def _parts_question(summary: ModelSummary) -> list[Block]:
    asked = [
        found
        for found in summary.found.values()
        if found.model.reason is Reason.SEVERAL_PARTS or Caveat.MAY_BE_SEVERAL in found.caveats
    ]
    return _question(summary, _ASK_PARTS, asked, _parts)


def _interval_question(summary: ModelSummary) -> list[Block]:
    """A log that holds planned work on some parts is unlikely to hide it on others."""
    if any(found.planned for found in summary.found.values()):
        return []
    asked = [found for found in summary.having(Decision.PLAN) if not found.current_interval]
    return _question(summary, _ASK_INTERVAL, asked, lambda found, name: _interval(found, name, summary.unit))


def _question(
    summary: ModelSummary, text: str, asked: list[Assessment], field: Callable[[Assessment, str], Control]
) -> list[Block]:
    """The component on show has its fields beside its chart."""
    if not asked or ALL_PARTS in summary.found:
        return []
    note = Note(text.format(names=named([found.component for found in asked], 4)), "info")
    others = [found for found in asked if found is not summary.shown][:_MOST_ASKED]
    fields = Toolbar([field(found, shortened(found.component, 24)) for found in others])
    return [Columns([note], [fields], 0.7 if len(others) == 1 else 0.45)] if others else [note]


def _types(summary: ModelSummary) -> list[Block]:
    chosen = summary.models.vehicle_type
    differing = [found for found in summary.having(Decision.PLAN) if found.type_rates]
    if not chosen and not differing:
        return []
    if chosen:
        text = _ONE_TYPE.format(name=quoted(chosen))
    else:
        text = _TYPES_DIFFER.format(difference=" ".join(map(model_sentences.type_difference, differing[:2])))
    return [Columns([Note(text, "info")], [_type_picker(summary.models.fleet.types, chosen)], 0.7)]


def _type_picker(types: Sequence[str], chosen: str) -> Toolbar:
    choices = [Choice(EVERY_TYPE, "All types"), *map(Choice, sorted(set(types) - {""}))]
    return Toolbar([Control("plan_type", choices=choices, value=chosen or EVERY_TYPE)])


def _overrules(summary: ModelSummary, settings: ModelSettings) -> list[Block]:
    found, fleet = summary.shown, summary.models.fleet
    single = found.per_vehicle == found.positions
    offered = {
        "decision": True,
        "repeat_orders": True,
        "worn_ends_life": found.worn > 0 or found.choices.worn is not None,
        "by_position": found.positions > 1 or found.choices.positions is not None,
        "first_waits": single or found.choices.first_waits is not None,
        "weak_batch": True,
        "imperfect_repair": single or found.choices.imperfect_repair is not None,
        "hidden_planned": True,
    }
    own = [
        Control(name, found.component, value=getattr(settings, name).get(found.component) or AUTOMATIC)
        for name, applies in offered.items()
        if applies
    ]
    common = [Control("silence_means_gone", value=settings.silence_means_gone or AUTOMATIC)] * bool(
        fleet.years
    )
    if fleet.clock is Clock.ODOMETER:
        common.append(Control("from_new", value=settings.from_new or AUTOMATIC))
    steps = [Note(" ".join(steps))] if (steps := model_sentences.fleet_steps(fleet)) else []
    return [
        Toolbar(own, shortened(found.component)),
        *steps,
        Toolbar([*common, Control("plain_fits")], "Every component"),
    ]
