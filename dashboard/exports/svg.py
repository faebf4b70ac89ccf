"""A scene as SVG, which needs no script to show and prints sharp."""

from __future__ import annotations

from html import escape

from dashboard.charts import theme
from dashboard.charts.lettering import LINE_HEIGHT
from dashboard.charts.scene import Box, Path, Scene, Shape, Text

_DASHES = {"solid": "", "dash": ' stroke-dasharray="8 5"', "dot": ' stroke-dasharray="2 4"'}


def svg(scene: Scene, title: str, scale: float = 1.0) -> str:
    size = f'viewBox="0 0 {scene.width:.0f} {scene.height:.0f}" width="{scene.width * scale:.0f}"'
    return f'<svg {size} role="img" aria-label="{escape(title)}">{"".join(map(_shape, scene.shapes))}</svg>'


def _shape(shape: Shape) -> str:
    if isinstance(shape, Text):
        return _text(shape)
    drawn = _box(shape) if isinstance(shape, Box) else _path(shape)
    return f"<g><title>{escape(shape.hover)}</title>{drawn}</g>" if shape.hover else drawn


def _paint(fill: str, stroke: str, width: float, opacity: float) -> str:
    outline = f' stroke="{stroke}" stroke-width="{width:.2g}"' if stroke else ""
    return f'fill="{fill or "none"}"{outline}' + (f' opacity="{opacity}"' if opacity < 1 else "")


def _box(box: Box) -> str:
    place = (
        f'x="{box.x:.1f}" y="{box.y:.1f}" width="{box.width:.1f}" height="{box.height:.1f}" rx="{box.radius}"'
    )
    rect = f"<rect {place} {_paint(box.fill, box.stroke, box.stroke_width, box.opacity)}/>"
    return rect + _text(box.label) if box.text else rect


def _path(path: Path) -> str:
    end = "Z" if path.fill else ""
    steps = "".join("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in run) + end for run in path.runs)
    return (
        f'<path d="{steps}" {_paint(path.fill, path.stroke, path.width, path.opacity)}{_DASHES[path.dash]}/>'
    )


def _text(text: Text) -> str:
    lines = text.text.split("\n")
    first = text.y - (len(lines) - 1) / 2 * text.size * LINE_HEIGHT + text.size * 0.35
    spans = "".join(
        f'<tspan x="{text.x:.1f}" y="{first + row * text.size * LINE_HEIGHT:.1f}">{escape(line)}</tspan>'
        for row, line in enumerate(lines)
    )
    turn = f' transform="rotate({-text.angle} {text.x:.1f} {text.y:.1f})"' if text.angle else ""
    halo = f' stroke="{theme.PAPER}" stroke-width="3" paint-order="stroke"' if text.halo else ""
    font = f'font-size="{text.size:.3g}" fill="{text.colour}" text-anchor="{text.anchor}"'
    return f"<text {font}{turn}{halo}>{spans}</text>"
