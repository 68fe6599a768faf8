"""Attributes that are worked out on first use, and that no fork finds half made."""

import functools
import threading
from collections.abc import Callable
from typing import Any, TypeVar

T = TypeVar("T")

#: A fork waits for this. Otherwise the child could inherit it from a thread that it does not have.
FIRST_USE = threading.RLock()


class cached_property(functools.cached_property[T]):
    """Python 3.11 gives each a lock of its own. These share `FIRST_USE` instead."""

    def __init__(self, func: Callable[[Any], T]) -> None:
        super().__init__(func)
        self.lock = FIRST_USE
