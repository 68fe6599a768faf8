"""What follows the reading of photographs: the doubts, the files, the icons and the last check.

A second run keeps the icon names that were typed. If its map comes out differently, the earlier
one is kept as OUT.toml.old.
"""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ....device.device import Device
from ....emulation.preview.picture import render_labelled
from ....emulation.preview.recording import encoded
from ....errors import ArgumentError, BusError
from ....panel.description import load_description
from ....panel.panel import Panel
from ....panel.writer import to_toml
from ....storage import saving
from ....wording import listing, printable
from ...summary import summary
from ..camera import naming, photos
from ..camera.album import Album
from ..progress import Crossing
from .icon_names import IconNames
from .last_check import LastCheck, Verdict
from .screen import read_reply
from .studio import Studio

if TYPE_CHECKING:
    from ..camera.reading import PhotoReading


class Result:
    """An `Interview`. ``source`` is the panel whose names are kept, if any."""

    def __init__(
        self,
        out: Path,
        album: Album,
        studio: Studio,
        source: Panel | None,
        reading: "PhotoReading",
        may_ask: bool,
    ) -> None:
        self._out, self._album, self._studio = out, album, studio
        self._source, self._may_ask = source, may_ask
        self._picture = out.with_name(out.stem + photos.LABELLED)
        self._earlier = album.check_ours(out)  # the panel file of an earlier run
        self._way_up = self._find_way_up(reading.elements)
        turns = self._way_up.quarters
        self._shapes = {cell: naming.turned(own, turns) for cell, own in reading.elements.items()}
        self._unread = {  # by their labels
            f"?{number}": spot._replace(figures=naming.turned(spot.figures, turns))
            for number, spot in enumerate(reading.unread, 1)
        }

    def put_questions(self) -> LastCheck | None:
        studio = self._studio
        self._recall_answers()
        panel = self._write()
        if self._unread and self._may_ask:
            with suppress(BusError):  # it is explained below
                self._ask_about_unread(studio.device(studio.subject.mux))
                panel = self._write()
        self._report(panel)
        if self._may_ask and not self._source and panel.icons:
            if not self._icon_names().ask(self._picture.name):
                self._say_unchecked()
                return None
            panel = self._make(self._album.icons)
        try:
            device = studio.device(studio.subject.mux if self._source else self._mux())
        except BusError:
            print("The last check needs the chip. Where that is, the same command makes it.")
            return None
        check = LastCheck(panel, device, studio.practice)
        device.persist = True
        return check

    def conclude(self, verdict: Verdict) -> int:
        if verdict == "no":
            advice = (
                f"Then {self._out} is not right yet. {self._picture} shows what each element is"
                " called: correct its [fields] to match your glass. If it is upside down, run this"
                f" again with --turn {(90 * self._way_up.quarters + 180) % 360}."
            )
            print(printable(advice))
            return 1
        if verdict == "yes":
            print(printable(f"Use it with --panel {self._out}."))
            return 0
        if verdict == "undo":
            print("There is no answer to take back here.")
        self._say_unchecked()
        return 0

    def _say_unchecked(self) -> None:
        print(printable(f"Stopped. {self._out} is written, but has not passed the last check."))
        print("The same command goes on with the names of icons and the check.")

    def _find_way_up(self, shapes: naming.Shapes) -> naming.WayUp:
        quarters = self._album.quarters
        if quarters is None:
            return naming.way_up(shapes, self._places(self._source) if self._source else None)
        return naming.WayUp(quarters, f"The map stands as you chose, with --turn {90 * quarters}.")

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
            # Our own names, such as ICON1, follow the photographs.
            icons = {own for own in icons if not naming.is_label(own[0])}
            names += [(cell, own[0]) for cell, own in places.items() if own in icons]
        if names and not self._source:
            # No name may stand twice.
            taken = {name for own in self._places(self._make({})).values() for name in own}
            cells = {name: cell for cell, name in names if name not in taken}
            self._album.icons = {cell: name for name, cell in cells.items()}

    def _mux(self) -> int:
        """The lowest mode that has every backplane on which something lit."""
        if self._studio.subject.is_mux_known:
            return self._studio.subject.mux
        highest = max(backplane for _, backplane in self._shapes)
        return next(mode for mode in self._studio.variant.segments if mode > highest)

    def _places(self, panel: Panel) -> dict[Crossing, tuple[str, ...]]:
        return {element.place(self._studio.segments): element.names for element in panel.elements}

    def _make(self, icons: dict[Crossing, str]) -> Panel:
        if self._source:
            return naming.add_shapes(self._source, self._places(self._source), self._shapes)
        source = f"Mapped from photographs with nxplcd map, on a {self._studio.variant.name}."
        return naming.make_panel(self._shapes, self._mux(), self._studio.segments, source, icons)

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
        elif self._studio.variant.segments[self._mux()] > self._studio.segments:
            doubts.append(
                f"1:{self._mux()} has more segment outputs than were tried. If the glass is wired"
                f" to those from S{self._studio.segments} on, map it again with"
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
        if self._way_up.remark:
            lines.append(self._way_up.remark)
        lines.append(f"Wrote {self._out}. Compare {self._picture} with your glass.")
        print(*map(printable, lines), sep="\n")

    def _icon_names(self) -> IconNames:
        unnamed = self._make({})
        icons = [unnamed.elements[index] for index in unnamed.icons]
        icons.sort(key=lambda icon: (len(icon.names[0]), icon.names[0]))  # ICON9 before ICON10
        labels = {icon.place(self._studio.segments): icon.names[0] for icon in icons}
        others = set(unnamed.names) - set(labels.values())
        return IconNames(labels, self._album.icons, others, self._save_icons)

    def _save_icons(self, icons: dict[Crossing, str]) -> None:
        before, self._album.icons = self._album.icons, icons
        try:
            self._write()
        except ArgumentError:
            self._album.icons = before
            raise
