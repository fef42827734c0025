"""`locostd ranges learn`."""

import polars as pl
import pytest

import locostd
from tests.command import command
from tests.rules.causes.walkers import UNUSUAL, walker
from tests.tables import KNEE, put


def crouching(numbers):
    curves = UNUSUAL["crouch"][1]
    return pl.concat(walker(curves=curves, population="CP", number=n, cycles=4) for n in numbers)


@pytest.fixture
def learn(tmp_path):
    def learn(table, *options, out="ranges.yaml"):
        table.write_parquet(tmp_path / "trusted.parquet")
        return command(
            "ranges", "learn", tmp_path / "trusted.parquet", "-o", tmp_path / out, *options
        )

    return learn


@pytest.mark.parametrize("margin", [0, 1])
def test_what_was_learnt_from_passes_and_another_gait_does_not(learn, tmp_path, margin):
    result = learn(crouching(range(1, 6)), "--margin", margin)
    assert (result.status, result.err) == (0, "")
    assert "level_walking: 20 cycles, 18 variables" in result.out
    profile = tmp_path / "ranges.yaml"
    own = locostd.validate(tmp_path / "trusted.parquet", ranges=profile)
    assert (own.findings, own.pass_rates[0].passed) == ((), 20)
    assert locostd.validate(walker(), ranges=profile).pass_rates[0].passed == 0


def test_validate_prints_the_pass_rate(learn, tmp_path):
    learn(crouching([1, 2]))
    result = command("validate", tmp_path / "trusted.parquet", "--ranges", tmp_path / "ranges.yaml")
    assert "8 of 8" in result.text


def test_nothing_is_learnt_from_data_with_errors(learn, tmp_path):
    result = learn(put(crouching([1, 2]), KNEE, [5], 99.0))
    assert (result.status, "Nothing is learnt" in result.text) == (1, True)
    assert not (tmp_path / "ranges.yaml").exists()


def test_warnings_in_the_data_are_pointed_out(learn):
    result = learn(crouching([1, 2]).with_columns(-pl.col("^ankle_dorsiflexion_moment.*$")))
    assert (result.status, "sign-flipped" in result.err) == (0, True)


def test_a_repositorys_own_populations_are_no_error(learn, tmp_path):
    (tmp_path / "locostd.toml").write_text('extra_populations = ["ACL"]', encoding="utf-8")
    table = crouching([1, 2]).with_columns(pl.col("subject").str.replace("CP", "ACL"))
    assert learn(table).status == 1
    assert learn(table, "--config", tmp_path / "locostd.toml").status == 0


def test_too_few_cycles(learn):
    result = learn(crouching([1]))
    assert (result.status, "5 cycles or more" in result.text) == (2, True)


def test_another_kind_of_file_is_not_overwritten(learn, tmp_path):
    (tmp_path / "study.yaml").write_text("dataset: SIM\n", encoding="utf-8")
    assert learn(crouching([1, 2]), out="study.yaml").status == 2
    assert (tmp_path / "study.yaml").read_text(encoding="utf-8") == "dataset: SIM\n"
