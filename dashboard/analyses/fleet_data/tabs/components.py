"""The components side by side, and one of them in full."""

from __future__ import annotations

from collections.abc import Mapping

from core.lifetimes import Family, Fit, Fits
from core.lifetimes.fitting import FEWEST_FAILURES
from dashboard.analyses.fleet_data.fit_charts import Subject
from dashboard.analyses.fleet_data.study import LifeStudy
from dashboard.analyses.fleet_data.tabs.fits import fit_blocks
from dashboard.analyses.fleet_data.wording import VERDICTS, advice, life, shortfall, span
from dashboard.report import Amount, Block, Field, KeyFigure, Note, ResultTable
from dashboard.report.formatting import number, titled

_FAR_BEYOND = 20  # times the longest life on record
_SHAPE = "Its Weibull shape is {shape} (likely {range}): above 1 is wear, and below 1 early failure."


def overview(study: LifeStudy, used: Mapping[str, Fit | None], subject: Subject) -> list[Block]:
    mean, b10 = (titled(title, subject.unit) for title in ("Mean life", "One in ten fails by"))
    titles = ("Component", "Verdict", "Failed", "Still working", mean, b10, "Its likely range")
    table = ResultTable(
        "components",
        "Each component",
        [Field(title) for title in titles],
        [
            (name, VERDICTS[fits.verdict], fits.data.failures, fits.data.censored, *_lives(fits, used[name]))
            for name, fits in study.fits.items()
        ],
        f"A life far beyond the records is left out. Ranges are {subject.bounds}.",
        "shown",
        list(study.fits),
        subject.name,
        hint="Choose a row to see that component in the chart.",
    )
    held = [(name, why) for name, fits in study.fits.items() if (why := shortfall(fits))]
    if not held:
        return [table]
    fields = [Field("Component"), Field("Why")]
    return [table, ResultTable("held-back", "Held back from the maintenance plan", fields, held)]


def _lives(fits: Fits, used: Fit | None) -> list[object]:
    """A figure from two failures, or one far beyond the records, would only be quoted without its doubts."""
    if used is None or used.failures < FEWEST_FAILURES:
        return [None] * 3
    mean = life(used.mean) if fits.mean_is_known(used) else None
    if used.b10.value > _FAR_BEYOND * fits.data.times.max():
        return [mean, None, None]
    return [mean, life(used.b10), span(used.b10)]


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
        if key != "mean_life" or subject.fits.mean_is_known(subject.used)
    ]


def details(subject: Subject) -> list[Block]:
    fits = subject.fits
    text = advice(fits)
    if fits.data.failures >= FEWEST_FAILURES and Family.WEIBULL in fits.fitted:
        shape = fits.fitted[Family.WEIBULL].shape
        text += " " + _SHAPE.format(shape=number(shape.value), range=span(shape))
    return [Note(text, "info", subject.titled(VERDICTS[fits.verdict].lower() + ".")), *fit_blocks(subject)]
