"""Each expected value is the truth of a simulated depot."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.trial.bounds import coverage
from benchmarks.trial.depots import DEPOTS
from benchmarks.trial.scoring import scores
from benchmarks.trial.simulation import KM_A_DAY, Depot, Part, simulated_log
from core import InputError
from core.failure_models import (
    Caveat,
    Choices,
    FailureModel,
    FirstWaits,
    Method,
    Reason,
    Work,
    WorkLog,
    assess,
    backtest,
    compare_with_records,
    observe,
)

PAD, LAMP = Part(3.0, 300, "orange", 100, 1000), Part(1.0, 250, "green", 10, 20)


def fleet_of(seed=0, pad=None, **habits):
    return observe(simulated_log(Depot({"Pad": replace(PAD, **pad or {}), "Lamp": LAMP}, **habits), seed))


def has_true_life(model, unit=1):
    return model.mean == pytest.approx(300 * unit, rel=0.1) and 2.4 < model.lifetime.shape < 3.8


@pytest.mark.parametrize(
    ("pad", "habits", "method"),
    [
        ({}, {"years": 1, "vehicles": 150}, Method.SINGLE_PART),
        ({}, {"repeats": 0.25, "sold": 0.3, "bought": 0.3}, Method.SINGLE_PART),
        ({}, {"use_spread": 0.35}, Method.SINGLE_PART),
        ({}, {"caught_worn": 0.5}, Method.SINGLE_PART),
        ({}, {"by_odometer": True, "use_spread": 0.5, "sold": 0.2, "repeats": 0.1}, Method.SINGLE_PART),
        ({"current_interval": 250}, {}, Method.SINGLE_PART),
        ({"per_vehicle": 4}, {"names_positions": True, "years": 2}, Method.SINGLE_PART),
        ({"per_vehicle": 8}, {"repeats": 0.1}, Method.SEVERAL_PARTS),
        ({"per_vehicle": 4, "current_interval": 250}, {}, Method.SERVICED_SET),
    ],
)
def test_the_true_life_is_found_and_the_model_follows_the_records(pad, habits, method):
    fleet = fleet_of(pad=pad, **habits)
    found = assess(fleet, "Pad", Choices(None if "names_positions" in habits else pad.get("per_vehicle")))
    assert (found.model.reason, found.method) == (Reason.WEARS, method)
    assert has_true_life(found.model, KM_A_DAY if "by_odometer" in habits else 1)
    assert (found.per_vehicle, found.current_interval) == (
        pad.get("per_vehicle", 1),
        pad.get("current_interval"),
    )
    assert FailureModel.from_text(found.model.to_text()) == found.model
    curves = compare_with_records(found)
    assert np.abs(curves.records - curves.model).mean() < np.abs(curves.records - curves.random).mean() / 2
    assert assess(fleet, "Lamp").model.reason is Reason.RANDOM


def test_repeats_are_counted_and_an_overrule_brings_them_back():
    fleet = fleet_of(repeats=0.25)
    found, kept = assess(fleet, "Pad"), assess(fleet, "Pad", Choices(repeats=False, weak_batch=False))
    assert found.repeats / (found.repeats + found.failures) == pytest.approx(0.25, abs=0.04)
    assert kept.repeats == 0 and kept.model.lifetime.shape < 1.5
    assert assess(fleet_of(pad={"per_vehicle": 8}), "Pad", Choices(8)).repeats == 0


def test_a_settled_fleet_loses_no_vehicle_and_the_silence_rule_can_be_turned_off():
    assert fleet_of().sold == fleet_of().bought == ()
    log = simulated_log(Depot({"Pad": PAD, "Lamp": LAMP}, sold=0.5), 0)
    assert 18 <= len(observe(log).sold) <= 36
    assert observe(log, silence=False).sold == ()


def test_a_weak_batch():
    model = assess(fleet_of(pad={"weak_share": 0.15}), "Pad").model
    assert model.reason is Reason.WEARS and model.weak_share == pytest.approx(0.15, abs=0.06)


def test_repairs_that_do_not_renew_need_the_ages_of_the_vehicles():
    ageing = {"age_kept": 0.3, "mean": 900}
    found = assess(fleet_of(pad=ageing, has_register=True), "Pad")
    assert (found.model.reason, found.model.overhaul) == (Reason.AGEING, True)
    assert found.model.age_kept == pytest.approx(0.3, abs=0.15)
    blind = assess(fleet_of(pad=ageing), "Pad")
    assert (blind.model.reason, blind.caveats) == (Reason.RISING_RATE, (Caveat.AGES_UNKNOWN,))
    several = assess(fleet_of(pad={**ageing, "per_vehicle": 2}, has_register=True), "Pad", Choices(2))
    assert several.caveats == (Caveat.AGEING_SET,)
    assert not assess(fleet_of(pad={"weak_share": 0.15}, has_register=True), "Pad").model.overhaul


def test_a_fleet_that_was_new_when_the_log_began():
    found = assess(fleet_of(pad={"mean": 900}, oldest=0.05, years=4), "Pad")
    assert found.first_waits is FirstWaits.FROM_NEW and found.model.mean == pytest.approx(900, rel=0.1)


def test_a_log_that_holds_only_the_vehicles_that_failed():
    log = simulated_log(Depot({"Pad": replace(PAD, mean=900)}, vehicles=600, years=2), 0)
    assert assess(observe(log), "Pad").model.mean == pytest.approx(900, rel=0.1)


def test_where_the_records_cannot_tell_the_reason_is_named():
    def reason(choices=None, **depot):
        return assess(fleet_of(**depot), "Pad", choices).model.reason

    assert reason(pad={"per_vehicle": 4}) is Reason.SEVERAL_PARTS
    assert reason(Choices(per_vehicle=4)) is Reason.CHANGED_TOGETHER
    assert (
        reason(Choices(current_interval=200), pad={"current_interval": 200}, logs_planned=False)
        is Reason.HIDDEN_PLANNED_WORK
    )
    assert reason(vehicles=3, years=1) is Reason.FEW_FAILURES
    assert reason(Choices(decision="keep_today")) is Reason.OVERRULED
    short = assess(fleet_of(pad={"per_vehicle": 8}, years=2), "Pad", Choices(8))
    assert Caveat.MANY_PARTS_SHORT_LOG in short.caveats


def test_a_part_that_does_not_wear_fails_at_the_observed_rate():
    found = assess(fleet_of(pad={"shape": 0.5}, use_spread=0.8, has_register=True), "Pad")
    assert found.model.reason is Reason.EARLY_FAILURES
    assert found.model.failure_rate == pytest.approx(found.failures / found.history.exposure, rel=0.002)


def test_types_are_told_apart_only_where_they_differ():
    fleet = fleet_of(type_ratio=2, has_register=True)
    rates = assess(fleet, "Pad").type_rates
    assert list(rates) == ["B", "A"] and rates["B"] / rates["A"] == pytest.approx(2, rel=0.1)
    assert assess(fleet.of_type("A"), "Pad").model.mean == pytest.approx(450, rel=0.1)
    assert assess(fleet_of(use_spread=0.4, has_register=True), "Pad").type_rates == {}


def test_the_last_year_is_predicted_and_a_change_in_it_is_caught():
    log = simulated_log(Depot({"Pad": replace(PAD, current_interval=250), "Lamp": LAMP}), 0)
    fleet = observe(log)
    assert all(backtest(fleet, assess(fleet, name)).held for name in ("Pad", "Lamp"))
    mended = (log.times > 5 * 365) & (log.components == "Lamp") & (log.times % 2 == 0)
    fleet = observe(replace(log, work=np.where(mended, Work.OTHER, log.work)))
    check = backtest(fleet, assess(fleet, "Lamp"))
    assert not check.held and check.expected == pytest.approx(60 * 365 / 250, rel=0.15)
    short = fleet_of(years=1)
    assert backtest(short, assess(short, "Pad")) is None


def test_the_order_of_the_records_changes_nothing():
    log = simulated_log(Depot({"Pad": PAD}, use_spread=0.3), 0)
    backwards = WorkLog(log.vehicles[::-1], log.components[::-1], log.times[::-1])
    assert assess(observe(backwards), "Pad").model == assess(observe(log), "Pad").model


@pytest.mark.parametrize("name", ["everyday", "locomotives-ageing"])
def test_the_plan_comes_close_to_the_best(name):
    (score,) = scores(DEPOTS[name], [0], paths=4000)
    assert score.regret < 0.04 and not score.breach and not score.undecided


def test_the_bounds_hold_and_random_failures_are_seldom_called_worn():
    worn, random = coverage(2.5, 10, 40), coverage(1, 5, 40)
    assert worn.b10 >= 0.9 and worn.safe >= 0.85 and random.worn <= 0.1


@pytest.mark.parametrize("seed", range(25))
def test_any_small_log_gives_a_finite_model(seed):
    random = np.random.default_rng(seed)
    size, clock = int(random.integers(1, 60)), ["date", "odometer", "age"][seed % 3]
    times = random.integers(0, random.choice([1, 5, 3000]), size) * (
        1 if clock == "date" else 10.0 ** random.integers(-6, 7)
    )
    work = random.choice(5, size, p=[0.7, 0.1, 0.02, 0.1, 0.08])
    days = np.sort(random.integers(0, 900, size)) if seed % 2 else None
    fleet = observe(WorkLog(random.integers(0, 1 + seed % 7, size), ["p"] * size, times, work, clock, days))
    found = assess(fleet, "p", Choices(random.choice([None, 1, 3]), imperfect_repair=seed % 5 == 0 or None))
    assert FailureModel.from_text(found.model.to_text()) == found.model
    assert np.isfinite(found.model.failure_rate)
    if curves := compare_with_records(found):
        assert np.isfinite([curves.records, curves.model, curves.random]).all()
    if check := backtest(fleet, found):
        assert check.low <= check.high


@pytest.mark.parametrize(
    "bad",
    [
        lambda: observe(WorkLog([], [], [])),
        lambda: observe(WorkLog(["A"], ["p"], [np.nan])),
        lambda: observe(WorkLog(["A"], ["p"], [-1], clock="age")),
        lambda: observe(WorkLog(["A"], ["p"], [1], [9])),
        lambda: assess(observe(WorkLog(["A"], ["p"], [1])), "q"),
        lambda: Choices(per_vehicle=0),
        lambda: Choices(current_interval=-1),
        lambda: Choices(decision="maybe"),
    ],
)
def test_bad_input_is_refused(bad):
    with pytest.raises(InputError):
        bad()
