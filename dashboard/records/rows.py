"""The rows of all the files as one table, with an account of what became of each."""

from __future__ import annotations

import copy
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from core import InputError
from core.lifetimes.life_data import Flags, Positions
from dashboard.cache import cached
from dashboard.records import vocabulary
from dashboard.records.codes import names_of_codes
from dashboard.records.doubts import Doubt
from dashboard.records.files import read_files
from dashboard.records.guessing import (
    KIND_ROLES,
    Layout,
    find_header,
    guess_layout,
    is_no_column,
    missing_columns,
)
from dashboard.records.labels import EMPTY, Sources, among, coded, joined, relabelled
from dashboard.records.measures import without_unit
from dashboard.records.reading import ROLES, Pairs, Reading
from dashboard.report.formatting import counted, listed
from dashboard.tables import Parsed, RawTable

SKIPPED, MERGED, APART = "skipped", "merged", "set apart"


def kind_of(reading: Reading) -> str:
    """One of events, life and states."""
    return layouts_of(reading)[0].kind


def layouts_of(reading: Reading) -> tuple[Layout, ...]:
    """The first file settles the kind of records. The others may name their columns differently."""
    first, *others = read_files(reading.files, reading.options).logs
    leading = _layout(first, reading.columns, reading.kind, reading.clock, reading.added_costs)
    return leading, *(
        _layout(raw, reading.columns, leading.kind, leading.clock, reading.added_costs) for raw in others
    )


@cached
def _layout(raw: RawTable, columns: Pairs, kind: str, clock: str, added_costs: tuple[str, ...]) -> Layout:
    return guess_layout(raw, dict(columns), kind, clock, added_costs)


@dataclass(frozen=True, eq=False)
class Values:
    """A typed column of all the files."""

    values: np.ndarray
    empty: Flags
    failed: Flags


