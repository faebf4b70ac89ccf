"""What must be answered before there is any result. It is asked all at once, not one refusal at a time."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import groupby

from core import InputError
from dashboard.records.doubts import Doubt
from dashboard.records.guessing import proposed_column
from dashboard.records.labels import EMPTY, by_frequency
from dashboard.records.life_data_status import STATUS_MEANINGS, status_meanings
from dashboard.records.meanings import MEANINGS, meanings_of
from dashboard.records.reading import NO_COLUMN, ONE_VEHICLE, ROLES
from dashboard.records.rows import Records
from dashboard.report.formatting import counted, quoted
from dashboard.tables import Choice, Question, normalise

NO_VEHICLES = (
    Choice(NO_COLUMN, "The log names no vehicles"),
    Choice(ONE_VEHICLE, "All rows are of one vehicle"),
)
_MOST_ASKED = 8  # values at a time. Those left over are often few enough to go on with


def open_questions(records: Records) -> list[Doubt]:
    """Each with the likeliest answer, which is not in use, or with "" where nothing points to one."""
    asked = list(_columns(records))
    for questions in (_date_order, _meanings):
        with suppress(InputError):  # some other fault, which the reading itself reports
            asked += questions(records)
    return asked


@contextmanager
def asking_together(records: Records) -> Iterator[None]:
    """A refusal that is one open question carries the others."""
    try:
        yield
    except InputError as error:
        setting = error.option if isinstance(error, Question) else error.setting
        asked = open_questions(records) if setting else []
        if any(doubt.setting == setting for doubt in asked):
            told = {setting, *(records.layout.missing if setting in ROLES else ())}
            untold = [doubt for doubt in asked if doubt.setting not in told]
            error.others = tuple(
                _refusal(list(own)) for _, own in groupby(untold, lambda doubt: doubt.setting)
            )
        raise


def _refusal(doubts: list[Doubt]) -> InputError:
    answers = [
        f"{doubt.key}={doubt.proposed}" if doubt.key else str(doubt.proposed)
        for doubt in doubts
        if doubt.proposed
    ]
    remedy = f"Proposed: {', '.join(answers)}." if answers else ""
    return InputError(" ".join(doubt.text for doubt in doubts), remedy, setting=doubts[0].setting)


def _columns(records: Records) -> Iterator[Doubt]:
    headers = tuple(map(Choice, records.all_headers))
    lacking = {role: layout for layout in records.layouts for role in layout.missing}
    for role, layout in lacking.items():
        choices = (*NO_VEHICLES, *headers) if role == "vehicle" else headers
        text = f"Which column is the {ROLES[role][0].lower()}?"
        yield Doubt(text, role, choices=choices, proposed=proposed_column(layout, role))


def _date_order(records: Records) -> Iterator[Doubt]:
    try:
        if records.layout.kind == "states" or records.layout.clock == "date":
            records.dates("start" if records.layout.kind == "states" else "date")
    except Question as question:
        text = f"Which day is {quoted(str(question.value))}?"
        yield Doubt(text, question.option, choices=question.answers, proposed=question.answers[0].value)


def _meanings(records: Records) -> Iterator[Doubt]:
    role = "status" if records.layout.kind == "life" else "event"
    if not records.has(role):
        return
    meanings = status_meanings(records) if role == "status" else meanings_of(records, role)
    rows = {value or EMPTY: count for value, count in by_frequency(records.named_labels(role)).items()}
    has_failures = "failure" in meanings.values()
    for rank, value in enumerate([value for value, meaning in meanings.items() if not meaning][:_MOST_ASKED]):
        if role == "status":  # a 1 is used both ways round
            proposed = "end" if has_failures else ""
        elif normalise(value).startswith(("replac", "wymian")):
            proposed = "preventive"
        else:
            proposed = "other" if has_failures or rank else "failure"
        text = f"What is {quoted(value)} ({counted(rows.get(value, 0), 'row')})?"
        yield Doubt(text, "meaning", value, STATUS_MEANINGS if role == "status" else MEANINGS, proposed)
