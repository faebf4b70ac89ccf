"""Published values are from A. Gill, Eksploatacja i Niezawodność 19(3), 2017."""

import itertools
import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from core import Category, InputError
from core.lifetimes import Family, Lifetime
from core.lifetimes.renewal import renewal_function
from core.maintenance import Component, Criterion, LimitReason, PlanOptions, RiskModel, plan_maintenance
from core.maintenance.limits import interval_limit

WEARING = Component("W", Lifetime(Family.WEIBULL, 3, 150), 0.5, 10)
PEER = stats.weibull_min(3, scale=150)


def only(component, **options):
    return plan_maintenance([component], PlanOptions(**options)).services[0]


def test_published_limits(tram):
    limits = {each.component.code: round(each.limit, 2) for each in plan_maintenance(tram).services}
    assert limits == dict(
        zip(
            ["MD", "SS", "SD", "SO", "BO", "PR", "PE", "KM", "PK"],
            [70.96, 255.48, 320.23, 359.86, 448.01, 677.28, 813.82, 896.96, 934.52],
            strict=True,
        )
    )


@pytest.mark.parametrize(
    ("changed", "severity", "published", "base", "packages"),
    [
        ("none", 0, 2819.17, 53, {1: "MD", 3: "SS", 6: "BO SO SD", 12: "PK PR PE KM"}),
        ("SO", 0.5, 2818.45, 53, {1: "MD", 3: "SO SS", 6: "BO SD", 12: "PK PR PE KM"}),
        ("", "green", 2848.46, 184, {1: "SS MD", 2: "BO PR", 4: "SO PK SD PE KM"}),
        ("", 0.625, 2605.70, 20, {1: "MD", 2: "BO SS SD", 4: "SO PK PR PE KM"}),
    ],
)
def test_published_cases(tram, changed, severity, published, base, packages):
    plan = plan_maintenance(
        [replace(each, severity=severity) if changed in each.code else each for each in tram]
    )
    assert (round(plan.objective, 2), plan.base_interval) == (published, base)
    assert packages == {
        package.interval / base: " ".join(each.component.code for each in package.services)
        for package in plan.packages
    }


small_components = st.builds(
    lambda family, mean, spread, severity, cost, failure_cost: Component(
        "X", Lifetime.from_moments(family, mean, mean * spread), severity, cost, failure_cost=failure_cost
    ),
    st.sampled_from(Family),
    st.floats(2, 12),
    st.floats(0.15, 1.5),
    st.sampled_from([0.26, 0.375, 0.5, 0.625, 1]),
    st.floats(1, 50),
    st.floats(0, 500),
)


@given(st.lists(small_components, min_size=1, max_size=3), st.sampled_from(["risk", "cost", "total"]))
def test_every_objective_equals_brute_force(components, objective):
    plan = plan_maintenance(components, PlanOptions(objective, horizon=16, visit_cost=20))

    def term(component, interval):
        if objective == "risk":
            return component.cost / (2 * component.severity + float(component.lifetime.cdf(interval)) - 0.5)
        failures = float(renewal_function(component.lifetime, interval)) if objective == "total" else 0
        return (component.cost + component.failure_cost * failures) / interval

    terms = [
        {age: term(each.component, age) for age in range(1, int(each.limit) + 1)} for each in plan.services
    ]
    best = min(
        sum(map(dict.get, terms, choice)) + (20 / min(choice) if objective == "total" else 0)
        for choice in itertools.product(*terms)
        if all(longer % shorter == 0 for shorter, longer in itertools.pairwise(sorted(choice)))
    )
    assert plan.objective == pytest.approx(best)
    assert all(each.interval <= each.limit * (1 + 1e-9) for each in plan.services)


