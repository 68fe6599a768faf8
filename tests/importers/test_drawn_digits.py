"""Digits in drawings: shapes check names, and what is left over is told."""

import random

import pytest

import luma_nxplcd as lcd
from luma_nxplcd.tools.cli import main
from tests.support import look, on_panel

#: Left, top, width and height, in a digit of 15 by 31.
BOXES = {
    "A": (3, 0, 9, 3),
    "B": (12, 3, 3, 11),
    "C": (12, 17, 3, 11),
    "D": (3, 28, 9, 3),
    "E": (0, 17, 3, 11),
    "F": (0, 3, 3, 11),
    "G": (3, 14, 9, 3),
}


def digit(word, left, letters="ABCDEFG", **boxes):
    """The boxes of each element. Names such as "tens-A!" say nothing to the reader."""
    own = {letter: boxes.get(letter, [BOXES[letter]]) for letter in letters}
    return {
        f"{word}-{letter}!": [(x + left, y, w, h) for x, y, w, h in own[letter]] for letter in own
    }


def tied(name, *digits):
    return {name: [box for own in digits for boxes in own.values() for box in boxes]}


def lit(word, letters):
    return {f"{word}-{letter}!" for letter in letters}


def shapes(elements, attributes=""):
    return "".join(
        f'<g id="{name}" data-seg="{number // 4}" data-com="{number % 4}" {attributes}>'
        + "".join(f'<rect x="{x}" y="{y}" width="{w}" height="{h}"/>' for x, y, w, h in boxes)
        + "</g>"
        for number, (name, boxes) in enumerate(elements.items())
    )


def renamed(elements, names):
    return dict(zip(names.split(), elements.values(), strict=True))


@pytest.fixture
def save(tmp_path):
    def save(body):
        path = tmp_path / "glass.svg"
        path.write_text(f'<svg xmlns="http://www.w3.org/2000/svg">{body}</svg>')
        return path

    return save


def written(path, text):
    device, glass = on_panel(path)
    device.write(text)
    return glass.lit


def doubts(path):
    return " ".join(doubt.text for doubt in lcd.Panel.load(path).doubts)


PAIR = digit("tens", 0) | digit("ones", 20)
TWENTY_SEVEN = lit("tens", "ABDEG") | lit("ones", "ABC")


def test_the_numbers_of_an_editors_copies_are_no_digits(save):
    path = save(shapes(renamed(PAIR, "A_4 B_4 C_4 D_5 E_4 F_5 G_4 A_5 B_5 C_5 D_4 E_5 F_4 G_5")))
    assert written(path, "27") == {"A_4", "B_4", "D_5", "E_4", "G_4", "A_5", "B_5", "C_5"}
    assert doubts(path) == ""


def test_shapes_overrule_swapped_names_and_say_so(save, capsys):
    path = save(shapes(renamed(digit("only", 0), "1A 1F 1C 1D 1E 1B 1G")))
    assert written(path, "1") == {"1F", "1C"}
    assert main(["panel", "check", str(path)]) == 0
    told = capsys.readouterr().out
    assert "named as digit 1 do not lie" in told and "OK" not in told.splitlines()


def test_names_make_no_digit_of_a_row_of_boxes(save, tmp_path):
    path = save(shapes({f"1{letter}": [(9 * n, 0, 6, 6)] for n, letter in enumerate(BOXES)}))
    assert (look(lcd.Panel.load(path)), "digit 1" in doubts(path)) == ([], True)
    assert main(["panel", "import", str(path), str(tmp_path / "out.toml")]) == 0
    assert look(lcd.Panel.load(tmp_path / "out.toml")) == []


@pytest.mark.parametrize("transform", ["skewX(-25)", "scale(2.2 1)", "scale(.5 1)", "rotate(90)"])
def test_right_names_are_believed_in_any_style(save, transform):
    names = " ".join(f"{number}{letter}" for number in (1, 2) for letter in BOXES)
    path = save(shapes(renamed(PAIR, names), f'transform="{transform}"'))
    assert lcd.Panel.load(path).stated_fields["main"]["digits"] == [1, 2]
    assert ("not drawn upright" in doubts(path)) == bool(doubts(path)) == ("rotate" in transform)


@pytest.mark.parametrize("half", [digit("x", 0, "BC"), tied("one", digit("x", 0, "BC"))])
def test_a_named_half_digit_is_in_the_row_of_its_neighbours(save, half):
    names = "1B 1C" if len(half) == 2 else "1B/1C"
    path = save(shapes(renamed(half | digit("ones", 20), f"{names} 2A 2B 2C 2D 2E 2F 2G")))
    assert lcd.Panel.load(path).stated_fields["main"]["digits"] == [1, 2]
    assert doubts(path) == ""


def test_fixed_zeros_on_one_element_are_an_icon(save):
    zeros = tied("zeros", digit("x", 40, "ABCDEF"), digit("y", 60, "ABCDEF"))
    path = save(shapes(PAIR | zeros))
    assert (written(path, "27"), doubts(path)) == (TWENTY_SEVEN, "")


def test_two_digits_may_share_their_top_stroke(save):
    elements = dict(PAIR)
    elements["tens-A!"] = elements["tens-A!"] + elements.pop("ones-A!")
    assert written(save(shapes(elements)), "27") == TWENTY_SEVEN - {"ones-A!"}


