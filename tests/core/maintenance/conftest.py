import csv

import pytest

from core.lifetimes import Lifetime
from core.maintenance import Component


@pytest.fixture(scope="session")
def tram(examples):
    with (examples / "tram-components.csv").open(encoding="utf-8") as file:
        return [
            Component(
                row["code"],
                Lifetime.from_moments(row["distribution"], float(row["mean"]), float(row["std"])),
                float(row["severity"]),
                float(row["cost"]),
                std=float(row["std"]),
            )
            for row in csv.DictReader(file)
        ]
