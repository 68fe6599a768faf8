"""Tells each pixel's output, and so finds the elements."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

import cv2
import numpy as np

from ....glass.parts import Figure
from ..progress import Crossing
from .levels import Levels
from .outlines import EDGE, traced
from .pictures import Array, filled_in, square
from .plan import Plan

_CHUNK = 20_000  # pixels at a time, to save memory
_NONE = -1
_COST_OF_A_NEW_PIN = 0.5  # a picture that contradicts a code costs about 1
MOST_GUESSES = 4

Window = tuple[slice, slice]  # rows and columns


class Unread(NamedTuple):
    """Something that lights, but has no clear code."""

    figures: list[Figure]
    guesses: list[Crossing]  # the likeliest first


class FoundShapes(NamedTuple):
    """In pixels of the aligned pictures."""

    elements: dict[Crossing, list[Figure]]
    unread: list[Unread]


class _Piece(NamedTuple):
    """Pixels side by side that have one code."""

    output: int
    window: Window
    pixels: Array  # a mask, in the window
    contrast: Array  # likewise: how much each pixel follows the code
    peak: float
    gap: float  # between its lit and its unlit pictures, as a share of its contrast


class _Leftover(NamedTuple):
    """Something that lights, and that no piece explains."""

    pixels: Array  # a mask
    errors: Array  # how far it is from each output's code
    is_sure: bool  # of the nearest


def decode(levels: Levels, plan: Plan) -> FoundShapes:
    """``levels`` has one picture for each pattern, in their order."""
    return _Decoder(levels, plan).run()


class _Decoder:
    def __init__(self, levels: Levels, plan: Plan) -> None:
        self._levels, self._plan = levels, plan
        self._is_lit = lit = np.array(plan.is_lit)
        #: Times a pixel's levels, this gives the mean of its lit ones less that of the others.
        self._weights = (lit / lit[0].sum() - ~lit / (~lit[0]).sum()).astype(np.float32)
        self._smallest = max(5, levels.contrast.size // 90_000)  # in pixels

    def run(self) -> FoundShapes:
        candidates = list(self._pieces(self._likeliest_outputs()))
        pieces = [piece for piece in candidates if piece.gap > 0]
        unclear = np.zeros(self._levels.contrast.shape, bool)
        for piece in candidates:
            if not piece.gap and piece.peak > 0.6 * self._levels.usual:
                unclear[piece.window] |= piece.pixels
        glass = self._glass(pieces)
        # A printed frame may part an element from the others. Beside the glass, none is so clear.
        pieces = [
            piece for piece in pieces if _mean(glass, piece) > 0.5 or self._is_beyond_doubt(piece)
        ]
        leftovers = list(self._leftovers(pieces, unclear, glass))
        for spot in leftovers:
            if spot.is_sure:
                pieces.append(self._piece(int(spot.errors.argmin()), *_cut_out(spot.pixels)))
        elements = self._elements(pieces)
        unread = []
        for spot in leftovers:
            if spot.is_sure:
                continue
            if figures := list(traced(spot.pixels.astype(np.float32), (0, 0), 1)):
                unread.append(Unread(figures, self._guesses(spot, elements)))
        return FoundShapes(elements, unread)

    def _guesses(self, spot: _Leftover, taken: Collection[Crossing]) -> list[Crossing]:
        """Many codes fit what two outputs light, so the pins that are in use go first."""
        segments, backplanes = {cell[0] for cell in taken}, {cell[1] for cell in taken}
        errors = dict(zip(self._plan.cells, spot.errors, strict=True))

        def cost(cell: Crossing) -> float:
            segment, backplane = cell
            new_pins = [segment not in segments, backplane not in backplanes].count(True)
            return float(errors[cell] + _COST_OF_A_NEW_PIN * new_pins)

        return sorted((cell for cell in errors if cell not in taken), key=cost)[:MOST_GUESSES]

    def _likeliest_outputs(self) -> Array:
        """None where no code is near: at the edges of things that move, anything goes."""
        changing = self._levels.changing
        values = self._levels.pictures[:, changing].T
        found = []
        for start in range(0, len(values), _CHUNK):
            chunk = values[start : start + _CHUNK]
            contrasts = chunk @ self._weights.T
            # It is twice the spread if the levels are all 0 or 1, and follow the code.
            is_near = contrasts.max(axis=1) > 1.6 * chunk.std(axis=1)
            found.append(np.where(is_near, contrasts.argmax(axis=1), _NONE))
        outputs = np.full(changing.shape, _NONE, np.int16)
        outputs[changing] = np.concatenate(found)
        return outputs

    def _pieces(self, outputs: Array) -> Iterator[_Piece]:
        counts = np.bincount(outputs[outputs != _NONE])
        for output in np.flatnonzero(counts >= self._smallest).tolist():
            (rows, columns), pixels = _cut_out(outputs == output)
            _, pieces, stats, _ = cv2.connectedComponentsWithStats(
                pixels.astype(np.uint8), connectivity=4
            )
            for number in 1 + np.flatnonzero(stats[1:, cv2.CC_STAT_AREA] >= self._smallest):
                yield self._piece(output, *_cut_out(pieces == number, rows.start, columns.start))

    def _piece(self, output: int, window: Window, pixels: Array) -> _Piece:
        """Its gap is 0 unless it clearly has the code. Between two elements there is a mixture."""
        pictures, usual = self._levels.pictures[:, window[0], window[1]], self._levels.usual
        contrast = np.tensordot(self._weights[output], pictures, 1)
        peak = float(np.quantile(contrast[pixels], 0.8))
        core = pixels & (contrast >= 0.8 * peak)
        if peak < 0.36 * usual or core.sum() < self._smallest / 2:
            return _Piece(output, window, pixels, contrast, peak, 0)
        values, is_lit = pictures[:, core].mean(axis=1) / peak, self._is_lit[output]
        lit, unlit = np.sort(values[is_lit]), np.sort(values[~is_lit])
        gap = float(lit[0] - unlit[-1])
        gap_but_for_one = max(lit[1] - unlit[-1], lit[0] - unlit[-2])  # glare may spoil a picture
        if core.sum() >= 6 * self._smallest and peak > 0.6 * usual:
            is_clear = gap > 0.2 or gap_but_for_one > 0.5
        else:
            is_clear = gap > 0.45 or (gap > 0.1 and gap_but_for_one > 0.65)
        return _Piece(output, window, pixels, contrast, peak, max(gap, 0.01) if is_clear else 0)

    def _is_beyond_doubt(self, piece: _Piece) -> bool:
        return piece.gap > 0.6 and piece.peak > 1.5 * _mean(self._levels.unrest, piece)

    def _glass(self, pieces: list[_Piece]) -> Array:
        """The stretches of the unlit picture that no edge crosses, and that hold the elements."""
        ground = self._levels.ground
        steps = cv2.morphologyEx(ground, cv2.MORPH_GRADIENT, square(7)) / (ground + 40)
        _, regions = cv2.connectedComponents((steps < 0.22).astype(np.uint8), connectivity=4)
        weights = np.zeros(regions.max() + 1)
        for piece in pieces:
            weights[_region_of(piece, regions)] += piece.pixels.sum() * piece.gap**2
        weights[0] = 0
        smooth = np.isin(regions, np.flatnonzero(weights > 0.15 * weights.max())).astype(np.uint8)
        # Ghosts of the elements are edges too, so fill in what the stretches enclose.
        rims, _ = cv2.findContours(smooth, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
        for rim in rims:
            cv2.fillConvexPoly(smooth, cv2.convexHull(rim), 1)
        return smooth > 0

    def _leftovers(self, pieces: list[_Piece], unclear: Array, glass: Array) -> Iterator[_Leftover]:
        """Each is read with the help of its neighbours, which tell how far glare has dimmed it."""
        pictures, contrast, usual = self._levels.pictures, self._levels.contrast, self._levels.usual
        outputs = np.full(contrast.shape, _NONE)
        for piece in pieces:
            inside = piece.pixels & (piece.contrast > EDGE * piece.peak)
            outputs[piece.window][inside] = piece.output
        is_known = outputs != _NONE
        # Two outputs that are shorted light an element in most pictures, so it seems steady.
        is_mostly_lit = (pictures < -0.5 * usual).sum(axis=0) >= 2
        contrast = np.maximum(contrast, (pictures[-1] - pictures[0]) * is_mostly_lit)
        reach = square(max(7, max(contrast.shape) / 150))  # shadows lie this near
        is_apart = cv2.dilate(is_known.astype(np.uint8), reach) == 0
        free = (contrast > 0.55 * usual) & glass & (is_apart | unclear)
        free = cv2.morphologyEx(free.astype(np.uint8), cv2.MORPH_OPEN, square(3))
        _, spots, stats, _ = cv2.connectedComponentsWithStats(free)
        large = 1 + np.flatnonzero(stats[1:, cv2.CC_STAT_AREA] >= 2.5 * self._smallest)
        if not len(large):
            return
        gains = np.array(
            [
                filled_in(
                    picture / np.maximum(contrast, 0.01),
                    is_known & is_lit[outputs],
                    max(contrast.shape) / 70,
                )
                for picture, is_lit in zip(pictures, self._is_lit.T, strict=True)
            ]
        )
        gains[0] = 1  # it has nothing lit to tell by
        for number in large:
            spot = spots == number
            values = pictures[:, spot].mean(axis=1) / contrast[spot].mean()
            if values[-1] - values[0] < 0.3 * gains[-1][spot].mean():
                continue  # an element is darker with all on than with all off
            errors = ((values - self._is_lit * gains[:, spot].mean(axis=1)) ** 2).sum(axis=1)
            best, second = np.sort(errors)[:2]
            is_sure = best < 0.7 and second > max(1, 3 * best)
            yield _Leftover(spot, errors, is_sure)

    def _elements(self, pieces: list[_Piece]) -> dict[Crossing, list[Figure]]:
        peaks: dict[int, float] = {}
        for piece in pieces:
            peaks[piece.output] = max(piece.peak, peaks.get(piece.output, 0))
        elements: dict[Crossing, list[Figure]] = {}
        for piece in sorted(pieces, key=lambda piece: piece.output):
            if piece.peak <= 0.55 * peaks[piece.output]:
                continue  # a shadow that has come loose
            rows, columns = piece.window
            near = cv2.dilate(piece.pixels.astype(np.uint8), square(3))
            levels = piece.contrast / piece.peak * near
            for figure in traced(levels, (columns.start, rows.start), 0.7 * self._smallest):
                elements.setdefault(self._plan.cells[piece.output], []).append(figure)
        return elements


def _mean(picture: Array, piece: _Piece) -> float:
    return float(picture[piece.window][piece.pixels].mean())


def _cut_out(mask: Array, top: int = 0, left: int = 0) -> tuple[Window, Array]:
    """The window around its pixels, and those. The mask's own corner is at ``top`` and ``left``."""
    x, y, width, height = cv2.boundingRect(mask.astype(np.uint8))
    first_row, first_column = max(0, y - 2), max(0, x - 2)
    own = mask[first_row : y + height + 2, first_column : x + width + 2]
    rows = slice(top + first_row, top + first_row + own.shape[0])
    return (rows, slice(left + first_column, left + first_column + own.shape[1])), own


def _region_of(piece: _Piece, regions: Array) -> int:
    """The one that most of its surroundings are in; 0 if nearly all of those are edges."""
    rows, columns = piece.window
    near = regions[
        max(0, rows.start - 8) : rows.stop + 8, max(0, columns.start - 8) : columns.stop + 8
    ]
    smooth = near[near > 0]
    return int(np.bincount(smooth).argmax()) if smooth.size > 0.2 * near.size else 0
