"""The drivers' command tables and the models were written apart, and must agree on every byte."""

import pytest

import luma_nxplcd as lcd
from luma_nxplcd.chips.command import Command, Op
from luma_nxplcd.chips.variants import VARIANTS
from luma_nxplcd.emulation.models import MODELS, Bench

#: The model's words for a byte that is no command, as against one that is untimely or misaimed.
REFUSALS = ("is not a command", "is not valid under", "the high bits of register")

#: For each command set: what initializes it, and what comes before a byte under each select.
SETS = {
    "pca8534a": ("", ["00", "40"]),
    "pcf8576": ("", ["", "00"]),
    "pca8536": ("00 16", ["00", "20", "40", "60"]),
    "pcf8545": ("00 16", ["00", "20", "40", "60"]),
    "pca8537": ("00 3A 04", ["00", "40"]),
    "pca8539": ("00 01", ["00", "20", "40", "60"]),
    "pcf8553": ("", ["00", "01", "02", "03", "04"]),
}

FRAME_CODES_NOT_USED = set(range(0x37, 0x40))  # PCA8536 table 21
PIN_COMMANDS = {0x14, 0x15, *range(0x40, 0x50), *range(0x60, 0x78), *range(0xC0, 0xF0)}
BANKS_NOT_IMPLEMENTED = {0x15, 0x16, 0x17}  # PCA8539 table 13
THIRD_FF_BIT = set(range(0x10, 0x20))  # PCF8553 table 5; only the PCA parts have it

#: Bytes that have a command's opcode, and so its name, but that the part does not take.
NAMED_BUT_REFUSED = {
    ("PCA8536", "00"): FRAME_CODES_NOT_USED,
    ("PCF8536", "00"): FRAME_CODES_NOT_USED,
    ("PCF8545", "00"): FRAME_CODES_NOT_USED | PIN_COMMANDS,  # it has no PWM or GPO
    ("PCF8545", "40"): set(range(0x80)),
    ("PCA8547", "00"): {0x00, 0x03, 0x05, 0x06, 0x07},  # its table 14 has no 1:6 or 1:8
    ("PCA8539", "00"): BANKS_NOT_IMPLEMENTED,
    ("PCF8539", "00"): BANKS_NOT_IMPLEMENTED,
    ("PCF8553", "01"): THIRD_FF_BIT,
    ("PCF8551", "01"): THIRD_FF_BIT,
}


def names_of_last_byte(part, message):
    chip = lcd.find_chip(part.lower())._chip_class
    *_, op = chip.framing.decode(message)
    return [command.name for command in (*chip.commands, chip.framing.data) if command.matches(op)]


def is_taken(part, start, message):
    objections = []
    model = MODELS[part](Bench(objections.append, seed=0), 0x38, 0)
    for each in (bytes.fromhex(start), message):
        model.begin()
        for byte in each:
            model.receive(byte)
    return not any(refusal in objection for objection in objections for refusal in REFUSALS)


@pytest.mark.parametrize("variant", VARIANTS.values(), ids=VARIANTS)
def test_the_table_names_a_byte_when_the_model_takes_it(variant):
    start, selects = SETS[variant.like]
    for select in selects:
        messages = {byte: bytes.fromhex(select) + bytes([byte]) for byte in range(256)}
        names = {byte: names_of_last_byte(variant.name, m) for byte, m in messages.items()}
        named = {byte for byte in messages if names[byte]}
        taken = {byte for byte, m in messages.items() if is_taken(variant.name, start, m)}
        assert taken - named == set()
        assert named - taken == NAMED_BUT_REFUSED.get((variant.name, select), set())
        assert max(map(len, names.values())) <= 1


@pytest.mark.parametrize(
    ("part", "message", "name"),
    [
        ("PCF8576", "58", "mode-set"),  # PCF8576C table 8
        ("PCA8534A", "3F C8", "mode-set"),  # table 18: bits 5 to 0 of a control byte are unused
        ("PCA8534A", "BF 00 7F C8", "RAM data"),
        ("PCA8536", "1F 16", "initialize"),  # table 36: bits 4 to 0
        ("PCA8536", "5F 16", "write-PWM-data"),
        ("PCA8537", "3F 3A", "Initialize"),  # table 31: bits 5 to 0
        ("PCA8539", "5F 24", "Display_control"),  # table 32: bits 4 to 0
    ],
)
def test_unused_bits_do_not_change_a_name(part, message, name):
    assert names_of_last_byte(part, bytes.fromhex(message)) == [name]


def test_an_unused_bit_is_sent_as_0_and_is_no_field():
    assert Command("mode-set", "010-ebmm")(1, 0, 2) == Op(0, 0x4A)


@pytest.mark.parametrize("part", SETS)
def test_an_empty_message_has_no_commands(part):
    assert list(lcd.find_chip(part)._chip_class.framing.decode(b"")) == []
