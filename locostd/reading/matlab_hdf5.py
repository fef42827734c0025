"""MATLAB v7.3, which is HDF5 with every array transposed."""

from __future__ import annotations

from collections.abc import Collection
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from locostd.reading.limits import limits
from locostd.reading.matlab_values import Opaque, simplest, simplest_list

# What an item costs beside its data, so that references to references cannot multiply unseen.
_ITEM_BYTES = 2000


def read_hdf5(path: Path, names: Collection[str] | None) -> dict[str, Any]:
    with h5py.File(path, "r", locking=False) as file:
        reader = _Reader(path, file)
        return {
            name: reader.value(reader.member(file, name), 1)
            for name in file
            if not name.startswith("#") and (names is None or name in names)
        }


class _Reader:
    def __init__(self, path: Path, file: Any) -> None:
        self._path = path
        self._file = file
        self._bytes = 0

    def member(self, group: Any, name: str) -> Any:
        if not isinstance(group.get(name, getlink=True), h5py.HardLink):
            raise ValueError("it links to data elsewhere")
        return group[name]

    def value(self, node: Any, depth: int) -> Any:
        limits().document_depth.check(depth, self._path)
        self._spend(_ITEM_BYTES)
        kind = _class(node)
        if "MATLAB_sparse" in node.attrs:
            return Opaque("sparse")
        if "MATLAB_object_decode" in node.attrs:
            return Opaque(kind)
        if isinstance(node, h5py.Group):
            return self._struct(node, depth)
        if node.attrs.get("MATLAB_empty", 0):
            return "" if kind == "char" else np.empty(0)
        array = self._array(node)
        if array.dtype == object:
            return simplest_list(self._follow(array, depth), array.shape)
        if kind == "char":
            rows = np.atleast_2d(array).astype("<u4" if array.itemsize == 4 else "<u2")
            texts = [row.tobytes().decode(f"utf-{8 * rows.itemsize}-le", "replace") for row in rows]
            return texts[0] if len(texts) == 1 else [text.rstrip() for text in texts]
        if array.dtype.names == ("real", "imag"):
            array = array["real"] + 1j * array["imag"]
        return simplest(array.astype(bool) if kind == "logical" else array)

    def _struct(self, group: Any, depth: int) -> Any:
        listed = [letters.tobytes().decode() for letters in group.attrs.get("MATLAB_fields", ())]
        names = listed if sorted(listed) == sorted(group) else list(group)
        members = {name: self.member(group, name) for name in names}
        # In an array of structs, each field is a bare array of references, one for each struct.
        if not members or not all(
            isinstance(node, h5py.Dataset) and node.dtype == object and not _class(node)
            for node in members.values()
        ):
            return {name: self.value(node, depth + 1) for name, node in members.items()}
        columns = [self._follow(self._array(node), depth) for node in members.values()]
        items = [dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True)]
        return items[0] if len(items) == 1 else simplest_list(items, members[names[0]].shape[::-1])

    def _follow(self, references: Any, depth: int) -> list[Any]:
        return [self.value(self._file[reference], depth + 1) for reference in references.ravel()]

    def _array(self, dataset: Any) -> Any:
        if dataset.external or dataset.is_virtual:
            raise ValueError("it links to data elsewhere")
        self._spend(dataset.size * dataset.dtype.itemsize)
        return np.asarray(dataset[()]).T

    def _spend(self, size: int) -> None:
        self._bytes += size
        limits().unpacked_bytes.check(self._bytes, self._path)


def _class(node: Any) -> str:
    kind = node.attrs.get("MATLAB_class", "")
    return kind.decode() if isinstance(kind, bytes) else str(kind)
