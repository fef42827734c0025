"""How well curves match the known forms of gait, wherever in the cycle they start."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

import numpy as np

from locostd.rules.causes.arrays import Array, centred, chosen, dot, total, zeroed
from locostd.rules.causes.thresholds import thresholds
from locostd.rules.causes.trials import task_names
from locostd.standard.loading import Model, load_schema, schema_files


class _Form(Model):
    source: str
    curves: dict[str, tuple[float, ...]]


class _Forms(Model):
    forms: dict[str, _Form]


@cache
def forms() -> dict[str, _Form]:
    files = (load_schema(path, _Forms) for path in schema_files("shapes"))
    return {name: form for file in files for name, form in file.forms.items()}


@cache
def _bank(quantity: str, task: str | None, delays: tuple[int, ...]) -> Array:
    """(forms, delays, points): the task's forms, or all, each centred and of length 1."""
    names = thresholds().timing.forms[task] if task else forms()
    points = np.arange(thresholds().pieces.points) / thresholds().pieces.points
    curves = (forms()[name].curves.get(quantity) for name in names)
    bank = centred(np.array([np.interp(points, np.linspace(0, 1, len(c)), c) for c in curves if c]))
    bank /= np.sqrt(dot(bank, bank))[:, None]
    return np.stack([np.roll(bank, delay, axis=1) for delay in delays], axis=1).astype(np.float32)


def fits(
    curves: Array, quantity: str, task: str | None, delays: range, least_seen: float = 0.4
) -> Array:
    """(delays, pieces): the best correlation with a form, delayed by that many points.

    Where a curve has NaN, only the rest is compared, and only if that holds `least_seen` of the
    form's variance.
    """
    bank = _bank(quantity, task, tuple(delays))
    flat = bank.reshape(-1, bank.shape[2])
    # The forms are centred, so a whole curve need not be.
    scores, sums = flat @ curves.T, total(curves)
    squares = dot(curves, curves) - sums**2 / curves.shape[1]
    if (holed := np.isnan(sums)).any():
        about_mean, present = centred(curves[holed]), ~np.isnan(curves[holed]).T
        squares[holed], present = dot(about_mean, about_mean), present.astype(np.float32)
        variance = flat**2 @ present - (flat @ present) ** 2 / present.sum(axis=0)
        seen = np.sqrt(np.where(variance > least_seen, variance, np.nan))
        scores[:, holed] = flat @ about_mean.T / seen
    best = np.fmax.reduce(scores.reshape(*bank.shape[:2], -1), axis=0)
    return np.asarray(best / np.sqrt(np.where(squares > 0, squares, np.nan)))


def with_forms(tasks: Array) -> Iterator[tuple[str, Array]]:
    """Each of these tasks that has forms, with the mask of its pieces."""
    for number in np.flatnonzero(np.bincount(tasks)):
        if task_names()[number] in thresholds().timing.forms:
            yield task_names()[number], tasks == number


def best_fit(curves: Array, quantity: str, task: str | None, slack_percent: float) -> Array:
    """The best correlation with a form that starts within the slack of the curve's start."""
    slack = round(slack_percent * curves.shape[1] / 100)
    return np.asarray(np.fmax.reduce(fits(curves, quantity, task, range(-slack, slack + 1))))


def fit_by_task(curves: Array, quantity: str, tasks: Array, slack_percent: float) -> Array:
    """`best_fit` with each piece's own task; NaN where that has no forms."""
    best = np.full(len(curves), np.nan)
    for task, same in with_forms(tasks):
        best[same] = best_fit(chosen(curves, same), quantity, task, slack_percent)
    return best


def leaning(curves: Array, quantity: str, tasks: Array) -> Array:
    """Above zero where whatever part there is fits the task better as it is than reversed."""
    lean = np.full(len(curves), np.nan)
    for task, same in with_forms(tasks):
        as_is, reversed_ = (fits(s * curves[same], quantity, task, range(1), 0.01) for s in (1, -1))
        lean[same] = (as_is - reversed_)[0]
    return lean


def from_strike(curves: Array, strike_percent: Array) -> Array:
    """Each curve rolled so that it starts at its leg's strike."""
    points = curves.shape[1]
    first = np.rint(zeroed(strike_percent) * (points / 100)).astype(np.intp) % points
    if not first.any():
        return curves
    twice = np.concatenate([curves, curves], axis=1)
    shape, strides = (len(curves), points, points), (*twice.strides, twice.itemsize)
    windows: Array = np.ndarray(shape, twice.dtype, twice, strides=strides)
    return np.asarray(windows[np.arange(len(curves)), first])
