"""What a board has set, in words, and as the flags and the Python that do the same."""

import json
import shlex
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...chips.chip import Chip
from ...chips.pca8539 import Pca8539
from ...chips.pump import PumpedChip
from ...driver.addresses import Unit
from ...emulation.models.base import Model
from ...emulation.models.pca8536 import Pca8536Model
from ...emulation.models.pca8537 import Pca8537Model
from ...emulation.models.pca8539 import Pca8539Model
from ...emulation.models.pcf8553 import Pcf8553Model
from ...errors import ArgumentError
from ...wording import listing
from ..probe.cascade import as_flag, as_keyword

VLCD_WARNING = (
    "vlcd starts the chip's charge pump, as this board's firmware does. Never pass vlcd while a\n"
    "supply is connected to VLCD: a high current can flow."
)
_OWN_FLAGS = ("mux", "bias", "vlcd")
_PIN_USES = {2: "gpo", 3: "pwm"}  # PCA8536 table 17


def keywords_of(model: Model) -> dict[str, Any]:
    """The constructor's keywords for the state of a model."""
    found: dict[str, Any] = {"mux": model.mux, "bias": model.bias}
    if isinstance(model, Pca8536Model | Pca8537Model | Pcf8553Model):
        clock = (
            "external" if model.external_clock else "output" if model.clock_output else "internal"
        )
        inversion = "frame" if model.frame_inversion else "line"
        found |= {"frame_rate": round(model.frame_rate), "inversion": inversion, "clock": clock}
    if isinstance(model, Pca8536Model):
        outputs = {
            n: _PIN_USES[mode] for n, mode in enumerate(model.pin_modes) if mode in _PIN_USES
        }
        found |= {"swap_backplanes": model.swapped, "outputs": outputs}
        if model.external_clock and model.fast_clock:
            found["clock"] = 230_000
    if isinstance(model, Pcf8553Model):
        found["boost"] = model.boost
    if isinstance(model, Pca8539Model):
        found |= {"frame_rate": model.frame_rate, "inversion": model.inversion or "frame"}
        found |= {"clock": "output" if model.clock_output else "internal", "mirror": model.mirrored}
    if isinstance(model, Pca8537Model | Pca8539Model) and model.vlcd:
        if model.multiplier == 1:
            return found | {"vlcd": "vdd"}
        found |= {"vlcd": round(model.vlcd, 2), "multiplier": model.multiplier}
        if slopes := _slopes(model):
            found["slopes"] = slopes
    return found


def _slopes(model: Pca8537Model | Pca8539Model) -> list[int] | None:
    if isinstance(model, Pca8537Model):
        slopes = model.slopes
    else:
        slopes = [Pca8539.slope_values[code] for code in model.slope_codes]
    return list(slopes) if model.compensating and any(slopes) else None


def describe(model: Model, default: Chip, units: Sequence[Unit], is_spi: bool) -> Iterator[str]:
    """Lines for a person. ``default`` is the chip with the settings that need no mention."""
    found = keywords_of(model)
    drive = "static drive" if model.mux == 1 else f"1:{model.mux} multiplex, bias 1/{model.bias}"
    words = [drive, *(_in_words(name, value) for name, value in found.items())]
    if model.blink_rate:
        words.append(f"blinking at {model.blink_rate:g} Hz")
    yield f"Settings: {listing(filter(None, words), 'and')}."

    keywords = {name: value for name, value in found.items() if _differs(default, name, value)}
    keywords = {"mux": model.mux} | ({"bias": model.bias} if model.mux > 1 else {}) | keywords
    if isinstance(default, PumpedChip) and "vlcd" not in keywords:
        yield "The pump was not seen to start, so leave vlcd out unless the capture began too late."
    yield from _cautions(default, keywords)
    yield "To drive this board the same way:"
    yield f"  {_flags(default, keywords, units, is_spi)}"
    yield f"  {_python(default, keywords, units, is_spi)}"


def _in_words(name: str, value: Any) -> str | None:
    if name == "frame_rate":
        return f"{value} frames a second"
    if name == "inversion":
        return f"inversion by {value}" if isinstance(value, str) else f"{value}-line inversion"
    if name == "vlcd":
        return "VDD2 passed through as VLCD" if value == "vdd" else f"the pump at {value:g} V"
    if name in ("mux", "bias") or not value or value == "internal":
        return None
    return name.replace("_", " ") + ("" if value is True else f" {value}")


def _differs(default: Chip, name: str, value: object) -> bool:
    return bool(getattr(default, name, None) != value)


def _cautions(default: Chip, keywords: Mapping[str, Any]) -> Iterator[str]:
    if "vlcd" in keywords:
        yield VLCD_WARNING
    try:
        default.changed(**keywords)
    except ArgumentError as error:
        is_about_vdd = "vlcd" in keywords
        measure = " Measure VDD2, and give it as vdd if it is not 3.3 V." if is_about_vdd else ""
        yield f"The library refuses these settings as they stand: {error}.{measure}"


def _flags(chip: Chip, keywords: Mapping[str, Any], units: Sequence[Unit], is_spi: bool) -> str:
    words = ["--display", chip.variant.name.lower()]
    words += ["--interface", "spi"] if is_spi else ["--i2c-address", f"0x{units[0].address:02X}"]
    if _is_cascade(units):
        words.append(as_flag(units))
    for name, value in keywords.items():
        if name in _OWN_FLAGS and not isinstance(value, str):
            words += [f"--{name}", str(value)]
        else:
            toml = value if isinstance(value, str) else json.dumps(value, separators=(",", "="))
            words += ["--set", shlex.quote(f"{name}={toml}")]
    return " ".join(words)


def _python(chip: Chip, keywords: Mapping[str, Any], units: Sequence[Unit], is_spi: bool) -> str:
    words = ["spi()" if is_spi else f"i2c(address=0x{units[0].address:02X})"]
    if _is_cascade(units):
        words.append(as_keyword(units))
    words += [f"{name}={value!r}" for name, value in keywords.items()]
    return f"device = {chip.variant.name.lower()}({', '.join(words)})"


def _is_cascade(units: Sequence[Unit]) -> bool:
    return len(units) > 1 or units[0].subaddress != 0
