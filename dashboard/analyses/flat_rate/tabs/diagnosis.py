"""The diagnosis programme, as a tree of its likeliest steps and as a complete checklist."""

from __future__ import annotations

from core import InputError
from core.flat_rate import Programme, diagnose
from dashboard.analyses.flat_rate.study import Study
from dashboard.report import (
    Amount,
    Block,
    Diagram,
    Field,
    Fold,
    KeyFigure,
    KeyFigures,
    Link,
    Node,
    Note,
    ResultTable,
    Words,
)
from dashboard.report.formatting import number, percent

_DRAWN_CHECKS = 9
_DRAWN_DEPTH = 4


def diagnosis_blocks(study: Study) -> list[Block]:
    try:
        programme = diagnose(study.structure)
    except InputError as error:  # too large for a programme, which is no fault in the inputs
        return [Note(f"{error.problem} {error.remedy}", "info")]
    steps = programme.steps
    if not steps:
        return [Note("Nothing can fail, so there is nothing to look for.", "info")]
    first = study.group_name(steps[0].elements)
    if len(steps) == 1:
        return [Note(f"No check is needed: only {first} can have failed.", "info")]
    checks = [at for at, step in enumerate(steps) if step.if_bad is not None]
    numbers = {at: count for count, at in enumerate(checks, 1)}

    def outcome(at: int | None) -> str:
        if at in numbers:
            return f"Go to check {numbers[at]}"
        return f"Repair {study.group_name(steps[at or 0].elements)}"

    checklist = ResultTable(
        "diagnosis",
        "The whole programme",
        [
            Field("Check"),
            Field("Output of"),
            Field("If good"),
            Field("If bad"),
            Field("Call-outs that need it", percent),
        ],
        [
            (
                numbers[at],
                study.group_name(steps[at].elements),
                outcome(steps[at].if_good),
                outcome(steps[at].if_bad),
                steps[at].probability,
            )
            for at in checks
        ],
        "The programme finds one visible failure. If the object still does not work after the repair, "
        "start again.",
    )
    figures = [
        KeyFigure("first_check", "Check first", Words(first), detail="is its output good?"),
        KeyFigure(
            "mean_checks",
            "Checks on average",
            Amount(programme.expected_checks),
            detail=f"against {number(programme.checks_in_supply_order)} one by one from the source",
            help="Each check is chosen to split the remaining suspects evenly by probability. That gives few "
            "checks, though not always the fewest possible. All checks count as equally easy.",
        ),
        KeyFigure("most_checks", "Checks at most", Amount(max(step.checks_before for step in steps))),
    ]
    return [KeyFigures(figures), _tree(study, programme, numbers), Fold("Every check", [checklist])]


def _tree(study: Study, programme: Programme, numbers: dict[int, int]) -> Diagram:
    steps = programme.steps
    # A step is never likelier than the one before it, so the likeliest few form a tree.
    drawn = [at for at in numbers if steps[at].checks_before < _DRAWN_DEPTH][:_DRAWN_CHECKS]
    branches = [
        (at, following, result)
        for at in drawn
        for result, following in (("good", steps[at].if_good), ("bad", steps[at].if_bad))
        if following is not None
    ]

    def node(at: int) -> Node:
        name, hover = study.group_name(steps[at].elements), f"{percent(steps[at].probability)} of call-outs"
        if at in drawn:
            return Node(str(at), f"{numbers[at]}. Check {name}", shade=0.25, size=0.2, hover=hover)
        if at in numbers:
            return Node(str(at), f"Go to check {numbers[at]}", "muted", 0, 0.1, hover=hover)
        return Node(str(at), f"Repair {name}", shade=1, size=0.2, hover=hover)

    return Diagram(
        "diagnosis-tree",
        "The first checks on a call-out",
        [node(0), *(node(following) for _, following, _ in branches)],
        [
            Link(str(at), str(following), result, steps[following].probability)
            for at, following, result in branches
        ],
        "A good output clears the element and everything upstream of it. Thicker arrows are taken more "
        "often.",
    )
