"""Brings a chip to the wanted state, and keeps it there on a bad bus.

Callers replace `Driver.wanted` and call `sync`, which sends the difference between that and what
the chip is known to have. Whatever a message will change is marked unknown before it is sent, and
recorded after it. So after a failure or a Ctrl-C, the next `sync` repeats just what is in doubt,
and start-up, resume and recovery are all the same path.
"""

import enum
import logging
from collections.abc import Callable, Sequence
from typing import Generic, Protocol, TypeVar

from ..bus.base import Bus, LimitLowered
from ..chips.chip import Chip, Health, Registers, Transition
from ..chips.command import Op
from ..errors import BusError, ReadBackError, StateError, UnsupportedError
from .addresses import Unit
from .link import Link
from .memory import Memory
from .pins import Pins
from .read_back import ReadBack
from .subaddresses import blame_subaddress
from .supply import await_supply

log = logging.getLogger(__name__)

C = TypeVar("C", bound=Chip)
C_co = TypeVar("C_co", bound=Chip, covariant=True)
T = TypeVar("T")

RETRY_WAIT = 0.001
OTP_WAIT = 0.030  # the longest in the family: PCA8536 section 8.1.2


class Power(enum.Enum):
    """What is known of the chip as a whole."""

    UNKNOWN = enum.auto()  # it may have lost power, so it must be started afresh
    ON = enum.auto()
    STOPPING = enum.auto()
    OFF = enum.auto()


class Wanted(Protocol[C_co]):
    """What the driver reads of a device's state."""

    @property
    def chip(self) -> C_co: ...
    @property
    def frame(self) -> int: ...
    @property
    def chip_blinks(self) -> int: ...
    @property
    def suspended(self) -> bool: ...


