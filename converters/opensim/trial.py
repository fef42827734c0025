"""Read one trial's files into a recording."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from locostd.cycles.settings import is_backward
from locostd.errors import MissingOptionError, NothingToConvertError, SourceError
from locostd.numeric import usual_step_s
from locostd.recording import Change, Recording, Trial
from locostd.recording.converter import NeedsMappingError
from locostd.standard.tasks import find_task
from locostd.standard.units import unit_factor

from .companions import is_companion, is_model, is_session_metadata
from .descriptions import body_measures, read_loads, read_model
from .forces import force_signals
from .heading import find_heading, pelvis_forward_m
from .joints import angle_unit, joint_signals, knee_signs
from .legs import Legs
from .naming import role_in_name
from .options import OpenSimOptions
from .segments import limb_signals, midline_signals
from .storage import Storage, read_storage
from .vocabulary import Role, joint_columns, vocabulary

_SAGITTAL = ("hip_flexion", "knee_flexion")
_NAME_THE_FILES = "Give one trial's files by name, or list each trial's files in a recipe."


def _duration_s(file: Storage) -> float:
    return float(file.time_s[-1] - file.time_s[0])


def _sagittal_rad(motion: Storage, options: OpenSimOptions) -> dict[tuple[str, str], np.ndarray]:
    factor = unit_factor(angle_unit(motion, options, []), "rad")
    return {
        (column.motion, column.side): motion.columns[column.name] * factor
        for column in joint_columns(motion.header.names)
        if column.motion in _SAGITTAL
    }


def _is_same_walk(first: Storage, second: Storage, options: OpenSimOptions) -> bool:
    """Whether hips and knees move alike at the same times. Models differ by offsets and a sign."""
    ours, theirs = _sagittal_rad(first, options), _sagittal_rad(second, options)
    differences = []
    for key in ours.keys() & theirs.keys():
        other = np.interp(second.time_s, first.time_s, ours[key], left=np.nan, right=np.nan)
        if (both := np.isfinite(other + theirs[key])).sum() > 2:
            differences.append(min(np.std((other + s * theirs[key])[both]) for s in (1, -1)))
    return bool(differences and max(differences) < math.radians(vocabulary().limits.same_walk_deg))


def _refuse_normalised(motion: Storage, options: OpenSimOptions) -> None:
    start, end, rows = motion.time_s[0], motion.time_s[-1], motion.time_s.size
    limits = vocabulary().limits
    in_percent = end == 100 and rows <= limits.most_cycle_points
    if options.time_in_s or start != 0 or not (end == 1 or in_percent):
        return
    angles = _sagittal_rad(motion, options).values()
    if angles and all(abs(a[-1] - a[0]) < limits.closed_share * np.ptp(a) for a in angles):
        raise NeedsMappingError(
            motion.path,
            f"The time runs from 0 to {end:g} and the motion ends where it began, so this is one"
            " normalised cycle and not a recording in seconds.",
            fix="Convert it with the `table` format, in a recipe that says which leg's cycle it"
            " is. If the times are seconds after all, add --set time_in_s=true",
        )


def _check_seconds(motion: Storage) -> None:
    if (step := usual_step_s(motion.time_s)) >= vocabulary().limits.longest_step_s:
        raise NeedsMappingError(
            motion.path,
            f"The time rises by {step:g} in each row, so it is not in seconds.",
            fix="Convert it with the `table` format, which takes frames, milliseconds or percent.",
        )


def _without_misnamed_moments(files: list[Storage], log: list[Change]) -> list[Storage]:
    """Moments under the bare names of the coordinates must never be taken for angles."""
    named = {f: role_in_name(f.path) for f in files if "kinematics" in f.header.roles(f.path)}
    misnamed = [file for file, role in named.items() if role == "dynamics"]
    if len(misnamed) == len(named):
        return files
    for file in misnamed:
        detail = (
            f"{file.path.name} was not read: its name says moments, but its columns do not end in"
            " _moment, as in knee_angle_r_moment."
        )
        log.append(Change(kind="note", detail=detail))
    return [file for file in files if file not in misnamed]


def _partner(
    files: Sequence[Storage], role: Role, motion: Storage, log: list[Change]
) -> Storage | None:
    """The file for one role. Forces of their own outrank those copied into the kinematics."""
    holders = [file for file in files if role in file.header.roles(file.path)]
    own = [file for file in holders if "kinematics" not in file.header.roles(file.path)]
    found = sorted(own, key=lambda file: (len(file.path.name), file.path))
    if not found:
        return motion if motion in holders else None
    chosen = found[0]
    if len(found) > 1:
        rest = ", ".join(file.path.name for file in found[1:])
        detail = f"The {role} are from {chosen.path.name}. Not used: {rest}. {_NAME_THE_FILES}"
        log.append(Change(kind="note", detail=detail))
    if chosen.time_s[0] >= motion.time_s[-1] or chosen.time_s[-1] <= motion.time_s[0]:
        raise SourceError(
            chosen.path,
            f"It runs from {chosen.time_s[0]:g} to {chosen.time_s[-1]:g} s and {motion.path.name}"
            f" from {motion.time_s[0]:g} to {motion.time_s[-1]:g} s, so they are not one trial on"
            " one clock.",
            fix=_NAME_THE_FILES,
        )
    return chosen


def _recording(
    trial: Trial,
    motion: Storage,
    files: Sequence[Storage],
    options: OpenSimOptions,
    log: list[Change],
    name: str = "",
) -> Recording:
    dynamics, forces = (_partner(files, role, motion, log) for role in ("dynamics", "forces"))
    if forces is None:
        _refuse_normalised(motion, options)
    _check_seconds(motion)
    needs_model = options.model is None or options.weight_kg is None
    models = [read_model(path) for path in trial.files if needs_model and is_model(path)]
    session = next(filter(is_session_metadata, trial.files), None)
    measures = body_measures(session, models, options.weight_kg is not None, log)

    unit = angle_unit(motion, options, log)
    knees = knee_signs(motion, unit, models, options, log)
    signals = joint_signals(motion, "angle", unit, knees, log)
    if not signals:
        raise NothingToConvertError(motion.path, "No joint of the legs moves in this file.")
    task = find_task(options.task or "")
    heading = find_heading(motion, unit, log, in_gait=bool(task and task.definition.kind == "gait"))
    if heading is not None:
        signals += midline_signals(motion, unit, heading, log)
        signals += limb_signals(signals, log)
    if forces is not None:
        if heading is None:
            raise SourceError(
                motion.path,
                f"The model is not upright along y, so {forces.path.name} has no known axes.",
                fix="Rotate the markers and forces so that y is up, or leave the forces out.",
            )
        described = (path for path in trial.files if path.suffix.lower() == ".xml")
        loads = [load for path in described for load in read_loads(path)]
        mass_kg = options.weight_kg or float(measures.get("weight_kg", 0)) or None
        direction = -1 if is_backward(options.task) else 1
        legs = Legs(signals, pelvis_forward_m(motion, heading), direction)
        signals += force_signals(forces, legs, heading, loads, mass_kg, options, log)
    if dynamics is not None:
        signals += joint_signals(dynamics, "moment", options.moment_unit, knees, log)
    return Recording(name, tuple(signals), subject_metadata=measures, changes=tuple(log))


def _without_kinematics(trial: Trial, files: Sequence[Storage]) -> SourceError:
    if any(file.header.roles(file.path) for file in files):
        return SourceError(
            files[0].path,
            "No kinematics file goes with this one, and signs and sides cannot be checked without.",
            fix="Give its inverse kinematics too, under a like name, as in walk1_ik.mot and"
            " walk1_grf.mot, or list the trial's files in a recipe.",
        )
    return NothingToConvertError(
        trial.files[0],
        "The file holds no joint angles, joint moments or ground forces under OpenSim's names,"
        " such as knee_angle_r.",
        fix="For other names, convert it with the `table` format.",
    )


def read_trial(trial: Trial, options: OpenSimOptions) -> Iterator[Recording | SourceError]:
    log: list[Change] = []
    files = [read_storage(path, options, log) for path in trial.files if not is_companion(path)]
    files = _without_misnamed_moments(files, log)
    motions = [file for file in files if "kinematics" in file.header.roles(file.path)]
    if not motions:
        raise _without_kinematics(trial, files)
    longest, *others = sorted(motions, key=lambda file: (-_duration_s(file), file.path.name))
    names = ", ".join(file.path.name for file in others)
    if all(_is_same_walk(longest, other, options) for other in others):
        if others:
            detail = (
                f"The kinematics are from {longest.path.name}, the longest of this motion's files."
                f" Not used: {names}. To use another, give the trial's files by name."
            )
            log.append(Change(kind="note", detail=detail))
        yield _recording(trial, longest, files, options, log)
    elif len(files) > len(motions):
        raise SourceError(
            longest.path,
            f"This is another motion than {names}, and the names do not show which of them the"
            " forces or moments belong to.",
            fix=_NAME_THE_FILES,
        )
    else:
        for number, motion in enumerate(motions, 1):
            note = Change(kind="files", detail=f"The kinematics are from {motion.path.name}.")
            try:
                yield _recording(trial, motion, [motion], options, [*log, note], str(number))
            except SourceError as error:
                yield error


def open_questions(trial: Trial) -> list[str]:
    """The option without which the trial cannot be read, if there is one."""
    try:
        list(read_trial(trial, OpenSimOptions()))
    except MissingOptionError as error:
        return [error.option]
    except SourceError:
        pass  # conversion will say what is wrong
    return []
