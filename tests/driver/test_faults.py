"""When a drawing call returns, the glass shows that frame; else the next one repairs all."""

import contextlib

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule
from PIL import Image

import luma_nxplcd as lcd
from tests.support import (
    LIKE_PCF8553,
    MODES,
    PUMPED,
    emulated,
    has_two_banks,
    noise,
    picture,
    pixels,
    showing,
)


def wire_bytes(glass):
    return sum(1 + len(message) for message in glass.messages)


def full_settings(chip):
    return {"vlcd": 7} if chip in PUMPED else {"outputs": {}} if chip == "pca8536" else {}


@pytest.mark.parametrize(("chip", "mux"), MODES)
@pytest.mark.slow
def test_a_start_up_cut_at_every_byte(chip, mux):
    keywords = {"mux": mux, "width": 1, **full_settings(chip)}
    _, clean = emulated(chip, **keywords)
    for position in range(wire_bytes(clean) + 11 * clean.messages.count(b"\x80\x05\x00") + 1):
        glass = lcd.emulator()
        glass.cut(position)
        getattr(lcd, chip)(glass, retries=1, **keywords)
        assert (showing(glass), glass.vlcd) == (showing(clean), clean.vlcd)


@pytest.mark.parametrize("retries", [0, 1])
@pytest.mark.parametrize(("chip", "mux"), MODES)
@pytest.mark.slow
def test_an_update_cut_at_every_byte(chip, mux, retries):
    device, glass = emulated(chip, mux=mux, retries=retries, **full_settings(chip))
    earlier, old, new = (noise(device.size, seed) for seed in range(3))
    old.putpixel((device.width - 1, mux - 1), 0)
    new.putpixel((device.width - 1, mux - 1), 1)

    def prepare():
        glass.on_byte = None
        glass.cut(times=0)
        if has_two_banks(chip, mux):
            device.display(earlier)  # it stays in the hidden bank
        device.display(old)
        glass.messages.clear()

    def watch():
        shown = showing(glass)
        assert shown in (pixels(old), pixels(new)) if has_two_banks(chip, mux) else shown

    prepare()
    device.display(new)
    for position in range(wire_bytes(glass) + 1):
        prepare()
        glass.cut(position)
        glass.on_byte = watch if mux < 12 else None
        try:
            device.display(new)
        except lcd.BusError:
            assert not retries
            glass.on_byte = None
            glass.power_loss()
            device.display(new)
        else:
            assert b"\x00\x01\x02" not in glass.messages  # the PCA8539 was not initialized
        assert showing(glass) == pixels(new)


@pytest.mark.parametrize(("chip", "mux"), MODES)
def test_ctrl_c_at_every_byte(chip, mux):
    device, glass = emulated(chip, mux=mux, width=8)
    earlier, old, new = (noise(device.size, seed) for seed in range(3))
    for position in range(999):
        device.display(earlier)
        device.display(old)
        wanted, countdown = (old, new)[position % 2], iter(range(position))
        glass.on_byte = lambda c=countdown: next(c, None) is None and interrupt()
        try:
            device.display(new)
            break
        except KeyboardInterrupt:
            glass.on_byte = None
        device.display(wanted)
        assert glass.lit == device.lit
        assert glass.snapshot().lit == pixels(wanted.transpose(Image.Transpose.TRANSPOSE))
    assert position > (1 if chip in LIKE_PCF8553 else 3)  # their messages have a shorter head


def interrupt():
    raise KeyboardInterrupt


def test_cleanup_finishes_an_interrupted_update_that_is_to_persist():
    device, glass = emulated(persist=True)
    glass.on_byte = interrupt
    with pytest.raises(KeyboardInterrupt):
        device.display(image := noise(device.size, 1))
    glass.on_byte = None
    device.cleanup()
    assert showing(glass) == pixels(image)


