"""The computed scenarios that an address names, for comparing, presenting and exporting."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress

from core import InputError
from dashboard.access import current_visitor
from dashboard.analyses.framework.catalogue import CATALOGUE, Entry
from dashboard.analyses.framework.inputs import Inputs
from dashboard.exports.document import Subject
from dashboard.progress import counting
from dashboard.workspace.drafts import current_store, has_own_data, load_draft, source_label
from dashboard.workspace.results import result_of

MOST_COMPARED = 4
MOST_CHOSEN = 12


def chosen_subjects(query: Mapping[str, str]) -> list[Subject]:
    """``ids=a,b`` names saved scenarios, ``analysis=name`` what is on that page now, and ``briefing``
    every page that has the visitor's own data.
    """
    if "briefing" in query:
        if own := own_subjects():
            return own
        raise InputError("No page has an answer from your own data yet.", "Upload your records first.")
    if entry := CATALOGUE.get(query.get("analysis", "")):
        inputs = load_draft(entry).inputs
        return [_subject(source_label(entry, inputs), "", entry, inputs)]
    ids = list(dict.fromkeys(filter(None, query.get("ids", "").split(","))))
    if not 1 <= len(ids) <= MOST_CHOSEN:
        raise InputError(f"Choose between 1 and {MOST_CHOSEN} scenarios.", "Tick them on the Scenarios page.")
    subjects = []
    for scenario in (current_store().scenarios.get(current_visitor(), id_) for id_ in ids):
        try:
            subjects.append(
                _subject(scenario.name, scenario.note, CATALOGUE[scenario.analysis], scenario.inputs)
            )
        except InputError as error:
            raise InputError(
                f"The scenario “{scenario.name}” has no result. {error}", "Open it to correct it."
            ) from error
    return subjects


def own_entries() -> list[Entry]:
    """The pages whose inputs owe nothing to an example."""
    return [entry for entry in CATALOGUE.values() if has_own_data(entry)]


def own_subjects() -> list[Subject]:
    """Those of the visitor's own pages that have an answer."""
    subjects = []
    for entry in counting("Working out each page", own_entries()):
        inputs = load_draft(entry).inputs
        with suppress(InputError):
            subjects.append(_subject(source_label(entry, inputs), "", entry, inputs))
    return subjects


def require_comparable(subjects: list[Subject]) -> None:
    if not 2 <= len(subjects) <= MOST_COMPARED or len({subject.entry for subject in subjects}) > 1:
        raise InputError(
            f"A comparison takes 2 to {MOST_COMPARED} scenarios of one analysis.",
            "Tick them on the Scenarios page.",
        )


def _subject(name: str, note: str, entry: Entry, inputs: Inputs) -> Subject:
    result = result_of(entry, inputs)
    return Subject(name, note, entry, inputs, result.case, result.report())
