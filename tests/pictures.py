"""Draws every picture in docs/: make pictures."""

import contextlib
import io
import sys
from pathlib import Path

from PIL import Image

import luma_nxplcd as lcd
from luma_nxplcd.emulation.preview.picture import (
    BEZEL,
    BEZEL_WIDTH,
    MARGIN,
    default_scale,
    print_text,
    render,
    render_labelled,
)
from luma_nxplcd.emulation.preview.snapshot import Snapshot
from luma_nxplcd.glass.artwork.captions import spelt
from luma_nxplcd.glass.artwork.symbols import symbol_names
from luma_nxplcd.glass.parts import STROKES
from luma_nxplcd.render.renderer import Renderer
from luma_nxplcd.tools.cli import main as nxplcd
from tests.support import ROOT, on_panel

ASCII = "".join(map(chr, range(32, 127))) + "°µ"
LATIN = "ßçÇæÆøØåÅ¡¿£€±·²³×÷ΩεàáâãäèéêëìíîïñòóôõöùúûüýÿÀÁÂÃÄÈÉÊËÌÍÎÏÑÒÓÔÕÖÙÚÛÜ"
LABEL_HEIGHT, LABEL_INK = 26, (240, 240, 240)
SAMPLES = {
    "vim878": (["21.5°C WX"], []),
    "gh08172t": (["12:30PM"], ["BAR0", "BAR1"]),
    "olimex_mod_lcd1x9": (["OLIMEX 2.5"], ["underline8", "underline9"]),
    "s401m16kr": (["12:34"], []),
    "gdc0689": (["12:34", "1234.56"], ["T1", "W1", "W5", "W4", "L1", "L2", "L3", "kg"]),
    "xygax_seg_i2c": (["123.456"], []),
    "h4235": (["1234.56", "789,012"], []),
    "vim332": (["-19.99"], ["V", "m"]),
}


def sample(panel, texts, icons):
    device, glass = on_panel(panel)
    device.light(icons)
    for field, text in enumerate(texts):
        device.write(text, field)
    return glass.image()


