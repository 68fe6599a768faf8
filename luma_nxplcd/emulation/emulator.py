"""The emulator: a bus with chip models on it, and a glass on their outputs."""

import os
import threading
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Literal

from PIL import Image

from .. import checks
from ..bus.base import Bus, parse_address
from ..bus.failures import EREMOTEIO
from ..errors import ArgumentError, ProtocolError, StateError
from ..glass.board import Board, Simulation
from ..render.indicators import BarsInFrame, IconsInFrame
from ..render.layout.digits import Digits
from ..render.layout.field import FieldKey
from .models import MODELS
from .models.base import Bench, Model
from .preview.monitor import Live, Monitor
from .preview.picture import render
from .preview.snapshot import Snapshot

if TYPE_CHECKING:
    from .viewer import Viewer

KEPT_MESSAGES = 1000
NO_CHIP = "the emulator has no chip yet; pass it to a device, as in pca8537(bus)"


class emulator(Bus, Simulation):
    """A model of whichever chip is attached. Its waits take no real time.

    It starts with random RAM. It objects to undefined commands, a missing Initialize, missing
    delays, writes past the end, and a display that is on over unwritten RAM. It also objects when
    the pump aims for VDD2 or less, or for over 95 % of multiplier x VDD2. If a change of
    `temperature` causes that, the objection is only listed. It does not model a pump under load, or
    the delay of the temperature filter.

    Closing the window ends the program, except at an interactive prompt. For that it turns SIGTERM
    into a normal exit, unless the program handles that signal itself. On macOS the window moves
    only while the main thread draws.

    :param interface: "i2c" or "spi".
    :param address: as for ``i2c``.
    :param live: "terminal" or "window", to watch the glass.
    :param save: a PNG or SVG file for the last picture, or a GIF for the recent ones. It is
        written when the device is cleaned up.
    :param strict: raise ``ProtocolError`` at an objection, besides listing it.

    Until it has been given to a device, asking about its glass raises `StateError`.
    """

    name = "the emulator"

    def __init__(
        self,
        interface: Literal["i2c", "spi"] = "i2c",
        address: int | str | None = None,
        *,
        live: Live | None = None,
        save: str | os.PathLike[str] | None = None,
        strict: bool = True,
    ) -> None:
        super().__init__()
        self.is_spi = checks.one_of("interface", interface, ("i2c", "spi")) == "spi"
        self.address = None if address is None else parse_address(address)
        #: The recent messages, without the I2C address or the SPI subaddress.
        self.messages: list[bytes] = []
        #: What the data sheet does not allow, in words.
        self.objections: list[str] = []
        #: While False, every transfer fails.
        self.connected = True
        self.models: list[Model] = []
        #: Called after every byte that a chip takes.
        self.on_byte: Callable[[], None] | None = None
        self._strict = strict
        self._bench = Bench(self._object)
        self._board: Board | None = None
        self._own_viewer: Viewer | None = None
        self._timers: list[Callable[[], Iterable[tuple[int, int]]]] = []
        self._lock = threading.RLock()
        self._cut_after = self._cuts = self._cut_errno = 0
        self._monitor = Monitor([self], live, save) if live or save else None

    # The glass.

    @property
    def lit(self) -> frozenset[str]:
        """The names that show just now. What the chip blinks by itself is in its lit half."""
        return self.snapshot().names

    @property
    def blinking(self) -> frozenset[str]:
        """The names that blink, whether the chip or a timer does it."""
        by_timer = self._with_timers(True).names - self._with_timers(False).names
        with self._lock:
            return by_timer | (self.lit ^ self.snapshot(blink=True).names)

    def _with_timers(self, are_lit: bool) -> Snapshot:
        places = (place for blinking in self._timers for place in blinking())
        return self.snapshot(timers=dict.fromkeys(places, are_lit))

    @property
    def _viewer(self) -> "Viewer":
        """It sees whatever blinks in its lit half."""
        from .viewer import Viewer

        if self._own_viewer is None:
            self._own_viewer = Viewer(self._built, lambda: self._with_timers(True).lit)
        return self._own_viewer

    @property
    def icons(self) -> Mapping[str, bool]:
        """``icons[name]``, as on the device, but read from the glass. One that blinks is on."""
        return IconsInFrame(self._viewer.renderer, lambda: self._viewer.frame)

    @property
    def bars(self) -> Mapping[str, float]:
        """``bars[name]``: the share of its cells that show. One that blinks is on."""
        return BarsInFrame(self._viewer.renderer, lambda: self._viewer.frame)

    def blinks(self, name: str | Digits | Sequence[int]) -> bool:
        """Whether any of that blinks. It may be anything that the device's ``blink`` takes.

        :raises ArgumentError: if the glass has no such name.
        """
        renderer = self._viewer.renderer
        return bool(renderer.names_in(renderer.blinking_mask(name)) & self.blinking)

    def text(self, field: FieldKey = None) -> str:
        """What a person would read off a field; by default the first. Blinking changes nothing.

        Blanks at either end are left out, and a pattern that is no character is a "?". Where a
        numeral and a letter look alike on digits, it is the numeral. On dots it is the lines of
        text in a known font, and a last line of "?" if there seems to be other text.

        :raises ArgumentError: if there is no such field.
        """
        return self._viewer.text(field)

    def shows(self, text: object, field: FieldKey = None, *, line: int | None = None) -> bool:
        """Whether a field looks as that text would, wherever it stands.

        By default any row of digits will do, but ``shows("")`` asks whether all are blank.

        :param line: on a dot matrix, look only at this line, counted from 0.
        :raises ArgumentError: if there is no such field or line.
        """
        return self._viewer.shows(str(text), field, line)

    def dots(self, field: FieldKey = None) -> Image.Image:
        """A dot matrix in mode "1", with a pixel for each dot; by default the first.

        :raises ArgumentError: if there is no such field, or it has digits.
        """
        return self._viewer.dots(field)

    def image(self) -> Image.Image:
        """The glass as a picture."""
        return render([self.snapshot()])

    @property
    def outputs(self) -> dict[int, float]:
        """The share of time for which each GPO or PWM pin is high."""
        return self._first.levels()

    @property
    def vlcd(self) -> float | None:
        """The volts that the pump aims for, or None while it is off."""
        return self._first.vlcd

    @property
    def temperature(self) -> float:
        """What the chip's sensor feels, in °C. Set it as you like."""
        return self._bench.celsius

    @temperature.setter
    def temperature(self, celsius: float) -> None:
        self._bench.celsius = checks.number("temperature", celsius, -273, 1000, " °C")
        for model in self.models:
            if fault := model.supply_fault():
                self._list(fault)  # nothing was sent, so there is no call to fail

    @property
    def blink_rate(self) -> float:
        """The rate in Hz at which the chip blinks by itself; 0 if it does not."""
        return self._first.blink_rate

    def snapshot(
        self, blink: bool = False, timers: Mapping[tuple[int, int], bool] | None = None
    ) -> Snapshot:
        """The glass now; with ``blink``, in the other half of the chip's blink.

        ``timers`` says how to see the outputs that a timer blinks.
        """
        with self._lock:
            board, segments_each = self._built, self._first.columns
            rows_by_chip = [model.outputs(blink) for model in self.models]
            lit = bytearray(len(board.places))
            for index, (segment, backplane) in enumerate(board.places):
                rows, column = rows_by_chip[segment // segments_each], segment % segments_each
                if backplane < len(rows) and column < len(rows[backplane]):
                    lit[index] = (timers or {}).get((segment, backplane), rows[backplane][column])
            return Snapshot(board.glass, bytes(lit), self._first.backlight())

    # Faults.

    def cut(self, after: int = 0, errno: int = EREMOTEIO, times: int = 1) -> None:
        """Fail the transfer that is under way ``after`` more bytes, address bytes included.

        If that is its last byte, the chip has taken all of it. The next ``times - 1`` transfers
        fail at once; ``times=0`` calls a cut off.
        """
        self._cut_after = checks.whole("after", after, 0, 2**62)
        self._cut_errno = checks.whole("errno", errno, 1, 4095)
        self._cuts = checks.whole("times", times, 0, 2**62)

    def power_loss(self) -> None:
        """Take the power away and give it back, unnoticed by the driver."""
        with self._lock:
            for model in self.models:
                model.power_on()

    def flip(self, name: str) -> None:
        """Flip the RAM bit that an element shows."""
        with self._lock:
            segment, backplane = self._built.places[self._built.glass.find(name)]
            chip, segment = divmod(segment, self._first.columns)
            self.models[chip].flip(segment, backplane)

    # The bus.

    @property
    def _built(self) -> Board:
        if self._board is None:
            raise StateError(NO_CHIP)
        return self._board

    @property
    def _first(self) -> Model:
        if not self.models:
            raise StateError(NO_CHIP)
        return self.models[0]

    def build(self, board: Board) -> None:
        """Become these chips. The same ones as before stay as their last device left them."""
        if board.chip not in MODELS:
            raise ArgumentError(f"the emulator has no model of the {board.chip}; add it to MODELS")
        before = self._board
        if before is None or (before.chip, before.units) != (board.chip, board.units):
            if self._users:
                raise ArgumentError("this emulator is in use as other chips; make another one")
            self.models = [MODELS[board.chip](self._bench, *unit) for unit in board.units]
        if board.segments not in (None, self._first.columns):
            raise ArgumentError(
                f"the driver gives the {board.chip} {board.segments} segments, and its model"
                f" {self._first.columns}; correct its row in VARIANTS or in MODELS"
            )
        self._board = board
        self._own_viewer = None
        self._bench.vdd2 = board.vdd

    def follow(self, blinking: Callable[[], Iterable[tuple[int, int]]]) -> None:
        self._timers = [*(self._timers if self._users > 1 else ()), blinking]

    def after_fork(self) -> None:
        """The child has a copy of the chips, but not the parent's window or recording."""
        self._lock, self._monitor = threading.RLock(), None

    def wait(self, seconds: float) -> None:
        self._bench.milliseconds += 1000 * seconds

    def settled(self) -> None:
        if self._monitor:
            self._monitor.update()

    def stop_watching(self) -> None:
        """End the live view and the recording with the picture that shows now."""
        self.cleanup()
        self._monitor = None

    def cleanup(self) -> None:
        if self._monitor:
            self._monitor.close()

    def answers(self, address: int) -> bool:
        return self.connected and any(model.address == address for model in self.models)

    def write(self, address: int, message: bytes) -> None:
        with self._lock:
            self._transfer(address, message, 0)

    def read(self, address: int, prefix: bytes, length: int) -> bytes:
        with self._lock:
            extra = length + (bool(prefix) and not self.is_spi)  # a repeated START's address
            data = self._transfer(address, prefix, extra)[0].send(length)
            if data is None:
                raise OSError(EREMOTEIO, os.strerror(EREMOTEIO))
            return data

    def _transfer(self, address: int, message: bytes, extra: int) -> Sequence[Model]:
        failure = 0
        address_bytes = 1 if address else 0  # some chips take none on SPI
        if self._cuts and self._cut_after <= address_bytes + len(message) + extra:
            message = message[: max(0, self._cut_after - address_bytes)]
            self._cuts, self._cut_after, failure = self._cuts - 1, 0, self._cut_errno
        elif self._cuts:
            self._cut_after -= address_bytes + len(message) + extra
        models = [model for model in self.models if model.address == address]
        if not models or not self.connected:
            raise OSError(failure or EREMOTEIO, os.strerror(failure or EREMOTEIO))

        self.messages.append(bytes(message))
        if len(self.messages) > 2 * KEPT_MESSAGES:
            del self.messages[:KEPT_MESSAGES]
        for model in models:
            model.begin()
        for byte in message:
            acknowledged = [model.receive(byte) for model in models]
            if self.on_byte:
                self.on_byte()
            if not any(acknowledged):
                failure = EREMOTEIO
                break
        if failure:
            raise OSError(failure, os.strerror(failure))
        for model in models:
            model.end()
        return models

    def _list(self, objection: str) -> None:
        self.objections.append(objection)
        del self.objections[:-KEPT_MESSAGES]

    def _object(self, what: str) -> None:
        self._list(what)
        if self._strict:
            last = self.messages[-1].hex(" ").upper() if self.messages else "nothing"
            raise ProtocolError(f"the {self._built.chip} objects: {what} (in {last})")
