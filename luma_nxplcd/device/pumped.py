"""What the devices with a charge pump and a thermometer have in common."""

from collections.abc import Sequence
from typing import TypeVar

from .. import checks
from ..chips.pump import Clock, PumpedChip
from ..driver.driver import Driver
from ..driver.thermometer import Thermometer
from ..errors import StateError
from .device import Device
from .setting import Setting

P = TypeVar("P", bound=PumpedChip)


class PumpedDevice(Device[P]):
    """A device that can make its own VLCD.

    The pump's range runs from just above ``vdd`` to the most that it can give. ``vlcd`` reads back
    as the nearest value that the chip has. Setting it returns the contrast to 127. Setting it to
    None switches the display off, stops the pump, and switches the display on again.
    """

    _thermometer: Thermometer | None = None

    frame_rate = Setting[float](
        "In Hz. It reads back as the nearest that the chip has.", actual="actual_frame_rate"
    )
    clock = Setting[Clock]('"internal"; "output", which also puts it on the pin; or "external".')
    vdd = Setting[float]("The volts that the board puts on pin VDD2: 2.5 to 5.5.", fixed=True)
    multiplier = Setting[int | None](
        "The pump's factor. None is the smallest that will do; raise it if VLCD sags.",
        actual="actual_multiplier",
    )
    slopes = Setting[Sequence[int] | None](
        "Temperature compensation in mV/°C: under -10 °C, up to 20 °C, up to 50 °C, and above."
    )
    temperature_filter = Setting[bool]("Smooth the readings, which then take 30 s to settle.")
    temperature_sensor = Setting[bool]("Measure the temperature, as slopes need.")

    def contrast(self, level: int) -> None:
        """Move VLCD within 15 % either side of ``vlcd``: 0 to 255, of which 127 is ``vlcd``.

        It stops short where the slopes would take VLCD out of range at some temperature.
        """
        if self.internals.chip.is_regulated:
            self.internals.change(contrast=round(checks.number("contrast", level, 0, 255)))
        else:
            super().contrast(level)

    def vlcd_at(self, celsius: float) -> float:
        """The volts that the pump aims for at a temperature, with contrast and slopes.

        :raises StateError: if ``vlcd`` is not set to a voltage.
        """
        chip = self.internals.chip
        if not chip.is_regulated:
            raise StateError("the chip does not regulate VLCD; set vlcd to a voltage first")
        return chip.vlcd_at(checks.number("celsius", celsius, -273, 1000, " °C"))

    def temperature(self) -> float:
        """The chip's temperature in °C.

        :raises BusError: if the bus cannot read, or the reading cannot be true.
        :raises StateError: while suspended, or with the sensor off.
        """

        def read(driver: Driver[P]) -> float:
            self._thermometer = self._thermometer or Thermometer(driver)
            return self._thermometer.celsius()

        return self.internals.ask(read)
