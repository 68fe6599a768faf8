"""Gets a good photograph of each pattern: from a camera command, or from a person with a phone.

No map is written while one is missing, damaged or too blurred to read. One that is doubled or out
of order is named, and sorted out by what it shows. One that the camera takes again is kept, as
07.jpg.spoilt for example.
"""

import time
from collections.abc import Iterable
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from ....errors import ArgumentError, BusError
from ....storage import saving
from ....storage.extras import require
from ....wording import listing, printable
from ..camera import photos
from ..camera.album import Album
from ..camera.plan import MOST_MISSING, Plan
from .screen import read_reply
from .studio import Studio

if TYPE_CHECKING:
    from ..camera.reading import PhotoReading

MOST_ROUNDS = 3


class Camera(Protocol):
    def shoot(self, path: Path) -> None:
        """Write a picture there."""


class Stopped(Exception):
    """The user will go on later. The text says how."""


class Photographer:
    """Shows the patterns, and reads their photographs."""

    def __init__(self, album: Album, studio: Studio) -> None:
        self._album, self._studio = album, studio
        segments = range(studio.segments * studio.subject.chips)
        self._plan = Plan(list(product(segments, range(studio.subject.mux))))
        self._fewest = self._plan.size - MOST_MISSING  # with fewer, it is still being filled

    def _light(self, pattern: int) -> None:
        device = self._studio.device(self._studio.subject.mux)
        device.internals.light_outputs(self._plan.lit_in(pattern))

    def _read(self, paths: list[Path], orders: list[list[int]]) -> "PhotoReading":
        require("cv2", f"reading the photographs, which are kept in {self._album.folder},")
        from ..camera.reading import read_photos

        print(f"Reading {len(paths)} photographs ...", flush=True)
        reading = read_photos(paths, orders, self._plan)
        for remark in reading.remarks:
            print(printable(remark))
        for pattern, why in sorted((reading.missing | reading.blurred).items()):
            print(printable(f"Pattern {pattern + 1}: {why}."))
        return reading

    def by_camera(self, camera: Camera, settle: float) -> "PhotoReading":
        """Takes those that the folder lacks, and then again those that are spoilt."""
        paths = [self._album.folder / f"{n + 1:02}.jpg" for n in range(self._plan.size)]
        wanted = [pattern for pattern, path in enumerate(paths) if not path.exists()]
        for attempt in range(MOST_ROUNDS):
            if wanted:
                self._shoot(camera, settle, {pattern: paths[pattern] for pattern in wanted})
            reading = self._read(paths, [list(range(len(paths)))])
            wanted = sorted(reading.missing | (reading.blurred if attempt == 0 else {}))
            if not wanted:
                return reading
        raise ArgumentError(
            f"pattern {_numbers(wanted)} came out spoilt {MOST_ROUNDS} times; steady the camera,"
            " move any lamp that glares, and run the same command again"
        )

    def _shoot(self, camera: Camera, settle: float, paths: dict[int, Path]) -> None:
        """One line grows as it goes, which suits a terminal and a log alike."""
        print(f"Photographing {len(paths)} of {self._plan.size} patterns:", end="", flush=True)
        try:
            for pattern, path in paths.items():
                self._light(pattern)
                self._album.save()
                time.sleep(settle)
                print(f" {pattern + 1}", end="", flush=True)
                draft = path.with_name(".unfinished.jpg")
                draft.unlink(missing_ok=True)
                camera.shoot(draft)
                if path.exists():
                    saving.keep_copy(path, "spoilt")
                draft.replace(path)
        finally:
            print(flush=True)

    def by_phone(self, may_ask: bool) -> "PhotoReading":
        """Steps through the patterns, unless the folder has their photographs."""
        album, size = self._album, self._plan.size
        is_under_way = 0 < album.shown < size
        if len(self._found()) < self._fewest and (is_under_way or not self._found()):
            print("Photograph the whole glass for each pattern, sharp, and without the flash.")
            self._step_through(range(album.shown if is_under_way else 0, size))
        while True:
            paths = self._found()
            reading = self._read(paths, photos.likely_orders(paths))
            if not reading.missing:
                return reading
            again = (
                f"pattern {_numbers(reading.missing)} must be photographed again: where the chip"
                f" is, run this without --yes and with {album.folder}, and it shows just that"
            )
            try:
                if not may_ask:
                    raise ArgumentError(again)
                self._step_through(sorted(reading.missing))
            except (BusError, Stopped):
                raise ArgumentError(again) from None

    def _found(self) -> list[Path]:
        return photos.find_photos(self._album.folder)

    def _step_through(self, patterns: Iterable[int]) -> None:
        album, before = self._album, self._found()
        for pattern in patterns:
            self._light(pattern)
            print(
                f"Pattern {pattern + 1} of {self._plan.size}: take a photograph, then press Enter.",
                flush=True,
            )
            if read_reply() == "quit":
                raise Stopped("Stopped. The same command goes on from here.")
            album.shown = max(album.shown, pattern + 1)
            album.save()
        while self._found() == before or len(self._found()) < self._fewest:
            request = f"Copy the photographs into {album.folder}, and press Enter."
            print(printable(request), flush=True)
            if read_reply() == "quit" and len(self._found()) < max(len(before) + 1, self._fewest):
                raise Stopped(
                    f"Once they are in {album.folder}, the same command reads them. That needs no"
                    " chip, and works on another machine too."
                )


def _numbers(patterns: Iterable[int]) -> str:
    return listing((pattern + 1 for pattern in sorted(patterns)), "and")
