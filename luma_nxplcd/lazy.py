"""What is imported or worked out on first use, and that no fork finds half made."""

import functools
import threading
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

T = TypeVar("T")
P = ParamSpec("P")

#: A fork waits for this. Otherwise the child could inherit the lock of a half-imported module,
#: from a thread that it does not have.
FIRST_USE = threading.RLock()


def delaying_forks(function: Callable[P, T]) -> Callable[P, T]:
    """Other threads fork only once it has returned."""

    @functools.wraps(function)
    def locked(*arguments: P.args, **keywords: P.kwargs) -> T:
        with FIRST_USE:
            return function(*arguments, **keywords)

    return locked


class cached_property(functools.cached_property[T]):
    """One that delays forks."""

    def __init__(self, func: Callable[[Any], T]) -> None:
        super().__init__(delaying_forks(func))
        self.lock = FIRST_USE  # in place of the one that Python 3.11 gives each
