"""A signal handler may use a device between any two lines of an update."""

import random
import signal
import sys
import threading
from contextlib import suppress
from itertools import count

import pytest
import smbus2

import luma_nxplcd as lcd
from tests.support import emulated, strokes
from tests.support.reader import reading

COMMAND_SETS = ["pca8534a", "pcf8576", "pca8536", "pca8537", "pca8539", "pcf8553"]
#: A few elements keep an update short, and being far apart they take several messages.
PINS = {"S0": "A", "S9": "B", "S20": "C", "S39": "D"}


@pytest.fixture(autouse=True)
def _handlers_restored():
    before = {number: signal.getsignal(number) for number in (signal.SIGUSR1, signal.SIGALRM)}
    yield
    signal.setitimer(signal.ITIMER_REAL, 0)
    for number, handler in before.items():
        signal.signal(number, handler)


def with_signal_at(line, handler, update):
    """Whether the update had that many lines. The chip's model counts as one.

    So does lazy.py's `with`. A trace can strike just before it unlocks, and a real signal cannot.
    """
    lines = count()

    def trace(frame, event, argument):
        path = frame.f_code.co_filename
        if "luma_nxplcd" in path and "emulation" not in path and "lazy" not in path:
            if event == "line" and next(lines) == line:
                signal.raise_signal(signal.SIGUSR1)
            return trace

    signal.signal(signal.SIGUSR1, lambda *_: handler())
    before = sys.gettrace()
    sys.settrace(trace)
    try:
        update()
    finally:
        sys.settrace(before)
    return next(lines) > line


def opened(chip, glass=None, **settings):
    glass = glass or lcd.emulator()
    mux = {"mux": 1} if chip in ("pca8534a", "pcf8576") else {}  # so that they have two banks
    return getattr(lcd, chip)(glass, panel=lcd.Panel(pins=PINS), **mux, **settings), glass


@pytest.mark.parametrize(
    ("chip", "drawer"),
    [*((chip, "the same device") for chip in COMMAND_SETS), ("pcf8576", "a sharing device")],
)
@pytest.mark.slow
def test_a_handler_draws_at_every_line(chip, drawer):
    rng = random.Random(chip)
    device, glass = opened(chip, share=drawer != "the same device")
    other = device if drawer == "the same device" else opened(chip, glass, share=True)[0]
    wanted = set()

    def toggle(device, *names):
        wanted.symmetric_difference_update(names)
        with device.batch():
            for name in names:
                device.icons[name] = name in wanted

    for line in count():
        own, handlers = rng.choice(["A", "D", "AD"]), rng.choice(["B", "C", "BC"])
        if not with_signal_at(
            line,
            lambda names=handlers: toggle(other, *names),
            lambda names=own: toggle(device, *names),
        ):
            break
        assert glass.lit == device.lit == wanted, line
    assert line > 150
    assert device.check() and glass.objections == []


@pytest.mark.parametrize("chip", COMMAND_SETS)
@pytest.mark.parametrize("then_exits", [False, True])
@pytest.mark.slow
def test_a_handler_cleans_up_at_every_line(chip, then_exits):
    glass = lcd.emulator()

    def say_goodbye():
        device.light(["B"])
        device.persist = line % 2 == 1
        device.cleanup()
        if then_exits:
            sys.exit()

    def update():
        nonlocal was_signalled
        was_signalled = True
        with suppress(SystemExit, lcd.StateError):
            was_signalled = with_signal_at(line, say_goodbye, lambda: device.light(["A", "D"]))

    for line in count():
        device, was_signalled = opened(chip, glass)[0], None
        update()
        if not was_signalled:
            break
        assert glass.lit == ({"B"} if device.persist else set()), line
        with pytest.raises(lcd.StateError):
            device.clear()
    assert line > 100
    assert glass.objections == []


