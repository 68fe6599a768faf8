"""The reset and power-down pins."""

import pytest

import luma_nxplcd as lcd
from tests.support import Tape, emulated

WITH_RESET = ["pca8536", "pcf8545", "pca8537", "pca8547", "pca8539", "pcf8553", "pca8561"]


class Pin:
    """It notes its levels, and can only be set."""

    def __init__(self, name, notes, on_change=lambda level: None):
        self.name, self.notes, self.on_change = name, notes, on_change

    def _set(self, level):
        self.notes.append((self.name, level))
        self.on_change(level)

    value = property(fset=_set)


def levels(notes):
    return [note for note in notes if isinstance(note, tuple)]


@pytest.mark.parametrize("chip", WITH_RESET)
def test_the_reset_pin_is_pulsed_at_start_and_by_resync(chip):
    tape = Tape()
    device = getattr(lcd, chip)(tape, reset_pin=Pin("RST", tape.notes))
    for _ in range(2):
        # The sheets allow no transfer for 1 ms after a reset.
        assert tape.notes[:4] == [("RST", False), 1, ("RST", True), 1]
        assert not levels(tape.notes[4:])
        tape.notes.clear()
        device.resync()
    tape.notes.clear()
    device.resync(restart=False)
    device.clear()
    assert not levels(tape.notes)


@pytest.mark.parametrize("chip", WITH_RESET[:4])
def test_a_shared_chip_that_making_the_pin_has_reset_is_started(chip):
    first, glass = emulated(chip, panel="gdc0689", share=True)
    first.write("1")
    glass.power_loss()
    second = getattr(lcd, chip)(glass, panel="gdc0689", share=True, reset_pin=Pin("RST", []))
    assert glass.text() == "1"
    second.write("2", "bottom")
    first.write("3")
    assert (glass.text(), glass.text("bottom")) == ("3", "2")


def with_power_down(**settings):
    """With PD high, the chip forgets all and takes no command: section 8.2.5."""
    glass, notes = lcd.emulator(), []

    def on_change(level):
        glass.connected = not level
        if level:
            assert not glass.lit and glass.vlcd is None
            glass.power_loss()

    pin = Pin("PD", notes, on_change)
    return lcd.pca8539(glass, vlcd=8, power_down_pin=pin, **settings), glass, notes


def test_resume_restores_all_that_power_down_lost():
    device, glass, notes = with_power_down(mirror=True)
    device.write("A")
    device.write_memory(1, 5, b"abc", descending=True)
    before = glass.lit, glass.vlcd
    device.suspend()
    device.resync()
    device.resync(restart=False)
    assert notes[-1] == ("PD", True)
    device.resume()
    assert (glass.lit, glass.vlcd, device.read_memory(1, 3, 3)) == (*before, b"cba")


@pytest.mark.parametrize(
    ("persist", "suspends", "is_high"),
    [(False, False, True), (False, True, True), (True, False, False)],
)
def test_power_down_at_clean_up(persist, suspends, is_high, caplog):
    caplog.set_level("INFO")
    device, _, notes = with_power_down(persist=persist)
    if suspends:
        device.suspend()
    device.cleanup()
    assert (notes[-1], caplog.text) == (("PD", is_high), "")


@pytest.mark.parametrize(
    ("chip", "name"),
    [("pca8534a", "reset_pin"), ("pcf8576", "reset_pin"), ("pca8537", "power_down_pin")],
)
def test_a_chip_with_no_such_pin(chip, name):
    with pytest.raises(TypeError, match=name):
        emulated(chip, **{name: Pin(name, [])})


def test_a_gpio_number_is_no_pin():
    with pytest.raises(lcd.ArgumentError, match="reset_pin .* gpiozero"):
        emulated(reset_pin=25)


@pytest.mark.parametrize("share", [False, True])
def test_resume_lowers_pd_after_another_program_wrote_in_vain(share):
    """On SPI, nothing tells that program that the chip takes no command."""
    glass, notes = lcd.emulator("spi"), []
    device = lcd.pca8539(glass, power_down_pin=Pin("PD", notes), share=share)
    device.write("A")
    device.suspend()
    with lcd.pca8539(glass, persist=True) as other:
        other.write("A")
    glass.power_loss()
    device.resume()
    assert (notes[-1], glass.text()) == (("PD", False), "A")


def test_a_pca8539_that_does_not_answer_may_be_held_down():
    for chip, is_named in ("pca8539", True), ("pca8537", False):
        glass = lcd.emulator()
        glass.connected = False
        with pytest.raises(lcd.BusError) as caught:
            getattr(lcd, chip)(glass)
        assert ("PD is low" in str(caught.value)) == is_named


@pytest.mark.parametrize("name", ["reset_pin", "power_down_pin"])
def test_pins_that_cannot_work(name):
    def refuse(level):
        raise AttributeError("Not an output")  # as Blinka's DigitalInOut does

    with pytest.raises(lcd.ArgumentError, match=f"{name} .Not an output.*switch_to_output"):
        emulated("pca8539", **{name: Pin(name, [], refuse)})
    inverted = Pin(name, [])
    inverted.active_high = False
    with pytest.raises(lcd.ArgumentError, match=f"{name} has active_high=False"):
        emulated("pca8539", **{name: inverted})


def test_a_pin_that_was_closed_before_the_device(caplog):
    def refuse(level):
        raise RuntimeError("DigitalOutputDevice is closed or uninitialized")

    device, glass = emulated("pca8539", power_down_pin=(pin := Pin("PD", [])))
    device.write("A")
    pin.on_change = refuse
    device.cleanup()
    assert (glass.lit, "stay open until" in caplog.text) == (set(), True)
