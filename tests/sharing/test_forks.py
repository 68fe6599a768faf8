"""Of forked processes, the last to end cleans up."""

import subprocess
import sys

import pytest

from tests.support import ROOT

START = """
import multiprocessing.util, os, sys, time
import luma_nxplcd as lcd
from tests.support.rig import Wire
device = lcd.pca8537(Wire("\\0" + sys.argv[1]), panel="gdc0689")
device.write(1)

def live_on():
    print("alive", flush=True)
    sys.stdin.read()
"""
DAEMONS = {
    "exit": "if os.fork(): sys.exit(0)\nlive_on()",
    "falls off the end": "if not os.fork(): live_on()",
    "with": "with device:\n if os.fork(): sys.exit(0)\n live_on()",
    "two forks": "if os.fork() or os.fork(): sys.exit(0)\nlive_on()",
    "closes its files": "if os.fork(): os._exit(0)\nos.closerange(3, 99)\nlive_on()",
}


def started(rig, program):
    command = [sys.executable, "-c", START + program, rig.address[1:]]
    return subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE)


@pytest.mark.parametrize("program", DAEMONS.values(), ids=DAEMONS)
def test_a_daemon_keeps_the_display_until_it_ends(rig, program):
    parent = started(rig, program)
    assert (parent.wait(60), parent.stdout.readline()) == (0, b"alive\n")
    assert rig.reads() == ("1", "")
    parent.communicate(timeout=60)  # until the daemon has closed its output
    assert rig.reads() == ("", "")


def test_a_parent_leaves_no_part_of_a_number_to_its_daemon(rig):
    parent = started(rig, "device.marquee('1 23456', interval=99)\n" + DAEMONS["exit"])
    parent.wait(60)
    assert rig.reads() == ("1", "")
    parent.communicate(timeout=60)


@pytest.mark.parametrize(
    "program",
    [
        "if os.fork(): device.cleanup()\nelse: live_on()",
        "pool = multiprocessing.get_context('fork').Pool(1); pool.apply(abs, [1])",
        "if not os.fork(): os.execlp('cat', 'cat')\ntime.sleep(0.5)",
    ],
    ids=["cleanup", "a pool", "another program"],
)
def test_what_does_not_keep_the_display(rig, program):
    parent = started(rig, program)
    parent.wait(60)
    assert rig.reads() == ("", "")
    parent.communicate(timeout=60)


FORKS_DURING_A_FIRST_FRAME = """
import os, signal, threading, luma_nxplcd as lcd
from luma.core.render import canvas
from PIL import ImageFont

class SlowFont(ImageFont.ImageFont):
    def __init__(self):
        self.font = lcd.load_font("5x7")
        self.getmask, self.getbbox = self.font.getmask, self.font.getbbox

    def getlength(self, *arguments, **keywords):
        if threading.current_thread() is drawer and not is_busy.is_set():
            is_busy.set()
            threading.Event().wait(0.3)
        return self.font.getlength(*arguments, **keywords)

def show(**keywords):
    glass = lcd.emulator()
    with canvas(device := lcd.pca8537(glass, panel="vim878", **keywords)) as draw:
        draw.text((0, 0), "21.5", fill="white")
    return glass.text()

is_busy, drawer = threading.Event(), threading.Thread(target=lambda: show(fonts=[SlowFont()]))
drawer.start()
is_busy.wait()
if not os.fork():
    signal.alarm(20)
    print(show(), flush=True)
    os._exit(0)
os.wait()
"""


def test_a_fork_during_another_threads_first_frame():
    command = [sys.executable, "-c", FORKS_DURING_A_FIRST_FRAME]
    assert subprocess.run(command, capture_output=True, timeout=60).stdout == b"21.5\n"


FORKS_DURING_EACH_IMPORT = """
import os, signal, sys, threading, time, luma_nxplcd as lcd
from luma.core.render import canvas
from PIL import ImageFont

def draw_text(font=None):
    with canvas(device) as draw:
        draw.text((0, 0), "21.5", font=font, fill="white")

def pause_in_a_module(event, arguments):
    if event == "exec" and threading.current_thread() is drawer:
        is_importing.set()
        time.sleep(0.02)

ImageFont.load_default()  # Pillow 9 imports its plug-ins for it, in draw.text and not in our code
device = {device}
is_importing, drawer = threading.Event(), threading.Thread(target=lambda: {frame})
sys.addaudithook(pause_in_a_module)
drawer.start()
children = 0
while drawer.is_alive():
    if is_importing.wait(0.01):
        if not os.fork():
            signal.alarm(20)
            {frame}
            os._exit(0)
        is_importing.clear()
        children += 1
print(sorted({{os.wait()[1] for _ in range(children)}}))
"""


@pytest.mark.parametrize(
    ("device", "frame"),
    [
        ("lcd.pca8537(lcd.emulator(), panel='vim878')", "draw_text()"),
        ("lcd.pca8539(lcd.emulator())", "draw_text(device.font)"),
        ("lcd.pca8539(lcd.emulator())", "device.write('21.5')"),
    ],
)
def test_a_fork_while_a_first_frame_imports_something(device, frame):
    program = FORKS_DURING_EACH_IMPORT.format(device=device, frame=frame)
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=90)
    assert result.stdout == b"[0]\n"
