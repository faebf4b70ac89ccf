"""The failure modes and the barriers, as tables and as the core's inputs."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import replace
from functools import partial

from core import InputError
from core.lifetimes.renewal import mean_life
from core.protection import Barrier, BarrierKind, FailureMode
from core.protection.inputs import HIGHEST_FREQUENCY, MOST_MODES
from dashboard.analyses.shared.lifetime_columns import LIFETIME_COLUMNS, Row, each_row, row_lifetime
from dashboard.analyses.shared.plan_columns import CODE, COST, NAME
from dashboard.analyses.shared.uncertainty_columns import UNCERTAINTY_COLUMNS, row_uncertainty
from dashboard.tables import normalise
from dashboard.tables.spec import Choice, Column, Table, TableSpec

ALL = "*"
WEAR, SUDDEN = "wear", "sudden"
PERSON = "person"
PER_UNIT = "per {work_unit}"
_ALL_WORDS = ("", ALL, "all", "any", "every", "wszystkie", "wszystko", "każdy", "kazdy")
_HUMAN = re.compile(
    r"\b(driver|operator|staff|crew|person|human|manual|mechanics?\b|fitter|technician|dispatcher|conductor"
    r"|inspect|check|procedur|training|walk ?(a?round)|visual|notices|maintenance|servicing|rule\b"
    r"|kierow|maszynist|motornicz|obslug|mechanik|dyspozytor|czlowiek|kontrol[aiy]\b|przeglad|ogledzin|szkolen)"
)
_DEVICE = re.compile(
    r"\b(automat|self|device|valve|vigilance|sensor|interlock|czuwak|czujnik|zawor|samoczyn)"
)

_DISTRIBUTION, _MEAN, _STD, _SHAPE, _SCALE = LIFETIME_COLUMNS

# fmt: off
COMPONENTS = TableSpec(
    "components",
    "Failure modes",
    (
        replace(CODE, unique=False, help="Repeat it in a new row for each way in which the component fails."),
        NAME,
        Column(
            "failure_mode", "Failure mode", "choice",
            aliases=(
                "mode", "failure type", "type of failure", "failure kind", "type", "kind",
                "rodzaj uszkodzenia", "postać uszkodzenia", "typ uszkodzenia", "charakter uszkodzenia",
                "rodzaj awarii", "rodzaj", "typ",
            ),
            choices=(
                Choice(WEAR, "wear-out", (
                    "wearout", "ageing", "aging", "gradual", "fatigue", "zużycie", "zużyciowe", "zużyciowy",
                    "starzenie", "starzeniowe", "stopniowe", "zmęczeniowe",
                )),
                Choice(SUDDEN, "sudden", (
                    "random", "chance", "nagłe", "nagły", "nagła", "losowe", "przypadkowe",
                )),
            ),
            help="Servicing prevents only wear-out. Empty means wear-out if a lifetime is given.",
        ),
        Column(
            "frequency", "Frequency", "number", unit=PER_UNIT, minimum=0, maximum=HIGHEST_FREQUENCY,
            aliases=(
                "failure frequency", "initiating frequency", "initiating event frequency", "failure rate",
                "rate", "lambda", "λ", "f", "częstość", "częstotliwość", "częstość uszkodzeń",
                "intensywność", "intensywność uszkodzeń", "częstość zdarzenia inicjującego",
            ),
            help="How often it happens with no preventive maintenance. Empty means once per mean life.",
        ),
        replace(_DISTRIBUTION, required=False, help="How wear-out lifetimes are spread: usually weibull."),
        _MEAN,
        _STD,
        replace(COST, required=False),
        Column(
            "description", "Cause", expert=True,
            aliases=(
                "failure", "failure cause", "failure description", "initiating event", "przyczyna",
                "uszkodzenie", "opis uszkodzenia", "zdarzenie inicjujące",
            ),
            help="Optional. Tells a component's failure modes apart.",
        ),
        _SHAPE,
        _SCALE,
        *UNCERTAINTY_COLUMNS,
        Column(
            "parts", "Parts per vehicle", "integer", minimum=1, maximum=10_000, expert=True,
            help="Optional. With no frequency, each of them fails once per mean life. The cost is for all.",
        ),
        Column(
            "service_fault", "Faulty services", "number", minimum=0, maximum=1, expert=True,
            aliases=("chance of a service fault", "błędy obsługi"),
            help="Optional. The chance that a service of this component causes a fault: 0.001 or 0.1%.",
        ),
    ),
    help="One row for each way in which a component fails. Only wear-out needs a lifetime and a cost.",
    max_rows=MOST_MODES,
    any_of=(("frequency", "mean", "scale"),),
)

BARRIERS = TableSpec(
    "barriers",
    "Layers and conditions",
    (
        Column(
            "applies_to", "Applies to", "id",
            aliases=(
                "component", "components", "component code", "code", "scope", "for", "dotyczy", "element",
                "elementy", "podzespół", "kod", "kod elementu", "zakres",
            ),
            help="A component's code, several codes with commas between, or * for all.",
        ),
        Column(
            "name", "Name", required=True,
            aliases=(
                "barrier", "layer", "protection layer", "safeguard", "ipl", "description", "nazwa", "bariera",
                "warstwa", "warstwa zabezpieczeń", "warstwa ochrony", "zabezpieczenie", "opis",
            ),
        ),
        Column(
            "kind", "Kind", "choice",
            aliases=("type", "barrier type", "rodzaj", "typ", "rodzaj bariery"),
            choices=(
                Choice(BarrierKind.LAYER.value, "", (
                    "protection layer", "ipl", "safeguard", "warstwa", "warstwa zabezpieczeń",
                    "zabezpieczenie",
                )),
                Choice(BarrierKind.CONDITION.value, "", (
                    "enabling condition", "conditional modifier", "modifier", "warunek", "okoliczność",
                )),
            ),
            help="A layer protects, as an alarm does. A condition must hold for harm to follow, as "
            "ignition must. Empty means a layer.",
        ),
        Column(
            "probability", "Chance of getting past", "number", required=True, minimum=0, maximum=1,
            aliases=(
                "pfd", "probability of failure", "failure probability", "probability of failure on demand",
                "prob", "p", "prawdopodobieństwo", "prawdopodobieństwo niezadziałania",
                "prawdopodobieństwo zawiedzenia",
            ),
            help="The probability that a layer fails, or that a condition holds: 0.1 or 10%.",
        ),
        Column(
            "outcome_if_stopped", "Outcome if stopped",
            aliases=(
                "outcome", "consequence", "result", "end state", "skutek", "skutek zatrzymania", "wynik",
                "konsekwencja", "stan końcowy",
            ),
            help="How it ends if the layer works, or the condition does not hold.",
        ),
        Column(
            "accepted", "Accepted frequency", "number", unit=PER_UNIT, above=0, maximum=HIGHEST_FREQUENCY,
            aliases=(
                "accepted level", "acceptable frequency", "tolerable frequency", "target frequency",
                "częstość akceptowalna", "częstość dopuszczalna", "dopuszczalna częstość",
                "poziom akceptowalny", "poziom akceptowany",
            ),
            help="Optional. The most often that this outcome may follow from one failure mode.",
        ),
        Column(
            "relies_on", "Relies on", "choice", expert=True, aliases=("depends on", "zależy od"),
            choices=(
                Choice(PERSON, "a person or a procedure", ("human", "procedure", "człowiek", "procedura")),
                Choice("equipment", "", ("technical", "automatic", "device", "urządzenie", "automatyka")),
            ),
            help="A person or a procedure earns at most a factor of ten. Empty means as the name suggests.",
        ),
    ),
    help="What stands between a failure and the critical event, in the order in which it acts.",
    required=False,
    max_rows=10_000,
)
# fmt: on


def read_modes(table: Table) -> list[FailureMode]:
    return each_row(table, _mode)


def read_barriers(table: Table, codes: Collection[str]) -> list[Barrier]:
    return each_row(table, partial(_barrier, codes=codes))


def _mode(row: Row) -> FailureMode:
    has_lifetime = any(row[name] is not None for name in ("std", "shape", "scale", "distribution"))
    wears = row["failure_mode"] == WEAR or (row["failure_mode"] is None and has_lifetime)
    if wears and row["distribution"] is None:
        raise InputError(
            "A wear-out mode needs a lifetime distribution.",
            "Choose one (weibull suits most wear), or mark the mode as sudden.",
            column="distribution",
        )
    lifetime = row_lifetime(row) if wears else None
    mean = mean_life(lifetime) if lifetime else row["mean"]
    if row["frequency"] is None and mean is None:
        raise InputError("The frequency is missing.", "Enter it, or the mean life.", column="frequency")
    return FailureMode(
        row["code"],
        (row["parts"] or 1) / mean if row["frequency"] is None else row["frequency"],
        lifetime,
        row["cost"],
        row["name"],
        row["description"],
        row_uncertainty(row) if lifetime else None,
        row["service_fault"],
    )


def _barrier(row: Row, codes: Collection[str]) -> Barrier:
    scope = row["applies_to"]
    if scope in codes:
        applies_to: tuple[str, ...] = (scope,)
    elif scope.casefold() in _ALL_WORDS:
        applies_to = ()
    else:
        applies_to = tuple(code.strip() for code in re.split("[,;]", scope) if code.strip()) or (scope,)
    kind = BarrierKind(row["kind"] or BarrierKind.LAYER)
    words = normalise(row["name"])
    human = (
        row["relies_on"] == PERSON if row["relies_on"] else _HUMAN.search(words) and not _DEVICE.search(words)
    )
    return Barrier(
        row["name"],
        row["probability"],
        kind,
        row["outcome_if_stopped"],
        row["accepted"],
        applies_to,
        bool(human) and kind is BarrierKind.LAYER,
    )
