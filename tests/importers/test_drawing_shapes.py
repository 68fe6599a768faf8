"""The shape of an element is what a browser draws. resvg stands in for the browser."""

import io
import random
import re
import sys

import pytest
import resvg_py
from PIL import Image, ImageChops, ImageFilter

import luma_nxplcd as lcd
from luma_nxplcd.glass.artwork.figures import moved, paint
from luma_nxplcd.glass.artwork.layout import layout_of
from luma_nxplcd.importers.drawings.document import Document
from luma_nxplcd.importers.drawings.items import Walker
from luma_nxplcd.importers.drawings.outlines import figures_of
from tests.support import ROOT

SIDE = 100
ZOOM = 3
#: An element that spans the canvas, so that a unit of the drawing is a pixel.
FRAME = '<path data-seg="1" data-com="0" d="M0,0h1v1h-1zM99,99h1v1h-1z"/>'


def drawing(body, beside=""):
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {SIDE} {SIDE}">'
        f'<g id="X" data-seg="0" data-com="0">{body}</g>{beside}</svg>'
    )


@pytest.fixture
def load(tmp_path):
    def load(text):
        keys = f'<metadata id="nxplcd">canvas = [{SIDE}, {SIDE}]</metadata>'
        (tmp_path / "glass.svg").write_text(text.replace(FRAME, FRAME + keys))
        return lcd.Panel.load(tmp_path / "glass.svg")

    return load


def ours(text, folder):
    (folder / "glass.svg").write_text(text)
    items = Walker(Document(folder / "glass.svg")).items()
    shown = (item for item in items if not any(tag.is_hidden for tag in item.tags))
    figures = [figure for item in shown for figure in figures_of(item)]
    return paint(moved(figures, (0, 0), ZOOM), (SIDE * ZOOM, SIDE * ZOOM))


def differences(text, folder):
    """How many pixels one has that are not beside any of the other's."""
    png = resvg_py.svg_to_bytes(text, width=SIDE * ZOOM, dpi=96, skip_system_fonts=True)
    alpha = Image.open(io.BytesIO(png)).getchannel("A")
    mine = ours(text, folder)
    near = ImageFilter.MaxFilter(5)
    lacking = ImageChops.subtract(alpha.point(lambda a: 255 * (a > 127)), mine.filter(near))
    extra = ImageChops.subtract(mine, alpha.point(lambda a: 255 * (a > 0)).filter(near))
    return lacking.histogram()[255] + extra.histogram()[255]


