"""A chip's settings as text. Those of another program are compared, and never sent."""

from collections.abc import Mapping, Sequence
from dataclasses import fields
from typing import TypeVar

from ..chips.chip import Chip

C = TypeVar("C", bound=Chip)

Settings = Mapping[str, str]

#: What programs change as they go, and need not agree on.
_PASSING = frozenset({"enabled", "levels", "tint", "contrast", "blink_rate", "blink_banks"})
#: These can be sent to a running chip whatever it had before. Any other may need a certain order
#: to keep VLCD in range, so it takes a full start.
_HARMLESS = _PASSING | {
    *("bias", "frame_rate", "inversion", "pwm_rate", "pwm_invert", "mirror"),
    *("checksum_mode", "temperature_filter", "cascade", "boost"),
}
#: These decide which element each bit of a frame is.
_GEOMETRY = ("chip", "mux", "cascade")
_FULL_LEVEL = 128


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


def lasting(settings: Settings) -> Settings:
    """Those that programs must agree on."""
    return {name: value for name, value in settings.items() if name not in _PASSING}


def differences(own: Settings, other: Settings) -> list[str]:
    """The names of the settings that are not the same."""
    return [name for name in own if own[name] != other.get(name)]


def need_a_restart(names: Sequence[str]) -> bool:
    """Whether a chip with other values of these settings must be started again."""
    return not _HARMLESS.issuperset(names)


def same_frames(own: Settings, other: Settings) -> bool:
    """Whether a picture means the same under both."""
    return all(own[name] == other.get(name) for name in _GEOMETRY)


def with_common_state(chip: C, own: Settings, other: Settings, also_enabled: bool) -> C:
    """Take over what sharing programs have in common: show or hide, and the outputs' levels."""
    changes: dict[str, object] = {}
    if also_enabled and other.get("enabled") in ("True", "False"):
        changes["enabled"] = other["enabled"] == "True"
    for name in ("levels", "tint"):
        if name in own and own["outputs"] == other.get("outputs"):
            words = other.get(name, "").split()
            levels = tuple(int(w) for w in words if w.isdecimal() and len(w) <= 3)
            if len(levels) == len(getattr(chip, name)) and max(levels) <= _FULL_LEVEL:
                changes[name] = levels
    is_new = any(getattr(chip, name) != value for name, value in changes.items())
    return chip.changed(**changes) if is_new else chip
