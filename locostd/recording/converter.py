"""The contract between the core and a format's converter."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar, Generic, TypeVar

from pydantic import ConfigDict, Field

from locostd.errors import SourceError
from locostd.recording.model import Recording
from locostd.standard.loading import Model
from locostd.standard.table_info import Side


class Options(Model):
    """The options of every format. A converter's own model adds to them.

    A converter reads `task` and `weight_kg` where they help it to read; the core applies them.
    """

    model_config = ConfigDict(allow_inf_nan=False)

    task: str | None = Field(None, description="The task, such as level_walking")
    task_id: str | None = Field(None, description="The task's variant, such as incline_10deg")
    task_info: str | None = Field(None, description="Pairs such as speed_m_s:1.2,treadmill:true")
    weight_kg: float | None = Field(None, description="Body mass in kilograms")
    height_m: float | None = Field(None, description="Body height in metres")
    age: float | None = Field(None, description="Age in years")
    sex: str | None = Field(None, description="M, F or Other")
    rate_hz: float | None = Field(None, gt=0, description="The rate, where the files lack it")
    reference_side: Side = Field("right", description="The leg that is ipsi in the time table")
    lowpass_hz: float | None = Field(
        None, gt=0, description="The cut-off of a low-pass filter for lab signals"
    )
    fill_gaps_s: float | None = Field(
        None, gt=0, description="Interpolate across gaps up to this long, and flag them"
    )


@dataclass(frozen=True)
class Trial:
    """The files that are read together: the unit of work, of failure and of reconversion.

    `files` lists every file that `read` opens, the main one first. `name` is short and made from
    the file's or folder's name. `participant` and `population` are set where the format's folder
    layout gives them.
    """

    name: str
    files: tuple[Path, ...]
    participant: str | None = None
    population: str | None = None


class NeedsMappingError(SourceError):
    """A sound file that only the `table` format can read, as the user must say what it holds."""


OptionsT = TypeVar("OptionsT", bound=Options)


class Converter(ABC, Generic[OptionsT]):
    """Reads one outside format. Register it in the entry-point group `locostd.converters`.

    Raise `SourceError` for bad input, `MissingOptionError` rather than guess, and
    `NothingToConvertError` for a sound file with nothing to convert. Raise `version` when the
    same files would give other tables, so that recipes convert them again.
    """

    name: ClassVar[str]
    description: ClassVar[str]
    version: ClassVar[int] = 1
    options: type[OptionsT]
    fallback: ClassVar[bool] = False  # reads generic files, so any other format's claim wins
    joins_files: ClassVar[bool] = False  # `read` takes any files that a recipe makes one trial

    @abstractmethod
    def detect(self, path: Path) -> bool:
        """Whether this file is of the format, from its name and first bytes. Never raises."""

    def knows_table(self, path: Path) -> bool:
        """Whether a generic table has this format's column names, and so needs no mapping."""
        return False

    def trials(self, files: Sequence[Path]) -> list[Trial]:
        """Group detected files, from any number of folders, and add their companions.

        A file that cannot be read still gets a trial, so that `read` says what is wrong with it.
        """
        return [Trial(path.stem, (path,)) for path in files]

    @abstractmethod
    def read(self, trial: Trial, options: OptionsT) -> Iterator[Recording | SourceError]:
        """Yield the recordings, and an error in place of one that fails while others go on."""

    def further_files(self, trial: Trial, options: OptionsT) -> Sequence[Path]:
        """Files that `read` opens because an option names them, so that they are hashed too."""
        return ()

    def draft_options(self, trial: Trial) -> dict[str, Any]:
        """Options to propose in a drafted recipe. None marks a value only the user can know."""
        return {}
