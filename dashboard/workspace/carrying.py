"""Carrying work from one page to another."""

from __future__ import annotations

from dashboard.analyses.framework.catalogue import CATALOGUE, Entry
from dashboard.analyses.framework.description import Transfer
from dashboard.analyses.framework.running import locating
from dashboard.analyses.transfers import transfers_of
from dashboard.workspace.drafts import change_draft, load_draft
from dashboard.workspace.results import explaining_failures, result_of

RECORDS_PAGE = CATALOGUE["fleet-data"]


def carry(transfer: Transfer) -> None:
    source, target = CATALOGUE[transfer.source], CATALOGUE[transfer.target]
    result = result_of(source, load_draft(source).inputs)
    # Applied outside the store's transaction, since it may take a while.
    with explaining_failures(), locating(result.analysis, result.case):
        inputs = transfer.apply(result.case, load_draft(target).inputs)
    change_draft(target, lambda _: inputs, undoable=True)


def from_records(entry: Entry) -> Transfer | None:
    """The transfer that fills this page from the fleet's records, where there is one."""
    transfers = transfers_of(entry.name).values()
    return next((transfer for transfer in transfers if transfer.source == RECORDS_PAGE.name), None)
