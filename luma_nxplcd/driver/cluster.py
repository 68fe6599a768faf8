"""The RAM behind one address: its pages, its banks and their shadows."""

from typing import NamedTuple

from ..bus.failures import NO_ACKNOWLEDGE
from ..chips.chip import Chip
from ..ram.planner import plan
from ..ram.shadow import Shadow
from ..ram.thirds import SPILL_COVERS, plan_thirds, spilling_write
from .addresses import SUBADDRESSES
from .link import Link

_ADDRESS_BYTES = 1  # each message costs this much on the wire before its first byte
_STEP_IN_1_3 = 3  # the bits in a column of that mode, which has a planner of its own


class Page(NamedTuple):
    """A stretch of the frame that has its own pointer."""

    number: int  # in a cascade, the subaddress
    shift: int  # the number of the frame's bit that is the page's last
    size: int  # in bits
    mask: int  # its bits in the frame
    select: bytes  # the start of a message for it


class Span(NamedTuple):
    """Some bytes of a page, from a pointer on."""

    page: Page
    pointer: int
    length: int


class Cluster:
    """The chips at one address take every command together, so they switch banks together."""

    def __init__(self, link: Link, chip: Chip, address: int, pages: list[Page]) -> None:
        self._link = link
        self._address = address
        self.pages = pages
        self._keeps_page = chip.keeps_page
        framing, layout = chip.framing, chip.layout(1)
        self._step, self._hard_end = layout.step, layout.hard_end

        # Everything but the data is encoded once, here.
        self._pointer_commands = [
            framing.before_data(chip.load_pointer(pointer))
            for pointer in range(max(layout.pages) // layout.step)
        ]
        banks = range(2 if chip.has_two_banks else 1)
        self._bank_commands: dict[tuple[int, int], bytes] = {}  # by written and shown bank
        for written in banks:
            for shown in banks:
                if chip.has_two_banks and (op := chip.select_banks(written, shown)):
                    self._bank_commands[written, shown] = framing.encode([op])

        pointer_bytes = len(self._pointer_commands[0])
        self._header = len(pages[0].select) + pointer_bytes  # at most, before a message's data
        #: What one more write costs, beside its data.
        self._overhead = _ADDRESS_BYTES + (pointer_bytes if chip.keeps_page else self._header)
        # Starting with the page that is still selected saves one selection.
        self._pages_from = {page: pages[n:] + pages[:n] for n, page in enumerate(pages)}

        self.shadows = [Shadow(sum(page.mask for page in pages)) for _ in banks]
        #: The bank that should be on the glass.
        self.shown = 0
        # What the chip has selected. Each is None from just before a message that may change it
        # until that has got through, so that an interrupted selection is sent again.
        self.selected_banks: tuple[int, int] | None = None  # written and shown
        self.selected_page: Page | None = None
        #: Each write is added here, while someone wants to read them back.
        self.journal: list[Span] | None = None

    @property
    def hidden(self) -> int:
        """The bank that is not shown, where there are two."""
        return 1 - self.shown

    def select_banks(self, written: int) -> None:
        """Show the bank `shown`, and send data to this one."""
        wanted = (written, self.shown)
        if wanted != self.selected_banks and self._bank_commands:
            self.selected_banks = None
            self._link.write(self._address, self._bank_commands[wanted])
            self.selected_banks = wanted

    def write(self, bank: int, frame: int) -> None:
        """Bring one bank up to date."""
        shadow = self.shadows[bank]
        dirty = shadow.dirty(frame)
        if not dirty:
            return
        self.select_banks(bank)
        limit = self._link.bus.max_message - self._header
        selected, self.selected_page = self.selected_page, None
        for page in self._pages_from[selected] if selected else self.pages:
            if not dirty & page.mask:
                continue
            shadow.doubt(page.mask)  # before the write, so that an interrupted one is repeated
            content = (frame & page.mask) >> page.shift
            changed = (dirty & page.mask) >> page.shift
            if self._step == _STEP_IN_1_3:
                if changed & 1:
                    self._write_last_element(page, frame, shadow)
                    changed &= ~SPILL_COVERS
                writes = plan_thirds(content, changed, page.size, self._overhead, limit)
            else:
                writes = plan(
                    content, changed, page.size, self._step, self._overhead, limit, self._hard_end
                )
            for pointer, data in writes:
                select = b"" if page is selected else page.select
                self._link.write(self._address, select + self._pointer_commands[pointer] + data)
                if self._keeps_page:
                    selected = page
                if self.journal is not None:
                    self.journal.append(Span(page, pointer, len(data)))
        shadow.commit(frame)
        self.selected_page = selected

    def _write_last_element(self, page: Page, frame: int, shadow: Shadow) -> None:
        """In 1:3, only a byte that spills into the next chip reaches BP2 of the last column."""
        following = (page.number + 1) % SUBADDRESSES
        neighbour = next((other for other in self.pages if other.number == following), None)
        neighbours_content = 0
        if neighbour:
            shadow.doubt(neighbour.mask)
            neighbours_content = (frame & neighbour.mask) >> neighbour.shift
        pointer, data = spilling_write(frame >> page.shift, page.size, neighbours_content)
        head = page.select + self._pointer_commands[pointer]

        # With no next chip the byte may land and yet go unacknowledged. That cannot be told from
        # noise, so it is sent twice and then taken on trust.
        for _ in range(2):
            try:
                self._link.write(self._address, head + data)
                return
            except OSError as error:
                if neighbour or error.errno not in NO_ACKNOWLEDGE:
                    raise
        self._link.write(self._address, head)  # this fails too if the chip has gone
