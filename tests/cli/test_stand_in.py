"""With our flags before its name, a script's luma display is our device."""

import signal
import subprocess
import sys

import pytest
from PIL import Image

from tests.render.test_reader import needs_sizes
from tests.support import heed_ctrl_c, nxplcd

START = """
import sys, time
sys.modules["spidev"] = sys.modules["RPi"] = None
from luma.core import legacy
from luma.core.interface.parallel import bitbang_6800
from luma.core.interface.serial import *
from luma.core.interface.serial import ftdi_i2c, gpio_cs_spi, pcf8574
from luma.core.legacy.font import CP437_FONT, LCD_FONT, proportional
from luma.core.render import canvas
from luma.core.virtual import sevensegment, viewport
from luma.lcd.device import hd44780, ht1621, pcd8544, st7735
from luma.led_matrix.device import max7219, ws2812
from luma.oled.device import sh1106, ssd1306
from PIL import Image, ImageDraw, ImageFont
from luma_nxplcd.tools.cli.stand_in import StandIn

ours = StandIn.stage.device
glass = ours.internals.bus

def look():
    print("|".join(glass.text(name) for name in ours.panel.fields or [None]))

def show(device, text, font=LCD_FONT, fill="white"):
    with canvas(device) as draw:
        legacy.text(draw, (0, 0), text, fill=fill, font=proportional(font))
    look()
"""


@pytest.fixture
def run(tmp_path):
    def run_it(program, *words, panel="vim878", flags=(), start=START):
        (tmp_path / "script.py").write_text(start + program)
        ours = ["--interface", "emulator", "--live", "off", *(["--panel", panel] if panel else [])]
        return nxplcd("run", *ours, *flags, tmp_path / "script.py", *words)

    return run_it


def lines_of(done):
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


@pytest.mark.parametrize(
    ("display", "size", "mode"),
    [
        (
            "max7219(spi(port=0, device=0), cascaded=4, block_orientation=-90, rotate=2)",
            (95, 15),
            "1",
        ),
        ("ssd1306()", (128, 64), "1"),
        ("sh1106(i2c(port=9, address='0x3D'), height=32)", (128, 32), "1"),
        ("ssd1306(ftdi_i2c(), rotate=1)", (95, 128), "1"),
        ("ssd1306(bitbang_6800())", (128, 64), "1"),
        ("pcd8544(gpio_cs_spi(gpio_CS=5), pwm_frequency=200)", (95, 48), "1"),
        ("st7735(bitbang(SCLK=1, SDA=2))", (160, 128), "RGB"),
        ("ws2812(width=32, height=8)", (95, 15), "RGB"),
    ],
)
def test_any_display(run, display, size, mode):
    done = run(f"d = {display}; show(d, '21.5'); print(d.size, d.mode)")
    assert lines_of(done) == ["21.5", f"{size} {mode}"]
    [line] = done.stderr.splitlines()
    assert f"pca8537 with vim878 stands in for {display.partition('(')[0]} (" in line


def test_the_words_after_its_name_are_the_scripts(run):
    words = ["--", "--display", "ssd1306", "--s", "-h", "--config", "none", "--rotate=9"]
    assert lines_of(run("ssd1306(); print(sys.argv[1:])", *words)) == [str(words)]


def test_lumas_class_still_checks_its_keywords(run):
    done = run("ssd1306(width=3)")
    assert (done.returncode, done.stderr) == (1, "nxplcd: Unsupported display mode: 3 x 64\n")


def test_a_class_of_the_scripts_own(run):
    program = """
class Mine(max7219):
    def greet(self):
        show(self, "HI")
d = Mine(cascaded=4); d.greet(); print(d.cascaded, isinstance(d, max7219))
"""
    assert lines_of(run(program)) == ["HI", "4 True"]


@needs_sizes
def test_its_fonts_and_colours_are_read(run):
    program = """
d = st7735()
with canvas(d) as draw:
    draw.rectangle(d.bounding_box, outline="white")
    draw.text((9, 40), "48.3", fill="orange", font_size=30)
look()
show(d, "47", [[column | column << 1 for column in glyph] for glyph in LCD_FONT])
"""
    assert lines_of(run(program)) == ["48.3", "47"]


@pytest.mark.parametrize("panel", ["vim878", None])
def test_an_image_or_a_viewport_of_the_old_size(run, panel):
    program = """
d, image = max7219(cascaded=4), Image.new("1", (32, 8))
legacy.text(ImageDraw.Draw(image), (0, 0), "1250", fill="white", font=CP437_FONT)
d.display(image); look()
show(viewport(d, width=32, height=8), "21.5")
"""
    assert lines_of(run(program, panel=panel)) == ["1250", "21.5"]


def test_a_message_scrolls_across_all_the_digits(run):
    program = """
ours.internals.on_frame = look
legacy.show_message(max7219(), "123456789", fill="white", font=CP437_FONT, scroll_delay=0)
"""
    assert {"12345678", "23456789"} <= set(lines_of(run(program)))


