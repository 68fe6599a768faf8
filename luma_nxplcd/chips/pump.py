"""What the chips with a charge pump and a temperature sensor have in common."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, floor
from typing import Any, ClassVar, Literal, Self

from .. import checks
from ..errors import ArgumentError
from ..wording import listing
from .chip import Chip, Health, ImpossibleReply, Read, Registers, Transition
from .command import Op

Clock = Literal["internal", "output", "external"]

NO_SLOPES = (0, 0, 0, 0)
VOLTS_PER_STEP = 0.03
# The share of multiplier x VDD2 that a pump is asked for. The sheets give no figure for the
# losses; PCA8537 figure 18 runs the pump at 90 %.
PUMP_YIELD = 0.92
CONTRAST_MIDDLE, CONTRAST_SWING = 127, 0.15
DIRECT = "vdd"
HOTTEST_READING = 150  # °C; more than the chips may even be stored at (PCA8537 table 36)
_ROUNDING = 1e-6  # so that a voltage that is exactly on a step counts as on it
_CORNERS = (-10, 50, -40, 105)  # of the compensation curve, in °C
_LOW_HALF = 0x0F  # the voltage register is sent in two halves


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PumpedChip(Chip):
    """A code is a value of the voltage register: steps of 30 mV from the lowest VLCD."""

    vlcd_range: ClassVar[tuple[float, float]]  # least and most, in volts
    multipliers: ClassVar[tuple[int, ...]]
    has_direct_mode: ClassVar[bool] = False  # it can pass VDD2 through
    pump_wait: ClassVar[float]  # in seconds
    slope_values: ClassVar[tuple[int, ...]]  # mV/°C, by code
    frame_rates: ClassVar[tuple[float, ...]]  # by code
    degrees_per_step: ClassVar[float]
    measurement_wait: ClassVar[float]  # in seconds
    passing = Chip.passing | {"contrast"}
    left_alone = frozenset({"contrast"})  # it is a voltage, and none is taken from a record
    harmless = Chip.harmless | {"frame_rate", "inversion", "temperature_filter"}

    frame_rate: float
    clock: Clock = "internal"
    vlcd: float | str | None = None
    vdd: float = 3.3
    multiplier: int | None = None  # None is the smallest that will do
    slopes: Sequence[int] | None = None
    temperature_filter: bool = False
    temperature_sensor: bool = True
    contrast: int = CONTRAST_MIDDLE

    def __post_init__(self) -> None:
        super().__post_init__()
        self.nearest_rate("frame_rate", self.frame_rate, self.frame_rates)
        checks.one_of("clock", self.clock, ("internal", "output", "external"))
        checks.number("vdd", self.vdd, 2.5, 5.5, " V")
        checks.flag("temperature_filter", self.temperature_filter)
        checks.flag("temperature_sensor", self.temperature_sensor)
        self._check_multiplier()
        self._check_vlcd()
        self._check_slopes()

    def changed(self, **settings: Any) -> Self:
        """A new ``vlcd`` also puts contrast back to the middle."""
        if "vlcd" in settings:
            settings["contrast"] = CONTRAST_MIDDLE
        return super().changed(**settings)

    def _check_multiplier(self) -> None:
        if self.multiplier is None:
            return
        checks.one_of(f"multiplier of the {self.variant.name}", self.multiplier, self.multipliers)
        if self.is_direct:
            raise ArgumentError(f"vlcd={DIRECT!r} does not multiply; leave multiplier out")

    def _check_vlcd(self) -> None:
        name, (low, high) = self.variant.name, self.vlcd_range
        if self.is_direct:
            checks.number(f"with vlcd={DIRECT!r}, vdd", self.vdd, low, 5.5, " V")
        elif self.vlcd is not None:
            vlcd = checks.number(f"vlcd of the {name}", self.vlcd, low, high, " V")
            lowest, highest = self._code_range
            if vlcd <= self.vdd:
                raise ArgumentError(
                    f"the pump cannot make {vlcd:g} V from vdd={self.vdd:g} V: ask for at least"
                    f" {self.volts(lowest):g} V. An outside supply on VLCD must not be under VDD2"
                    " either"
                )
            if self._steps(vlcd) > highest + 0.5:
                fix = "lower vlcd, or pass the true voltage of pin VDD2 (5.5 V at most) as vdd"
                if self.multiplier not in (None, self.multipliers[-1]):
                    fix = f"multiplier={self.multiplier} is too small; raise it or leave it out"
                raise ArgumentError(
                    f"the pump of the {name} reaches {self.volts(highest):g} V from"
                    f" vdd={self.vdd:g} V, not {vlcd:g} V: {fix}"
                )

    def _check_slopes(self) -> None:
        if self.slopes is None:
            return
        if not isinstance(self.slopes, list | tuple) or len(self.slopes) != 4:
            raise ArgumentError(f"slopes is four values in mV/°C, cold to hot, not {self.slopes!r}")
        for slope in self.slopes:
            if slope not in self.slope_values:
                raise ArgumentError(
                    f"the {self.variant.name} has slopes of"
                    f" {listing(sorted(self.slope_values))} mV/°C, not {slope!r}"
                )
        if any(self.slopes) and not self.temperature_sensor:
            raise ArgumentError("slopes need the sensor: leave temperature_sensor=False out")
        object.__setattr__(self, "slopes", tuple(self.slopes))  # the caller may change theirs

    @property
    def frame_code(self) -> int:
        """The register value nearest to ``frame_rate``."""
        return self.nearest_rate("frame_rate", self.frame_rate, self.frame_rates)

    @property
    def actual_frame_rate(self) -> float:
        """In Hz."""
        return self.frame_rates[self.frame_code]

    @property
    def slope_codes(self) -> list[int]:
        """The register value of each slope, cold to hot."""
        return [self.slope_values.index(slope) for slope in self.slopes or NO_SLOPES]

    @property
    def is_direct(self) -> bool:
        """Whether VDD2 is passed through as VLCD."""
        return self.has_direct_mode and self.vlcd == DIRECT

    @property
    def is_regulated(self) -> bool:
        """Whether the pump makes a voltage of our choice."""
        return self.vlcd is not None and not self.is_direct

    def volts(self, code: int) -> float:
        """The VLCD that a code stands for, at 20 °C."""
        return round(self.vlcd_range[0] + code * VOLTS_PER_STEP, 2)

    def _steps(self, volts: float) -> float:
        return (volts - self.vlcd_range[0]) / VOLTS_PER_STEP

    def _highest_code(self, multiplier: int) -> int:
        reach = min(multiplier * self.vdd * PUMP_YIELD, self.vlcd_range[1])
        return floor(self._steps(reach) + _ROUNDING)

    @property
    def _code_range(self) -> tuple[int, int]:
        """The lowest code above VDD2, and the highest that the pump reaches."""
        above_vdd = floor(self._steps(self.vdd) + _ROUNDING) + 1
        return max(0, above_vdd), self._highest_code(self.multiplier or self.multipliers[-1])

    @property
    def safe_code_range(self) -> tuple[int, int]:
        """The codes that stay in range at every rated temperature, with what the slopes add."""
        lowest, highest = self._code_range
        offsets = [0, *(self.offset(celsius) / VOLTS_PER_STEP for celsius in _CORNERS)]
        return ceil(lowest - min(offsets) - _ROUNDING), floor(highest - max(offsets) + _ROUNDING)

    def code_at(self, contrast: int) -> int:
        """The voltage register for a contrast level."""
        if self.vlcd is None:
            return 0
        lowest, highest = self._code_range
        if isinstance(self.vlcd, str):
            return lowest
        middle = max(lowest, min(highest, round(self._steps(self.vlcd))))
        lowest, highest = self.safe_code_range
        lowest = max(lowest, ceil(self._steps(self.vlcd * (1 - CONTRAST_SWING))))
        highest = min(highest, floor(self._steps(self.vlcd * (1 + CONTRAST_SWING))))
        # Where the slopes leave the range at `vlcd` itself, contrast must not make that worse.
        lowest, highest = min(lowest, middle), max(highest, middle)
        wanted = self.vlcd * (1 + CONTRAST_SWING * (contrast - CONTRAST_MIDDLE) / 128)
        return max(lowest, min(highest, round(self._steps(wanted))))

    @property
    def vlcd_code(self) -> int:
        """The voltage register, with contrast."""
        return self.code_at(self.contrast)

    @property
    def actual_multiplier(self) -> int:
        """The factor in use; 1 in direct mode."""
        if self.is_direct:
            return 1
        if self.multiplier is not None:
            return self.multiplier
        # It must also reach what temperature compensation adds, as far as any multiplier can.
        added = max(0, *map(self.offset, _CORNERS)) if self.is_regulated else 0
        peak = min(self.vlcd_code + added / VOLTS_PER_STEP, self._code_range[1])
        return next(m for m in self.multipliers if peak <= self._highest_code(m))

    @property
    def actual_vlcd(self) -> float | None:
        """The volts at middle contrast and 20 °C; None while the pump is off."""
        if self.is_regulated:
            return self.volts(self.code_at(CONTRAST_MIDDLE))
        return self.vdd if self.is_direct else None

    def vlcd_at(self, celsius: float) -> float:
        """The volts that the pump aims for at a temperature, with contrast and slopes."""
        volts = self.volts(self.vlcd_code) + self.offset(celsius)
        return max(self.vlcd_range[0], min(self.vlcd_range[1], volts))

    @abstractmethod
    def offset(self, celsius: float) -> float:
        """The volts that temperature compensation adds."""

    def read_temperature(self) -> Read:
        """What to read for `celsius`."""
        return Read(1)  # PCA8537 table 21

    def celsius(self, reading: int) -> float | None:
        """The temperature for a byte that was read; None if the chip has none yet.

        Raises `ImpossibleReply` for one that no chip survives, such as the FF of an open line.
        """
        celsius = round(self.degrees_per_step * reading - 40, 4)
        if celsius > HOTTEST_READING:
            raise ImpossibleReply(f"reads {celsius:.0f} °C, which cannot be true")
        return celsius

    def read_health(self) -> Read | None:
        return self.read_temperature() if self.temperature_sensor else None

    def diagnose(self, reply: bytes, address: int) -> Health:
        self.celsius(reply[0])  # any possible temperature will do
        return Health.GOOD

    def transition_from(self, before: Self) -> Transition:
        """The pump must start and stop with the display off."""
        if before.vlcd is None and self.vlcd is not None:
            return Transition.RESTART
        if before.vlcd is not None and self.vlcd is None:
            return Transition.IN_THE_DARK
        return Transition.IN_PLACE

    @property
    def supply_wait(self) -> float:
        return 0 if self.vlcd is None else self.pump_wait

    @property
    def supply_volts(self) -> float:
        return self.vdd

    def cautions(self) -> list[str]:
        if self.vlcd is None and self.multiplier is not None:
            return ["multiplier has no effect without vlcd, since the pump is off"]
        if not self.is_regulated:
            return []
        low, high = map(self.volts, self._code_range)
        for celsius in _CORNERS:
            asked = self.volts(self.code_at(CONTRAST_MIDDLE)) + self.offset(celsius)
            if not max(self.vdd, low - VOLTS_PER_STEP) < asked < high + VOLTS_PER_STEP:
                return [
                    f"at {celsius} °C the slopes ask for {asked:.2f} V, outside the {low:g} to"
                    f" {high:g} V of the pump; choose gentler slopes"
                ]
        return []

    def supply_registers(
        self, before: Self | None, compensation: Registers, high: Op, low: Op, pump: Op
    ) -> Registers:
        """All that decides VLCD, in an order that keeps it in range on the way."""
        pump_register = {"pump": [pump]}
        high_first = {"VLCD high": [high], "VLCD low": [low]}
        low_first = {"VLCD low": [low], "VLCD high": [high]}
        if self.vlcd is None:
            return compensation | pump_register | high_first
        if before is None or before.vlcd is None:
            return compensation | high_first | pump_register

        # Between the two commands the chip has one old half and one new. The value may dip, but
        # where a dip would fall under VDD2 it overshoots instead, by 0.45 V at most.
        old, new = before.vlcd_code, self.vlcd_code
        lower, higher = sorted((old, new))
        dip = (lower & ~_LOW_HALF) | (higher & _LOW_HALF)
        lowest = max(self.safe_code_range[0], before.safe_code_range[0])
        may_dip = dip >= min(lower, lowest)
        if old < new:
            voltage = low_first if may_dip else high_first
        else:
            voltage = high_first if may_dip else low_first

        # Steeper slopes leave contrast less room, so the voltage must move in before they apply.
        least, most = self.safe_code_range
        registers = compensation | voltage if least <= old <= most else voltage | compensation
        if self.actual_multiplier > before.actual_multiplier:
            return pump_register | registers
        return registers | pump_register
