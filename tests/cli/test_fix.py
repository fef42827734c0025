"""`locostd fix`, and the commands that findings print."""

import re
import shlex
from pathlib import Path

import polars as pl
import pytest

import locostd
from locostd.mending.catalogue import methods
from locostd.mending.files import parquet
from locostd.standard.codes import codes
from tests.command import command
from tests.example_study import contents
from tests.mending.spoiling import (
    ANGLES,
    DEGREES,
    KNEE,
    SECOND,
    G,
    foot_sensor,
    saved,
    scaled,
    shuffled,
    walks,
)
from tests.tables import label, time

CONTRA = "knee_flexion_angle_contra_rad"
ALL = pl.lit(True)


def swapped(table):
    pairs = {name: name.replace("_ipsi_", "_contra_") for name in table.columns if "_ipsi_" in name}
    pairs = {one: other for one, other in pairs.items() if other in table}
    return table.rename(pairs | {other: one for one, other in pairs.items()})


FAULTS = {
    "rows-shuffled": lambda: shuffled(time()),
    "column-legacy-name": lambda: walks().rename({"phase_ipsi": "phase_percent"}),
    "subject-id-invalid": lambda: label(walks(), subject="sim_ab1"),
    "cycle-key-duplicate": lambda: walks().with_columns(step=0),
    "time-unit-mismatch": lambda: scaled(foot_sensor(), "time_s", 1000, ALL),
    "acc-in-g": lambda: scaled(foot_sensor(), "^acc_.*$", 1 / G, ALL),
    "acc-scale": lambda: scaled(foot_sensor(), "^acc_.*$", G, ALL),
    "gyr-in-rad": lambda: scaled(foot_sensor(), "^gyr_.*$", 1 / DEGREES, ALL),
    "angle-in-degrees": lambda: scaled(walks(), ANGLES, DEGREES),
    "angle-scale": lambda: scaled(walks(), ANGLES, 1 / DEGREES),
    "angle-wrapped": lambda: walks().with_columns(pl.col(KNEE) + SECOND * 360 / DEGREES),
    "zero-filled": lambda: scaled(walks(), "^grf_.*$", 0),
    "sides-identical": lambda: walks().with_columns(pl.col(KNEE).alias(CONTRA)),
    "force-scale": lambda: scaled(walks(), "^grf_.*$", G),
    "moment-scale": lambda: scaled(walks(), "^.*_moment_.*$", 1000),
    "sides-swapped": lambda: swapped(walks()),
    "sign-flipped": lambda: scaled(walks(), KNEE, -1),
    "segment-chain-broken": lambda: scaled(segments(), "^shank_.*$", -1),
    "velocity-mismatch": lambda: scaled(walks(), "^.*_velocity_.*$", DEGREES),
}


def segments():
    hip = pl.col("hip_flexion_angle_ipsi_rad")
    return walks().with_columns(
        thigh_sagittal_angle_ipsi_rad=hip,
        shank_sagittal_angle_ipsi_rad=hip - pl.col(KNEE),
        foot_sagittal_angle_ipsi_rad=hip
        - pl.col(KNEE)
        + pl.col("ankle_dorsiflexion_angle_ipsi_rad"),
    )


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run_as_printed(path, code, *options):
    printed = command("validate", path, "--verbose", *options).out
    (block, *_) = (part for part in printed.split("\n\n") if f" {code} in " in part.split("\n")[0])
    result = command(*shlex.split(re.search(r"locostd (fix .*)", block)[1]))
    assert f"MENDED {code} in" in result.out
    assert not re.search(f"(ERROR|WARNING) {code}", result.out)
    assert result.status == 0


@pytest.mark.parametrize("code", FAULTS)
def test_the_command_that_a_finding_prints_mends_it(code):
    path = saved(FAULTS[code](), Path("my walks.parquet"))
    run_as_printed(path, code, "--set", "rate_hz=100")


@pytest.mark.parametrize("name", ["a.csv", "a.tsv", "-a.txt", "fixed.csv", "fixed.parquet"])
def test_it_does_so_whatever_the_file_is_called(name):
    run_as_printed(f"./{saved(FAULTS['angle-in-degrees'](), Path(name))}", "angle-in-degrees")


