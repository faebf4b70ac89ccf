import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from core import InputError
from core.overview import (
    Monthly,
    back_test,
    busy_span,
    monthly_totals,
    outlook,
    top_share,
    vehicles_in_service,
)


def history(totals, squares=None):
    totals = np.asarray(totals, float)
    months = np.datetime64("2020-01") + np.arange(len(totals))
    return Monthly(months, totals, totals if squares is None else np.asarray(squares, float), totals)


def every_day(first, last):
    return np.arange(np.datetime64(first), np.datetime64(last) + 1)


@pytest.mark.parametrize(
    ("first", "last", "months"),
    [
        ("2024-01-01", "2024-03-31", ["2024-01", "2024-02", "2024-03"]),
        ("2024-01-04", "2024-03-28", ["2024-01", "2024-02", "2024-03"]),
        ("2024-01-05", "2024-03-27", ["2024-02"]),
        ("2024-01-10", "2024-01-20", []),
    ],
)
def test_a_month_covered_in_part_is_left_out(first, last, months):
    assert monthly_totals(every_day(first, last)).months.astype(str).tolist() == months


def test_totals_agree_with_pandas_and_keep_empty_months():
    random = np.random.default_rng(1)
    days, costs = np.datetime64("2020-01-01") + random.integers(0, 700, 40), random.gamma(1, 100, 40)
    costs[3] = np.nan
    found = monthly_totals(days, costs, first="2020-01-01", last="2021-12-31")
    expected = pd.Series(costs).groupby(pd.DatetimeIndex(days).to_period("M")).sum()
    whole = expected.reindex(pd.period_range("2020-01", "2021-12", freq="M"), fill_value=0)
    assert found.totals == pytest.approx(whole.to_numpy())
    assert (found.events.sum(), found.squares.sum()) == (39, pytest.approx(np.nansum(costs**2)))


def test_stragglers_do_not_stretch_a_log_but_a_thin_log_keeps_its_ends():
    kept = np.repeat(every_day("2020-01-01", "2021-12-31"), 2)
    strays = np.array(["1920-06-01", "2022-06-01", "2022-12-13"], "datetime64[D]")
    assert busy_span(np.append(kept, strays)) == (kept[0], kept[-1])
    thin = np.append(kept[::100], strays[1:])
    assert busy_span(thin) == (thin[0], thin[-1])
    assert busy_span(kept[:1]) == (kept[0], kept[0])


def test_vehicles_in_service_against_counting_each_day():
    random = np.random.default_rng(2)
    starts = np.datetime64("2020-01-01") + random.integers(-50, 300, 20)
    ends, months = starts + random.integers(0, 200, 20), np.datetime64("2020-01") + np.arange(12)
    counted = [
        np.mean(
            [((starts <= day) & (day <= ends)).sum() for day in np.arange(month, month + 1, dtype="M8[D]")]
        )
        for month in months
    ]
    assert vehicles_in_service(months, starts, ends) == pytest.approx(counted)


def test_the_range_by_its_closed_form():
    # The last 24 months have mean 20 and variance 2400 / 23; the wild ones before them do not count.
    found = outlook(history([500] * 6 + [10] * 12 + [30] * 12), 6)
    spread = math.sqrt(math.log(1 + 2400 / 23 / 400 * (1 / 6 + 1 / 12)) + 0.01)
    factor = math.exp(stats.t.ppf(0.95, 23) * spread)
    assert (found.expected, found.low, found.high) == pytest.approx((180, 180 / factor, 180 * factor))


def test_equal_months_of_few_dear_jobs_still_get_a_wide_range():
    one_job, many_jobs = (outlook(history([1000] * 24, [square] * 24)) for square in (1000**2, 100 * 10**2))
    assert one_job.high > 1.9 * one_job.expected > 1.5 * many_jobs.high


@pytest.mark.parametrize("totals", [[], [5, 5], [9] * 12 + [0] * 12, [5, -20, 5]])
def test_no_outlook_without_a_level(totals):
    assert outlook(history(totals)) is None


def test_the_back_test_sees_only_the_past():
    first, second = back_test(history([10] * 29 + [40] * 12))
    assert (str(first.start), first.actual, first.held) == ("2021-06", 120, True)
    assert (second.outlook.expected, second.actual, second.held) == (120, 480, False)


def test_the_range_holds_nine_times_in_ten_on_a_drifting_fleet():
    random, held = np.random.default_rng(3), []
    for _ in range(600):
        level = np.repeat([30, 30, 30 * random.lognormal(0, 0.1)], 12)
        held.append(back_test(history(random.poisson(level)))[-1].held)
    assert 0.88 <= np.mean(held) <= 0.95


def test_the_range_holds_in_the_department_years_of_a_city_fleet(public_data):
    orders = pd.read_csv(public_data / "cincinnati-orders.csv", dtype=str)
    days = pd.to_datetime(orders["CREATE_DATE"])
    repairs = days[orders["JOB_TYPE"] == "REPAIR"].groupby(orders["DEPT_EQUIP_DEPT_NAME"])
    years = [
        year
        for _, own in repairs
        for year in back_test(monthly_totals(own, first=days.min(), last=days.max()))
        if year.outlook.expected >= 12
    ]
    assert len(years) > 60
    assert 0.85 <= np.mean([year.held for year in years]) <= 0.95


def test_the_top_share_ignores_credits_and_blanks():
    assert top_share([6, 3, 1, 0, -50, np.nan]) == 0.6
    assert top_share([]) == 0


@pytest.mark.parametrize(
    "call",
    [
        lambda: outlook(history([1] * 12), 0),
        lambda: back_test(history([1] * 12), 1.5),
        lambda: monthly_totals(["2020-01-01", "NaT"]),
        lambda: monthly_totals(["2020-01-01"], [1, 2]),
        lambda: top_share([1], 0),
    ],
)
def test_bad_arguments_are_refused(call):
    with pytest.raises(InputError):
        call()
