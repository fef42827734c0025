"""What the manual's R and MATLAB code relies on."""

import numpy as np
import pyarrow.parquet as pq

import locostd
from tests.example_study import EXAMPLE_STUDY


def test_the_phase_table_is_flat_snappy_and_in_blocks_of_150(tmp_path):
    locostd.convert(EXAMPLE_STUDY / "study.yaml", tmp_path, jobs=0)
    with pq.ParquetFile(tmp_path / "dataset_phase.parquet") as file:
        table, group = file.read(), file.metadata.row_group(0)
    assert set(map(str, table.schema.types)) <= {"string", "int64", "double", "bool"}
    assert {group.column(i).compression for i in range(group.num_columns)} == {"SNAPPY"}
    assert np.allclose(table["phase_ipsi"].to_numpy().reshape(-1, 150), np.linspace(0, 100, 150))
