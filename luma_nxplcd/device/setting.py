"""A keyword of a device's constructor that is also a property."""

from typing import Any, Generic, Protocol, Self, TypeVar, overload

from .controller import Controller

T = TypeVar("T")


class _HasController(Protocol):
    internals: Controller[Any]


class Setting(Generic[T]):
    """Reads the chip's attribute of the same name, and sends a new value at once.

    ``actual`` names another attribute to read: the value as rounded to what the chip can do. A
    ``fixed`` setting follows the wiring, so it can only be read.
    """

    def __init__(self, doc: str, *, actual: str | None = None, fixed: bool = False) -> None:
        self.__doc__ = doc
        self._actual = actual
        self._fixed = fixed

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    @overload
    def __get__(self, device: None, owner: type) -> Self: ...
    @overload
    def __get__(self, device: _HasController, owner: type) -> T: ...
    def __get__(self, device: _HasController | None, owner: type) -> Any:
        if device is None:
            return self
        return getattr(device.internals.chip, self._actual or self._name)

    def __set__(self, device: _HasController, value: T) -> None:
        if self._fixed:
            raise AttributeError(f"{self._name} follows the wiring; give it to the constructor")
        device.internals.change(**{self._name: value})
