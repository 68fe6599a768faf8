"""The PCA8537 and its relatives."""

from ..chips import pca8537 as chips
from .pumped import PumpedDevice


class pca8537(PumpedDevice[chips.Pca8537]):
    """44 segments in static, 1:2, 1:4 or 1:8, or 46 in 1:6, on I2C or SPI.

    :param vlcd: the volts for the charge pump to make. Leave it out if VLCD is supplied.
    """

    _variant = chips.PCA8537
    _chip_class = chips.Pca8537


class pcf8537(pca8537):
    _variant = chips.PCF8537


class pca8547(pca8537):
    """44 segments in static, 1:2 or 1:4, on I2C or SPI."""

    _variant = chips.PCA8547
