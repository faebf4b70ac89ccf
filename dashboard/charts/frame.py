"""Where everything in a chart goes at a given size. The page, the report and the slides draw from this."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from core import Category
from dashboard.charts import theme
from dashboard.charts.lettering import LINE_HEIGHT, clipped, text_width, wrapped
from dashboard.charts.scales import Scale, Tick, coordinate, fit
from dashboard.charts.series import Blocks, Series, colours, extent, resolve, without_slivers
from dashboard.report import Bars, Chart, Colour, Mark, Points, Zone

USUAL_HEIGHT = 340
SLANT = 40  # degrees, for names that do not fit side by side
_TALL = 760  # a taller chart has its x axis on top, where the reader starts

Side = Literal["x", "y"]


@dataclass(frozen=True)
class Area:
    """The visible part of a zone, in axis coordinates."""

    zone: Zone
    x: tuple[float, float]
    y: tuple[float, float]

    @property
    def label(self) -> str:
        colour = self.zone.colour
        return self.zone.label or (colour.value.capitalize() if isinstance(colour, Category) else "")


@dataclass(frozen=True)
class Caption:
    """The label of a zone or a rule. It stands outside the plot, so that it never covers data."""

    at: float
    text: str
    colour: str
    row: int = 0  # above the plot, counted upwards


@dataclass(frozen=True)
class Key:
    """An entry of the legend."""

    name: str
    colour: Colour
    source: Mark | Zone
    x: float = 0.0
    row: int = 0


class Frame:
    """Sizes are in pixels, from the top left."""

    def __init__(
        self,
        chart: Chart,
        size: float,
        width: float,
        height: float | None = None,
        *,
        names_above: bool = False,
    ) -> None:
        self.chart, self.size, self.width = chart, size, width
        self.names_above = names_above  # each lane has its name over it, and the whole width
        self.line = size * LINE_HEIGHT
        self.series = resolve(chart)
        self.x, self.y = self._scale("x"), self._scale("y")
        self.series = without_slivers(self.series, 2 * self.x.span / width, self.x)
        self.downwards = bool(chart.y.categories)
        self.areas = [area for zone in chart.zones if (area := self._area(zone))]
        self.rules = [
            (rule, at)
            for rule in chart.rules
            if 0 <= self.scale(rule.axis).share(at := coordinate(self.scale(rule.axis).axis, rule.at)) <= 1
        ]
        self.keys = self._keys()
        self.legend_height = (self.keys[-1].row + 1) * (self.line + 3) + 8 if self.keys else 0.0
        asked = None if names_above else chart.height
        self._measure(height or (asked and asked * size / theme.TYPE_SIZE))
        self._slim_bars()

    def scale(self, side: str) -> Scale:
        return self.x if side == "x" else self.y

    def x_pixel(self, at: Any) -> Any:
        return self.left + self.x.share(at) * (self.right - self.left)

    def y_pixel(self, at: Any) -> Any:
        share = self.y.share(at)
        return self.top + (share if self.downwards else 1 - share) * (self.bottom - self.top)

    def point_size(self, points: Points) -> float:
        """Larger for a projector, but never so large that it reaches into the next lane."""
        size = points.size * self.size / theme.TYPE_SIZE
        if self.names_above:
            return min(size, self.lane_thickness * 0.8)
        return min(size, (self.bottom - self.top) / self.y.span * 0.66) if self.downwards else size

    @property
    def lane_thickness(self) -> float:
        """Of the marks in a lane that has its name above them."""
        return (self.bottom - self.top) / self.y.span - self.line - self.size * 0.4

    @property
    def least_height(self) -> int:
        """The height to which a page may squeeze the chart, with every name still legible."""
        plot = self.bottom - self.top
        if self.names_above:
            return self.height
        if not self.downwards:
            labels = sum(len(series.mark.labels) for series in self.series if isinstance(series.mark, Points))
            return round(self.height - plot + min(plot, self.size * max(11, 3.5 * labels)))
        lines = max((text.count("\n") + 1 for _, text in self.y_ticks), default=1)
        bars = [series.thickness for series in self.series if isinstance(series, Blocks)]
        pitch = max(self.y_tick_size * 1.3 * lines, self.size * 0.8 / min(bars, default=1))
        return round(self.height - plot + min(plot, pitch * self.y.span))

    def _measure(self, height: float | None) -> None:
        size, chart = self.size, self.chart
        beside = min(self.width * (0.2 if self.width > size * 29 else 0.13), size * 12)
        self.beside = [replace(c, text=wrapped(c.text, beside, size)) for c in self._captions("y")]
        widest = max((text_width(caption.text, size) for caption in self.beside), default=0)
        self.right = self.width - max(widest + 12, size * 2.2)

        rough_height = height or USUAL_HEIGHT * size / theme.TYPE_SIZE
        self.y_tick_count = max(3, min(8, int(rough_height / size / 4.5)))
        name_room = min(self.width * (0.3 if self.width > size * 60 else 0.36), size * 27)
        if self.names_above:
            name_room = self.right - size
        y_ticks = [(at, clipped(text, name_room, size)) for at, text in self.y.ticks(self.y_tick_count)]
        names_width = max((text_width(text, size) for _, text in y_ticks), default=0)
        self.left = 4 if self.names_above else names_width + 12
        self.left += self.line + 10 if chart.y.title else 4

        self.x_tick_count = max(2, int((self.right - self.left) / size / (9 if self._long_ticks() else 7)))
        self.x_ticks, self.slanted, self.x_tick_depth = self._x_ticks()
        self.x_title = wrapped(chart.x.title, self.right - self.left + size * 4, size, 2)
        x_axis = self.x_tick_depth + 10
        x_axis += self.line * (self.x_title.count("\n") + 1) + 8 if self.x_title else 0

        self.above = self._rows(self._captions("x"))
        captions = max((caption.row + 1 for caption in self.above), default=0) * self.line
        captions += self.line / 2 if self.names_above else 0  # the first name reaches above its lane
        margins = self.legend_height + captions + 8 + x_axis
        self.height = round(height or (self._lanes_height() + margins if self.downwards else rough_height))
        self.height = max(self.height, round(margins + size * 4))
        self.x_on_top = self.downwards and self.height > _TALL * size / theme.TYPE_SIZE and not self.above
        self.top = self.legend_height + (x_axis if self.x_on_top else captions + 8)
        self.bottom = self.height - (8 if self.x_on_top else x_axis)
        self.y_title = clipped(chart.y.title, self.height - 8, size)
        if self.y_title != chart.y.title:
            self.y_title = wrapped(chart.y.title, self.height - self.legend_height - 16, size, 2)
            self.left += self.line
        pitch = (self.bottom - self.top) / self.y.span
        self.y_tick_size = min(size, max(size * 0.75, pitch / 1.15)) if self.downwards else size
        if self.downwards and not self.names_above and pitch >= 2 * self.line + 2:
            names = ((at, " ".join(name.split())) for at, name in self.y.ticks(self.y_tick_count))
            y_ticks = [(at, wrapped(name, names_width, size, 2)) for at, name in names]
        self.y_ticks = _apart(y_ticks, [self.y_pixel(at) for at, _ in y_ticks], self.y_tick_size * 1.1)

    def _slim_bars(self) -> None:
        """Two or three bars would otherwise swell into slabs."""
        if self.names_above:
            self._fit_bars_below_names()
            return
        if self.downwards:
            pitch, most = (self.bottom - self.top) / self.y.span, self.size * 2.8
        elif self.chart.x.categories:
            pitch, most = (self.right - self.left) / self.x.span, self.size * 8
        else:
            return
        for index, bars in enumerate(self.series):
            if isinstance(bars, Blocks) and (share := most / (bars.thickness * pitch)) < 1:
                self.series[index] = replace(bars, thickness=bars.thickness * share, shift=bars.shift * share)

    def _fit_bars_below_names(self) -> None:
        blocks = {index: bars for index, bars in enumerate(self.series) if isinstance(bars, Blocks)}
        breadth = max((2 * abs(bars.shift) + bars.thickness for bars in blocks.values()), default=1)
        share = self.lane_thickness * self.y.span / (self.bottom - self.top) / breadth
        for index, bars in blocks.items():
            self.series[index] = replace(bars, thickness=bars.thickness * share, shift=bars.shift * share)

    def _long_ticks(self) -> bool:
        return self.chart.x.scale == "date" or any(len(text) > 8 for _, text in self.x.ticks(5))

    def _lanes_height(self) -> float:
        lanes = self.y.span
        bars = [series.thickness for series in self.series if isinstance(series, Blocks)]
        if self.names_above:
            side_by_side = len({series.shift for series in self.series if isinstance(series, Blocks)})
            return min(lanes * (self.line + self.size * (0.4 + 1.15 * max(side_by_side, 1))), 30_000)
        pitch = float(np.interp(lanes, (4, 10, 24, 80), (3.4, 2.3, 1.7, 1.25))) * self.size
        return min(lanes * max(pitch, self.size * 1.1 / min(bars, default=1) if lanes < 60 else 0), 30_000)

    def _x_ticks(self) -> tuple[list[Tick], bool, float]:
        ticks, size = self.x.ticks(self.x_tick_count), self.size
        pixels = [self.x_pixel(at) for at, _ in ticks]
        if not self.chart.x.categories or not ticks:
            widest = max((text_width(text, size) for _, text in ticks), default=0)
            lines = max((text.count("\n") + 1 for _, text in ticks), default=1)
            return _apart(ticks, pixels, widest + 4), False, lines * self.line
        room = (self.right - self.left) / self.x.span - 6
        if all(text_width(word, size) <= max(room, 0) for _, text in ticks for word in text[:40].split()):
            ticks = [(at, wrapped(text, room, size)) for at, text in ticks]
            return ticks, False, max(text.count("\n") + 1 for _, text in ticks) * self.line
        ticks = [(at, clipped(text, size * 10, size)) for at, text in ticks]
        widest = max(text_width(text, size) for _, text in ticks)
        if widest < size * 3:
            return _apart(ticks, pixels, widest + 6), False, self.line
        return _apart(ticks, pixels, size * 1.8), True, widest * math.sin(math.radians(SLANT)) + self.line

    def _scale(self, side: Side) -> Scale:
        axis = self.chart.x if side == "x" else self.chart.y
        edges = [end for zone in self.chart.zones if zone.axis == side for end in (zone.low, zone.high)]
        edges += [rule.at for rule in self.chart.rules if rule.axis == side]
        marked = np.array([coordinate(axis, edge) for edge in edges])
        drawn = np.concatenate([np.empty(0), *(extent(series, side) for series in self.series)])
        bars = [
            series
            for series in self.series
            if isinstance(series, Blocks) and isinstance(series.mark, Bars) and series.flat == (side == "x")
        ]
        grounded = any(getattr(series.mark, "starts", None) is None for series in bars)
        dots = any(isinstance(series.mark, Points) for series in self.series) and not self.chart.y.categories
        before = after = 0.06 if side == "y" or bars else 0.04 if dots else 0.0
        if side == "x" and any(isinstance(series.mark, Points) for series in self.series):
            before = after = max(after, 0.02)
        before, after = self._room_for_labels(side, bars, before, after)
        # A zone beyond the last threshold needs some room to be seen at all.
        if np.isfinite(marked).any() and np.isfinite(drawn).any():
            if np.nanmax(marked) >= np.nanmax(drawn):
                after = max(after, 0.1 if self._open(side) else 0.03)
            before = max(before, 0.06 if np.nanmin(marked) < np.nanmin(drawn) else 0.0)
        return fit(axis, np.concatenate([drawn, marked]), grounded=grounded, padding=(before, after))

    def _open(self, side: Side) -> bool:
        return any(zone.axis == side and zone.high is None for zone in self.chart.zones)

    def _room_for_labels(
        self, side: Side, bars: list[Blocks], before: float, after: float
    ) -> tuple[float, float]:
        for series in bars:
            labels = getattr(series.mark, "labels", ())
            if len(labels):
                widest = max(text_width(label, self.size) for label in labels) + 10
                share = min(widest / (self.width * 0.6), 0.4) if side == "x" else 0.09
                room = share / (1 - share)
                falling = bool(np.any(series.ends < series.starts))
                before, after = max(before, room * 1.2 * falling), max(after, room * (1 + 0.2 * falling))
        if side == "y" and any(isinstance(s.mark, Points) and len(s.mark.labels) for s in self.series):
            after = max(after, 0.12)
        return before, after

    def _area(self, zone: Zone) -> Area | None:
        along = _stretch(self.scale(zone.axis), zone.low, zone.high)
        across = _stretch(self.scale("y" if zone.axis == "x" else "x"), *(zone.across or (None, None)))
        if along[0] >= along[1] or across[0] >= across[1]:
            return None
        return Area(zone, along, across) if zone.axis == "x" else Area(zone, across, along)

    def _captions(self, side: Side) -> list[Caption]:
        captions = [
            Caption(
                sum(area.x if side == "x" else area.y) / 2, area.label, theme.text_paint(area.zone.colour)
            )
            for area in self.areas
            if area.zone.axis == side and area.label and area.zone.across is None
        ]
        captions += [
            Caption(at, rule.label, theme.text_paint(rule.colour))
            for rule, at in self.rules
            if rule.axis == side and rule.label
        ]
        return sorted(captions, key=lambda caption: caption.at)

    def _rows(self, captions: list[Caption]) -> list[Caption]:
        """Each label in the lowest row where it is clear of the one before; three rows at most."""
        ends = [-math.inf] * 3
        placed = []
        for caption in captions:
            text = clipped(caption.text, self.width * 0.45, self.size)
            half = text_width(text, self.size) / 2 + 5
            centre = min(max(self.x_pixel(caption.at), half), self.width - half)
            row = next((row for row, end in enumerate(ends) if centre - half * 0.8 >= end), None)
            if row is not None:
                centre = max(centre, ends[row] + half)
                ends[row] = centre + half
                at = self.x.low + (centre - self.left) / (self.right - self.left) * self.x.span
                placed.append(Caption(at, text, caption.colour, row))
        return placed

    def _keys(self) -> list[Key]:
        keys: dict[str, Key] = {}
        for series in self.series:
            if series.mark.name and _has_data(series):
                shades = colours(series.mark)
                colour = shades[0] if len(set(shades)) == 1 else "muted"
                keys.setdefault(series.mark.name, Key(series.mark.name, colour, series.mark))
        if len(keys) == 1 and len(self.series) == 1 and isinstance(self.series[0].mark, Bars):
            keys.clear()  # the axis already says what the only bars are
        for area in sorted(self.areas, key=lambda area: theme.gravity(area.zone.colour)):
            if area.label and area.zone.across is not None:
                keys.setdefault(area.label, Key(area.label, area.zone.colour, area.zone))
        placed, x, row = [], 0.0, 0
        for key in keys.values():
            room = text_width(self.key_text(key.name), self.size) + self.size * 2 + 22
            if x and x + room > self.width - 20:
                x, row = 0.0, row + 1
            placed.append(replace(key, x=x, row=row))
            x += room
        return placed

    def key_text(self, name: str) -> str:
        return clipped(name, min(self.size * 32, self.width - self.size * 6), self.size)

    @property
    def is_empty(self) -> bool:
        return not any(_has_data(series) for series in self.series)


def _has_data(series: Series) -> bool:
    return bool(np.isfinite(series.ends if isinstance(series, Blocks) else series.y).any())


def _stretch(scale: Scale, low: Any, high: Any) -> tuple[float, float]:
    first, last = coordinate(scale.axis, low), coordinate(scale.axis, high)
    # An end that the axis cannot show is infinite, or zero on a log axis: the stretch is then all or nothing.
    if math.isnan(first):
        first = scale.high if isinstance(low, float) and low > 0 else scale.low
    if math.isnan(last):
        last = scale.low if isinstance(high, int | float) and high <= 0 else scale.high
    return max(first, scale.low), min(last, scale.high)


def _apart(ticks: list[Tick], pixels: list[float], room: float) -> list[Tick]:
    """The ticks whose labels are clear of the one kept before."""
    kept, last = [], -math.inf
    for pixel, tick in sorted(zip(pixels, ticks, strict=True)):
        if pixel - last >= room:
            kept.append(tick)
            last = pixel
    return kept
