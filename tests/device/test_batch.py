"""A batch belongs to the thread and task that opened it, and leaves nothing when it is dropped."""

import asyncio
import threading
from contextlib import contextmanager

import pytest
from luma.core.virtual import sevensegment

import luma_nxplcd as lcd
from tests.support import emulated, strokes
from tests.support.reader import reading


def both_fields_after(end_the_batch):
    device, glass = emulated(panel="gdc0689")

    async def slow(go_on):
        with device.batch():
            device.write(1, "top")
            await go_on.wait()

    async def main():
        go_on = asyncio.Event()
        task = asyncio.create_task(slow(go_on))
        await asyncio.sleep(0)
        device.write(2, "bottom")
        assert [reading(glass, device.panel, n).strip() for n in (0, 1)] == ["", "2"]
        end_the_batch(task, go_on)
        await asyncio.gather(task, return_exceptions=True)

    asyncio.run(main())
    assert glass.lit == device.lit
    return [reading(glass, device.panel, n).strip() for n in (0, 1)]


def test_a_cancelled_task_undoes_only_its_own_changes():
    assert both_fields_after(lambda task, go_on: task.cancel()) == ["", "2"]


def test_a_finished_batch_keeps_what_others_wrote_meanwhile():
    assert both_fields_after(lambda task, go_on: go_on.set()) == ["1", "2"]


@contextmanager
def abandoned(device):
    with pytest.raises(ZeroDivisionError), device.batch():
        yield
        raise ZeroDivisionError


@pytest.mark.parametrize("share", [False, True])
def test_another_thread_sees_nothing_of_it(share):
    device, _ = emulated(panel="gdc0689", share=share)
    seen = []
    reader = threading.Thread(target=lambda: seen.extend([device.lit, device.frame_rate]))
    with device.batch():
        device.write(1)
        device.frame_rate = 100
        reader.start()
        reader.join(10)
        assert (device.lit, device.frame_rate) == (strokes(1, "BC"), 100)
    assert seen == [set(), 200]


@pytest.mark.parametrize(
    "change",
    [
        lambda d: d.marquee("123456789", interval=1),
        lambda d: d.write(1),
        lambda d: d.number(1.25, "bottom"),
        lambda d: d.blink(3),
        lambda d: d.suspend(),
        lambda d: setattr(d, "rotate", 2),
    ],
)
def test_a_rollback_leaves_the_whole_state(change):
    with emulated(panel="gdc0689")[0] as device:
        device.marquee("123456789", interval=3600)
        before = device.internals.state
        with abandoned(device):
            change(device)
        assert device.internals.state == before
        assert [marquee.interval for marquee in device.internals.state.marquees] == [3600]


def test_reads_in_it_see_what_a_sharing_program_draws():
    first, glass = emulated(panel="gdc0689", share=True)
    second = lcd.pca8537(glass, panel="gdc0689", share=True)
    with first.batch():
        first.write(1)
        second.icons["kg"] = True
        assert first.icons["kg"] and first.lit > strokes(1, "BC")
    assert first.lit == glass.lit > strokes(1, "BC")


def test_a_backlight_in_it_keeps_the_colour_that_a_sharing_program_set():
    settings = {"outputs": dict.fromkeys(range(3), "pwm"), "share": True}
    first, glass = emulated("pca8536", **settings)
    lcd.pca8536(glass, **settings).rgb(0, "red")
    with first.batch():
        first.backlight(50)
    assert glass.outputs == {0: 0.5, 1: 0, 2: 0}


@pytest.mark.parametrize("by_write", [False, True])
def test_the_digits_view_puts_out_a_minus_that_text_lit(by_write):
    device, glass = emulated(panel="vim332", view="digits")
    digits = sevensegment(device)
    if by_write:
        device.write("-1.5")
    else:
        digits.text = "-1.5"
    assert "-" in reading(glass, device.panel)
    with abandoned(device):
        digits.text = "1"
    digits.text = "1"
    assert reading(glass, device.panel).strip() == "1"


def test_the_digits_view_leaves_a_colon_that_was_lit_by_name():
    device, _ = emulated(panel="s401m16kr", view="digits")
    device.icons["colon"] = True
    sevensegment(device).text = "1234"
    assert device.icons["colon"]
