import io
from dataclasses import replace
from functools import cache
from html.parser import HTMLParser

import openpyxl
import pytest
from pptx import Presentation
from pptx.oxml.ns import qn

from core import Category
from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.analyses.framework.inputs import FileRef
from dashboard.analyses.framework.running import example_inputs
from dashboard.exports import briefing, export, export_briefing, story
from dashboard.report import (
    Axis,
    Bars,
    Chart,
    Field,
    Finding,
    Line,
    Money,
    Note,
    Points,
    ResultTable,
    Spans,
    Zone,
)

HOSTILE = ("=1+1", '<a href="x">y</a>')


class Page(HTMLParser):
    def __init__(self, data):
        super().__init__()
        self.texts, self.tags, self.addresses = [], set(), set()
        self.feed(data.decode())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.addresses |= {value for name, value in attributes if name in ("href", "src")}

    def handle_data(self, data):
        self.texts.append(data)


def html_texts(data):
    page = Page(data)
    assert "script" not in page.tags
    assert all(address.startswith(("#part-", "data:")) for address in page.addresses)
    return page.texts


def xlsx_texts(data):
    cells = [cell for sheet in openpyxl.load_workbook(io.BytesIO(data)) for row in sheet.rows for cell in row]
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)
    return [cell.value for cell in cells if isinstance(cell.value, str)]


def pptx_texts(data):
    deck, texts = Presentation(io.BytesIO(data)), []
    assert deck.slide_width * 9 == deck.slide_height * 16
    for slide in deck.slides:
        assert slide.shapes.title.text
        ids = [element.get("id") for element in slide.element.iter(qn("p:cNvPr"))]
        assert len(ids) == len(set(ids))
        texts += [element.text or "" for element in slide.element.iter(qn("a:t"))]
        for shape in slide.shapes:
            assert 0 <= shape.left <= shape.left + shape.width <= deck.slide_width
            assert 0 <= shape.top <= shape.top + shape.height <= deck.slide_height
            if shape.has_chart:
                xlsx_texts(shape.chart.part.chart_workbook.xlsx_part.blob)
    return texts


READERS = {"html": html_texts, "xlsx": xlsx_texts, "pptx": pptx_texts}


@pytest.fixture(scope="module")
def hostile(scenario):
    """Each analysis's example, with two of its things renamed."""

    @cache
    def build(name):
        if name == "fleet-data":
            inputs = example_inputs(name, "bearings")
            parts = ("=1+1", '"<a href=""x"">y</a>"')
            data = "component,time,status\n" + "".join(
                f"{p},{t},failed\n" for p in parts for t in range(20, 90, 7)
            )
            inputs = replace(inputs, files=[FileRef("lives.csv", "hostile")])
            return scenario(name, inputs, read_upload=lambda key: data.encode())
        inputs = example_inputs(name)
        table, rows = next(iter(inputs.tables.items()))
        column = "name" if "name" in rows[0] else "from"
        renamed = dict(zip(dict.fromkeys(row[column] for row in rows), HOSTILE, strict=False))
        rows = [{key: renamed.get(text, text) for key, text in row.items()} for row in rows]
        return scenario(name, inputs.with_table(table, rows), note="For the board.")

    return build


@pytest.mark.parametrize("kind", READERS)
@pytest.mark.parametrize("name", CATALOGUE)
def test_an_export_says_everything_and_names_stay_text(hostile, name, kind):
    subject = hostile(name)
    texts = READERS[kind](export([subject], kind))
    assert set(HOSTILE) <= set(texts)
    report, whole = subject.report, " ".join(texts)
    provenance = next(e.provenance for e in subject.analysis.examples if e.key == subject.inputs.example)
    figures = [figure.label for figure in report.figures]
    for statement in (
        report.answer,
        subject.note,
        provenance,
        *figures,
        *report.warnings,
        *report.assumptions,
    ):
        assert statement in whole


@pytest.mark.parametrize("kind", READERS)
def test_a_comparison_of_four_states_each_answer_and_what_differs(example, scenario, kind):
    inputs = example("risk").inputs
    names = (*HOSTILE, "Bell \x07 and a very long name " * 4, "Plain")
    subjects = [
        scenario("risk", inputs.with_settings(fleet_size=str(171 + at)), n) for at, n in enumerate(names)
    ]
    subjects = [replace(s, report=replace(s.report, sections=s.report.sections[:1])) for s in subjects]
    whole = " ".join(READERS[kind](export(subjects, kind)))
    for statement in (*HOSTILE, "Settings that differ", "174", *(s.report.answer for s in subjects)):
        assert statement in whole


def showing(example, *blocks):
    subject = example("forecast")
    return [replace(subject, report=replace(subject.report, main=lambda: blocks, sections=()))]


def second_slide(example, *blocks):
    return Presentation(io.BytesIO(export(showing(example, *blocks), "pptx"))).slides[1]