class Driver(Generic[C]):
    """One for each device. It takes no lock; its owner does."""

    def __init__(
        self,
        bus: Bus,
        wanted: Wanted[C],
        units: Sequence[Unit],
        double_buffer: bool,
        retries: int,
        pins: Pins,
    ) -> None:
        self.wanted, chip = wanted, wanted.chip
        self.link = Link(bus, chip, list(dict.fromkeys(unit.address for unit in units)))
        self.memory = Memory(self.link, chip, units, double_buffer)
        self.read_back = ReadBack(self.link, self.memory)  # for a chip whose RAM reads back
        self._units = units
        self._retries = retries
        self.pins = pins
        #: The messages that fill the chip's other RAM again after pin PD has cleared it.
        self.spare_ram: dict[object, list[Op]] = {}

        # What is known, beside the shadows in `memory`.
        self.power = Power.UNKNOWN
        self._is_held_down = False  # by pin PD, and then it takes no command
        self._sent: Registers = {}
        self._settled: C | None = None  # the chip's settings; None while any is in doubt
        self._previous: C | None = None  # the last that were settled
        #: Counts the times that settings were sent, for those who must let the chip catch up.
        self.settings_count = 0

    # Keeping in step.

    @property
    def is_settled(self) -> bool:
        """Whether the chip runs with the wanted settings."""
        return self._settled is self.wanted.chip and self.power is Power.ON

    def sync(self) -> None:
        """Make the chip as it is wanted, or raise `BusError`."""
        self.persevere(self._sync)

    def _sync(self) -> None:
        wanted = self.wanted
        if wanted.suspended:
            if self.power is not Power.OFF:
                self._stop()
        elif self.power is not Power.ON:
            self._start()
        elif wanted.chip is self._settled:
            self._show()
        else:
            self._change_settings()

    def _show(self) -> None:
        wanted = self.wanted
        if wanted.chip.verify:
            self.read_back.show_verified(wanted.chip, wanted.frame)
        else:
            self.memory.show(wanted.frame, wanted.chip_blinks)

    def _change_settings(self) -> None:
        chip, before = self.wanted.chip, self._previous
        transition = chip.transition_from(before) if before else Transition.RESTART
        if transition is Transition.RESTART:
            self._start()
            return
        self._settled = None
        if transition is Transition.IN_THE_DARK:
            self._send(chip.changed(enabled=False).final_registers())
        self._send(chip.registers(before))
        self._finish_settings()

    def _start(self) -> None:
        dark = self.wanted.chip.changed(enabled=False)
        self._reset()
        self._send(dark.registers(None))
        if self.pins.power_down_pin is not None:
            for ops in self.spare_ram.values():
                self.link.broadcast(ops)
        await_supply(self.link, dark)
        self._finish_settings(fill_hidden=True)
        self.power = Power.ON

    def _finish_settings(self, fill_hidden: bool = False) -> None:
        """RAM first, so that the display never comes on over a wrong picture."""
        wanted = self.wanted
        if not wanted.chip.verify:
            self.memory.clusters[0].journal = None  # nobody will read the writes back
        self._show()
        if fill_hidden:
            self.memory.fill_hidden(wanted.frame, wanted.chip_blinks)
        self._send(wanted.chip.final_registers())
        self._settled = self._previous = wanted.chip
        self.settings_count += 1

    def _stop(self) -> None:
        if not self._is_held_down:
            self._power_down()
        if self.pins.power_down_pin is not None:
            self._is_held_down = True
            self.pins.set("power_down_pin", True)
        self.power = Power.OFF

    def _power_down(self) -> None:
        dark = self.wanted.chip.changed(enabled=False)
        if self.power is Power.UNKNOWN:
            self._reset()
            self.link.bus.wait(OTP_WAIT)  # no power-down during the refresh
        self.power, self._settled = Power.STOPPING, None
        self._send(dark.final_registers())
        self.link.broadcast(dark.power_down())

    def _reset(self) -> None:
        chip = self.wanted.chip
        self.power, self._is_held_down = Power.UNKNOWN, False
        self.pins.wake_and_reset(self.link.bus.wait)
        for address in self.link.addresses:
            subaddresses = [unit.subaddress for unit in self._units if unit.address == address]
            self.link.run(address, chip.reset(subaddresses, self.link.longest_commands))
        self._forget(zeroed=chip.wipes_ram)

    def _send(self, registers: Registers) -> None:
        """Send those that the chip is not known to have."""
        changed = {name: ops for name, ops in registers.items() if self._sent.get(name) != ops}
        for name in changed:
            self._sent.pop(name, None)
        self.link.broadcast([op for ops in changed.values() for op in ops])
        self._sent |= changed

    def _forget(self, zeroed: bool = False) -> None:
        self._settled = None
        self._sent.clear()
        self.memory.forget(zeroed)

    def take_over(self, power: Power, banks: int = 0, has_settings: bool = False) -> None:
        """Someone else has used the chip, and says this of it. Its RAM is written again.

        A chip that is on must be able to take the wanted settings in any order, or have them.
        """
        self._forget()
        self.power = Power.OFF if self._is_held_down else power  # on SPI, they cannot tell
        if self.power is Power.ON:
            self.memory.shown_banks = banks
            self._previous = self.wanted.chip
            self._settled = self._previous if has_settings else None

    def ask_whether_reset(self) -> None:
        """On a chip that can tell. If it was, the next `sync` starts it."""
        if self._reports_reset():
            self.power = Power.UNKNOWN

    def shut_down(self, wanted: Wanted[C]) -> None:
        """Hide, clear and power down, with the settings that are to be left behind."""
        self.wanted = wanted

        def attempt() -> None:
            if self.power is Power.ON:
                self._send(wanted.chip.final_registers())
                self._send(wanted.chip.registers(self._previous))  # one may have been interrupted
                self.memory.show(0)
            self._stop()

        self.persevere(attempt)

    # Trying again.

    def persevere(self, action: Callable[[], T]) -> T:
        """Run an action, again if the bus fails. It must start from what is known."""
        failures = 0
        disturbed = False
        while True:
            try:
                result = action()
                # The failure may have been a dip in the supply. Ask now that the bus works.
                if not disturbed or not self._reports_reset():
                    return result
                self.power, disturbed = Power.UNKNOWN, False
            except LimitLowered:
                disturbed = True
                log.info("%s: messages of %d bytes at most", self.link, self.link.bus.max_message)
            except UnsupportedError:
                raise
            except OSError as error:
                failures += 1
                disturbed = True
                if failures > self._retries:
                    raise self._give_up(error) from error
                log.info("%s: %s; trying again", self.link, error)
                self.link.bus.wait(RETRY_WAIT)

    def _give_up(self, error: OSError) -> BusError:
        was_starting, self.power = self.power is Power.UNKNOWN, Power.UNKNOWN
        explained = self.link.explain(error)
        if not was_starting:  # trying a subaddress writes to RAM, which would spoil a picture
            return explained
        return blame_subaddress(self.link, self.wanted.chip, self._units, error) or explained

    def when_ready(self, action: Callable[[], T]) -> T:
        """Run an action, such as a read, on a chip that is up to date."""
        if self.wanted.suspended:
            raise StateError("the device is suspended; call resume() first")

        def attempt() -> T:
            self._sync()
            return action()

        return self.persevere(attempt)

    def with_settings(self, chip: C, action: Callable[[], T]) -> T:
        """Run an action under other settings, and then put the wanted ones back."""

        def attempt() -> T:
            settled, self._settled = self._settled, None
            self._send(chip.registers(settled))
            return action()

        result = self.when_ready(attempt)
        self.sync()
        return result

    # Finding and mending what went wrong unnoticed.

    def resync(self, restart: bool) -> None:
        """Send everything again; with ``restart``, from a reset if the chip may need one."""
        has_a_pin = self.pins.reset_pin is not None  # which helps even if the bus hangs
        if restart and (has_a_pin or self.wanted.suspended or self._may_need_restart()):
            self.power = Power.UNKNOWN
        elif self.power is Power.OFF:
            self.power = Power.STOPPING
        self._forget()
        self.sync()

    def check(self) -> bool:
        """Test what the chip can report, and repair. True if nothing was wrong."""
        healthy = True

        def attempt() -> None:
            nonlocal healthy
            if self.power is Power.UNKNOWN:
                healthy = False
                self._sync()
            if self.power is Power.ON and not self.wanted.suspended and not self._inspect():
                healthy = False
            self._sync()

        self.persevere(attempt)
        return healthy

    def _inspect(self) -> bool:
        """Ask the chip, and mark as unknown whatever its answer refutes."""
        chip = self._settled or self.wanted.chip
        if self.link.bus.is_spi and not chip.answers_on_spi:
            return True
        # While its settings are in doubt, only a chip that reports them has a meaningful reply.
        can_ask = self._settled is not None or chip.reports_reset
        health = self._health(chip, UnsupportedError) if can_ask else None
        if health is None:
            self.link.broadcast([chip.load_pointer(0)])  # harmless, and must be acknowledged
            return True
        if health is Health.RESET:
            self.power = Power.UNKNOWN
        if health is not Health.GOOD or self._settled is None:
            self._forget()
            return False
        return self.read_back.ram_is_right(chip) if chip.ram_reads_back else True

    def _health(self, chip: C, *tolerated: type[OSError]) -> Health | None:
        """None if the chip has nothing to read, or the read fails in a ``tolerated`` way."""
        request = chip.read_health()
        if request is None:
            return None
        address = self.link.addresses[0]
        try:
            return self.link.ask(request, lambda reply: chip.diagnose(reply, address))
        except tolerated:
            return None

    def _reports_reset(self) -> bool:
        chip = self.wanted.chip
        if self.power is not Power.ON or not chip.reports_reset:
            return False
        return self._health(chip, OSError) is Health.RESET

    def _may_need_restart(self) -> bool:
        chip = self.wanted.chip
        if not chip.reports_reset:
            return chip.needs_reset
        health = self.persevere(lambda: self._health(chip, UnsupportedError, ReadBackError))
        return health is not Health.GOOD
