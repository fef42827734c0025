"""Real data from other labs: nothing is found in it, and what is planted is named."""

import polars as pl
import pytest

import locostd
from benchmarks.causes.corpus import convert_real, normative_means
from benchmarks.causes.evaluation import evaluate
from tests.real_data import DATA, needs_real_data
from tests.rules.causes.cases import causes

pytestmark = needs_real_data


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    return convert_real(DATA, tmp_path_factory.mktemp("real"))


@pytest.mark.parametrize("kind", ["phase", "time"])
def test_unspoiled_trials_have_no_cause(tables, kind):
    assert causes(tables[kind]) == []


def test_the_published_means_have_no_cause():
    assert causes(normative_means(DATA)) == []


def test_crouch_gait_is_only_noted(tables):
    findings = locostd.validate(tables["phase"].filter(subject="STAN_CP04")).findings
    assert {(f.code, f.severity) for f in findings if f.subjects} == {("range-unusual", "info")}


def test_cycles_from_a_sensor_on_a_person_with_ms_have_no_cause(tmp_path):
    locostd.convert(DATA / "mobilised/lab/MS/001", tmp_path / "ms", subject="MOB_MS01")
    table = pl.read_parquet(tmp_path / "ms/dataset_phase.parquet")
    assert table.height > 1500
    assert causes(table) == []


@pytest.mark.parametrize("kind", ["phase", "time"])
def test_planted_faults_are_named_and_no_mend_does_harm(tables, kind):
    short = tables[kind].filter(pl.int_range(pl.len()).over("subject") < 900)
    results = list(evaluate(short, kind))
    assert sum(result.named and not result.wrong for result in results) >= 0.95 * len(results)
    assert [(r.subject, r.planting.name) for r in results if r.harmed] == []
