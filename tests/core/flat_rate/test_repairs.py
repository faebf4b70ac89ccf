"""Pricing every repair, against closed forms, scipy's distributions and an independent simulation."""

import math
from dataclasses import astuple, replace

import numpy as np
import pytest
from scipy import integrate, stats

from core import Category, InputError
from core.flat_rate import Contract, Repairable, Terms, quote_repairs

STILL = Terms(drift=0)


def simulated_totals(elements, contract, terms, runs, seed=1):
    """Draws every failure of every contract, with its date and its cost."""
    random = np.random.default_rng(seed)
    drifts = random.lognormal(-(terms.drift**2) / 2, terms.drift, runs)
    peak = max(1, (1 + terms.growth) ** terms.years)
    totals = np.zeros(runs)
    for each in elements:
        seen = each.failures_seen
        errors = random.gamma(seen, 1 / seen, runs) if seen else 1
        counts = random.poisson(each.rate * contract.periods * contract.objects * peak * errors * drifts)
        owners = np.repeat(np.arange(runs), counts)
        years = random.uniform(0, terms.years, len(owners))
        happens = random.random(len(owners)) < (1 + terms.growth) ** years / peak
        costs = np.full(len(owners), float(each.repair_cost))
        if each.cost_std:
            shape = (each.repair_cost / each.cost_std) ** 2
            costs = random.gamma(shape, each.repair_cost / shape, len(owners))
        level = (1 + terms.inflation) ** years
        paid = np.maximum(np.minimum(costs * level, terms.cap or np.inf) - terms.excess, 0)
        totals += np.bincount(owners, happens * (paid + contract.callout_fee * level), runs)
    return totals


def made_up(count, failures, spread=0.7, seen=10):
    random = np.random.default_rng(count)
    rates, costs = random.lognormal(0, 1, count), random.lognormal(7, 1, count)
    rates *= failures / rates.sum() / 36
    return [
        Repairable(str(at), rate, cost, spread * cost, seen)
        for at, (rate, cost) in enumerate(zip(rates, costs, strict=True))
    ]


@pytest.mark.parametrize("failures", [0.3, 12, 4000, 3e6])
def test_fixed_costs_at_a_known_rate_are_a_poisson_count(failures):
    offer = quote_repairs([Repairable("a", failures / 12, 250)], Contract(callout_fee=50), STILL)
    assert offer.total == pytest.approx(300 * stats.poisson.ppf(0.95, failures), rel=1e-5)
    assert offer.loss_probability(offer.total) == pytest.approx(0.05, abs=0.05 if failures < 20 else 0.002)


@pytest.mark.parametrize("seen", [0.5, 3, 40])
def test_an_uncertain_rate_makes_the_count_negative_binomial(seen):
    offer = quote_repairs([Repairable("a", 5, 100, failures_seen=seen)], Contract(), STILL)
    count = stats.nbinom(seen, seen / (seen + 60))
    assert offer.total == pytest.approx(100 * count.ppf(0.95), rel=2e-3)
    assert offer.loss_probability(7050) == pytest.approx(count.sf(70), abs=2e-3)


@pytest.mark.parametrize("failures", [0.2, 3, 200])
@pytest.mark.parametrize("spread", [0.3, 3])
def test_varying_costs_follow_the_poisson_mixture_of_gamma_sums(failures, spread):
    offer = quote_repairs([Repairable("a", failures / 12, 100, 100 * spread)], Contract(), STILL)
    counts = np.arange(1, 500)

    def beyond(amount):
        sums = stats.gamma(counts / spread**2, scale=100 * spread**2)
        return stats.poisson.pmf(counts, failures) @ sums.sf(amount)

    assert beyond(offer.total * 1.005) < 0.05 < beyond(offer.total * 0.995)


@pytest.mark.parametrize("drift", [0.1, 0.6])
def test_a_vast_fleet_is_left_with_the_lognormal_drift(drift):
    offer = quote_repairs(made_up(5, 1e7, seen=None), Contract(36), Terms(3, drift))
    assert offer.total / offer.repairs == pytest.approx(math.exp(1.644854 * drift - drift**2 / 2), rel=3e-3)


def test_a_rare_catastrophe_does_not_blur_the_usual_total():
    usual = Repairable("a", 10 / 12, 101.37, 50)
    alone = quote_repairs([usual], Contract(), Terms())
    both = quote_repairs([usual, Repairable("b", 1e-4 / 12, 1e9, 1e8)], Contract(), Terms())
    assert both.cost.quantile(0.95) == pytest.approx(alone.cost.quantile(0.9501), rel=5e-3)
    assert both.loss_probability(1e8) == pytest.approx(1e-4, rel=0.01)
    assert both.cost.quantile(0.99995) == pytest.approx(1e9, rel=0.02)


