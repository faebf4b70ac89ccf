"""Plotly figures as plain dicts: building ``go.Figure`` objects would cost more than the analyses."""

from __future__ import annotations

from typing import Any

from dashboard.charts import theme
from dashboard.charts.diagrams import diagram_pages, draw_diagram, fitting_scale
from dashboard.charts.frame import SLANT, Frame
from dashboard.charts.labels import NOTHING_TO_SHOW, captions_beside, tags
from dashboard.charts.lettering import text_width
from dashboard.charts.scene import Box, Path, Scene, Text
from dashboard.charts.traces import (
    HALO,
    Trace,
    escape,
    hover_label,
    rule_trace,
    tag_trace,
    trace,
    translucent,
)
from dashboard.report import Chart, Diagram, Zone

CONFIG = {
    "displaylogo": False,
    "showSendToCloud": False,
    "modeBarButtons": [["zoomIn2d", "zoomOut2d", "resetScale2d", "toImage"]],
    "doubleClick": "reset",
    "showTips": False,
    "showAxisDragHandles": False,
    "typesetMath": False,
    "toImageButtonOptions": {"filename": "fleetrisk-chart", "scale": 2},
}
PAGE_WIDTH = 1080
_NARROW = 31  # in type sizes. On a phone, names beside the lanes would leave no room for the bars


def figure(
    chart: Chart | Diagram, *, large: bool = False, width: float = PAGE_WIDTH, height: float | None = None
) -> dict[str, Any]:
    """``large`` is type for a projector. Labels are placed for ``width``; any width will do."""
    size = theme.PROJECTOR_TYPE_SIZE if large else theme.TYPE_SIZE
    if isinstance(chart, Chart):
        return _chart_figure(Frame(chart, size, width, height))
    return _diagram_figure(chart, size, width, height)


def page_figure(chart: Chart | Diagram, width: float, zoom: float) -> tuple[dict[str, Any], int | None]:
    """A figure for a screen whose type is ``zoom`` times the usual, and the least height that it can take."""
    size = theme.TYPE_SIZE * zoom
    if isinstance(chart, Diagram):
        return _diagram_figure(chart, size, width, None), None
    narrow = width < _NARROW * size
    frame = Frame(chart, size, width, names_above=narrow and bool(chart.y.categories))
    drawn = _chart_figure(frame)
    if narrow:
        drawn["layout"]["dragmode"] = False  # a finger on the chart scrolls the page
        drawn["layout"]["xaxis"] |= _placed_ticks(frame, "x")  # Plotly's own would run together
    return drawn, frame.least_height


def _diagram_figure(diagram: Diagram, size: float, width: float, height: float | None) -> dict[str, Any]:
    zoom = size / theme.TYPE_SIZE
    room = width / zoom, height and height / zoom
    scene = draw_diagram(diagram, *room)
    return _scene_figure(scene, zoom * fitting_scale(scene.width, scene.height, *room), size, height)


def diagram_slides(
    diagram: Diagram, width: float, height: float, most: int
) -> list[tuple[str, dict[str, Any]]]:
    """The title and figure of each slide that a diagram needs, in type for a projector."""
    size = theme.PROJECTOR_TYPE_SIZE
    zoom = size / theme.TYPE_SIZE
    pages = diagram_pages(diagram, width / zoom, height / zoom, most)
    return [(title, _scene_figure(scene, zoom * scale, size, None)) for title, scene, scale in pages]


def _template(size: float, height: float) -> dict[str, Any]:
    return {
        "height": round(height),
        "font": {"family": theme.FONT, "size": size, "color": theme.INK},
        "paper_bgcolor": theme.PAPER,
        "plot_bgcolor": theme.PAPER,
        "separators": ".,",
        "hovermode": "closest",
        "hoverlabel": {
            "bgcolor": theme.PAPER,
            "bordercolor": theme.FAINT,
            "align": "left",
            "font": {"family": theme.FONT, "size": size + 1, "color": theme.INK},
        },
        "modebar": {"bgcolor": "rgba(255,255,255,0.85)", "color": theme.FAINT, "activecolor": theme.ACCENT},
    }


