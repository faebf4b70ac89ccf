"""The drawn event tree of a failure mode."""

from __future__ import annotations

from core import Category
from core.protection import BarrierKind, ModeResult, Outcome
from core.protection.integrity import ROUNDING
from dashboard.analyses.protection.study import Study
from dashboard.analyses.protection.wording import frequency_text, once_in
from dashboard.report import Block, Control, Diagram, Field, Fold, Link, Node, ResultTable, Toolbar
from dashboard.report.charts import Colour
from dashboard.report.formatting import number, shortened
from dashboard.tables.spec import Choice

_MOST_TREES = 12
_WITH = {False: "without maintenance", True: "with maintenance"}
_BRANCHES = {BarrierKind.LAYER: ("works", "fails"), BarrierKind.CONDITION: ("no", "yes")}


def tree_tab(study: Study) -> list[Block]:
    modes = {study.label(mode): mode for mode in study.ranked}
    label = study.settings.shown if study.settings.shown in modes else next(iter(modes))
    mode = modes[label]
    choices = [Choice(each, shortened(each, 60)) for each in modes]
    controls = [Control("shown", choices=choices, value=label), Control("tree_with")]
    serviced = study.settings.tree_with == "maintenance"
    share = mode.achieved_pfd if serviced else 1.0
    table = ResultTable(
        "outcomes",
        f"Outcomes, {_WITH[serviced]}",
        [
            Field("Outcome"),
            Field(f"Frequency ({study.per_unit})", frequency_text),
            Field("That is"),
            Field(f"Accepted ({study.per_unit})", frequency_text),
            Field("Result"),
        ],
        [
            [
                outcome.name,
                outcome.frequency * share,
                once_in(study, outcome.frequency * share),
                outcome.accepted,
                _category(outcome, share),
            ]
            for outcome in (
                *mode.tree.outcomes[1:],
                mode.tree.critical,
                Outcome("All outcomes", mode.tree.frequency, None),
            )
        ],
    )
    blocks: list[Block] = [Toolbar(controls), _diagram(study, label, mode, serviced), table]
    if 1 < len(modes) <= _MOST_TREES:
        others = [_diagram(study, name, each, serviced) for name, each in modes.items() if name != label]
        blocks.append(Fold("The other failure modes", others))
    return blocks


def _diagram(study: Study, label: str, mode: ModeResult, serviced: bool) -> Diagram:
    """A staircase: a stopping branch runs straight on to its outcome, and the other steps down."""
    tree, share = mode.tree, mode.achieved_pfd if serviced else 1.0
    outcomes = {outcome.name: outcome for outcome in tree.outcomes}
    last = len(tree.barriers)

    def text(name: str, frequency: float) -> str:
        return f"{shortened(name, 44)}\n{frequency_text(frequency * share)} {study.per_unit}"

    def end(step: int, outcome: Outcome) -> Node:
        category = _category(outcome, share)
        colour: Colour = category or "muted"
        hover = f"{outcome.name}\n{once_in(study, tree.ends[step] * share).capitalize()}"
        label = text(outcome.name, tree.ends[step]) + (f", {category}" if category else "")
        return Node(f"end {step}", label, colour, 0.2, 0.4, hover=hover, at=(last + 1, step))

    nodes = [Node("failure", text(label, tree.frequency), 0, 0.2, 0.4, hover=label, at=(0, 0))]
    links, source, passing = [], "failure", ""
    for step, barrier in enumerate(tree.barriers):
        key, (stops, passes) = f"barrier {step}", _BRANCHES[barrier.kind]
        question = f"{barrier.name}?" if barrier.kind == BarrierKind.CONDITION else barrier.name
        hover = f"{barrier.kind.capitalize()}: {barrier.name}"
        nodes += [
            Node(key, question, 1, 0.15, 0.4, hover=hover, at=(step + 1, step)),
            end(step, outcomes[barrier.outcome_name]),
        ]
        stopping = f"{stops} {_chance(1 - barrier.probability)}"
        links += [Link(source, key, passing), Link(key, f"end {step}", stopping)]
        source, passing = key, f"{passes} {_chance(barrier.probability)}"
    return Diagram(
        f"event-tree-{study.modes.index(mode.mode) + 1}",
        f"What follows a failure of {shortened(label, 60)}, {_WITH[serviced]}",
        [*nodes, end(last, tree.critical)],
        [*links, Link(source, f"end {last}", passing)],
        caption="From left to right, each branch carries its probability, and each outcome its frequency; "
        "the outcomes add up to the frequency of the failure.",
        elbows=True,
    )


def _category(outcome: Outcome, share: float) -> Category | None:
    if outcome.accepted is None:
        return None
    within = outcome.frequency * share <= outcome.accepted * (1 + ROUNDING)
    return Category.ACCEPTABLE if within else Category.UNACCEPTABLE


def _chance(probability: float) -> str:
    return number(probability, 3 if probability < 0.99 else 7)
