"""The package works away from the checkout: installed, in a zipapp and under PyInstaller."""

import os
import shutil
import subprocess
import sys
import tomllib
import venv
import zipapp

import pytest
from PIL import Image

from tests.importers.workbooks import xlsx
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
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("install")


@pytest.fixture(scope="module")
def sites(folder):
    """The folder into which each route has installed the package."""
    source, builder = folder / "source", folder / "builder"
    source.mkdir()
    call("cp", "-a", *SOURCES, source, cwd=ROOT)
    git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.com"]
    call(*git, "init")
    call(*git, "add", ".", ":!*.pyc")
    call(*git, "commit", "-m", "Test")
    source = folder / "clone"  # with no symbolic links, as is usual on Windows
    call("git", "clone", "-c", "core.symlinks=false", folder / "source", source)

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
    shutil.rmtree(folder / "source")
    return sites


def test_an_installed_copy_runs_the_demo_and_maps_from_photographs(sites):
    for site in sites.values():
        away = away_from_the_checkout(site)
        where = "import luma_nxplcd; print(luma_nxplcd.__file__)"
        assert call(sys.executable, "-c", where, **away).startswith(str(site))
        call(site / "bin/nxplcd", "demo", "--save", "out.gif", "--max-frames", "4", **away)
        assert Image.open(site.parent / "out.gif").n_frames == 4
        assert files_in(site / "luma_nxplcd/fonts") == files_in(ROOT / "fonts")
        assert files_in(ROOT / "luma_nxplcd").items() <= files_in(site / "luma_nxplcd").items()
        assert (site / "luma_nxplcd/py.typed").exists()

    # Mapping is slow, and the same files would map in the same way.
    site = sites["wheel"]
    assert files_in(site / "luma_nxplcd") == files_in(sites["git"] / "luma_nxplcd")
    practice = ["map", "out.toml", "--panel", "s401m16kr", "--camera", "practice", "--yes"]
    said = call(site / "bin/nxplcd", *practice, **away_from_the_checkout(site))
    assert "4 digits of 7 segments, 8.8.:8.8" in said


@pytest.fixture(scope="module")
def wheel(folder, sites):
    return next(folder.glob("*.whl"))


@pytest.fixture
def desk(tmp_path, monkeypatch):
    """A user's folder, from which the checkout cannot be imported."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONPATH", raising=False)
    (tmp_path / "glass.xlsx").write_bytes(xlsx([["pin", "COM1", "COM2"], [1, "bell", "key"]]))
    shutil.copy(ROOT / "examples/kettle.svg", tmp_path)
    return tmp_path


def fresh_environment(folder, *packages):
    """Returns its folder of programs."""
    venv.create(folder, symlinks=True)
    pip = [sys.executable, "-m", "pip", "--python", folder / "bin/python"]
    call(*pip, "install", "--no-compile", *packages)
    return folder / "bin"


@pytest.mark.parametrize(
    ("extra", "file", "icon"),
    [("workbooks", "glass.xlsx", "bell"), ("svg", "kettle.svg", "steam1")],
)
def test_a_small_extra_is_enough_and_brings_no_opencv_or_numpy(extra, file, icon, wheel, desk):
    programs = fresh_environment(desk / "venv", f"{wheel}[{extra}]")
    assert icon in call(programs / "nxplcd", "panel", "show", file)
    installed = {path.name for path in desk.glob("venv/lib/*/site-packages/*")}
    assert installed & {"PIL", "cv2", "numpy"} == {"PIL"}


#: Uses every public name, command, built-in panel and font, a workbook and a drawing.
PROGRAM = """
import hashlib
from pathlib import Path

import luma_nxplcd as lcd
from luma_nxplcd.panel.description import built_in_names
from luma_nxplcd.tools.cli import main

print([getattr(lcd, name).__name__ for name in lcd.__all__])
main([])
print([bytes(lcd.load_font(name).getmask("Łódź 42")) for name in ("5x7", "3x5")])
Path("captioned.csv").write_text("pin,COM1,COM2\\n1,bell,DEFROST\\n")
for panel in [*built_in_names(), "captioned.csv", "glass.xlsx", "kettle.svg"]:
    assert main(["panel", "show", panel, "--save", "out.png"]) == 0
    print(hashlib.sha256(Path("out.png").read_bytes()).hexdigest())
for panel in built_in_names():
    with lcd.get_device(["--interface", "emulator", "--panel", panel]) as device:
        device.write("42")
"""


def assert_runs_as_in_the_checkout(*command):
    in_the_checkout = os.environ | {"PYTHONPATH": str(ROOT)}
    assert call(*command) == call(sys.executable, "-c", PROGRAM, env=in_the_checkout)


def test_a_zipapp_runs(sites, desk):
    shutil.copytree(sites["wheel"], "app")
    (desk / "app/__main__.py").write_text(PROGRAM)
    zipapp.create_archive("app")
    shutil.rmtree("app")
    assert_runs_as_in_the_checkout(sys.executable, "app.pyz")


def test_a_zipapp_without_the_fonts_says_how_to_get_them(desk):
    shutil.copytree(ROOT / "luma_nxplcd", "app/luma_nxplcd")
    zipapp.create_archive("app", main="luma_nxplcd.tools.cli:main")
    command = [sys.executable, "app.pyz", "text", "42", "-i", "emulator", "--panel", "vim878"]
    said = subprocess.run(command, capture_output=True, text=True).stderr
    assert "fonts is missing; install the package with pip" in said


def test_pyinstaller_needs_no_flags(wheel, desk):
    programs = fresh_environment(desk / "venv", f"{wheel}[workbooks,svg]", "pyinstaller")
    (desk / "program.py").write_text(PROGRAM)
    call(programs / "pyinstaller", "program.py")
    shutil.rmtree("venv")
    assert_runs_as_in_the_checkout(desk / "dist/program/program")
