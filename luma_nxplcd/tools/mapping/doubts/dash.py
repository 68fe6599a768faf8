"""A lone dash in a pin table is either the minus sign or an empty cell. Lighting it tells."""

import re
from typing import Any

from ....panel.panel import Panel

NAME = "MINUS"
_DOUBT = re.compile(r"The lone .+? on pin (?P<pin>\S+) \(line \d+\) was taken as")


def is_about_a_dash(doubt: str) -> bool:
    """Whether a table's reader raised this doubt about a lone dash."""
    return _DOUBT.match(doubt) is not None


def has_dash(panel: Panel) -> bool:
    """Whether its element `NAME` was a lone dash in the table."""
    return NAME in panel.names and any(map(is_about_a_dash, panel.description.table_doubts))


def with_dash_as_element(panel: Panel) -> Panel:
    """The same panel, but a dash that was read as an empty cell is an element to ask about."""
    description = panel.description
    matches = filter(None, map(_DOUBT.match, description.table_doubts))
    doubted_pins = {match["pin"] for match in matches}
    if not doubted_pins or NAME in panel.names:
        return panel
    pins = dict(description.keys["pins"])
    for pin, cells in pins.items():
        blanks = [place for place, cell in enumerate(cells) if cell in ("", "-")]
        if str(pin) in doubted_pins and len(blanks) == 1:
            pins[pin] = [NAME if place in blanks else cell for place, cell in enumerate(cells)]
    return Panel.quietly(description._replace(keys=description.keys | {"pins": pins}))


def without_dash(keys: dict[str, Any]) -> dict[str, Any]:
    """The keys of a panel whose dash lit nothing."""
    pins = {
        pin: ["" if cell == NAME else cell for cell in cells] for pin, cells in keys["pins"].items()
    }
    icons = {name: entry for name, entry in keys["icons"].items() if name != NAME}
    return keys | {"pins": pins, "icons": icons}
