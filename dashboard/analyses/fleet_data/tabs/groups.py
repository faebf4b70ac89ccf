"""The groups side by side, the texts behind each, and the user's rules for them."""

from __future__ import annotations

import pandas as pd

from dashboard.analyses.fleet_data.overview import Overview
from dashboard.analyses.fleet_data.overview_settings import OverviewSettings
from dashboard.analyses.fleet_data.terms import NO_GROUP, WHOLE, Terms, group_name
from dashboard.records.grouping import suggest_groups
from dashboard.records.grouping.rules import split_key, title
from dashboard.report import Block, Control, Field, Fold, Note, ResultTable, Toolbar
from dashboard.report.formatting import counted, named, number, percent, quoted, shortened, titled
from dashboard.tables import Choice

_MOST_TEXTS, _MOST_CHOICES = 6, 500
_UNGROUPED = "(no group)"  # picks the orders that have none
_SET_APART = "Set apart: see Causes"
_FROM_TEXT = "The groups come from the words in each order; {share} of the {failures} are in one."
_NO_MATCH = "No order has these words of your rules: {words}."


def groups_tab(overview: Overview, terms: Terms, settings: OverviewSettings) -> list[Block]:
    keys = {name: overview.fleet.group_keys.get(name, name) or _UNGROUPED for name in overview.groups.index}
    shown = next((name for name, key in keys.items() if key == settings.shown_group), next(iter(keys)))
    choices = [Choice(key, group_name(name)) for name, key in list(keys.items())[:_MOST_CHOICES]]
    controls = [Control("shown_group", choices=choices, value=keys[shown])]
    if shown:
        controls += _rule_controls(keys[shown], choices)
    blocks: list[Block] = [_table(overview, terms, keys, shown), Toolbar(controls, "Correct a group")]
    jobs = overview.scope.jobs
    if (jobs["text"] != "").any():
        blocks.append(_commonest(jobs[jobs["group"] == shown], shown))
    blocks += _unmatched(overview, settings)
    if overview.fleet.groups_from == "text" or settings.new_group:
        blocks.append(_new_groups(jobs, settings))
    return [*blocks, *_other_rules(settings, keys[shown], choices)]


def _table(overview: Overview, terms: Terms, keys: dict[str, str], shown: str) -> ResultTable:
    groups, lead = overview.groups, overview.measures[0]
    total, failures = overview.total(lead), groups["repairs"].sum()
    names, apart = [name or NO_GROUP for name in groups.index], bool(overview.set_apart("repairs"))
    columns: list[tuple[Field, list]] = [(Field("Group"), names + [_SET_APART] * apart)]
    for measure in overview.measures:
        amounts = groups[measure].tolist() + [overview.set_apart(measure)] * apart
        columns.append((terms.field(measure), amounts))
        if measure == lead and total > 0:
            columns.append((Field("Share", percent), [amount / total for amount in amounts]))
    for column, heading in (("planned_cost", titled("Planned work", terms.currency)), ("planned", "Planned")):
        if groups[column].any():
            columns.append((Field(heading, WHOLE), groups[column].tolist() + [None] * apart))
            break
    caption = ""
    if overview.fleet.groups_from == "text" and failures:
        share = percent(overview.named_groups["repairs"].sum() / failures, 0)
        caption = _FROM_TEXT.format(share=share, failures=terms.failures)
    fields, cells = zip(*columns, strict=True)
    return ResultTable(
        "groups",
        "Each group",
        fields,
        list(zip(*cells, strict=True)),
        caption,
        "shown_group",
        [*keys.values(), *[_SET_APART] * apart],
        keys[shown],
        hint="Click a group to see and correct it below.",
    )


def _rule_controls(key: str, groups: list[Choice]) -> list[Control]:
    others = [choice for choice in groups if choice.value not in (key, _UNGROUPED)]
    return [
        Control("group_name", key),
        Control("group_merge", key, choices=others),
        Control("group_split", key),
        Control("group_words", key),
    ]


def _commonest(jobs: pd.DataFrame, group: str) -> ResultTable:
    counts = jobs["text"].value_counts().head(50 * _MOST_TEXTS)
    counts = counts[counts > 0]
    texts = pd.DataFrame({"text": counts.index.astype(str), "orders": counts.to_numpy()})
    alike = texts.groupby(texts["text"].str.casefold(), sort=False).agg({"text": "first", "orders": "sum"})
    rows = []
    for text, orders in alike.nlargest(_MOST_TEXTS, "orders").itertuples(index=False):
        first = jobs.iloc[int((jobs["text"] == text).to_numpy().argmax())]
        rows.append((shortened(text, 80) or "(empty)", orders, first["action"], first["position"]))
    fields = [Field("Text"), Field("Orders"), Field("Action"), Field("Position")]
    return ResultTable("texts", f"{group_name(group)}: the commonest texts", fields, rows)


def _new_groups(jobs: pd.DataFrame, settings: OverviewSettings) -> Toolbar:
    loose = jobs["text"][(jobs["group"] == "") & (jobs["failure"] > 0)]
    suggested = [
        Choice(
            one.word, f"{title(one.word)}: {counted(one.rows, 'order')}, such as {quoted(one.example, 32)}"
        )
        for one in suggest_groups(loose.array, 6)
        if one.word not in settings.new_group
    ]
    choices = [*(Choice(word, title(word)) for word in settings.new_group), *suggested]
    controls = [Control("new_group", label="Tick those that name a part", choices=choices)] * bool(choices)
    return Toolbar([*controls, Control("own_groups")], "Further groups")


def _unmatched(overview: Overview, settings: OverviewSettings) -> list[Block]:
    rules, present = settings.rules, set(overview.fleet.group_keys.values())
    made = {word: split_key(key, word) for key, words in rules.splits for word in words}
    made |= {", ".join(words): key for key, words in rules.words}
    missing = [word for word, key in made.items() if rules.merges_of(key)[-1] not in present]
    return [Note(_NO_MATCH.format(words=named(missing)), "warning")] if missing else []


def _other_rules(settings: OverviewSettings, shown: str, groups: list[Choice]) -> list[Block]:
    """A merged group has no row of its own, so this is where its rules are undone."""
    kinds = (
        ("group_name", "{group} is renamed to", settings.group_name),
        ("group_merge", "{group} is merged into", settings.group_merge),
        ("group_split", "{group} is split by", settings.group_split),
        ("group_words", "{group} also takes", settings.group_words),
    )
    controls = []
    for name, label, entries in kinds:
        for key, value in entries.items():
            if value and key != shown:
                targets = {value: Choice(value)} | {c.value: c for c in groups if c.value != _UNGROUPED}
                choices = list(targets.values()) if name == "group_merge" else None
                controls.append(Control(name, key, label.format(group=quoted(key)), choices))
    return (
        [Fold(f"Your rules for other groups: {number(len(controls))}", [Toolbar(controls)])]
        if controls
        else []
    )
