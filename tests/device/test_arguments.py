import subprocess
import sys

import pytest
from luma.core import error

import luma_nxplcd as lcd
from luma_nxplcd.chips.variants import VARIANTS
from tests.support import Tape, emulated, noise


@pytest.mark.parametrize(
    ("chip", "keywords", "message"),
    [
        ("pca8547", {"mux": 8}, "the PCA8547 has 1, 2 or 4 backplanes, not 8"),
        ("pca8537", {"mux": True}, "backplanes, not True"),
        ("pca8537", {"mux": [4]}, "backplanes, not"),
        ("pca8534a", {"bias": 4}, r"has bias 2 or 3 \(1/2 or 1/3\), not 4"),
        ("pca8539", {"bias": 3}, "has bias 4"),
        ("pca8537", {"rotate": 4}, "rotate must be 0, 1, 2 or 3"),
        ("pca8537", {"width": 45}, "width must be a whole number from 1 to 44"),
        ("pca8537", {"mux": 4, "height": 5}, "height must be a whole number from 1 to 4"),
        ("pca8537", {"panel": "vim878", "width": 10}, "glass view of this panel is 95x15"),
        ("pca8537", {"view": "dots"}, "'matrix', 'glass' or 'digits'"),
        ("pca8537", {"view": "digits"}, "needs a panel with digits"),
        ("pca8537", {"fit": (0, 5)}, "fit must be"),
        ("pca8537", {"fit": "128x64"}, "fit must be a pair"),
        ("pca8537", {"retries": -1}, "retries must be"),
        ("pca8537", {"persist": "no"}, "persist must be True or False"),
        ("pca8537", {"panel": "vim787"}, "did you mean 'vim878'"),
        ("pca8537", {"panel": 3}, "panel must be"),
        ("pca8537", {"panel": "vim878", "mux": 2}, "has 4 backplanes, more than 2"),
        ("pca8537", {"panel": "xygax_seg_i2c"}, "is on S44, but the PCA8537 has S0 to S43"),
        ("pca8534a", {"panel": "h4235", "cascade": 1}, "cascade=2"),
        ("pca8534a", {"cascade": 17}, "from 1 to 16"),
        ("pca8534a", {"cascade": [(0x38, 0), (0x38, 0)]}, "only once"),
        ("pca8534a", {"cascade": [(0x38, 8)]}, "subaddress"),
        ("pca8534a", {"cascade": [(0x3A, 0)]}, "0x38 or 0x39"),
        ("pca8537", {"frame_rate": 59}, "from 60 to 300 Hz"),
        ("pca8536", {"frame_rate": 301}, "from 59.9 to 300 Hz"),
        ("pca8539", {"frame_rate": float("nan")}, "from 45 to 360 Hz"),
        ("pca8537", {"inversion": 2}, "'line' or 'frame'"),
        ("pca8539", {"inversion": 8}, "inversion must be"),
        ("pca8537", {"clock": "crystal"}, "clock must be"),
        ("pca8536", {"clock": "external", "frame_rate": 100}, "fixes the frame rate"),
        ("pca8537", {"vlcd": 9.1}, "from 3 to 9 V"),
        ("pca8537", {"vlcd": "vdd"}, "from 3 to 9 V"),
        ("pca8537", {"vlcd": 3.3}, "at least 3.33 V"),
        ("pca8537", {"vlcd": 7.5, "vdd": 2.5}, "reaches 6.9 V"),
        ("pca8539", {"vlcd": 13.2}, "reaches 12.13 V"),
        ("pca8539", {"vlcd": 5, "vdd": 5}, "cannot make 5 V"),
        ("pca8539", {"vdd": 6}, "from 2.5 to 5.5 V"),
        ("pca8537", {"slopes": (0, -6, 0, 0)}, "-40, -16, -8, -4, 0, 4, 8 or 16"),
        ("pca8539", {"slopes": (0, 0)}, "four values"),
        ("pca8539", {"slopes": (6, 0, 0, 0), "temperature_sensor": False}, "need the sensor"),
        ("pca8536", {"outputs": {6: "pwm"}}, "from 0 to 5"),
        ("pca8536", {"outputs": {0: "led"}}, "'segment', 'gpo' or 'pwm'"),
        ("pca8536", {"outputs": {1: "pwm"}, "panel": "vim878"}, "on S1, but outputs gives"),
        ("pca8536", {"pwm_rate": 400}, "pwm_rate"),
    ],
)
def test_a_bad_argument_is_named_before_the_bus_is_touched(chip, keywords, message):
    tape = Tape()
    with pytest.raises(ValueError, match=message) as caught:
        getattr(lcd, chip)(tape, **keywords)
    assert isinstance(caught.value, error.Error)
    assert tape.notes == []


