"""Read a trial without converting it, to learn what its files do not say."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from locostd.conversion.registry import AnyConverter, option_help
from locostd.errors import MissingOptionError, NothingToConvertError, SourceError
from locostd.recipes.model import TODO
from locostd.recording import Recording, Trial
from locostd.recording.converter import NeedsMappingError
from locostd.recording.model import needs_mass


@dataclass
class Probe:
    options: dict[str, Any] = field(default_factory=dict)
    hints: dict[str, str] = field(default_factory=dict)  # why an option is needed
    needs_task: bool = True
    needs_mass: bool = False
    names_participants: bool = False
    nothing_to_convert: bool = False
    needs_mapping: bool = False
    is_twin: bool = False  # the same trial is there in another format
    trouble: str | None = None


def _marked(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _marked(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_marked(inner) for inner in value]
    return TODO if value is None else value


def _needs_mass(recording: Recording) -> bool:
    signals = (*recording.signals, *(s for curves in recording.curves for s in curves.signals))
    return "weight_kg" not in recording.subject_metadata and any(
        needs_mass(signal.quantity, signal.unit) for signal in signals
    )


def probe(work: tuple[AnyConverter, Trial]) -> Probe:
    converter, trial = work
    found = Probe()
    try:
        drafted = converter.draft_options(trial)
        found.options = _marked(drafted)
        if unknown := [key for key, value in found.options.items() if TODO in repr(value)]:
            described = option_help(converter.options)
            found.hints = {key: f"{described[key]}." for key in unknown if described.get(key)}
            return found
        for recording in converter.read(trial, converter.options.model_validate(drafted)):
            if isinstance(recording, Recording):
                has_curves = bool(recording.signals or recording.curves)
                found.needs_task = has_curves and recording.task is None
                found.needs_mass = _needs_mass(recording)
                found.names_participants = recording.participant is not None
                break
    except MissingOptionError as error:
        found.options[error.option] = TODO
        found.hints[error.option] = f"{error.cause} Such as: {error.example}"
    except SourceError as error:
        found.nothing_to_convert = isinstance(error, NothingToConvertError)
        found.needs_mapping = isinstance(error, NeedsMappingError)
        found.trouble = error.cause
    except Exception as error:  # the conversion itself will explain it properly
        found.trouble = f"It could not be read ({type(error).__name__})."
    return found