@pytest.mark.parametrize(
    "boxes",
    [
        {"E": [(0, 17, 3, 5), (0, 23, 3, 5)]},
        {"B": [(12, 3, 3, 5), (12, 9, 3, 5)]},
        {"G": [(3, 14, 4, 3), (8, 14, 4, 3)]},
        {"E": [(0, 19, 4, 5)], "F": [(0, 7, 4, 5)]},
    ],
    ids=str,
)
def test_slit_and_stubby_strokes(save, boxes):
    path = save(shapes(digit("tens", 0, **boxes) | digit("ones", 20, **boxes)))
    assert (written(path, "27"), doubts(path)) == (TWENTY_SEVEN, "")


def test_outlines_make_no_more_digits(save):
    body = ""
    for number, (name, [(x, y, w, h)]) in enumerate(PAIR.items()):
        across = f"M{x - 1},{y + 1.5}l1.5,-1.5h{w - 1}l1.5,1.5l-1.5,1.5h{1 - w}z"
        down = f"M{x + 1.5},{y - 1}l1.5,1.5v{h - 1}l-1.5,1.5l-1.5,-1.5v{1 - h}z"
        wiring = f'data-seg="{number}" data-com="0"'
        body += f'<path id="{name}" {wiring} d="{across if w > h else down}"/>'
    path = save(f'<g stroke="black" stroke-width=".3">{body}</g>')
    assert (written(path, "27"), doubts(path)) == (TWENTY_SEVEN, "")


SPECKS = {f"speck{x}{y}": [(x, y, 2, 2)] for x in (4, 9) for y in (5, 10, 19, 24)}
COLON = {"dots": [(29, 8, 3, 3), (29, 20, 3, 3)]}


@pytest.mark.parametrize(
    ("elements", "expected"),
    [
        (digit("tens", 0) | digit("ones", 38), ["88"]),
        (digit("tens", 0) | COLON | digit("ones", 50), ["8:8"]),
        (tied("one", digit("x", 0, "BC")) | digit("ones", 34), ["88"]),
        (digit("tens", 0) | {"bell": [(22, 8, 18, 16)]} | digit("ones", 50), ["8", "8"]),
    ],
    ids=range(4),
)
def test_wide_gaps(save, elements, expected):
    path = save(shapes(elements))
    assert (look(lcd.Panel.load(path)), doubts(path)) == (expected, "")


@pytest.mark.parametrize(
    ("elements", "told"),
    [
        (
            digit("tens", 0) | digit("ones", 20, E=[(0, 22, 2, 2)]),
            "digit 2 lacks stroke e, and has ones-E! unused",
        ),
        (digit("tens", 0) | digit("ones", 50), "may continue those of field"),
        (PAIR | {"tall": [(42, 2, 3, 27)]}, "tall may be part of a digit"),
        (digit("ones", 40) | COLON, "dots may be part of a digit or a colon"),
        (digit("ones", 40) | {"up": [(29, 8, 3, 3)], "down": [(29, 20, 3, 3)]}, "up and down may"),
        (digit("ones", 0) | SPECKS, "ones-F! and ones-G! look like a digit, but other shapes lie"),
    ],
    ids=range(6),
)
def test_what_is_left_over_is_a_doubt(save, elements, told):
    assert told in doubts(save(shapes(elements)))


@pytest.mark.parametrize("style", ["display:none", ""])
def test_of_two_glasses_one_is_used(save, style):
    other = shapes(dict(reversed((digit("x", 5) | digit("y", 25) | COLON).items())))
    first, second = f"<g>{shapes(PAIR)}</g>", f'<g id="spare" style="{style}">{other}</g>'
    path = save(second + "\n" + first if style else first + second)
    assert written(path, "27") == TWENTY_SEVEN
    assert "'spare' on line 1 is a second glass" in doubts(path)


def test_a_layer_of_shadows_is_no_second_glass(save):
    path = save(f'<g transform="translate(.3 .3)">{shapes(PAIR)}</g><g>{shapes(PAIR)}</g>')
    assert (written(path, "27"), doubts(path)) == (TWENTY_SEVEN, "")


@pytest.mark.parametrize(
    ("stray", "told"),
    [("", []), ('<rect id="bell" x="16" y="5" width="3" height="3"/>', ["called 'bell', so"])],
)
def test_the_case_and_buttons_raise_no_doubt(save, stray, told):
    case = '<rect id="case" x="-9" y="-9" width="99" height="99"/>'
    button = '<circle id="start" cx="20" cy="60" r="4"/>'
    path = save(case + button + shapes(PAIR) + stray)
    panel = lcd.Panel(format=2, pins=dict(enumerate(PAIR)), artwork=path)
    assert len(panel.doubts) == len(told)
    assert all(words in panel.doubts[0].text for words in told)


@pytest.mark.parametrize("seed", range(25))
def test_strokes_that_are_tied_and_named_at_random_load(save, seed):
    chance = random.Random(seed)
    names = [f"{letter}_{number}" for letter in BOXES for number in (1, 2, 3)]
    names = chance.sample(names, chance.randint(1, len(names)))
    elements = {}
    for boxes in (PAIR | digit("more", 40)).values():
        elements.setdefault(chance.choice(names), []).extend(boxes)
    assert set(lcd.Panel.load(save(shapes(elements))).names) == set(elements)
