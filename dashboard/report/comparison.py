"""The key figures, tables and remarks of several scenarios, side by side. The first one is the baseline."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any, TypeVar

from core import Category
from dashboard.report.blocks import Field, KeyFigure, ResultTable
from dashboard.report.formatting import listed, number, quoted, signed, with_unit
from dashboard.report.quantities import Share

Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)

SAME = "no change"
_SAME_KEY = ":same"
_UNCHANGED = "The same in each scenario."
_BETTER = "{name} is better on: {points}."
_BEST = "{name} is best on: {points}."
_LEVEL = "No scenario is ahead of the others on a key figure."


def is_same(first: Any, second: Any) -> bool:
    """Equal, but for the last digits that a spreadsheet drops."""
    if isinstance(first, float) and isinstance(second, float):
        return math.isclose(first, second, rel_tol=1e-13) or (math.isnan(first) and math.isnan(second))
    return bool(first == second)


def numbered(pairs: Iterable[tuple[Key, Item]]) -> dict[tuple[Key, int], Item]:
    """Items by their key, and by their turn where a key repeats."""
    turns: dict[Key, int] = {}
    items = {}
    for key, item in pairs:
        turns[key] = turns.get(key, -1) + 1
        items[key, turns[key]] = item
    return items


def all_keys(mappings: Iterable[Iterable[Key]]) -> list[Key]:
    return list(dict.fromkeys(key for mapping in mappings for key in mapping))


def attributed(remarks: Mapping[str, Sequence[str]]) -> list[str]:
    """Each remark once, led by the scenarios that it holds for unless it holds for all."""
    lines = []
    for remark in filter(None, all_keys(zip_longest(*remarks.values()))):  # each scenario's first come first
        names = [name for name, own in remarks.items() if remark in own]
        lines.append(remark if len(names) == len(remarks) else f"{listed(names)}: {remark}")
    return lines


def figures_table(
    key: str,
    title: str,
    figures: Mapping[str, Sequence[KeyFigure]],
    verdicts: Sequence[Category | None] = (),
) -> ResultTable:
    base, *others = figures
    by_key = [numbered((figure.key, figure) for figure in own) for own in figures.values()]
    rows = [_category_row("Overall", verdicts)] if any(verdicts) else []
    for figure_key in all_keys(by_key):
        found = [own.get(figure_key) for own in by_key]
        label = " / ".join(dict.fromkeys(figure.label for figure in found if figure))
        # A detail may hold a figure's period or its limits, without which a change cannot be judged.
        details = {figure.detail for figure in found if figure}
        shared = details.pop() if len(details) == 1 else ""
        shown = [
            figure and _detailed(str(figure.quantity), "" if shared else figure.detail) for figure in found
        ]
        rows.append(
            [_detailed(label, shared), *shown, *(difference(found[0], figure) for figure in found[1:])]
        )
        categories = [figure.category if figure else None for figure in found]
        if any(categories) and categories != list(verdicts):
            rows.append(_category_row(f"{label}: category", categories))
    changes = [f"Change in {name}" for name in others] if len(others) > 1 else ["Change"]
    fields = [Field(heading) for heading in ("Figure", *figures, *changes)]
    return ResultTable(key, title, fields, rows, f"Changes are measured from {quoted(base, 120)}.")


def difference(base: KeyFigure | None, other: KeyFigure | None) -> str | None:
    """The change from ``base`` to ``other``, in words."""
    if base is None or other is None:
        return None
    if base.value is None or other.value is None or not math.isfinite(other.value - base.value):
        return SAME if str(base.quantity) == str(other.quantity) else "differs"
    if not _same_measure(base, other):
        return "other unit"
    if math.isclose(base.value, other.value, rel_tol=1e-9):
        return SAME
    change = other.value - base.value
    if isinstance(base.quantity, Share):
        points = float(f"{change * 100:.{3 if abs(change) >= 0.1 else 2}g}")
        return f"{_signed(points, 3)} percentage {'point' if abs(points) == 1 else 'points'}"
    is_modest = base.value > 0 and 0 <= other.value <= 10 * base.value  # or a percentage says little
    text = with_unit(_signed(change, 3), base.quantity.unit)
    return f"{text} ({_signed(change / base.value * 100, 2)}%)" if is_modest else text


def improves(base: KeyFigure, other: KeyFigure) -> bool | None:
    """Whether ``other`` is the better figure. None where they are alike, or neither way is better."""
    if base.value is None or other.value is None or not (other.better and _same_measure(base, other)):
        return None
    if math.isnan(other.value - base.value) or math.isclose(base.value, other.value, rel_tol=1e-9):
        return None
    return (other.value > base.value) == (other.better == "higher")


def better_on_what(
    figures: Mapping[str, Sequence[KeyFigure]], verdicts: Sequence[Category | None] = ()
) -> list[str]:
    """A sentence for each scenario that alone is best on something, the one with most such points first."""
    leads: dict[str, list[str]] = {name: [] for name in figures}
    if len(rated := [verdict for verdict in verdicts if verdict]) == len(figures):
        best, second, *_ = sorted(rated, key=lambda verdict: verdict.rank)
        if best is not second:
            leads[list(figures)[rated.index(best)]].append(f"the risk category ({best} against {second})")
    by_key = {name: {figure.key: figure for figure in own} for name, own in figures.items()}
    for key in all_keys(by_key.values()):
        if all(key in own for own in by_key.values()):
            for name, own in by_key.items():
                others = [theirs[key] for other, theirs in by_key.items() if other != name]
                if all(improves(other, own[key]) and other.text != own[key].text for other in others):
                    closest = min(others, key=lambda other: abs((other.value or 0) - (own[key].value or 0)))
                    leads[name].append(f"{own[key].label} ({own[key].quantity} against {closest.text})")
    sentence = _BETTER if len(figures) == 2 else _BEST
    ahead = sorted(filter(leads.__getitem__, leads), key=lambda name: -len(leads[name]))
    return [sentence.format(name=quoted(name, 60), points=listed(leads[name])) for name in ahead] or [_LEVEL]


def merged_tables(tables: Mapping[str, ResultTable]) -> list[ResultTable]:
    """One table with each item's rows together; or one for each scenario where the columns differ."""
    first = next(iter(tables.values()))
    if len({(table.title, *(field.title for field in table.fields)) for table in tables.values()}) > 1:
        return [named(table, name, index) for index, (name, table) in enumerate(tables.items())]
    if all(_same_rows(table.rows, first.rows) for table in tables.values()):
        return [unchanged(first)]
    by_item = {name: numbered((row[0], row) for row in table.rows) for name, table in tables.items()}
    rows = [
        [item[0], name, *own[item][1:]]
        for item in all_keys(by_item.values())
        for name, own in by_item.items()
        if item in own
    ]
    caption = " ".join(
        attributed({name: [table.caption] * bool(table.caption) for name, table in tables.items()})
    )
    fields = [first.fields[0], Field("Scenario"), *first.fields[1:]]
    return [replace(first, fields=fields, rows=rows, caption=caption)]


