"""The warnings of a forecast: what could be a mistake in its inputs."""

from __future__ import annotations

from collections.abc import Iterator

from dashboard.analyses.forecast.roles import ROLES_TITLE
from dashboard.analyses.forecast.study import Study
from dashboard.analyses.forecast.tables import CHANGES, RATES, STATES
from dashboard.report import Caution, Remedy
from dashboard.report.formatting import named, number, quoted

_EDIT_RATES = Remedy("Edit the rates", table=RATES.name)
_EDIT_COUNTS = Remedy("Edit the vehicles now", table=STATES.name)
_GUESSED = (
    "{states} is taken to mean running, because no state's name says so. If that is wrong, see “{roles}”."
)
_FIRST_STATE = (
    "The whole fleet starts in {state}, because the rates name it first. "
    "If that is wrong, choose the start or enter today's counts."
)
_MIDNIGHT = "The rates follow the time of day, and the forecast starts at midnight because no time is given."
_DIAGONAL = (
    "The number from {states} to itself is not minus the sum of the rates out, as it is in a table of rates. "
    "It is passed over: check that from and to are the right way round, and that these are rates."
)
_NO_EFFECT = "“{slider}” has no effect, because no state counts as {role}. See “{roles}”."
_OTHER_SIZE = (
    "The vehicles now add up to {counted}, not to the fleet size of {size}. The forecast follows the counts."
)
_UNKNOWN = "The rates do not name {states}, so what is set for those states is left out."
_SMALL_CHANGE = "{variant} has a change of less than 1%. For a change by a fifth, enter 20, not 0.2."
_ABSORBING = (
    "No rate leads out of {states}, so vehicles that get there stay for good. "
    "If that is not meant, check the spelling or add the way back."
)
_SEPARATE = (
    "The states fall into {count} groups with no way from one to another (those of {states}), so the long "
    "run depends on the start."
)
_IN_VARIANTS = "In {variants}: {warning}"


def warnings(study: Study) -> Iterator[str]:
    settings, roles, tables = study.settings, study.roles, study.case.tables
    if odd := _odd_diagonals(study):
        yield Caution(_DIAGONAL.format(states=named(odd, 3)), _EDIT_RATES)
    if roles.running_is_a_guess:
        yield _GUESSED.format(states=named(roles.running, 4), roles=ROLES_TITLE)
    if not (study.counted or settings.start or study.states[0] in roles.running):
        yield Caution(
            _FIRST_STATE.format(state=quoted(study.states[0])), Remedy("Choose it", setting="start")
        )
    if study.is_daily and settings.time_now is None:
        yield Caution(_MIDNIGHT, Remedy("Enter the time", setting="time_now"))
    yield from _dead_ends(study)
    for share, states, slider, role in (
        (settings.fewer_faults, roles.repairs, "Fewer repeat faults", "a repair"),
        (settings.faster_repairs, roles.repairs, "Faster repairs", "a repair"),
        (settings.shorter_breaks, roles.breaks, "Shorter breaks", "a break"),
    ):
        if share and not states:
            yield _NO_EFFECT.format(slider=slider, role=role, roles=ROLES_TITLE)
    if study.counted and settings.fleet_size not in (None, study.fleet_size):
        text = _OTHER_SIZE.format(counted=number(study.fleet_size), size=number(settings.fleet_size))
        yield Caution(text, _EDIT_COUNTS)
    mentioned = [*settings.running, *settings.repairs, *settings.breaks, *tables[STATES.name].frame["state"]]
    if unknown := [state for state in dict.fromkeys(mentioned) if state not in study.states]:
        yield _UNKNOWN.format(states=named(unknown, 4))
    if small := [row["variant"] for row in tables[CHANGES.name].records() if 0 < row["percent"] < 1]:
        yield Caution(_SMALL_CHANGE.format(variant=quoted(small[0])), Remedy("Edit it", table=CHANGES.name))


def _odd_diagonals(study: Study) -> list[str]:
    frame = study.case.tables[RATES.name].frame
    stays = frame["from"] == frame["to"]
    if study.settings.numbers or not (frame["rate"][stays] != 0).any():
        return []
    variants = frame["variant"].where(frame["variant"] != "").ffill().fillna("")
    rows = frame.assign(size=frame["rate"].abs(), given=stays & (frame["rate"] != 0)).groupby(
        [variants, "from"]
    )
    totals = rows[["rate", "size", "given"]].sum()
    odd = totals[(totals["given"] > 0) & (totals["rate"].abs() > 0.02 * totals["size"])]
    return list(dict.fromkeys(odd.index.get_level_values("from")))


def _dead_ends(study: Study) -> Iterator[str]:
    """A misspelt state or a forgotten row shows up as a state with no way out, or as a separate group."""
    found: dict[str, list[str]] = {}
    for variant in study.variants:
        forecast = variant.forecast
        used = forecast.model.rates.any(axis=0) | (forecast.probabilities[0] > 0)
        groups = [group for group in forecast.closed_groups if used[forecast.model.position(group[0])]]
        if absorbing := [group[0] for group in groups if len(group) == 1]:
            found.setdefault(_ABSORBING.format(states=named(absorbing, 4)), []).append(variant.name)
        if len(groups) > 1 and len(absorbing) < len(groups):
            text = _SEPARATE.format(count=len(groups), states=named([group[0] for group in groups], 4))
            found.setdefault(text, []).append(variant.name)
    for text, names in found.items():
        in_some = _IN_VARIANTS.format(variants=named(names, 4), warning=text)
        yield Caution(text if len(names) == len(study.variants) else in_some, _EDIT_RATES)
