"""How each kind of font draws its characters, and how it spaces them."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache, lru_cache, partial
from itertools import islice, product
from math import ceil
from typing import Any, NamedTuple

from luma.core.legacy.font import proportional
from PIL import Image, ImageDraw, ImageFont

from ..fonts.bitmap_font import BitmapFont, DrawnFont
from ..fonts.glyphs import PLACEHOLDER
from ..layout.glass_font import GlassFont

ASCII = "".join(map(chr, range(ord("!"), ord("~") + 1)))
CHARACTERS = ASCII + "°µΩ€£±×÷−–’…℃ÄÖÜßÅÆØÉäöüåæøàáâãçèéêëíîïñóôõùúû"
#: luma's fonts are indexed by code. Programs reach the degree sign of code page 437 by its own.
_LEGACY_CODES = {ord(character): character for character in ASCII + "°"} | {0xF8: "°"}
_LIGATURES = ("ff", "fi", "fl", "ffi", "ffl")
_MOST_GLYPHS = 1000
_HALF_BRIGHT = 128
_IN_NO_FONT = "\uffff"
_BILEVEL, _SMOOTHED = "1", "L"  # Pillow smooths text in every other mode as it does in "L"


class Specimen(NamedTuple):
    """One character, as a font draws it."""

    character: str
    image: Image.Image  # bilevel. Its top is at the same height for all of a font's.
    origin: int  # the column of the image where the pen was
    advance: float  # of the pen


class Style(NamedTuple):
    """One way in which a font sets text."""

    draw: Callable[[], Iterable[Specimen]]  # slow, and so put off until it is needed
    space: float
    slack: int = 0  # the pixels by which rounding may change a gap
    overlap: int = 0  # the most pixels by which a glyph reaches back into the one before
    #: The pixels that it adds to the gap between two characters.
    kerning: Callable[[str, str], float] = lambda before, after: 0
    #: The width that a program is told when it aligns a text, where that may not be the pen's.
    measure: Callable[[str], float] | None = None


def styles_of(font: Any, is_thorough: bool = False) -> list[Style]:
    """For a PIL font, or one of luma's legacy fonts, which may be used with ``proportional``.

    They have the characters that digits can show; or ``is_thorough``, all of a bitmap font's.
    """
    if isinstance(font, BitmapFont):
        return [Style(partial(_in_a_bitmap_font, font, is_thorough), max(1, font.getlength(" ")))]
    if hasattr(font, "getmask"):
        return _pil_styles(font)
    if isinstance(font, proportional):
        return [_legacy_style(font)]
    return [_legacy_style(font), _legacy_style(proportional(font))]


def is_freetype(font: Any) -> bool:
    """Our own fonts only pass for such."""
    return isinstance(font, ImageFont.FreeTypeFont) and not isinstance(font, DrawnFont)


def glass_style(font: GlassFont) -> Style:
    """The digits of a drawn glass may be spaced unevenly."""
    return Style(partial(_on_glass, font), font.pitch, slack=1, overlap=1, measure=font.getlength)


def _on_glass(font: GlassFont) -> Iterator[Specimen]:
    shapes = []
    for character, points, start, end in font.cells():
        left = min(x for x, _ in points)
        moved = tuple((x - left, y) for x, y in points)
        shapes.append((character, moved, start - left, end - start))
    for character, moved, origin, advance in dict.fromkeys(shapes):  # most digits are alike
        image = Image.new("1", (max(x for x, _ in moved) + 1, font.height))
        ImageDraw.Draw(image).point(moved, fill=1)
        yield Specimen(character, image, origin, advance)


def _legacy_style(font: Any) -> Style:
    return Style(partial(_in_columns, font), max(1, len(font[ord(" ")])))


def _in_columns(font: Any) -> Iterator[Specimen]:
    for code, character in _LEGACY_CODES.items():
        with suppress(LookupError):
            if columns := bytes(column & 0xFF for column in font[code]):
                turned = Image.frombytes("1", (8, len(columns)), columns, "raw", "1;R")
                image = turned.transpose(Image.Transpose.TRANSPOSE)
                yield Specimen(character, image, 0, len(columns))


def _in_a_bitmap_font(font: BitmapFont, is_thorough: bool) -> list[Specimen]:
    others = islice(font.typeface.glyphs, _MOST_GLYPHS) if is_thorough else ()
    characters = dict.fromkeys(c for c in [*CHARACTERS, *others] if c in font and c != " ")
    return _in_a_line(font, "".join(characters), _BILEVEL)


def _pil_styles(font: Any) -> list[Style]:
    def style(mode: str) -> Style:
        draw = partial(_in_a_line, font, CHARACTERS, mode)
        return Style(draw, max(1, font.getlength(" ", mode)))

    def outline_style(mode: str) -> Style:
        return style(mode)._replace(
            slack=1,
            overlap=1 + int(font.size) // 6,
            kerning=cache(partial(_kerning, font, mode)),
            measure=font.getlength,
        )

    if isinstance(font, DrawnFont):
        return [style(_BILEVEL)]
    if not is_freetype(font):
        return [style(_BILEVEL)._replace(draw=partial(_with_losses, font))]
    terminal = Style(partial(_in_a_terminal, font), max(1, font.getbbox(" ")[2]))
    modes = [_BILEVEL] if _is_too_faint(font) else [_BILEVEL, _SMOOTHED]
    return [*map(outline_style, modes), terminal]


def _is_too_faint(font: Any) -> bool:
    """Whether its smoothed point or minus is less than half bright, so that -3.2 would be 32."""
    return any(max(font.getmask(mark, _SMOOTHED), default=0) < _HALF_BRIGHT for mark in "-.")


def _kerning(font: Any, mode: str, before: str, after: str) -> float:
    together = font.getlength(before + after, mode)
    return float(together - font.getlength(before, mode) - font.getlength(after, mode))


def _drawn(font: Any, text: str, mode: str, margin: int, length: float) -> Image.Image:
    """The text, bilevel, with a margin all round."""
    image = Image.new(mode, (ceil(length) + 2 * margin, 4 * margin))
    ImageDraw.Draw(image).text((margin, margin), text, fill="white", font=font)
    return image.convert("1", dither=Image.Dither.NONE)


def _margin_for(font: Any) -> int:
    return ceil(float(font.getbbox("H", _BILEVEL)[3]))


@lru_cache(maxsize=32)
def _in_a_line(font: Any, characters: str, mode: str) -> list[Specimen]:
    """Pillow may move a whole text by a pixel, to suit its tallest glyph. An H shows how far."""
    lead, margin = "H" + " " * 4, _margin_for(font)
    left = margin + int(font.getlength(lead[:-2], mode))
    images, specimens = {}, []
    for character in [_IN_NO_FONT, *characters, *_ligatures_of(font)]:
        with suppress(UnicodeError):  # Pillow's bitmap fonts stop at character 255
            length, advance = (font.getlength(text, mode) for text in (lead + character, character))
            image = _drawn(font, lead + character, mode, margin, length)
            pen = margin + int(length - advance + 0.5)
            _, top, _, _ = image.crop((0, 0, left, image.height)).getbbox() or (0, margin, 0, 0)
            images[character] = image.crop((left, top - margin, image.width, top + 2 * margin))
            is_missing = images[character] == images.get(_IN_NO_FONT)
            shown = PLACEHOLDER if is_missing else character
            specimens.append(Specimen(shown, images[character], pen - left, advance))
    return specimens


def _ligatures_of(font: Any) -> Iterator[str]:
    """Only Raqm's layout makes any."""
    if is_freetype(font) and font.layout_engine == ImageFont.Layout.RAQM:
        for letters in _LIGATURES:
            apart = font.getmask(letters, "1", features=["-liga"])
            if bytes(font.getmask(letters, "1")) != bytes(apart):
                yield letters


