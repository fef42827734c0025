"""Statistics along the rows of a (pieces, samples) array, which pass over NaN without a warning."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def _along_rows(reduction: np.ufunc, values: Array) -> Array:
    if not values.size:
        return np.full(len(values), np.nan)
    # For short rows this is three times faster than reducing along an axis.
    return np.asarray(
        reduction.reduceat(values.ravel(), np.arange(0, values.size, values.shape[1]))
    )


def highest(values: Array) -> Array:
    return _along_rows(np.fmax, values)


def lowest(values: Array) -> Array:
    return _along_rows(np.fmin, values)


def count(mask: Array) -> Array:
    # Summing bytes is several times faster than `count_nonzero` along an axis.
    if mask.shape[1] < 256:
        return np.asarray(np.einsum("ij->i", mask.view(np.uint8)).astype(np.uint16))
    return np.asarray(mask.view(np.uint8).sum(axis=1, dtype=np.uint16))


def any_of(masks: Iterable[Array], size: int) -> Array:
    """Where any of the masks holds; nowhere if there are none."""
    return np.asarray(np.logical_or.reduce([np.zeros(size, bool), *masks]))


def zeroed(values: Array) -> Array:
    return np.where(np.isnan(values), 0, values)


def total(values: Array) -> Array:
    """The sum, which unlike the rest is NaN for a row with any NaN."""
    return np.asarray(np.einsum("ij->i", values))


def chosen(values: Array, which: Array) -> Array:
    """The rows in the mask `which`, with no copy if that is all of them."""
    return values if which.all() else np.asarray(values[which])


def mean(values: Array) -> Array:
    means: Array = total(values) / values.shape[1]
    if (holed := np.isnan(means)).any():
        some = values[holed]
        means[holed] = zeroed(some).sum(axis=1) / count(~np.isnan(some))
    return means


def centred(values: Array) -> Array:
    """Less each row's mean, with zero for NaN so that sums of products skip it."""
    about_mean = values - mean(values)[:, None]
    about_mean[np.isnan(about_mean)] = 0
    return np.asarray(about_mean)


def dot(one: Array, other: Array) -> Array:
    return np.asarray(np.einsum("ij,ij->i", one, other))


def spread(values: Array) -> Array:
    """The standard deviation."""
    return np.asarray(np.sqrt(mean((values - mean(values)[:, None]) ** 2)))


def correlation(one: Array, other: Array) -> Array:
    one, other = centred(one + 0 * other), centred(other + 0 * one)  # where both have a value
    return np.asarray(dot(one, other) / np.sqrt(dot(one, one) * dot(other, other)))


def quantile(values: Array, share: float) -> Array:
    ordered = np.sort(values, axis=1)  # NaN comes last
    if not np.isnan(ordered[:, -1]).any():
        return np.asarray(ordered[:, round((values.shape[1] - 1) * share)])
    places = ((count(~np.isnan(values)) - 1.0) * share).round().astype(np.intp)
    return at(ordered, places.clip(0))


def at(values: Array, places: Array) -> Array:
    """One value from each row."""
    return np.asarray(values[np.arange(len(values)), places])


def around(values: Array, places: Array, offsets: Iterable[int]) -> Array:
    """From each row, the values at its place plus each offset; NaN past the row's ends."""
    wanted = places[:, None] + np.array(list(offsets))
    inside = wanted.clip(0, values.shape[1] - 1)
    return np.where(wanted == inside, np.take_along_axis(values, inside, axis=1), np.nan)


def run_lengths(mask: Array) -> Array:
    """How many true values in a row end at each place."""
    places = np.arange(1, mask.shape[1] + 1, dtype=np.int16)
    return np.asarray(places - np.maximum.accumulate(places * ~mask, axis=1))


def scatter(which: Array, values: Array) -> Array:
    """Put the values of the pieces in the mask `which` among zeros for the rest."""
    everywhere = np.zeros(len(which), dtype=values.dtype)
    everywhere[which] = values
    return everywhere
