"""From a constructor's arguments to a running controller."""

from collections.abc import Mapping
from typing import Any, TypeVar

from ..bus.base import Bus
from ..bus.i2c import i2c
from ..chips.chip import Chip
from ..chips.variants import Variant
from ..driver.driver import Driver
from ..driver.pins import Pins
from ..glass.board import Board, Simulation
from ..panel.panel import as_panel
from ..sharing import places
from .controller import Controller
from .fitting import Fitting
from .options import Options, find_units, make_chip
from .state import EVERYTHING, State

C = TypeVar("C", bound=Chip)


def open_controller(
    interface: object,
    kind: type[C],
    variant: Variant,
    options: Options,
    settings: Mapping[str, Any],
) -> Controller[C]:
    """Check everything before the bus is touched, and then start the chip."""
    bus = None if interface is None else as_bus(interface)
    try:
        options = options.with_fonts_loaded()
        options.check()
        pins = Pins(options.reset_pin, options.power_down_pin)
        pins.check()
        panel = None if options.panel is None else as_panel(options.panel)
        units = find_units(kind, variant, bus, panel, options)
        chip = make_chip(kind, variant, panel, options, settings)
        fitting = Fitting(chip, len(units), panel, options)
        bus = bus or i2c()
        if isinstance(bus, Simulation):
            segments, vdd = max(variant.segments.values()), chip.supply_volts
            glass, outputs = fitting.panel, fitting.places
            board = Board(variant.name, units, glass, outputs, segments, vdd, options.rotate)
            bus.build(board._replace(fonts=options.fonts))
    except BaseException:
        if bus:
            bus.close_if_unused()
        raise
    state = State(chip, options.rotate, undrawn=EVERYTHING if options.share else 0)
    driver = Driver(bus, state, units, options.double_buffer, options.retries, pins)
    controller = Controller(state, driver, fitting, units, options.share)
    controller.open()
    if isinstance(bus, Simulation):
        bus.follow(lambda: fitting.places_in(controller.timer.blinking))
    if options.share:
        controller.caution(*places.cautions(bus))
    return controller


def as_bus(interface: object) -> Bus:
    """One of our buses, or the bus under one of luma's interfaces."""
    if isinstance(interface, Bus):
        return interface
    from ..bus.adapters import adapt

    return adapt(interface)
