import math

import numpy as np
import pytest

from core import InputError
from core.forecast import Change, Lever, Rate, RateModel, apply_changes, forecast_fleet

MODEL = RateModel.from_rates(
    [Rate("run", "fix", 0.1), Rate("run", "wait", 0.3), Rate("fix", "run", 0.5), Rate("wait", "run", 1)]
)


def test_a_semi_markov_model_keeps_its_time_shares():
    # Visits are in the ratio 4 : 1 : 3, so time is shared as 4 * 5 : 1 * 2 : 3 * 1.
    model = RateModel.from_visits("abc", [[0, 10, 30], [7, 0, 0], [1, 0, 0]], [5, 2, 1], [0.3, 2, 1])
    result = forecast_fleet(model, 2000)
    assert result.stationary == pytest.approx([0.8, 0.08, 0.12])
    assert result.probabilities[-1] == pytest.approx(result.stationary)


def test_repeated_visits_become_one_stay_with_the_moments_of_a_geometric_sum():
    model = RateModel.from_visits("ab", [[3, 1], [0, 0]], [2, math.nan], [0, 1])
    # Fixed 2-hour visits, 4 of them on average with variance 12.
    assert model.mean_hours.tolist() == [8, math.inf]
    assert model.spreads[0] * 8 == pytest.approx(2 * math.sqrt(12))


def test_the_diagonal_of_a_generator_is_passed_over():
    model = RateModel.from_rates([Rate("a", "a", -2), Rate("a", "b", 2)])
    assert model.rates.tolist() == [[0, 2], [0, 0]]


@pytest.mark.parametrize(
    ("rate", "column"),
    [(Rate("a", "b", 2), "to"), (Rate("b", "a", -1), "rate"), (Rate("b", "a", math.nan), "rate")],
)
def test_a_repeated_move_or_bad_rate_is_placed(rate, column):
    with pytest.raises(InputError) as caught:
        RateModel.from_rates([Rate("a", "b", 1), rate])
    assert (caught.value.table, caught.value.item, caught.value.column) == ("rates", 1, column)


def test_too_many_states_are_refused():
    with pytest.raises(InputError, match="501 states"):
        RateModel.from_rates([Rate(str(i), str(i + 1), 1) for i in range(500)])


@pytest.mark.parametrize(
    ("change", "row"),
    [
        (Change(Lever.STAY, "run", 0.5), [0, 0.2, 0.6]),
        (Change(Lever.RATE, "run", 0.5, "fix"), [0, 0.05, 0.3]),
        # Chances 1/4 and 3/4 become 1/8 and 3/4, that is 1/7 and 6/7, of the same 0.4 per hour.
        (Change(Lever.SHARE, "run", 0.5, "fix"), [0, 0.4 / 7, 2.4 / 7]),
        (Change(Lever.SHARE, "run", 0, "fix"), [0, 0, 0.4]),
    ],
)
def test_a_change_alters_one_state_only(change, row):
    changed = apply_changes(MODEL, [change])
    assert changed.rates[0] == pytest.approx(row)
    assert np.array_equal(changed.rates[1:], MODEL.rates[1:])
    assert MODEL.rates[0].tolist() == [0, 0.1, 0.3]


@pytest.mark.parametrize(
    ("change", "column"),
    [
        (Change(Lever.STAY, "typo", 0.5), "state"),
        (Change(Lever.STAY, "fix", 0), "percent"),
        (Change(Lever.RATE, "fix", -1, "run"), "percent"),
        (Change(Lever.RATE, "fix", 0.5, "wait"), "to"),
        (Change(Lever.RATE, "fix", 0.5), "to"),
        (Change(Lever.SHARE, "fix", 0.5, "run"), "change"),
    ],
)
def test_a_change_that_cannot_work_is_placed(change, column):
    with pytest.raises(InputError) as caught:
        apply_changes(MODEL, [Change(Lever.STAY, "run", 2), change])
    assert (caught.value.table, caught.value.item, caught.value.column) == ("changes", 1, column)
