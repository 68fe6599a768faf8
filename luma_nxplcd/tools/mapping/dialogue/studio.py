"""The chip before the camera."""

import errno
from collections.abc import Callable, Mapping
from typing import Any

from .... import checks
from ....chips.variants import Variant
from ....device.device import Device
from ....emulation.emulator import emulator
from ....errors import ArgumentError, BusError
from ....glass.glass import chips_of
from ....panel.panel import Panel
from ....wording import listing
from ..camera.album import Subject


class Studio:
    """It opens the chip only when something is to be shown, which reading alone never needs."""

    def __init__(
        self,
        variant: Variant,
        subject: Subject,
        open_device: Callable[[int], Device[Any]] | None,
        practice: emulator | None,
    ) -> None:
        self.variant, self.subject, self.practice = variant, subject, practice
        self.segments = variant.segments[subject.mux]  # of one chip, as photographed
        self._open_device = open_device
        self._device: Device[Any] | None = None
        self._mux = 0

    def device(self, mux: int) -> Device[Any]:
        """In this mode. Raises `BusError` where there is no chip."""
        if self._open_device is None:
            raise BusError(errno.ENODEV, "showing the patterns needs the chip; give --display")
        if self._device is None or mux != self._mux:
            self.close()
            self._device, self._mux = self._open_device(mux), mux
        return self._device

    def close(self) -> None:
        """If it is open."""
        device, self._device = self._device, None
        if device:
            device.cleanup()


def choose_subject(
    variant: Variant,
    keywords: Mapping[str, Any],
    noted: Subject | None,
    source: Panel | None,
    stand_in: Panel | None,
) -> Subject:
    """What the device's ``keywords`` leave open comes from the photographs' note, or the panel."""
    modes = list(variant.segments)
    mux, is_known = keywords.get("mux"), True
    if mux is None and noted and noted.chip == variant.name:
        mux, is_known = noted.mux, noted.is_mux_known
    elif mux is None and source:
        mux = next((mode for mode in modes if mode >= source.mux), source.mux)
    elif mux is None:
        mux, is_known = modes[-1], False
    if mux not in modes:
        raise ArgumentError(f"the {variant.name} has {listing(modes)} backplanes, not {mux!r}")

    cascade = keywords.get("cascade", noted.chips if noted else chips_of(source or stand_in))
    chips = len(cascade) if isinstance(cascade, list) else cascade
    return Subject(variant.name, mux, checks.whole("cascade", chips, 1, 16), is_known)
