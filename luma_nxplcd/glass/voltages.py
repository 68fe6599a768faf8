"""From the threshold voltage of a glass to its bias and supply voltage."""

from collections.abc import Iterable
from math import sqrt
from typing import NamedTuple

from .. import checks


class Drive(NamedTuple):
    """How to drive a glass. Voltages are in volts; ``on`` and ``off`` are RMS."""

    bias: int
    vlcd: float
    on: float
    off: float


def _rms(mux: int, bias: int) -> tuple[float, float]:
    """On and off voltage per volt of VLCD (PCA8537 equations 3 and 4)."""
    if mux == 1:
        return 1.0, 0.0
    a = bias - 1
    return sqrt((a * a + 2 * a + mux) / mux) / bias, sqrt((a * a - 2 * a + mux) / mux) / bias


def best_bias(mux: int, offered: Iterable[int] = (2, 3, 4)) -> int:
    """The bias with the most contrast. 1/3 wins the ties, in static, 1:2 and 1:6."""

    def merit(bias: int) -> tuple[float, bool]:
        on, off = _rms(mux, bias)
        return round(-off / on, 9), bias == 3

    return max(offered, key=merit)


def drive_voltages(threshold: float, mux: int, bias: int | None = None) -> Drive:
    """Choose VLCD so that an unlit element sits at the glass's threshold voltage."""
    threshold = checks.number("threshold", threshold, 0.1, 10, " V")
    mux = checks.whole("mux", mux, 1, 18)
    bias = best_bias(mux) if bias is None else checks.one_of("bias", bias, (2, 3, 4))
    on, off = _rms(mux, bias)
    vlcd = threshold / off if off else 3 * threshold  # static: PCA8537 section 8.4.5
    return Drive(bias, vlcd, on * vlcd, off * vlcd)
