import json
import os
import subprocess
import sys
from unittest.mock import Mock

import pytest

from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.cli import main

COMMANDS = [command for entry in CATALOGUE.values() for command in entry.commands]


@pytest.fixture
def tram(examples):
    return examples / "tram-components.csv"


def run(capsys, *arguments):
    status = main([str(argument) for argument in arguments])
    return status, *capsys.readouterr()


def test_the_catalogue_lists_each_analysis_s_commands():
    for entry in CATALOGUE.values():
        assert entry.load().name == entry.name
        assert tuple(command.name for command in entry.load().commands) == entry.commands


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(command, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([command, "--help"])
    assert "--json" in capsys.readouterr().out


def test_a_command_does_not_load_the_web_stack(tram):
    script = (
        "import sys; from dashboard.cli import main; main(['plan', sys.argv[1]]);"
        "print(sorted({'dash', 'flask', 'plotly', 'sqlalchemy', 'scipy.stats'} & set(sys.modules)))"
    )
    printed = subprocess.run([sys.executable, "-c", script, tram], capture_output=True, text=True, check=True)
    assert "every 53 days" in printed.stdout
    assert printed.stdout.endswith("[]\n")


@pytest.mark.skipif(
    sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2, reason="counts threads in /proc"
)
@pytest.mark.parametrize("asked", [{}, {"OPENBLAS_NUM_THREADS": "2"}, {"OMP_NUM_THREADS": "2"}])
def test_linear_algebra_gets_spare_threads_only_on_request(asked):
    script = "import dashboard.cli, numpy, os; print(len(os.listdir('/proc/self/task')))"
    inherited = {name: value for name, value in os.environ.items() if not name.endswith("_NUM_THREADS")}
    threads = subprocess.check_output([sys.executable, "-c", script], env=inherited | asked)
    assert int(threads) == (2 if asked else 1)


def test_a_bad_cell_is_named_by_file_row_and_column(tram, tmp_path, capsys):
    broken = tmp_path / "broken.csv"
    broken.write_text(tram.read_text().replace("68.55556", "soon"))
    status, out, err = run(capsys, "plan", broken, "--json")
    assert (status, out) == (2, "")
    assert f'{broken}, row 4, column "mean", value "soon"' in err


def test_a_fault_found_by_the_core_gets_the_file_s_row(tram, tmp_path, capsys):
    broken = tmp_path / "broken.csv"
    broken.write_text("Depot north\n\n" + tram.read_text().replace("0.5,240", "0.1,240"))
    status, _, err = run(capsys, "plan", broken)
    assert status == 2
    assert 'row 7, column "severity"' in err


def test_a_bad_option_and_a_missing_file_are_named(tram, capsys):
    assert '"--step", value "-1"' in run(capsys, "plan", tram, "--step=-1")[2]
    status, _, err = run(capsys, "plan", "absent.csv")
    assert status == 2
    assert "absent.csv: The file cannot be opened" in err


@pytest.mark.parametrize(("error", "said"), [(KeyError("x"), "itself failed"), (MemoryError(), "memory")])
def test_a_failure_is_one_line(tram, monkeypatch, capsys, error, said):
    monkeypatch.setattr("dashboard.cli.analyse.report_text", Mock(side_effect=error))
    status, _, err = run(capsys, "plan", tram)
    assert (status, err.count("\n")) == (1, 1)
    assert said in err


def test_an_open_question_names_the_option_that_settles_it(tmp_path, capsys):
    table = tmp_path / "one.tsv"
    table.write_text("code\tdistribution\tlasts\tseverity\tcost\nA\texponential\t1,250\tgreen\t10\n")
    assert "--column" in run(capsys, "plan", table)[2]
    assert "--decimal point" in run(capsys, "plan", table, "--column", "mean=lasts")[2]
    out = run(capsys, "plan", table, "--column", "mean=lasts", "--decimal", "point", "--json")[1]
    assert json.loads(out)["components"][0]["limit"] == 4 * 1250  # the mean plus three standard deviations


def test_a_unit_in_a_header_labels_the_answer(tmp_path, capsys):
    table = tmp_path / "km.csv"
    table.write_text("code,distribution,mean [km],severity,cost\nA,exponential,1000,green,10\n")
    assert "4,000 km" in json.loads(run(capsys, "plan", table, "--json")[1])["answer"]
    assert "in km, but the other inputs are in days" in run(capsys, "plan", table, "--work-unit", "days")[2]
