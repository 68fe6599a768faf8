"""Attributes that are worked out on first use, and that no fork finds half made."""

import functools
import threading
from typing import Any, TypeVar, overload

T = TypeVar("T")

#: A fork waits for this. Otherwise the child could inherit the lock of an unfinished import, or
#: on Python 3.11 that of a `functools.cached_property`, from a thread that it does not have.
FIRST_USE = threading.RLock()


class cached_property(functools.cached_property[T]):
    """As the standard one, with `FIRST_USE` held."""

    @overload
    def __get__(self, instance: None, owner: type[Any] | None = None) -> "cached_property[T]": ...
    @overload
    def __get__(self, instance: object, owner: type[Any] | None = None) -> T: ...
    def __get__(self, instance: object, owner: type[Any] | None = None) -> Any:
        with FIRST_USE:
            return super().__get__(instance, owner)
