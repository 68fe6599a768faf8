"""Byte-level models, written from the data sheets. They share no table with the drivers."""

from collections.abc import Callable
from functools import partial

from .base import Bench, Model
from .pca8534a import Pca8534aModel, Pcf8576Model
from .pca8536 import Pca8536Model
from .pca8537 import Pca8537Model, Pca8547Model
from .pca8539 import Pca8539Model

MODELS: dict[str, Callable[[Bench, int, int], Model]] = {
    **dict.fromkeys(("PCA8534A", "PCF8534A", "PCF85134", "PCA85134"), Pca8534aModel),
    **dict.fromkeys(("PCF8576", "PCF85176"), partial(Pcf8576Model, columns=40)),
    **dict.fromkeys(("PCF8562", "PCF85162"), partial(Pcf8576Model, columns=32)),
    **dict.fromkeys(("PCA8536", "PCF8536"), Pca8536Model),
    "PCF8545": partial(Pca8536Model, has_pwm=False),
    **dict.fromkeys(("PCA8537", "PCF8537"), Pca8537Model),
    "PCA8547": Pca8547Model,
    **dict.fromkeys(("PCA8539", "PCF8539"), Pca8539Model),
}
