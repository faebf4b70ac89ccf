import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent
# The tests run side by side, one on each core. More threads would only wait for each other.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(scope="session")
def examples():
    return ROOT / "dashboard" / "examples"


@pytest.fixture(scope="session")
def public_data():
    """A folder of other operators' real files, which are not ours to ship."""
    folder = Path(os.environ.get("FLEETRISK_PUBLIC_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip("no public data files: set FLEETRISK_PUBLIC_DATA")
    return folder


@pytest.fixture(autouse=True)
def _own_data_folder(tmp_path, monkeypatch):
    """No test may touch the developer's own scenarios."""
    monkeypatch.setenv("FLEETRISK_DATA_DIR", str(tmp_path / "data"))
    for name in ("DATABASE_URL", "FLEETRISK_PASSWORD"):
        monkeypatch.delenv(name, raising=False)
