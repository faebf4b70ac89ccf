"""Computing the visitor's inputs, with a small memory of recent results."""

from __future__ import annotations

import hashlib
import json
import logging
import threading
from collections import OrderedDict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial

from flask import Response, after_this_request

from core import InputError
from dashboard.access import current_visitor
from dashboard.analyses.framework.catalogue import Entry
from dashboard.analyses.framework.description import Analysis, Case
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.framework.running import EXAMPLE_FILE, build_case, locating
from dashboard.cache.size import bytes_held
from dashboard.report import Block, Report
from dashboard.workspace.drafts import current_store

MAIN, SETUP = ":main", ":setup"  # the places on a page that are not tabs
_MOST_RESULTS = 24
_MOST_BYTES = 150e6

log = logging.getLogger("fleetrisk")


@contextmanager
def explaining_failures() -> Iterator[None]:
    """Logs a defect and reports it as bad input is reported, so that no old result passes for the new one."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        log.exception("A result could not be worked out")
        raise InputError(
            "FleetRisk failed to work this out. Your inputs are kept.",
            "Take back the last change, or look for an extreme value. The server's log has the details.",
        ) from error


@dataclass
class Result:
    """A case, whose report and blocks are each computed once, on demand. Any of them may raise InputError."""

    analysis: Analysis
    case: Case
    _report: Report | None = None
    _blocks: dict[str, Sequence[Block]] = field(default_factory=dict)
    _computing: threading.Lock = field(default_factory=threading.Lock)
    _weighed: tuple[int, float] = (-1, 0.0)  # how many parts were built by then, and the bytes

    def report(self) -> Report:
        with self._computing, explaining_failures(), locating(self.analysis, self.case):
            self._report = self._report or self.analysis.run(self.case)
            return self._report

    def blocks(self, place: str) -> Sequence[Block]:
        """``place`` is MAIN, SETUP or the key of a section."""
        if place not in self._blocks:
            with explaining_failures(), locating(self.analysis, self.case):
                self._blocks[place] = self._build(place)
        return self._blocks[place]

    def weight(self, *shared: object) -> float:
        built = len(self._blocks) + (self._report is not None)
        if self._weighed[0] != built:
            self._weighed = built, bytes_held(self, (self.analysis, *shared))
        return self._weighed[1]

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

    @after_this_request
    def make_room_once_sent(response: Response) -> Response:
        if response.direct_passthrough:  # a file, which is never reported as closed
            _make_room(store.uploads)
        else:  # weighing would hold up the answer
            response.call_on_close(partial(_make_room, store.uploads))
        return response

    with _recent_lock:
        return _recent.setdefault(key, result)


def _make_room(*shared: object) -> None:
    """Forgets the results that were used longest ago. The newest stays, whatever it weighs."""
    with _recent_lock:
        weights = [result.weight(*shared) for result in _recent.values()]
        while len(weights) > _MOST_RESULTS or (len(weights) > 1 and sum(weights) > _MOST_BYTES):
            _recent.popitem(last=False)
            del weights[0]
