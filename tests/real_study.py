"""One recipe for all the real OpenSim and C3D trials."""

import json

from tests.real_data import DATA

LAB_TRIALS = [
    ("c3d/biomechzoo_pig/{subject}??.c3d", None, "level_walking", {}),
    ("c3d/gaitalytics_treadmill/treadmill_events.c3d", "treadmill", "level_walking", {}),
    ("c3d/pycgm_stairs", "stairs", "stair_descent", {}),
    ("c3d/kistler_horst", "markers", "level_walking", {}),
    ("opensim/gait2354_treadmill", "gait2354", "level_walking", {"weight_kg": 72.6}),
    ("opensim/rajagopal_overground", "rajagopal", "level_walking", {"weight_kg": 85.27}),
    ("opensim/opencap_overground", "opencap_floor", "level_walking", {}),
    ("opensim/opencap_treadmill_csv", "opencap_belt", "level_walking", {}),
    ("opensim/subject02_running", "runner", "run", {"weight_kg": 66.6}),
    ("opensim/bmc_running", "bmc", "run", {"weight_kg": 70}),
]


def write_real_recipe(folder):
    trials = [
        {
            "files": f"{DATA.as_posix()}/{files}",
            "subject": subject,
            "task": task,
            "options": options,
        }
        for files, subject, task, options in LAB_TRIALS
    ]
    trials[0]["population"] = "PED"
    recipe = {"format_version": 1, "dataset": "REAL", "population": "AB", "trials": trials}
    path = folder / "study.yaml"
    path.write_text(json.dumps(recipe, indent=1), encoding="utf-8")
    return path
