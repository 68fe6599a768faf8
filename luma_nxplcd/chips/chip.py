"""What every command set offers to the driver."""

import enum
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, NamedTuple, Self

from .. import checks
from ..errors import ArgumentError
from ..ram.layout import Columns, Layout
from ..wording import listing
from .command import Command, Framing, Op
from .variants import Variant

#: A message, or a wait in seconds.
Step = list[Op] | float
#: What to send for each register, in a safe order. Only changed entries are sent.
Registers = dict[str, list[Op]]

POWER_ON_WAIT = 0.001


class Read(NamedTuple):
    """Commands, then a control byte if the chip wants one, then ``length`` bytes back."""

    length: int
    commands: Sequence[Op] = ()
    control: int | None = None


class Health(enum.Enum):
    """What a chip's own report says of it."""

    GOOD = enum.auto()
    UPSET = enum.auto()  # some settings are wrong, and sending them again will do
    RESET = enum.auto()  # it must be started again


class Transition(enum.Enum):
    """How a running chip gets from one set of settings to another."""

    IN_PLACE = enum.auto()
    IN_THE_DARK = enum.auto()  # with the display off meanwhile
    RESTART = enum.auto()


class ImpossibleReply(Exception):
    """The chip cannot have sent these bytes. The text completes the sentence "the chip ..."."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Chip(ABC):
    """A chip with all its settings. It is checked when made, and changed by making another.

    It only says what to send and what a reply means. A command set fills in the four abstract
    methods, and overrides those others that its chips have a use for.
    """

    commands: ClassVar[Sequence[Command]]
    framing: ClassVar[Framing]
    #: Several chips can share an address, each with a subaddress.
    cascades: ClassVar[bool] = False
    #: The page stays selected from one write to the next.
    keeps_page: ClassVar[bool] = False
    #: `reset` leaves all RAM zero.
    wipes_ram: ClassVar[bool] = False
    #: After power-on nothing works before `reset`, which blanks the display.
    needs_reset: ClassVar[bool] = True
    #: `diagnose` notices a reset.
    reports_reset: ClassVar[bool] = False
    #: `read_ram` works.
    ram_reads_back: ClassVar[bool] = False
    #: The SPI version has a data output.
    answers_on_spi: ClassVar[bool] = True
    #: Whether it has a pin PD, and answers nothing while that is high.
    has_pin_pd: ClassVar[bool] = False
    #: Settings that programs change as they go. Those that share a chip need not agree on them.
    passing: ClassVar[frozenset[str]] = frozenset({"enabled"})
    #: Those of them that one program leaves as another has set them, but never takes over.
    left_alone: ClassVar[frozenset[str]] = frozenset()
    #: Other settings that a running chip takes whatever it had before. The rest may need a certain
    #: order to keep VLCD in range, and so a full start.
    harmless: ClassVar[frozenset[str]] = frozenset({"bias"})

    variant: Variant
    mux: int
    bias: int
    enabled: bool = True
    verify: bool = False  # read back each update, where RAM reads back

    def __post_init__(self) -> None:
        name, modes, biases = self.variant.name, self.variant.segments, self.variant.biases
        if not checks.is_among(self.mux, modes):
            raise ArgumentError(f"the {name} has {listing(modes)} backplanes, not {self.mux!r}")
        if not checks.is_among(self.bias, biases):
            fractions = listing(f"1/{bias}" for bias in biases)
            raise ArgumentError(
                f"the {name} has bias {listing(biases)} ({fractions}), not {self.bias!r}"
            )
        checks.flag("verify", self.verify)

    def changed(self, **settings: Any) -> Self:
        """A copy with some other settings."""
        return replace(self, **settings)

    def cautions(self) -> list[str]:
        """What is allowed in these settings but probably not wanted."""
        return []

    def name_of(self, op: Op) -> str:
        """The data sheet's name of a command or of RAM data; "?" for a byte that is neither."""
        commands = (*self.commands, self.framing.data)
        return next((command.name for command in commands if command.matches(op)), "?")

    def nearest_rate(self, name: str, hertz: object, rates: Sequence[float]) -> int:
        """The code of the nearest rate. The range is rounded outwards: 299.5 Hz admits 300."""
        low, high = min(rates[0], round(rates[0])), max(rates[-1], round(rates[-1]))
        wanted = checks.number(f"{name} of the {self.variant.name}", hertz, low, high, " Hz")
        return min(range(len(rates)), key=lambda code: abs(rates[code] - wanted))

    # Power and settings.

    @abstractmethod
    def reset(self, subaddresses: Sequence[int], longest: int) -> list[Step]:
        """From any state to a known one, with display and pump off.

        A step that carries RAM data must fit a message of ``longest`` bytes.
        """

    @abstractmethod
    def registers(self, before: Self | None) -> Registers:
        """The settings to send before RAM is written, coming from ``before`` if that is known."""

    @abstractmethod
    def final_registers(self) -> Registers:
        """The settings to send once RAM is right: above all, display enable."""

    def transition_from(self, before: Self) -> Transition:
        """How to reach these settings on a chip that runs with others."""
        return Transition.IN_PLACE

    @property
    def supply_wait(self) -> float:
        """The seconds from `registers` until VLCD is stable."""
        return 0

    @property
    def supply_volts(self) -> float | None:
        """What the board puts on the supply pin of the chip's pump; None if it has no pump."""
        return None

    def blinking(self, hz: float, whole: bool) -> Self | None:
        """The settings that blink the ``whole`` display, or else between its two banks.

        None if the chip cannot do that at this rate.
        """
        return None

    def steady(self) -> Self:
        """The settings with no blinking."""
        return self

    def with_outputs_of(self, own: Mapping[str, str], other: Mapping[str, str]) -> Self:
        """With the levels that a sharing program gave the outputs. Both have settings as text."""
        return self

    def at_exit(self) -> Self:
        """The settings to leave behind."""
        return self.changed(enabled=False)

    def power_down(self) -> list[Op]:
        """From a disabled display to the lowest power."""
        return []

    # RAM.

    @property
    def segments(self) -> int:
        """The number of segment outputs of one chip, in this mode."""
        return self.variant.segments[self.mux]

    @property
    def has_two_banks(self) -> bool:
        """Whether this mode leaves RAM for a second picture."""
        return self.mux in self.variant.two_banks

    def other_use_of(self, segment: int) -> str | None:
        """Why this output cannot drive a segment, and the fix; None if it can."""
        return None

    def layout(self, chips: int) -> Layout:
        """Where each element is in a frame, for a cascade of this many chips."""
        return Columns(self.segments, self.mux)

    @abstractmethod
    def load_pointer(self, pointer: int) -> Op:
        """Say where in the page the next RAM data goes."""

    def select_page(self, page: int) -> Op | None:
        """Choose a page, where there are several."""
        return None

    def select_banks(self, written: int, shown: int) -> Op | None:
        """Choose the bank that takes data and the one that shows, where there are two."""
        return None

    # Reading.

    def read_health(self) -> Read | None:
        """What to read for `diagnose`, if there is anything."""
        return None

    def diagnose(self, reply: bytes, address: int) -> Health:
        """Compare the reply to `read_health` with these settings. May raise `ImpossibleReply`."""
        return Health.GOOD

    def supply_is_ready(self, reply: bytes) -> bool | None:
        """Whether the reply to `read_health` says that VLCD is stable; None if it cannot tell."""
        return None

    @property
    def longest_supply_wait(self) -> float:
        """For how many seconds to ask `supply_is_ready`; 0 if the chip never tells."""
        return 0

    def read_ram(self, page: int, pointer: int, length: int) -> Read:
        """Read display RAM, on a chip whose RAM reads back."""
        raise NotImplementedError(f"the RAM of the {self.variant.name} is write-only")
