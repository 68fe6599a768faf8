"""A wheel and a git URL each give a package that works away from the checkout."""

import os
import shutil
import subprocess
import sys

import pytest
from PIL import Image

from tests.support import ROOT

SOURCES = ["luma_nxplcd", "fonts", "setup.cfg", "pyproject.toml", "README.md", "LICENSE"]


def call(*words, **keywords):
    result = subprocess.run(list(map(str, words)), capture_output=True, text=True, **keywords)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_an_installed_copy_runs_the_demo_and_maps_from_photographs(route, tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    source.mkdir()
    call("cp", "-a", *SOURCES, source, cwd=ROOT)
    if route == "wheel":
        call(sys.executable, "-m", "build", "--outdir", tmp_path, source)  # by way of an sdist
        [package] = tmp_path.glob("*.whl")
    else:
        git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.com"]
        for words in (["init"], ["add", "."], ["commit", "-m", "Test"]):
            call(*git, *words)
        package = f"git+{source.as_uri()}"
    call(sys.executable, "-m", "pip", "install", "--no-deps", "--target", site, package)
    shutil.rmtree(source)

    away = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    origin = call(sys.executable, "-c", "import luma_nxplcd; print(luma_nxplcd.__file__)", **away)
    assert origin.startswith(str(site))
    call(site / "bin/nxplcd", "demo", "--save", "out.gif", "--max-frames", "4", **away)
    assert Image.open(tmp_path / "out.gif").n_frames == 4
    practice = ["map", "out.toml", "--panel", "s401m16kr", "--camera", "practice", "--yes"]
    assert "4 digits of 7 segments, 8.8.:8.8" in call(site / "bin/nxplcd", *practice, **away)
    for folder in ("fonts", "glass/builtin"):
        shipped, own = (sorted(os.listdir(root / "luma_nxplcd" / folder)) for root in (site, ROOT))
        assert shipped == own
    assert (site / "luma_nxplcd/py.typed").exists()
