import pytest

from tests.converters.opensim.files import convert, write


@pytest.fixture(scope="session")
def clean(tmp_path_factory):
    """The tables of the unchanged trial."""
    folder = tmp_path_factory.mktemp("clean")
    write(folder)
    return convert(folder)
