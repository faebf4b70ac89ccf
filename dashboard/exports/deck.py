"""The PPTX export: at most six slides for the decision, then an appendix for whoever asks."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from core import Category
from dashboard.charts import theme
from dashboard.exports.document import Document, Part, Subject
from dashboard.exports.slide_blocks import add_blocks, add_cards
from dashboard.exports.slide_shapes import add_run
from dashboard.exports.slide_tables import CAPTION_SIZE
from dashboard.exports.slides import BOTTOM, LEFT, WIDTH, Slides, cut, height_of
from dashboard.exports.storyline import Exhibit, briefing, exhibits, story
from dashboard.report import METHOD, Block, Field, Fold, KeyFigures, Note, ResultTable, flatten
from dashboard.report.comparison import is_unchanged
from dashboard.report.formatting import counted

MOST_SLIDES = 6  # before the appendix
_WARNINGS_UP_FRONT = 2
_SLIDES_PER_INPUT = 2
_MORE_WARNINGS = "The full report has {warnings} more."


def write(document: Document, appendix: bool) -> bytes:
    slides = Slides(document.title, f"{document.title} · {document.made}")
    slides.section = document.entry.question
    if document.is_comparison:
        _compared_answers(slides, document)
        differences, *details = document.parts
        changed = [b for b in flatten(differences.blocks) if isinstance(b, ResultTable)][:1]
        drawn = [b for b in flatten(document.main) if isinstance(b, Exhibit) and not is_unchanged(b)]
        figures = [b for b in flatten([document.figures]) if isinstance(b, ResultTable)]
        shown = [*(replace(b, finding=document.verdict[0]) for b in figures), *changed, *drawn][
            : MOST_SLIDES - 1
        ]
        parts = [Part("Summary", document.main), differences, *details]
    else:
        _answer(slides, document.subjects[0])
        parts = [Part("Summary", document.main), *document.parts]
        shown = exhibits(part.blocks for part in parts if part.key != METHOD)
    _warn(slides, document.warnings, [*document.notes, *document.provenance])
    slides.end_slide()
    for block in shown:
        _exhibit(slides, block)
    if appendix:
        _appendix(slides, document, parts, shown)
    return slides.finish()


def write_briefing(subjects: Sequence[Subject], made: str, appendix: bool) -> bytes:
    """The findings worth most, then the main chart of each page that they come from."""
    briefed = briefing(subjects)
    ranked = list(dict.fromkeys([*(each.subject for each in briefed), *subjects]))
    slides = Slides("Fleet briefing", f"Fleet briefing · {made}")
    slides.section = "Fleet briefing"
    if briefed:
        rows = [
            (finding.text, finding.worth_label, str(finding.worth or ""), finding.category or "")
            for _, finding in briefed
        ]
        kept = [at for at in range(4) if any(row[at] for row in rows)]
        fields = [Field(("Finding", "Money", "For the fleet", "Risk")[at]) for at in kept]
        table = ResultTable("findings", "", fields, [[row[at] for at in kept] for row in rows])
        slides.start(briefed[0].finding.text)
        _exhibit(slides, table)
    stories = {subject: story(subject) for subject in ranked}
    leading = ranked[: MOST_SLIDES - slides.count]
    for subject in leading:
        slides.section = subject.entry.question
        slides.open(subject.report.answer, largest=24, most_lines=3)
        _badge(slides, subject.report.category)
        for block in stories[subject][:1]:
            _exhibit(slides, replace(block, title="", caption=block.title, finding=""))
    for subject in ranked if appendix else ():
        slides.section = f"Appendix · {subject.entry.title}"
        _answer(slides, subject)
        _warn(slides, subject.report.warnings, [subject.provenance()])
        slides.end_slide()
        for block in stories[subject][subject in leading :]:
            _exhibit(slides, block)
    return slides.finish()


def _answer(slides: Slides, subject: Subject) -> None:
    slides.open(subject.report.answer)
    _badge(slides, subject.report.category)
    # Where the answer is short and nothing warns, the figures take the room.
    spare = slides.room - 50 - 70 * len(subject.report.warnings[:_WARNINGS_UP_FRONT])
    slides.y += max(0, min((spare - 260) / 3, 40))
    add_cards(slides, subject.report.figures[:4], 1.3 if spare > 280 else 1)


def _badge(slides: Slides, category: Category | None) -> None:
    if category:
        words = slides.box(LEFT, slides.y - 6, 200, 36, theme.badge_fill(category), 9)
        add_run(words.paragraphs[0], theme.badge_text(category), 20, theme.text_paint(category), bold=True)
        slides.y += 46


def _compared_answers(slides: Slides, document: Document) -> None:
    slides.open(" ".join(document.verdict), largest=32, most_lines=4)
    each = (slides.room - 70) / len(document.answers)
    size = 26 if len(document.answers) == 2 else 17
    for name, text, category in document.answers:
        text = cut(text, WIDTH - 30, size, max(1, int((each - 30) / (size * 1.2)) - 1))
        height = height_of(text, WIDTH - 30, size) + size * 1.2 + 20
        words = slides.box(LEFT, slides.y, WIDTH, height, theme.WASH, 14)
        add_run(words.paragraphs[0], cut(name, WIDTH - 300, size, 1) + "   ", size, bold=True)
        if category:
            add_run(words.paragraphs[0], theme.badge_text(category), size, theme.text_paint(category), True)
        add_run(words.add_paragraph(), text, size)
        slides.y += height + 10


def _warn(slides: Slides, warnings: Sequence[str], sources: Sequence[str]) -> None:
    """Below the answer, as far as there is room. The source goes at the foot of the slide."""
    source = cut(" ".join(filter(None, sources)), WIDTH, CAPTION_SIZE, 2)
    foot = height_of(source, WIDTH, CAPTION_SIZE)
    told = 0
    for warning in warnings[:_WARNINGS_UP_FRONT]:
        if height_of(f"Warning: {warning}", WIDTH - 44, 18) + 50 > slides.room - foot:
            break
        add_blocks(slides, [Note(warning, "warning")], 1)
        told += 1
    if told < len(warnings):
        slides.paragraph(
            _MORE_WARNINGS.format(warnings=counted(len(warnings) - told, "warning")), CAPTION_SIZE
        )
    if slides.room >= foot:
        slides.y = BOTTOM - foot
        slides.paragraph(source, CAPTION_SIZE, theme.MUTED)


def _exhibit(slides: Slides, block: Exhibit) -> None:
    if block.finding:
        caption = ". ".join(filter(None, (block.title.rstrip("."), block.caption)))
        block = replace(block, title=block.finding, caption=caption)
    slides.roomy = True
    add_blocks(slides, [block], 1, 1)
    slides.roomy = False


def _appendix(slides: Slides, document: Document, parts: Sequence[Part], shown: Sequence[Block]) -> None:
    def is_new(block: Block) -> bool:
        return not (isinstance(block, Fold) or is_unchanged(block) or any(block is each for each in shown))

    slides.end_slide()
    for part in parts:
        # A pair of charts stays together unless one of them was shown.
        opened = [
            each
            for block in filter(is_new, part.blocks)
            for each in ([block] if all(map(is_new, flatten([block]))) else filter(is_new, flatten([block])))
        ]
        _add_part(slides, part.title, opened, 1)
    # The settings and the main table. Long lists of vehicles and dates are for the workbook.
    _add_part(slides, "Inputs", document.inputs[:2], _SLIDES_PER_INPUT)
    _add_part(slides, "Inputs", document.inputs[2:], 1)
    slides.section = "Appendix"
    remarks = [*(f"Warning: {warning}" for warning in document.warnings), *document.assumptions]
    remarks += document.provenance
    slides.bullets("Warnings and assumptions" if document.warnings else "Assumptions", remarks)


def _add_part(slides: Slides, title: str, blocks: Sequence[Block], slides_per_table: int) -> None:
    if any(isinstance(block, Exhibit | KeyFigures) for block in flatten(blocks)):
        slides.section = "Appendix"
        slides.begin_topic(title)
        add_blocks(slides, blocks, slides_per_table, 3)
