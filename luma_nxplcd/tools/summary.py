"""What a panel was understood to be, in words."""

from collections.abc import Iterable, Iterator

from ..glass.artwork.layout import layout_of
from ..glass.parts import Digit
from ..glass.voltages import drive_voltages
from ..panel.panel import Panel
from ..wording import listing


def summary(panel: Panel) -> Iterator[str]:
    """Its size, fields, icons, doubts and voltages, line by line."""

    def names(indexes: Iterable[int]) -> str:
        return " ".join(map(panel.title, indexes))

    width, height = layout_of(panel).size
    yield f"{len(panel.elements)} elements, 1:{panel.mux}, canvas {width}x{height}"
    for name, field in panel.fields.items():
        if not field.digits:
            yield f"Field {name} cannot show text yet. It has {field.needs}"
            continue
        kinds = listing(sorted({len(digit.own) or digit.kind for digit in field.digits}), "and")
        look = "".join(map(_all_on, field.digits))
        signs = "".join(field.signs)
        count = f"{len(field.digits)} digits" if len(field.digits) > 1 else "1 digit"
        yield f"Field {name}: {count} of {kinds} segments, {signs}{look}"
    for name, area in panel.areas.items():
        yield "Matrix {}: {}x{}".format(name, *area.size)
    for name, bar in panel.bars.items():
        outline = f", in {panel.title(panel.outlines[name])}" if name in panel.outlines else ""
        yield f"Bar {name}: {names(bar)}{outline}"
    if panel.icons:
        yield f"Icons: {', '.join(map(panel.title, panel.icons))}"
    for name, part in panel.icon_groups.items():
        yield f"Icon {name}: {names(part)}"
    for doubt in panel.doubts:
        yield f"Doubt: {doubt.text}"
    if panel.threshold:
        drive = drive_voltages(panel.threshold, min(panel.mux, 18))
        bias = "static" if panel.mux == 1 else f"bias 1/{drive.bias}"
        yield (
            f"Threshold {panel.threshold:g} V: {bias}, VLCD {drive.vlcd:.2f} V,"
            f" on {drive.on:.2f} V RMS, off {drive.off:.2f} V RMS"
        )
        yield "On a PCF8576 or PCF8576C, that VLCD is VDD minus the voltage on the VLCD pin."


def _all_on(digit: Digit) -> str:
    """As it looks when all is lit: "8.", or "1" for a half digit."""
    return ("1" if len(digit.strokes) <= 2 else "8") + "".join(sorted(digit.marks))