def named(block: Any, name: str, index: int) -> Any:
    """A chart, diagram or table marked as one scenario's."""
    return replace(
        block,
        key=f"{block.key}-{index + 1}",
        title=f"{block.title} – {name}" if block.title else name,
        finding="",  # its title has to say whose it is
    )


def unchanged(block: Any) -> Any:
    return replace(block, key=block.key + _SAME_KEY, caption=f"{_UNCHANGED} {block.caption}".strip())


def is_unchanged(block: Any) -> bool:
    return getattr(block, "key", "").endswith(_SAME_KEY)


def _same_rows(first: Sequence[Sequence[Any]], second: Sequence[Sequence[Any]]) -> bool:
    return len(first) == len(second) and all(
        all(map(is_same, a, b)) for a, b in zip(first, second, strict=True)
    )


def _category_row(label: str, categories: Sequence[Category | None]) -> list[Any]:
    base = categories[0]

    def change(other: Category | None) -> str | None:
        if base is None or other is None:
            return None
        return (
            SAME if other is base else f"{'worse' if other.rank > base.rank else 'better'}: {base} → {other}"
        )

    return [label, *categories, *map(change, categories[1:])]


def _same_measure(base: KeyFigure, other: KeyFigure) -> bool:
    return type(base.quantity) is type(other.quantity) and base.quantity.unit == other.quantity.unit


def _detailed(text: str, detail: str) -> str:
    return f"{text} ({detail})" if detail else text


def _signed(value: float, digits: int) -> str:
    return signed(number(value, digits))
