"""Draws the pictures in docs/: make pictures."""

import contextlib
import io
import re
import sys
import unicodedata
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
from luma_nxplcd.glass.artwork.symbols import symbol_names
from luma_nxplcd.glass.parts import STROKES
from luma_nxplcd.render.renderer import Renderer
from luma_nxplcd.tools.cli import main as nxplcd
from tests.support import ROOT, on_panel

ASCII = "".join(map(chr, range(33, 127))) + "°µ"
LATIN = (
    "àáâãäåāăąæçćĉċčďđðèéêëēĕėęěəĝğġģĥħìíîïĩīĭįıĵķĺļľŀłñńņňŋòóôõöøōŏőœŕŗřśŝşšșßţťțŧþ"
    "ùúûüũūŭůűųẁẃŵẅỳýŷÿźżž"
)
CYRILLIC = "абвгґѓдђеѐёєжзѕиѝіїйјкќлљмнњопрстћуўфхцчџшщъыьэюя"
GREEK = "αάβγδεέζηήθιίϊΐκλμνξοόπρσςτυύϋΰφχψωώ"
CAPITALS = {"ß": "ẞ", "ı": "İ", "ς": "", "ΐ": "", "ΰ": ""}  # where `str.upper` does not serve
SIGNS = (
    "← left,→ right,↑ up,↓ down,↖ north west,↗ north east,↘ south east,↙ south west,↔ left right,"
    "↕ up down,↵ return,▲ rising,▼ falling,▶ play,◀ back,⏸ pause,⏯ play pause,■ stop,● record,"
    "⏮ previous,⏭ next,⏪ rewind,⏩ forward,⏏ eject,♪♫ notes,♥♡ hearts,✓ tick,✗ cross,★ star,"
    "☀ sun,□ box,○ circle,◆ diamond,•· dots,«» quotes,¡¿ Spanish,§ section,€ euro,£ pound,¢ cent,"
    "¥ yen,₽ rouble,Ω ohm,± plus minus,× times,÷ divide,≤ at most,≥ at least,≠ not equal,≈ about,"
    "√ root,⁺⁻ raised signs,²³ raised numerals,₂₃ lowered numerals,▁▂ bars,▃▄ bars,▆▇ bars,"
    "█ full bar,▏▍ bars across,▌▊ bars across,▀▐ halves,░ light,▒ medium,▓ dark,"
    "☁ cloud,🌧 rain,☂ umbrella,❄ snow,⚡ lightning,☾ moon,💧 drop,🌡 thermo- meter,🔔 bell,🔒 lock,"
    "🔈🔊 speakers,\ue000\ue001 battery low,\ue002\ue003 battery high,\ue010\ue011 signal low,"
    "\ue012\ue013 signal high"
)
#: These need the scripts of luma.examples or luma.led_matrix. docs/luma.md has their commands.
RECORDED_BY_HAND = {"maze.gif", "clock.png", "stand_in.png"}
LABEL_HEIGHT, LABEL_INK = 26, (240, 240, 240)
SAMPLES = {
    "vim878": (["21.5°C WX"], []),
    "gh08172t": (["12:30PM"], ["BAR0", "BAR1"]),
    "olimex_mod_lcd1x9": (["OLIMEX 2.5"], ["underline8", "underline9"]),
    "pca8561ahn_ard": (["NXP.4"], []),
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


def specimen(title, panel, labels, per_line, pitch, width):
    """Each text over its label's lines. Glass is only a picture, so it may outgrow any chip."""
    glass, scale, texts = Renderer(panel), default_scale(panel), list(labels)
    lines = [texts[n : n + per_line] for n in range(0, len(texts), per_line)]
    frames = (glass.field(None).render("".join(line), "left") for line in lines)
    rows = [render([Snapshot(panel, glass.lit_in(frame))]) for frame in frames]
    label_height = LABEL_HEIGHT * max(map(len, labels.values()))
    step, top = rows[0].height + label_height + 6, 2 * LABEL_HEIGHT
    image = Image.new("RGB", (rows[0].width, top + step * len(rows)), BEZEL)
    print_text(image, title, (image.width / 2, top / 2 + 4), LABEL_HEIGHT, LABEL_INK)
    for number, (line, row) in enumerate(zip(lines, rows, strict=True)):
        image.paste(row, (0, top + number * step))
        y = top + number * step + row.height + LABEL_HEIGHT / 2 - 3
        for column, text in enumerate(line):
            x = BEZEL_WIDTH + (MARGIN + column * pitch + width / 2) * scale
            for n, word in enumerate(labels[text]):
                print_text(image, word, (x, y + n * LABEL_HEIGHT), LABEL_HEIGHT * 0.85, LABEL_INK)
    return image.resize((900, image.height * 900 // image.width), Image.Resampling.LANCZOS)


def matrix(columns, rows):
    return lcd.Panel(matrix={"m": {"columns": range(columns), "rows": range(rows)}})


def named_glyphs(title, names, per_line=15):
    """One or two glyphs of the 5x7 font over each name: the face of captions has too few."""
    labels = {f"{text:3}": name.split(maxsplit=1) for text, name in names.items()}
    return specimen(title, matrix(18 * per_line - 1, 7), labels, per_line, 18, 11)


def tall_numerals():
    panel = matrix(206, 18)
    glass = Renderer(panel)
    frame = glass.field(None).part(None, lcd.load_font("11x18")).render("-0123456789:.%°CF", "left")
    return render([Snapshot(panel, glass.lit_in(frame))]).reduce(2)


def letter_names(letters):
    """Each with its capital, and the end of its Unicode name, such as "a ogonek" or "zhe"."""
    needless = r".* (letter|ligature) (byelorussian-)?|with | above| below"
    names = {c: re.sub(needless, "", unicodedata.name(c).lower()) for c in letters}
    return {
        CAPITALS.get(c, c.upper()) + c: name.replace("dialytika and tonos", "both")
        for c, name in names.items()
    }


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
    lines = [ASCII[:32], ASCII[32:64], ASCII[64:94], "kg µε kΩ N·m m² m³ ℃ ℉ ±5% é 語"]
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
    own_labels = {character: [character] for character in ASCII}
    for kind, strokes in STROKES.items():
        names = [f"{n}{stroke}" for n in range(1, 17) for stroke in strokes]
        panel = lcd.Panel(pins=dict(enumerate(names)), lettering="linux")
        width = next(iter(panel.fields.values())).size[0]
        yield f"font_{kind}", specimen(f"{kind} segments", panel, own_labels, 16, width + 3, width)
    for name, rows in (("5x7", 7), ("3x5", 5)):
        panel = matrix(24 * (rows - 1) - 1, rows)
        yield f"font_{name}", specimen(f"{name} dots", panel, own_labels, 24, rows - 1, rows - 2)
    yield "font_11x18", tall_numerals()
    yield "font_latin", named_glyphs("5x7 Latin", letter_names(LATIN))
    yield "font_cyrillic", named_glyphs("5x7 Cyrillic", letter_names(CYRILLIC))
    yield "font_greek", named_glyphs("5x7 Greek", letter_names(GREEK))
    signs = dict(sign.split(maxsplit=1) for sign in SIGNS.split(","))
    yield "font_signs", named_glyphs("5x7 signs", {f"{s:>2}": name for s, name in signs.items()})
    yield "symbols", symbol_sheet()
    yield "captions", caption_sheet()


def main(folder):
    folder.mkdir(exist_ok=True)
    for name, image in pictures():
        image.quantize(64).save(folder / f"{name}.png", optimize=True)
    (folder / "demo.gif").unlink(missing_ok=True)  # or the command would keep a copy
    with contextlib.redirect_stdout(io.StringIO()):
        nxplcd(["demo", "--live", "off", "--save", str(folder / "demo.gif")])


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else ROOT / "docs/pictures")
