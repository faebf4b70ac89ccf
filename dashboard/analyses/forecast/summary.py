"""The answer and the key figures of a forecast."""

from __future__ import annotations

from collections.abc import Iterator

from dashboard.analyses.forecast.study import STEPS, Study, Variant
from dashboard.report import Amount, Decimals, KeyFigure
from dashboard.report.formatting import counted, named, number, percent, quoted, shortened, signed

VEHICLES = Decimals(1)

_EXPECT = "In {hours}, expect {running} of {fleet} to be running (likely {range})."
_EXPECT_AT = "At {clock}, in {hours}, expect {running} of {fleet} to be running (likely {range})."
_EXPECT_AT_THE_PEAK = "At the peak, at {clock}, expect {running} of {fleet} to be running (likely {range})."
_VARIANT = "{variant} would make it {running}."
_TRIAL = "The changes you are trying would make it {running}."
_WORKSHOP = "A full workshop, with a queue, is not modelled."


def likely_range(variant: Variant, step: int) -> str:
    low, high = (number(float(edge[step])) for edge in variant.band)
    return low if low == high else f"{low} to {high}"


def clock(hours: float) -> str:
    """``08:30``, from the hours since any midnight."""
    return "{:02}:{:02}".format(*divmod(round(hours * 60) % 1440, 60))


def moment(study: Study, step: int) -> str:
    """``in 24 hours``, or ``at 08:00``."""
    hours = float(study.times[step])
    return f"at {clock(study.time_now + hours)}" if study.is_daily else f"in {counted(hours, 'hour')}"


def expectation(study: Study) -> str:
    sentence = _EXPECT_AT_THE_PEAK if study.focus < STEPS else _EXPECT_AT if study.is_daily else _EXPECT
    return sentence.format(
        hours=counted(study.hours, "hour"),
        clock=clock(study.time_now + study.times[study.focus]),
        running=_running(study, study.first),
        fleet=counted(study.fleet_size, "vehicle"),
        range=likely_range(study.first, study.focus),
    )


def answer(study: Study) -> str:
    sentences = [expectation(study)]
    if rival := study.rival:
        sentence = _TRIAL if study.what_if else _VARIANT
        sentences.append(sentence.format(variant=quoted(rival.name), running=_running(study, rival)))
    return " ".join([*sentences, _WORKSHOP])


def _running(study: Study, variant: Variant) -> str:
    """Whole vehicles, unless there are few or that would hide the effect of a change."""
    first, rival = study.first.running[study.focus], study.rival
    is_fine = first < 20 or (rival and 0.05 <= abs(rival.running[study.focus] - first) < 2)
    return number(variant.running[study.focus], decimals=1 if is_fine else 0)


def figures(study: Study) -> Iterator[KeyFigure]:
    first, rival = study.first, study.rival
    running = float(first.running[study.focus])
    yield KeyFigure(
        "running",
        f"Running {moment(study, study.focus)}",
        Amount(running, "vehicles", VEHICLES),
        detail=f"{percent(running / study.fleet_size)} of the fleet",
        help=f"The expected number in {named(study.roles.running, 4)}, in the first variant.",
        better="higher",
    )
    yield KeyFigure(
        "long_run",
        "Running on average" if study.is_daily else "Running in the long run",
        Amount(first.long_run_share * study.fleet_size, "vehicles", VEHICLES),
        detail="over day and night" if study.is_daily else f"{percent(first.long_run_share)} of the fleet",
        help="Once the state that the fleet starts from no longer matters.",
        better="higher",
    )
    if study.roles.repairs:
        in_repair = first.forecast.share(study.roles.repairs) * study.fleet_size
        step = int(in_repair[1:].argmax()) + 1 if study.is_daily and study.hours <= STEPS else STEPS
        _, most = first.forecast.band(study.roles.repairs, first.coverage)
        yield KeyFigure(
            "in_repair",
            f"In repair {moment(study, step)}",
            Amount(float(in_repair[step]), "vehicles", VEHICLES),
            detail=f"rarely more than {number(float(most[step]))}",
            help="If the workshop cannot take this many at once, they will queue and fewer will be running.",
            better="lower",
        )
    if rival:
        difference = float(rival.running[study.focus]) - running
        yield KeyFigure(
            "effect",
            "Effect of the change",
            Amount(difference, "vehicles", VEHICLES, text=signed(VEHICLES(difference))),
            detail=shortened(rival.name, 32),
            help="Vehicles running, against the first variant: for the changes you are trying, or else for "
            "the best of the other variants.",
            better="higher",
        )
