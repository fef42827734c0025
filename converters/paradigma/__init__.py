"""The outputs of ParaDigMa: a `run_paradigma` folder, and results stored as TSDF."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from locostd.errors import SourceError
from locostd.recording import Converter, Recording, Trial

from ..tsdf.grouping import described, group_trials, trial_of
from ..tsdf.metadata import sniff
from ..tsdf.options import WatchOptions
from .layout import RunFile, locate
from .vocabulary import column_name, content_name, vocabulary


class ParadigmaConverter(Converter[WatchOptions]):
    name = "paradigma"
    description = "ParaDigMa's signals, features, predictions and outcomes"
    options = WatchOptions
    joins_files = True

    def detect(self, path: Path) -> bool:
        file = locate(path)
        if file is None:
            return sniff(path) == "paradigma"
        return file.role != "prepared" or _may_be_prepared(file)

    def trials(self, files: Sequence[Path]) -> list[Trial]:
        runs: dict[Path, list[RunFile]] = defaultdict(list)
        trials, signals = [], []
        for path in files:
            if file := locate(path):
                runs[file.root].append(file)
                continue
            binaries = described(path)
            channels = [channel for binary in binaries for channel in binary.channels]
            if name := content_name(column_name(channel.name) for channel in channels):
                trials.append(trial_of(name, [path], binaries))
            else:
                signals.append(path)
        for root, found in runs.items():
            found.sort(key=lambda file: len(file.path.parts))  # the first one places the trial
            trials.append(Trial(_run_name(root, found), tuple(file.path for file in found)))
        return trials + group_trials(signals)

    def further_files(self, trial: Trial, options: WatchOptions) -> Sequence[Path]:
        return [binary.path for path in _tsdf_files(trial) for binary in described(path)]

    def read(self, trial: Trial, options: WatchOptions) -> Iterator[Recording | SourceError]:
        from .run import read_run
        from .tsdf_results import read_tsdf

        files = [file for path in trial.files if (file := locate(path))]
        metadata = _tsdf_files(trial)
        if not files and not metadata:
            raise SourceError(
                trial.files[0],
                "This is neither TSDF metadata nor a file in its place in a run_paradigma folder.",
                fix="Give the whole output folder, with the names that ParaDigMa gave.",
            )
        yield from read_run(files, options)
        yield from read_tsdf(metadata, options)


def _tsdf_files(trial: Trial) -> list[Path]:
    return [path for path in trial.files if path.suffix.lower() == ".json" and not locate(path)]


def _run_name(root: Path, files: Sequence[RunFile]) -> str:
    names = {file.name for file in files if file.name}
    if len(names) == 1:
        return names.pop()
    return files[0].path.stem if len(files) == 1 else root.name or "run"


def _may_be_prepared(file: RunFile) -> bool:
    """Anyone may have a folder called prepared_data, so look for ParaDigMa's columns."""
    try:
        if (file.root / "individual_files" / str(file.name)).is_dir():
            return True
        if not file.path.is_file():
            return False
        with file.path.open("rb") as stream:
            # A parquet file names its columns at its end, once for each row group.
            stream.seek(max(0, stream.seek(0, 2) - 65_536))
            footer = stream.read()
    except OSError:
        return False
    return any(name.encode() in footer for name in vocabulary().signal_columns)
