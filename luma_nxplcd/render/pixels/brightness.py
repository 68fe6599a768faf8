"""How bright each pixel of an image is, in any of Pillow's modes.

White is 65535 in a 16-bit image. In mode "I" it is 65535 if the image is a PNG or PGM file or has a
value over 255, and else 255.
"""

import sys
from functools import reduce

from PIL import Image, ImageChops, ImageOps

_PREMULTIPLIED = {"La": "LA", "RGBa": "RGBA"}
_BYTE_ORDERS = {"I;16": "little", "I;16L": "little", "I;16B": "big", "I;16N": sys.byteorder}
#: Pillow opens these 16-bit files in mode "I" (PNG only before Pillow 10.3).
_SIXTEEN_BIT_FORMATS = ("PNG", "PPM")


def to_bilevel(image: Image.Image) -> Image.Image:
    """Mode "1": lit where at least half bright. Transparent is unlit."""
    return to_grey(image).convert("1", dither=Image.Dither.NONE)


def bright_colours(image: Image.Image) -> list[Image.Image]:
    """Mode "1": lit where the red, green or blue of an RGB image is at least half on.

    If any is, a second is lit from half-way between its darkest and its brightest. Smoothed text
    in silver, or on a dark grey, has its usual outline there.
    """
    grey = reduce(ImageChops.lighter, image.split())
    lit = to_bilevel(grey)
    return [lit, to_bilevel(ImageOps.autocontrast(grey))] if lit.getbbox() else [lit]


def to_grey(image: Image.Image, invert: bool = False) -> Image.Image:
    """Mode "L". What is transparent is black, even with ``invert``."""
    grey, opacity = _grey_and_opacity(image)
    if invert:
        grey = ImageOps.invert(grey)
    return grey if opacity is None else ImageChops.multiply(grey, opacity)


def _grey_and_opacity(image: Image.Image) -> tuple[Image.Image, Image.Image | None]:
    transparent = image.info.get("transparency")
    if image.mode == "1":
        return image.convert("L"), _bilevel_opacity(image, transparent)
    if image.mode in _BYTE_ORDERS:
        return _from_sixteen_bits(image, transparent)
    if image.mode == "I" and _holds_sixteen_bits(image):
        return _from_sixteen_bits(image.convert("I;16"), transparent)
    if image.mode == "LAB":
        return image.getchannel("L"), None
    if image.mode in _PREMULTIPLIED:
        image = image.convert(_PREMULTIPLIED[image.mode])

    if image.mode in ("L", "I") and isinstance(transparent, int):
        grey = image.convert("L")
        return grey, _differs_from(grey, transparent)
    if "A" in image.getbands() or image.mode == "P" or transparent is not None:
        colours = image.convert("RGBA")  # a palette may hold alpha too
        return colours.convert("L"), colours.getchannel("A")
    return image.convert("L"), None


def _bilevel_opacity(image: Image.Image, transparent: object) -> Image.Image | None:
    """``convert("1")`` keeps the transparent colour of the original, which means nothing here."""
    is_from_gif = "version" in image.info
    whites = (255, 1) if image.format == "PNG" else (255,)  # older Pillow reads it as 1
    if transparent in whites and not is_from_gif:
        return _differs_from(image.convert("L"), 255)
    if transparent == 0 and not is_from_gif:
        return image.convert("L")
    return None


def _holds_sixteen_bits(image: Image.Image) -> bool:
    """Mode "I" has no fixed white: Pillow uses it both for 0 to 255 and for 0 to 65535."""
    brightest = image.getextrema()[1]
    return image.format in _SIXTEEN_BIT_FORMATS or (isinstance(brightest, int) and brightest > 255)


def _from_sixteen_bits(
    image: Image.Image, transparent: object
) -> tuple[Image.Image, Image.Image | None]:
    """The high byte of each pixel. Pillow's own conversion would clip at 255 instead."""
    data = image.tobytes()
    low, high = (Image.frombytes("L", image.size, data[start::2]) for start in (0, 1))
    if _BYTE_ORDERS[image.mode] == "big":
        low, high = high, low
    if not isinstance(transparent, int):
        return high, None
    high_byte, low_byte = divmod(transparent, 256)
    return high, ImageChops.lighter(_differs_from(high, high_byte), _differs_from(low, low_byte))


def _differs_from(grey: Image.Image, level: int) -> Image.Image:
    return grey.point([0 if other == level else 255 for other in range(256)])
