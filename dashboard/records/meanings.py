"""The cause of each row of a log, from its kind of work, its reason, its status and its words."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from core.lifetimes.life_data import Flags
from dashboard.records.causes import (
    SET_APART,
    Cause,
    component_cause,
    event_meanings,
    is_sap_type,
    value_meanings,
    word_meaning,
)
from dashboard.records.contents import MOST_MEANINGS, Contents, by_content
from dashboard.records.doubts import Doubt
from dashboard.records.labels import EMPTY, by_frequency, mapped
from dashboard.records.rows import Records
from dashboard.report.formatting import counted, listed, named, quoted
from dashboard.tables import Choice

MEANINGS = (
    Choice("failure", "Failure"),
    Choice("worn", "Replaced because worn"),
    Choice("preventive", "Planned replacement", ("planned",)),
    Choice("visit", "Planned visit: renews nothing"),
    Choice("inspection", "Inspection"),
    Choice("accident", "Accident"),
    Choice("vandalism", "Vandalism"),
    Choice("cancelled", "Cancelled"),
    Choice("other", "Other work"),
    Choice("end", "Still working: end of observation", ("censored",)),
    Choice("ignore", "Leave these rows out"),
)
MEANING_ROLES = ("event", "reason", "order_status")
CAUSES = [cause.value for cause in Cause]

_NAMES = ["", *(choice.value for choice in MEANINGS)]
_CODE = {name: code for code, name in enumerate(_NAMES)}
_CAUSE_OF = np.array(
    [
        CAUSES.index("planned" if name in ("preventive", "visit") else name if name in CAUSES else "other")
        for name in _NAMES
    ]
)
_MEANT = {
    "failure": "a failure",
    "worn": "a part replaced because worn",
    "preventive": "a planned replacement",
    "visit": "a planned visit that renews nothing",
    "inspection": "an inspection",
    "accident": "an accident",
    "vandalism": "vandalism",
    "cancelled": "cancelled",
    "other": "other work",
    "end": "still working when last seen",
}
_UNCLEAR = "It is not clear what {values} means in the column “{header}”."
_UNCLEAR_SEVERAL = "It is not clear what {values} mean in the column “{header}”."
_FEW_UNKNOWN = 0.2  # of the failures. More than this could change the result too much to go on unasked


@dataclass(frozen=True, eq=False)
class Work:
    """For each row."""

    cause: np.ndarray  # positions in CAUSES
    planned: Flags
    visit: Flags  # planned, and known to renew nothing


def meanings_of(records: Records, role: str) -> dict[str, str]:
    """Each value of the column, the commonest first, with its meaning; "" where it has none."""
    values = list(by_frequency(records.named_labels(role)[records.present(role)]))
    header, filled = records.headers(role)[0], [value for value in values if value]
    if role == "event":
        guessed = event_meanings(header, filled, names_parts=records.has("component") or records.has("text"))
        # A blank beside nothing but "failed" could well mean "still working".
        guessed[""] = "ignore" if len(set(guessed.values())) > 1 else ""
    else:
        heeded = SET_APART if role == "reason" else (Cause.CANCELLED,)
        guessed = {
            value: meaning * (meaning in heeded) for value, meaning in value_meanings(header, filled).items()
        }
    chosen = {value.casefold(): meaning for value, meaning in records.reading.meanings if meaning in _CODE}
    if role != "event":
        return {value: chosen.get(value.casefold(), guessed[value]) for value in filled}
    return {value or EMPTY: chosen.get((value or EMPTY).casefold(), guessed[value]) for value in values}


def read_events(records: Records) -> np.ndarray:
    """A code for each row's kind of work. Without such a column every row is a failure."""
    if not records.has("event"):
        return np.full(len(records), _CODE["failure"])
    meanings = meanings_of(records, "event")
    if meanings.get(EMPTY) == "ignore":
        blank = int((records.present("event") & (records.labels("event") == "")).sum())
        text = (
            f"What is a row with nothing in {quoted(records.headers('event')[0])} ({counted(blank, 'row')})?"
        )
        records.doubts.append(Doubt(text, "meaning", EMPTY, MEANINGS, "ignore"))
        if blank > 0.05 * len(records):
            records.warnings.append(
                f"The kind of work is empty in {counted(blank, 'row')}. They are left out until you say "
                "what they are."
            )
    sap = {value: meaning for value, meaning in meanings.items() if is_sap_type(value) and meaning}
    for value in [value for value, meaning in sap.items() if "preventive" in (meaning, word_meaning(value))][
        :1
    ]:
        records.doubts.append(
            Doubt(f"What is order type {quoted(value)} here?", "meaning", value, MEANINGS, sap[value])
        )
    return np.where(records.present("event"), _coded(records, "event", meanings), _CODE["failure"])


