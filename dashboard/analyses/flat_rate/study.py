"""One priced case, shared by the headline and the tabs, with the words that they all use for it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from core.flat_rate import Contract, assess, quote
from dashboard.analyses.flat_rate.assembly import assemble
from dashboard.analyses.flat_rate.inputs import ContractSettings
from dashboard.analyses.framework.description import Case
from dashboard.report.formatting import listed, money, number, shortened, titled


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
        self.risk = assess(self.structure)
        self.quote = quote(self.structure, self.contract)
        self.currency = shortened(settings.currency, 16)
        self.period = settings.billing_period[1]
        self._names = {row["element"]: row["name"] for row in self.assembly.rows if row["name"]}

    @property
    def rate_unit(self) -> str:
        return f"{self.currency} per {self.period}".strip()

    @cached_property
    def ranking(self) -> list[int]:
        """Positions of the elements, from the largest contribution to the repair risk down."""
        return np.argsort(-self.risk.contributions, kind="stable").tolist()

    def money(self, amount: float) -> str:
        return money(amount, self.currency)

    def each_period(self, contract_amount: float) -> float:
        return contract_amount / self.contract.periods

    def titled(self, title: str) -> str:
        """A heading for amounts, with the currency where there is one."""
        return titled(title, self.currency)

    def share(self, contribution: float) -> float:
        return float(contribution / self.risk.repair_risk) if self.risk.repair_risk else 0.0

    def name(self, element: str) -> str:
        return self._names.get(element, element)

    def full_name(self, element: str) -> str:
        name = shortened(self.name(element), 60)
        return name if self.name(element) == element else f"{name} ({shortened(element, 20)})"

    def group_name(self, elements: Sequence[str]) -> str:
        """An element, or the members of a loop."""
        names = [shortened(self.name(element)) for element in elements]
        return names[0] if len(names) == 1 else f"{listed(names, 3)} (loop)"


def money_beside(largest: float) -> Callable[[float], str]:
    """Shows amounts that stand together alike: all without cents, where the largest has none."""
    return lambda amount: number(amount, decimals=0) if largest >= 1000 and amount >= 10 else money(amount)
