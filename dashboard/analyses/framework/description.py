"""An analysis is described once. Its page, command, templates, scenarios and exports derive from this."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence, Sized
from dataclasses import dataclass, field
from typing import Any, Literal

from dashboard.analyses.framework.inputs import Inputs, SettingText
from dashboard.report import Block, Report, ResultTable
from dashboard.tables.spec import Cells, Column, SourceFile, Table, TableSpec


@dataclass(frozen=True)
class Setting(Column):
    """One value that the user sets. It is typed and checked as a cell of this Column would be.

    An empty setting takes its ``default``; with none it is None (``""`` for text), and ``placeholder``
    says what happens then. ``expert`` folds it away.
    """

    default: str = ""
    placeholder: str = ""
    # "panel": beside the tables. "report": only where the report places a Control, or a click picks it.
    place: Literal["panel", "report"] = "panel"
    many: bool = False  # a tuple of values
    keyed: bool = False  # a dict of values (of tuples, with ``many``), one Control per key
    slider: tuple[float, float, float] | None = None  # least, most, step
    option: bool = True  # offer it on the command line, as --name-with-dashes
    view: bool = False  # it only chooses what to look at, so it is no input to list or compare
    lasting: bool = False  # it outlives the records files, so it applies to the next export too
    # A percentage whose bare numbers are shares, as in 0.95. One written in percent has the unit "%".
    share: bool = False


@dataclass(frozen=True)
class Example:
    key: str
    title: str
    provenance: str  # what is published, assumed or made up
    # Table name -> a file in dashboard/examples, or a function that gives the rows.
    tables: Mapping[str, str | Callable[[], Sequence[Cells]]] = field(default_factory=dict)
    settings: Mapping[str, SettingText] = field(default_factory=dict)
    # For an analysis of records: file name -> a function that gives its bytes.
    files: Mapping[str, Callable[[], bytes]] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Case:
    """Typed, checked inputs: every table and setting of the analysis is present."""

    tables: Mapping[str, Table]
    settings: Mapping[str, Any]
    files: Sequence[SourceFile] = ()
    example: str = ""  # the key of the example that the inputs grew from


@dataclass(frozen=True)
class Transfer:
    """Carries work between pages. ``apply`` gives the target new inputs, from the source's case and its own.

    The user lands on the target's page and can undo it. The source and the target may be the same.
    """

    key: str
    source: str
    target: str
    apply: Callable[[Case, Inputs], Inputs]
    done: str  # what the user is told afterwards


@dataclass(frozen=True)
class Output:
    """An option, ``--name FILE``, that writes a table as CSV or XLSX."""

    name: str
    help: str
    table: Callable[[Case], ResultTable]


@dataclass(frozen=True)
class Command:
    """A subcommand. Its options are the analysis's settings."""

    name: str
    help: str
    positional: tuple[str, ...] = ()  # tables given in this order; the others become --name FILE
    run: Callable[[Case], Report] | None = None  # in place of the analysis's own
    settings: tuple[str, ...] | None = None  # only these options, where the analysis has several commands
    # Option name -> help, for a records file in a known role, such as --register FILE.
    companions: Mapping[str, str] = field(default_factory=dict)
    outputs: tuple[Output, ...] = ()


@dataclass(frozen=True)
class Analysis:
    name: str  # as in the catalogue
    run: Callable[[Case], Report]
    commands: tuple[Command, ...]
    examples: tuple[Example, ...]  # the page opens on the first
    tables: tuple[TableSpec, ...] = ()
    settings: tuple[Setting, ...] = ()
    transfers: tuple[Transfer, ...] = ()  # within this analysis; see analyses.transfers for the rest
    # Set for an analysis of records files, too long for a grid: what to upload, in a sentence.
    files: str = ""
    # Blocks shown with the inputs even when ``run`` fails: previews, guessed columns, import buttons.
    setup: Callable[[Case], Sequence[Block]] | None = None
    # Table name -> the section in whose tab its grid stands, in place of the inputs panel.
    tables_in_sections: Mapping[str, str] = field(default_factory=dict)
    # Table name -> the tables that it stands in for: while it has rows, they need none.
    stand_ins: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    # Tables that are stored with the inputs, but have no grid, upload, template or option.
    hidden_tables: tuple[str, ...] = ()
    # Stores the better methods in a user's newly uploaded inputs. An absent setting keeps its default.
    for_own_data: Callable[[Inputs], Inputs] | None = None

    def unused_tables(self, tables: Mapping[str, Sized]) -> set[str]:
        """The empty tables on the other side of a stand-in."""
        others = (names if len(tables.get(name, ())) else (name,) for name, names in self.stand_ins.items())
        return {name for names in others for name in names if not len(tables.get(name, ()))}

    def table(self, name: str) -> TableSpec:
        return next(table for table in self.tables if table.name == name)

    def setting(self, name: str) -> Setting:
        return next(setting for setting in self.settings if setting.name == name)