@pytest.mark.parametrize("retries", [0, 2, 5])
def test_retries_are_counted(retries):
    device, glass = emulated(panel="vim878", retries=retries)
    glass.cut(times=retries)
    device.write("1")
    glass.cut(times=retries + 1)
    with pytest.raises(lcd.BusError):
        device.write("7")
    device.write("7")
    assert glass.lit == {"1A", "1B", "1C"}


def test_the_last_element_of_1_3_is_tried_twice_and_does_not_hide_a_lost_chip():
    device, glass = emulated("pca8534a", mux=3, retries=0)
    glass.messages.clear()
    device.display(picture(device.size, (59, 2)))
    assert (glass.lit, glass.messages.count(bytes.fromhex("80 E0 80 3A 40 04"))) == (
        {"dot[59,2]"},
        2,
    )
    glass.connected = False
    with pytest.raises(lcd.BusError):
        device.clear()


@pytest.mark.parametrize("failures", [1, 2])
def test_the_pca8539_notices_a_reset_behind_a_glitch(failures):
    device, glass = emulated("pca8539", vlcd=9)
    glass.power_loss()
    glass.cut(times=failures)
    device.display(image := noise(device.size, 1))
    assert showing(glass) == pixels(image)


def test_a_temperature_that_fails_after_a_reset_leads_to_repair():
    device, glass = emulated("pca8539")
    glass.power_loss()
    with pytest.raises(lcd.BusError):
        device.temperature()
    device.light(["dot[1,1]"])
    assert glass.lit == {"dot[1,1]"}


@pytest.mark.parametrize(
    "interrupted",
    [lambda d: d.contrast(0), lambda d: d.write_memory(1, 9, b"ab", descending=True)],
)
@pytest.mark.parametrize("position", range(2))
def test_check_and_cleanup_after_an_interrupted_setting(interrupted, position):
    for mend in ("check", "cleanup"):
        device, glass = emulated("pca8539", vlcd=9)
        device.display(image := noise(device.size, 1))
        countdown = iter(range(position))
        glass.on_byte = lambda c=countdown: next(c, None) is None and interrupt()
        with pytest.raises(KeyboardInterrupt):
            interrupted(device)
        glass.on_byte = None
        if mend == "check":
            glass.power_loss()
        getattr(device, mend)()
        assert showing(glass) == (pixels(image) if mend == "check" else b"")


@pytest.mark.parametrize("read", ["temperature", "check", "resync", "status", "read_image"])
def test_a_read_inside_a_batch_shows_none_of_it(read):
    device, glass = emulated("pca8539")
    with device.batch():
        device.light(["dot[1,1]"])
        getattr(device, read)()
        assert glass.lit == set()
    assert glass.lit == {"dot[1,1]"}


def test_check_reads_no_temperature_with_the_sensor_off():
    assert emulated(temperature_sensor=False)[0].check()


@pytest.mark.parametrize(("chip", "mux"), MODES)
def test_resync_mends_a_silent_reset(chip, mux):
    device, glass = emulated(chip, mux=mux, **full_settings(chip))
    device.display(image := noise(device.size, 1))
    volts = glass.vlcd
    glass.power_loss()
    device.resync()
    assert (showing(glass), glass.vlcd) == (pixels(image), volts)


@pytest.mark.parametrize(("chip", "mux"), MODES)
def test_resync_mends_a_flipped_bit_without_a_flash(chip, mux):
    device, glass = emulated(chip, mux=mux, **full_settings(chip))
    device.display(image := noise(device.size, 1))
    glass.flip("dot[3,0]")
    allowed, seen = {showing(glass), pixels(image)}, set()
    glass.on_byte = lambda: seen.add(showing(glass))
    device.resync(restart=chip not in ("pca8536", "pca8537", "pca8547"))
    assert showing(glass) == pixels(image)
    assert seen <= allowed


