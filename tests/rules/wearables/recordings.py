"""Write a recording's folder by hand, and read a report's codes."""

import polars as pl

from locostd.standard.table_info import METADATA_KEY, TableInfo


def codes(report):
    return sorted(finding.code for finding in report.findings)


def write_recording(folder, **tables):
    """Each keyword is `sensor__datatype`, and gives a table's rows and what it declares."""
    for name, (rows, claims) in tables.items():
        sensor, datatype = name.split("__")
        info = TableInfo(**{"datatype": datatype, "sensor": sensor} | claims)
        pl.DataFrame(rows, strict=False).write_parquet(
            folder / f"{sensor}.{datatype}.parquet", metadata={METADATA_KEY: info.model_dump_json()}
        )
    return folder
