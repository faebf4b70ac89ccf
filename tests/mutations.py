"""Changes that a user might make to an example's inputs, drawn from a seed."""

import random
from dataclasses import replace

from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.analyses.framework.inputs import FileRef
from dashboard.analyses.framework.running import example_inputs

NUMBERS = ("0", "1", "2", "0.5", "-1", "1e-300", "1e-12", "1e-6", "0.999999999", "1e6", "1e12", "1e300")
FACTORS = (0, 1e-300, 1e-12, 1e-3, 1e3, 1e12, 1e290)
DATES = ("1900-01-01", "1970-01-01", "2024-02-29", "2200-12-31", "9999-12-31")
TEXTS = ("Przekładnia główna " * 15, "x" * 200, "0", "<b>{a}</b> %s", "gone")


def mutated(name, seed):
    """Inputs with one to three changes, the bytes of their files by key, and the changes in words."""
    chance = random.Random(f"{name} {seed}")
    analysis = CATALOGUE[name].load()
    example = chance.choice(analysis.examples)
    inputs, steps = example_inputs(name, example.key), [f"example {example.key}"]
    files = {file: content() for file, content in example.files.items()}
    for _ in range(chance.choice((1, 1, 2, 3))):
        filled = [spec for spec in analysis.tables if inputs.tables.get(spec.name)]
        if chance.random() < 0.45 or not (filled or files):
            setting = chance.choice(analysis.settings)
            text = _setting_text(setting, inputs, chance)
            inputs, step = inputs.with_settings(**{setting.name: text}), f"{setting.name} = {text!r:.60}"
        elif filled:
            spec = chance.choice(filled)
            rows, step = _changed_rows(spec, inputs.tables[spec.name], chance)
            inputs, step = inputs.with_table(spec.name, rows), f"{spec.name}: {step}"
        else:
            file = chance.choice(sorted(files))
            files[file], step = _changed_file(files[file], chance)
        steps.append(step)
    # Results are remembered by a file's key, so a changed file needs its own.
    keys = {file: f"{file} {hash(content)}" for file, content in files.items()}
    inputs = replace(inputs, files=[FileRef(file, key) for file, key in keys.items()])
    return inputs, {keys[file]: content for file, content in files.items()}, "; ".join(steps)


def _text(column, chance):
    """Mostly a value that the column allows, since a refused one never reaches the analysis."""
    if column.kind == "flag":
        return chance.choice(("yes", "no"))
    if column.kind == "date":
        return chance.choice(DATES)
    if column.kind == "choice" or (column.choices and chance.random() < 0.4):
        return chance.choice([choice.value for choice in column.choices] or TEXTS)
    if column.kind in ("text", "id"):
        return chance.choice(TEXTS)
    ends = [f"{end:.12g}" for end in (column.minimum, column.maximum) if end is not None]
    return chance.choice([text for text in NUMBERS if _allowed(column, float(text))] + ends * 2)


def _allowed(column, value):
    return (
        (column.minimum is None or value >= column.minimum)
        and (column.maximum is None or value <= column.maximum)
        and (column.above is None or value > column.above)
        and (column.below is None or value < column.below)
        and (column.kind != "integer" or value.is_integer())
    )


def _setting_text(setting, inputs, chance):
    names = [next(iter(row.values()), "") for rows in inputs.tables.values() for row in rows] or ["gone"]
    refers = setting.kind in ("text", "id") and chance.random() < 0.5
    text = chance.choice(names) if refers else _text(setting, chance)
    value = [text] if setting.many else text
    return {chance.choice(names): value} if setting.keyed else value


def _changed_rows(spec, rows, chance):
    rows, at = [dict(row) for row in rows], chance.randrange(len(rows))
    shapes = {
        "no rows": [],
        f"only row {at + 1}": [rows[at]],
        "the first two rows": rows[:2],
        f"without row {at + 1}": rows[:at] + rows[at + 1 :],
        f"row {at + 1} twice": [*rows, rows[at]],
        "a blank row": [*rows[:at], {}, *rows[at:]],
    }
    if chance.random() < 0.25:
        step = chance.choice(list(shapes))
        return shapes[step], step
    numeric = [column for column in spec.columns if column.kind in ("number", "integer")]
    column = chance.choice([*spec.columns, *numeric, *numeric])
    if column.kind == "number" and chance.random() < 0.25:
        factor = chance.choice(FACTORS)
        scaled = [{**row, column.name: _scaled(row.get(column.name, ""), factor)} for row in rows]
        return scaled, f"{column.name} times {factor:g}"
    text = "" if chance.random() < 0.12 else _text(column, chance)
    everywhere = chance.random() < 0.35
    for row in rows if everywhere else [rows[at]]:
        row[column.name] = text
    return rows, f"{column.name} = {text!r:.40} in {'every row' if everywhere else f'row {at + 1}'}"


def _scaled(text, factor):
    try:
        return repr(float(text) * factor)
    except ValueError:
        return text


def _changed_file(content, chance):
    header, *lines = content.decode().splitlines()
    if not lines or chance.random() < 0.4:
        count, times = chance.choice((0, 1, 2, 3, 10, 40)), chance.choice((1, 1, 2))
        lines, step = lines[:count] * times, f"the first {count} lines, {times} times"
    else:
        column, every = chance.randrange(header.count(",") + 1), chance.choice((1, 2, 25, len(lines)))
        text = chance.choice(("", *NUMBERS, *DATES, *TEXTS))
        cells = [line.split(",") for line in lines]
        for row in cells[::every]:
            row[column : column + 1] = [text]
        lines = [",".join(row) for row in cells]
        step = f"column {column + 1} = {text!r:.40} in one line of {every}"
    return "\n".join([header, *lines, ""]).encode(), step