@pytest.mark.parametrize(
    ("changes", "options", "limit", "reason", "category"),
    [
        ({}, {}, PEER.ppf(0.6), LimitReason.RISK, Category.TOLERABLE),
        ({"severity": 0.3}, {}, PEER.mean() + 3 * PEER.std(), LimitReason.LIFE, Category.TOLERABLE),
        ({"severity": 0.8}, {}, PEER.ppf(0.00135), LimitReason.EARLY, Category.UNACCEPTABLE),
        ({"severity": "red"}, {}, PEER.ppf(0.00135), LimitReason.EARLY, Category.UNACCEPTABLE),
        ({"limit": 30}, {}, 30, LimitReason.GIVEN, Category.ACCEPTABLE),
        ({"limit": 400}, {}, 400, LimitReason.GIVEN, Category.UNACCEPTABLE),
        ({"limit": 400}, {"horizon": 90}, 90, LimitReason.HORIZON, Category.ACCEPTABLE),
        ({}, {"step": 200}, 200, LimitReason.STEP, Category.UNACCEPTABLE),
    ],
)
def test_limits_against_scipy(changes, options, limit, reason, category):
    service = only(replace(WEARING, **changes), **options)
    assert (service.limit, service.reason, service.category) == (pytest.approx(limit), reason, category)


def test_an_exponential_without_a_deviation_lasts_four_means():
    assert only(Component("E", Lifetime.from_moments("exponential", 50), 0.25, 1)).limit == 200


@given(small_components, st.floats(0.25, 0.799), st.floats(0.25, 0.799))
def test_a_higher_severity_never_lengthens_the_limit(component, first, second):
    milder, harsher = (
        interval_limit(replace(component, severity=severity), RiskModel())[0]
        for severity in sorted((first, second))
    )
    assert harsher <= milder


def test_both_thresholds_are_tolerable():
    categories = [RiskModel().category(risk) for risk in (1.3999, 1.4, 0.1 * 16, 1.6001)]
    assert categories == ["acceptable", "tolerable", "tolerable", "unacceptable"]


def test_the_ages_at_which_the_zones_start():
    service = only(WEARING)
    assert (service.tolerable_from, service.unacceptable_from) == pytest.approx(PEER.ppf([0.4, 0.6]))
    assert only(replace(WEARING, severity=0.25)).unacceptable_from == math.inf
    assert only(replace(WEARING, severity=1)).tolerable_from == 0


def test_further_criteria_add_to_the_risk_and_to_its_lowest():
    model = RiskModel(criteria=(Criterion("exposure", 0.5, 0.2),))
    plan = plan_maintenance([replace(WEARING, scores={"exposure": 0.6})], PlanOptions(model=model))
    (service,) = plan.services
    assert service.limit == pytest.approx(PEER.ppf(1.6 - 1 - 0.3))
    assert plan.objective == pytest.approx(10 / (1.3 + PEER.cdf(service.interval) - 0.6))


def test_a_zero_excess_of_risk_is_avoided_where_it_can_be_and_refused_where_not():
    reliable = Component("R", Lifetime.from_moments("normal", 1000, 5), 0.25, 10)
    assert only(reliable).interval == 1015
    with pytest.raises(InputError, match="infinite") as raised:
        plan_maintenance([WEARING, replace(reliable, limit=300)])
    assert raised.value.item == 1


@pytest.mark.parametrize("severity", [0.2, "purple", math.nan])
def test_a_severity_below_the_lowest_level_is_refused_in_every_row(severity):
    bad = replace(WEARING, severity=severity)
    with pytest.raises(InputError, match="lowest level") as raised:
        plan_maintenance([WEARING, bad, bad])
    assert [(each.item, each.column) for each in (raised.value, *raised.value.others)] == [
        (1, "severity"),
        (2, "severity"),
    ]


@pytest.mark.parametrize(
    ("build", "setting"),
    [
        (lambda: PlanOptions("cheap"), "objective"),
        (lambda: PlanOptions(visit_cost=-1), "visit_cost"),
        (lambda: PlanOptions(confidence=90), "confidence"),
        (lambda: RiskModel(tolerable_from=2), "tolerable_from"),
        (lambda: RiskModel(probability_weight=0), "probability_weight"),
    ],
)
def test_bad_settings_are_named(build, setting):
    with pytest.raises(InputError) as raised:
        build()
    assert raised.value.setting == setting