def _chart_figure(frame: Frame) -> dict[str, Any]:
    data = [trace(frame, series) for series in frame.series]
    data += [rule_trace(frame, rule, at) for rule, at in frame.rules]
    placed = tags(frame)
    for series in frame.series:
        if own := [tag for tag in placed if tag.series is series]:
            data.append(tag_trace(frame, own))
    data += [_zone_key(frame, key.name, key.source) for key in frame.keys if isinstance(key.source, Zone)]
    layout = {
        **_template(frame.size, frame.height),
        "margin": _margins(frame),
        "xaxis": _axis(frame, "x"),
        "yaxis": _axis(frame, "y"),
        "barmode": "overlay",  # the frame has already stacked and grouped them
        "showlegend": bool(frame.keys),
        "legend": {
            "orientation": "h",
            "traceorder": "grouped",  # which packs the entries, where "normal" sets them in columns
            "tracegroupgap": 0,
            **{"xref": "container", "x": 0, "xanchor": "left", "yref": "container", "y": 1, "yanchor": "top"},
            "bgcolor": "rgba(0,0,0,0)",
        },
        "shapes": _zones(frame),
        "annotations": _captions(frame),
    }
    return {"data": data, "layout": layout}


def _margins(frame: Frame) -> dict[str, int]:
    """The frame's, with the padding that Plotly insists on. Any less, and it would draw the chart twice."""
    left, top, bottom = frame.left, frame.top, frame.height - frame.bottom
    if frame.keys:
        top = max(top, frame.legend_height + 16)
    return {
        "l": round(left + 2),
        "r": round(frame.width - frame.right),
        "t": round(top),
        "b": round(bottom + 3),
    }


def _axis(frame: Frame, side: str) -> dict[str, Any]:
    scale = frame.scale(side)
    axis, is_x = scale.axis, side == "x"
    ends = scale.values([scale.low, scale.high]) if axis.scale == "date" else [scale.low, scale.high]
    largest = max(abs(scale.low), abs(scale.high))
    drawn: dict[str, Any] = {
        "type": axis.scale,
        "range": ends[::-1] if frame.downwards and not is_x else ends,
        "tickfont": {
            "size": frame.size if is_x else frame.y_tick_size,
            "color": theme.INK if axis.categories else theme.MUTED,
        },
        "ticklabelstandoff": 4,
        "automargin": True,
        "separatethousands": True,
        "showgrid": not axis.categories,
        "gridcolor": translucent(theme.INK, theme.GRID_OPACITY),
        "zeroline": scale.shows_zero_line,
        "zerolinecolor": theme.FAINT,
        "showline": is_x,
        "linecolor": theme.FAINT,
        "fixedrange": bool(axis.categories),
        "exponentformat": "none" if 1e-3 <= largest < 1e12 and axis.scale != "log" else "power",
    }
    if not is_x or _labels_fit(frame):
        drawn["ticklabeloverflow"] = "allow"  # else Plotly measures every label again for each that it places
    if title := frame.x_title if is_x else frame.y_title:  # Plotly keeps room for an empty one too
        font = {"size": frame.size, "color": theme.MUTED}
        drawn["title"] = {"text": escape(title), "font": font, "standoff": 8}
    if is_x:
        drawn |= {"side": "top" if frame.x_on_top else "bottom", "tickangle": -SLANT if frame.slanted else 0}
    if axis.categories or axis.ticks or axis.scale == "log":
        return drawn | _placed_ticks(frame, side) | {"showticklabels": is_x or not frame.names_above}
    count = frame.x_tick_count if is_x else frame.y_tick_count
    drawn |= {"dtick": 1} if scale.whole and scale.step(count) == 1 else {"nticks": count + 2}
    if axis.percent:
        drawn["tickformat"] = ".8~%"
    return drawn


