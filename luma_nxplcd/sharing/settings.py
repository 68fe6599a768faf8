"""A chip's settings as text. Those of another program are compared, and never sent."""

from collections.abc import Mapping, Sequence
from dataclasses import fields
from typing import TypeVar

from ..chips.chip import Chip

C = TypeVar("C", bound=Chip)

Settings = Mapping[str, str]

#: These decide which element each bit of a frame is.
_GEOMETRY = ("chip", "mux", "cascade")


def settings_of(chip: Chip, units: Sequence[tuple[int, int]]) -> Settings:
    """All that the chip is sent."""
    values = {field.name: getattr(chip, field.name) for field in fields(chip)}
    del values["variant"], values["verify"]
    cascade = " ".join(f"0x{address:02X}/{subaddress}" for address, subaddress in units)
    return {"chip": chip.variant.name, "cascade": cascade} | {
        name: _as_text(value) for name, value in values.items()
    }


def _as_text(value: object) -> str:
    if isinstance(value, Mapping):
        return " ".join(f"{key}:{item}" for key, item in sorted(value.items())) or "None"
    if isinstance(value, tuple):
        return " ".join(map(_as_text, value))
    return f"{value:g}" if isinstance(value, float) else str(value)


def encode(settings: Settings) -> str:
    """A line for each."""
    return "\n".join(f"{name}={value}" for name, value in settings.items())


def decode(text: str) -> Settings:
    """The reverse of `encode`."""
    return {name: value for name, _, value in (line.partition("=") for line in text.split("\n"))}


def lasting(settings: Settings, chip: Chip) -> Settings:
    """Those that programs must agree on."""
    return {name: value for name, value in settings.items() if name not in chip.passing}


def differences(own: Settings, other: Settings) -> list[str]:
    """The names of the settings that are not the same."""
    return [name for name in own if own[name] != other.get(name)]


def need_a_restart(names: Sequence[str], chip: Chip) -> bool:
    """Whether a chip with other values of these settings must be started again."""
    return not {"cascade", *chip.passing, *chip.harmless}.issuperset(names)


def same_frames(own: Settings, other: Settings) -> bool:
    """Whether a picture means the same under both."""
    return all(own[name] == other.get(name) for name in _GEOMETRY)


def with_common_state(chip: C, own: Settings, other: Settings, also_enabled: bool) -> C:
    """Take over what sharing programs have in common: show or hide, and the outputs' levels."""
    if also_enabled and other.get("enabled") == str(not chip.enabled):
        chip = chip.changed(enabled=not chip.enabled)
    return chip.with_outputs_of(own, other)
