import gc
import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

from desktop.services.desk import Desk
from desktop.text import fonts
from rates_db import open_catalog
from rates_db.storage import policy

os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ.setdefault("QT_QPA_FONTDIR", str(fonts.REGULAR.parent))  # On Windows it finds no fonts.

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--endurance", action="store_true", help="run the crash tests at full length")


@pytest.fixture(scope="session", autouse=True)
def quick_processes():
    """Spare each command that a test starts from compiling, and the tests from idle collections."""
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    gc.freeze()
    gc.set_threshold(20_000, 20, 50)


@pytest.fixture(scope="session")
def filled_home(tmp_path_factory):
    folder = tmp_path_factory.mktemp("filled")
    open_catalog(folder)
    return folder


@pytest.fixture(scope="session")
def catalog(filled_home):
    return open_catalog(filled_home)


@pytest.fixture(autouse=True)
def home(tmp_path, filled_home, monkeypatch):
    """Every test has a desk of its own, and nothing of this machine's reaches it."""
    folder = shutil.copytree(filled_home, tmp_path / "home")
    monkeypatch.setenv("RATEDESK_HOME", str(folder))
    monkeypatch.delenv("RATEDESK_SHARE", raising=False)
    monkeypatch.setattr(policy, "machine_folder", lambda: tmp_path / "machine")
    monkeypatch.setattr(policy, "_installed_share", lambda: "")
    return folder


@pytest.fixture
def desk(home):
    return Desk()


@pytest.fixture
def share(tmp_path, monkeypatch):
    folder = tmp_path / "share"
    folder.mkdir()
    monkeypatch.setenv("RATEDESK_SHARE", str(folder))
    return folder
