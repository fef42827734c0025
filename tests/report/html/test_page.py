"""What the page says, for good data, bad data and no data."""

import shutil

import polars as pl
import pytest

from examples.simulate import phase_table
from tests.command import command
from tests.example_study import copy_study
from tests.real_data import DATA, needs_real_data
from tests.real_study import write_real_recipe
from tests.report.html.pages import MARKUP, hostile, report, report_of, times
from tests.tables import KNEE, MOMENT, phase, put


@pytest.fixture(scope="module")
def converted(tmp_path_factory):
    folder = tmp_path_factory.mktemp("Jo Bloggs")
    return report(folder, "convert", copy_study(folder), "-o", folder / "walks")


def test_a_conversion_tells_its_verdict_trials_subjects_and_provenance(converted):
    sections = converted.sections
    order = ["header", "checked", "trials", "subjects", "missing", "provenance", "gait", "footer"]
    assert [name for name in sections if name in order] == order
    assert "✔ Passed No findings in 2 tables, with 3 subjects, 1 task" in sections["header"]
    assert "6 converted" in sections["trials"]
    assert "SIM_AB01 12 " in sections["subjects"]
    assert "with the recipe study.yaml" in sections["provenance"]
    assert "S01/walk_fast_" in sections["provenance"]


def test_a_conversion_names_no_folder_of_the_sender(converted):
    assert "Bloggs" not in converted.source


def test_a_failed_trial_fails_the_page_and_comes_first(tmp_path):
    recipe = copy_study(tmp_path)
    for folder in ("S02", "S03"):
        shutil.rmtree(recipe.parent / folder)
    for path in recipe.parent.glob("S01/walk_fast*"):
        path.write_bytes(path.read_bytes()[:60])
    page = report(tmp_path, "convert", recipe, "-o", tmp_path / "out")
    assert page.status == 1
    assert "✖ Failed 1 failed trial" in page.sections["header"]
    assert "1 trial could not be converted" in page.sections["first"]
    assert tmp_path.name not in page.source


@pytest.mark.parametrize("names", [["walk.c3d"], ["walk.c3d", "walk2.c3d"]])
def test_a_conversion_that_writes_nothing_still_reports(tmp_path, names):
    for name in names:
        (tmp_path / name).write_bytes(b"\x02\x50 cut short")
    flags = "--from", "c3d", "--subject", "UM21_AB01", "--task", "level_walking"
    page = report(tmp_path, "convert", *tmp_path.glob("*.c3d"), "-o", tmp_path / "out", *flags)
    assert "✖ Failed" in page.sections["header"]
    assert "walk.c3d" in page.sections["trials"]
    assert tmp_path.name not in page.source


def test_the_gravest_finding_is_the_first_thing_to_do(tmp_path):
    table = times(phase(9, 3), KNEE, -1)
    page = report_of(tmp_path, times(table, KNEE, 57.29578, pl.col("subject") == "SIM_AB03"))
    first = page.sections["first"]
    assert "✖ Failed 1 error and 1 warning" in page.sections["header"]
    assert first.index("✖ Error") < first.index("locostd fix walk.parquet") < first.index("▲ Warn")
    assert "SIM_AB01 3 100% 100% ▲ Warning sign-flipped SIM_AB02" in page.sections["subjects"]
    anchors = {attributes["href"][1:] for tag, attributes in page.tags if tag == "a"}
    assert anchors <= {attributes.get("id") for _, attributes in page.tags}


@pytest.mark.parametrize(
    ("flags", "status", "verdict"),
    [((), 0, "✔ Passed, with warnings"), (("--fail-on", "warning"), 1, "✖ Failed")],
)
def test_the_verdict_is_that_of_the_exit_status(tmp_path, flags, status, verdict):
    page = report_of(tmp_path, times(phase(), KNEE, -1), *flags)
    assert page.status == status
    assert verdict in page.sections["header"]


def test_what_was_not_checked_and_what_is_missing(tmp_path):
    table = phase().with_columns(task=pl.lit("cutting"))
    page = report_of(tmp_path, put(table, MOMENT, range(225), float("nan")))
    assert "1 phase table, 900 rows" in page.sections["checked"]
    assert "cutting" in page.sections["checked"].partition("Not checked")[2]
    assert f"phase 25% {MOMENT}" in page.sections["missing"]
    assert "SIM_AB01 3 100% 33%" in page.sections["subjects"]