def test_the_mean_is_the_integral_of_rate_times_payment():
    terms = Terms(4, 0.2, growth=0.08, inflation=0.05, cap=1500, excess=200)
    offer = quote_repairs([Repairable("a", 0.5, 1000, 800, 4, 70)], Contract(48, 7, 30), terms)

    def over_time(amount):
        return 7 * 6 * integrate.quad(lambda year: 1.08**year * amount(1.05**year), 0, 4)[0]

    def paid(level):
        return integrate.fixed_quad(stats.gamma(1.5625, scale=640 * level).sf, 200, 1500, n=30)[0]

    assert offer.repairs == pytest.approx(over_time(paid))
    assert offer.callouts == pytest.approx(over_time(lambda level: 30 * level))
    assert offer.downtime_risk == pytest.approx(over_time(lambda level: 70 * level))
    assert offer.repairs + offer.uncovered == pytest.approx(over_time(lambda level: 1000 * level))
    assert offer.cost.mean == pytest.approx(offer.break_even, rel=1e-3)


@pytest.mark.parametrize(
    ("elements", "terms"),
    [
        (made_up(25, 60), Terms(3)),
        (made_up(25, 60), Terms(3, 0.3, 0.1, 0.06, cap=2500, excess=300)),
        (made_up(120, 40, spread=3, seen=1), Terms(3)),
        (made_up(120, 40, spread=3, seen=1), Terms(3, cap=5000)),
        (made_up(3, 4, spread=0, seen=2), Terms(3, inflation=0.1)),
    ],
)
def test_a_95_percent_price_loses_in_one_simulated_contract_in_twenty(elements, terms):
    contract = Contract(36, callout_fee=80)
    offer = quote_repairs(elements, contract, terms)
    totals = simulated_totals(elements, contract, terms, 20_000)
    assert 0.045 <= (totals > offer.total).mean() <= 0.055
    assert totals.mean() == pytest.approx(offer.break_even, rel=0.02)


def test_the_billing_period_only_divides_the_total():
    monthly, terms = made_up(10, 300), Terms(3, growth=0.05, inflation=0.03)
    totals = [
        quote_repairs([replace(each, rate=each.rate * months) for each in monthly], contract, terms).total
        for months, contract in ((1, Contract(36)), (3, Contract(12)), (12, Contract(3)))
    ]
    assert totals == pytest.approx([totals[0]] * 3, rel=1e-9)


def test_the_build_up_adds_up_and_charges_only_for_what_is_there():
    contract = Contract(36, 5, callout_fee=40, margin=0.1)
    offer = quote_repairs(made_up(8, 100), contract, Terms(3, 0.1, 0.05, 0.02))
    assert sum(astuple(offer.build_up)) == pytest.approx(offer.total)
    assert min(astuple(offer.build_up)) > 0
    plain = quote_repairs(made_up(8, 100, seen=None), contract, STILL)
    assert astuple(plain.build_up)[2:7] == (pytest.approx(plain.loading), 0, 0, 0, 0)
    assert offer.build_up.chance == pytest.approx(plain.loading)


def test_each_side_judges_an_offer():
    offer = quote_repairs([Repairable("a", 100 / 12, 10)], Contract(margin=0.1), STILL)
    # Poisson with mean 100: 117 repairs at 95%, and 124 at 99%.
    good, fair, bad = Category.ACCEPTABLE, Category.TOLERABLE, Category.UNACCEPTABLE
    prices = (999, 1000, 1169, 1170, 1287, 1288, 1364, 1365)
    assert [offer.for_contractor(price) for price in prices] == [bad, fair, fair, *[good] * 5]
    assert [offer.for_customer(price) for price in prices] == [*[good] * 5, fair, fair, bad]
    assert [offer.category(price) for price in prices] == [bad, fair, fair, good, good, fair, fair, bad]


@pytest.mark.parametrize(
    ("terms", "setting"),
    [
        ({"cap": 100, "excess": 200}, "cap"),
        ({"excess": -1}, "excess"),
        ({"drift": math.nan}, "drift"),
        ({"growth": 5, "years": 500}, "growth"),
        ({"inflation": -1}, "inflation"),
    ],
)
def test_bad_terms_are_named(terms, setting):
    with pytest.raises(InputError) as caught:
        Terms(**terms)
    assert caught.value.setting == setting


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["rate", "repair_cost", "cost_std", "failures_seen"])
@pytest.mark.parametrize("value", [math.nan, -1, 0, 1e-300, 1e-9, 1e6, 1e15, math.inf])
def test_an_extreme_figure_gives_an_error_with_its_place_or_a_sound_price(name, value):
    second = replace(Repairable("b", 0.1, 1e4, 0 if name == "repair_cost" else 5e3, 3), **{name: value})
    try:
        offer = quote_repairs([Repairable("a", 0.2, 30), second], Contract(), Terms(cap=1e5))
    except InputError as error:
        assert (error.item, error.column.removeprefix("failure_")) == (1, name)
    else:
        assert value >= 0
        assert offer.total >= offer.break_even >= 72 - 1e-9
        assert offer.loss_probability(offer.total) <= 0.0501
