"""`number`, and numbers of other types than int and float."""

from decimal import Decimal
from fractions import Fraction

import numpy
import pytest

import luma_nxplcd as lcd
from tests.support import emulated, on_panel
from tests.support.reader import reading


def readings(values, panel="s401m16kr", **keywords):
    device, glass = on_panel(panel)
    seen = []
    for value in values:
        device.number(value, **keywords)
        seen.append(reading(glass, device.panel))
    return seen


def test_the_point_stands_still():
    assert readings([9.5, 10, 10.26, -3.04, 0]) == ["  9.5", " 10.0", " 10.3", " -3.0", "  0.0"]


def test_whole_numbers_settle_no_decimals():
    assert readings([21, 21.5, 22]) == ["  21", " 21.5", " 22.0"]


def test_decimals_that_are_given():
    assert readings([1, 2.345678, -0.001], decimals=2) == [" 1.00", " 2.35", " 0.00"]
    assert readings([2.7], decimals=0) == ["   3"]


def test_a_large_number_gives_up_decimals_for_itself_alone():
    assert readings([1.25, 123.45, 1.5]) == [" 1.25", "123.5", " 1.50"]


def test_other_text_starts_afresh():
    device, glass = on_panel("s401m16kr")
    device.number(1.25)
    device.write("Err")
    device.number(1.5)
    assert reading(glass, device.panel) == "  1.5"


def test_each_field_keeps_its_own_decimals():
    device, glass = on_panel("gdc0689")
    for top, bottom in [(1.5, 1.25), (2, 2)]:
        device.number(top)
        device.number(bottom, "bottom")
    assert [reading(glass, device.panel, n) for n in (0, 1)] == ["  2.0", "   2.00"]


def test_on_a_matrix():
    device, glass = emulated("pca8539")
    device.number(21.5, decimals=2)
    by_number = glass.lit
    device.write("21.50", align="right")
    assert glass.lit == by_number != set()


@pytest.mark.parametrize(
    ("value", "keywords", "message"),
    [
        ("1", {}, "takes a number"),
        (float("inf"), {}, "inf"),
        (12345, {}, "too large"),
        (1, {"decimals": -1}, "whole number"),
    ],
)
def test_mistakes_change_nothing(value, keywords, message):
    device, glass = on_panel("s401m16kr")
    device.number(7)
    with pytest.raises(lcd.ArgumentError, match=message):
        device.number(value, **keywords)
    assert reading(glass, device.panel) == "   7"


@pytest.mark.parametrize("real", [numpy.float32, numpy.float64, Decimal, Fraction])
def test_any_real_number_is_taken_wherever_a_number_is(real):
    device, glass = emulated(panel="gdc0689", vlcd=real("4.5"), rotate=numpy.int64(0))
    device.number(real("21.3"), numpy.int8(1), decimals=numpy.uint8(1))
    device.bars["battery"] = real("0.5")
    device.blink(real("0"))
    device.contrast(numpy.uint8(128))
    device.vlcd = real("4.2")
    device.marquee("", interval=real("0.5"))
    assert reading(glass, device.panel, "bottom") == "   21.3"
    assert (device.bars["battery"], device.vlcd) == (0.5, pytest.approx(4.2, abs=0.02))
