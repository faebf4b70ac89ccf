"""The two promises, against files that release 1.0 wrote. Never write those again: add new ones beside them.

results.json holds what that release computed for each scenario, with the first 25 items of each list.
"""

import importlib
import inspect
import json
import shutil
from functools import partial

import pytest

from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.analyses.framework.running import build_case
from dashboard.cli import main
from dashboard.exports import read_workbook_inputs
from dashboard.exports.reupload import RETIRED_SETTINGS
from dashboard.exports.text import json_lines
from dashboard.storage import LOCAL, Store
from dashboard.storage.exchange import import_file
from tests.conftest import ROOT

FOLDER = ROOT / "tests" / "fixtures" / "release-1.0"
RESULTS, NAMES = (json.loads((FOLDER / f"{name}.json").read_bytes()) for name in ("results", "names"))
# Sentences may be reworded, and a log's verdict follows its model of failure.
FREE_TO_CHANGE = {"verdict"}


def differences(released, now, path=""):
    if isinstance(released, dict) and isinstance(now, dict):
        for key in released.keys() - FREE_TO_CHANGE:
            yield from differences(released[key], now.get(key, "(gone)"), f"{path}.{key}")
    elif isinstance(released, list) and isinstance(now, list) and len(released) == len(now[:25]):
        for at, pair in enumerate(zip(released, now, strict=False)):
            yield from differences(*pair, f"{path}[{at}]")
    elif now != (pytest.approx(released, rel=1e-5, abs=1e-9) if isinstance(released, float) else released):
        yield f"{path}: {released!r:.80} is now {now!r:.80}"


def assert_gives_its_result(title, name, inputs, read_upload=None):
    analysis = CATALOGUE[name].load()
    report = analysis.run(build_case(analysis, inputs, read_upload))
    assert list(differences(RESULTS[title], json.loads("".join(json_lines(report))))) == []


def scenarios_in(store):
    return {each.name: store.scenarios.get(LOCAL, each.id) for each in store.scenarios.list(LOCAL)}


@pytest.fixture(scope="module")
def database(tmp_path_factory):
    copy = tmp_path_factory.mktemp("released") / "fleetrisk.sqlite3"
    shutil.copy(FOLDER / copy.name, copy)
    store = Store(copy)
    yield store
    store.close()


@pytest.mark.parametrize("title", RESULTS)
def test_a_scenario_in_the_database_gives_its_result(database, title):
    scenario = scenarios_in(database)[title]
    assert_gives_its_result(title, scenario.analysis, scenario.inputs, partial(database.uploads.read, LOCAL))


def test_the_scenario_file_holds_the_same_scenarios(database, tmp_path):
    store = Store(tmp_path / "new.sqlite3")
    import_file(store, LOCAL, (FOLDER / "scenarios.json").read_bytes(), "scenarios.json")
    imported, stored = ({name: s.inputs for name, s in scenarios_in(db).items()} for db in (store, database))
    (file,) = imported["own-records"].files
    assert store.uploads.read(LOCAL, file.key) == database.uploads.read(LOCAL, file.key)
    store.close()
    assert imported == stored
    assert imported.keys() == RESULTS.keys()


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.xlsx")), ids=lambda path: path.stem)
def test_a_workbook_gives_its_result(path):
    assert_gives_its_result(path.stem, *read_workbook_inputs(path.read_bytes()))


@pytest.mark.parametrize(
    ("command", "title"), [("plan", "own-plan"), ("flat-rate", "own-contract"), ("risk", "own-risk")]
)
def test_a_workbook_gives_its_result_on_the_command_line(command, title, capsys):
    files = [str(FOLDER / f"{title}.xlsx")] * (2 if command == "risk" else 1)
    assert main([command, *files, "--json"]) == 0
    assert list(differences(RESULTS[title], json.loads(capsys.readouterr().out))) == []


@pytest.mark.parametrize("name", NAMES["analyses"])
def test_settings_columns_and_options_keep_their_names(name, capsys):
    released, analysis = NAMES["analyses"][name], CATALOGUE[name].load()
    settings = {setting.name: {choice.value for choice in setting.choices} for setting in analysis.settings}
    assert released["settings"].keys() - settings.keys() - RETIRED_SETTINGS == set()
    for setting, choices in released["settings"].items():
        assert set(choices) <= settings.get(setting, set(choices)), setting
    for table, columns in released["tables"].items():
        assert set(columns) <= {column.name for column in analysis.table(table).columns}
    for command, options in released["commands"].items():
        with pytest.raises(SystemExit):
            main([command, "--help"])
        assert set(options) - set(capsys.readouterr().out.replace(",", " ").split()) == set()


@pytest.mark.parametrize("path", NAMES["core"])
def test_a_call_written_for_the_release_still_binds(path):
    package, _, name = path.rpartition(".")
    found, released = getattr(importlib.import_module(package), name), NAMES["core"][path]
    assert set(released["members"]) - {*dir(found), *vars(found)} == set()
    if parameters := released["parameters"]:
        signature = inspect.signature(found)
        positional = [name for name, keyword_only, _ in parameters if not keyword_only]
        assert list(signature.bind_partial(*positional).arguments) == positional
        signature.bind(**{name: None for name, _, _ in parameters})
        signature.bind(**{name: None for name, _, optional in parameters if not optional})
