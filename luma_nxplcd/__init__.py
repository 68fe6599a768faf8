"""luma devices for NXP's segment and dot-matrix LCD chips."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.2.0"

if TYPE_CHECKING:
    # The export list, for editors and type checkers.
    from .bus.i2c import i2c as i2c
    from .bus.spi import spi as spi
    from .device import find_chip as find_chip
    from .device.pca8534a import pca8534a as pca8534a
    from .device.pca8536 import pca8536 as pca8536
    from .device.pca8537 import pca8537 as pca8537
    from .device.pca8539 import pca8539 as pca8539
    from .device.pcf8545 import pcf8545 as pcf8545
    from .device.pcf8553 import pcf8553 as pcf8553
    from .device.pcf8576 import pcf8576 as pcf8576
    from .emulation.emulator import emulator as emulator
    from .errors import ArgumentError as ArgumentError
    from .errors import BusError as BusError
    from .errors import PanelError as PanelError
    from .errors import ProtocolError as ProtocolError
    from .errors import StateError as StateError
    from .glass.voltages import drive_voltages as drive_voltages
    from .panel.panel import Panel as Panel
    from .render.fonts.bitmap_font import load_font as load_font
    from .tools.cli.opening import get_device as get_device
    from .tools.cli.patches import patch_cmdline as patch_cmdline

    # The relatives. At run time, each class is made from its row in chips/variants.py.
    class pcf8534a(pca8534a): ...

    class pcf85134(pca8534a): ...

    class pca85134(pca8534a): ...

    class pcf85176(pcf8576): ...

    class pcf8562(pcf8576): ...

    class pcf85162(pcf8576): ...

    class pca85176(pcf8576): ...

    class pca85162(pcf8576): ...

    class pcf8566(pcf8576): ...

    class pca8553(pcf8553): ...

    class pcf8551(pcf8553): ...

    class pca8561(pcf8553): ...

    class pcf8536(pca8536): ...

    class pca8547(pca8537): ...

    class pcf8537(pca8537): ...

    class pcf8539(pca8539): ...

else:
    from .chips.variants import VARIANTS as _VARIANTS

    # A name is imported on first use, so that a program loads only its own chip and bus.
    _MODULES = {
        "i2c": "bus.i2c",
        "spi": "bus.spi",
        "patch_cmdline": "tools.cli.patches",
        "get_device": "tools.cli.opening",
        "find_chip": "device",
        "emulator": "emulation.emulator",
        "ArgumentError": "errors",
        "BusError": "errors",
        "PanelError": "errors",
        "ProtocolError": "errors",
        "StateError": "errors",
        "Panel": "panel.panel",
        "load_font": "render.fonts.bitmap_font",
        "drive_voltages": "glass.voltages",
    }
    __all__ = sorted([*_MODULES, *_VARIANTS])

    def __getattr__(name: str) -> object:
        if name in _MODULES:
            return getattr(import_module(f".{_MODULES[name]}", __name__), name)
        if name in _VARIANTS:
            return import_module(".device", __name__).find_chip(name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
