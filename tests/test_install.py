"""A wheel and a git URL each give a package that works away from the checkout."""

import os
import shutil
import subprocess
import sys
import tomllib

import pytest
from PIL import Image

from tests.support import ROOT

SOURCES = ["luma_nxplcd", "fonts", "setup.cfg", "pyproject.toml", "README.md", "LICENSE"]
PIP_INSTALL = [sys.executable, "-m", "pip", "install"]

pytestmark = pytest.mark.install


def call(*words, **keywords):
    result = subprocess.run(list(map(str, words)), capture_output=True, text=True, **keywords)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def files_in(folder):
    paths = (path for path in folder.rglob("*") if "__pycache__" not in path.parts)
    return {path.relative_to(folder): path.read_bytes() for path in paths if path.is_file()}


def away_from_the_checkout(site):
    return {"cwd": site.parent, "env": os.environ | {"PYTHONPATH": str(site)}}


@pytest.fixture(scope="module")
def sites(tmp_path_factory):
    """The folder into which each route has installed the package."""
    folder = tmp_path_factory.mktemp("install")
    source, builder = folder / "source", folder / "builder"
    source.mkdir()
    call("cp", "-a", *SOURCES, source, cwd=ROOT)
    git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.com"]
    call(*git, "init")
    call(*git, "add", ".", ":!*.pyc")
    call(*git, "commit", "-m", "Test")

    # One copy of the build tools serves all three builds, which would each fetch their own.
    tools = tomllib.loads((ROOT / "pyproject.toml").read_text())["build-system"]["requires"]
    call(*PIP_INSTALL, "--target", builder, *tools)
    building = {"env": os.environ | {"PYTHONPATH": str(builder)}}
    # By way of an sdist.
    call(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, source, **building)
    [wheel] = folder.glob("*.whl")

    sites = {}
    for route, package in {"wheel": wheel, "git": f"git+{source.as_uri()}"}.items():
        site = sites[route] = folder / route / "site"
        flags = ["--no-deps", "--no-build-isolation", "--target", site]
        call(*PIP_INSTALL, *flags, package, **building)
    shutil.rmtree(source)
    return sites


def test_an_installed_copy_runs_the_demo_and_maps_from_photographs(sites):
    for site in sites.values():
        away = away_from_the_checkout(site)
        where = "import luma_nxplcd; print(luma_nxplcd.__file__)"
        assert call(sys.executable, "-c", where, **away).startswith(str(site))
        call(site / "bin/nxplcd", "demo", "--save", "out.gif", "--max-frames", "4", **away)
        assert Image.open(site.parent / "out.gif").n_frames == 4
        for folder in ("luma_nxplcd/fonts", "luma_nxplcd/glass/builtin"):
            assert sorted(os.listdir(site / folder)) == sorted(os.listdir(ROOT / folder))
        assert (site / "luma_nxplcd/py.typed").exists()

    # Mapping is slow, and the same files would map in the same way.
    site = sites["wheel"]
    assert files_in(site / "luma_nxplcd") == files_in(sites["git"] / "luma_nxplcd")
    practice = ["map", "out.toml", "--panel", "s401m16kr", "--camera", "practice", "--yes"]
    said = call(site / "bin/nxplcd", *practice, **away_from_the_checkout(site))
    assert "4 digits of 7 segments, 8.8.:8.8" in said
