"""Which column of a log of orders is which, by its header and by its cells."""

from __future__ import annotations

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd

from dashboard.records import header_words, vocabulary
from dashboard.records.causes import Cause, value_meanings, word_meaning
from dashboard.records.contents import Contents, by_content, first
from dashboard.records.grouping import group_texts, is_free_text
from dashboard.records.measures import column_unit, is_meter_of
from dashboard.records.vocabulary import loosely_ranked, ranked
from dashboard.tables import normalise
from dashboard.tables.units import is_money

# In the order in which they are shown.
LOG_ROLES = (
    *("vehicle", "date", "odometer", "age", "component", "text", "position", "order", "event", "reason"),
    *("order_status", "count", "downtime", "down_from", "down_until", "cost"),
    *("depot", "vehicle_type", "department"),
)
# The surest guesses come first, so that they keep their columns.
_GUESSED = (
    *("vehicle", "date", "odometer", "age", "text", "component", "event", "order_status", "reason"),
    *("downtime", "down_until", "down_from", "cost", "order", "count", "position"),
    *("depot", "vehicle_type", "department"),
)
_MOST_LINES_AN_ORDER = 40
_NO_FAILURES = {Cause.ACCIDENT, Cause.VANDALISM}
_TAG = re.compile(r"(?=.*\d)[^\W_]+([-/ ][^\W_]+)?")


def guess_log_columns(cells: Contents, fixed: Mapping[str, str]) -> dict[str, str]:
    """Role -> header. ``fixed`` holds the user's own, with "" for no column."""
    guess = _Guess(cells, {role: fixed[role] for role in LOG_ROLES if role in fixed})
    for role in _GUESSED:
        if role not in guess.found:
            guess.found[role] = getattr(guess, role)()
    if "text" not in fixed and not guess.found["text"] and not guess.found["component"]:
        guess.found["text"] = first(by_content(guess.free), guess.describes_work)
    return {role: guess.found[role] for role in LOG_ROLES if guess.found[role]}


def cost_columns(cells: Contents, free: list[str]) -> tuple[list[str], list[str]]:
    """Those that could be the whole cost, and those that are a part of it, such as labour."""
    named = [header for header in loosely_ranked(free, "cost") if cells.is_number(header)]
    shares = [header for header in loosely_ranked(free, "cost_share") if cells.is_number(header)]
    bare = ranked(shares, "cost_share")
    parts = [
        header
        for header in free
        if header in shares
        and (
            header in named or is_money(column_unit(cells.raw, header)) or (header in bare and len(bare) > 1)
        )
        and column_unit(cells.raw, header) not in ("hours", "minutes")
    ]
    return [header for header in named if header not in parts], parts


def downtime_columns(cells: Contents, free: list[str]) -> list[str]:
    """One that holds nothing but zeros is the least likely."""
    headers = [
        header
        for header in loosely_ranked(free, "downtime")
        if cells.is_number(header)
        or any(vocabulary.written_hours(text) >= 0 for text in cells.raw.samples(header, 10))
    ]
    return sorted(headers, key=lambda header: not any(text.strip("0.,:") for text in cells.uses(header)))


def likely_vehicles(cells: Contents, free: list[str]) -> list[str]:
    """Columns of short tags with a digit, of about one length, that repeat."""

    def suits(header: str) -> bool:
        uses = cells.uses(header)
        if (
            not 2 <= len(uses) <= sum(uses.values()) / 2
            or cells.is_date(header)
            or cells.filled(header) < 0.5
        ):
            return False
        usual = np.median([len(value) for value in uses])
        alike = cells.share_saying(
            header, lambda value: abs(len(value) - usual) <= 1 and _TAG.fullmatch(value)
        )
        return bool(usual >= 2 and alike >= 0.9 and cells.share(header, "time") == 0)

    return [header for header in by_content(free) if suits(header)]


def is_one_vehicle(cells: Contents, found: Mapping[str, str]) -> bool:
    """Whether one meter runs through the whole log."""
    return (
        "odometer" in found
        and "date" in found
        and is_meter_of(cells.sample, found["odometer"], found["date"])
    )