@pytest.mark.parametrize(
    ("chip", "fault"),
    [
        ("pca8539", lambda glass: glass.power_loss()),
        ("pca8539", lambda glass: glass.flip("dot[99,17]")),
        ("pca8539", lambda glass: setattr(glass.models[0], "mirrored", True)),
        ("pca8539", lambda glass: setattr(glass.models[0], "ascending", False)),
        ("pca8536", lambda glass: setattr(glass.models[0], "test_mode", True)),
        *((chip, lambda glass: glass.power_loss()) for chip in LIKE_PCF8553),
        *((chip, lambda glass: glass.flip("dot[17,3]")) for chip in LIKE_PCF8553),
        ("pcf8553", lambda glass: glass.write(0x38, b"\x02\x0d")),  # static
    ],
)
def test_check_finds_and_repairs(chip, fault):
    device, glass = emulated(chip)
    device.display(image := noise(device.size, 1))
    assert device.check()
    fault(glass)
    assert (device.check(), showing(glass), device.check()) == (False, pixels(image), True)


@pytest.mark.parametrize(
    "chip", ["pca8534a", "pcf8576", "pcf8566", "pca8536", *PUMPED, *LIKE_PCF8553]
)
def test_check_raises_while_the_chip_is_gone_and_repairs_when_it_is_back(chip):
    device, glass = emulated(chip)
    device.display(image := noise(device.size, 1))
    glass.connected = False
    with pytest.raises(lcd.BusError):
        device.check()
    glass.power_loss()
    glass.connected = True
    assert (device.check(), showing(glass), device.check()) == (False, pixels(image), True)


class BadBus(RuleBasedStateMachine):
    @initialize(
        mode=st.sampled_from(MODES),
        retries=st.integers(0, 2),
        option=st.booleans(),
        double=st.booleans(),
    )
    def open(self, mode, retries, option, double):
        self.chip, mux = mode
        keywords = {"vlcd": 6.0} if self.chip in PUMPED else {}
        if self.chip == "pca8536":
            keywords = {"outputs": {0: "pwm"}, "pwm_invert": option}
        elif self.chip in ("pca8539", *LIKE_PCF8553):
            keywords["verify"] = option
        elif self.chip not in PUMPED:
            low = 0x3E if self.chip == "pcf8566" else 0x38
            keywords = {"cascade": [(low, 0), (low, 1), (low + 1, 0)] if option else 1}
        self.device, self.glass = emulated(
            self.chip, mux=mux, retries=retries, double_buffer=double, **keywords
        )
        self.image = picture(self.device.size)
        self.on, self.awake, self.failed, self.duty = True, True, False, 0

    def call(self, action, *arguments):
        try:
            action(*arguments)
        except lcd.BusError:
            self.failed = True
            return
        self.failed = False
        device, glass = self.device, self.glass
        assert showing(glass) == (pixels(self.image) if self.on and self.awake else b"")
        if self.chip in PUMPED:
            assert glass.vlcd == (pytest.approx(device.vlcd) if self.awake else None)
        if self.awake and hasattr(device, "frame_rate"):
            assert glass.models[0].frame_rate == device.frame_rate
        if self.chip == "pca8536":
            assert glass.outputs.get(0, 0) == self.duty * self.awake

    @rule(seed=st.integers(0, 5))
    def draw(self, seed):
        self.image = noise(self.device.size, seed)
        self.image.paste(0, (0, 0, 1, self.device.height))  # S0 may be a PWM pin
        if self.device.mux == 3:  # the one element whose write cannot be confirmed
            segments = self.glass.models[0].columns
            for x in range(segments - 1, self.device.width, segments):
                self.image.putpixel((x, 2), 0)
        self.call(self.device.display, self.image)

    @rule(on=st.booleans())
    def switch(self, on):
        self.on = on
        self.call(self.device.show if on else self.device.hide)

    @rule(awake=st.booleans())
    def sleep(self, awake):
        self.awake = awake
        self.call(self.device.resume if awake else self.device.suspend)

    @rule(level=st.integers(0, 4))
    def adjust(self, level):
        if self.chip in PUMPED:
            self.call(setattr, self.device, "vlcd", 4.2 + level)
        elif self.chip == "pca8536":
            self.duty = level / 4
            self.call(self.device.pwm, 0, self.duty)
        else:
            self.call(self.device.blink, (0, 0.5, 1, 2, 0)[level])
        if self.chip in LIKE_PCF8553:
            self.call(setattr, self.device, "frame_rate", 32 + 24 * level)
        elif hasattr(self.device, "frame_rate"):
            self.call(setattr, self.device, "frame_rate", 120 + 40 * level)

    @rule(after=st.integers(0, 12) | st.integers(0, 400), times=st.integers(1, 4))
    def cut(self, after, times):
        self.glass.cut(after, times=times)

    @precondition(lambda self: self.failed)
    @rule()
    def lose_power_after_a_failure(self):
        self.glass.power_loss()

    @precondition(lambda self: self.device.mux != 3)
    @rule()
    def lose_power_and_resync(self):
        self.glass.power_loss()
        self.call(self.device.resync)

    @rule()
    def check(self):
        self.call(self.device.check)

    def teardown(self):
        with contextlib.suppress(AttributeError):  # the machine may not have been opened
            self.device.cleanup()


