import numpy as np
import polars as pl
import pytest

import locostd
from tests.real_data import needs_real_data
from tests.real_study import write_real_recipe

pytestmark = needs_real_data

# Variables with a marked shape. Rotations and the knee's other planes follow marker placement.
SHAPED = [
    "hip_flexion_angle_ipsi_rad",
    "hip_adduction_angle_ipsi_rad",
    "knee_flexion_angle_ipsi_rad",
    "ankle_dorsiflexion_angle_ipsi_rad",
    "pelvis_frontal_angle_rad",
    "pelvis_transverse_angle_rad",
    "hip_flexion_moment_ipsi_Nm_kg",
    "hip_adduction_moment_ipsi_Nm_kg",
    "hip_rotation_moment_ipsi_Nm_kg",
    "knee_flexion_moment_ipsi_Nm_kg",
    "ankle_dorsiflexion_moment_ipsi_Nm_kg",
    "grf_vertical_ipsi_BW",
    "grf_anterior_ipsi_BW",
    "grf_lateral_ipsi_BW",
]


@pytest.fixture(scope="module")
def conversion(tmp_path_factory):
    folder = tmp_path_factory.mktemp("real")
    return locostd.convert(write_real_recipe(folder), folder / "dataset")


def test_one_recipe_joins_all_labs_with_no_error(conversion):
    assert conversion.ok
    assert {trial.name for trial in conversion.trials if trial.status != "converted"} == {
        "biomechzoo_pig/HC002D02",
        "kistler_horst/S01_0002_Gait",
    }


@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.parametrize("variable", SHAPED)
def test_opensim_and_c3d_walking_curves_agree_in_sign_and_shape(conversion, variable, side):
    study = locostd.open(conversion.path)
    means = []
    for converter in ("opensim", "c3d"):
        subjects = [
            t.subjects[0] for t in conversion.trials if t.format == converter and t.subjects
        ]
        rows = study.phase.filter(
            pl.col("subject").is_in(subjects), task="level_walking", reference_side=side
        )
        curve = rows.group_by("phase_ipsi").agg(pl.col(variable).fill_nan(None).mean())
        means.append(curve.sort("phase_ipsi").collect()[variable].to_numpy())
    both = np.isfinite(means).all(axis=0)
    assert both.sum() > 100
    assert np.corrcoef(means[0][both], means[1][both])[0, 1] > 0.4
