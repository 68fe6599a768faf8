"""Frames into the RAM of a whole device, with double buffering where there are two banks."""

from collections.abc import Sequence

from ..chips.chip import Chip
from .addresses import Unit
from .cluster import Cluster, Page
from .link import Link


class Memory:
    """A cluster for each address. The first chip's page is at the top of the frame."""

    def __init__(self, link: Link, chip: Chip, units: Sequence[Unit], double_buffer: bool) -> None:
        layout = chip.layout(len(units))
        if len(layout.pages) > len(units):  # one chip with several pages
            units = [Unit(units[0].address, number) for number in range(len(layout.pages))]
        pages: dict[int, list[Page]] = {}
        shift = layout.size
        for unit, size in zip(units, layout.pages, strict=True):
            shift -= size
            mask = ((1 << size) - 1) << shift
            op = chip.select_page(unit.subaddress)
            select = chip.framing.lead(op) if op else b""
            page = Page(unit.subaddress, shift, size, mask, select)
            pages.setdefault(unit.address, []).append(page)
        self.clusters = [
            Cluster(link, chip, address, its_pages) for address, its_pages in pages.items()
        ]
        self._double_buffer = double_buffer and chip.has_two_banks

    def forget(self, zeroed: bool = False) -> None:
        """Assume nothing of the chip any more, or only that its RAM is zero."""
        for cluster in self.clusters:
            cluster.selected_banks = cluster.selected_page = None
            for shadow in cluster.shadows:
                if zeroed:
                    shadow.commit(0)
                else:
                    shadow.doubt(shadow.mask)

    @property
    def shown_banks(self) -> int:
        """A bit for each address: the bank that is on the glass."""
        return self.clusters[0].shown | self.clusters[-1].shown << 1

    @shown_banks.setter
    def shown_banks(self, banks: int) -> None:
        for number, cluster in enumerate(self.clusters):
            cluster.shown = (banks >> number) & (len(cluster.shadows) - 1)

    def forget_page(self) -> None:
        """Someone else is about to select a page."""
        for cluster in self.clusters:
            cluster.selected_page = None

    def show(self, frame: int, blinking: int = 0) -> None:
        """Put a frame on the glass. The other bank gets it without the ``blinking`` bits."""
        if blinking or not self._double_buffer:
            self._write_in_place(frame, blinking)
            return
        stale = [c for c in self.clusters if c.shadows[c.shown].dirty(frame)]
        for cluster in stale:
            cluster.write(cluster.hidden, frame)
        # Only now, so that two addresses switch in two messages back to back.
        for cluster in stale:
            cluster.selected_banks = None
            cluster.shown ^= 1
        for cluster in self.clusters:
            if cluster.selected_banks is None:
                cluster.select_banks(cluster.hidden)

    def _write_in_place(self, frame: int, blinking: int) -> None:
        for cluster in self.clusters:
            cluster.write(cluster.shown, frame)
            if blinking:
                cluster.write(cluster.hidden, frame & ~blinking)
            if cluster.selected_banks is None:
                cluster.select_banks(cluster.shown)

    def fill_hidden(self, frame: int, blinking: int) -> None:
        """Give the hidden bank the frame too, so that the next update is a small one."""
        if self._double_buffer and not blinking:
            for cluster in self.clusters:
                cluster.write(cluster.hidden, frame)
