"""The report on an event log. It leads with the finding that is worth most."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from dashboard.analyses.fleet_data.added_up import added_up_chart
from dashboard.analyses.fleet_data.findings import findings_of, leading_groups
from dashboard.analyses.fleet_data.inputs import ReadingSettings, reading_of
from dashboard.analyses.fleet_data.key_figures import key_figures
from dashboard.analyses.fleet_data.overview import overview_of
from dashboard.analyses.fleet_data.overview_data import overview_data
from dashboard.analyses.fleet_data.overview_notes import method_notes, overview_warnings
from dashboard.analyses.fleet_data.overview_settings import OverviewSettings
from dashboard.analyses.fleet_data.reading_step import questions
from dashboard.analyses.fleet_data.study import LifeStudy, study_of
from dashboard.analyses.fleet_data.tabs import causes, groups, lifetimes, outlook, rows, vehicles
from dashboard.analyses.fleet_data.terms import Terms, group_name
from dashboard.analyses.fleet_data.wear import Wear, lone_wear, look_for_wear
from dashboard.analyses.framework.description import Case
from dashboard.records import read_fleet
from dashboard.report import (
    Action,
    Axis,
    Bars,
    Block,
    Chart,
    Control,
    Finding,
    Note,
    Report,
    Section,
    Toolbar,
)
from dashboard.report.formatting import about, number, shortened
from dashboard.tables import Choice

_LONGEST_ANSWER, _MOST_BARS, _MOST_FINDINGS = 210, 8, 3
_TOPICS = {"wear": "Wear and planning", "trend": "Trend", "vehicles": "Vehicles", "mishaps": "Causes"}
_CODE = re.compile(r"[A-Z0-9][A-Z0-9./-]{1,7}")
_CODES = "If these are codes, add your list of codes under Inputs to see their names."
_WHOLE_FLEET = "The lifetimes, and whatever is carried to another page, are of the whole fleet."


class LogReport:
    def __init__(self, case: Case) -> None:
        self.case, self.settings = case, OverviewSettings.of(case)
        self.overview = overview_of(reading_of(case), self.settings.segment, self.settings.months)
        self.terms = Terms.of(self.overview)
        self.findings = {each.key: each.finding for each in findings_of(self.overview, self.terms)}
        self.drawn = self._drawn()
        if list(self.findings) == ["size"] and not self.overview.segment and (life := self._lone_part()):
            self.findings = {"life": Finding(life, tab="lifetimes"), **self.findings}
        self.told = self._told()

    def build(self) -> Report:
        overview, records = self.overview, self.overview.fleet.ledger
        return Report(
            self._about_segment(" ".join(self.told)),
            key_figures(overview, self.terms),
            self.main,
            lambda: overview_data(overview, list(self.findings.values())),
            warnings=overview_warnings(overview, self.terms, read_fleet(reading_of(self.case)).warnings),
            assumptions=[
                *rows.row_notes(records, ReadingSettings.of(self.case).list_skipped),
                *method_notes(overview, self.terms),
            ],
            sections=list(self._sections()),
            findings=[
                replace(finding, text=self._about_segment(finding.text))
                for finding in self._worth_telling()[:_MOST_FINDINGS]
            ],
        )

    def _worth_telling(self) -> list[Finding]:
        """The size of the log is told only where there is nothing else."""
        return [each for key, each in self.findings.items() if key != "size" or len(self.findings) == 1]

    def _told(self) -> list[str]:
        """The best finding, then where the work goes, or a budget that is not in doubt, or the next best."""
        overview, budget = self.overview, self.overview.budget
        first, *others = (each.text for each in self._worth_telling())
        if budget and budget.outlook and not outlook.outlook_doubts(self.terms, budget):
            others.insert(0, outlook.outlook_sentence(overview, self.terms, budget, budget.outlook))
        if len(overview.named_groups) and self._text_of("groups") in others:
            others.insert(0, self._text_of("groups"))
        room = _LONGEST_ANSWER - len(self._about_segment(first)) - 1
        return [first, *[text for text in others if len(text) <= room][:1]]

    def _drawn(self) -> str:
        """The subject of the main chart. Its tab does not draw it again."""
        overview = self.overview
        if next(iter(self.findings)) == "vehicles" and not len(overview.named_groups):
            return "vehicles"
        if len(leading_groups(overview)) > 1:
            return "groups"
        return "months" if overview.budget and len(overview.budget.monthly) else ""

    def _lone_part(self) -> str:
        """What leads where a log of one kind of failure has nothing else to tell."""
        chart = None if self.drawn else self._added_up
        return lone_wear(self.case) or (chart.finding if chart else "")

    def _about_segment(self, text: str) -> str:
        segment = self.overview.segment
        return f"{segment[0].capitalize()} {shortened(segment[1], 30)}: {text}" if segment else text

    def _text_of(self, key: str) -> str:
        return self.findings[key].text if key in self.findings else ""

    def _sections(self) -> Iterator[Section]:
        overview, terms, settings = self.overview, self.terms, self.settings
        if overview.fleet.groups_from and len(overview.groups):
            yield Section("groups", "Groups", lambda: groups.groups_tab(overview, terms, settings))
        if causes.has_causes(overview):
            yield Section("causes", "Causes", lambda: causes.causes_tab(overview, terms))
        if overview.series:
            yield Section(
                "outlook",
                "Outlook",
                lambda: outlook.outlook_tab(
                    overview, terms, settings.measure, with_chart=self.drawn != "months"
                ),
            )
        if overview.scope.size or overview.segments:
            worst = self._text_of("vehicles")
            yield Section(
                "vehicles",
                "Vehicles",
                lambda: vehicles.vehicles_tab(overview, terms, worst, with_chart=self.drawn != "vehicles"),
            )
        if len(overview.whole.vehicles):
            whole = [Note(_WHOLE_FLEET, "info")] * bool(overview.segment)
            yield Section("lifetimes", "Lifetimes", lambda: [*whole, *lifetimes.lifetimes_tab(self.case)])
        yield Section("rows", "Rows", lambda: rows.row_blocks(overview.fleet.ledger))

    def main(self) -> list[Block]:
        wear = look_for_wear(self.case, self.terms)
        further = {key: each.text for key, each in self.findings.items() if key in _TOPICS}
        further = {"wear": wear.sentence * (not self.overview.segment), **further}
        return [
            *self._toolbar(wear),
            *questions(self.overview.fleet.ledger),
            *self._chart(),
            *(
                Note(text, title=_TOPICS[key], key=key)
                for key, text in further.items()
                if text and text not in self.told
            ),
        ]

    def _toolbar(self, wear: Wear) -> list[Block]:
        overview = self.overview
        items: list[Action | Control] = []
        if wear.can_plan:
            items.append(Action("to-maintenance", "Plan maintenance", primary=wear.worth_planning))
        if overview.whole.dated and overview.whole.size and len(overview.whole.repairs):
            items += [Action("to-contract", "Price a contract"), Action("to-risk", "Assess the risk")]
        if overview.segments or overview.segment:
            choices = [
                Choice(f"{kind}={name}", f"{kind.capitalize()}: {shortened(name)}")
                for kind, name in dict.fromkeys([*overview.segments, *filter(None, [overview.segment])])
            ]
            items.append(Control("segment", choices=choices))
        return [*[Toolbar(items)] * bool(items), *[Note("", hint=_WHOLE_FLEET)] * bool(overview.segment)]

    def _chart(self) -> list[Block]:
        overview = self.overview
        if self.drawn == "vehicles":
            return [vehicles.worst_chart(overview, self.terms, self._text_of("vehicles"))]
        if self.drawn == "groups":
            return [self._groups_chart()]
        if self.drawn == "months" and overview.budget:
            return [outlook.months_chart(overview, self.terms, overview.budget)]
        return [self._added_up] if self._added_up else []

    def _groups_chart(self) -> Chart:
        overview, terms, measure = self.overview, self.terms, self.overview.measures[0]
        every, by_group = leading_groups(overview), len(overview.named_groups) > 0
        shown = every.head(_MOST_BARS)
        values = shown[measure].tolist()
        more = f" (top {len(shown)} of {number(len(every))})" * (len(every) > len(shown))
        return Chart(
            "leading",
            f"{terms.name(measure).capitalize()} by {'group' if by_group else 'reason'}{more}",
            Axis(terms.title(measure)),
            Axis(categories=[group_name(name, 32) for name in shown.index]),
            [Bars("", range(len(shown)), values, labels=[about(value) for value in values])],
            hint=_CODES * all(_CODE.fullmatch(name) for name in shown.index),
            finding=self._text_of("groups"),
        )

    @cached_property
    def _added_up(self) -> Chart | None:
        if self.overview.segment or not self.overview.whole.size or not len(self.overview.whole.repairs):
            return None
        study = study_of(reading_of(self.case))
        return added_up_chart(study) if isinstance(study, LifeStudy) else None
