"""The one error that bad input raises."""

from __future__ import annotations

from collections.abc import Sequence

__all__ = ["InputError"]

_LONGEST_QUOTED_VALUE = 60


class InputError(ValueError):
    """Input that cannot be used: what is wrong, where, and what to do about it.

    ``problem`` and ``remedy`` are sentences, and ``value`` is the input at fault.

    The core knows the ``table``, the 0-based position of an ``item`` in it and the ``column``. Whoever
    read the table adds the ``file``, ``sheet``, ``row`` and ``header`` that a person sees. ``setting``
    names a setting at fault instead. ``others`` are further faults that were found in the same pass.

    >>> print(InputError("This is not a number.", "Enter one.", file="parts.csv", row=4, value="abc"))
    parts.csv, row 4, value "abc": This is not a number. Enter one.
    """

    def __init__(
        self,
        problem: str,
        remedy: str = "",
        *,
        table: str | None = None,
        item: int | None = None,
        column: str | None = None,
        value: object = None,
        setting: str | None = None,
        file: str | None = None,
        sheet: str | None = None,
        row: int | None = None,
        header: str | None = None,
        others: Sequence[InputError] = (),
    ) -> None:
        super().__init__(problem)
        self.problem = problem
        self.remedy = remedy
        self.table = table
        self.item = item
        self.column = column
        self.value = value
        self.setting = setting
        self.file = file
        self.sheet = sheet
        self.row = row
        self.header = header  # the column or setting as the user sees it, where that differs from its name
        self.others = tuple(others)

    @property
    def place(self) -> str:
        """Where the fault is, such as ``parts.csv, row 4, column "mean", value "abc"``."""
        parts = [self.file or self.table or ""]
        if self.sheet:
            parts.append(f'sheet "{self.sheet}"')
        if self.row is not None:
            parts.append(f"row {self.row}")
        elif self.item is not None:
            parts.append(f"item {self.item + 1}")
        if self.setting:
            parts.append(f'setting "{self.header or self.setting}"')
        elif self.header or self.column:
            parts.append(f'column "{self.header or self.column}"')
        if self.value is not None and self.value != "":
            text = f"{self.value:.12g}" if isinstance(self.value, float) else str(self.value)
            if len(text) > _LONGEST_QUOTED_VALUE:
                text = text[:_LONGEST_QUOTED_VALUE] + "…"
            parts.append(f'value "{text}"')
        return ", ".join(part for part in parts if part)

    def __str__(self) -> str:
        message = f"{self.problem} {self.remedy}".strip()
        return f"{self.place}: {message}" if self.place else message
