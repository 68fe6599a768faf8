"""The demo for a dot matrix of any size. Text is drawn only where it fits whole."""

from collections.abc import Iterable, Iterator
from math import sin
from typing import Any

from luma.core.render import canvas
from PIL.ImageDraw import ImageDraw

from ...device.device import Device
from .demo_segments import ACT, celsius

_LEAST_GRAPH = 12  # the pixels across that a label must leave
_LEAST_COURT = 8  # the pixels a side that a ball needs, to have a frame around it


def play(device: Device[Any]) -> Iterator[None]:
    """Yields after each frame."""
    for act in (_graph, _title, _ball):
        for step in range(ACT):
            with canvas(device) as draw:
                act(device, draw, step)
            yield


def _text_height(device: Device[Any]) -> int:
    return int(device.font.getbbox("H")[3]) - 1  # less the blank row under a line


def _first_that_fits(device: Device[Any], texts: Iterable[str], width: int) -> str:
    if _text_height(device) > device.height:
        return ""
    return next((text for text in texts if device.font.getlength(text) <= width + 1), "")


def _graph(device: Device[Any], draw: ImageDraw, step: int) -> None:
    label = _first_that_fits(device, [f"{celsius(step):.1f}°C"], device.width - _LEAST_GRAPH)
    left, middle = 0, (device.height - 1) / 2
    if label:
        top = (device.height - _text_height(device)) // 2
        draw.text((1, top), label, font=device.font, fill="white")
        left = int(device.font.getlength(label)) + 4
    for x in range(left, device.width, 3):
        top = round(middle - 0.8 * middle * sin((x + 3 * step) / 9))
        draw.rectangle((x, top, x + 1, device.height), fill="white")


def _title(device: Device[Any], draw: ImageDraw, step: int) -> None:
    lines = [_first_that_fits(device, ("luma_nxplcd", "nxplcd", "LCD", "Hi"), device.width)]
    if not lines[0]:
        _wave(device, draw, step)
        return
    pitch = _text_height(device) + 1
    second = _first_that_fits(device, ("draws with PIL", "PIL"), device.width)
    if second and 2 * pitch - 1 <= device.height:
        lines.append(second)
    if device.height > len(lines) * pitch + 1:  # a rule grows under the words
        bottom = device.height - 1
        draw.line((0, bottom, (step + 1) * device.width // ACT, bottom), fill="white")
    top = max(0, device.height - len(lines) * pitch - 1) // 2
    for number, line in enumerate(lines):
        spare = device.width + 1 - int(device.font.getlength(line))
        draw.text((spare // 2, top + number * pitch), line, font=device.font, fill="white")


def _wave(device: Device[Any], draw: ImageDraw, step: int) -> None:
    middle = (device.height - 1) / 2
    for x in range(device.width):
        draw.point((x, round(middle + middle * sin((x + step) / 3))), fill="white")


def _ball(device: Device[Any], draw: ImageDraw, step: int) -> None:
    edge = 1 if min(device.size) >= _LEAST_COURT else 0
    size = min(device.size) // 3
    across, down = (max(0, side - size - 1 - 2 * edge) for side in device.size)
    x, y = edge + step * across // (ACT - 1), edge + round(down * (1 - abs(sin(step / 2))))
    if edge:
        draw.rectangle(device.bounding_box, outline="white")
    shape = draw.ellipse if size > 2 else draw.rectangle
    shape((x, y, x + size, y + size), fill="white")
