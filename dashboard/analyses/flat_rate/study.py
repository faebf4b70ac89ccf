"""One priced case, shared by the summary and the tabs, with the units that they speak in."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from core import InputError
from core.flat_rate import Contract, Quote, Repairable, RepairQuote, Terms, assess, quote, quote_repairs
from core.flat_rate.graph import Floats
from dashboard.analyses.flat_rate.assembly import assemble
from dashboard.analyses.flat_rate.history import History
from dashboard.analyses.flat_rate.inputs import PER_DISTANCE, PER_MONTH, PER_PERIOD, REPAIRS, ContractSettings
from dashboard.analyses.flat_rate.tables import PAST_REPAIRS
from dashboard.analyses.framework.description import Case
from dashboard.analyses.shared.units import units_per_year
from dashboard.report import Decimals, Money
from dashboard.report.formatting import about, listed, money, shortened, singular, titled
from dashboard.report.quantities import Show
from dashboard.tables.units import Unit, conversion, read_unit


class Study:
    def __init__(self, case: Case) -> None:
        self.case = case
        self.settings = settings = ContractSettings.of(case)
        self.assembly = assemble(case)
        self.structure = self.assembly.structure
        self.contract = Contract(
            periods=settings.periods,
            objects=settings.objects,
            callout_fee=settings.callout_fee,
            confidence=settings.confidence,
            margin=settings.margin,
            hidden_repairs=bool(settings.hidden_repairs),
        )
        self.currency = shortened(settings.currency, 16)
        length, self.period = settings.billing_period
        self.work = length * settings.periods  # of one object, over the contract
        per_year = settings.yearly_use or units_per_year(settings.work_unit)
        self.years = self.work / per_year if per_year else None
        self.from_records = len(case.tables[PAST_REPAIRS.name]) > 0
        self.object = "vehicle" if self.from_records else "object"
        self._names = {row["element"]: row["name"] for row in self.assembly.rows if row["name"]}

        self.risk = assess(self.structure)
        self.repairs: RepairQuote | None = None  # the quote, where every repair is priced
        if settings.pricing == REPAIRS:
            self.repairs = quote_repairs(self._covered(), self.contract, self._terms())
        self.quote: Quote = self.repairs or quote(self.structure, self.contract)
        self.offer = None if settings.fee is None else settings.fee * self._offer_units()
        self.price = self.quote.total if self.offer is None else self.offer  # the one that is judged

    @cached_property
    def history(self) -> History | None:
        if self.repairs is None or not self.from_records or self.years is None:
            return None
        return History(self.case.tables[PAST_REPAIRS.name], self.repairs, self.price)

    @cached_property
    def every_repair(self) -> RepairQuote | None:
        """What the published pricing leaves out, at its own known rates. None where a failure is certain."""
        elements = [replace(each, failures_seen=None, cost_std=0.0) for each in self.assembly.repairables]
        try:
            return quote_repairs(elements, self.contract, Terms(drift=0))
        except InputError:
            return None

    @cached_property
    def left_out(self) -> list[str]:
        covered = {each.id for each in self.repairs.elements} if self.repairs else set(self.structure.ids)
        return [element for element in self.structure.ids if element not in covered]

    @cached_property
    def contributions(self) -> Floats:
        """Each element's expected cost over the contract. The published pricing counts visible failures."""
        if self.repairs is None:
            return self.risk.contributions * self.contract.object_periods
        costs = np.zeros(len(self.structure.ids))
        costs[[self.structure.positions[each.id] for each in self.repairs.elements]] = self.repairs.costs
        return costs

    @cached_property
    def fee_units(self) -> dict[str, tuple[float, str]]:
        """For each basis that is known, how many units the contract holds, and what follows "per"."""
        settings, objects = self.settings, self.contract.objects
        units = {PER_PERIOD: (float(self.contract.periods), self.period)}
        if self.years:
            units[PER_MONTH] = 12 * self.years * objects, f"{self.object}-month"
        if read_unit(settings.work_unit) and conversion(Unit(measure="km"), settings.work_unit):
            units[PER_DISTANCE] = self.work * objects, singular(shortened(settings.work_unit, 16))
        elif self.years and settings.yearly_distance:
            distance = settings.yearly_distance * self.years * objects
            units[PER_DISTANCE] = distance, singular(shortened(settings.distance_unit, 16))
        return units

    def at_rates(self, factor: float) -> Quote:
        """The same contract with every failure rate multiplied."""
        if factor == 1:
            return self.quote
        if self.repairs is None:
            return quote(self.structure.scaled(factor), self.contract)
        scaled = [replace(each, rate=factor * each.rate) for each in self.repairs.elements]
        return quote_repairs(scaled, self.contract, self.repairs.terms)

    @property
    def rate_unit(self) -> str:
        return f"{self.currency} per {self.period}".strip()

    def each_period(self, contract_amount: float) -> float:
        return contract_amount / self.contract.periods

    def rate(self, contract_amount: float, show: Show = about) -> Money:
        """An amount for the whole contract, as it is paid in each period."""
        return Money(self.each_period(contract_amount), self.currency, f"per {self.period}", show)

    def estimate(self, amount: float) -> Money:
        return Money(amount, self.currency, show=about)

    def money(self, amount: float) -> str:
        return money(amount, self.currency)

    def titled(self, title: str) -> str:
        """A heading for amounts, with the currency where there is one."""
        return titled(title, self.currency)

    def share(self, contribution: float) -> float:
        return float(contribution / self._total_contribution) if self._total_contribution else 0.0

    def name(self, element: str) -> str:
        return shortened(self._names.get(element, element), 60)

    def group_name(self, elements: Sequence[str]) -> str:
        """An element, or the members of a loop."""
        names = [shortened(self.name(element)) for element in elements]
        return names[0] if len(names) == 1 else f"{listed(names, 3)} (loop)"

    @cached_property
    def _total_contribution(self) -> float:
        return float(self.contributions.sum())

    def _covered(self) -> list[Repairable]:
        elements, ticked = self.assembly.checked_repairables(), set(self.settings.covers)
        if ticked and ticked.isdisjoint(self.structure.ids):
            raise InputError(
                "The contract covers only elements that the table does not have.",
                "Choose among its elements, or none to cover them all.",
                setting="covers",
                value=min(ticked),
            )
        return [each for each in elements if not ticked or each.id in ticked]

    def _terms(self) -> Terms:
        settings = self.settings
        if self.years is None and (settings.growth or settings.inflation):
            raise self._needs_years("Growth and inflation go by the year")
        return Terms(
            self.years or 1.0,
            settings.drift,
            settings.growth,
            settings.inflation,
            settings.cap,
            settings.excess,
        )

    def _offer_units(self) -> float:
        if self.settings.fee_basis in self.fee_units:
            return self.fee_units[self.settings.fee_basis][0]
        if self.years is None:
            raise self._needs_years("This offer goes by time")
        raise InputError(
            "An offer by distance needs the distance that the vehicles run.",
            "Enter how far one vehicle runs in a year.",
            setting="yearly_distance",
        )

    def _needs_years(self, reason: str) -> InputError:
        return InputError(
            f"{reason}, but the contract is measured in {shortened(self.settings.work_unit, 16)}.",
            "Enter how much one object is used in a year.",
            setting="yearly_use",
        )


def money_beside(largest: float) -> Show:
    """Shows amounts that stand together alike: all without cents, where the largest has none."""
    return Decimals(0) if largest >= 1000 else money