def test_a_native_chart_has_its_data_and_its_zone_at_the_right_place(example):
    bars = Bars("=1+1", [0, 1], [30, float("nan")])
    chart = Chart(
        "k",
        "T",
        Axis(range=(0, 100)),
        Axis(categories=HOSTILE),
        [bars],
        [Zone("x", 60, None, Category.UNACCEPTABLE)],
    )
    shapes = list(second_slide(example, chart).shapes)
    holder = next(shape for shape in shapes if shape.has_chart)
    plot = holder.chart.plots[0]
    assert (tuple(plot.categories), plot.series[0].values[0]) == (HOSTILE, 30)
    zones = next(shape for shape in shapes if shape.name == "Zones")
    assert shapes.index(zones) < shapes.index(holder)
    x, width = (
        float(holder.chart.element.find(f".//{qn('c:manualLayout')}/{qn(n)}").get("val"))
        for n in ("c:x", "c:w")
    )
    axis = holder.chart.value_axis
    assert (axis.minimum_scale, axis.maximum_scale) == (0, 100)
    assert zones.left == pytest.approx(holder.left + holder.width * (x + 0.6 * width), rel=1e-3)


def test_the_sheet_behind_a_native_chart_is_where_the_chart_looks_for_it(example):
    marks = [Line("a", [1, 2, 3], [4, 5, 6]), Points("b", [2, 3], [7, 8])]
    slide = second_slide(example, Chart("k", "T", Axis(), Axis(), marks))
    native = next(shape.chart for shape in slide.shapes if shape.has_chart)
    sheet = openpyxl.load_workbook(io.BytesIO(native.part.chart_workbook.xlsx_part.blob))["Sheet1"]
    references = [f.text.split("!")[1].replace("$", "") for f in native.element.iter(qn("c:f"))]
    found = [[row[0].value for row in sheet[ref]] if ":" in ref else sheet[ref].value for ref in references]
    assert found == ["a", [1, 2, 3], [4, 5, 6], "b", [2, 3], [7, 8]]


@pytest.mark.parametrize("kind", ["html", "pptx"])
def test_a_long_gantt_is_split_and_a_cut_table_says_so(example, kind):
    names = [f"Part {at}" for at in range(70)]
    gantt = Chart(
        "g", "Cycle", Axis(), Axis(categories=names), [Spans("", range(70), [0] * 70, range(1, 71))]
    )
    table = ResultTable("t", "Visits", [Field("Visit")], [[at] for at in range(1234)])
    lead = ResultTable("lead", "Lead", [Field("Item")], [["a"]])
    texts = READERS[kind](export(showing(example, lead, gantt, table), kind))
    assert [text for text in texts if text in names] == names
    assert any("of 1,234 rows" in text for text in texts)


def slides_of(data):
    """Each slide's title, and whether it belongs to the appendix."""
    return [
        (
            slide.shapes.title.text,
            any(t.text.startswith("Appendix") for t in slide.element.iter(qn("a:t")) if t.text),
        )
        for slide in Presentation(io.BytesIO(data)).slides
    ]


@pytest.mark.parametrize("name", CATALOGUE)
def test_a_deck_opens_with_the_answer_and_each_title_states_a_finding(example, name):
    subject = example(name)
    titles = [title for title, _ in slides_of(export([subject], "pptx", appendix=False))]
    assert 2 <= len(titles) <= 6
    assert titles[0] == subject.report.answer
    assert set(titles[1:]) <= {block.finding for block in story(subject)}


def test_the_appendix_follows_the_same_slides(example):
    short, full = (slides_of(export([example("risk")], "pptx", appendix=each)) for each in (False, True))
    assert full[: len(short)] == short
    assert [in_appendix for _, in_appendix in full] == [False] * len(short) + [True] * (
        len(full) - len(short)
    )
    assert full[-1][0].endswith("ssumptions")


def test_a_comparison_opens_with_what_is_better(example, scenario):
    base = example("flat-rate")
    dearer = scenario("flat-rate", base.inputs.with_settings(callout_fee="975"), "Dearer")
    slides = slides_of(export([base, dearer], "pptx", appendix=False))
    assert slides[0][0].startswith("“Today” is better on")
    assert len(slides) <= 6


def test_a_briefing_ranks_findings_by_money_and_gives_each_page_a_slide(example):
    def finding(name, *worths):
        findings = [Finding(f"{name} {worth}", Money(worth, "EUR", "a year"), "Saving") for worth in worths]
        return replace(example(name), report=replace(example(name).report, findings=findings))

    subjects = [finding("risk", 5, 900), finding("forecast"), finding("maintenance", -70)]
    assert [each.finding.text for each in briefing(subjects)] == ["risk 900", "maintenance -70", "risk 5"]
    crowded = briefing([finding("risk", *range(101, 109)), subjects[2]])
    assert [each.finding.worth.value for each in crowded] == [105, 104, 103, 102, 101, -70]
    data = export_briefing(subjects, appendix=False)
    answers = [subjects[at].report.answer for at in (0, 2, 1)]
    assert [title for title, _ in slides_of(data)] == ["risk 900", *answers]
    assert "900.00 EUR a year" in pptx_texts(data)
    gain = replace(subjects[0].report, findings=[Finding("gain", Money(1), is_gain=True)])
    assert briefing([subjects[2], replace(subjects[0], report=gain)])[0].finding.text == "gain"
    assert slides_of(export_briefing(subjects))[4] == (answers[0], True)


@pytest.mark.parametrize("kind", READERS)
def test_hints_stay_on_the_screen(example, kind):
    table = ResultTable("t", "Visits", [Field("Visit")], [[1]], caption="Click beetles.", hint="Pick a row.")
    whole = " ".join(READERS[kind](export(showing(example, table, Note("", hint="Pick one.")), kind)))
    assert "Click beetles." in whole
    assert "Pick " not in whole