class _Guess:
    """Each role's method gives its header among those still free, or ""."""

    def __init__(self, cells: Contents, found: dict[str, str]) -> None:
        self.cells, self.found = cells, found

    @property
    def free(self) -> list[str]:
        return [header for header in self.cells.raw.headers if header not in self.found.values()]

    def vehicle(self) -> str:
        return first(ranked(self.free, "vehicle"), self.cells.filled)

    def date(self) -> str:
        cells, named = self.cells, ranked(self.free, "date")
        unnamed = sorted(by_content(self.free), key=vocabulary.names_another_day)
        dated = first(named, cells.is_date) or first(unnamed, cells.is_date)
        return dated or first([*named, *unnamed], lambda h: self._may_be_the_date(h, named))

    def _may_be_the_date(self, header: str, named: list[str]) -> bool:
        return (header in named or vocabulary.names_a_date(header)) and self.cells.may_be_date(header)

    def odometer(self) -> str:
        return first(loosely_ranked(self.free, "odometer"), self.cells.is_measure)

    def age(self) -> str:
        # Beside a date, plain "hours" are labour or downtime.
        names = ("age", "wiek") if self.found["date"] else ()
        return first(ranked(self.free, "age", names), self.cells.is_measure)

    def text(self) -> str:
        if self.found.get("component") == "":  # the user wants all rows as one
            return ""
        named = first(ranked(self.free, "text"), self.cells.is_words)
        return named or first(ranked(self.free, "text", header_words.REMARK_HEADERS), self.describes_work)

    def describes_work(self, header: str) -> bool:
        """People's own words about parts of a vehicle, unlike names of streets or firms."""
        if not self.cells.is_words(header) or not is_free_text(texts := self.cells.sample.text(header)):
            return False
        return bool((group_texts(texts).group != "")[texts != ""].mean() >= 0.4)

    def component(self) -> str:
        cells, described = self.cells, bool(self.found["text"])

        def suits(header: str) -> bool:
            return cells.filled(header) > (0.3 if described else 0) and not _is_amount(cells, header)

        def names_faults(header: str) -> bool:
            values = cells.values(header)
            if values and all(vocabulary.guess_meanings(header, values, life_data=True).values()):
                return False
            if described and ranked([header], "reason"):
                return False
            return suits(header) and not (described and self._tells_failures(header))

        named = ranked(self.free, "component")
        # A system's name says more than the number of a spare part, of which there are thousands.
        named = [header for header in named if not (described and _is_stock_number(cells, header))]
        return first(named, suits) or first(
            ranked(self.free, "component", header_words.FAULT_HEADERS), names_faults
        )

    def event(self) -> str:
        cells, named = self.cells, loosely_ranked(self.free, "event")
        unnamed = [header for header in by_content(self.free) if not loosely_ranked([header], "reason")]
        return (
            first([*named, *unnamed], self._tells_failures)
            or first(ranked(named, "event"), cells.has_few_values)
            or first(ranked(self.free, "event", header_words.TYPE_HEADERS), self._hints_at_events)
            or first(loosely_ranked(self.free, "reason"), self._tells_planned_work)
        )

    def _tells_failures(self, header: str) -> bool:
        return vocabulary.tells_failures(header, self.cells.values(header)) or self._tells_planned_work(
            header
        )

    def _tells_planned_work(self, header: str) -> bool:
        if not self.cells.has_few_values(header):
            return False
        meanings = {value: word_meaning(value) for value in self.cells.values(header)}
        known = set(meanings.values())
        varied = not known.isdisjoint({"failure", "worn"}) and not known.isdisjoint(
            {"preventive", "inspection"}
        )
        return varied and self.cells.share_saying(header, meanings.get) >= 0.8

    def _hints_at_events(self, header: str) -> bool:
        return self.cells.has_few_values(header) and any(
            meaning == "preventive" or (meaning and " " not in value)
            for value in self.cells.values(header)
            for meaning in [vocabulary.word_meaning(value)]
        )

    def order_status(self) -> str:
        cells = self.cells

        def suits(header: str) -> bool:
            return cells.share_saying(header, vocabulary.is_order_status) > 0.5

        def cancels(header: str) -> bool:
            values = cells.values(header)
            return len(values) <= 200 and Cause.CANCELLED in value_meanings(header, values).values()

        named = loosely_ranked(self.free, "order_status")
        few = [header for header in by_content(self.free) if cells.has_few_values(header)]
        flags = [header for header in few if word_meaning(header) == Cause.CANCELLED]
        return first([*named, *flags], cancels) or first(
            few, lambda header: suits(header) and cancels(header)
        )

    def reason(self) -> str:
        cells = self.cells

        def names_accidents(header: str) -> bool:
            if not cells.has_few_values(header):
                return False
            return not _NO_FAILURES.isdisjoint(value_meanings(header, cells.values(header)).values())

        named = [header for header in loosely_ranked(self.free, "reason") if len(cells.uses(header)) <= 200]
        named.sort(key=lambda header: not cells.is_words(header))
        return first([*named, *by_content(self.free)], names_accidents) or first(named, cells.filled)

    def downtime(self) -> str:
        return next(iter(downtime_columns(self.cells, self.free)), "")

    def down_until(self) -> str:
        stated = "down_from" in self.found or self._down("down_from")
        return self._down("down_until") if stated and not self.found["downtime"] else ""

    def down_from(self) -> str:
        return self._down("down_from") if self.found["down_until"] else ""

    def _down(self, role: str) -> str:
        """It may be the order's date as well."""
        return first(ranked(self.cells.raw.headers, role), self.cells.is_date)

    def cost(self) -> str:
        totals, parts = cost_columns(self.cells, self.free)
        return next(iter([*totals, *parts]), "")

    def order(self) -> str:
        return first(loosely_ranked(self.free, "order"), self._numbers_orders)

    def _numbers_orders(self, header: str) -> bool:
        """An order is for one vehicle, unlike a line number or a code of work."""
        cells, uses = self.cells, self.cells.uses(header)
        if (
            not uses
            or sum(uses.values()) > _MOST_LINES_AN_ORDER * len(uses)
            or cells.share(header, "date") > 0.6
        ):
            return False
        if cells.share_saying(header, lambda value: any(map(str.isdigit, value))) < 0.9:
            return False
        if not self.found["vehicle"]:
            return True
        numbers, vehicles = (cells.sample.text(name) for name in (header, self.found["vehicle"]))
        owners = pd.Series(vehicles.codes).groupby(numbers.codes).nunique()
        return bool((owners == 1).mean() > 0.5)

    def count(self) -> str:
        """A quantity is seldom a number of failures: it may be litres of oil. That is asked about."""
        return first(ranked(self.free, "count", header_words.FAILURE_COUNT_HEADERS), self.cells.is_number)

    def position(self) -> str:
        def suits(header: str) -> bool:
            numbers_lines = self.found["order"] and self.cells.is_number(header)
            return self.cells.has_few_values(header) and not (numbers_lines and "po" in normalise(header)[:2])

        return first(ranked(self.free, "position"), suits)

    def depot(self) -> str:
        return self._label("depot")

    def vehicle_type(self) -> str:
        return self._label("vehicle_type")

    def department(self) -> str:
        return self._label("department")

    def _label(self, role: str) -> str:
        headers = [
            header for header in loosely_ranked(self.free, role) if 0 < len(self.cells.uses(header)) <= 500
        ]
        return first(headers, self.cells.is_words) or first(ranked(headers, role), self.cells.is_number)


def _is_amount(cells: Contents, header: str) -> bool:
    """Under "Parts" may stand what they cost."""
    is_priced = is_money(column_unit(cells.raw, header)) or ranked([header], "cost_share", ("czesci",))
    return bool(is_priced) and cells.is_number(header)


def _is_stock_number(cells: Contents, header: str) -> bool:
    uses = cells.uses(header)
    return (
        len(uses) > 200 and cells.share_saying(header, lambda value: sum(map(str.isdigit, value)) > 3) > 0.8
    )
