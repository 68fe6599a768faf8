"""Writes a panel file of the latest format, as a person would lay it out."""

import os
import re
import textwrap
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ..glass.artwork.canvas import METADATA_KEYS
from ..glass.artwork.layout import layout_of
from ..glass.file.digit_names import find_digits
from ..glass.file.fields import FIELD_KEYS
from ..glass.file.lettering import read_lettering
from ..glass.parts import MARKS, SIGNS, Area
from ..wording import printable
from .description import FORMAT, KEYS
from .panel import Panel

_HEADINGS = {
    "com_pins": "The pin of each COM.",
    "pins": "The elements on each pin, first backplane first.",
    "fields": "Digits from left to right. Each mark goes by the digit that it follows.",
    "shapes": "In pixels of the canvas.",
    "icons": "The caption of each icon in pictures. It also works as a name.",
}
_WIDTH = 100

KeyPath = tuple[str, ...]


def to_toml(panel: Panel) -> str:
    """The panel with every guess stated, and each doubt as a comment above its line."""
    keys = _stated_keys(panel)
    comments: dict[KeyPath, list[str]] = {(key,): [text] for key, text in _HEADINGS.items()}
    for doubt in panel.doubts:
        comments.setdefault(doubt.key, []).append(f"Doubt: {doubt.text}")

    lines = [f"format = {FORMAT}"]
    given = {key: keys[key] for key in KEYS if keys.get(key)}
    for key, value in given.items():
        if not isinstance(value, Mapping):
            lines += [*_comment(comments.get((key,), [])), f"{key} = {_value(value)}"]
    for needs in dict.fromkeys(field.needs for field in panel.fields.values() if field.needs):
        lines += ["", *_comment([f"Text does not work yet. This glass has {needs}."])]
    examples = _examples(panel, given)
    for key, value in given.items():
        if isinstance(value, Mapping):
            lines += ["", *_comment(comments.get((key,), [])), *_table((key,), value, comments)]
            lines += examples.pop(key, [])
    for example in examples.values():
        lines += ["", *example]
    return "\n".join(lines) + "\n"


def _examples(panel: Panel, keys: Mapping[str, Any]) -> dict[str, list[str]]:
    """For the end of a table, by its key: comments that work once their # is removed."""
    icons = [name for name in panel.icon_names if isinstance(keys.get("icons", {}).get(name), str)]
    taken = {*panel.names, *panel.labels.values(), *panel.icon_groups, *panel.groups}
    examples = {}
    if icons:
        name = _unused("my_icon", taken)
        advice = "To rename an icon, remove the # below and choose the name. Leave [pins] as it is."
        examples["icons"] = [*_comment([advice]), f"# {name} = {_value(icons[:1])}"]
    if len(icons) > 1:
        name = _unused("my_bar", taken)
        advice = "To make a bar, remove each # below and list its icons in the order that it fills."
        heading = [] if "bars" in keys else ["# [bars]"]
        examples["bars"] = [*_comment([advice]), *heading, f"# {name} = {_value(icons[-3:])}"]
    return examples


def _unused(name: str, taken: set[str]) -> str:
    while name in taken:
        name += "2"
    return name


def keys_beside_a_drawing(panel: Panel) -> str:
    """As TOML: what a drawing of the panel cannot say by itself."""
    keys = {key: value for key, value in _stated_keys(panel).items() if key in METADATA_KEYS}
    keys["glyphs"] = {character: " ".join(sorted(own)) for character, own in panel.glyphs.items()}
    keys["matrix"] = {name: {"dots": _rows_of(area, panel)} for name, area in panel.areas.items()}
    for name, given in panel.description.keys.get("matrix", {}).items():
        keys["matrix"][name] |= {key: given[key] for key in ("cell", "gap") if key in given}
    if panel.is_matrix:
        keys["canvas"] = layout_of(panel).size
    labels = {name: printable(name) for name in panel.names}  # as the drawing's shapes have them
    lines = (f"{key} = {_value(_renamed(value, labels))}\n" for key, value in keys.items() if value)
    return "".join(lines)


def _renamed(value: Any, names: Mapping[str, str]) -> Any:
    if isinstance(value, Mapping):
        return {names.get(key, key): _renamed(item, names) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_renamed(item, names) for item in value]
    return names.get(value, value) if isinstance(value, str) else value


