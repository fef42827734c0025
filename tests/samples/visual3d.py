from itertools import zip_longest

from tests.samples import Sample
from tests.samples.table import GAIT, JOINTS, SIDES, walk

SOURCE = "C:\\Lab\\Simulated\\Walk1.c3d"
MAPPING = {
    "columns": {
        f"{letter}{joint}Angle X": f"{side} {motion}_angle"
        for letter, side in SIDES.items()
        for joint, motion in JOINTS.items()
    },
    "units": {"angle": "deg"},
    "negate": ["knee_flexion_angle"],
}


def column(signal, values, kind="LINK_MODEL_BASED", source=SOURCE, folder="ORIGINAL", part="X"):
    return [source, signal, kind, folder, part, *(f"{value:.5f}" for value in values)]


def angle_columns(frame, source=SOURCE):
    return [
        column(f"{name.replace(' ', '')}Angle", frame[name] * scale, source=source, part=part)
        for name in frame.columns
        if name != "Time"
        for part, scale in (("X", 1), ("Y", 0.1), ("Z", -0.1))
    ]


def event_columns(duration_s=3.0, source=SOURCE):
    return [
        column(f"{letter}HS", GAIT.strikes_s(side, duration_s), "EVENT_LABEL", source)
        for letter, side in SIDES.items()
    ]


def write_export(path, columns):
    items = ["", "", "", "", "ITEM", *map(str, range(1, max(map(len, columns)) - 4))]
    rows = zip_longest(items, *columns, fillvalue="")
    path.write_bytes("".join("\t".join(row) + "\r\n" for row in rows).encode())
    return path


def write_sample(folder):
    frame = walk()
    columns = [column("TIME", frame["Time"], "FRAME_NUMBERS"), *angle_columns(frame)]
    path = write_export(folder / "simulated_walk.txt", columns + event_columns())
    return Sample("visual3d", (path,), {"task": "level_walking", **MAPPING})
