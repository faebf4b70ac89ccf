"""Computing the visitor's inputs."""

from __future__ import annotations

import hashlib
import json
import logging
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial

from flask import Response, after_this_request

from core import InputError
from dashboard import cache
from dashboard.access import current_visitor
from dashboard.analyses.framework.catalogue import Entry
from dashboard.analyses.framework.description import Analysis, Case
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.framework.running import EXAMPLE_FILE, build_case, locating
from dashboard.report import Block, Report
from dashboard.workspace.drafts import current_store

MAIN, SETUP = ":main", ":setup"  # the places on a page that are not tabs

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

    def _build(self, place: str) -> Sequence[Block]:
        if place == SETUP:
            return self.analysis.setup(self.case) if self.analysis.setup else ()
        if place == MAIN:
            return self.report().main()
        for section in self.report().sections:
            if section.key == place:
                return section.build()
        raise InputError("This part of the result is gone, because the inputs changed.", "Reload the page.")


def result_of(entry: Entry, inputs: Inputs) -> Result:
    store, visitor = current_store(), current_visitor()
    uploads = [file.key for file in inputs.files if not file.key.startswith(EXAMPLE_FILE)]
    if uploads:
        store.uploads.require(visitor, uploads)
    digest = hashlib.sha256(json.dumps(inputs.to_json()).encode()).hexdigest()
    # A case reads uploads as the workspace that built it, so it must not serve another.
    key = (entry.name, visitor.workspace if uploads else "", digest)
    analysis = entry.load()

    @after_this_request
    def make_room_once_sent(response: Response) -> Response:
        make_room = partial(cache.make_room, analysis, store.uploads)
        if response.direct_passthrough:  # a file, which is never reported as closed
            make_room()
        else:  # measuring would hold up the answer
            response.call_on_close(make_room)
        return response

    read = partial(store.uploads.read, visitor)
    return cache.remembered(key, lambda: Result(analysis, build_case(analysis, inputs, read)))
