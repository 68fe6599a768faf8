"""The emulator's live view in a terminal, and its recordings."""

import os
import pty
import signal
import subprocess
import sys
import types

import pytest
from PIL import Image

import luma_nxplcd as lcd
from luma_nxplcd.emulation.preview import monitor, recording, terminal
from tests.support import emulated, heed_ctrl_c, nxplcd


@pytest.fixture(autouse=True)
def _scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(("stop", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 0)])
def test_a_signal_ends_the_live_view_cleanly(tmp_path, stop, status):
    ours, theirs = pty.openpty()
    command = [
        sys.executable,
        "-m",
        "luma_nxplcd",
        "text",
        "A LONG TEXT",
        "--loop",
        "--save",
        "a.svg",
    ]
    environment = {"TERM": "xterm", "LANG": "C.UTF-8"}
    with subprocess.Popen(
        command, stdout=theirs, stderr=-1, env=environment, preexec_fn=heed_ctrl_c
    ) as process:
        os.close(theirs)
        screen = b""
        while screen.count(b"\x1b[0m\x1b8") < 3:
            screen += os.read(ours, 65536)
        process.send_signal(stop)
        with pytest.raises(OSError, match="Input/output"):  # the end of a terminal's output
            while True:
                screen += os.read(ours, 65536)
        assert (process.wait(), process.stderr.read()) == (status, b"")
    os.close(ours)
    assert b"\x1b[r" in screen  # the scrolling region is given back
    assert (tmp_path / "a.svg").exists()


@pytest.mark.parametrize("columns", [20, 60, 80, 120])
@pytest.mark.parametrize("panel", [None, "vim878", "gdc0689"])
def test_the_terminal_picture_fits(panel, columns):
    device, glass = emulated("pca8539", panel=panel)
    device.light(device.panel.names)
    lines = terminal.draw(glass.snapshot(), columns, colour=False)
    assert columns / 3 < max(map(len, lines)) <= columns


def test_a_terminal_that_is_not_utf_8():
    result = nxplcd(
        "text", "1", "--panel", "gdc0689", "--icon", "S6", env={"PYTHONIOENCODING": "ascii"}
    )
    assert (result.returncode, "#" in result.stdout) == (0, True)


def test_a_recording_is_bounded(monkeypatch):
    monkeypatch.setattr(recording, "MAX_FRAMES", 5)
    with lcd.pca8537(lcd.emulator(save="a.gif"), panel="s401m16kr") as device:
        for n in range(50):
            device.write(n)
    assert Image.open("a.gif").n_frames == 5


def test_hardware_blinking_is_recorded(monkeypatch):
    clock = iter([0, 0, 0, 0, 0, 0, 0.3, 0.3, 0.3, 0.3])
    time = types.SimpleNamespace(monotonic=lambda: next(clock, 0.3))
    monkeypatch.setattr(monitor, "time", time)
    monkeypatch.setattr(recording, "time", time)
    with lcd.pca8534a(lcd.emulator(save="a.gif"), panel="s401m16kr") as device:
        device.write("8")
        device.blink(2)
        for _ in range(3):
            device.check()
    assert Image.open("a.gif").n_frames == 2
