"""The cells of a raw table to checked values, in the units that a spec asks for."""

from __future__ import annotations

import datetime as dt
import math
import re
from collections.abc import Callable
from typing import Any

from core import InputError
from dashboard.tables.cells import Fault, typed_column
from dashboard.tables.dates import looks_like_date
from dashboard.tables.headers import Matching
from dashboard.tables.numerals import number_text, rescaled
from dashboard.tables.raw import RawTable
from dashboard.tables.sheets import Cell, text_of
from dashboard.tables.spec import Column, Question, TableSpec
from dashboard.tables.units import Unit, conversion, is_money, read_unit
from dashboard.tables.values import in_percent, spreadsheet_fault, typed_value
from dashboard.tables.vocabulary import listing, quoted, word_key

_SETTING = re.compile(r"\{(\w+)\}")


class Conversion:
    def __init__(self, spec: TableSpec, raw: RawTable, matching: Matching) -> None:
        self.values: dict[str, list[Any]] = {}
        self.faults: list[Fault] = []
        self.notes: list[str] = []
        self.labels: dict[str, str] = {}  # setting -> the unit that the file states for it
        self._raw, self._matching = raw, matching
        self._stated_in: dict[str, str] = {}  # setting -> the header that stated its unit
        self._codes = [
            header for name, header in matching.headers.items() if spec.column(name).kind in ("text", "id")
        ]
        for column in spec.columns:
            if column.name not in matching.headers:
                self.values[column.name] = ["" if column.kind in ("text", "id") else None] * len(raw)
                continue
            try:
                self._convert(column, matching.headers[column.name])
            except Question as question:
                question.column = column.name
                raise

    def _convert(self, column: Column, header: str) -> None:
        coded = self._raw.columns[header]
        cells = coded.values[coded.codes].tolist()
        numbers = self._numbers(column, header, cells) if column.kind in ("number", "integer") else {}
        days: dict[Cell, dt.date | None] = {}
        if column.kind == "date":
            dates = self._raw.dates(header)
            days = dict(zip(cells, dates.values.astype("datetime64[D]").tolist(), strict=True))
            self.notes += dates.notes

        def parse(cell: Cell) -> Any:
            if error := spreadsheet_fault(text := text_of(cell)):
                raise error
            return typed_value(column, text, _reader(numbers.get(cell, math.nan)), lambda _: days[cell])

        self.values[column.name], faults = typed_column(column, cells, parse, self._raw.rows)
        self.faults += faults

    def _numbers(self, column: Column, header: str, cells: list[Cell]) -> dict[Cell, float]:
        parsed = self._raw.numbers(header, no_evidence=self._codes)
        written = self._matching.units.get(column.name, "")
        unit = read_unit(written) or Unit()
        factor = conversion(unit, column.unit) if unit != Unit() else 1.0
        if factor is None:
            wanted = _SETTING.sub("amount", column.unit)
            raise InputError(
                f"The header gives the unit {quoted(written)}, but the unit must be {quoted(wanted)}.",
                "Convert the numbers, and change the header.",
                column=column.name,
                header=header,
            )
        if len(parsed.currencies) > 1:
            position = sorted(parsed.currencies.values())[1]
            problem = f"This column mixes {listing(sorted(parsed.currencies))}."
            self.faults.append(
                Fault(position, column.name, text_of(cells[position]), problem, "Use one currency.")
            )
        self._state_unit(column, header, unit, next(iter(parsed.currencies), ""))
        self.notes += parsed.notes
        if _is_in_doubt(column, written, unit):
            self.notes.append(
                f"The unit of column {quoted(header)} is not understood; its numbers are taken as they are."
            )
        assert parsed.is_share is not None
        if factor != 1 and not (parsed.is_share | parsed.empty).all():
            change = (
                f"divided by {number_text(rescaled(1, 1 / factor))}"
                if factor < 1
                else f"multiplied by {factor:.12g}"
            )
            self.notes.append(
                f"The numbers in column {quoted(header)} are {change}, as its unit is {written}."
            )
        share_factor = 100 if in_percent(column) else 1
        readings = zip(cells, parsed.values.tolist(), parsed.is_share.tolist(), strict=True)
        return {
            cell: rescaled(value, share_factor if is_share else factor) for cell, value, is_share in readings
        }

    def _state_unit(self, column: Column, header: str, unit: Unit, currency: str) -> None:
        """Columns that share a unit setting must agree, or days would be compared with kilometres."""
        above, _, below = f" {column.unit}".replace("/", " per ").partition(" per ")
        for part, stated in ((above, unit.measure or currency), (below, unit.per)):
            setting = _SETTING.fullmatch(part.strip())
            if not setting or not stated:
                continue
            name = setting[1]
            if self.labels.setdefault(name, stated) != stated and is_money(stated) == is_money(
                self.labels[name]
            ):
                other = quoted(self._stated_in[name])
                raise InputError(
                    f"This column is in {stated}, but column {other} is in {self.labels[name]}.",
                    "Convert one of them, so that both have the same unit.",
                    column=column.name,
                    header=header,
                )
            self._stated_in.setdefault(name, header)


def _is_in_doubt(column: Column, written: str, unit: Unit) -> bool:
    """Brackets also hold remarks, which matter only where they might scale the numbers."""
    if unit == Unit():
        is_fixed = bool(read_unit(column.unit)) and word_key(written) not in ("", "-", word_key(column.unit))
        return is_fixed or bool(re.search(r"10|00|/|\b(tys|mln|thousand|million)", written))
    return column.unit.startswith(("per ", "1/")) and bool(unit.measure) and not unit.per


def _reader(value: float) -> Callable[[Column, str], float]:
    def number(_: Column, text: str) -> float:
        if math.isnan(value) and looks_like_date(text):
            raise InputError(
                "This is a date, not a number. Spreadsheets turn entries such as 1.5 into dates.",
                "Format the cell as a number, and type it again.",
            )
        return value

    return number
