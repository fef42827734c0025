"""The copy has its source's form, or is parquet where its name says so."""

from __future__ import annotations

from pathlib import Path

from locostd.engine.detection import detect_datatype
from locostd.engine.header import describe
from locostd.engine.settings import Settings
from locostd.engine.sources.opening import open_file
from locostd.errors import UsageError
from locostd.mending.files.importing import store_as_parquet
from locostd.mending.opened import stored_table
from locostd.reading.delimited import DelimitedTable
from locostd.reading.files import check_file
from locostd.reading.opening import MATLAB_SUFFIXES, PARQUET_SUFFIXES, SHEET_SUFFIXES
from locostd.rules.table import ColumnType

_ROW_NUMBERS = ("column_1", "Unnamed: 0")


def becomes_parquet(source: Path, out: Path, settings: Settings) -> bool:
    """Whether the source has to be stored as parquet first. Raises if `out` cannot be made."""
    suffix, as_parquet = out.suffix.lower(), out.suffix.lower() in PARQUET_SUFFIXES
    if source.is_dir():
        return False
    if source.suffix.lower() in PARQUET_SUFFIXES or check_file(source).startswith(b"PAR1\x15"):
        if not as_parquet and suffix != source.suffix.lower():
            raise UsageError(f"The copy of a parquet file is parquet: give -o {out.stem}.parquet.")
        return False
    whole, _, _ = stored_table(next(iter(open_file(source, settings.reading).values())))
    if as_parquet:
        return True
    if not isinstance(whole, DelimitedTable):
        raise UsageError(
            f"A sheet or MATLAB table is mended as parquet: give -o {out.stem}.parquet."
        )
    if suffix in (*SHEET_SUFFIXES, *MATLAB_SUFFIXES) and suffix != source.suffix.lower():
        raise UsageError(f"The copy is text or parquet: give -o {out.stem}{source.suffix}.")
    return False


def import_source(source: Path, target: Path, settings: Settings) -> list[str]:
    """Gives what the reader had to assume or leave out."""
    kinds: dict[str, ColumnType] = {}
    names: dict[str, str] = {}
    sensors = open_file(source, settings.reading)
    for sensor, one in sensors.items():
        whole, stored_as, by_rows = stored_table(one)
        datatype = settings.datatype or detect_datatype(one, source.name, named_by_user=True)
        if datatype is None:
            continue
        table = describe("", one.header, datatype, settings.policy)
        for name, own in table.stored_names.items():
            stored = stored_as.get(own, own)
            standard = table.schema.columns.get(name)
            if name in table.variables or (standard and standard.type != "id"):
                kinds[stored] = table.columns[name]
            if sensor is not None and not by_rows and stored.lower().endswith(f" {own}".lower()):
                names[stored] = repr((sensor, own))  # as pandas stores two levels
    assert whole is not None
    if whole.columns[0] in _ROW_NUMBERS:
        names[whole.columns[0]] = "__index_level_0__"
    store_as_parquet(whole, kinds, names, target)
    return whole.notes
