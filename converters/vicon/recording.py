"""Turn a capture into a Recording, or say why it holds nothing for the standard."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from locostd.cycles.settings import is_backward
from locostd.errors import MissingOptionError, NothingToConvertError, SourceError
from locostd.recording import Event, Recording, Signal, Trial
from locostd.standard.tasks import find_task
from locostd.standard.units import unit_factor

from .anatomy import check_knees
from .body import Body, find_body
from .capture import Capture
from .events import foot_events
from .ground import load_direction, model_forces, model_signals, plate_signals
from .options import ModelOptions
from .outputs import Curve, find_curves, output_labels, to_signals
from .person import Person, choose_person
from .stances import find_stances
from .units import peak
from .vocabulary import vocabulary


def _no_angles(person: Person, options: ModelOptions) -> SourceError:
    capture = person.capture
    usual = [label.lower() for label in output_labels(ModelOptions()) if label.endswith("Angles")]
    if any(label.lower() in person.points for label in output_labels(options)):
        return NothingToConvertError(
            capture.path,
            "The model's joint angles are listed but empty.",
            fix="Label the markers, run the dynamic model, and save the trial again.",
        )
    if any(point.startswith(tuple(usual)) for point in person.points):
        return MissingOptionError(
            capture.path,
            f"There is no LKneeAngles{options.label_suffix}, but there are such labels with"
            " another ending, as pyCGM2 can write them. Say which ending to read.",
            option="label_suffix",
            example="_cgm1",
        )
    if capture.lists_angles or any("angle" in label for label in person.points):
        return SourceError(
            capture.path,
            "The file has angles, but not those of Plug-in Gait or CGM (such as LKneeAngles), and"
            " another model's axes and signs cannot be guessed.",
            fix="Name each curve with the option outputs, or export the curves as a table.",
        )
    what = "markers" if capture.points else "analog signals"
    return NothingToConvertError(
        capture.path,
        f"The file has {what} but no joint angles: no model has been run on it.",
        fix="Run Plug-in Gait or CGM and save it again, or run inverse kinematics in OpenSim and"
        " convert its .mot files.",
    )


def _static(capture: Capture) -> NothingToConvertError:
    return NothingToConvertError(
        capture.path,
        "This is a static trial, with no gait in it.",
        fix="Convert the person's walking trials, or give the task balance_pose to keep this one.",
    )


def _is_still(person: Person, angles: Sequence[Curve], options: ModelOptions) -> bool:
    limits = vocabulary().limits
    most_deg = limits.marked_range_deg if person.capture.marked_static else limits.still_range_deg
    joints = [c for c in angles if c.output.quantity.motion.endswith("flexion")] or angles
    largest = max(float(np.nanmax(c.values) - np.nanmin(c.values)) for c in joints)
    # Angles this still are so in either unit, and may be too small to show which they are in.
    if np.degrees(largest) < most_deg:
        return True
    unit = to_signals(person, angles, options, loaded=False)[0].unit
    return largest * unit_factor(unit, "deg") < most_deg


def _ground_signals(
    person: Person,
    body: Body | None,
    angles: Sequence[Signal],
    events: Sequence[Event],
    options: ModelOptions,
    task: str | None,
) -> list[Signal]:
    plates = person.capture.plates
    by_model = model_forces(person, options.label_suffix)
    if not plates and not by_model:
        return []
    up = body.up if body else load_direction([*by_model.values(), *(p.force_n for p in plates)])
    stances = find_stances(
        person,
        body,
        up,
        model_forces=by_model,
        events=events,
        mass_kg=options.weight_kg or person.measures.mass_kg,
        may_overhang=task in vocabulary().overhang_tasks,
    )
    backward = is_backward(task)
    if by_model and not any(stance.side for stance in stances):
        if stances:
            person.note("No plate's load lies under a foot, so the model's own forces were used.")
        return model_signals(person, body, up, by_model, angles, backward=backward)
    return plate_signals(person, body, up, stances, backward=backward)


def _subject_metadata(person: Person, options: ModelOptions) -> dict[str, float]:
    measures = person.measures
    in_file, given = measures.mass_kg, options.weight_kg
    if in_file and given and abs(given / in_file - 1) > vocabulary().limits.mass_mismatch:
        person.note(
            f"The model divided its moments and powers by the file's {in_file:g} kg, and not by"
            f" the {given:g} kg given. They were left as they are."
        )
    values = {"weight_kg": measures.mass_kg, "height_m": measures.height_m}
    return {key: value for key, value in values.items() if value is not None}


def _bears_weight(person: Person, options: ModelOptions) -> bool:
    forces = model_forces(person, options.label_suffix).values()
    return peak([axis for force in forces for axis in force.T]) > vocabulary().limits.loaded_n_kg


def to_recording(capture: Capture, options: ModelOptions) -> Recording:
    known = find_task(options.task or "")
    task = known.name if known else None
    moving = task not in vocabulary().still_tasks
    person = choose_person(capture, output_labels(options), options.person)
    curves = find_curves(person, options)
    angles = [curve for curve in curves if curve.output.kind == "angle"]
    if not angles:
        raise _static(capture) if capture.marked_static and moving else _no_angles(person, options)
    events = foot_events(person)
    if moving and not events and _is_still(person, angles, options):
        raise _static(capture)

    outputs = to_signals(person, curves, options, loaded=moving and _bears_weight(person, options))
    check_knees(capture, outputs, options)
    body = find_body(person, options.length_unit)
    ground = _ground_signals(person, body, outputs, events, options, task)
    return Recording(
        signals=(*outputs, *ground),
        events=events,
        foot_forward=body.foot_forward() if body else {},
        subject_metadata=_subject_metadata(person, options),
        changes=tuple(person.changes),
    )


def only_file(trial: Trial) -> Path:
    if len(trial.files) > 1:
        raise SourceError(
            trial.files[0],
            f"{len(trial.files)} files were given as one trial, but each is a trial of its own.",
            fix="Give them different trial names.",
        )
    return trial.files[0]
