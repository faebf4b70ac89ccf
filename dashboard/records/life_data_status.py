"""Which parts in life data failed, and which still worked."""

from __future__ import annotations

import numpy as np

from core.lifetimes.life_data import Flags
from dashboard.records.contents import MOST_MEANINGS
from dashboard.records.labels import EMPTY, by_frequency, mapped
from dashboard.records.life_data_words import FOUND, guess_statuses
from dashboard.records.rows import Records
from dashboard.report.formatting import listed, named
from dashboard.tables import Choice

STATUS_MEANINGS = (
    Choice("failure", "Failure"),
    Choice(FOUND, "Found failed at an inspection"),
    Choice("preventive", "Planned replacement"),
    Choice("end", "Still working"),
    Choice("ignore", "Leave these rows out"),
)
_MEANT = {
    "failure": "a failure",
    FOUND: "found failed at an inspection",
    "preventive": "a planned replacement",
    "end": "still working when last seen",
}


def status_meanings(records: Records) -> dict[str, str]:
    """Each value of the status column, the commonest first, with its meaning or ""."""
    values = list(by_frequency(records.labels("status")[records.present("status")]))
    guessed = guess_statuses(
        records.headers("status")[0], filter(None, values), two_bounds=records.has("last_working")
    )
    chosen = {
        value.casefold(): meaning
        for value, meaning in records.reading.meanings
        if meaning in (*_MEANT, "ignore")
    }
    # A blank beside nothing but "failed" could well mean "still working".
    guessed[""] = "ignore" if len(set(guessed.values())) > 1 else ""
    return {value or EMPTY: chosen.get((value or EMPTY).casefold(), guessed[value]) for value in values}


def read_statuses(records: Records) -> np.ndarray:
    """The meaning of each row; "" where it is not known. Without such a column every row is a failure."""
    if not records.has("status"):
        return np.full(len(records), "failure")
    column, meanings, present = records.labels("status"), status_meanings(records), records.present("status")
    header = records.headers("status")[0]
    for value in (value for value, meaning in meanings.items() if meaning == "ignore"):
        rows = present & (column == ("" if value == EMPTY else value))
        records.skip(rows, f"“{header}” is empty" if value == EMPTY else f"“{value}” is left out")
    if understood := [
        f"“{value}” as {_MEANT[meant]}" for value, meant in meanings.items() if meant in _MEANT
    ]:
        records.notes.append(f"In “{header}”, read {listed(understood, MOST_MEANINGS)}.")
    return np.where(present, mapped(column, lambda value: meanings.get(value or EMPTY, ""), str), "failure")


def require_statuses(records: Records, unknown: Flags) -> None:
    if (unknown := unknown & records.kept).any():
        values = [value or EMPTY for value in by_frequency(records.labels("status")[unknown])]
        error = records.fault(
            unknown,
            "status",
            f"It is not clear what {named(values)} "
            f"{'means' if len(values) == 1 else 'mean'} in the column “{records.headers('status')[0]}”.",
            "Say whether each is a failure, a part found failed, preventive work, the end of observation or "
            "to ignore, or choose another column.",
        )
        error.setting, error.header = "meaning", None
        raise error
