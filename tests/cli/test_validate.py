import json
import math
import subprocess
import sys

import jsonschema
import pytest

import locostd
from locostd.standard.tables import datatype_names
from tests.command import command
from tests.tables import KNEE, label, phase, put


@pytest.fixture
def tables(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    phase().write_parquet("good.parquet")
    label(phase(), task="moonwalk").write_parquet("odd.parquet")
    put(phase(), KNEE, 3, math.inf).write_csv("bad.csv")


@pytest.mark.parametrize(
    ("arguments", "status", "said"),
    [
        (["good.parquet"], 0, "PASSED: no findings"),
        (["odd.parquet"], 0, "PASSED: 1 warning"),
        (["odd.parquet", "--fail-on", "warning"], 1, "FAILED: 1 warning"),
        (["bad.csv"], 1, "line 5 (inf)"),
        (["good.parquet", "--type", "time"], 1, "column-missing"),
        (["good.parquet", "--type", "phaze"], 2, "Did you mean phase?"),
        (["good.parquet", "--set", "jobs=2"], 2, "not an option"),
        (["good.parquet", "--ranges", "none.yaml"], 2, "does not exist"),
        (["good.parquet", "none.parquet"], 2, "does not exist"),
        ([""], 2, "No path"),
    ],
)
def test_exit_status(tables, arguments, status, said):
    result = command("validate", *arguments)
    assert result.status == status
    assert said in result.text
    assert bool(result.err) == (status == 2)


def test_json_is_strict_and_follows_its_schema(tables):
    printed = command("validate", ".", "--format", "json").out
    report = json.loads(printed, parse_constant=pytest.fail)
    schema = json.loads(command("schema", "report").out)
    jsonschema.Draft202012Validator.check_schema(schema)
    jsonschema.validate(report, schema)
    assert (report["format_version"], report["ok"]) == (1, False)
    report["findings"][0]["severity"] = "fatal"
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(report, schema)


def test_raise_on_error(tables):
    locostd.validate("odd.parquet").raise_on_error()
    with pytest.raises(locostd.LocostdError, match=r"bad\.csv: value-infinite") as raised:
        locostd.validate("bad.csv").raise_on_error()
    assert not raised.value.report.ok


@pytest.mark.parametrize("name", ["good.parquet", "bad.csv"])
def test_validation_loads_no_heavy_library(tables, name):
    script = (
        "import sys, locostd.cli\n"
        "try: locostd.cli.run(['validate', sys.argv[1]])\n"
        "finally: print(*sys.modules, file=sys.stderr)"
    )
    done = subprocess.run([sys.executable, "-c", script, name], capture_output=True, text=True)
    assert "1 table" in done.stdout
    heavy = {"pandas", "pandera", "scipy", "numba", "matplotlib", "rich", "jsonschema"}
    assert heavy.isdisjoint(done.stderr.split())


@pytest.mark.parametrize("datatype", datatype_names())
def test_schema_shows_every_required_column(datatype):
    columns = json.loads(command("schema", datatype, "--format", "json").out)["columns"]
    text = command("schema", datatype).out
    assert columns
    assert all(name in text for name, column in columns.items() if column["required"])
    assert datatype in command("schema").out
    assert locostd.schema(datatype).to_pandera().columns.keys() == columns.keys()


@pytest.mark.parametrize("document", ["manifest", "recipe"])
def test_schema_prints_json_schemas(document):
    jsonschema.Draft202012Validator.check_schema(json.loads(command("schema", document).out))


def test_schema_suggests_a_datatype():
    result = command("schema", "stridelist")
    assert (result.status, "Did you mean stride_list?" in result.err) == (2, True)