def _rows_of(area: Area, panel: Panel) -> list[list[str]]:
    """The names of its dots, without the gaps between character cells."""
    xs, ys = (sorted({dot[axis] for dot in area.dots}) for axis in (0, 1))
    if area.pitch == 1:
        xs, ys = (list(range(side)) for side in area.size)
    names = {place: panel.elements[index].names[0] for place, index in area.dots.items()}
    return [[names.get((x, y), "") for x in xs] for y in ys]


def _stated_keys(panel: Panel) -> dict[str, Any]:
    keys = dict(panel.description.keys)
    doubted = {doubt.key for doubt in panel.doubts}
    keys["fields"] = {}
    for name, field in panel.stated_fields.items():
        given = keys["fields"][name] = {}
        was_given = (panel.description.keys.get("fields") or {}).get(name) or {}
        for key in FIELD_KEYS:
            if field.get(key) or ("fields", name, key) in doubted or was_given.get(key) is not None:
                given[key] = field.get(key, [] if key in SIGNS else {})
            if key in MARKS and not panel.fields[name].digits and not given.get(key):
                given.pop(key, None)  # to be guessed once the letters are explained
    if not any(field.needs for field in panel.fields.values()):
        keys["icons"] = {**keys.get("icons", {}), **dict(_unlisted_icons(panel))}
    if ("lettering",) in doubted:  # as a table, it may leave strokes out
        keys["lettering"] = read_lettering(keys["lettering"])
    for key in ("font", "glyph_table"):
        if key in keys and Path(keys[key]).suffix:  # the file may be written to another folder
            keys[key] = os.path.abspath(keys[key])
    return keys


def _unlisted_icons(panel: Panel) -> Iterator[tuple[str, str]]:
    """Listing them keeps them from being guessed at. Digits that are in no field stay usable."""
    digits = find_digits(panel.names) if panel.fields else []
    strokes = {
        panel.index.exact[name]
        for digit in digits
        for letter, name in digit.letters.items()
        if letter[0] in "ABCDEFG" and letter.rstrip("12") == letter[0]
    }
    grouped = {index for part in panel.icon_groups.values() for index in part}
    for index in panel.icons:
        if index not in panel.labels and index not in strokes and index not in grouped:
            names = panel.elements[index].names
            is_placed = index in panel.shapes and panel.shapes[index].at is not None
            yield names[0], "" if is_placed else "/".join(names)


def _comment(paragraphs: list[str]) -> list[str]:
    wrapped = (textwrap.wrap(printable(paragraph), _WIDTH - 2) for paragraph in paragraphs)
    return [f"# {line}" for lines in wrapped for line in lines]


def _table(
    path: KeyPath, entries: Mapping[Any, Any], comments: Mapping[KeyPath, list[str]]
) -> list[str]:
    """Tables inside it get their own headings; those deeper down are written inline."""
    has_headings = len(path) == 1 and path != ("bars",)  # an example bar follows the others
    nested = {k: v for k, v in entries.items() if isinstance(v, Mapping) and has_headings}
    lines = []
    for key, value in entries.items():
        if key not in nested:
            lines += _comment(comments.get((*path, key), []))
            lines.append(f"{_key(key)} = {_value(value)}")
    if lines or not nested:
        lines.insert(0, f"[{'.'.join(map(_key, path))}]")
    for key, value in nested.items():
        if lines:
            lines.append("")
        lines += _table((*path, key), value, comments)
    return lines


def _key(key: object) -> str:
    return str(key) if re.fullmatch(r"[A-Za-z0-9_-]+", str(key)) else _value(str(key))


def _value(value: object) -> str:
    if value is None:  # an empty cell, from Python
        return '""'
    if isinstance(value, str):
        escaped = value.replace("\\", "\\\\").replace('"', '\\"')
        return '"' + "".join(c if c.isprintable() else f"\\U{ord(c):08X}" for c in escaped) + '"'
    if isinstance(value, Mapping):
        pairs = ", ".join(f"{_key(k)} = {_value(v)}" for k, v in value.items())
        return f"{{ {pairs} }}" if pairs else "{}"
    if isinstance(value, list | tuple | range):
        return "[" + ", ".join(map(_value, value)) + "]"
    return str(value)
