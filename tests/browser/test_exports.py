import io
import re

import openpyxl
from playwright.sync_api import expect
from pptx import Presentation

HOSTILE = '<a href="x">y</a>'


def test_the_report_opens_offline_and_prints(user, new_user, tmp_path):
    user.open("maintenance").type_in("components", 1, "name", HOSTILE)
    answer = user.answer.inner_text()
    path = tmp_path / "report.html"
    path.write_bytes(user.download("Report", menu="Export"))

    reader = new_user(path.as_uri(), offline=True)
    requests = []
    reader.page.on("request", lambda request: requests.append(request.url))
    reader.page.goto(reader.url)
    assert requests == [reader.url]
    assert reader.page.locator(".answer").evaluate("answer => answer.firstChild.data.trim()") in answer
    expect(reader.page.get_by_role("img", name="The service cycle")).to_contain_text(HOSTILE)
    expect(reader.page.locator('a[href="x"]')).to_have_count(0)

    reader.page.set_viewport_size({"width": 703, "height": 1000})  # A4, less its margins
    reader.page.emulate_media(media="print")
    assert reader.page.evaluate("document.documentElement.scrollWidth") <= 703
    assert 3 <= len(re.findall(rb"/Type\s*/Page\b", reader.page.pdf(prefer_css_page_size=True))) <= 20


def test_an_edited_workbook_comes_back_and_the_deck_follows_it(user):
    user.open("risk")
    book, file = openpyxl.load_workbook(io.BytesIO(user.download("Workbook", menu="Export"))), io.BytesIO()
    next(row for row in book["FleetRisk settings"].rows if row[4].value == "currency")[2].value = "CZK"
    book["States"]["B2"] = "Asleep"
    book.save(file)

    user.open("forecast").upload(("edited.xlsx", file.getvalue()))
    expect(user.figures).to_contain_text("CZK")
    expect(user.cell("states", 1, "name")).to_have_text("Asleep")

    deck = Presentation(io.BytesIO(user.download("Slides", menu="Export")))
    assert any("CZK" in shape.text for shape in deck.slides[0].shapes if shape.has_text_frame)
    assert any(shape.has_chart for shape in deck.slides[1].shapes)
