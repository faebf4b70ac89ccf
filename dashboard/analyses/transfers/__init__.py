"""The only place that knows two analyses. A module here lists what it carries as ``TRANSFERS``."""

from __future__ import annotations

import pkgutil
from importlib import import_module

from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.analyses.framework.description import Transfer


def transfers_of(page: str) -> dict[str, Transfer]:
    """By key, all that a page may run: those to and from its inputs, and those within it."""
    entry = CATALOGUE[page]
    modules = [import_module(f"{__name__}.{module.name}") for module in pkgutil.iter_modules(__path__)]
    between = [
        transfer
        for module in modules
        for transfer in getattr(module, "TRANSFERS", ())
        if entry.model in (CATALOGUE[transfer.source].model, CATALOGUE[transfer.target].model)
    ]
    return {transfer.key: transfer for transfer in (*between, *entry.load().transfers)}