def test_one_line_gets_the_longest_row(run):
    program = "d = max7219(cascaded=4); show(d, '67432'); sevensegment(d).text = 'HELP!'; look()"
    assert lines_of(run(program, panel="gdc0689")) == ["|67432", "|HELP!"]


@pytest.mark.parametrize(
    ("panel", "seen"),
    [
        ("vim878", ["21.5", "12.34", "12345678", "1234.567"]),
        ("s401m16kr", ["21.5", "12:34", "----", "1235"]),
        (None, ["21.5", "12:34", "12345678", "1234.567"]),
    ],
)
@pytest.mark.parametrize(
    "device",
    ["ht1621()", "viewport(d := max7219(), d.width, d.height)", "viewport(max7219(), 8, 8)"],
)
def test_sevensegment(run, device, panel, seen):
    program = f"""
segments = sevensegment({device})
for segments.text in ("     21.5", "12:34", "12345678", "1234.567"):
    look()
"""
    assert lines_of(run(program, panel=panel)) == seen


@pytest.mark.parametrize(
    "scroll",
    [
        "sevensegment(wide := viewport(d, len(text), 8)).text = text\n"
        "for x in reversed(range(len(text) - d.width)): wide.set_position((x, 0)); look()",
        "for n in range(len(text)): segments.text = text[n : n + d.width]; look()",
    ],
    ids=["a viewport", "slices"],
)
def test_sevensegment_scrolls_on_fewer_digits(run, scroll):
    start = "segments = sevensegment(d := max7219()); text = ' ' * 8 + '1234567890' + ' ' * 8\n"
    seen = lines_of(run(start + scroll, panel="s401m16kr"))
    assert {"1234", "4567", "7890"} <= set(seen)
    too_long = {"----"} if "text[" in scroll else set()  # until it has left by the far end
    assert all(text in "1234567890" for text in set(seen) - too_long)


def test_its_other_calls_never_raise(run, tmp_path):
    program = """
d = pcd8544(); show(d, "12")
d.contrast(3); d.backlight(False); d.command(1); d.data([2]); d.hide(); look()
d.show(); look(); d.clear(); look(); d.cleanup()
d = pcd8544(); show(d, "34"); print(ours.persist); d.persist = True; print(ours.persist)
"""
    done = run(program)
    assert lines_of(done) == ["12", "", "12", "", "34", "False", "True"]
    assert len(done.stderr.splitlines()) == 1


def test_the_backlight_of_a_pca8536(run):
    flags = ["--display", "pca8536", "--set", "outputs={0='pwm'}"]
    program = "d = pcd8544(); d.backlight(50); print(ours.internals.chip.levels[0])"
    assert lines_of(run(program, panel=None, flags=flags)) == ["64"]


@pytest.mark.parametrize(
    ("program", "words"),
    [
        ("ssd1306(); sh1106()", "a second display, sh1106 (128x64"),
        ("ssd1306(); ssd1306(height=32)", "a second display, ssd1306 (128x32"),
        ("ssd1306(); ssd1306(i2c(address=0x3D))", "address 0x3d), and this device stands in"),
        ("max7219(spi()); max7219(spi(device=1))", "device 1), and"),
        ("ssd1306(ftdi_i2c()); ssd1306(ftdi_i2c(address=0x3D))", "address 0x3d), and"),
        ("max7219(bitbang(SCLK=1, CE=3)); max7219(bitbang(SCLK=1, CE=4))", "CE 4), and"),
        ("ht1621(); ht1621(CS=8); ht1621(CS=7)", "CS 7), and"),
        ("from luma.led_matrix.device import neosegment; neosegment(6)", "for neosegment, which"),
        ("import luma.lcd.gone", "needs luma.lcd.gone; install another version of luma.lcd"),
        ("hd44780(pcf8574())", "cannot stand in for hd44780, which is a character display"),
        ("import luma_nxplcd; luma_nxplcd.pca8537()", "pca8537, which is one of our own"),
        ("import luma.vfd.device", "needs luma.vfd; pip install luma.vfd"),
    ],
)
def test_errors(run, program, words):
    done = run(program)
    assert (done.returncode, words in done.stderr.splitlines()[-1]) == (1, True), done.stderr
    assert "Traceback" not in done.stderr


def test_the_same_display_anew(run):
    program = "for n in range(3): show(ssd1306(i2c(address=[60, '0x3C', 0x3C][n])), str(20 + n))"
    done = run(program)
    assert (lines_of(done), len(done.stderr.splitlines())) == (["20", "21", "22"], 1)


def test_a_script_that_opens_none(run):
    assert "opened no luma display" in run("").stderr


@pytest.mark.parametrize(
    ("flags", "size"), [(["--fit", "64x16"], (64, 16)), (["--view", "digits"], (8, 8))]
)
def test_fit_and_view_overrule(run, flags, size):
    program = "print((d := ssd1306()).size); sevensegment(d).text = '21.5'; look()"
    assert lines_of(run(program, flags=flags)) == [str(size), "21.5"]


