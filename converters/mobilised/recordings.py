"""The recordings of one data.mat."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from locostd.errors import NothingToConvertError, SourceError
from locostd.reading.matlab import read_matlab
from locostd.recording import Change, Recording, Trial

from . import fields
from .assembly import Assembly
from .fields import FieldError
from .layout import activity, is_info_file, recordings_in
from .options import MobilisedOptions
from .participant import read_measures


def read_recordings(trial: Trial, options: MobilisedOptions) -> Iterator[Recording | SourceError]:
    path, *others = sorted(trial.files, key=is_info_file)
    if not all(map(is_info_file, others)):
        raise SourceError(path, "A trial holds one data.mat, but this one was given several.")
    data = read_matlab(path, ["data"]).get("data")
    visits = [name for name in data if "TimeMeasure" in name] if isinstance(data, Mapping) else []
    if not isinstance(data, Mapping) or not visits:
        raise SourceError(
            path,
            "It holds no struct data.TimeMeasure1, so it is not a Mobilise-D recording file.",
            fix="Give a participant's data.mat, or a folder of cohorts.",
        )
    measures = {}
    try:
        measures = read_measures(others[0]) if others else {}
    except SourceError as error:
        yield error

    for place, source in recordings_in({name: data[name] for name in visits}):
        where = ".".join(place)
        if fields.is_missing(source):
            yield NothingToConvertError(path, "The recording is empty.", place=where)
            continue
        try:
            assembly = Assembly(fields.struct({where: source}, where), options)
            recording = assembly.recording()
        except FieldError as error:
            yield SourceError(path, str(error), place=where)
            continue
        except SourceError as error:
            error.path, error.place = str(path), where
            yield error
            continue

        # A day's samples in the file's units are not needed while its tables are made.
        if isinstance(source, dict):
            source.clear()
        if recording.tables:
            task, task_id = activity(place)
            omissions = (Change(kind="omission", detail=fault) for fault in assembly.faults)
            yield replace(
                recording,
                name="_".join(place),
                participant=trial.participant,
                population=trial.population,
                task=task,
                task_id=task_id,
                subject_metadata=measures.get(place[0], {}),
                changes=(*recording.changes, *omissions),
            )
        if assembly.faults:
            rest = "The rest of the recording was converted." if recording.tables else None
            yield SourceError(path, " ".join(assembly.faults), place=where, fix=rest)
