"""Real processes against one model."""

import os
import signal
import subprocess
import sys
import threading
import time
from itertools import count

import pytest

import luma_nxplcd as lcd
from tests.support import ROOT
from tests.support.rig import finish, run, start

pytestmark = pytest.mark.filterwarnings("ignore:.*use of fork")
CHIPS = ["pca8537", "pcf8576", "pca8536", "pca8539", "pcf8553"]


@pytest.mark.parametrize("chip", CHIPS)
@pytest.mark.parametrize("persist", [True, False])
def test_the_last_picture_wins_whole(make_rig, chip, persist):
    rig = make_rig(chip)
    clock = rig.open()
    clock.write("12:02")

    def cron_job():
        with rig.open(persist=persist) as device:
            device.write("21.5", "bottom")

    run(cron_job)
    assert rig.reads() == ("", "21.5" * persist)
    clock.write("12:03")
    assert rig.reads() == ("12:03", "")
    run(cron_job)
    assert (clock.check(), clock.check(), rig.reads()) == (False, True, ("12:03", ""))
    assert rig.glass.objections == []


def test_other_settings_are_put_back(rig):
    clock = rig.open()
    run(lambda: rig.open(vlcd=6, mux=8).write(1))
    clock.write(2)
    assert (rig.reads(), round(rig.glass.vlcd, 1), rig.glass.objections) == (("2", ""), 5, [])


def test_an_exit_that_persists_does_not_cover_a_later_picture(rig):
    first = rig.open(persist=True)
    first.write(1)
    run(lambda: rig.open().write(2))
    first.cleanup()
    assert rig.reads() == ("2", "")


def test_a_suspended_device_leaves_the_chip_to_others(rig):
    first = rig.open()
    first.suspend()
    run(lambda: rig.open().write(2))
    first.write(1)
    assert rig.reads() == ("2", "")
    first.resume()
    assert rig.reads() == ("1", "")


@pytest.mark.parametrize("chip", CHIPS)
def test_a_sharing_job_never_disturbs_the_clock(make_rig, chip):
    rig = make_rig(chip)
    clock = rig.open(share=True)
    clock.write("12:03")
    rig.seen.clear()

    def cron_job():
        with rig.open(share=True) as device:
            device.write("21.5", "bottom")
            device.icons["°C"] = True

    run(cron_job)
    assert {top for top, _ in rig.seen} == {"12:03"}
    assert clock.lit == rig.glass.lit > {"S9"}
    clock.write("12:04")
    assert clock.check()
    clock.cleanup()
    assert (rig.reads(), rig.glass.objections) == (("12:04", "21.5"), [])


def test_sharing_writers_side_by_side_show_only_whole_frames(rig):
    def write_to(field, places):
        with rig.open(share=True) as device:
            for n in range(60):
                device.write(str(n % 10) * places, field)

    writers = [start(lambda: write_to("top", 4)), start(lambda: write_to("bottom", 6))]
    assert list(map(finish, writers)) == [0, 0]
    assert rig.reads() == ("9999", "999999")
    assert all(len(set(text)) <= 1 for frame in rig.seen for text in frame)
    assert rig.glass.objections == []


@pytest.mark.parametrize("share", [False, True])
@pytest.mark.slow
def test_a_writer_is_killed_at_every_line_of_an_update(rig, share):
    survivor = rig.open(share=share)
    survivor.write(1)

    def die_at(line):
        survivor.write(5, "bottom")
        lines = count()

        def trace(frame, event, argument):
            folder = os.path.basename(os.path.dirname(frame.f_code.co_filename))
            if folder in ("device", "driver", "sharing"):
                # A call does nothing before its first line.
                if event != "call" and next(lines) == line:
                    os.kill(os.getpid(), signal.SIGKILL)
                return trace

        sys.settrace(trace)
        survivor.write(888888, "bottom")

    for line in count():
        status = finish(start(lambda line=line: die_at(line)))
        survivor.write(line % 10)
        top, bottom = rig.reads()
        assert top == str(line % 10)
        assert bottom in (("5", "888888") if share else ("",))
        if status == 0:
            break
    assert line > 100
    assert rig.glass.objections == []


def test_children_draw_and_the_parent_draws_after_them(rig):
    device = rig.open()
    device.write(1111)
    for number in (2222, 3333, 4444):
        run(lambda number=number: device.write(number))
        assert rig.reads() == (str(number), "")
    device.write(1117)
    assert rig.reads() == ("1117", "")


def test_a_fork_during_a_marquee_does_not_hang_the_child(rig):
    device = rig.open(share=True)
    device.marquee("0123456789", interval=0.001)

    def child():
        signal.alarm(30)
        device.write(7, "bottom")

    for _ in range(30):
        run(child)
    device.write(1)
    assert rig.reads() == ("1", "7")