def _in_a_terminal(font: Any) -> Iterator[Specimen]:
    """luma's terminal steps by ``getbbox``, and the next character erases what reaches further."""
    margin = _margin_for(font)
    for character in ASCII + "°":
        advance = int(font.getbbox(character)[2])
        image = _drawn(font, character, _BILEVEL, margin, advance)
        yield Specimen(character, image, margin, advance)
        erased = image.crop((0, 0, margin + advance, image.height))
        yield Specimen(character, erased, margin, advance)


def _with_losses(font: Any) -> Iterator[Specimen]:
    """In Pillow's bitmap fonts, a glyph may reach back a column, and blanks what was there.

    So the first glyph of a text may lose that column, and any other glyph part of its last.
    """
    specimens = _in_a_line(font, CHARACTERS, _BILEVEL)
    of_each_height = (
        specimen.image.getbbox() for specimen in specimens if specimen.character in "Hbmpy"
    )
    spans = {(0, 0)} | {(box[1], box[3]) for box in of_each_height if box}
    for specimen in specimens:
        image, end = specimen.image, specimen.origin + int(specimen.advance)
        for (top, bottom), start in product(sorted(spans), (0, specimen.origin)):
            damaged = image.copy()
            damaged.paste(0, (0, 0, start, image.height))
            damaged.paste(0, (end - 1, top, end, bottom))
            yield specimen._replace(image=damaged)
