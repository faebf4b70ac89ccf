"""Each kind of records, read and fitted. A study is cached, so that looking around in it costs nothing."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from core.lifetimes import Fits, History, LifeData, fit_all
from core.lifetimes.life_data import Positions
from core.state_log import StateLog, Visits
from dashboard.analyses.fleet_data.inputs import FleetSettings
from dashboard.analyses.framework.description import Case
from dashboard.cache import cached
from dashboard.progress import counting
from dashboard.records import Reading, Records, kind_of, read_fleet
from dashboard.records.gaps import Total, read_gaps
from dashboard.records.life_data import read_life_data
from dashboard.records.screening import ALL_PARTS
from dashboard.records.state_log import read_stays

__all__ = ["ALL_PARTS", "LifeStudy", "StateStudy", "Total", "recurring_states", "study_of"]


@dataclass(frozen=True, eq=False)
class LifeStudy:
    records: Records
    fits: Mapping[str, Fits]  # by component, the most failures first
    recorded: Mapping[str, int]  # failures of each component, with those whose age is not known
    unit: str  # "" where the file does not say
    history: History | None = None  # of an event log
    totals: tuple[Total, ...] = ()

    def unit_for(self, case: Case) -> str:
        is_dated = self.records.layout.clock == "date"
        return self.unit if is_dated else FleetSettings.of(case).work_unit or self.unit


@dataclass(frozen=True, eq=False)
class StateStudy:
    records: Records
    rows: Positions  # of the records that the visits were made from
    visits: Visits
    fits: Mapping[str, Fits]  # by state, the most hours first
    log: StateLog
    local: np.ndarray | None  # the log's starts as written, where they are dates
    currency: str


@cached
def study_of(reading: Reading) -> LifeStudy | StateStudy:
    if kind_of(reading) == "events":
        return _event_log(reading)
    records = Records(reading)
    records.check_columns()
    if records.layout.kind == "states":
        stays = read_stays(records)
        durations = {state.state: state.durations for state in stays.visits.states}
        fits = _fitted(reading, durations, {state.state: state.total_hours for state in stays.visits.states})
        return StateStudy(records, stays.rows, stays.visits, fits, stays.log, stays.local, stays.currency)
    read = read_life_data(records)
    recorded = {name: data.failures for name, data in read.lifetimes.items()}
    return LifeStudy(records, _fitted(reading, read.lifetimes, recorded), recorded, read.unit)


def _event_log(reading: Reading) -> LifeStudy:
    fleet = read_fleet(reading)
    gaps = read_gaps(fleet)
    gaps.ledger.reading = reading  # with its confidence, on which the fleet does not depend
    fits = _fitted(
        reading, {name: data for name, data in gaps.history.lifetimes.items() if name}, gaps.recorded
    )
    return LifeStudy(gaps.ledger, fits, gaps.recorded, fleet.unit, gaps.history, gaps.totals)


def _fitted(reading: Reading, data: Mapping[str, LifeData], size: Mapping[str, float]) -> dict[str, Fits]:
    names = sorted(data, key=lambda name: (-size[name], name))
    return {
        name: fit_all(data[name], reading.confidence, reading.bounds)
        for name in counting("Fitting the records", names)
    }


def recurring_states(visits: Visits) -> set[str]:
    """The states with a way out. A last state such as "scrapped" would trap the whole fleet in a model."""
    states = {state.state for state in visits.states}
    while (left := {source for source, target in visits.transitions if {source, target} <= states}) != states:
        states = left
    return states