def is_end(events: np.ndarray) -> Flags:
    return np.asarray(events == _CODE["end"])


def read_work(records: Records, events: np.ndarray, groups: pd.Categorical, worded: pd.Categorical) -> Work:
    """``worded`` is the cause that each row's own words give. It is heeded where no column says more."""
    meant = events = _settled(records, events)
    untyped = ~records.present("event")
    is_failure = np.isin(meant, [_CODE["failure"], _CODE["worn"]])
    said = mapped(worded, lambda cause: _CODE["preventive" if cause == "planned" else cause], int)
    said = np.where((said == _CODE["preventive"]) & ~untyped, 0, said)
    said = np.where(said > 0, said, mapped(groups, lambda name: _CODE[component_cause(name)], int))
    meant = np.where(is_failure & (said > 0), said, meant)
    if records.has("reason"):
        reason = _coded(records, "reason", meanings_of(records, "reason"))
        meant = np.where(is_failure & (reason > 0), reason, meant)
    if records.has("order_status"):
        status = _coded(records, "order_status", meanings_of(records, "order_status"))
        meant = np.where(status == _CODE["cancelled"], status, meant)
    scheduled = [_CODE[name] for name in ("preventive", "visit", "inspection")]
    planned = np.isin(np.where(untyped, meant, events), scheduled)
    for cause in records.reading.included:
        rows = meant == _CODE[cause]
        # An order that was carried out after all is what its kind of work says.
        meant = np.where(rows, np.where(events == _CODE[cause], _CODE["failure"], events), meant)
        planned &= ~(rows & (meant == _CODE["failure"]))
    if not records.has("event"):
        _warn_of_planned_work(records, meant == _CODE["failure"])
    return Work(_CAUSE_OF[meant], planned, meant == _CODE["visit"])


def _coded(records: Records, role: str, meanings: dict[str, str]) -> np.ndarray:
    column, header = records.named_labels(role), records.headers(role)[0]
    for value in (value for value, meaning in meanings.items() if meaning == "ignore"):
        rows = records.present(role) & (column == ("" if value == EMPTY else value))
        records.skip(rows, f"“{header}” is empty" if value == EMPTY else f"“{value}” is left out")
    if understood := [
        f"“{value}” as {_MEANT[meant]}" for value, meant in meanings.items() if meant in _MEANT
    ]:
        records.notes.append(f"In “{header}”, read {listed(understood, MOST_MEANINGS)}.")
    return mapped(column, lambda value: _CODE[meanings.get(value or EMPTY, "")], int)


def _settled(records: Records, events: np.ndarray) -> np.ndarray:
    """A few rows of an unknown kind are other work until the user says more. Many stop the reading."""
    unknown = (events == 0) & records.kept
    if not unknown.any():
        return events
    header = records.headers("event")[0]
    rows = {
        value or EMPTY: count for value, count in by_frequency(records.named_labels("event")[unknown]).items()
    }
    problem = (_UNCLEAR if len(rows) == 1 else _UNCLEAR_SEVERAL).format(values=named(rows), header=header)
    if unknown.sum() > _FEW_UNKNOWN * ((events == _CODE["failure"]) & records.kept).sum():
        remedy = (
            "Say whether each is a failure, planned work, other work or to ignore, or choose another column."
        )
        error = records.fault(unknown, "event", problem, remedy)
        error.setting, error.header = "meaning", None
        raise error
    caution = (
        f"{problem} Until you say, that is other work and no failure: {counted(int(unknown.sum()), 'row')}."
    )
    (records.warnings if unknown.mean() > 0.01 else records.notes).append(caution)
    for value, count in list(rows.items())[:3]:
        if count < len(records) / 2000:  # a slip of the keyboard, which is not worth a question
            break
        text = f"What is {quoted(value)} ({counted(count, 'row')})?"
        records.doubts.append(Doubt(text, "meaning", value, MEANINGS, "other"))
    return np.where(unknown, _CODE["other"], events)


def _warn_of_planned_work(records: Records, failures: Flags) -> None:
    """With no column for the kind of event, planned work would pass for failures."""
    cells = Contents(records.tables[0])
    for header in filter(cells.has_few_values, by_content(list(cells.raw.headers))):
        for value in (value for value in cells.values(header) if len(value) > 3 or value.upper() == "PM"):
            if (
                word_meaning(value) == "preventive"
                and (failures & records.kept & (records.texts(header) == value)).any()
            ):
                records.warnings.append(
                    f"Every row counts as a failure, yet some say “{value}” in the column “{header}”. "
                    "Choose it as the kind of event, or filter those rows out."
                )
                return
