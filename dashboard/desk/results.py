"""Computing the visitor's inputs, with a small memory of recent results."""

from __future__ import annotations

import hashlib
import json
import threading
from collections import OrderedDict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

from core import InputError
from dashboard.access import current_visitor
from dashboard.analyses.catalogue import Entry
from dashboard.analyses.description import Analysis, Case
from dashboard.analyses.inputs import Inputs
from dashboard.analyses.running import EXAMPLE_FILE, build_case, locating
from dashboard.desk.drafts import current_store
from dashboard.report import Block, Report

MAIN, SETUP = ":main", ":setup"  # the places on a page that are not tabs
_REMEMBERED = 24


@dataclass
class Result:
    """A case, whose report and blocks are each computed once, on demand. Any of them may raise InputError."""

    analysis: Analysis
    case: Case
    _report: Report | None = None
    _blocks: dict[str, Sequence[Block]] = field(default_factory=dict)
    _computing: threading.Lock = field(default_factory=threading.Lock)

    def report(self) -> Report:
        with self._computing, locating(self.analysis, self.case):
            self._report = self._report or self.analysis.run(self.case)
            return self._report

    def blocks(self, place: str) -> Sequence[Block]:
        """``place`` is MAIN, SETUP or the key of a section."""
        if place not in self._blocks:
            with locating(self.analysis, self.case):
                self._blocks[place] = self._build(place)
        return self._blocks[place]

    def _build(self, place: str) -> Sequence[Block]:
        if place == SETUP:
            return self.analysis.setup(self.case) if self.analysis.setup else ()
        if place == MAIN:
            return self.report().main()
        for section in self.report().sections:
            if section.key == place:
                return section.build()
        raise InputError("This part of the result is gone, because the inputs changed.", "Reload the page.")


_recent: OrderedDict[tuple[str, str, str], Result] = OrderedDict()
_recent_lock = threading.Lock()


def result_of(entry: Entry, inputs: Inputs) -> Result:
    store, visitor = current_store(), current_visitor()
    uploads = [file.key for file in inputs.files if not file.key.startswith(EXAMPLE_FILE)]
    if uploads:
        store.uploads.require(visitor, uploads)
    digest = hashlib.sha256(json.dumps(inputs.to_json()).encode()).hexdigest()
    # A case reads uploads as the workspace that built it, so it must not serve another.
    key = (entry.name, visitor.workspace if uploads else "", digest)
    with _recent_lock:
        if key in _recent:
            _recent.move_to_end(key)
            return _recent[key]
    analysis = entry.load()
    result = Result(analysis, build_case(analysis, inputs, partial(store.uploads.read, visitor)))
    with _recent_lock:
        result = _recent.setdefault(key, result)
        while len(_recent) > _REMEMBERED:
            _recent.popitem(last=False)
    return result
