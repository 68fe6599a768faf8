"""What follows the reading of photographs: the doubts, the files, the icons and the last check."""

import errno
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ....chips.variants import Variant
from ....device.device import Device
from ....emulation.emulator import emulator
from ....emulation.preview.picture import render_labelled
from ....emulation.preview.recording import encoded
from ....errors import ArgumentError, BusError
from ....glass.file.cells import split_cell
from ....glass.parts import Figure
from ....panel.description import load_description
from ....panel.panel import Panel
from ....panel.writer import to_toml
from ....storage import saving
from ....wording import listing, printable
from ...cli.panel import summary
from ..camera import naming, photos
from ..camera.album import Album, Subject
from ..progress import Cell
from .last_check import LastCheck
from .screen import read_reply

if TYPE_CHECKING:
    from ..camera.decode import Unread
    from ..camera.reading import PhotoReading


class Bench:
    """The chip, which is opened only when something is to be shown."""

    def __init__(
        self, open_device: Callable[[int], Device[Any]] | None, practice: emulator | None
    ) -> None:
        self.practice = practice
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


class Result:
    """``source`` is the panel whose names are kept, if any."""

    def __init__(
        self,
        out: Path,
        album: Album,
        variant: Variant,
        subject: Subject,
        bench: Bench,
        source: Panel | None,
    ) -> None:
        self._out, self._album, self._bench, self._source = out, album, bench, source
        self._variant, self._subject = variant, subject
        self._picture = out.with_name(out.stem + photos.LABELLED)
        self._shapes: dict[Cell, list[Figure]] = {}
        self._unread: dict[str, Unread] = {}  # by their labels
        self._earlier = album.check_ours(out)  # the panel file of an earlier run

    def finish(self, reading: "PhotoReading", yes: bool) -> int:
        """The exit status."""
        names = self._places(self._source) if self._source else None
        turns = naming.upright_turns(reading.elements, names)
        self._shapes = {cell: naming.turned(own, turns) for cell, own in reading.elements.items()}
        for number, spot in enumerate(reading.unread, 1):
            self._unread[f"?{number}"] = spot._replace(figures=naming.turned(spot.figures, turns))
        self._recall_answers()
        panel = self._write()
        try:
            device = self._bench.device(self._subject.mux) if self._unread and not yes else None
            if device:
                self._ask_about_unread(device)
                panel = self._write()
        except BusError:
            pass  # which the last check explains
        self._report(panel)
        if not yes and not self._source:
            panel = self._name_icons(panel)
        return self._check(panel, yes)

    def _recall_answers(self) -> None:
        """The earlier panel file has them, even if its version noted none beside the photos."""
        names = list(self._album.icons.items())
        if self._earlier:
            earlier = Panel.quietly(load_description(self._out))
            places = self._places(earlier)
            for label, spot in list(self._unread.items()):
                if found := [c for c in spot.guesses if c in places and c not in self._shapes]:
                    self._shapes[found[0]] = list(self._unread.pop(label).figures)
            icons = {earlier.elements[index].names for index in earlier.icons}
            names += [(cell, own[0]) for cell, own in places.items() if own in icons]
        if names and not self._source:
            # Our own names, such as ICON1, follow the photographs, and no name may stand twice.
            taken = {name for own in self._places(self._make({})).values() for name in own}
            cells = {name: cell for cell, name in names if name not in taken}
            self._album.icons = {cell: name for name, cell in cells.items()}

    def _mux(self) -> int:
        """The lowest mode that has every backplane on which something lit."""
        if self._subject.is_mux_known:
            return self._subject.mux
        highest = max(backplane for _, backplane in self._shapes)
        return next(mode for mode in self._variant.segments if mode > highest)

    def _places(self, panel: Panel) -> dict[Cell, tuple[str, ...]]:
        each = self._variant.segments[self._subject.mux]
        return {(e.chip * each + e.output, e.backplane): e.names for e in panel.elements}

    def _make(self, icons: dict[Cell, str]) -> Panel:
        if self._source:
            return naming.add_shapes(self._source, self._places(self._source), self._shapes)
        each = self._variant.segments[self._subject.mux]
        source = f"Mapped from photographs with nxplcd map, on a {self._variant.name}."
        return naming.make_panel(self._shapes, self._mux(), each, source, icons)

    def _write(self) -> Panel:
        panel = self._make(self._album.icons)
        comments = "".join(f"# Doubt: {printable(doubt)}\n" for doubt in self._doubts())
        text = comments + to_toml(panel)
        if self._earlier not in (None, text.encode()):  # it may have answers that no longer fit
            print(printable(f"The earlier {self._out} is kept as {saving.keep_copy(self._out)}."))
        self._earlier = None
        self._album.write_panel(self._out, text)
        marked = panel
        if self._unread:
            names = self._places(panel)
            figures = {"/".join(names[c]): own for c, own in self._shapes.items() if c in names}
            marked = naming.sketch(figures | {k: spot.figures for k, spot in self._unread.items()})
        saving.write_picture(self._picture, encoded(render_labelled(marked)))
        return panel

    def _doubts(self) -> list[str]:
        doubts = []
        if self._unread:
            doubts.append(
                f"{listing(self._unread, 'and')} in {self._picture.name} lit with all on, but could"
                " not be read, and is not in the map. Run this again with the chip and without"
                " --yes, or with new photographs."
            )
        if self._source:
            names = self._places(self._source)
            if dark := [own[0] for cell, own in names.items() if cell not in self._shapes]:
                doubts.append(f"{listing(dark, 'and')} did not light; check the wiring.")
            if extra := [f"S{s} BP{b}" for s, b in self._shapes if (s, b) not in names]:
                doubts.append(f"{listing(extra, 'and')} lit something that the table lacks.")
        elif self._variant.segments[self._mux()] > self._variant.segments[self._subject.mux]:
            doubts.append(
                f"1:{self._mux()} has more segment outputs than were tried. If the glass is wired"
                f" to those from S{self._variant.segments[self._subject.mux]} on, map it again with"
                f" --mux {self._mux()}."
            )
        return doubts

    def _ask_about_unread(self, device: Device[Any]) -> None:
        print(printable(f"Some spots could not be read. Find their labels in {self._picture}."))
        for label, spot in list(self._unread.items()):
            for cell in spot.guesses:
                device.internals.light_outputs([cell])
                print(f"Is {label} lit now? [y/n, or x if it is no element]", flush=True)
                reply = read_reply().lower()
                if reply == "quit":
                    return
                if reply in ("y", "yes"):
                    self._shapes.setdefault(cell, []).extend(spot.figures)
                if reply in ("y", "yes", "x"):
                    del self._unread[label]
                    break

    def _report(self, panel: Panel) -> None:
        lines = [*summary(panel), *(f"Doubt: {doubt}" for doubt in self._doubts())]
        lines.append(f"Wrote {self._out}. Compare {self._picture} with your glass.")
        print(*map(printable, lines), sep="\n")

    def _name_icons(self, panel: Panel) -> Panel:
        while panel.icons:
            cells = {own[0]: cell for cell, own in self._places(panel).items()}
            example = panel.elements[panel.icons[0]].names[0]
            print(
                f'To name an icon, type for example "{printable(example)} bell". Enter goes on.',
                flush=True,
            )
            old, _, new = read_reply().partition(" ")
            if not new and old.lower() in ("", "quit", "y", "yes", "n", "no"):
                break
            before = dict(self._album.icons)
            try:
                index = panel.find(f"{naming.ICON}{old}" if old.isdecimal() else old)
                if index not in panel.icons or split_cell(new) != (new.strip(),):
                    raise ArgumentError("type an icon's name, a space, and one new name for it")
                self._album.icons[cells[panel.elements[index].names[0]]] = new.strip()
                panel = self._write()
            except ArgumentError as error:
                self._album.icons = before
                print(printable(str(error)))
        return panel

    def _check(self, panel: Panel, yes: bool) -> int:
        try:
            device = self._bench.device(self._subject.mux if self._source else self._mux())
        except BusError:
            print("The last check needs the chip. Where that is, the same command makes it.")
            return 0
        check = LastCheck(panel, device, self._bench.practice)
        device.persist = True
        if yes:
            check.show_first()
        elif check.ask() == "no":
            print(
                printable(
                    f"Then {self._out} is not right yet. {self._picture} shows what each element is"
                    " called: correct its [fields] to match your glass. If it is upside down, take"
                    " the photographs with the glass the other way up."
                )
            )
            return 1
        print(printable(f"Use it with --panel {self._out}."))
        return 0
