"""MATLAB files, v4 to v7.3, as plain dicts, lists, text and arrays."""

from __future__ import annotations

import warnings
from collections.abc import Collection
from pathlib import Path
from typing import Any

import numpy as np

from locostd.errors import SourceError
from locostd.reading.faults import cut_off, damaged
from locostd.reading.files import check_file
from locostd.reading.limits import limits
from locostd.reading.matlab_layout import HEADER_BYTES, check_layout, check_objects
from locostd.reading.matlab_values import Opaque, simplest, simplest_list

_HDF5 = b"\x89HDF\r\n\x1a\n"
_STORE = "__function_workspace__"  # SciPy's name for the variable that holds all objects


def read_matlab(
    path: Path, names: Collection[str] | None = None, *, objects: bool = False
) -> dict[str, Any]:
    """The file's variables, or those in `names`. Every version gives the same values.

    A struct is a dict, and an array of several is a list of dicts. A cell array is a list (of
    rows, if it has several rows and columns), even with one item. Text is `str`. Arrays keep
    their type and MATLAB's orientation, less the axes of length one; a single number is a Python
    number, and anything empty an array of size 0. An object is `Opaque`; but with `objects`,
    which is slower, a `table` or `timetable` is a dict of its columns, and a `string` is text.
    """
    start = check_file(path)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if is_hdf5 := _HDF5 in (start[:8], start[512:520]):
                from locostd.reading.matlab_hdf5 import read_hdf5

                found = read_hdf5(path, names)
            else:
                found = _read_v5(path, names, start)
            return _read_objects(path, names, is_hdf5) if objects and _has_objects(found) else found
    except SourceError:
        raise
    except Exception as error:  # SciPy and h5py raise errors of every type on a damaged file
        if "truncated file" in str(error):
            raise cut_off(path, "it is shorter than its header says") from None
        raise damaged(path, "a MATLAB file", error) from error


def _read_v5(path: Path, names: Collection[str] | None, start: bytes) -> dict[str, Any]:
    from scipy.io import loadmat

    options = {}
    if order := {b"IM": "<", b"MI": ">"}.get(start[HEADER_BYTES - 2 : HEADER_BYTES]):
        check_layout(path, order)
        # Of older text, in 16-bit units, SciPy would take only the low bytes, as UTF-8.
        options["uint16_codec"] = "utf-16-le" if order == "<" else "utf-16-be"
    elif start.startswith(b"MATLAB") and len(start) < 520:
        raise cut_off(path, "it ends inside its header")
    with path.open("rb") as file:
        found = loadmat(
            file, variable_names=None if names is None else list(names), mat_dtype=True, **options
        )
    return {name: _plain(path, v, 1) for name, v in found.items() if not name.startswith("__")}


def _has_objects(value: Any) -> bool:
    if isinstance(value, dict | list):
        return any(map(_has_objects, value.values() if isinstance(value, dict) else value))
    return isinstance(value, Opaque) and value.kind in ("table", "timetable", "string")


def _read_objects(path: Path, names: Collection[str] | None, is_hdf5: bool) -> dict[str, Any]:
    import pandas as pd  # slow to load, so only for a file that needs it
    from scipy.io import loadmat

    if not is_hdf5:
        with path.open("rb") as file:
            check_objects(path, loadmat(file, variable_names=[_STORE])[_STORE].tobytes())
    # Importing matio switches this option on for the user's whole session.
    with pd.option_context("future.infer_string", True):
        from matio import load_from_mat

        found = load_from_mat(path, variable_names=None if names is None else list(names))
    return {name: _plain(path, v, 1) for name, v in found.items() if not name.startswith("__")}


def _table_columns(table: Any) -> dict[str, Any]:
    """A `table`, or a `timetable` with its times first. Durations become seconds."""
    columns = {}
    for name, column in (table.reset_index() if table.index.name else table).items():
        if column.dtype.kind == "m":
            column = column.dt.total_seconds()
        if column.dtype.kind in "biuf":
            columns[str(name)] = column.to_numpy()
        else:
            cells = zip(column.astype(object), column.isna(), strict=True)
            columns[str(name)] = ["" if missing else _cell_text(cell) for cell, missing in cells]
    return columns


def _cell_text(cell: Any) -> str:
    return "".join(map(str, cell.ravel())) if isinstance(cell, np.ndarray) else str(cell)


def _plain(path: Path, value: Any, depth: int) -> Any:
    limits().document_depth.check(depth, path)
    if value is None:
        return np.empty(0)
    if type(value).__name__ == "DataFrame":
        return _table_columns(value)
    if type(value) is not np.ndarray:
        return Opaque(_class_name(value))
    if value.dtype.kind in "UT":
        texts = [str(text) for text in value.ravel()]
        return [text.rstrip() for text in texts] if len(texts) > 1 else "".join(texts)
    if not value.size:
        return np.empty(0)
    if fields := value.dtype.names:
        items = [{f: _plain(path, item[f], depth + 1) for f in fields} for item in value.ravel()]
        return items[0] if len(items) == 1 else simplest_list(items, value.shape)
    if value.dtype == object:
        if value.size == 1 and value.item() is None:  # SciPy's struct with no fields
            return {}
        return simplest_list([_plain(path, item, depth + 1) for item in value.ravel()], value.shape)
    return simplest(value)


def _class_name(value: Any) -> str:
    fields = getattr(getattr(value, "dtype", None), "names", None) or ()
    for field in {"s2", "_Class"}.intersection(fields):
        name = value[field].ravel()[0]
        return name.decode(errors="replace") if isinstance(name, bytes) else str(name)
    return str(getattr(value, "classname", None) or type(value).__name__)
