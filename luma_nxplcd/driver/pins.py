"""The chip's reset and power-down pins, where the board wires them to the computer."""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

from ..errors import ArgumentError
from ..wording import brief

#: The PCA8536, PCA8537 and PCA8547 need 400 ns, and the PCF8553 10 µs. The PCA8539's is not given.
RESET_PULSE = 0.001


class Pin(Protocol):
    """An output, such as gpiozero's or Blinka's. True is high."""

    value: Any


class Pins(NamedTuple):
    """Each is None if it is not wired."""

    reset_pin: Pin | None = None
    power_down_pin: Pin | None = None

    def check(self) -> None:
        """Raise `ArgumentError` for what is no output."""
        for name, pin in zip(self._fields, self, strict=True):
            if pin is not None and "value" not in dir(pin) and not hasattr(pin, "value"):
                raise ArgumentError(
                    f"{name} must be an output with a settable value, not {brief(pin)}; make one"
                    " with gpiozero's DigitalOutputDevice, or Blinka's DigitalInOut"
                )
            if getattr(pin, "active_high", True) is False:
                raise ArgumentError(
                    f"{name} has active_high=False, which would keep the chip off; leave that out,"
                    " since the driver knows which level is active"
                )

    def set(self, name: str, level: bool) -> None:
        """Nothing, if that pin is not wired. Raises `ArgumentError` if it cannot be set."""
        try:
            if (pin := getattr(self, name)) is not None:
                pin.value = level
        except OSError:
            raise  # as of an expander on the bus, which is worth another try
        except Exception as error:  # the GPIO libraries share no base class
            raise ArgumentError(
                f"cannot set {name} ({error}); it must be an output, as after Blinka's"
                " switch_to_output(), and stay open until the device is cleaned up"
            ) from error

    def wake_and_reset(self, wait: Callable[[float], None]) -> None:
        """Afterwards the chip needs the same wait and commands as after power-on."""
        self.set("power_down_pin", False)
        if self.reset_pin is not None:
            self.set("reset_pin", False)
            wait(RESET_PULSE)
            self.set("reset_pin", True)
