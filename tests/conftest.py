import hashlib
import os
import pickle
from functools import cache

import pytest
from hypothesis import HealthCheck, settings

from calcengine.project import run_project

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def calculated(tmp_path_factory):
    """Gives the run of a project file, in Chinese. Projects with the same files are calculated once in a test session.

    The runs are kept on disk, so that the session's workers share them.
    """
    folder = tmp_path_factory.getbasetemp()
    folder = folder.parent if "PYTEST_XDIST_WORKER" in os.environ else folder

    @cache
    def run(path):
        stored = folder / f"{hashlib.sha256(path.read_bytes()).hexdigest()}.pickle"
        found = pickle.loads(stored.read_bytes()) if stored.exists() else None
        if found is None or any(_differs(path.parent / name, data) for name, data in found.files.items()):
            found = run_project(path, language="zh")
            part = stored.with_suffix(f".{os.getpid()}")
            part.write_bytes(pickle.dumps(found))
            part.replace(stored)
        return found

    return run


def _differs(path, data):
    return not path.exists() or path.read_bytes() != data
