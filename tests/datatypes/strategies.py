"""Calls to the datatype functions on tables that are right or nearly so, as JSON."""

from hypothesis import strategies as st

from locostd import datatypes as dt

NAN = float("nan")
STRIDE_TYPES = ["segmented", "min_vel", "ic"]
seldom = st.sampled_from([False] * 7 + [True])


@st.composite
def table(draw, columns, keys=(), *, spoil=True):
    """Shuffle the columns, perhaps lose one, and move some to the index."""
    columns = draw(st.permutations(columns))
    if spoil and draw(seldom):
        columns = columns[1:]
    names = [name for name, _, _ in columns]
    movable = [name for name in names if name in keys or (spoil and draw(seldom) and draw(seldom))]
    index = draw(st.lists(st.sampled_from(movable), unique=True)) if movable else []
    return {"columns": columns, "index": index}


@st.composite
def ids(draw, name, rows, spoil):
    values = draw(st.permutations(range(rows)))
    if spoil and rows > 1 and draw(seldom):
        return [name, "float64", [draw(st.sampled_from([values[1], NAN])), *values[1:]]]
    return [name, "object", [f"0_{v}" for v in values]] if draw(seldom) else [name, "int64", values]


@st.composite
def strides(draw, kind=None, *, spoil=True, extra=("gsd_id", "foot")):
    kind = kind or draw(st.sampled_from(STRIDE_TYPES))
    rows = draw(st.integers(0, 7))
    events = {name: [] for name in ("start", "end", *dt.SL_EVENT_ORDER[kind])}
    start = 50
    for _ in range(rows):
        start += draw(st.sampled_from([0, 0, 0, 30, -5]))
        first = dt.SL_EVENT_ORDER[kind].index(kind) if kind != "segmented" else -1
        row = {e: start + 20 * (i - first) for i, e in enumerate(dt.SL_EVENT_ORDER[kind])}
        row |= {"start": start, "end": start + 100}
        if draw(seldom):
            name = draw(st.sampled_from([n for n in row if spoil or n not in ("start", kind)]))
            row[name] = draw(st.sampled_from([NAN, row[name] + 20, row[name] - 20.5]))
        for name, value in row.items():
            events[name].append(value)
        start += 100
    columns = [
        [
            name,
            "int64" if all(type(v) is int for v in vs) and draw(st.booleans()) else "float64",
            vs,
        ]
        for name, vs in events.items()
    ]
    columns.append(draw(ids("s_id", rows, spoil)))
    if "gsd_id" in extra and draw(st.booleans()):
        columns.append(["gsd_id", "float64", [NAN if draw(seldom) else 1 for _ in range(rows)]])
    if "foot" in extra and draw(seldom):
        columns.append(["foot", "object", ["left"] * rows])
    return draw(table(columns, ["s_id", "gsd_id"], spoil=spoil))


@st.composite
def regions(draw, spoil=True):
    rows = draw(st.integers(0, 3))
    keys = draw(st.lists(st.sampled_from(["roi_id", "gs_id"]), min_size=1, unique=True))
    starts = [draw(st.sampled_from([0, 50, 150, 160])) for _ in range(rows)]
    ends = [start + draw(st.sampled_from([100, 200, 900])) for start in starts]
    kind = draw(st.sampled_from(["int64", "float64"]))
    columns = [draw(ids(key, rows, spoil)) for key in keys]
    return draw(table([*columns, ["start", kind, starts], ["end", kind, ends]], keys, spoil=spoil))


@st.composite
def trajectory(draw, values):
    rows = draw(st.integers(0, 2))
    keys = draw(st.lists(st.sampled_from(["s_id", "gs_id", "roi_id"]), unique=True))
    columns = [[name, "int64", list(range(rows))] for name in [*keys, "sample", *values]]
    return draw(table(columns, [*keys, "sample"]))


@st.composite
def sensor_columns(draw):
    groups = [dt.SF_COLS, dt.BF_COLS, dt.SF_ACC, dt.SF_GYR, dt.BF_ACC, dt.SF_MAG, dt.BF_MAG]
    chosen = draw(st.lists(st.sampled_from(groups), min_size=1, max_size=3))
    return list(dict.fromkeys(name for group in chosen for name in group))