class Records:
    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.files = read_files(reading.files, reading.options)
        self.tables = self.files.logs
        self.layouts = layouts_of(reading)
        self.layout = self.layouts[0]
        self.bounds = np.cumsum([0, *map(len, self.tables)])
        self.notes = [note for raw in self.tables for note in raw.notes]
        self.warnings: list[str] = []
        self.doubts: list[Doubt] = []
        self.fleet_size = 0  # vehicles, less those that are hardly ever named
        self.placeholders: list[str] = []  # the numbers that stand for no vehicle
        self.meter_flaws = np.zeros(0, np.int8)  # a ``Flaw`` for each row, where the log has a meter
        self.reasons = [("", "")]  # each outcome other than use, and why
        self.reason = np.zeros(len(self), np.int16)  # of each row, as a position in ``reasons``

    def fork(self) -> Records:
        """An account that goes on from this one and leaves it as it is."""
        forked = copy.copy(self)
        for name in ("notes", "warnings", "doubts", "reasons", "reason"):
            setattr(forked, name, getattr(self, name).copy())
        return forked

    def __len__(self) -> int:
        return int(self.bounds[-1])

    def check_columns(self) -> None:
        for role, name in self.reading.columns:
            if role in KIND_ROLES[self.layout.kind] and not is_no_column(name):
                self._require_header(name, role)
        for name in self.reading.added_costs:
            if not is_no_column(name):
                self._require_header(name, "added_cost")
        for raw, layout in zip(self.tables, self.layouts, strict=True):
            if layout.missing:
                raise missing_columns(raw, layout)
        for role in KIND_ROLES[self.layout.kind]:
            lacking = [raw.file for raw, header in self.columns(role) if header is None]
            if lacking and self.has(role):
                self.warnings.append(
                    f"{listed(lacking)}: no “{ROLES[role][0]}” column, unlike the other files."
                )

    @property
    def all_headers(self) -> list[str]:
        return list(dict.fromkeys(header for raw in self.tables for header in raw.headers))

    def has(self, role: str) -> bool:
        return any(role in layout.headers for layout in self.layouts)

    def present(self, role: str) -> Flags:
        """The rows whose file has a column for this role."""
        return np.repeat([role in layout.headers for layout in self.layouts], np.diff(self.bounds))

    def headers(self, role: str) -> list[str]:
        return [header for _, header in self.columns(role) if header]

    def sources(self, role: str) -> list[tuple[RawTable, str]]:
        """The files that have a column for this role, each with its header."""
        return [(raw, header) for raw, header in self.columns(role) if header]

    def columns(self, role: str) -> Sources:
        return tuple(
            (raw, layout.headers.get(role)) for raw, layout in zip(self.tables, self.layouts, strict=True)
        )

    def labels(self, role: str) -> pd.Categorical:
        """Names, empty where missing. Spellings that differ only in case or spacing become the commonest."""
        return _labels(self.columns(role))

    def code_names(self, role: str) -> dict[str, str]:
        lists = self.files.code_lists
        return names_of_codes(lists, self.labels(role).categories) if lists and self.has(role) else {}

    def named_labels(self, role: str) -> pd.Categorical:
        """The labels, with its name in place of each code that a code list has."""
        column, names = self.labels(role), self.code_names(role)
        return relabelled(column, [names.get(code, code) for code in column.categories]) if names else column

    def order_numbers(self) -> Positions:
        """Equal for rows with the same order number, and -1 for those without one."""
        return _order_numbers(self.columns("order"))

    def blank(self, role: str) -> Flags:
        return np.asarray(joined(self.columns(role)) == "")

    def texts(self, name: str) -> pd.Categorical:
        """A column by its header, empty in the files that lack it."""
        return joined([(raw, find_header(raw, name)) for raw in self.tables])

    def numbers(self, role: str, *, whole: bool = False) -> Values:
        """With ``whole``, 113.000 is a number of thousands, unless the column proves otherwise."""
        return self._typed(role, np.nan, lambda raw, header, _: column_numbers(raw, header, whole))

    def dates(self, role: str, time_of_day: str = "", *, utc: bool = False) -> Values:
        def parse(raw: RawTable, header: str, layout: Layout) -> Any:
            return _dates(raw, header, layout.headers.get(time_of_day, ""))

        return self._typed(role, np.datetime64("NaT", "ms"), parse, "utc" if utc else "values")

    @property
    def kept(self) -> Flags:
        return self.reason == 0

    def skip(self, rows: Any, reason: str, outcome: str = SKIPPED) -> int:
        """Skips those of ``rows`` that are still kept, and gives their number."""
        newly = np.asarray(rows) & self.kept
        if newly.any():
            self.reason[newly] = len(self.reasons)
            self.reasons.append((outcome, reason))
        return int(newly.sum())

    def merge(self, rows: Any, reason: str) -> int:
        return self.skip(rows, reason, MERGED)

    def set_apart(self, rows: Any, reason: str) -> int:
        return self.skip(rows, reason, APART)

    def skip_unusable(self, column: Values, role: str) -> None:
        """One bad cell must not stop a long log, but a column of them is the wrong column."""
        what = ROLES[role][0].lower()
        self.skip(column.empty, f"No {what}")
        failed = column.failed & self.kept
        if not failed.any():
            return
        error = self.fault(
            failed, role, f"This {what} cannot be read.", "Correct it, or choose another column."
        )
        if failed.sum() * 2 > self.kept.sum():
            raise error
        rows = counted(self.skip(failed, f"The {what} cannot be read"), "row")
        self.warnings.append(f"Skipped {rows} whose {what} cannot be read, first in {error.place}.")

    def skip_copies(self, *columns: Any) -> None:
        """Exports that overlap hold some records twice."""
        if len(self.tables) > 1:
            kept = np.flatnonzero(self.kept)
            keys = [pd.factorize(column[kept])[0] for column in columns]
            file = pd.Series(np.searchsorted(self.bounds, kept, side="right"))
            copies = np.zeros(len(self), bool)
            copies[kept] = file > file.groupby(keys).transform("min")
            self.skip(copies, "Already in an earlier file")

    def apply_filters(self, spared: Flags | None = None) -> None:
        """``spared`` rows pass a filter on a column that they leave empty."""
        for setting, filters in (("only", self.reading.only), ("without", self.reading.without)):
            for name, chosen in filters:
                self._require_header(name, setting)
                column = self.texts(name)
                listed_here = among(column, ["" if value == EMPTY else value for value in chosen])
                if not listed_here.any():
                    self.warnings.append(f"No row has {listed(list(chosen))} in the column “{name}”.")
                out = ~listed_here if setting == "only" else listed_here
                if spared is not None:
                    out &= ~(spared & (column == ""))
                self.skip(out, f"Filtered out by “{name}”")

    def apply_dates(self, moments: np.ndarray | None) -> None:
        for setting, day, word in (
            ("since", self.reading.since, "Before"),
            ("until", self.reading.until, "After"),
        ):
            if day is None:
                continue
            if moments is None:
                raise InputError("These records have no dates to filter by.", "Clear it.", setting=setting)
            days, limit = moments.astype("datetime64[D]"), np.datetime64(day)
            self.skip(np.isnat(days), "No date to filter by")
            self.skip(days < limit if setting == "since" else days > limit, f"{word} {day}")

    def remaining(self) -> Positions:
        kept = np.flatnonzero(self.kept)
        if not len(kept):
            counts = self.counts(SKIPPED) | self.counts(APART)
            raise InputError(
                "Every row was skipped: "
                f"{listed([f'{reason} ({count:,})' for reason, count in counts.items()])}.",
                "Check the columns and the filters.",
                file=listed([raw.file for raw in self.tables]),
            )
        return kept

    def counts(self, outcome: str) -> dict[str, int]:
        """The rows with this outcome, by reason."""
        counts: Counter[str] = Counter()
        if outcome == SKIPPED:
            counts.update(row.reason for raw in self.tables for row in raw.skipped)
        for (own, reason), count in zip(self.reasons, np.bincount(self.reason).tolist(), strict=True):
            counts.update({reason: count} if own == outcome else {})
        return dict(counts)

    def having(self, outcome: str) -> Positions:
        return np.flatnonzero(np.array([own == outcome for own, _ in self.reasons])[self.reason])

    def locate(self, position: int) -> tuple[int, int]:
        """The file that a row is in, and its position there."""
        file = int(np.searchsorted(self.bounds, position, side="right")) - 1
        return file, int(position - self.bounds[file])

    def fault(
        self, rows: Flags | int, role: str, problem: str, remedy: str = "", header: str = ""
    ) -> InputError:
        """An error at a row, or at the first of some rows."""
        file, position = self.locate(rows if isinstance(rows, int) else int(rows.argmax()))
        header = header or self.layouts[file].headers.get(role) or self.tables[file].headers[0]
        return InputError(problem, remedy, **self.tables[file].place(position, header))

    @contextmanager
    def placing(self, rows: Positions, **roles: str) -> Iterator[None]:
        """Gives the core's errors about ``rows`` their place in the files. ``roles`` renames its columns."""
        try:
            yield
        except InputError as error:
            if error.item is None:
                error.file = error.file or self.tables[0].file
                raise
            role = roles.get(error.column or "", error.column or "")
            raise self.fault(int(rows[error.item]), role, error.problem, error.remedy) from None

    def _require_header(self, name: str, setting: str) -> None:
        if not any(find_header(raw, name) for raw in self.tables):
            raise InputError(
                "There is no such column.",
                f"Choose one of {listed(list(self.tables[0].headers), 14)}.",
                file=self.tables[0].file,
                setting=setting,
                value=name,
            )

    def _typed(
        self, role: str, nothing: Any, parse: Callable[[RawTable, str, Layout], Any], field: str = "values"
    ) -> Values:
        parts = []
        for (raw, header), layout in zip(self.columns(role), self.layouts, strict=True):
            if header is None:
                parts.append((np.full(len(raw), nothing), np.ones(len(raw), bool), np.zeros(len(raw), bool)))
                continue
            parsed = parse(raw, header, layout)
            parts.append((getattr(parsed, field), parsed.empty, parsed.failed))
            self.notes += [note for note in parsed.notes if note not in self.notes]
        return Values(*map(np.concatenate, zip(*parts, strict=True)))


@cached
def _labels(sources: Sources) -> pd.Categorical:
    column = joined(sources)
    uses = np.bincount(column.codes, minlength=len(column.categories))
    names = [
        "" if vocabulary.is_blank(name) else " ".join(name.split()) for name in column.categories.tolist()
    ]
    spelling: dict[str, str] = {}
    for position in np.argsort(-uses, kind="stable").tolist():
        spelling.setdefault(names[position].casefold(), names[position])
    return relabelled(column, [spelling[name.casefold()] for name in names])


@cached
def column_numbers(raw: RawTable, header: str, whole: bool) -> Parsed:
    return without_unit(raw, header).numbers(header, whole=whole)


@cached
def _dates(raw: RawTable, header: str, time: str) -> Parsed:
    return raw.dates(header, time)


@cached
def _order_numbers(sources: Sources) -> Positions:
    column = coded(sources, as_written=True)
    repeated = np.flatnonzero(np.bincount(column.codes) > 1)
    absent = [
        code
        for code, text in zip(repeated.tolist(), column.values[repeated].tolist(), strict=True)
        if vocabulary.is_blank(text) or not text.strip("0")
    ]
    return np.where(np.isin(column.codes, [0, *absent]), -1, column.codes).astype(np.intp)
