"""What a program that shows one text must not load. `make bench` measures its time."""

import configparser
import subprocess
import sys

import pytest

from tests.bench_start import NO_HARDWARE, PROGRAMS
from tests.support import ROOT

UNNEEDED = {"decimal", "PIL.ImageFont"} | {
    f"luma_nxplcd.{name}"
    for name in ("glass.artwork", "emulation", "render.views.views", "importers", "tools.mapping")
}
UNNEEDED |= {"luma_nxplcd.render.layout.reading"}
NOT_FOR_WRITE = {"shlex"}
NOT_FOR_BARE_DOTS = {"tomllib", "luma_nxplcd.panel.build", "luma_nxplcd.render.layout.digit_row"}
REPORT = """
import sys, luma.core.device
before = set(sys.modules)
{}
print(*set(sys.modules) - before)
"""


@pytest.mark.parametrize("name", [name for name in PROGRAMS if "draw.text" not in name])
def test_it_loads_only_what_it_uses(name):
    program = NO_HARDWARE + REPORT.format(PROGRAMS[name])
    loaded = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True).split()
    assert "luma_nxplcd.driver" in loaded
    assert UNNEEDED & set(loaded) == set()
    assert not (name.startswith("`write`") and NOT_FOR_WRITE & set(loaded))
    assert not ("PCA8539" in name and NOT_FOR_BARE_DOTS & set(loaded))


def test_every_package_is_listed_for_the_build():
    config = configparser.ConfigParser()
    config.read(ROOT / "setup.cfg")
    found = (path.parent.relative_to(ROOT) for path in ROOT.glob("luma_nxplcd/**/__init__.py"))
    listed = set(config["options"]["packages"].split())
    assert listed == {".".join(path.parts) for path in found} | {"luma_nxplcd.fonts"}
