"""The components side by side, and one of them in full."""

from __future__ import annotations

from collections.abc import Mapping

from core.lifetimes import Family, Fit, Fits
from core.lifetimes.fitting import FEWEST_FAILURES
from dashboard.analyses.fleet_data.fit_charts import Subject
from dashboard.analyses.fleet_data.study import LifeStudy
from dashboard.analyses.fleet_data.tabs.fits import fit_blocks
from dashboard.analyses.fleet_data.wording import VERDICTS, advice, family_name, life, shortfall, span
from dashboard.report import Amount, Block, Field, KeyFigure, KeyFigures, Note, ResultTable
from dashboard.report.formatting import number, titled

_FAR_BEYOND = 20  # times the longest life on record


def overview(study: LifeStudy, used: Mapping[str, Fit | None], subject: Subject) -> list[Block]:
    mean, b10 = (titled(title, subject.unit) for title in ("Mean life", "B10 life"))
    titles = (
        "Component",
        "Verdict",
        "Failures used",
        "Still working",
        "Distribution",
        mean,
        "Mean: range",
        b10,
        "B10: range",
    )
    table = ResultTable(
        "components",
        "Each component",
        [Field(title) for title in titles],
        [
            (name, VERDICTS[fits.verdict], fits.data.failures, fits.data.censored, *_lives(fits, used[name]))
            for name, fits in study.fits.items()
        ],
        "By the B10 life, one part in ten has failed. Only failures at a known age are used. “Still "
        "working” counts the parts that had not failed when replaced or last seen. Ranges are "
        f"{subject.bounds}.",
        "shown",
        list(study.fits),
        subject.name,
    )
    held = [
        (name, study.recorded[name], why) for name, fits in study.fits.items() if (why := shortfall(fits))
    ]
    if not held:
        return [table]
    fields = [Field("Component"), Field("Failures recorded"), Field("Why")]
    return [table, ResultTable("held-back", "Held back from the maintenance plan", fields, held)]


def _lives(fits: Fits, used: Fit | None) -> list[object]:
    """A figure from two failures, or one far beyond the records, would only be quoted without its doubts."""
    if used is None or used.failures < FEWEST_FAILURES:
        return [None] * 5
    cells: list[object] = [family_name(used.lifetime.family)]
    for estimate in (used.mean, used.b10):
        if estimate.value > _FAR_BEYOND * fits.data.times.max():
            cells += [None, "beyond the records"]
        elif estimate.high < fits.data.resolution:
            cells += [None, "within a day"]
        else:
            cells += [life(estimate), span(estimate)]
    return cells


def life_figures(subject: Subject) -> list[KeyFigure]:
    if subject.used is None or subject.used.failures < FEWEST_FAILURES:
        return []
    bounds = f"The likely range is its {subject.bounds}."
    return [
        KeyFigure(
            key, label, Amount(life(value), subject.unit), None, f"likely {span(value)}", text, "higher"
        )
        for key, label, value, text in (
            ("mean_life", "Mean life", subject.used.mean, f"The average over many parts. {bounds}"),
            ("b10", "One in ten fails by", subject.used.b10, f"The B10 life. {bounds}"),
        )
    ]


def details(subject: Subject) -> list[Block]:
    fits, failures = subject.fits, subject.fits.data.failures
    working = f"{number(fits.data.censored)} still working"
    figures = [
        KeyFigure("known_failures", "Failures at a known age", Amount(failures), detail=working),
        *life_figures(subject),
    ]
    if failures >= FEWEST_FAILURES and Family.WEIBULL in fits.fitted:
        shape = fits.fitted[Family.WEIBULL].shape
        text = "The Weibull shape: above 1 for wear, 1 for random failures, below 1 for early ones."
        figures.append(
            KeyFigure(
                "wear_index", "Wear index", Amount(shape.value), detail=f"likely {span(shape)}", help=text
            )
        )
    verdict = Note(advice(fits), "info", subject.titled(VERDICTS[fits.verdict].lower() + "."))
    return [verdict, KeyFigures(figures), *fit_blocks(subject)]
