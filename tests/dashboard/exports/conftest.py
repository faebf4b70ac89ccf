from functools import cache

import pytest

from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.analyses.framework.running import build_case, example_inputs
from dashboard.exports import Subject


def computed(analysis_name, inputs, name="Today", note="", read_upload=None):
    entry = CATALOGUE[analysis_name]
    case = build_case(entry.load(), inputs, read_upload)
    return Subject(name, note, entry, inputs, case, entry.load().run(case))


@cache
def computed_example(analysis_name, key=""):
    return computed(analysis_name, example_inputs(analysis_name, key))


@pytest.fixture(scope="session")
def scenario():
    return computed


@pytest.fixture(scope="session")
def example():
    return computed_example