def test_a_real_timer_signal_never_leaves_a_wrong_picture():
    device, glass = emulated(panel="gdc0689")
    ticks = []

    def tick(*_):
        ticks.append(str(len(ticks) * 37 % 10_000))
        device.write(ticks[-1], "top")

    signal.signal(signal.SIGALRM, tick)
    rng = random.Random(1)
    while len(ticks) < 200:
        number = str(rng.randrange(10**6))
        signal.setitimer(signal.ITIMER_REAL, rng.uniform(1e-5, 2e-4))
        device.write(number, "bottom")
        signal.setitimer(signal.ITIMER_REAL, 0)
        shown = [reading(glass, device.panel, field).strip() for field in ("top", "bottom")]
        assert shown == [ticks[-1] if ticks else "", number]


def once_in_mid_transfer(glass, handler):
    def interrupt():
        glass.on_byte = None
        handler()

    glass.on_byte = interrupt


@pytest.mark.parametrize("call", ["cleanup", "open"])
def test_a_handler_does_not_hang_on_an_smbus_adapter(kernel, call):
    kernel.functions &= ~smbus2.I2cFunc.I2C
    glass = kernel.wire("pca8537", panel="vim878")
    device = lcd.pca8537(panel="vim878")
    once_in_mid_transfer(glass, device.cleanup if call == "cleanup" else lcd.pca8537)
    thread = threading.Thread(target=device.write, args=["8"], daemon=True)
    thread.start()
    thread.join(10)
    assert (thread.is_alive(), glass.lit) == (False, set())


def test_a_handler_sees_its_own_changes_and_mistakes():
    device, glass = emulated(panel="gdc0689")
    seen = []

    def handler():
        for _ in range(3):
            device.icons["kg"] = not device.icons["kg"]
            seen.append(device.icons["kg"])
        with pytest.raises(lcd.ArgumentError):
            device.frame_rate = 5000
        with pytest.raises(lcd.StateError, match="set a flag in the handler"):
            device.temperature()
        seen.append(device.check())
        device.resync()

    once_in_mid_transfer(glass, handler)
    device.write(1)
    assert seen == [True, False, True, False]
    assert glass.lit == device.lit > strokes(1, "BC")


def test_a_failed_update_still_runs_what_a_handler_left():
    device, glass = emulated(panel="vim878", vlcd=5, retries=0)
    glass.cut(after=4)
    once_in_mid_transfer(glass, device.cleanup)
    with pytest.raises(lcd.BusError):
        device.write("8")
    assert (glass.lit, glass.vlcd) == (set(), None)


def test_a_handlers_drawing_goes_with_the_batch_that_it_interrupts():
    device, glass = emulated(panel="gdc0689")
    signal.signal(signal.SIGUSR1, lambda *_: device.write(1))
    with suppress(ZeroDivisionError), device.batch():
        signal.raise_signal(signal.SIGUSR1)
        raise ZeroDivisionError
    assert glass.lit == set()
    with device.batch():
        signal.raise_signal(signal.SIGUSR1)
    assert glass.lit == strokes(1, "BC")


def test_the_exit_hook_finishes_a_clean_up_that_a_second_signal_cut_short(exit_hooks):
    device, glass = emulated(panel="vim878", vlcd=5)

    def handler():
        device.cleanup()
        once_in_mid_transfer(glass, sys.exit)
        sys.exit()

    once_in_mid_transfer(glass, handler)
    with pytest.raises(SystemExit):
        device.write("8")
    assert glass.vlcd
    exit_hooks[0]()
    assert (glass.lit, glass.vlcd, exit_hooks) == (set(), None, [])


def test_a_handler_exits_at_every_line_of_a_batch():
    glass = lcd.emulator()

    def leave():
        device.cleanup()
        sys.exit()

    def draw():
        with device.batch():
            device.light(["A", "D"])

    for line in count():
        device, _ = opened("pcf8576", glass)
        with suppress(SystemExit):
            assert not with_signal_at(line, leave, draw)
            break
        assert glass.lit == set(), line
    assert line > 100


def test_ctrl_c_in_a_loop_of_batches_loses_no_later_call():
    device, glass = emulated(panel="s401m16kr")
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    rng = random.Random(1)
    for n in range(1500):
        try:
            signal.setitimer(signal.ITIMER_REAL, rng.uniform(1e-5, 2e-4))
            while True:
                with device.batch():
                    pass
        except KeyboardInterrupt:
            device.write(n)
            assert glass.text() == str(n)
        device.clear()
        assert glass.lit == set()
