"""The models against what the data sheets allow, but our driver never sends."""

import random

import pytest

from luma_nxplcd.emulation.models import MODELS, Bench


def play(part, *messages, subaddress=0):
    """A model after these messages, with a long pause before each; and its objections."""
    objections = []
    model = MODELS[part](Bench(objections.append, seed=0), 0x38, subaddress)
    for message in messages:
        send(model, bytes.fromhex(message))
    return model, objections


def send(model, message):
    model.bench.milliseconds += 100
    model.begin()
    for byte in message:
        model.receive(byte)
    model.end()


def column(model, number):
    return "".join(str(row[number]) for row in model.ram[: model.mux])


@pytest.mark.parametrize("part", ["PCF8576", "PCF8562", "PCF8566"])
def test_mode_set_with_bit_4(part):
    """PCF8576C table 8: it saves power. The later parts do not use it."""
    model, objections = play(part, "56")
    assert (model.mux, model.bias, model.enabled, objections) == (2, 2, False, [])
    send(model, b"\x58")
    assert (model.mux, model.bias, model.enabled) == (4, 3, True)


@pytest.mark.parametrize(
    ("part", "messages"),
    [
        ("PCA8534A", ["BF 02 7F A5"]),  # table 18
        ("PCA8536", ["1F 16", "9F 03 9F 82 3F A5"]),  # table 36
        ("PCA8537", ["3F 3A", "BF 04 BF 82 7F A5"]),  # table 31
    ],
)
def test_unused_bits_of_a_control_byte(part, messages):
    model, objections = play(part, *messages)
    assert (column(model, 2), column(model, 3), objections) == ("1010", "0101", [])


def test_data_with_a_control_byte_each():
    """PCA8534A table 18: after CO=1 and one byte of data comes another control byte."""
    model, objections = play("PCA8534A", "C0 A5 C0 3C 00 C6")
    assert [column(model, n) for n in range(4)] == ["10", "01", "00", "11"]
    assert objections == []


def test_data_run_on_into_the_next_chip():
    """PCA8534A section 7.10.2: a chip that is not selected steps its pointer all the same."""
    model, _ = play("PCA8534A", "80 E3 80 3B 40 A5", subaddress=4)
    assert (column(model, 0), model.counter, model.pointer) == ("0101", 4, 1)


def test_data_at_a_pointer_past_the_end_reach_no_chip():
    """PCA8534A table 13 ends at 59."""
    for subaddress in (0, 1):
        model, objections = play("PCA8534A", "80 3C 40 FF", subaddress=subaddress)
        assert not any(map(any, model.written))
        assert objections == ["pointer 60 is past the end of RAM"]


def test_pwm_data_step_and_wrap():
    """PCA8536 section 8.10: one pointer serves for all the channels of a backlight."""
    model, objections = play("PCA8536", "00 16", "00 CF D3", "80 75 40 01 40 20 10")
    assert (model.pwm, objections) == ([0x40, 0x20, 0x10, 0, 0, 1], [])
    assert model.backlight() == (0.5, 0.25, 0.125)


def test_pwm_data_wait_for_a_valid_pointer():
    """PCA8536 table 26 and its remark."""
    model, objections = play("PCA8536", "00 16", "80 76 40 11", "80 71 40 22")
    assert model.pwm == [0, 0x22, 0, 0, 0, 0]
    assert objections == [
        "PWM pointer 6 is past the last channel",
        "PWM data with no valid pointer",
    ]


def test_the_pointer_may_come_before_the_mode():
    """PCA8537 table 16 allows 0 to 45, and names no mode."""
    model, objections = play("PCA8537", "00 3A AD 06", "40 A4")
    assert (column(model, 45), objections) == ("101001", [])


def test_the_pca8547_takes_a_pointer_that_has_no_ram():
    """Its table 16 allows 0 to 45, though its RAM ends at 43."""
    model, objections = play("PCA8547", "00 3A 04 AD")
    assert objections == []
    send(model, b"\x40\xff")
    assert objections == ["RAM data with no valid pointer, or past the end of RAM"]


def test_each_message_starts_in_row_0():
    """PCA8537 section 8.8.5: in 1:6, the spare bits of one message do not open the next."""
    model, _ = play("PCA8537", "00 3A 06 80", "40 FF", "40 04")
    assert (column(model, 0), column(model, 1)) == ("111111", "000001")


def test_a_read_restarts_the_checksum():
    """PCA8539 section 8.5.1: it is reset when R/W changes."""
    model, _ = play("PCA8539", "00 01", "20 0F")
    model.send(1)
    send(model, b"\x20\x30")
    assert model.checksum == 0x30


@pytest.mark.parametrize("message", ["00 51", "40 2B", "40 25", "40 05"])
def test_bits_that_must_be_0(message):
    """PCA8539 tables 12, 17, 21 and 22: not implemented, but always to be written with 0."""
    _, objections = play("PCA8539", "00 01", message)
    assert objections == [f"{message[-2:]} is not a command"]


def test_writing_past_a_bank_is_one_objection_however_far():
    _, objections = play("PCA8539", "00 01 13 E7", "20" + "00" * 300)
    assert set(objections) == {"the address counter is outside RAM bank 3"}


#: Messages that get a model past Initialize, or that random bytes would seldom hit on.
STARTS = ["00 16", "00 3A 04", "00 01", "00 2C", "00 39", "40 24", "00 05", "40 28"]


@pytest.mark.parametrize("part", MODELS)
def test_no_bytes_raise_an_error(part):
    chance = random.Random(part)
    model, objections = play(part, *STARTS)
    model.bench.vdd2 = 3.3
    for _ in range(1000):
        first = chance.choice([0x00, 0x20, 0x40, 0x60, 0x80, chance.randrange(256)])
        message = bytes([first]) + chance.randbytes(chance.choice([0, 1, 2, 3, 8, 70]))
        send(model, message)
        if chance.random() < 0.2:
            length = chance.randrange(30)
            reply = model.send(length)
            assert reply is None or len(reply) == length
        if chance.random() < 0.2:
            send(model, bytes.fromhex(chance.choice(STARTS)))
        for row in model.outputs() + model.outputs(blink=True):
            assert len(row) == model.segments
        assert all(0 <= level <= 1 for level in model.backlight() or ())
    assert objections
    assert [len(row) for row in model.ram] == [model.columns] * model.rows
    assert set(b"".join(model.ram)) <= {0, 1}