CHILD_EXITS = """
import os, sys
import luma_nxplcd as lcd
from tests.support.rig import Wire
with lcd.pca8537(Wire("\\0" + sys.argv[1]), panel="gdc0689") as device:
    device.write(1)
    if not os.fork():
        sys.exit()
    os.wait()
    os._exit(0)
"""


def test_the_exit_of_a_child_leaves_the_display_alone(rig):
    subprocess.run([sys.executable, "-c", CHILD_EXITS, rig.address[1:]], cwd=ROOT, check=True)
    assert rig.reads() == ("1", "")


def test_a_stopped_holder_gives_an_error_that_names_it(rig, monkeypatch):
    monkeypatch.setattr("luma_nxplcd.sharing.stores.LOCK_TIMEOUT", 0.05)
    device = rig.open()

    def stop_in_mid_update():
        device.internals.bus.settled = lambda: os.kill(os.getpid(), signal.SIGSTOP)
        device.write(2)

    holder = start(stop_in_mid_update)
    try:
        os.waitpid(holder, os.WUNTRACED)
        with pytest.raises(lcd.BusError, match=f"process {holder} has held the display"):
            device.write(1)
    finally:
        os.kill(holder, signal.SIGKILL)
        finish(holder)
    device.write(3)
    assert rig.reads() == ("3", "")


def test_settings_must_agree_with_a_running_program_only(rig):
    def disagree():
        with pytest.raises(lcd.ArgumentError, match=r"frame_rate=200 \(not 100\) and vlcd=5 \("):
            rig.open(share=True, vlcd=6, frame_rate=100)

    with rig.open(share=True) as clock:
        clock.write(1)
        run(disagree)
    run(lambda: rig.open(share=True, vlcd=6).write(2, "bottom"))
    assert (rig.reads(), round(rig.glass.vlcd, 1)) == (("1", "2"), 6)


def test_resync_restores_everyones_fields(rig, monkeypatch):
    from luma_nxplcd.tools.cli import main
    from tests.support.rig import Wire

    run(lambda: rig.open(share=True).write(1))
    run(lambda: rig.open(share=True).write(2, "bottom"))
    rig.glass.power_loss()
    monkeypatch.setattr("luma_nxplcd.tools.cli.opening.open_bus", lambda *_: Wire(rig.address))
    assert main(["resync", "-d", "pca8537", "--panel", "gdc0689", "--vlcd", "5"]) == 0
    assert (rig.reads(), round(rig.glass.vlcd, 1)) == (("1", "2"), 5)


def test_two_threads_with_a_device_each(rig):
    devices = [rig.open(share=True), rig.open(share=True)]
    threads = [
        threading.Thread(target=lambda n=n: [devices[n].write(k, n) for k in range(30)])
        for n in (0, 1)
    ]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert rig.reads() == ("29", "29")


def test_a_signal_handler_waits_for_the_lock_too(rig, monkeypatch):
    device = rig.open(share=True)

    def stop_in_mid_update():
        device.internals.bus.settled = lambda: os.kill(os.getpid(), signal.SIGSTOP)
        device.write(2)

    holder = start(stop_in_mid_update)
    os.waitpid(holder, os.WUNTRACED)
    rig.glass.messages.clear()

    def let_it_go_on(seconds):
        monkeypatch.setattr(time, "sleep", sleep)
        sent.extend(rig.glass.messages)
        os.kill(holder, signal.SIGCONT)

    def handler(seconds):
        monkeypatch.setattr(time, "sleep", let_it_go_on)
        device.write(7, "bottom")

    sent, sleep = [], time.sleep
    monkeypatch.setattr(time, "sleep", handler)
    device.write(1)
    assert (finish(holder), sent, rig.reads()) == (0, [], ("1", "7"))


@pytest.mark.parametrize("where", ["_end", "release"])
@pytest.mark.parametrize("call", [lambda d: d.write(1), lambda d: d.lit, lambda d: d.check()])
def test_ctrl_c_at_the_end_of_a_transaction_leaves_no_lock(rig, monkeypatch, where, call):
    monkeypatch.setattr("luma_nxplcd.sharing.stores.LOCK_TIMEOUT", 0.05)
    device = rig.open(share=True)

    def trace(frame, event, argument):
        code = frame.f_code
        if code.co_name == where and code.co_filename.endswith(("transaction.py", "stores.py")):
            raise KeyboardInterrupt

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        with pytest.raises(KeyboardInterrupt):
            call(device)
    finally:
        sys.settrace(before)
    run(lambda: device.write(7, "bottom"))
    device.write(2)
    assert rig.reads() == ("2", "7")
