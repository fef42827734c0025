import pytest

from locostd.errors import SourceError
from locostd.recording import Trial
from locostd_converters.table import TableConverter


@pytest.fixture
def read(tmp_path):
    """Write frames under the given file names, and read them as one trial."""

    def read(frames, **options):
        frames = frames if isinstance(frames, dict) else {"walk.csv": frames}
        for name, frame in frames.items():
            frame.write_csv(tmp_path / name)
        trial = Trial("walk", tuple(tmp_path / name for name in frames))
        results = list(TableConverter().read(trial, TableConverter.options.model_validate(options)))
        for result in results:
            if isinstance(result, SourceError):
                raise result
        return results

    return read