def specimen(title, panel, text, per_line, pitch, width):
    """Each character over its label. Glass is only a picture here, so it may outgrow any chip."""
    glass, scale = Renderer(panel), default_scale(panel)
    lines = [text[n : n + per_line] for n in range(0, len(text), per_line)]
    frames = (glass.field(None).render(line, "left") for line in lines)
    rows = [render([Snapshot(panel, glass.lit_in(frame))]) for frame in frames]
    step, top = rows[0].height + LABEL_HEIGHT + 6, 2 * LABEL_HEIGHT
    image = Image.new("RGB", (rows[0].width, top + step * len(rows)), BEZEL)
    print_text(image, title, (image.width / 2, top / 2 + 4), LABEL_HEIGHT, LABEL_INK)
    for number, (line, row) in enumerate(zip(lines, rows, strict=True)):
        image.paste(row, (0, top + number * step))
        y = top + number * step + row.height + LABEL_HEIGHT / 2 - 3
        for column, character in enumerate(line):
            x = BEZEL_WIDTH + (MARGIN + column * pitch + width / 2) * scale
            label = "sp" if character == " " else character
            if spelt(label) == label:  # the face of captions has no accents
                print_text(image, label, (x, y), LABEL_HEIGHT * 0.85, LABEL_INK)
            else:
                print_text(image, f"{ord(character):02X}", (x, y), LABEL_HEIGHT * 0.6, LABEL_INK)
    return image.resize((900, image.height * 900 // image.width), Image.Resampling.LANCZOS)


def all_lit(shapes):
    pins = {n: f"icon_{n}_" for n in range(len(shapes))}
    panel = lcd.Panel(format=2, pins=pins, shapes=dict(zip(pins.values(), shapes, strict=True)))
    return render([Snapshot.all_lit(panel)])


def symbol_sheet(per_line=8):
    shapes = []
    for number, name in enumerate(symbol_names()):
        x, y = number % per_line * 13, number // per_line * 11
        symbol = {"symbol": name, "at": [x + 1, y], "size": [10, 6]}
        shapes.append([symbol, {"caption": name, "at": [x, y + 7], "size": [12, 2]}])
    return all_lit(shapes)


def caption_sheet():
    lines = [ASCII[1:33], ASCII[33:65], ASCII[65:95], "kg µε kΩ N·m m² m³ ℃ ℉ ±5% é 語"]
    boxes = ({"at": [0, 6 * n], "size": [110, 4.5]} for n in range(len(lines)))
    return all_lit([box | {"caption": line} for box, line in zip(boxes, lines, strict=True)])


def basics():
    """A digit with its strokes' letters, beside the grid of its wires."""

    def word(text, x, y, width=5):
        return {"caption": text, "at": [x - width / 2, y - 1.5], "size": [width, 3]}

    def bar(x, y, width, height):
        return {"at": [x, y], "size": [width, height], "radius": 1}

    strokes = {"A": (8, 8, 14, 3), "G": (8, 24, 14, 3), "D": (8, 40, 14, 3), "DP": (28, 40, 3, 3)}
    strokes |= {
        "F": (5, 11, 3, 13),
        "B": (22, 11, 3, 13),
        "E": (5, 27, 3, 13),
        "C": (22, 27, 3, 13),
    }
    letters = {"A": (15, 5), "G": (15, 21), "D": (15, 37), "DP": (30, 37)}
    letters |= {"F": (2.5, 17), "B": (28, 17), "E": (2.5, 33), "C": (28, 31)}
    shapes = [bar(*box) for box in strokes.values()]
    shapes += [word(letter, *at) for letter, at in letters.items()]
    shapes += [word("segments", 78, 2, 22), word("backplanes", 49, 8, 24)]
    for column, names in enumerate((["F", "G", "E", "D"], ["A", "B", "C", "DP"])):
        x = 68 + 18 * column
        shapes += [word(f"S{column}", x, 8), bar(x - 0.2, 11, 0.4, 34)]
        for row, name in enumerate(names):
            y = 17 + 8 * row
            shapes += [{"circle": [x, y, 1.4]}, word(name, x + 4.5, y - 2.8)]
    for row in range(4):
        shapes += [word(f"BP{row}", 50, 17 + 8 * row, 9), bar(56, 16.8 + 8 * row, 40, 0.4)]
    return all_lit([shapes])


def pictures():
    yield "basics", basics()
    yield "tutorial", sample("olimex_mod_lcd1x9", ["  12:34"], [])
    for name, (texts, icons) in SAMPLES.items():
        yield name, sample(name, texts, icons)
    yield "own_panel", sample(ROOT / "examples/own_panel.csv", [-12.5], ["kg"])
    boiling = ["kettle", "celsius", "water1", "water2", "steam1", "steam3"]
    kettle = sample(ROOT / "examples/kettle.svg", [87], boiling)
    yield "kettle", kettle.reduce(2)
    yield "own_panel_labelled", render_labelled(lcd.Panel.load(ROOT / "examples/own_panel.csv"))
    for kind, strokes in STROKES.items():
        names = [f"{n}{stroke}" for n in range(1, 17) for stroke in strokes]
        panel = lcd.Panel(pins=dict(enumerate(names)), lettering="linux")
        width = next(iter(panel.fields.values())).size[0]
        yield f"font_{kind}", specimen(f"{kind} segments", panel, ASCII, 16, width + 3, width)
    for name, text, rows in (("5x7", ASCII + LATIN, 7), ("3x5", ASCII, 5)):
        width = 24 * (rows - 1) - 1
        panel = lcd.Panel(matrix={"m": {"columns": range(width), "rows": range(rows)}})
        yield f"font_{name}", specimen(f"{name} dots", panel, text, 24, rows - 1, rows - 2)
    yield "symbols", symbol_sheet()
    yield "captions", caption_sheet()


def main(folder):
    folder.mkdir(exist_ok=True)
    for name, image in pictures():
        image.quantize(64).save(folder / f"{name}.png", optimize=True)
    with contextlib.redirect_stdout(io.StringIO()):
        nxplcd(["demo", "--live", "off", "--save", str(folder / "demo.gif")])


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else ROOT / "docs/pictures")
