import pytest

from dashboard.records import Reading, read_fleet


@pytest.fixture
def fleet_of():
    """Each file is its text."""

    def read(*files, **settings):
        named = {f"{name}.csv": text.encode() for name, text in zip("abcdef", files, strict=False)}
        return read_fleet(Reading.of_files(named, **settings))

    return read
