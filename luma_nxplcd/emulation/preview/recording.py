"""The glass into a file: its last picture, or its latest ones as a GIF."""

import io
import os
import time
from collections import deque
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from PIL import Image

from ...storage import saving
from .picture import BEZEL, GLASS, INK, UNLIT, mix, render
from .snapshot import Scene
from .svg import to_svg

MAX_FRAMES = 500
SHORTEST_MS, LAST_MS, LONGEST_MS = 20, 1000, 60_000  # viewers slow down what is under 20 ms


def encoded(image: Image.Image, kind: str = "PNG", **options: Any) -> bytes:
    """The bytes of its file."""
    buffer = io.BytesIO()
    image.save(buffer, kind, **options)
    return buffer.getvalue()


class _Frame(NamedTuple):
    seconds: float
    scene: Scene

    @property
    def is_blank(self) -> bool:
        return not any(any(snapshot.lit) for snapshot in self.scene)


def _in_few_colours(scene: Scene) -> Image.Image:
    """By daylight all frames have one palette, so that the GIF holds only what changes."""
    if any(any(snapshot.backlight or ()) for snapshot in scene):
        return render(scene).quantize(64, Image.Quantize.FASTOCTREE)
    shades = [mix(GLASS, INK, share) for share in (0, UNLIT, 0.25, 0.45, 0.65, 0.82, 1)]
    palette = Image.new("P", (1, 1))
    palette.putpalette([part for colour in (*shades, BEZEL) for part in colour])
    return render(scene).quantize(palette=palette, dither=Image.Dither.NONE)


class Recording:
    """The latest frames, kept as lit elements and drawn only when saved."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._path = Path(path)
        saving.check_picture(self._path)
        self._frames: deque[_Frame] = deque(maxlen=MAX_FRAMES)

    def show(self, scene: Scene, seconds: float | None = None) -> None:
        """Add a frame, at a time or now. A glass of another size starts a new recording."""
        frames = self._frames
        is_start_up = len(frames) == 1 and frames[0].is_blank
        if is_start_up or (frames and len(frames[-1].scene[0].lit) != len(scene[0].lit)):
            frames.clear()
        frames.append(_Frame(time.monotonic() if seconds is None else seconds, scene))

    def close(self) -> None:
        """Write the file."""
        frames = list(self._frames)
        self._frames.clear()
        if not frames:
            return
        suffix = self._path.suffix.lower()
        if suffix == ".svg":
            content = to_svg(frames[-1].scene).encode()
        elif suffix == ".png":
            content = encoded(render(frames[-1].scene))
        else:
            content = self._gif(frames)
        saving.write_picture(self._path, content)

    def _gif(self, frames: Sequence[_Frame]) -> bytes:
        gaps = [round(1000 * (b.seconds - a.seconds), -1) for a, b in pairwise(frames)]
        durations = [max(SHORTEST_MS, min(LONGEST_MS, int(gap))) for gap in gaps] + [LAST_MS]
        pictures = (_in_few_colours(frame.scene) for frame in frames)
        return encoded(
            next(pictures),
            "GIF",
            save_all=True,
            append_images=pictures,
            duration=durations if gaps else LAST_MS,
            loop=0,
        )