def test_with_no_interface_arguments_are_checked_before_i2c_is_opened(kernel):
    kernel.open_error = 13
    with pytest.raises(lcd.ArgumentError, match="backplanes"):
        lcd.pca8547(mux=8)


@pytest.mark.parametrize(
    ("chip", "keyword"),
    [
        ("pca8534a", "vlcd"),
        ("pca8537", "cascade"),
        ("pca8537", "contrast"),
        ("pca8536", "levels"),
        ("pcf8545", "outputs"),
        ("pca8539", "enabled"),
    ],
)
def test_an_unknown_keyword_is_a_type_error(chip, keyword):
    with pytest.raises(TypeError, match=keyword):
        emulated(chip, **{keyword: 1})


@pytest.mark.parametrize(
    ("chip", "absent"),
    [
        ("pca8534a", "vlcd temperature frame_rate pwm status"),
        ("pca8536", "vlcd temperature"),
        ("pcf8545", "pwm gpo rgb backlight outputs pwm_rate"),
        ("pca8537", "pwm status read_image mirror"),
    ],
)
def test_a_feature_that_a_chip_lacks_is_absent(chip, absent):
    assert [name for name in absent.split() if hasattr(getattr(lcd, chip), name)] == []


def test_a_glass_runs_in_the_next_mode_that_the_chip_has():
    device, glass = emulated("pca8537", panel=lcd.Panel(pins={1: ["A", "B", "C"]}))
    device.light(["C"])
    assert (device.mux, glass.lit) == (4, {"C"})


def test_a_bad_image_or_setting_changes_nothing():
    device, glass = emulated(vlcd=5)
    glass.messages.clear()
    with pytest.raises(lcd.ArgumentError, match="44x8"):
        device.display(noise((128, 64), 1))
    with pytest.raises(lcd.ArgumentError):
        device.vlcd = 12
    with pytest.raises(lcd.ArgumentError, match="raw bytes"):
        device.command(0x39)
    with pytest.raises(AttributeError, match="constructor"):
        device.vdd = 5
    assert (device.vlcd, glass.messages) == (5.01, [])


@pytest.mark.parametrize("name", ["pca8537", "nxp,pca8537", "PCA8537AH", "PCA8537BH/Q900/1"])
def test_chips_are_found_by_name(name):
    assert lcd.find_chip(name) is lcd.pca8537


def test_an_unknown_chip_gets_a_suggestion():
    with pytest.raises(lcd.ArgumentError, match="did you mean 'pca8534a'"):
        lcd.find_chip("nxp,pca8534")


def test_every_public_name_imports():
    assert set(VARIANTS) <= set(lcd.__all__)
    assert [getattr(lcd, name).__name__ for name in lcd.__all__] == lcd.__all__


def test_importing_loads_little_and_changes_nothing_in_luma():
    program = """
import sys
from luma.core import cmdline
before = dict(vars(cmdline))
from luma_nxplcd import i2c, pca8534a, pca8536, pca8537, pca8539, spi
unwanted = ("smbus2", "spidev", "numpy", "luma_nxplcd.emulation", "luma_nxplcd.tools.cli")
print([name for name in unwanted if name in sys.modules])
from luma_nxplcd import *
print(vars(cmdline) == before)
"""
    assert subprocess.check_output([sys.executable, "-c", program]).split() == [b"[]", b"True"]