@st.composite
def sensor_data(draw):
    rows = draw(st.integers(0, 1))
    if draw(st.booleans()):
        return draw(table([[name, "float64", [0.0] * rows] for name in draw(sensor_columns())]))
    prefixes = draw(st.sampled_from([["b/"], ["b/", "a/"], ["b/", "a/"], ["x/b/"]]))
    names = [prefix + name for prefix in prefixes for name in draw(sensor_columns())]
    columns = [[name, "float64", [0.0] * rows] for name in draw(st.permutations(names))]
    return {"columns": columns, "levels": prefixes[0].count("/") + 1}


def one_or_several(tables):
    sensors = st.dictionaries(st.sampled_from(["left", "right"]), tables, max_size=2)
    several = sensors.map(lambda found: {"sensors": found})
    return seldom.flatmap(lambda odd: st.sampled_from([None, "text"]) if odd else tables | several)


def call(name, optional=None, **keywords):
    keywords = st.fixed_dictionaries(keywords, optional=optional or {})
    return st.fixed_dictionaries({"name": st.just(name), "keywords": keywords})


def checks(single, multi, either, argument, tables, **options):
    data = {argument: one_or_several(tables)}
    raising = options | {"raise_exception": st.booleans()}
    return (
        call(single, raising, **data) | call(multi, raising, **data) | call(either, options, **data)
    )


def list_checks(noun, argument, tables, **options):
    names = [f"is_single_sensor_{noun}", f"is_multi_sensor_{noun}", f"is_{noun}"]
    return checks(*names, argument, tables, **options)


def trajectory_checks(noun, values):
    kinds = st.sampled_from([None, "stride", "roi", "gs", "any_roi"])
    return list_checks(noun, noun, trajectory(values), **{f"{noun}_type": kinds})


VERDICTS = {
    "sensor data": checks(
        *("is_single_sensor_data", "is_multi_sensor_data", "is_sensor_data"),
        "data",
        sensor_data(),
        check_acc=st.booleans(),
        check_gyr=st.booleans(),
        check_mag=st.booleans(),
        frame=st.sampled_from(["any", "body", "sensor"]),
    ),
    "strides": list_checks(
        "stride_list",
        "stride_list",
        strides(),
        stride_type=st.sampled_from(["any", *STRIDE_TYPES]),
        check_additional_cols=st.sampled_from([True, False, ["tc"], ["gsd_id"], []]),
    ),
    "regions": list_checks(
        "regions_of_interest_list",
        "roi_list",
        regions(),
        region_type=st.sampled_from(["any", "roi", "gs"]),
    ),
    "orientations": trajectory_checks("orientation_list", dt.GF_ORI),
    "positions": trajectory_checks("position_list", dt.GF_POS),
    "velocities": trajectory_checks("velocity_list", dt.GF_VEL),
    "kinds": call("get_single_sensor_trajectory_list_types", traj_list=trajectory(dt.GF_POS))
    | call("get_single_sensor_regions_of_interest_types", roi_list=regions()),
}

CONVERSIONS = {
    "convert": call(
        "convert_stride_list",
        {"source_stride_type": st.sampled_from(["segmented", "ic"])},
        stride_list=strides(spoil=False) | one_or_several(strides()),
        target_stride_type=st.sampled_from(["min_vel", "ic"]),
    ),
    "consistency": st.sampled_from(STRIDE_TYPES).flatmap(
        lambda kind: call(
            "enforce_stride_list_consistency",
            {"check_stride_list": st.booleans()},
            stride_list=strides(kind) | strides(),
            input_stride_type=st.just(kind),
        )
    ),
    # gaitmap fails on a text column here, so there is nothing to compare with.
    "intersect": call(
        "intersect_stride_list",
        stride_event_list=strides(extra=["gsd_id"]),
        regions_of_interest=regions(),
    ),
}

HELPERS = {
    "index": call(
        "set_correct_index",
        {"drop_false_index_cols": st.booleans()},
        df=trajectory(["pos_x"]),
        index_cols=st.sampled_from([["s_id"], ["sample"], ["s_id", "sample"], ["sample", "gs_id"]]),
    ),
    "sensors": call("to_dict_multi_sensor_data", sensordata=one_or_several(sensor_data()))
    | call("get_multi_sensor_names", dataset=sensor_data()),
}
