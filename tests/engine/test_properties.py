"""Generated tables, with and without planted breaches."""

import math

import pandera.errors
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import locostd
from locostd import validate
from locostd.engine.assembly import assemble
from locostd.engine.checking import open_check
from locostd.engine.discovery import discover
from locostd.engine.settings import Settings
from locostd.engine.sources.parquet import ParquetSource
from tests.tables import KNEE, MOMENT, codes, label, phase, put, time, without


def repeat_cycle_key(frame, row):
    subject, step = frame[row, "subject"], frame[row, "step"]
    mine = (pl.col("subject") == subject) & (pl.col("step") == step)
    return frame.with_columns(step=pl.when(mine).then(int(step == 0)).otherwise("step"))


def mid_cycle(row):
    return row - row % 149 + 20 + row % 100


IN_ANY_TABLE = {
    "column-missing": lambda frame, row: frame.drop("task_id"),
    "column-type": lambda frame, row: frame.with_columns(pl.col(MOMENT).cast(pl.String)),
    "column-unknown": lambda frame, row: frame.with_columns(mood=pl.lit(1.0)),
    "value-infinite": lambda frame, row: put(frame, KNEE, row, math.inf),
    "value-missing": lambda frame, row: put(frame, "step", row, None),
    "angle-out-of-bounds": lambda frame, row: put(frame, KNEE, row, 3.5),
    "subject-id-invalid": lambda frame, row: label(frame, subject="first"),
    "task-unknown": lambda frame, row: label(frame, task="moonwalk"),
    "task-info-invalid": lambda frame, row: label(frame, task_info="fast"),
    "metadata-conflict": lambda frame, row: label(frame, task_info="incline_deg:12"),
    "rows-shuffled": lambda frame, row: frame.sample(fraction=1, shuffle=True, seed=row),
}
BREACHES = {
    phase: IN_ANY_TABLE
    | {
        "cycle-length": without,
        "cycle-key-duplicate": repeat_cycle_key,
        "phase-grid": lambda frame, row: put(frame, "phase_ipsi", row, 33.3),
    },
    time: IN_ANY_TABLE
    | {
        "time-not-increasing": lambda frame, row: put(frame, "time_s", mid_cycle(row), 0.0),
        "time-gap": lambda frame, row: without(frame, mid_cycle(row)),
    },
}


@st.composite
def tables(draw, make):
    subjects = draw(st.integers(1, 3))
    frame = make(subjects * draw(st.integers(2, 4)), subjects, draw(st.integers(0, 5)))
    if draw(st.booleans()):
        frame = frame.with_columns(pl.col(KNEE, MOMENT).cast(pl.Float32))
    if draw(st.booleans()):
        start = draw(st.integers(0, frame.height - 1))
        frame = put(
            frame, MOMENT, range(start, start + 200), draw(st.sampled_from([None, math.nan]))
        )
    return frame.select(draw(st.permutations(frame.columns)))


@st.composite
def spoiled_tables(draw, make):
    frame = draw(tables(make))
    kinds = [code for code in BREACHES[make] if code not in ("column-missing", "column-type")]
    for code in draw(st.lists(st.sampled_from(kinds), max_size=4)):
        row = draw(st.integers(0, frame.height - 150))
        if frame[row, "step"] is not None:
            frame = BREACHES[make][code](frame, row)
    return frame


@pytest.mark.parametrize("make", [phase, time])
@given(data=st.data())
def test_generated_tables_pass(make, data):
    assert codes(validate(data.draw(tables(make)))) == []


@pytest.mark.parametrize(
    ("make", "code"), [(make, code) for make in BREACHES for code in BREACHES[make]]
)
@settings(max_examples=4)
@given(data=st.data())
def test_one_breach_gives_exactly_its_code(make, code, data):
    frame = data.draw(tables(make))
    row = data.draw(st.integers(0, frame.height - 1))
    assert codes(validate(BREACHES[make][code](frame, row))) == [code]


@pytest.mark.parametrize("make", [phase, time])
@settings(max_examples=12)
@given(data=st.data(), batch_rows=st.integers(100, 700))
def test_findings_do_not_depend_on_the_batch_size(make, data, batch_rows):
    frame = data.draw(spoiled_tables(make))
    assert validate(frame, batch_rows=batch_rows) == validate(frame)


