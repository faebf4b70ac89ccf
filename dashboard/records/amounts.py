"""Downtime and cost. They change no lifetime, so a bad cell is only a warning."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from core import InputError
from core.lifetimes.distributions import Floats
from dashboard.records.doubts import Doubt
from dashboard.records.labels import by_frequency, joined, mapped
from dashboard.records.measures import column_unit
from dashboard.records.rows import Records, column_numbers
from dashboard.records.screening import header_unit
from dashboard.records.vocabulary import ranked, written_hours
from dashboard.report.formatting import counted, listed, named, quoted
from dashboard.tables import RawTable
from dashboard.tables.numerals import CURRENCIES, read_numeral
from dashboard.tables.units import Unit, is_money, read_unit

_LARGEST = 1e18


@dataclass(frozen=True, eq=False)
class Amounts:
    values: Floats  # for each row, in ``unit``; NaN where it has none
    unit: str  # a currency, or hours
    written: str  # the file's own unit
    factor: float  # from that to ``unit``


def read_downtime(records: Records) -> Amounts:
    if records.has("down_from") and records.has("down_until") and not records.has("downtime"):
        return _between_dates(records)
    column, unit = records.numbers("downtime"), header_unit(records, "downtime")
    values, chosen = column.values, records.reading.downtime_unit
    unit = chosen or unit
    # Beside bare numbers of no stated unit, "20 min" cannot be put on one scale with them.
    if column.failed.any() and (unit or np.isnan(values).all()):
        unit = unit or "hours"
        hours = mapped(records.labels("downtime"), written_hours, float)
        values = np.where(column.failed, hours / written_hours(f"1 {unit}"), values)
    factor = written_hours(f"1 {unit}")
    if records.has("downtime") and (chosen or np.isnan(factor)):
        text = f"What is {quoted(records.headers('downtime')[0])} counted in?"
        records.doubts.append(Doubt(text, "downtime_unit", proposed=chosen or "hours"))
    if records.has("downtime") and np.isnan(factor):
        records.notes.append("The file does not say what downtime is counted in. It is taken as hours.")
    factor = 1.0 if np.isnan(factor) else factor
    usable = (values >= 0) & (values <= _LARGEST)
    _warn_of_unread(records, "downtime", ~usable & ~column.empty)
    return Amounts(np.where(usable, values * factor, np.nan), "hours", unit, factor)


def _between_dates(records: Records) -> Amounts:
    start, end = (records.dates(role, utc=True) for role in ("down_from", "down_until"))
    hours = (end.values - start.values) / np.timedelta64(1, "h")
    _warn_of_unread(records, "downtime", start.failed | end.failed | (hours < 0), "", "down_until")
    first, last = (quoted(records.headers(role)[0]) for role in ("down_from", "down_until"))
    records.notes.append(f"The downtime is the time from {first} to {last}.")
    return Amounts(np.where(hours >= 0, hours, np.nan), "hours", "hours", 1.0)


def read_costs(records: Records) -> Amounts:
    """The cost column and those added to it. Amounts in a second currency are left out, never added."""
    written = header_unit(records, "cost")
    values, currencies = np.full(len(records), np.nan), {}
    for raw, layout, first in zip(records.tables, records.layouts, records.bounds.tolist(), strict=False):
        own = slice(first, first + len(raw))
        for header in filter(None, (layout.headers.get("cost"), *layout.added_costs)):
            amounts, stated = _cost_column(records, raw, header, first)
            values[own] = np.where(np.isnan(values[own]), amounts, values[own] + np.nan_to_num(amounts))
            currencies[raw.file, header] = stated
        if layout.added_costs:
            records.notes.append(
                f"The cost is the sum of {named([layout.headers['cost'], *layout.added_costs])}."
            )
    if len(stated_in := list(dict.fromkeys(filter(None, currencies.values())))) > 1:
        raise InputError(
            f"The costs are in different currencies: {listed(stated_in)}.",
            "Convert them to one.",
            setting="cost",
        )
    column = joined([(raw, next(iter(ranked(raw.headers, "currency")), None)) for raw in records.tables])
    currency = _keep_one_currency(records, values, column, 0) if records.has("cost") else ""
    currency = records.reading.currency or next(iter(stated_in), currency)
    return Amounts(values, currency, written or currency, (read_unit(written) or Unit()).multiple)


def _cost_column(records: Records, raw: RawTable, header: str, first: int) -> tuple[Floats, str]:
    parsed, unit = column_numbers(raw, header, False), read_unit(column_unit(raw, header)) or Unit()
    usable = np.abs(parsed.values) <= _LARGEST
    values = np.where(usable, parsed.values * unit.multiple, np.nan)
    unread = np.zeros(len(records), bool)
    unread[first : first + len(raw)] = ~usable & ~parsed.empty
    _warn_of_unread(records, "cost", unread, header)
    currency = next(iter(parsed.currencies), "")
    if len(parsed.currencies) > 1:
        signs = pd.Categorical(mapped(raw.text(header), lambda text: read_numeral(text).currency, object))
        currency = _keep_one_currency(records, values, signs, first)
    else:
        records.notes += [note for note in parsed.notes if note not in records.notes]
    return values, unit.measure if is_money(unit.measure) else currency


def _keep_one_currency(records: Records, values: Floats, signs: pd.Categorical, first: int) -> str:
    """Empties the values that are not in the commonest currency, and gives that."""
    codes = pd.Categorical(mapped(signs, lambda sign: CURRENCIES.get(sign.lower(), sign.upper()), object))
    priced = records.kept[first : first + len(values)] & (np.nan_to_num(values) != 0) & (codes != "")
    main, *others = by_frequency(codes[priced]) or [""]
    if others:
        foreign = priced & (codes != main)
        values[foreign] = np.nan
        records.warnings.append(
            f"The cost of {counted(int(foreign.sum()), 'row')} is in {listed(others)}, not {main}, and is "
            f"left out, first in {records.fault(first + int(foreign.argmax()), 'cost', '').place}. Convert "
            "it."
        )
    return main


def _warn_of_unread(
    records: Records, what: str, unread: np.ndarray, header: str = "", role: str = ""
) -> None:
    if (unread := unread & records.kept).any():
        text = (
            f"The {what} cannot be read in {counted(int(unread.sum()), 'row')} and is left out there, "
            f"first in {records.fault(unread, role or what, '', header=header).place}."
        )
        (records.warnings if unread.mean() > 0.002 else records.notes).append(text)
