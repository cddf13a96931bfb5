import pytest

from onboard.files.vessel_file import load_vessel
from tests.ships import loaded_barge_file


@pytest.fixture
def barge(tmp_path):
    return lambda **tables: load_vessel(loaded_barge_file(tmp_path, **tables))
