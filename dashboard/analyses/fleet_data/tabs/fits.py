"""The tabs about one component or one state."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from core import InputError
from core.lifetimes import Estimate, Family, Fit, Fits, Goodness, LifeData, goodness_of_fit
from dashboard.analyses.fleet_data.fit_charts import Subject, histogram, probability_chart, survival_chart
from dashboard.analyses.fleet_data.inputs import BEST, FleetSettings
from dashboard.analyses.fleet_data.wording import chosen_fit, family_name, life, span
from dashboard.analyses.framework.description import Case
from dashboard.cache import cached
from dashboard.report import Block, Columns, Control, Decimals, Field, Fold, Note, ResultTable, Toolbar
from dashboard.report.formatting import number, titled
from dashboard.tables import Choice

_LEVEL = 0.025  # for each of two tests, so that together they reject at most 5% of true models
_MANY_LIFETIMES = 5000


def shown_subject(case: Case, fits: Mapping[str, Fits], unit: str, *, is_state: bool = False) -> Subject:
    settings = FleetSettings.of(case)
    name = settings.shown if settings.shown in fits else next(iter(fits))
    used = chosen_fit(fits[name], name, settings.family)
    return Subject(name, fits[name], used, unit, settings.confidence, is_state)


def unheeded_families(case: Case, fits: Mapping[str, Fits]) -> list[str]:
    return [
        f"{name}: the {family} distribution that you chose has no fit. {why}"
        for name, family in FleetSettings.of(case).family.items()
        if name in fits and family != BEST and (why := fits[name].unfitted.get(Family(family)))
    ]


def picker(subject: Subject, names: Sequence[str]) -> Toolbar:
    label = "State" if subject.is_state else "Component"
    controls = [Control("shown", label=label, choices=[Choice(name) for name in names], value=subject.name)]
    controls *= bool(names)
    if subject.used and (default := subject.fits.suggested):
        best = default.lifetime.family
        choices = [Choice(BEST, f"{family_name(best)} (suggested)")]
        choices += [
            Choice(other.value, family_name(other)) for other in subject.fits.fitted if other is not best
        ]
        value = BEST if subject.used is default else subject.used.lifetime.family.value
        controls.append(Control("family", subject.name, "Distribution", choices, value))
    return Toolbar(controls)


def fit_blocks(subject: Subject) -> list[Block]:
    if subject.used is None:
        return [survival_chart(subject, "survival")] if len(subject.fits.data.times) else []
    return [
        Columns([probability_chart(subject, subject.used)], [histogram(subject)]),
        Fold(
            "The five distributions compared",
            [survival_chart(subject, "survival", every_family=True), _families(subject)],
        ),
    ]


def goodness_blocks(subject: Subject) -> list[Block]:
    if subject.used is None:
        return [Note(f"{subject.name} has no fitted distribution to test.", "info")]
    family, data = subject.used.lifetime.family, subject.fits.data
    # For a state, it is the exponential that decides between a Markov and a semi-Markov model.
    families = dict.fromkeys([family, Family.EXPONENTIAL] if subject.is_state else [family])
    try:
        results = {tested: _goodness(data, tested) for tested in families}
    except InputError as error:
        return [Note(str(error), "info")]
    rows = [
        (family_name(tested), test, statistic, p_value, "Agrees" if p_value > _LEVEL else "Differs")
        for tested, result in results.items()
        for test, statistic, p_value in (
            ("Kolmogorov-Smirnov", result.ks_distance, result.ks_p_value),
            ("Chi-square", result.chi_square, result.chi_square_p_value),
        )
        if p_value is not None
    ]
    result = results[family]
    gap = f"The widest gap between the two is {number(result.ks_distance * 100, 2)} percentage points."
    if min(result.ks_p_value, result.chi_square_p_value or 1) > _LEVEL:
        finding = Note(f"{subject.name}: the records agree with the {family} model. {gap}", "info")
    else:
        finding = Note(
            f"{subject.name}: the records differ from the {family} model by more than chance. {gap} "
            "With many records even a harmless gap shows. If it is wide, try another distribution, or filter "
            "the records: they may mix different parts or kinds of fault.",
            "warning",
        )
    table = ResultTable(
        "goodness",
        subject.titled("tests of the fit"),
        [Field("Distribution"), Field("Test"), Field("Statistic"), Field("p-value"), Field("Result")],
        rows,
        f"Two tests share the 5% level, so a p-value of {_LEVEL} or less speaks against the model. It comes "
        f"from {result.simulations} samples simulated from the model, censored like the records and fitted "
        f"afresh (a parametric bootstrap), so it cannot be below {number(1 / (result.simulations + 1), 2)}.",
    )
    return [finding, table]


@cached
def _goodness(data: LifeData, family: Family) -> Goodness:
    return goodness_of_fit(data, family, 199 if data.failures + data.censored <= _MANY_LIFETIMES else 39)


def _families(subject: Subject) -> ResultTable:
    fits = subject.fits
    lowest = min(fit.aicc for fit in fits.fitted.values())

    def with_bounds(estimate: Estimate) -> str:
        return f"{number(life(estimate), 4)} ({span(estimate)})" if estimate.value > 0 else "below zero"

    def row(fit: Fit) -> tuple[object, ...]:
        family = fit.lifetime.family
        shapeless = family in (Family.EXPONENTIAL, Family.NORMAL)
        return (
            family_name(family),
            None if shapeless else with_bounds(fit.shape),
            with_bounds(fit.std if family is Family.NORMAL else fit.scale),
            with_bounds(fit.mean) if fits.mean_is_known(fit) else "beyond the records",
            with_bounds(fit.b10),
            fit.log_likelihood,
            fit.aicc - lowest if math.isfinite(fit.aicc) else None,
        )

    missing = " ".join(f"{family_name(family)}: {reason}" for family, reason in fits.unfitted.items())
    return ResultTable(
        "families",
        subject.titled("fitted distributions"),
        [
            Field("Distribution"),
            Field("Shape"),
            *(Field(titled(title, subject.unit)) for title in ("Scale", "Mean", "B10")),
            Field("Log-likelihood", Decimals(2)),
            Field("AICc above the best", Decimals(1)),
        ],
        [row(fit) for fit in fits.fitted.values()],
        f"{subject.bounds} are in brackets. Models within 2 of the best AICc "
        "fit about equally well. A lognormal's shape is its sigma and its scale is its median; a normal's "
        "scale is its "
        f"standard deviation. {missing}".strip(),
    )