@pytest.mark.parametrize("make", [phase, time])
@settings(max_examples=10)
@given(data=st.data(), group_rows=st.integers(100, 500))
def test_findings_do_not_depend_on_the_ranges_of_rows(make, data, group_rows, tmp_path_factory):
    path = tmp_path_factory.mktemp("ranges") / "table.parquet"
    data.draw(spoiled_tables(make)).write_parquet(path, row_group_size=group_rows)
    source = ParquetSource(path)
    check = open_check(discover([path]).tables[0], source, Settings(batch_rows=250))
    cuts = sorted(data.draw(st.sets(st.sampled_from(source.header.entry_rows), min_size=1)))
    starts = [0, *(row + 1 for row in cuts)]
    merged = None
    for start, stop in zip(starts, [*starts[1:], None], strict=True):
        merged = check.plan.merge(merged, check.scan(start, stop))
    in_ranges, whole = assemble([check.finish(merged)]), validate(path)
    assert (in_ranges.findings, in_ranges.files) == (whole.findings, whole.files)


def pandera_codes(datatype, frame):
    try:
        locostd.schema(datatype).to_pandera().validate(frame, lazy=True)
    except pandera.errors.SchemaErrors as errors:
        names = (getattr(error.check, "name", "column-missing") for error in errors.schema_errors)
        return sorted(set(names))
    return []


def errors(report):
    return sorted({finding.code for finding in report.findings if finding.severity == "error"})


ODD_NUMBERS = st.sampled_from([math.nan, None, math.inf, -math.inf, 3.2, -3.2])
ODD_CELLS = st.one_of(
    st.tuples(st.just(KNEE), ODD_NUMBERS),
    st.tuples(st.sampled_from([MOMENT, "time_s"]), st.sampled_from([math.nan, None, math.inf])),
    st.tuples(st.just("step"), st.sampled_from([None, math.nan, 0.5, math.inf])),
    st.tuples(st.just("subject"), st.sampled_from([None, "", "nobody"])),
    st.tuples(st.just("task_info"), st.sampled_from([None, "", "fast", "steps: 2"])),
    st.tuples(st.just("reference_side"), st.sampled_from([None, "left", "L"])),
)


@pytest.mark.parametrize("lazy", [False, True], ids=["eager", "lazy"])
@given(cells=st.lists(st.tuples(st.integers(0, 297), ODD_CELLS), max_size=3))
def test_pandera_agrees_on_a_time_table(lazy, cells):
    frame = time(2, 1).with_columns(reference_side=pl.lit("right"))
    for row, (column, value) in cells:
        frame = put(frame, column, row, value)
    frame = frame.lazy() if lazy else frame
    assert pandera_codes("time", frame) == errors(validate(frame))


@pytest.mark.parametrize("lazy", [False, True], ids=["eager", "lazy"])
@given(
    column=st.sampled_from(["s_id", "start", "end", "length_m"]),
    value=st.sampled_from([math.nan, None, math.inf, -math.inf, -1.0, 0.0, 1.0]),
)
def test_pandera_agrees_on_a_stride_list(lazy, column, value):
    strides = {"s_id": [0, 1], "start": [0.0, 110.0], "end": [110.0, 220.0], "length_m": [1.2, 1.3]}
    frame = put(pl.DataFrame(strides), column, 1, value)
    frame = frame.lazy() if lazy else frame
    assert pandera_codes("stride_list", frame) == errors(validate(frame))


@pytest.mark.parametrize("code", ["column-missing", "column-type"])
def test_pandera_agrees_on_the_header(code):
    assert pandera_codes("phase", IN_ANY_TABLE[code](phase(), 0)) == [code]


def test_pandera_takes_old_names_and_pandas_and_gives_the_frame_back():
    frame = phase().rename({"phase_ipsi": "phase_percent"}).to_pandas()
    assert locostd.schema("phase").to_pandera().validate(frame) is frame
    assert locostd.schema("phase").to_pandera().validate(phase()).equals(phase())


def test_a_user_can_extend_the_pandera_schema():
    import pandera.polars as pa

    schema = locostd.schema("phase").to_pandera()
    stricter = schema.update_column(KNEE, checks=[pa.Check.lt(0.1)])
    with pytest.raises(pandera.errors.SchemaError, match="less_than"):
        stricter.validate(phase().lazy())
    with pytest.raises(pandera.errors.SchemaError, match="value-infinite"):
        schema.validate(put(phase(), KNEE, 0, math.inf).lazy())
