import gc
import itertools
import logging
import os

import pytest
from hypothesis import HealthCheck, settings
from PIL import ImageFont

from luma_nxplcd.render.fonts import bitmap_font
from luma_nxplcd.render.reader import known
from tests.support.kernel import Kernel

# Each core has a test to run already, and spare threads spin while they wait. This must come before
# numpy and OpenCV are loaded, and holds for the programs that tests start too.
os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OPENCV_FOR_THREADS_NUM"] = "1"

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=25,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
_numbers = itertools.count()


def pytest_collection_finish():
    """What is loaded by now stays, so the garbage collector need not search it again and again."""
    gc.freeze()


@pytest.fixture(autouse=True)
def _no_exit_hooks(monkeypatch, request):
    """Keep thousands of test devices out of atexit, except where the hook is under test."""
    if "exit_hooks" not in request.fixturenames:
        monkeypatch.setattr("atexit.register", lambda hook, *arguments: None)


@pytest.fixture(autouse=True)
def _quiet_again():
    """--debug and nxplcd run set the level for the whole process."""
    yield
    logging.getLogger("luma_nxplcd").setLevel(logging.NOTSET)


@pytest.fixture(autouse=True)
def _no_loaded_fonts(monkeypatch):
    """patch_cmdline makes the whole process remember the fonts that it loads."""
    for module, name in ((ImageFont, "truetype"), (ImageFont, "load"), (bitmap_font, "load_font")):
        monkeypatch.setattr(module, name, getattr(module, name))
    monkeypatch.setattr(known, "_loaded", {})


@pytest.fixture(autouse=True)
def state_dir(monkeypatch, tmp_path_factory):
    """Each test has records of its own, and none touches those of a real display."""
    name = f"state-{os.getpid()}-{next(_numbers)}"
    folder = tmp_path_factory.getbasetemp() / name
    monkeypatch.setenv("NXPLCD_STATE_DIR", str(folder))
    return folder


@pytest.fixture
def exit_hooks(monkeypatch):
    hooks = []
    monkeypatch.setattr("atexit.register", hooks.append)
    monkeypatch.setattr("atexit.unregister", hooks.remove)
    return hooks


@pytest.fixture
def kernel(monkeypatch):
    return Kernel(monkeypatch)