def test_every_printed_command_is_one_that_fix_takes():
    for name, code in codes().items():
        for wording in code.wordings.values():
            if re.search(r"\{(fix_command|or_run)\}|locostd fix", wording.fix):
                asked = re.findall(r"--apply ([\w-]+)", wording.fix)
                assert asked in ([], [name])
                assert asked or "{or_run}" in wording.fix or methods()[name].when == "always"
                assert name in FAULTS or methods()[name].how == "respell"
    assert methods().keys() <= codes().keys()


def test_the_exit_status_is_that_of_the_copy():
    saved(scaled(FAULTS["angle-in-degrees"](), "^grf_anterior_.*$", -1), Path("a.parquet"))
    assert command("fix", "a.parquet", "-o", "b.parquet", "--report", "b.html").status == 0
    assert "sign-flipped" in Path("b.html").read_text(encoding="utf-8")
    result = command("fix", "a.parquet", "-o", "c.parquet", "--fail-on", "warning")
    assert (result.status, Path("c.parquet").exists()) == (1, True)


def test_what_the_configuration_ignores_is_not_mended():
    saved(FAULTS["column-legacy-name"](), Path("a.parquet"))
    Path("locostd.toml").write_text('ignore = ["column-legacy-name"]')
    assert "Nothing was mended" in command("fix", "a.parquet", "-o", "b.parquet").out
    assert "MENDED" in command("fix", "a.parquet", "-o", "c.parquet", "--no-config").out


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        ("data/a.parquet -o data/a.parquet --overwrite", 2, "is never changed"),
        ("data/a.parquet -o other/../data/a.parquet --overwrite", 2, "is never changed"),
        ("data -o data/fixed", 2, "is never changed"),
        ("data -o . --overwrite", 2, "is never changed"),
        ("data/a.parquet -o other/b.parquet", 2, "Add --overwrite"),
        ("data -o other", 2, "Add --overwrite"),
        ("data -o other --overwrite", 2, "would be lost"),
        ("data/a.parquet -o other --overwrite", 2, "is in the way"),
        ("data/a.parquet -o b.csv", 2, "give -o b.parquet"),
        ("data -o b.parquet", 2, "give -o b."),
        ("nothing.csv -o b.csv", 2, "does not exist"),
        ("empty -o new/b", 2, "no table to check in empty"),
        ("data -o b --apply sign-fliped", 2, "Did you mean sign-flipped?"),
        ("data -o b --apply cycle-misaligned", 2, "cannot mend cycle-misaligned"),
        ("data -o b --set rate=3", 2, "is not an option"),
        ("other/b.parquet -o new/c.parquet", 1, "b.parquet: This is not a parquet file"),
        ("data/a.parquet -o other/b.parquet/c.parquet", 1, "could not be written"),
    ],
)
def test_a_refusal_leaves_everything_as_it_was(arguments, status, words):
    for folder in ("data", "other", "empty"):
        Path(folder).mkdir()
    saved(FAULTS["angle-in-degrees"](), Path("data/a.parquet"))
    Path("other/b.parquet").write_text("Years of work.")
    before = contents(Path()), sorted(Path().rglob("*"))
    result = command("fix", *arguments.split())
    assert (result.status, words in result.text) == (status, True), result.text
    assert (contents(Path()), sorted(Path().rglob("*"))) == before


@pytest.mark.parametrize("source", ["data", "data/a.parquet"])
@pytest.mark.parametrize("failure", [KeyboardInterrupt(), OSError(28, "No space left on device")])
def test_an_interrupted_run_keeps_the_earlier_copy(source, failure, monkeypatch):
    def fail(*arguments):
        raise failure

    Path("data").mkdir()
    out = source.replace("data", "out")
    saved(walks(), Path("data/a.parquet"))
    locostd.fix(source, out)
    saved(FAULTS["angle-in-degrees"](), Path("data/a.parquet"))
    before = contents(Path())
    with monkeypatch.context() as patch:
        patch.setattr(parquet, "_patched", fail)
        with pytest.raises((KeyboardInterrupt, locostd.SourceError)):
            locostd.fix(source, out, overwrite=True)
    assert contents(Path()) == before
    assert locostd.fix(source, out, overwrite=True).mends
    assert contents(Path()).keys() == before.keys()
    assert contents(Path()) != before