def _labels_fit(frame: Frame) -> bool:
    """Whether a label of the x axis stays inside the chart even at the very end of the axis."""
    widest = max((text_width(text, frame.size) for _, text in frame.x_ticks), default=0)
    return frame.x.axis.scale != "date" and widest / 2 <= min(frame.left, frame.width - frame.right)


def _placed_ticks(frame: Frame, side: str) -> dict[str, Any]:
    ticks = frame.x_ticks if side == "x" else frame.y_ticks
    return {
        "tickmode": "array",
        "tickvals": frame.scale(side).values([at for at, _ in ticks]),
        "ticktext": [escape(text) for _, text in ticks],
    }


def _zones(frame: Frame) -> list[dict[str, Any]]:
    """One shape for each colour, however many zones there are."""
    outlines: dict[str, list[str]] = {}
    for area in frame.areas:
        (left, right), (low, high) = (
            [str(value).replace("T", "_") for value in scale.values(ends)]
            for scale, ends in ((frame.x, area.x), (frame.y, area.y))
        )
        outline = f"M{left},{low}L{right},{low}L{right},{high}L{left},{high}Z"
        outlines.setdefault(theme.paint(area.zone.colour), []).append(outline)
    return [
        {
            "type": "path",
            "path": "".join(parts),
            "layer": "below",
            "fillcolor": translucent(colour, theme.ZONE_OPACITY),
            "fillrule": "nonzero",
            "line": {"width": 0},
        }
        for colour, parts in outlines.items()
    ]


def _zone_key(frame: Frame, name: str, zone: Zone) -> Trace:
    marker = {"symbol": "square", "size": 14, "color": theme.tint(theme.paint(zone.colour), 0.3)}
    name = escape(frame.key_text(name))
    return {
        "type": "scatter",
        "mode": "markers",
        "x": [None],
        "y": [None],
        "name": name,
        "legendgroup": name,
        "marker": marker,
    }


def _captions(frame: Frame) -> list[dict[str, Any]]:
    def note(text: str, colour: str, **place: Any) -> dict[str, Any]:
        plain = {"showarrow": False, "borderpad": 0, "xref": "paper", "yref": "paper"}
        return {"text": escape(text), "font": {"color": colour}, **plain, **place}

    def anchor(side: str, at: float) -> dict[str, Any]:
        """Tied to the data, so that it follows a zoom."""
        scale = frame.scale(side)
        at = min(max(at, scale.low), scale.high)
        return {f"{side}ref": side, side: scale.values([at])[0] if scale.axis.scale == "date" else at}

    notes = [
        note(
            c.text,
            c.colour,
            **anchor("x", c.at),
            y=1,
            xanchor="center",
            yanchor="bottom",
            yshift=(c.row + frame.names_above / 2) * frame.line,
        )
        for c in frame.above
    ]
    for caption, middle in captions_beside(frame):
        place = {"x": 1, "xanchor": "left", "xshift": 6, "align": "left", "yanchor": "middle"}
        shift = round(frame.y_pixel(caption.at) - middle)
        notes.append(note(caption.text, caption.colour, **anchor("y", caption.at), **place, yshift=shift))
    for at, name in frame.y_ticks if frame.names_above else ():
        place = {"x": 0, "xanchor": "left", "yanchor": "bottom", "yshift": frame.lane_thickness / 2}
        notes.append(note(name, theme.INK, **anchor("y", at), **place))
    if frame.is_empty:
        notes.append(note(NOTHING_TO_SHOW, theme.MUTED, x=0.5, y=0.5))
    return notes


