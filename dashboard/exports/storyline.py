"""What a meeting is shown: the few blocks that state a finding, and the findings worth most."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from dashboard.exports.document import Subject
from dashboard.report import METHOD, Block, Chart, Diagram, Finding, ResultTable, flatten

Exhibit = Chart | Diagram | ResultTable

MOST_EXHIBITS = 4
MOST_FINDINGS = 6


class Briefed(NamedTuple):
    subject: Subject
    finding: Finding


def story(subject: Subject, most: int = MOST_EXHIBITS) -> list[Exhibit]:
    """The blocks that follow the answer. Only as many tabs are built as it takes to find them."""
    report = subject.report
    builders = [report.main, *(section.build for section in report.sections if section.key != METHOD)]
    return exhibits((subject.blocks(build) for build in builders), most)


def exhibits(parts: Iterable[Sequence[Block]], most: int = MOST_EXHIBITS) -> list[Exhibit]:
    """Those with a finding; and the first part's first, which is the main chart, with or without one."""

    def found() -> Iterator[Exhibit]:
        said = set()
        for turn, blocks in enumerate(parts):
            drawn = [block for block in flatten(blocks) if isinstance(block, Exhibit)]
            stating = [block for block in drawn if block.finding]
            for block in stating or (drawn[:1] if turn == 0 else ()):
                if block.finding not in said:
                    said.add(block.finding)
                    yield block

    return list(islice(found(), most))


def briefing(subjects: Sequence[Subject]) -> list[Briefed]:
    """Each page's first finding is chosen before any page's second. Gains lead, then size."""
    ranked = sorted(
        (turn, not finding.is_gain, -abs(finding.worth.value or 0) if finding.worth else 0, at)
        for at, subject in enumerate(subjects)
        for turn, finding in enumerate(subject.report.findings)
    )
    chosen = sorted(ranked[:MOST_FINDINGS], key=lambda rank: rank[1:3])
    return [Briefed(subjects[at], subjects[at].report.findings[turn]) for turn, *_, at in chosen]
