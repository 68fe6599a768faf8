"""A timer keeps its program's picture moving, and never takes the glass back."""

import time

import pytest

import luma_nxplcd as lcd
from tests.support import emulated, strokes
from tests.support.frames import next_frames
from tests.support.rig import run

pytestmark = pytest.mark.filterwarnings("ignore:.*use of fork")
MOTIONS = [lambda d: d.marquee("2345678", interval=0.001), lambda d: d.blink(50, ["top"])]


def until_it_pauses(caplog):
    deadline = time.monotonic() + 5
    while "pause until" not in caplog.text:
        assert time.monotonic() < deadline
        time.sleep(0.005)


def test_a_parent_that_blinks_leaves_a_workers_number(rig, caplog):
    with rig.open() as parent:
        parent.write("11:11")
        parent.blink(50, ["colon"])
        run(lambda: parent.write(2222))
        until_it_pauses(caplog)
        assert rig.reads() == ("2222", "")


@pytest.mark.parametrize("start", MOTIONS)
@pytest.mark.parametrize("then", ["it draws again", "the other shuts down"])
def test_a_forgotten_device_pauses_and_goes_on(caplog, start, then):
    old, glass = emulated(panel="gdc0689")
    with old:
        old.write(8)
        start(old)
        new = lcd.pca8537(glass, panel="gdc0689")
        new.write(1)
        until_it_pauses(caplog)
        time.sleep(0.12)  # for a second look
        assert (glass.lit, caplog.text.count("pause until")) == (strokes(1, "BC"), 1)
        go_on = new.cleanup if then == "the other shuts down" else lambda: old.write(1, "bottom")
        frames = next_frames(old, glass, 4, go_on)
        assert len(set(frames)) > 1 and strokes(1, "BC") not in frames


def test_a_paused_device_that_persists_leaves_the_others_picture(caplog):
    old, glass = emulated(panel="gdc0689", persist=True)
    old.marquee("2345678", interval=0.001)
    lcd.pca8537(glass, panel="gdc0689").write(1)
    until_it_pauses(caplog)
    old.cleanup()
    assert glass.lit == strokes(1, "BC")


def test_a_sharing_marquee_goes_on_beside_the_other_field(caplog):
    first, glass = emulated(panel="gdc0689", share=True)
    with first:
        first.marquee("2345678", "bottom", interval=0.001)
        lcd.pca8537(glass, panel="gdc0689", share=True).write(1)
        assert all(frame >= strokes(1, "BC") for frame in next_frames(first, glass, 3))
    assert "pause" not in caplog.text


@pytest.mark.parametrize("event", ["it reads", "an empty batch", "the record is removed"])
def test_a_paused_parent_stays_paused(rig, state_dir, caplog, event):
    with rig.open() as parent:
        parent.write("11:11")
        parent.blink(50, ["colon"])
        run(lambda: parent.write(2222))
        until_it_pauses(caplog)
        if event == "it reads":
            assert parent.temperature() == pytest.approx(25, abs=1)
        elif event == "an empty batch":
            with parent.batch():
                assert parent.lit
        else:
            (state_dir / "nxplcd-i2c-999-38").unlink()
        time.sleep(0.15)
        assert rig.reads() == ("2222", "")


@pytest.mark.parametrize("visit", ["a child reads", "nxplcd resync"])
def test_a_visitor_that_does_not_draw_stops_no_marquee(rig, caplog, visit):
    with rig.open() as parent:
        parent.marquee("2345678", interval=0.002)
        run(
            parent.temperature
            if visit == "a child reads"
            else lambda: rig.open(share=True).resync()
        )
        assert len(set(next_frames(parent, rig.glass, 3))) == 3
    assert "pause" not in caplog.text


def test_a_picture_at_the_second_address_of_a_cascade_counts(caplog):
    glass = lcd.emulator()
    with lcd.pcf8576(glass, cascade=[(0x38, 0), (0x39, 0)]) as both:
        both.blink(50, ["dot[0,0]"])
        glass.address, glass.build = 0x39, lambda board: None  # so that it keeps both chips
        lcd.pcf8576(glass).light(["dot[0,0]"])
        until_it_pauses(caplog)
        assert glass.lit == {"dot[40,0]"}
