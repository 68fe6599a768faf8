"""Photographs as phones and cameras save them."""

import re
import warnings
from contextlib import suppress
from pathlib import Path
from typing import cast

from PIL import Image, ImageOps

from ....errors import ArgumentError
from ....storage.extras import require

MOST_PHOTOS = 40
LONGEST_SIDE = 2000  # more would cost memory, and show nothing more of the glass
LABELLED = ".labelled.png"  # ends the name of our own picture, which may lie among them

_SUFFIXES = (".jpg", ".jpeg", ".png", ".webp", ".tif", ".tiff", ".bmp", ".avif")
_HEIC = (".heic", ".heif")
_EXIF, _TAKEN, _TAKEN_FRACTION, _CHANGED = 0x8769, 0x9003, 0x9291, 0x0132  # tags


def find_photos(folder: Path) -> list[Path]:
    """In the order of their names, with IMG_9 before IMG_10."""
    paths = [path for path in folder.glob("*") if path.is_file() and path.name[0] != "."]
    paths = [path for path in paths if not path.name.endswith(LABELLED)]
    photos = [path for path in paths if path.suffix.lower() in _SUFFIXES]
    converted = {path.stem for path in photos}
    heic = [p for p in paths if p.suffix.lower() in _HEIC and p.stem not in converted]
    if heic:
        _allow_heic(heic[0])
    if len(photos) + len(heic) > MOST_PHOTOS:
        raise ArgumentError(f"{folder} has over {MOST_PHOTOS} pictures; leave only the glass's")
    return sorted(photos + heic, key=_by_name)


def _by_name(path: Path) -> str:
    return re.sub(r"\d+", lambda number: number[0].zfill(20), path.name.lower())


def _allow_heic(path: Path) -> None:
    install = (
        "pip install pillow-heif, or convert the photographs to JPEG, as with heif-convert (from"
        " libheif-examples)"
    )
    require("pillow_heif", f"{path} is HEIC, and reading it", install).register_heif_opener()


def likely_orders(paths: list[Path]) -> list[list[int]]:
    """By the camera's clock, by the files' times, and by name. Copying may spoil the second."""
    numbers = range(len(paths))
    taken = list(map(_time_taken, paths))
    by_file = sorted(numbers, key=lambda n: paths[n].stat().st_mtime_ns)
    orders = [list(numbers), by_file]
    if all(taken):  # within one second, the other two must tell
        orders = [sorted(order, key=taken.__getitem__) for order in orders] + orders
    return [order for n, order in enumerate(orders) if order not in orders[:n]]


def _time_taken(path: Path) -> str:
    with suppress(Exception), Image.open(path) as image:  # `load` explains a bad file
        exif = image.getexif()
        details = {**exif, **exif.get_ifd(_EXIF)}
        if when := details.get(_TAKEN) or details.get(_CHANGED):
            return f"{when}.{str(details.get(_TAKEN_FRACTION, '')).strip():0<9}"
    return ""


def load(path: Path) -> Image.Image | None:
    """Upright, in greys, and no larger than is of use. None if it is no whole picture."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", Image.DecompressionBombWarning)  # phones have 108 MP
            with Image.open(path) as image:
                zoom = min(1, 0.9 * LONGEST_SIDE / max(image.size))
                image.draft("L", (round(image.width * zoom), round(image.height * zoom)))
                grey = _in_greys(ImageOps.exif_transpose(image) or image)
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return None
    if max(grey.size) > 1.1 * LONGEST_SIDE:
        grey.thumbnail((LONGEST_SIDE, LONGEST_SIDE), Image.Resampling.BOX)
    return grey if min(grey.size) >= 64 else None


def _in_greys(image: Image.Image) -> Image.Image:
    """Pillow clips deep greys at 255. Few cameras use all 16 bits, so the brightest is white."""
    if not image.mode.startswith(("I", "F")):
        return image.convert("L")
    deep = image.convert("F")
    brightest = cast(float, deep.getextrema()[1]) or 1
    return deep.point(lambda level: level * (255 / brightest)).convert("L")
