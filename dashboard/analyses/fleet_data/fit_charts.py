"""One set of lifetimes, or of a state's durations, against the distributions fitted to it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from core.lifetimes import Family, Fit, Fits, SurvivalCurve, turnbull
from core.lifetimes.distributions import Floats
from dashboard.analyses.fleet_data.wording import family_name
from dashboard.records.screening import ALL_PARTS
from dashboard.report import Axis, Band, Bars, Chart, Line, Mark, Points
from dashboard.report.formatting import number, shortened, titled, with_unit

_MOST_POINTS = 400
_STEPS = "The steps are the records (Kaplan-Meier). A good model stays close to them."
_INSPECTED = (
    "The dots are the records (Turnbull's estimate), which say nothing of the ages between inspections. "
    "A good model passes close to them."
)
_FROM_AGE = "The records begin at an age of {age}, so the share that gets that far is the model's."
_AMONG = "The shares are among the parts that reached an age of {age}."
_SHARES = (1e-6, 1e-5, 1e-4, 0.001, 0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.99, 0.999)


@dataclass(frozen=True, eq=False)
class Subject:
    """A component or a state, with the words that its charts use."""

    name: str
    fits: Fits
    used: Fit | None
    unit: str
    confidence: float
    is_state: bool = False

    @cached_property
    def curve(self) -> SurvivalCurve:
        """Where no young part was watched, the fit supplies the share that reached the first age seen."""
        curve = turnbull(self.fits.data)
        return replace(curve, survival=curve.survival * self.reached(curve.given_age))

    def reached(self, age: float) -> float:
        return float(self.used.lifetime.survival(age)) if self.used and age else 1.0

    @property
    def axis_title(self) -> str:
        return titled("Length of the stay" if self.is_state else "Age of the part", self.unit)

    @property
    def bounds(self) -> str:
        return f"{number(self.confidence * 100, 4)}% bounds"

    def titled(self, title: str) -> str:
        return title.capitalize() if self.name == ALL_PARTS else f"{shortened(self.name, 32)}: {title}"


def survival_chart(subject: Subject, key: str, *, every_family: bool = False) -> Chart:
    curve, longest = subject.curve, float(subject.fits.data.times.max())
    shown, start = thinned(len(curve.times)), subject.reached(curve.given_age)
    ages = np.concatenate([[curve.given_age], curve.times[shown], [longest]])

    def held(values: Floats) -> Floats:
        return np.concatenate([[start], values[shown], values[-1:] if len(values) else [start]])

    among = replace(curve, survival=curve.survival / (start or 1))
    low, high = (held(start * np.nan_to_num(bound)) for bound in among.bounds(subject.confidence))
    marks: list[Mark]
    if curve.falls_from is None:
        corners = np.repeat(ages, 2)[1:], np.repeat(low, 2)[:-1], np.repeat(high, 2)[:-1]
        marks = [
            Band(subject.bounds, *corners, colour="muted"),
            Line("Records", ages, held(curve.survival), "ink", steps=True),
        ]
    else:
        # Each level holds from one fall until the next can have begun.
        ends = np.column_stack([ages[:-1], np.append(curve.falls_from[shown], longest)]).ravel()
        levels, low, high = (np.repeat(values[:-1], 2) for values in (held(curve.survival), low, high))
        known = high > 0
        marks = [Band(subject.bounds, ends[known], low[known], high[known], "muted")] * bool(known[2:].any())
        marks.append(Points("Records", ends[1:], levels[1:], "ink", size=7))
    grid = np.linspace(0, longest, 200)
    marks += _fitted_lines(subject, grid, lambda fit: fit.lifetime.survival(grid), every_family)
    captions = [_STEPS * every_family if curve.falls_from is None else _INSPECTED, _late_start(subject)]
    share = "Stays still going on" if subject.is_state else "Parts still working"
    return Chart(
        key,
        subject.titled("how long a stay lasts" if subject.is_state else "how long it lasts"),
        Axis(subject.axis_title),
        Axis(share, percent=True, range=(float(low.min()) if low.min() > 0.6 else 0, 1)),
        marks,
        caption=" ".join(filter(None, captions)),
    )


def _late_start(subject: Subject) -> str:
    age = with_unit(number(subject.curve.given_age), subject.unit)
    return (_FROM_AGE if subject.used else _AMONG).format(age=age) if subject.curve.given_age else ""


def probability_chart(subject: Subject, used: Fit) -> Chart:
    """On axes that make the chosen family a straight line."""
    curve, data, lifetime = subject.curve, subject.fits.data, used.lifetime
    # A whole day or an inspection gives the share failed at its end; an exact time lies midway up its step.
    before = np.minimum(curve.before, subject.reached(curve.given_age))
    failed = 1 - (curve.survival if data.resolution or data.inspected else (curve.survival + before) / 2)
    inside = np.flatnonzero(failed < 1)
    shown = inside[thinned(len(inside))]
    linear = lifetime.family is Family.NORMAL

    def height(share: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            if lifetime.family in (Family.NORMAL, Family.LOGNORMAL):
                return special.ndtri(share)
            if lifetime.family is Family.GAMMA:
                return np.log(special.gammaincinv(lifetime.shape, share))
            return np.log(-np.log1p(-share))

    heights = height(failed[shown])
    reach = np.clip([failed[0] / 2, (1 + failed[inside].max(initial=0.0)) / 2], 1e-12, 1 - 1e-9)
    ends = np.clip(lifetime.cdf(curve.times[[0, -1]] * [0.9, 1.1]), reach[0] / 5, (4 + reach[1]) / 5)
    ticks = [(float(height(np.array(share))), f"{share * 100:g}%") for share in _SHARES]
    low, high = (bound(np.append(heights, height(ends))) for bound in (np.min, np.max))
    spaced: list[tuple[float, str]] = []
    for tick in ticks:
        if np.isfinite(tick[0]) and (not spaced or tick[0] - spaced[-1][0] > (high - low) / 14):
            spaced.append(tick)
    return Chart(
        "probability",
        subject.titled("probability plot"),
        Axis(subject.axis_title, "linear" if linear else "log"),
        Axis("Stays ended" if subject.is_state else "Parts failed", ticks=spaced),
        [
            Points(
                "Records",
                curve.times[shown],
                heights,
                "ink",
                "open-circle",
                6,
                hover=[
                    f"{share:.2%} by {number(age)} {subject.unit}"
                    for age, share in zip(curve.times[shown], failed[shown], strict=True)
                ],
            ),
            Line(family_name(lifetime.family), lifetime.quantile(ends), height(ends)),
        ],
        caption="Where the model suits the records, the points follow the line.",
    )


def histogram(subject: Subject) -> Chart:
    """The bars come from the survival curve, so parts still working do not shorten the lives shown."""
    curve, data = subject.curve, subject.fits.data
    bulk = curve.times[min(int(np.searchsorted(-curve.survival, -0.02)), len(curve.times) - 1)]
    classes = int(np.clip(np.sqrt(data.failures), 4, 24))
    if data.inspected:
        classes = min(classes, len(curve.times))
    width = bulk / classes * (1 + 1e-12)
    if data.resolution:
        width = np.ceil(bulk / classes / data.resolution) * data.resolution
    edges = np.arange(int(np.ceil(bulk / width)) + 1) * width
    shares = -np.diff(_share_working(subject, edges))
    grid = np.linspace(width / 8, edges[-1], 200)
    lines = _fitted_lines(subject, grid, lambda fit: fit.lifetime.density(grid) * width, every_family=True)
    what = "Stays ending" if subject.is_state else "Parts failing"
    return Chart(
        "histogram",
        subject.titled("when stays end" if subject.is_state else "when it fails"),
        Axis(subject.axis_title),
        Axis(
            f"{what} per {number(width)} {subject.unit}".strip(), percent=True, range=(0, shares.max() * 1.35)
        ),
        [Bars("Records", edges[:-1] + width / 2, shares, "faint", width=width * 0.96), *lines],
        caption="" if subject.is_state else "The bars allow for the parts that were still working.",
    )


def _share_working(subject: Subject, ages: Floats) -> Floats:
    """A fall between two inspections is spread evenly over that stretch."""
    curve = subject.curve
    start = subject.reached(curve.given_age)
    if curve.falls_from is None:
        return np.minimum(curve.at(ages), start)
    corners = np.column_stack([curve.falls_from, curve.times]).ravel()
    return np.interp(
        ages, corners, np.column_stack([np.minimum(curve.before, start), curve.survival]).ravel()
    )


def thinned(count: int) -> np.ndarray:
    """Positions to draw: both ends in full, since that is where a model is judged."""
    if count <= _MOST_POINTS:
        return np.arange(count)
    spread = np.linspace(0, count - 1, _MOST_POINTS - 60).astype(int)
    return np.unique(np.concatenate([np.arange(30), spread, np.arange(count - 30, count)]))


def _fitted_lines(
    subject: Subject, grid: Floats, values: Callable[[Fit], Floats], every_family: bool
) -> list[Line]:
    lines = (
        [Line(family_name(subject.used.lifetime.family), grid, values(subject.used), width=3)]
        if subject.used
        else []
    )
    others = [fit for fit in subject.fits.fitted.values() if fit is not subject.used and every_family]
    return lines + [
        Line(family_name(fit.lifetime.family), grid, values(fit), colour, "dot", width=1.5)
        for colour, fit in enumerate(others, start=1)
    ]
