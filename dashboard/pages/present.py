"""Presentation mode: the answers and charts of scenarios and their comparison, one slide at a time.

All slides go to the browser at once, so that no key press waits for the server in a meeting.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, State, html
from dash.development.base_component import Component

from dashboard.exports import Subject, briefing, compare, story
from dashboard.pages.slide_layout import fitted
from dashboard.report import Block, Chart, Diagram, ResultTable
from dashboard.report.formatting import counted
from dashboard.widgets.basics import address, badge, command_button, icon, page_link
from dashboard.widgets.findings import findings_list
from dashboard.widgets.key_figures import key_figures
from dashboard.widgets.native import Store
from dashboard.widgets.notes import bullets
from dashboard.workspace.subjects import MOST_COMPARED, chosen_subjects

_WARNINGS_ON_A_SLIDE = 4
_FINDINGS_ON_A_SLIDE = 4


def layout(query: Mapping[str, str]) -> Component:
    subjects = chosen_subjects(query)
    slides = list(_briefing_slides(subjects) if "briefing" in query else _slides(subjects))
    back = "" if "briefing" in query else subjects[0].entry.name if "analysis" in query else "scenarios"
    controls = [
        command_button(icon("chevron-left"), "turnSlide", title="Previous slide", step=-1),
        html.Span(id="slide-number"),
        command_button(icon("chevron-right"), "turnSlide", title="Next slide", step=1),
        command_button(icon("arrows-fullscreen"), "fullScreen", title="Full screen"),
        page_link("End", address(back), "btn btn-sm btn-outline-secondary", id="end-show"),
    ]
    return html.Div(
        [
            Store(id="slides", data=[slide.to_plotly_json() for slide in slides]),
            Store(id="slide-index", data=0),
            html.Div(id="slide", **{"aria-live": "polite"}),
            html.Div(
                [html.Span("Arrow keys turn the slides; Esc ends.", className="caption"), *controls],
                className="show-controls",
            ),
        ],
        id="show",
        **{"data-slides": len(slides), "data-index": 0},
    )


def _slides(subjects: Sequence[Subject]) -> Iterator[Component]:
    """The scenarios of each analysis in turn, then their comparison. One alone tells its whole story."""
    for entry in dict.fromkeys(subject.entry for subject in subjects):
        own = [subject for subject in subjects if subject.entry == entry]
        for subject in own:
            yield from _story_slides(subject, story(subject) if len(own) == 1 else story(subject, 1))
            yield from _warning_slides(subject)
        if 2 <= len(own) <= MOST_COMPARED:
            yield from _comparison_slides(own)


def _briefing_slides(subjects: Sequence[Subject]) -> Iterator[Component]:
    """The findings, then each page's answer and main chart, in the order of its first finding."""
    found = briefing(subjects)
    for start in range(0, len(found), _FINDINGS_ON_A_SLIDE):
        listed = findings_list(found[start : start + _FINDINGS_ON_A_SLIDE], linked=False)
        yield _slide("Your fleet's briefing", html.H1("What matters most"), listed)
    ranked = [*(subject for subject, _ in found), *subjects]
    for subject in {subject.entry: subject for subject in ranked}.values():
        yield from _story_slides(subject, story(subject, 1))


def _story_slides(subject: Subject, exhibits: Sequence[Chart | Diagram | ResultTable]) -> Iterator[Component]:
    report = subject.report
    yield _slide(
        subject.name,
        html.H1(subject.entry.question),
        html.P([report.answer, badge(report.category)], className="answer"),
        key_figures(report.figures),
        html.P(subject.note, className="slide-note") if subject.note else None,
        html.P(subject.provenance(), className="caption"),
    )
    for block in exhibits:
        name = f"{subject.name} · {block.title}" if block.finding else subject.name
        yield from _block_slides(name, [replace(block, title=block.finding or block.title)])


def _comparison_slides(subjects: Sequence[Subject]) -> Iterator[Component]:
    comparison, name = compare(subjects), f"{counted(len(subjects), 'scenario')} compared"
    yield _slide(name, html.H1("Which is better on what"), bullets(comparison.verdict))
    yield from _block_slides(name, [comparison.figures, *comparison.inputs()])
    yield from _block_slides(
        name, [block for block in comparison.main() if not isinstance(block, ResultTable)]
    )


def _block_slides(name: str, blocks: Sequence[Block]) -> Iterator[Component]:
    return (_slide(name, *content) for content in fitted(blocks))


def _warning_slides(subject: Subject) -> Iterator[Component]:
    warnings = subject.report.warnings
    for start in range(0, len(warnings), _WARNINGS_ON_A_SLIDE):
        listed = bullets(warnings[start : start + _WARNINGS_ON_A_SLIDE])
        yield _slide(subject.name, html.H1("Before you decide"), listed)


def _slide(name: str, *content: Any) -> Component:
    return html.Div(
        [html.Div(name, className="slide-name"), html.Div(list(content), className="slide-body")],
        className="slide",
    )


def register(app: Dash) -> None:
    app.clientside_callback(
        ClientsideFunction("fleetrisk", "showSlide"),
        Output("slide", "children"),
        Output("slide-number", "children"),
        Input("slide-index", "data"),
        State("slides", "data"),
    )