def _scene_figure(scene: Scene, scale: float, size: float, height: float | None) -> dict[str, Any]:
    """Lines of one style share a trace. The axes only hold the scene's own coordinates."""
    lines: dict[tuple[Any, ...], Trace] = {}
    words: list[Text] = []
    hovers: list[tuple[float, float, str]] = []
    boxes = []
    for shape in scene.shapes:
        if isinstance(shape, Text):
            words.append(shape)
        elif isinstance(shape, Box):
            x, y = shape.label.x, shape.label.y
            boxes.append(_box_shape(shape, scale))
            words += [shape.label] if shape.text else []
            hovers += [(x + side * shape.width / 3, y, shape.hover) for side in (-1, 0, 1) if shape.hover]
        else:
            style = shape.stroke, round(shape.width * 2) / 2, shape.dash, shape.fill
            drawn = lines.setdefault(style, _path_trace(shape, style[1] * scale))
            for run in shape.runs:
                drawn["x"] += [*(round(x, 1) for x, _ in run), None]
                drawn["y"] += [*(round(y, 1) for _, y in run), None]
                hovers += [(*run[min(7, len(run) - 2)], shape.hover)] if shape.hover else []
    data = [*lines.values(), *(_words_trace(words, halo, scale) for halo in (False, True))]
    data.append(
        {
            "type": "scatter",
            "mode": "markers",
            "x": [round(x, 1) for x, _, _ in hovers],
            "y": [round(y, 1) for _, y, _ in hovers],
            "marker": {"size": 18 * scale, "opacity": 0},
            "hovertext": [hover_label(text) for _, _, text in hovers],
            "hoverinfo": "text",
        }
    )
    hidden = {"visible": False, "fixedrange": True}
    layout = {
        **_template(size, height or max(scene.height * scale, 40)),
        "margin": {"l": 0, "r": 0, "t": 0, "b": 0},
        "xaxis": {**hidden, "range": [0, scene.width]},
        "yaxis": {**hidden, "range": [scene.height, 0], "scaleanchor": "x"},
        "showlegend": False,
        "dragmode": False,
        "shapes": boxes,
    }
    if height and scene.height * scale < height:
        spare = (height / scale - scene.height) / 2
        layout["yaxis"]["range"] = [scene.height + spare, -spare]
    return {"data": data, "layout": layout}


def _path_trace(path: Path, width: float) -> Trace:
    line = {"color": path.stroke or path.fill, "width": width if path.stroke else 0, "dash": path.dash}
    fill = {"fill": "toself", "fillcolor": path.fill} if path.fill else {}
    return {"type": "scatter", "mode": "lines", "x": [], "y": [], "line": line, "hoverinfo": "skip", **fill}


def _words_trace(words: list[Text], halo: bool, scale: float) -> Trace:
    words = [word for word in words if word.halo == halo]
    sides = {"start": "middle right", "middle": "middle center", "end": "middle left"}
    font: dict[str, Any] = {
        "size": [word.size * scale for word in words],
        "color": [word.colour for word in words],
    }
    if halo:
        font["shadow"] = f"{HALO}, {HALO}"
    return {
        "type": "scatter",
        "mode": "text",
        "x": [round(word.x, 1) for word in words],
        "y": [round(word.y, 1) for word in words],
        "text": [escape(word.text) for word in words],
        "textposition": [sides[word.anchor] for word in words],
        "textfont": font,
        "hoverinfo": "skip",
    }


def _box_shape(box: Box, scale: float) -> dict[str, Any]:
    left, top, right, bottom, r = box.x, box.y, box.x + box.width, box.y + box.height, box.radius
    corners = (
        (left, top + r, left, top, left + r, top),
        (right - r, top, right, top, right, top + r),
        (right, bottom - r, right, bottom, right - r, bottom),
        (left + r, bottom, left, bottom, left, bottom - r),
    )
    path = "L".join("{:.1f},{:.1f}Q{:.1f},{:.1f} {:.1f},{:.1f}".format(*corner) for corner in corners)
    line = {"color": box.stroke or box.fill, "width": box.stroke_width * scale}
    return {"type": "path", "path": f"M{path}Z", "layer": "below", "fillcolor": box.fill, "line": line}
