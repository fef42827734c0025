"""Read a user's range profile, in our format or in LocoHub's."""

from __future__ import annotations

from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from locostd.errors import SourceError, UsageError
from locostd.rules.ranges.profile import PROFILE_VERSION, Band, Bound, Percent, Profile
from locostd.standard.variables import current_name

M = TypeVar("M", bound=BaseModel)


# LocoHub's files hold further fields, such as descriptions, so these models ignore unknown keys.
class _Checkpoint(BaseModel, defer_build=True):
    min: Bound = None
    max: Bound = None


class _CheckpointTask(BaseModel, defer_build=True):
    phases: dict[Percent, dict[str, _Checkpoint | None] | None]


class _CheckpointProfile(BaseModel, defer_build=True):
    tasks: dict[str, _CheckpointTask]


def read_profile(path: Path) -> Profile:
    """Raises UsageError, since a profile that cannot be read must not pass for bad data."""
    from locostd.reading.documents import read_yaml

    try:
        document = read_yaml(path)
    except SourceError as error:
        raise UsageError(str(error)) from error

    def parsed(model: type[M], data: Any, *within: str) -> M:
        try:
            return model.model_validate(data)
        except ValidationError as error:
            first = error.errors()[0]
            keys = [str(key) for key in (*within, *first["loc"]) if key != "[key]"]
            reason = first["msg"].removeprefix("Value error, ")
            place = f"{path}, line {document.line(keys)}"
            raise UsageError(f"{place}: {'.'.join(keys)}: {reason}.") from error

    data = document.data
    if not isinstance(data, dict) or not data.get("tasks"):
        raise UsageError(
            f"{path} is not a range profile: it lists no tasks. "
            "`locostd ranges learn` writes one from data that you trust."
        )
    version = data.get("format_version")
    if isinstance(version, int) and version > PROFILE_VERSION:
        raise UsageError(
            f"{path} is a range profile of format version {version}, and this locostd reads "
            f"version {PROFILE_VERSION}. Upgrade locostd."
        )
    if version is not None or not _has_checkpoints(data["tasks"]):
        return _in_todays_names(parsed(Profile, data))
    tasks = {
        name: {
            column: parsed(Band, fields, "tasks", name, column)
            for column, fields in _by_column(task).items()
        }
        for name, task in parsed(_CheckpointProfile, data).tasks.items()
    }
    return _in_todays_names(Profile(format_version=1, tasks=tasks))


def _has_checkpoints(tasks: Any) -> bool:
    listed = tasks.values() if isinstance(tasks, dict) else ()
    return any(isinstance(task, dict) and "phases" in task for task in listed)


def _by_column(task: _CheckpointTask) -> dict[str, dict[str, list[float | None]]]:
    bands: dict[str, dict[str, list[float | None]]] = {}
    for percent, columns in task.phases.items():
        for column, bounds in (columns or {}).items():
            if bounds is not None:
                band = bands.setdefault(column, {"percent": [], "min": [], "max": []})
                band["percent"].append(percent)
                band["min"].append(bounds.min)
                band["max"].append(bounds.max)
    return bands


def _in_todays_names(profile: Profile) -> Profile:
    tasks = {
        task: {current_name(column) or column: band for column, band in bands.items()}
        for task, bands in profile.tasks.items()
    }
    return profile.model_copy(update={"tasks": tasks})
