"""Runs the risk and strategy pages without a browser."""

from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.framework.running import build_case, example_inputs, locating
from dashboard.analyses.transfers import transfers_of
from dashboard.report import Note, flatten

BUSES = example_inputs("risk")
FUNDED = example_inputs("risk", "bus-measures")
# Ten vehicles for a year: 100 orders that cost 30,000 and take 400 hours in all.
WORK = Inputs(
    {"work": [{"group": "Doors", "orders": "100", "mean_hours": "4", "mean_cost": "300"}]},
    {"fleet_size": "10", "currency": "EUR"},
)
FLEET = ["--fleet-size", "149", "--vehicles-needed", "126", "--target-income", "500000"]


def case_of(name, inputs):
    return build_case(CATALOGUE[name].load(), inputs)


def report_of(name, inputs):
    analysis, case = CATALOGUE[name].load(), case_of(name, inputs)
    with locating(analysis, case):
        return analysis.run(case)


def blocks_of(report):
    return list(
        flatten([*report.main(), *(block for section in report.sections for block in section.build())])
    )


def block(report, key):
    return next(block for block in blocks_of(report) if getattr(block, "key", "") == key)


def notes(blocks):
    return " ".join(f"{each.title} {each.text}" for each in flatten(blocks) if isinstance(each, Note))


def with_measures(inputs, *rows):
    columns = ("measure", "hazard", "less_often", "shorter", "yearly_cost")
    return inputs.with_table("measures", [dict(zip(columns, map(str, row), strict=False)) for row in rows])


def transferred(name, key, inputs):
    transfer = transfers_of(name)[key]
    return transfer.apply(case_of(transfer.source, inputs), inputs)


def model(states, transitions="run fix 1, fix run 1", **settings):
    """Rows are split at commas and cells at spaces; a dot is an empty cell."""

    def rows(text, columns):
        return [
            {
                column: "" if cell == "." else cell
                for column, cell in zip(columns.split(), row.split(), strict=False)
            }
            for row in text.split(", ")
        ]

    tables = {
        "states": rows(states, "state mean_hours income_per_hour available hazard option"),
        "transitions": rows(transitions, "from to weight"),
    }
    return Inputs(tables, settings)