TestBadBus = BadBus.TestCase
TestBadBus.settings = settings(max_examples=220, stateful_step_count=30)


class Modes(RuleBasedStateMachine):
    """Against a model that has a character and a rate for each of the lower six digits."""

    parts = st.tuples(st.integers(0, 5), st.integers(1, 6)).filter(lambda ends: ends[0] < ends[1])

    @initialize(
        chip=st.sampled_from(["pca8537", "pca8534a", "pcf8553"]),
        rotate=st.sampled_from([0, 2]),
        share=st.booleans(),
    )
    def open(self, chip, rotate, share):
        self.device, self.glass = emulated(chip, panel="gdc0689", rotate=rotate, share=share)
        self.digits = self.device.digits("bottom")
        self.picture, self.rates, self.overlay = [""] * 6, [0] * 6, {}

    @rule(part=parts, numeral=st.sampled_from(["", "2", "8"]))
    def write(self, part, numeral):
        self.device.write(numeral * (part[1] - part[0]), self.digits[slice(*part)])
        self.picture[slice(*part)] = [numeral] * (part[1] - part[0])

    @rule(part=parts | st.none(), hz=st.sampled_from([0, 0.001, 0.002, 1, 2]), keep=st.booleans())
    def blink(self, part, hz, keep):
        self.device.blink(hz, part and self.digits[slice(*part)], keep=keep)
        self.rates = self.rates if keep else [0] * 6
        for place in range(*part or [6]):
            self.rates[place] = hz

    @rule(parts=st.lists(parts, max_size=2), numeral=st.sampled_from(["", "7"]))
    def pop_up(self, parts, numeral):
        with self.device.overlay(3600):
            for start, stop in parts:
                self.device.write(numeral * (stop - start), self.digits[start:stop])
        self.overlay = {place: numeral for part in parts for place in range(*part)}

    @rule()
    def let_time_pass(self):
        self.device.internals.update(lambda state: state.advance(*state.motions))
        self.overlay = {}

    @invariant()
    def the_glass_is_as_the_model(self):
        with self.device.internals.lock:  # so that no timer moves between two looks
            for place, digit in enumerate(self.digits):
                seen = self.overlay.get(place, self.picture[place])
                blinks = bool(seen and self.rates[place] and place not in self.overlay)
                assert (self.glass.text(digit), self.glass.blinks(digit)) == (seen, blinks)

    def teardown(self):
        with contextlib.suppress(AttributeError):  # the machine may not have been opened
            self.device.cleanup()


TestModes = Modes.TestCase
TestModes.settings = settings(max_examples=40, stateful_step_count=15)
