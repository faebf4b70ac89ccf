"""The terms of the contract, and the figures to try out beside the result."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from core.flat_rate.structure import MAX_COST
from dashboard.analyses.framework.description import Setting
from dashboard.analyses.shared.labels import CURRENCY, WORK_UNIT
from dashboard.report.formatting import number, shortened
from dashboard.tables.units import Unit, conversion, read_unit

LEAST_RATE, MOST_RATE = 10, 300  # the slider's ends, in percent of today's failure rates


def _default_cost(kind: str, default: str) -> Setting:
    return Setting(
        f"default_{kind}_cost",
        f"Default {kind} cost",
        "number",
        unit="{currency}",
        help="For elements that only the links table names.",
        minimum=0,
        maximum=MAX_COST,
        default=default,
        place="report",
    )


SETTINGS = (
    replace(
        WORK_UNIT,
        help="The unit of the MTBF, the failure rate and the period: months, hours, km…",
        default="months",
    ),
    Setting(
        "period",
        "Billing period",
        "number",
        unit="{work_unit}",
        help="The time or work that one payment covers: by default a month, where the unit is one of time. "
        "A failure probability is for one such period.",
        above=0,
        maximum=1e12,
        placeholder="a month",
    ),
    Setting(
        "periods",
        "Contract length",
        "integer",
        unit="periods",
        help="Good and bad periods even out, so a longer contract needs less safety loading in each.",
        minimum=1,
        maximum=100_000,
        default="12",
    ),
    Setting(
        "objects",
        "Number of objects",
        "integer",
        help="How many identical vehicles or installations the contract covers.",
        minimum=1,
        maximum=100_000,
        default="1",
    ),
    Setting(
        "callout_fee",
        "Call-out fee",
        "number",
        unit="{currency}",
        help="The cost of sending a crew: once for each period in which anything in an object fails.",
        minimum=0,
        maximum=MAX_COST,
        default="0",
    ),
    Setting(
        "confidence",
        "Confidence",
        "number",
        unit="%",
        help="How sure the contractor wants to be that the price, before margin, covers the contract's cost.",
        minimum=50,
        maximum=99.99,
        default="95",
    ),
    Setting(
        "margin",
        "Margin",
        "number",
        unit="%",
        help="The contractor's mark-up on the expected cost and the safety loading.",
        minimum=0,
        maximum=1000,
        default="10",
    ),
    CURRENCY,
    Setting(
        "hidden_repairs",
        "Price hidden failures too",
        "flag",
        help="A failure cannot be seen while its supply is down. Switch this on if the contractor "
        "must repair such failures within the flat rate as well.",
        default="no",
    ),
    Setting(
        "fee",
        "Try a fee per period",
        "number",
        unit="{currency}",
        help="An offer for all the objects together, to see the chance that it loses the contractor money.",
        minimum=0,
        maximum=1e30,
        placeholder="the flat rate",
        place="report",
    ),
    Setting(
        "rate_scale",
        "Failure rates against today's",
        "number",
        unit="%",
        help="Above 100 for harsher conditions, below it for better prevention. It changes this tab only.",
        minimum=LEAST_RATE,
        maximum=MOST_RATE,
        default="80",
        place="report",
        slider=(LEAST_RATE, MOST_RATE, 5),
        option=False,
        view=True,
    ),
    Setting(
        "default_probability",
        "Default failure probability",
        "number",
        help="In one period, for elements that only the links table names.",
        minimum=0,
        maximum=1,
        share=True,
        default="0.01",
        place="report",
    ),
    _default_cost("repair", "1000"),
    _default_cost("downtime", "5000"),
)


def billing_period(settings: Mapping[str, Any]) -> tuple[float, str]:
    """Its length in the work unit, and what follows "per": ``month``, or ``5000 km``."""
    length, unit = settings["period"], shortened(settings["work_unit"], 16)
    if length is None:
        known = read_unit(unit)
        if known and known.measure and (month := conversion(Unit(measure="months"), unit)):
            return month, "month"
        length = 1.0
    return length, (unit.removesuffix("s") or unit) if length == 1 else f"{number(length, 6)} {unit}"
