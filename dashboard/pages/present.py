"""Presentation mode: the answers and charts of scenarios and their comparison, one slide at a time.

All slides go to the browser at once, so that no key press waits for the server in a meeting.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import takewhile
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from dashboard.exports import Subject, compare
from dashboard.pages.slide_layout import fitted
from dashboard.report import Block, Chart, Diagram, ResultTable, flatten
from dashboard.report.formatting import counted
from dashboard.widgets.basics import address, badge, command_button, icon, page_link
from dashboard.widgets.key_figures import answers, key_figures
from dashboard.widgets.notes import bullets
from dashboard.workspace.subjects import MOST_COMPARED, chosen_subjects

_WARNINGS_ON_A_SLIDE = 4


def layout(query: Mapping[str, str]) -> Component:
    subjects = chosen_subjects(query)
    slides = [
        slide
        for entry in dict.fromkeys(subject.entry for subject in subjects)
        for slide in _slides([subject for subject in subjects if subject.entry == entry])
    ]
    back = subjects[0].entry.name if "analysis" in query else "scenarios"
    controls = [
        command_button(icon("chevron-left"), "turnSlide", title="Previous slide", step=-1),
        html.Span(id="slide-number"),
        command_button(icon("chevron-right"), "turnSlide", title="Next slide", step=1),
        command_button(icon("arrows-fullscreen"), "fullScreen", title="Full screen"),
        page_link("End", address(back), "btn btn-sm btn-outline-secondary", id="end-show"),
    ]
    return html.Div(
        [
            dcc.Store(id="slides", data=[slide.to_plotly_json() for slide in slides]),
            dcc.Store(id="slide-index", data=0),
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
    """Scenarios of one analysis in turn, then their comparison. One alone also shows its tabs' charts."""
    question = subjects[0].entry.question
    for subject in subjects:
        report = subject.report
        yield _slide(
            subject.name,
            html.H1(question),
            html.P([report.answer, badge(report.category)], className="answer"),
            key_figures(report.figures),
            html.P(subject.note, className="slide-note") if subject.note else None,
            html.P(subject.provenance(), className="caption"),
        )
        yield from _block_slides(subject.name, [*flatten(subject.blocks(report.main))])
        yield from _warning_slides(subject.name, report.warnings)
        for section in report.sections if len(subjects) == 1 else ():
            yield from _tab_slides(f"{subject.name} · {section.title}", subject.blocks(section.build))
    if 2 <= len(subjects) <= MOST_COMPARED:
        comparison, name = compare(subjects), f"{counted(len(subjects), 'scenario')} compared"
        yield _slide(name, html.H1(question), answers(comparison.answers))
        yield from _block_slides(name, [comparison.figures, *comparison.inputs()])
        yield from _block_slides(
            name, [block for block in comparison.main() if not isinstance(block, ResultTable)]
        )


def _block_slides(name: str, blocks: Sequence[Block]) -> Iterator[Component]:
    return (_slide(name, *content) for content in fitted(blocks))


def _tab_slides(name: str, blocks: Sequence[Block]) -> Iterator[Component]:
    """A tab's charts, and the words that lead up to the first. Its tables and footnotes are for the desk."""
    shown = [block for block in flatten(blocks) if not isinstance(block, ResultTable)]
    if charts := [block for block in shown if isinstance(block, Chart | Diagram)]:
        yield from _block_slides(name, [*takewhile(lambda block: block is not charts[0], shown), *charts])


def _warning_slides(name: str, warnings: Sequence[str]) -> Iterator[Component]:
    for start in range(0, len(warnings), _WARNINGS_ON_A_SLIDE):
        yield _slide(
            name, html.H1("Before you decide"), bullets(warnings[start : start + _WARNINGS_ON_A_SLIDE])
        )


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
