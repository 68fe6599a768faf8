"""Icons and bars, as they are in the frame that ``look`` gives."""

from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING

from ..glass.names import find_name

if TYPE_CHECKING:
    from .renderer import Renderer


class IconsInFrame(Mapping[str, bool]):
    """Whether each element is on. Any name that a device takes will do; iterating gives icons."""

    def __init__(self, renderer: "Renderer", look: Callable[[], int]) -> None:
        self._renderer, self._look = renderer, look

    def __getitem__(self, name: str) -> bool:
        mask = self._renderer.mask_of_icon(name)
        return self._look() & mask == mask

    def __iter__(self) -> Iterator[str]:
        return iter(self._renderer.glass.icon_names)

    def __len__(self) -> int:
        return len(self._renderer.glass.icon_names)


class BarsInFrame(Mapping[str, float]):
    """The share of each bar's cells that are on, from 0 to 1."""

    def __init__(self, renderer: "Renderer", look: Callable[[], int]) -> None:
        self._renderer, self._look, self._bars = renderer, look, renderer.glass.bars

    def _cells(self, name: str) -> list[int]:
        bar = self._bars[find_name("bar", name, self._bars)]
        return [self._renderer.masks[index] for index in bar]

    def __getitem__(self, name: str) -> float:
        cells, frame = self._cells(name), self._look()
        return sum(1 for cell in cells if frame & cell) / len(cells)

    def __iter__(self) -> Iterator[str]:
        return iter(self._bars)

    def __len__(self) -> int:
        return len(self._bars)
