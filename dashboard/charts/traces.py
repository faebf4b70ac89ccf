"""A chart's marks as Plotly traces."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from dashboard.charts import theme
from dashboard.charts.frame import Frame
from dashboard.charts.labels import Tag, distinct_points, hover_texts, titled
from dashboard.charts.lettering import wrapped
from dashboard.charts.scales import Scale, with_gaps
from dashboard.charts.series import Blocks, Curve, Series, band_outline, colours
from dashboard.report import Band, Line, Points, Rule, Spans

Trace = dict[str, Any]

_MOST_HOVER_TEXTS = 30  # a longer series is formatted by the browser
_MOST_POINTS = 4000
_MOST_SPAN_BARS = 2500  # each bar is an element of the page; more spans are drawn as one thick line
_MOST_SPAN_HOVERS = 20_000
_SYMBOLS = {"open-circle": "circle-open", "cross": "x", "triangle": "triangle-up", "tick": "line-ns-open"}
HALO = ", ".join(f"{x}px {y}px 1.5px #fff" for x in (-1, 1) for y in (-1, 1))
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "{": "&#123;", "\n": "<br>"})


def escape(text: str) -> str:
    """Plotly reads tags, entities and ``%{...}`` in every label."""
    return text.translate(_ENTITIES)


def hover_label(text: str) -> str:
    is_long = len(text) > 60 and any(len(line) > 60 for line in text.split("\n"))
    return escape(wrapped(text, 34, 1, most=6) if is_long else text)


def translucent(colour: str, opacity: float) -> str:
    return "rgba({},{},{},{})".format(*theme.channels(colour), opacity)


def trace(frame: Frame, series: Series) -> Trace:
    mark = series.mark
    if isinstance(series, Blocks):
        spans = sum(len(other.mark.starts) for other in frame.series if isinstance(other.mark, Spans))
        crowded = isinstance(mark, Spans) and spans > _MOST_SPAN_BARS
        drawn = _thick_line(frame, series, spans <= _MOST_SPAN_HOVERS) if crowded else _bars(frame, series)
    elif isinstance(mark, Line):
        drawn = _line(frame, series, mark)
    elif isinstance(mark, Points):
        drawn = _points(frame, series, mark)
    else:
        drawn = _band(frame, series)
    key = next((key for key in frame.keys if key.source is mark), None)
    name = escape(frame.key_text(mark.name))
    return {
        "type": "scatter",
        "name": name,
        "legendgroup": escape(mark.name),
        "showlegend": bool(key),
        **drawn,
    }


def tag_trace(frame: Frame, tags: Sequence[Tag]) -> Trace:
    """The labels of one series. Unseen markers keep each label at its distance."""
    halos = [HALO if tag.colour == theme.INK else "none" for tag in tags]
    crossed = frame.rules or not frame.downwards
    return {
        "type": "scatter",
        "mode": "markers+text",
        "x": frame.x.values([tag.x for tag in tags]),
        "y": frame.y.values([tag.y for tag in tags]),
        "text": [escape(tag.text) for tag in tags],
        "textposition": [
            f"{('top', 'middle', 'bottom')[tag.step[1] + 1]} {('left', 'center', 'right')[tag.step[0] + 1]}"
            for tag in tags
        ],
        "textfont": {"color": [tag.colour for tag in tags], **({"shadow": halos} if crossed else {})},
        "marker": {"size": max(tags[0].gap * 1.6 - 3, 3), "opacity": 0},
        "cliponaxis": False,
        "hoverinfo": "skip",
        "legendgroup": escape(tags[0].series.mark.name),
        "showlegend": False,
    }


def rule_trace(frame: Frame, rule: Rule, at: float) -> Trace:
    """A trace rather than a shape, so that it lies over the bars but under their labels."""
    x, y = ([at, at] if rule.axis == side else _beyond(frame.scale(side)) for side in "xy")
    return {
        "type": "scatter",
        "mode": "lines",
        "x": frame.x.values(x),
        "y": frame.y.values(y),
        "line": {"color": theme.paint(rule.colour), "width": frame.size / 9, "dash": rule.dash},
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _beyond(scale: Scale) -> list[float]:
    reach = min(scale.span, 1) if scale.axis.scale == "log" else scale.span
    return [
        scale.low - reach,
        min(scale.high + reach, 308) if scale.axis.scale == "log" else scale.high + reach,
    ]


def _line(frame: Frame, curve: Curve, line: Line) -> Trace:
    lone = np.count_nonzero(~np.isnan(curve.y)) == 1
    return {
        "mode": "markers" if lone else "lines",
        "x": frame.x.values(curve.x),
        "y": frame.y.values(curve.y),
        "line": {
            "color": theme.paint(line.colour),
            "width": line.width * frame.size / theme.TYPE_SIZE,
            "dash": line.dash,
            "shape": "hv" if line.steps else "linear",
        },
        **_pointer(frame, curve, range(len(curve.x))),
    }


def _points(frame: Frame, curve: Curve, points: Points) -> Trace:
    kept = np.arange(len(curve.x))
    if len(kept) > _MOST_POINTS:
        kept = distinct_points(frame, curve, 1 if points.picks else 2)
    colour, hollow = theme.paint(points.colour), points.symbol in ("open-circle", "tick")
    outlined = len(kept) <= 200 and points.size >= 7
    return {
        "mode": "markers",
        "x": frame.x.values(curve.x[kept]),
        "y": frame.y.values(curve.y[kept]),
        "marker": {
            "color": colour,
            "symbol": _SYMBOLS.get(points.symbol, points.symbol),
            "size": frame.point_size(points),
            "line": {"color": colour if hollow else theme.PAPER, "width": 1.4 if hollow else 0.8 * outlined},
        },
        "cliponaxis": False,  # a point on the edge is drawn whole; points beyond it are still left out
        **_pointer(frame, curve, kept.tolist()),
    }


def _band(frame: Frame, curve: Curve) -> Trace:
    assert isinstance(curve.mark, Band)
    x, y = band_outline(curve, frame.y)
    return {
        "mode": "lines",
        "x": frame.x.values(x),
        "y": frame.y.values(y),
        "fill": "toself",
        "fillcolor": translucent(theme.paint(curve.mark.colour), theme.BAND_OPACITY),
        "line": {"width": 0},
        "hoverinfo": "skip",
    }


def _bars(frame: Frame, bars: Blocks) -> Trace:
    along, across = (frame.x, frame.y) if bars.flat else (frame.y, frame.x)
    starts = np.nan_to_num(bars.starts, nan=along.low)
    lengths = 10**bars.ends - 10**starts if along.axis.scale == "log" else bars.ends - starts
    paints = [theme.paint(colour) for colour in colours(bars.mark)]
    touching = getattr(bars.mark, "width", None) and len(starts) <= 120
    return {
        "type": "bar",
        "orientation": "h" if bars.flat else "v",
        "y" if bars.flat else "x": across.values(bars.centres),
        "x" if bars.flat else "y": with_gaps(lengths, np.isnan(lengths)),
        "base": along.values(starts),
        "width": bars.thickness,
        "marker": {
            "color": paints if len(paints) > 1 else paints[0],
            "line": {"color": theme.PAPER, "width": 0.5 if touching else 0},
        },
        **_pointer(frame, bars, range(len(starts))),
    }


def _thick_line(frame: Frame, spans: Blocks, with_hover: bool) -> Trace:
    along = [spans.starts, *([(spans.starts + spans.ends) / 2] if with_hover else []), spans.ends]
    x = np.column_stack([*along, np.full(len(spans.starts), np.nan)])
    thickness = spans.thickness * (frame.bottom - frame.top) / frame.y.span
    drawn: Trace = {
        "mode": "lines",
        "x": frame.x.values(x.ravel()),
        "y": np.repeat(spans.positions, x.shape[1]).tolist(),
        "line": {"color": theme.paint(colours(spans.mark)[0]), "width": thickness, "simplify": False},
        "hoverinfo": "text" if with_hover else "skip",
    }
    if with_hover:
        texts = hover_texts(frame, spans, range(len(spans.starts)))
        drawn["hovertext"] = [part for text in texts for part in ("", hover_label(text), "", "")]
    return drawn


def _pointer(frame: Frame, series: Series, indices: Sequence[int]) -> Trace:
    """What hovering shows, and what a click picks."""
    mark = series.mark
    picks = getattr(mark, "picks", ())
    if isinstance(mark, Line) and not len(picks) and frame.chart.pick and _has_picks(frame):
        return {"hoverinfo": "skip"}  # its corners would take the clicks meant for the points on them
    pointer: Trace = {"customdata": [str(picks[index]) for index in indices]} if len(picks) else {}
    plain = isinstance(series, Curve) and not (frame.chart.x.categories or frame.chart.y.categories)
    if plain and len(indices) > _MOST_HOVER_TEXTS and not len(getattr(mark, "hover", ())):
        lines = [escape(mark.name), _placeholder(frame.x, "x"), _placeholder(frame.y, "y")]
        return {**pointer, "hovertemplate": "<br>".join(filter(None, lines)) + "<extra></extra>"}
    texts = [hover_label(text) for text in hover_texts(frame, series, indices)]
    return {**pointer, "hovertext": texts, "hoverinfo": "text"}


def _has_picks(frame: Frame) -> bool:
    return any(isinstance(mark, Points) and len(mark.picks) > 1 for mark in frame.chart.marks)


def _placeholder(scale: Scale, letter: str) -> str:
    """As near to the number formatter as d3's formats come, for values of this axis's size."""
    if scale.axis.scale == "date":
        form = "|%-d %b %Y"
    elif scale.axis.percent:
        form = ":.4~p"
    elif scale.axis.scale == "log":
        form = ":.3~e" if scale.low < -5 or scale.high > 12 else ":.4~r"
    else:
        largest = max(-scale.low, scale.high)
        form = ":.3~e" if not 1e-3 <= largest < 1e12 else ":,.0f" if largest >= 1000 else ":.4~r"
    # Hand-placed ticks may stand for other numbers than the coordinates, as on probability paper.
    return "" if scale.is_recoded else titled(escape(scale.axis.title), f"%{{{letter}{form}}}")