@pytest.mark.parametrize(
    ("panel", "words", "size"),
    [
        ("vim878", [], (128, 64)),
        (None, [], (100, 18)),
        ("vim878", ["-d", "sh1106", "--height", "32"], (128, 32)),
    ],
)
def test_lumas_command_line(run, panel, words, size):
    program = """
from luma.core import cmdline
show(d := cmdline.create_device(cmdline.create_parser("").parse_args()), "21.5"); print(d.size)
"""
    assert lines_of(run(program, *words, panel=panel)) == ["21.5", str(size)]


def test_save_and_max_frames(run, tmp_path):
    program = "d = max7219(cascaded=4)\nfor n in range(10, 99): show(d, str(n))"
    done = run(program, flags=["--max-frames", "3", "--save", tmp_path / "a.gif"])
    with Image.open(tmp_path / "a.gif") as gif:
        assert (lines_of(done), gif.n_frames) == (["10", "11"], 3)


@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 0)])
def test_signals(tmp_path, number, status):
    program = "show(max7219(), '7'); sys.stdout.flush(); time.sleep(60)"
    (tmp_path / "script.py").write_text(START + program)
    flags = ["--live", "off", "--panel", "vim878", "--save", "a.png"]
    command = [sys.executable, "-m", "luma_nxplcd", "run", *flags, "script.py"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, cwd=tmp_path, preexec_fn=heed_ctrl_c, **pipes) as script:
        script.stdout.readline()
        script.send_signal(number)
        assert b"Traceback" not in script.communicate(timeout=60)[1]
    assert (script.returncode, (tmp_path / "a.png").exists()) == (status, True)


@pytest.mark.parametrize(("words", "count"), [(["--display", "pcf8576"], 1), (["--fast"], 0)])
def test_flags_after_a_script_that_never_reads_them(tmp_path, words, count):
    program = """
from luma.core.interface.serial import noop
from luma.led_matrix.device import max7219
max7219(noop()); max7219(noop())
"""
    (tmp_path / "script.py").write_text(program)
    done = nxplcd("run", tmp_path / "script.py", *words)
    assert (done.returncode, done.stderr.count("put them before its name")) == (0, count)


def test_sevensegment_never_joins_two_numbers(run):
    program = "sevensegment(max7219()).text = '21    45'; look()"
    assert lines_of(run(program, panel="s401m16kr")) == ["21 -"]


@pytest.mark.parametrize(
    ("panel", "form", "seen"),
    [
        ("gdc0689", "%8d", ["|1", "|12", "|123", "|1234", "|12345"]),
        ("s401m16kr", "%8d", ["1", "12", "123", "1234", "----"]),
        ("s401m16kr", "%08d", ["----"] * 5),
    ],
)
def test_a_number_from_a_keypad_does_not_scroll(run, panel, form, seen):
    program = f"""
segments = sevensegment(max7219())
for n in (1, 12, 123, 1234, 12345):
    segments.text = "{form}" % n; look()
"""
    assert lines_of(run(program, panel=panel)) == seen


def test_a_class_of_the_scripts_own_keeps_its_methods_and_attributes(run):
    program = """
class Board(max7219):
    def __init__(self):
        super().__init__(spi())
        self.stage, self.segments = 1, sevensegment(self)
        self.segments.text = "HI"; look()
    def hide(self, text):
        self.segments.text = text; look()
Board().hide("42")
"""
    assert lines_of(run(program)) == ["HI", "42"]


def test_a_driver_of_the_scripts_own(run):
    program = """
class Clone(ssd1306):
    def display(self, image):
        self.data(image.tobytes())
show(Clone(), "42")
"""
    assert lines_of(run(program)) == ["42"]


def test_colours_on_dots(run):
    program = """
d = ws2812(width=32, height=8)
for fill in ("red", "green", "blue"):
    show(d, "1234", fill=fill)
image = Image.new("RGB", d.size, "blue")
legacy.text(ImageDraw.Draw(image), (0, 0), "56", fill="white", font=LCD_FONT)
d.display(image); look()
"""
    assert lines_of(run(program, panel=None)) == ["1234"] * 3 + ["56"]


@pytest.mark.parametrize("panel", ["vim878", None])
def test_colours_with_alpha(run, panel):
    program = """
from luma.led_matrix.device import unicornhathd
show(unicornhathd(), "47", fill="red")
"""
    assert lines_of(run(program, panel=panel)) == ["47"]


def test_a_script_with_our_flags_warns_of_an_unseen_emulator(tmp_path):
    program = """
from luma.core import cmdline
cmdline.create_device(cmdline.create_parser("").parse_args())
"""
    (tmp_path / "script.py").write_text(program)
    done = nxplcd("run", tmp_path / "script.py", "--panel", "vim878")
    assert done.stderr.count("no real display shows anything") == 1
