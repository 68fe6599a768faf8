"""A pixel lights where it is at least half bright, in every mode and by both routes."""

import io
import struct

import pytest
from PIL import Image, PngImagePlugin

from luma_nxplcd.tools.cli import main
from tests.support import emulated, showing

SIZE = (100, 18)
#: Black, nearly black, just under half, just over half, white.
GREYS = [0, 3, 126, 129, 255]
LIT = [0, 0, 0, 1, 1]


def stripes(mode, values):
    image = Image.new(mode, SIZE)
    for x, value in enumerate(values):
        image.putpixel((x, 0), value)
    return image


def sixteen_bits(mode, values):
    order = {"I;16B": ">", "I;16N": "="}.get(mode, "<")
    data = struct.pack(f"{order}{len(values)}H", *values).ljust(2 * SIZE[0] * SIZE[1], b"\0")
    return Image.frombytes(mode, SIZE, data)


def greys_in(mode):
    grey = stripes("L", GREYS)
    if mode.startswith("I;16"):
        return sixteen_bits(mode, [257 * level for level in GREYS])
    if mode == "1":
        return stripes("1", LIT)
    if mode == "LAB":
        return stripes("LAB", [(level, 128, 128) for level in GREYS])
    if mode == "PA":
        return grey.convert("P").convert("PA")
    way = {"La": "LA", "RGBa": "RGBA", "P": "L"}.get(mode, "RGB")
    return grey.convert(way).convert(mode)


def displayed(image):
    device, glass = emulated("pca8539")
    device.display(image)
    return list(showing(glass)[:5])


@pytest.mark.parametrize("mode", [mode for mode in Image.MODES if not mode.startswith("BGR")])
def test_every_mode(mode):
    assert displayed(greys_in(mode)) == LIT


@pytest.mark.parametrize("mode", ["LA", "La", "RGBA", "RGBa", "PA"])
def test_every_mode_with_alpha(mode):
    image = stripes("LA", [(255, level) for level in GREYS])
    if mode == "PA":
        white = Image.new("L", SIZE, 255).convert("P").convert("PA")
        white.putalpha(image.getchannel("A"))
        image = white
    else:
        image = image.convert(mode.upper()).convert(mode)
    assert displayed(image) == LIT


def test_alpha_in_a_palette():
    image = stripes("P", [0, 0, 1, 2, 2])
    image.putpalette([0, 0, 0, 255, 255, 255, 255, 0, 255, 255, 255, 255], "RGBA")
    assert displayed(image) == LIT


def test_sixteen_bits_in_mode_i():
    assert displayed(stripes("I", [-5, 800, 32767, 32768, 70000])) == LIT


#: The mode that this Pillow gives 16-bit PNG files, and can save them from with transparency.
PNG_16_BITS = PngImagePlugin._MODES[16, 0][0]
FILES = {
    "nearly black.png": (sixteen_bits("I;16", [0, 130, 200, 250, 255]), {}, [0] * 5),
    "16 bits.png": (sixteen_bits("I;16", [0, 800, 32767, 32768, 65535]), {}, LIT),
    "16 bits.tif": (sixteen_bits("I;16B", [0, 800, 32767, 32768, 65535]), {}, LIT),
    "16 bits.pgm": (stripes("I", [0, 130, 200, 250, 255]), {}, [0] * 5),
    "clear white.png": (stripes("1", LIT), {"transparency": 1}, [0] * 5),
    "clear black.png": (stripes("1", LIT), {"transparency": 0}, LIT),
    "clear grey.png": (stripes("L", GREYS), {"transparency": 129}, [0, 0, 0, 0, 1]),
    "clear 16 bits.png": (
        stripes(PNG_16_BITS, [0, 0, 65535, 65534, 65279]),
        {"transparency": 65535},
        LIT,
    ),
    "clear colour.png": (greys_in("RGB"), {"transparency": (255, 255, 255)}, [0, 0, 0, 1, 0]),
    "lab.tif": (greys_in("LAB"), {}, LIT),
}


@pytest.mark.parametrize("name", FILES)
def test_a_file_shows_the_same_by_display_and_by_the_command(name, kernel, tmp_path):
    image, options, lit = FILES[name]
    path = tmp_path / name
    image.save(path, **options)
    assert displayed(Image.open(io.BytesIO(path.read_bytes()))) == lit
    glass = kernel.wire("pca8539")
    assert main(["image", str(path), "-d", "pca8539"]) == 0
    assert list(showing(glass)[:5]) == lit


@pytest.mark.parametrize(
    ("name", "mode", "clear"),
    [("a.gif", "P", 1), ("a.gif", "P", 255), ("a.png", "P", 1), ("a.png", "L", 10)],
)
def test_a_converted_picture_is_not_hidden_by_its_old_transparency(name, mode, clear, tmp_path):
    image = stripes(mode, [0, 0, 0, 200, 200])
    if mode == "P":
        image.putpalette([0, 0, 0] + [255, 255, 255] * 255)
    image.save(tmp_path / name, transparency=clear, optimize=False)
    assert displayed(Image.open(tmp_path / name).convert("1")) == LIT