def test_findings_that_a_baseline_accepts_are_listed_apart(tmp_path):
    page = report_of(tmp_path, times(phase(), KNEE, 57.3), "--write-baseline", tmp_path / "b.json")
    assert "✔ Passed" in page.sections["header"]
    assert "angle-in-degrees" in page.sections["set-aside"]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("dataset_phase.parquet", b""),
        ("dataset_phase.parquet", b"PAR1 and no more"),
        ("dataset_phase.csv", b""),
        ("dataset_phase.csv", bytes(range(256)) * 9),
        ("dataset_phase.csv", b"subject,task,step,phase_ipsi\n"),
        ("dataset_phase.csv", f"phase_ipsi,{KNEE}\n0,1\n1,2,3\n2,x\n".encode()),
        ("dataset_time.csv", f"time_s,{KNEE}\n0,99\n".encode()),
        ("dataset_time.csv", f"time_s,step,{KNEE}\n,,inf\n,,1e308\n,,-1e308\n".encode()),
        ("back.sensor_data.csv", b"time_s,acc_x,acc_y,acc_z\n0,1e300,,\n0,,,\n-1,,,inf\n"),
        ("back.stride_list.csv", b"s_id,start,end\n0,5,\n1,9,2\n1,x,y\n"),
    ],
    ids=lambda value: value if isinstance(value, str) else len(value),
)
def test_a_broken_file_still_gives_a_report(tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    page = report(tmp_path, "validate", tmp_path / name)
    assert "✖ Failed" in page.sections["header"]
    assert name in page.sections["findings"]
    assert tmp_path.name not in page.source


def test_a_broken_file_costs_no_other_its_pictures(tmp_path):
    (tmp_path / "a_phase.parquet").write_bytes(b"PAR1")
    times(phase(), KNEE, -1).write_parquet(tmp_path / "b_phase.parquet")
    page = report(tmp_path, "validate", tmp_path)
    assert "a_phase.parquet" in page.sections["checked"].partition("Not checked")[2]
    assert page.panels("3 flagged cycles") and page.overviews


def test_the_page_stays_small_whatever_the_number_of_findings(tmp_path):
    table = phase_table(1).select(pl.selectors.exclude("subject", "task"))
    names = pl.DataFrame({"subject": [f"person {n} {'x' * 500}" for n in range(1500)]})
    rows = names.with_columns(task="subject").join(table.head(2), how="cross")
    page = report_of(tmp_path, rows.with_columns(pl.col("^.*_rad$") + 50))
    assert page.path.stat().st_size < 5e6
    assert "And 500 more subjects" in page.sections["subjects"]


def test_text_from_the_data_stays_text(tmp_path):
    page = report_of(tmp_path, hostile(times(phase(), KNEE, -1)), name="a&amp;b {{1}}.parquet")
    assert not {tag for tag, _ in page.tags} & {"script", "svg"}
    assert not [name for _, attributes in page.tags for name in attributes if name[:2] == "on"]
    assert all(attributes["src"][:5] == "data:" for tag, attributes in page.tags if tag == "img")
    assert MARKUP in page.text and "{{ 7*191 }}" in page.text and "a&amp;b {{1}}" in page.text
    assert "\x1b" not in page.source and "\u202e" not in page.source
    assert "could not be drawn" not in page.text
    labels = [text for _, figure in page.figures for text in figure.legends[0].texts]
    assert sum("$" in text.get_text() for text in labels) >= 2
    assert not any(text.get_parse_math() for text in labels)


@pytest.mark.parametrize("relative", [False, True])
def test_no_folder_of_the_sender_is_named(tmp_path, monkeypatch, relative):
    data, settings = tmp_path / "Jo Bloggs" / "o'clock trials", tmp_path / "Al Other" / "my rules"
    for folder in (data, settings, tmp_path / "here"):
        folder.mkdir(parents=True)
    (settings / "locostd.toml").write_text("", encoding="utf-8")
    (data / "dataset_time.parquet").write_bytes(b"PAR1")
    times(phase(), KNEE, 57.3).write_parquet(data / "dataset_phase.parquet")
    monkeypatch.chdir(tmp_path / "here")
    source = ".." / data.relative_to(tmp_path) if relative else data
    page = report(tmp_path, "validate", source, "--config", settings / "locostd.toml")
    assert "locostd fix" in page.text and "locostd.toml" in page.text
    assert not [name for name in ("Bloggs", "Al Other", tmp_path.name) if name in page.source]


def test_a_report_replaces_only_a_report(tmp_path):
    page = report_of(tmp_path, phase())
    assert report_of(tmp_path, phase()).source == page.source
    page.path.write_text("<p>My thesis", encoding="utf-8")
    result = command("validate", tmp_path / "walk.parquet", "--report", page.path)
    assert (result.status, page.path.read_text(encoding="utf-8")) == (2, "<p>My thesis")


@needs_real_data
def test_real_lab_trials(tmp_path):
    page = report(tmp_path, "convert", write_real_recipe(tmp_path), "-o", tmp_path / "real")
    assert len(page.overviews) == 3
    assert "could not be drawn" not in page.text
    assert DATA.as_posix() not in page.source


@needs_real_data
def test_real_wearables(tmp_path):
    source = DATA / "mobilised" / "lab" / "HA"
    page = report(tmp_path, "convert", source, "-o", tmp_path / "out", "--dataset", "MOB")
    assert "3 wearable recordings" in page.sections["header"]
    assert "13,759 samples, with 6 bouts" in page.sections["wearables"]
    close_up = page.panels("13,759 samples")[2]
    assert sum(len(lines.get_segments()) for lines in close_up.collections) >= 6  # of walking


def test_older_names_do_not_crowd_out_a_wrong_sign(tmp_path):
    table = times(phase_table(12, subjects=3), KNEE, -1).with_columns(task_info=None)
    table = table.rename(lambda name: name.replace("ankle_dorsiflexion", "ankle_flexion"))
    page = report_of(tmp_path, table, name="walk.csv")
    assert page.sections["first"].index("sign is reversed") < page.sections["first"].index("older")
    assert page.sections["findings"].count("Rename it") == 1
    assert "ankle_flexion_moment_contra_Nm_kg is an older name" in page.sections["findings"]
    assert "task_info" not in page.sections.get("missing", "")
