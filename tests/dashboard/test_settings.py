import pytest

from core import InputError
from dashboard.analyses.framework.description import Analysis
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.framework.running import build_case
from dashboard.analyses.framework.settings import Settings, setting, shared
from dashboard.analyses.shared.labels import CURRENCY


class Labels(Settings):
    currency: str = shared(CURRENCY, default="EUR")


class Terms(Labels):
    confidence: float = setting("Confidence", "number", unit="%", minimum=50, below=100, default="95")
    chance: float | None = setting("Chance", "number", share=True, minimum=0, maximum=1)
    margin: float | None = setting("Margin", "number", unit="%", minimum=0)


def terms(**texts):
    analysis = Analysis("terms", print, (), (), settings=Terms.declared())
    return Terms.of(build_case(analysis, Inputs(settings=texts)))


def test_settings_take_their_names_and_order_from_the_class():
    assert [each.name for each in Terms.declared()] == ["currency", "confidence", "chance", "margin"]
    assert vars(terms()) == {"currency": "EUR", "confidence": 0.95, "chance": None, "margin": None}
    with pytest.raises(AttributeError):
        terms().margin = 1


@pytest.mark.parametrize("name", ["confidence", "chance"])
@pytest.mark.parametrize("text", ["90", "0.9", "0,9", "90%"])
def test_a_percentage_may_be_spelt_either_way(name, text):
    assert getattr(terms(**{name: text}), name) == 0.9


def test_where_both_readings_fit_the_settings_own_unit_decides():
    assert terms(margin="0.5").margin == 0.005
    assert terms(chance="1").chance == 1


@pytest.mark.parametrize(
    "texts", [{"confidence": "0.3"}, {"confidence": "0.9%"}, {"chance": "120"}, {"chance": "x"}]
)
def test_a_percentage_that_fits_neither_way_is_refused_as_typed(texts):
    with pytest.raises(InputError) as refused:
        terms(**texts)
    assert {refused.value.setting: refused.value.value} == texts
