import io
from dataclasses import replace

import openpyxl
import pytest

from core import InputError
from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.analyses.framework.running import parse_settings
from dashboard.exports import export, read_workbook_inputs, template_workbook
from dashboard.tables import read_table, to_cells

SETTINGS = "FleetRisk settings"


def workbook(*subjects):
    """Without the sections, which are slow to build and play no part in an upload."""
    return export([replace(s, report=replace(s.report, sections=())) for s in subjects], "xlsx")


def edited(data, change):
    book, file = openpyxl.load_workbook(io.BytesIO(data)), io.BytesIO()
    change(book)
    book.save(file)
    return file.getvalue()


def setting_row(book, key):
    return next(row for row in book[SETTINGS].iter_rows() if row[4].value == key)


@pytest.fixture(scope="module")
def risk(example):
    return workbook(example("risk"))


@pytest.mark.parametrize("name", CATALOGUE)
def test_an_upload_restores_tables_settings_and_files(example, name):
    subject = example(name)
    data = workbook(subject)
    analysis, inputs = read_workbook_inputs(data)
    assert (analysis, inputs.example, inputs.files) == (name, subject.inputs.example, subject.inputs.files)
    assert parse_settings(subject.analysis, inputs.settings) == subject.case.settings
    for table in subject.case.tables.values():
        assert inputs.tables[table.spec.name] == to_cells(table)
        if len(table):
            assert to_cells(read_table(data, "export.xlsx", table.spec)) == to_cells(table)


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("risk", {"strategy": {"2": "intensive", "4": "intensive"}, "currency": "=1+1"}),
        ("maintenance", {"closed_days": ["2027-01-01", "2027-05-03"], "package_slots": {"A": "0.5"}}),
        ("fleet-data", {"without": {"Tram": ["301", "302"]}, "unknown_vehicle": ["007"]}),
    ],
)
def test_lists_and_keyed_settings_come_back(example, scenario, name, settings):
    subject = scenario(name, example(name).inputs.with_settings(**settings))
    restored = read_workbook_inputs(workbook(subject))[1].settings
    assert {key: restored[key] for key in settings} == settings


def test_edits_in_a_spreadsheet_are_what_comes_back(risk):
    def change(book):
        book["States"]["F2"] = 7.25
        book["States"].append(["99", "Washing", "no", None, None, 0.5, -3])
        book["Hazards"].delete_rows(2, 50)
        setting_row(book, "fleet_size")[2].value = 160
        setting_row(book, "target_income")[2].value = "1234,5"

    inputs = read_workbook_inputs(edited(risk, change))[1]
    states = inputs.tables["states"]
    assert (states[0]["mean_hours"], states[-1]["name"], inputs.tables["hazards"]) == ("7.25", "Washing", [])
    settings = parse_settings(CATALOGUE["risk"].load(), inputs.settings)
    assert (settings["fleet_size"], settings["target_income"]) == (160, 1234.5)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda book: book["States"].cell(3, 6, "long"), 'row 3, column "mean_hours", value "long"'),
        (lambda book: book.remove(book["Transitions"]), "no sheet “Transitions”"),
        (lambda book: book[SETTINGS].append(["Fleet colour", None, "red"]), "no such setting"),
        (lambda book: book[SETTINGS].append(["Size", None, "3", None, "fleet_size"]), "given twice"),
        (lambda book: setattr(setting_row(book, "(analysis)")[2], "value", "x"), "which analysis"),
    ],
)
def test_a_bad_edit_is_refused_with_its_place(risk, change, message):
    with pytest.raises(InputError, match=message):
        read_workbook_inputs(edited(risk, change))


def test_a_comparison_restores_the_scenario_that_its_sheet_names(example):
    first, second = example("risk"), replace(example("risk", "trams"), name="Trams")
    data = workbook(first, second)
    assert read_workbook_inputs(data)[1].tables["states"] == to_cells(first.case.tables["states"])
    chosen = edited(data, lambda book: setattr(setting_row(book, "(scenario)")[2], "value", 2))
    inputs = read_workbook_inputs(chosen)[1]
    assert inputs.tables["states"] == to_cells(second.case.tables["states"])
    assert inputs.settings["currency"] == second.case.settings["currency"]


def test_other_files_are_left_to_the_reader(example, risk):
    states = example("risk").case.tables["states"]
    others = b"", b"a,b\n1,2\n", risk[:2000], template_workbook(states.spec, to_cells(states))
    assert [read_workbook_inputs(data) for data in others] == [None] * 4


def test_a_sheet_is_found_by_its_key_whatever_its_title(example, risk):
    def change(book):
        book["Transitions"].title = "Moves"
        row = next(row for row in book[SETTINGS].iter_rows() if row[1].value == "transitions")
        row[2].value = "Moves"

    restored = read_workbook_inputs(edited(risk, change))[1]
    assert restored.tables["transitions"] == to_cells(example("risk").case.tables["transitions"])
