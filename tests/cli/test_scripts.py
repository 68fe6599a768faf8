"""Scripts built on luma.core.cmdline, and the examples."""

import configparser
import subprocess
import sys

import pytest
from PIL import Image

from luma_nxplcd.tools.cli import main
from tests.support import ROOT, nxplcd

EXAMPLES = ROOT / "examples"

OPTIONS = """
import sys
from luma.core import cmdline, error

def get_device():
    parser = cmdline.create_parser(description="a script")
    parser.add_argument("--rounds", type=int, default=2)
    parser.add_argument("--bias", default="own")
    args = parser.parse_args()
    if args.config:
        args = parser.parse_args(cmdline.load_config(args.config) + sys.argv[1:])
    try:
        device = cmdline.create_device(args)
    except error.Error as problem:
        parser.error(problem)
    library = cmdline.get_library_for_display_type(args.display)
    print(library, cmdline.get_library_version(library), args.display, *device.size, args.bias)
    return device, args
"""
SCRIPT = """
import logging
from luma.core.render import canvas
from options import get_device

logging.basicConfig(level=logging.DEBUG)
logging.getLogger("PIL").setLevel(logging.ERROR)
if __name__ == "__main__":
    device, args = get_device()
    try:
        for n in range(args.rounds):
            with canvas(device) as draw:
                draw.line((n, 0, n, device.height), fill="white")
        print("finished")
    finally:
        device.clear()
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "scripts").mkdir()
    (tmp_path / "scripts/options.py").write_text(OPTIONS)
    (tmp_path / "scripts/lines.py").write_text(SCRIPT)
    return lambda *flags: nxplcd("run", "scripts/lines.py", *flags, cwd=tmp_path)


@pytest.mark.parametrize(
    ("flags", "header"),
    [
        ("--display pca8539 --interface emulator", "pca8539 100 18 own"),
        ("-d pca8539 -i emulator --fit 128x64 --bias mine", "pca8539 128 64 mine"),
        ("-d pcf85134 -i emulator --cascade 3 --width 128 --rotate 1", "pcf85134 4 128 own"),
        ("-i emulator --panel vim878 --view digits", "pca8537 8 8 own"),
        (f"--config {EXAMPLES}/conf/pca8539_spi.conf -i emulator", "pca8539 128 64 own"),
    ],
)
def test_a_script_runs_unmodified(run, flags, header):
    result = run(*flags.split())
    assert (result.returncode, result.stderr) == (0, "")
    assert result.stdout.startswith(f"nxplcd 1.2.0 {header}\nfinished\n")
    assert "\x1b" not in result.stdout


def test_max_frames_ends_the_script_and_the_recording_is_saved(run, tmp_path):
    result = run("-i", "emulator", "--rounds", "99", "--max-frames", "7", "--save", "a.gif")
    assert (result.returncode, "finished" in result.stdout) == (0, False)
    assert Image.open(tmp_path / "a.gif").n_frames == 7


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("-d pca8539 -i emulator --i2c-address 0x3C", "luma's default"),
        ("-d pca8539 -i emulator --width 128", "from 1 to 100"),
        ("-d pca8539 -i pcf8574", "--interface must be"),
        ("-d linux_framebuffer -i emulator", "has only pca8534a"),
        ("--rounds many", "--rounds"),
    ],
)
def test_a_mistake_is_one_line(run, flags, message):
    result = run(*flags.split())
    [line] = result.stderr.splitlines()
    assert (result.returncode, message in line) == (2, True)


def test_one_call_does_it_from_inside_and_other_displays_still_work():
    program = """
import luma.core.device, luma_nxplcd
from luma.core import cmdline
luma.core.device.linux_framebuffer = lambda **k: (k["width"], k["i2c_address"], k["spi_bus_speed"])
luma_nxplcd.patch_cmdline()
luma_nxplcd.patch_cmdline()
parser = cmdline.create_parser("")
print(*cmdline.create_device(parser.parse_args("-d linux_framebuffer".split())))
print(*cmdline.create_device(parser.parse_args("-d pca8536 -i emulator --live off".split())).size)
"""
    output = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert output == "128 0x3C 8000000\n40 8\n"


@pytest.mark.parametrize("interface", ["i2c", "spi"])
def test_lumas_address_and_speed_give_way_on_hardware(kernel, monkeypatch, tmp_path, interface):
    from luma.core import cmdline

    for name, value in list(vars(cmdline).items()):
        monkeypatch.setattr(cmdline, name, value)  # so that the patch is undone
    monkeypatch.setattr("sys.argv", [])
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "a.py").write_text(OPTIONS + "get_device()[0].write('|')")
    glass = kernel.wire("pca8539", interface)
    assert main(["run", str(tmp_path / "a.py"), "-d", "pca8539", "-i", interface]) == 0
    assert glass.lit == {f"dot[2,{y}]" for y in range(7)}


@pytest.mark.parametrize("script", sorted(EXAMPLES.glob("*.py")), ids=lambda path: path.name)
@pytest.mark.slow
def test_an_example_runs_on_the_emulator(script, tmp_path):
    command = [sys.executable, script, "--max-frames", "3", "--save", "a.png"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=60)
    is_shared = "share=True" in script.read_text()
    note = "the emulator shares nothing: each program has its own\n" if is_shared else ""
    assert (result.returncode, result.stderr, "█" in result.stdout) == (0, note, True)
    assert (tmp_path / "a.png").exists()


@pytest.mark.parametrize("conf", sorted(EXAMPLES.glob("conf/*.conf")), ids=lambda path: path.name)
def test_a_conf_file_works(conf, capsys):
    assert main(["text", "1", "--config", str(conf), "--interface", "emulator"]) == 0
    assert "█" in capsys.readouterr().out


def test_the_command_of_the_systemd_unit():
    unit = configparser.ConfigParser()
    unit.read(EXAMPLES / "nxplcd-clock.service")
    _, *words = unit["Service"]["ExecStart"].replace("/opt/luma_nxplcd", str(ROOT)).split()
    assert "█" in subprocess.check_output(
        [sys.executable, *words, "-i", "emulator", "--max-frames", "1"], text=True
    )