class Generator:
    """Drawings that mix outlines, strokes, styles, transforms, clones and clips."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice

    def spots(self, count):
        """On a grid, so that outlines often touch."""
        grid = range(20, 81, 10)
        spots = self.random.sample([(x, y) for x in grid for y in grid], count)
        return " ".join(f"{x},{y}" for x, y in spots)

    def shape(self, attributes=""):
        size = self.random.randint(10, 30)
        outline = self.pick(
            [
                f'path d="M{self.spots(5)}Z M{self.spots(4)}Z"',
                f'path d="M30,50Q{size},20 50,30T70,50 A{size},25 20 0 1 40,70"',
                f'polygon points="{self.spots(6)}"',
                f'polyline points="{self.spots(4)}"',
                f'rect x="30" y="25%" width="{size}" height="0.4in" rx="{self.pick([0, 6])}"',
                f'circle cx="45" cy="55" r="{size}"',
                f'ellipse cx="50" cy="40" rx="{size}" ry="15"',
            ]
        )
        return f"<{outline} {attributes}/>"

    def properties(self, most):
        values = {
            "fill": ["none", "red", "transparent", "rgba(0,0,0,0)", "#123"],
            "fill-opacity": ["0", "1"],
            "fill-rule": ["evenodd", "nonzero"],
            "stroke": ["blue", "black", "none"],
            "stroke-opacity": ["0", "1", "1"],
            "stroke-width": ["2", "5px", "4.5pt"],
            "stroke-linecap": ["butt", "round", "square"],
            "stroke-linejoin": ["miter", "round", "bevel"],
            "stroke-miterlimit": ["1.5", "4", "7"],
            "visibility": ["hidden", "visible", "visible"],
            "opacity": ["0", "1", "1", "1"],
            "display": ["none", "inline", "inline", "inline"],
        }
        names = self.random.sample(list(values), self.random.randint(0, most))
        return {name: self.pick(values[name]) for name in names}

    def css(self, most):
        return ";".join(f"{name}:{value}" for name, value in self.properties(most).items())

    def attributes(self):
        own = self.properties(3) | {"class": self.pick(["a", "b", "a b", "b a", "c"])}
        own["style"] = self.css(2)
        steps = ["rotate(25)", "scale(.8 -.9)", "skewX(15)", "translate(7-5)", "rotate(9 5 5)"]
        if self.pick([True, False]):
            own["transform"] = " ".join(self.random.sample(steps, 2))
            own["transform-origin"] = self.pick(["center", "40 60", "50% 45%"])
        elif self.pick([True, False]):
            own["style"] += ";transform:matrix(.9,.2,0,.8,5,0)"
        if self.random.random() < 0.15:
            own["clip-path"] = "url(#Clip)"
        return " ".join(f'{name}="{value}"' for name, value in own.items()).replace('";', '"')

    def part(self, depth):
        kind = self.pick(["shape", "shape", "group", "clone"] if depth else ["shape"])
        if kind == "group":
            return f"<g {self.attributes()}>{self.part(depth - 1)}{self.part(depth - 1)}</g>"
        if kind == "clone":
            clone = self.pick(['href="#original" x="6"', 'href="#symbol" width="80" height="60"'])
            return f"<use {clone} {self.attributes()}/>"
        return self.shape(self.attributes())

    def drawing(self):
        selectors = [".a", ".b", "path", "g > .a", "#X .b", "polygon.a", "[rx]", "circle, .c"]
        rules = "".join(f"{own}{{{self.css(2)}}}" for own in self.random.sample(selectors, 4))
        # In a symbol, resvg takes percentages from the clone, and the standard from the viewBox.
        in_symbol = self.part(0).replace("%", "").replace("center", "50 50")
        beside = (
            f'<style>{rules}</style><defs><g id="original">{self.part(0)}{self.part(0)}</g></defs>'
            f'<symbol id="symbol" viewBox="30 30 40 50">{in_symbol}</symbol>'
            f'<clipPath id="Clip"><polyline points="{self.spots(5)}"/></clipPath>'
        )
        return drawing(f'<g stroke="black">{self.part(2)}{self.part(2)}</g>', beside)


@pytest.mark.parametrize("seed", range(60))
def test_generated_drawings(seed, tmp_path):
    assert differences(Generator(seed).drawing(), tmp_path) <= 5  # at the tips of slivers


BAR = 'x="20" y="40" width="60" height="20"'
UPRIGHT = '<rect x="40" y="20" width="20" height="60"/>'
FLAT = f"<rect {BAR}/>"
DISC = '<circle cx="50" cy="50" r="45"'
#: Each drawing, and a plain one that looks the same.
HABITS = {
    "a clear fill": (
        f'<rect {BAR} style="fill:red;fill-opacity:0;stroke:red;stroke-width:4"/>',
        '<path d="M18,38H82V62H18zM22,42V58H78V42z"/>',
    ),
    "a hidden part": (f'{FLAT}{DISC} visibility="hidden"/>', FLAT),
    "a part with no opacity": (f'{FLAT}{DISC} opacity="0"/>', FLAT),
    "visible in a hidden group": (
        f'<g visibility="hidden"><rect {BAR} visibility="visible"/>{DISC}/></g>',
        FLAT,
    ),
    "a path that crosses itself": (
        '<path d="M10,10H60V60H30V30H90V90H10z"/>',
        '<path d="M10,10H60V30H90V90H10z"/>',
    ),
    "a hole that touches": (
        '<path fill-rule="evenodd" d="M10,10H90V90H10zM10,30H50V70H10z"/>',
        '<path d="M10,10H90V90H10V70H50V30H10z"/>',
    ),
    "a line drawn back over itself": ('<path d="M20,40H80L95,25 80,40V60H20z"/>', FLAT),
    "an origin": (f'<rect {BAR} transform="rotate(90)" transform-origin="50 50"/>', UPRIGHT),
    "an origin in its own box": (
        '<g style="transform:rotate(.25turn);transform-origin:top left;transform-box:fill-box">'
        '<rect x="60" y="20" width="60" height="20"/></g>',
        UPRIGHT,
    ),
    "a transform in the style": (
        '<rect width="60" height="20" transform="scale(9)"'
        ' style="transform: translateX(20px) translateY(40%)"/>',
        FLAT,
    ),
    "the later rule": (
        f'<style>.q{{fill:none}} .p{{fill:red}}</style><rect class="p q" {BAR}/>',
        FLAT,
    ),
    "an important rule": (
        f'<style>g>circle{{fill:none!important}}</style>{FLAT}{DISC} style="fill:red"/>',
        FLAT,
    ),
    "a variable": (f'{FLAT}<g style="--ink:none">{DISC} style="fill:var(--ink)"/></g>', FLAT),
    "values that mean nothing": (f'<rect {BAR} stroke="null" stroke-width="9"/>', FLAT),
    "a size in the style": ('<rect x="20" y="40" style="width:60px;height:20px"/>', FLAT),
    "an editor's attribute": (f'<rect {BAR} xmlns:e="e" e:x="3"/>', FLAT),
    "a switch": (f"<switch>{FLAT}{UPRIGHT}</switch>", FLAT),
    "a clip": (
        f'<clipPath id="c">{FLAT}</clipPath>{DISC} clip-path="url(#c)"/>',
        FLAT,
    ),
    "a clip in parts of its box": (
        '<clipPath id="c" clipPathUnits="objectBoundingBox"><rect width="1" height=".5"/>'
        '</clipPath><rect x="20" y="40" width="60" height="40" clip-path="url(#c)"/>',
        FLAT,
    ),
}


def pixels(panel):
    return set(layout_of(panel).pixels(panel.find("X")))


@pytest.mark.parametrize("habit", HABITS)
def test_habits(habit, load):
    panel, plain = (load(drawing(body, FRAME)) for body in HABITS[habit])
    assert (pixels(panel), panel.doubts) == (pixels(plain), [])


def test_a_hidden_part_of_a_clone_is_no_part_of_the_element(load):
    original = f'<defs><g id="o">{FLAT}{DISC} display="none"/></g></defs>'
    assert pixels(load(drawing('<use href="#o"/>', FRAME + original))) == pixels(
        load(drawing(FLAT, FRAME))
    )


@pytest.mark.parametrize("off", ['visibility="hidden"', 'opacity="0"', 'display="none"'])
def test_an_element_that_an_emulator_has_switched_off_keeps_its_shape(off, load):
    text = drawing(FLAT, FRAME)
    assert pixels(load(text.replace('id="X"', f'id="X" {off}'))) == pixels(load(text))


def test_any_prefix_may_stand_for_svg(load):
    panel = load(
        '<s:svg xmlns:s="http://www.w3.org/2000/svg" xmlns:e="e">'
        f'<s:rect id="X" data-seg="0" data-com="0" {BAR}/>'
        f'<e:rect id="Y" data-seg="1" data-com="0" {BAR}/></s:svg>'
    )
    assert [element.names for element in panel.elements] == [("X",)]


@pytest.mark.parametrize(
    ("body", "word"),
    [
        (f'<g mask="url(#m)">{FLAT}</g>', "mask"),
        (f'<rect {BAR} filter="url(#f)"/>', "filter"),
        (f'<rect {BAR} stroke="red" stroke-dasharray="2 1"/>', "stroke-dasharray"),
        (f'<rect {BAR} stroke="red" vector-effect="non-scaling-stroke"/>', "vector-effect"),
        ('<path d="M9,9H50V50" marker-end="url(#m)"/>', "marker"),
        (f'<rect {BAR} style="clip-path:circle(40%)"/>', "clip-path"),
        (f'<rect {BAR} style="transform:rotateY(40deg)"/>', "transform"),
        (f'<rect {BAR} style="rotate:40deg"/>', "rotate"),
        (f'<pattern id="p"/><rect {BAR} fill="url(#p)"/>', "pattern"),
        (f"<style>@media print {{ rect {{ fill: none }} }}</style>{FLAT}", "@media"),
        (f'{FLAT}<image href="bell.png"/>', "image"),
        (f'{FLAT}<use href="other.svg#bell"/>', "clone"),
    ],
)
def test_what_is_not_read_is_a_doubt_in_an_element_only(body, word, load):
    (doubt,) = load(drawing(body, FRAME)).doubts
    assert "'X'" in doubt.text and word in doubt.text
    assert load(drawing('<circle cx="9" cy="9" r="4"/>', f"{FRAME}<g>{body}</g>")).doubts == []


def test_a_style_sheet_in_another_file_is_a_doubt_and_is_not_read(load, tmp_path):
    (tmp_path / "other.css").write_text("rect { fill: none }")
    panel = load(drawing(f'<style>@import "other.css";</style>{FLAT}', FRAME))
    assert "@import" in panel.doubts[0].text and len(pixels(panel)) == 60 * 20


def test_the_kettle_keeps_the_canvas_that_it_was_released_with():
    assert lcd.Panel.load(ROOT / "examples/kettle.svg").canvas == (193, 75)


@pytest.mark.parametrize("module", ["tinycss2", "cssselect2", "pyclipper"])
def test_a_missing_library_is_no_fault_of_the_drawing(module, load, monkeypatch):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(lcd.PanelError, match=f"needs the module {module}") as raised:
        load(drawing(FLAT))
    assert "redraw" not in str(raised.value)


JUNK = ["", "-1", "1e400", "nan", "3ex", "5vw", "url(#X)", "#X", "rotate()", "scale(0)", "{", "é"]


@pytest.mark.parametrize("seed", range(30))
def test_a_damaged_drawing_loads_or_raises_our_error(seed, load):
    generator = Generator(seed)

    def damage(match):
        return generator.pick(JUNK) if generator.random.random() < 0.08 else match[0]

    text = re.sub(r'(?<==")[^"]*(?=")|(?<=:)[^;"}]+', damage, generator.drawing())
    try:
        assert load(text).names
    except lcd.PanelError as error:
        assert "glass.svg" in str(error)
