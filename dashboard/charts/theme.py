"""The one palette and typeface, for pages, reports and slides."""

from __future__ import annotations

from core import Category
from dashboard.report import Colour

FONT = '-apple-system, "Segoe UI", Roboto, "Liberation Sans", Arial, sans-serif'
TYPE_SIZE = 12
PROJECTOR_TYPE_SIZE = 18

INK = "#1c2733"
MUTED = "#5b6875"
FAINT = "#b4bdc7"
GRID = "#e6eaee"
ACCENT = "#1f5fa8"
PAPER = "#ffffff"
WASH = "#f2f5f9"

CATEGORY_COLOURS = {
    Category.ACCEPTABLE: "#2e8555",
    Category.TOLERABLE: "#e0a100",
    Category.UNACCEPTABLE: "#c93c37",
}
CATEGORY_SIGNS = {Category.ACCEPTABLE: "✓", Category.TOLERABLE: "!", Category.UNACCEPTABLE: "✕"}
# Blues, purples and greys only, with neighbours apart in lightness for colour-blind readers.
SERIES = (
    ACCENT,
    "#a569c9",
    "#2bb0d6",
    "#39405c",
    "#d983b9",
    "#8fb4e3",
    "#5f3d99",
    "#8d7b6e",
    "#c5b3e6",
    "#7d8894",
)

GRID_OPACITY = 0.1  # of ink: GRID on paper, and still seen on a zone
ZONE_OPACITY = 0.12
BAND_OPACITY = 0.18

_NEUTRALS = {"ink": INK, "muted": MUTED, "faint": FAINT}
_CATEGORY_TEXT = {
    Category.ACCEPTABLE: "#226a42",
    Category.TOLERABLE: "#805c00",
    Category.UNACCEPTABLE: "#a82c28",
}


def gravity(colour: object) -> int:
    """Rises from acceptable to unacceptable. Any other colour comes before those."""
    return colour.rank if isinstance(colour, Category) else -1


def paint(colour: Colour) -> str:
    if isinstance(colour, Category):
        return CATEGORY_COLOURS[colour]
    return _NEUTRALS[colour] if isinstance(colour, str) else SERIES[colour % len(SERIES)]


def text_paint(colour: Colour) -> str:
    """A shade of the colour that is dark enough to read on white or on its own tint."""
    if isinstance(colour, Category):
        return _CATEGORY_TEXT[colour]
    return MUTED if colour in ("faint", "muted") else mix(paint(colour), INK, 0.65)


def badge_text(category: Category) -> str:
    return f"{CATEGORY_SIGNS[category]}\u00a0{category.value.capitalize()}"


def badge_fill(category: Category) -> str:
    return tint(paint(category), 0.16)


def mix(first: str, second: str, share: float) -> str:
    """``share`` of the first colour, and the rest of the second."""
    pairs = zip(channels(first), channels(second), strict=True)
    return "#" + "".join(f"{round(share * a + (1 - share) * b):02x}" for a, b in pairs)


def tint(colour: str, share: float) -> str:
    return mix(colour, PAPER, share)


def text_on(fill: str) -> str:
    """Ink or white, whichever has more contrast with the fill."""
    red, green, blue = ((channel / 255) ** 2.2 for channel in channels(fill))
    return INK if 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.22 else PAPER


def channels(colour: str) -> tuple[int, int, int]:
    return int(colour[1:3], 16), int(colour[3:5], 16), int(colour[5:7], 16)
