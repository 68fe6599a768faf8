"""Tells which photograph shows which pattern, from what the photographs show.

Pixels that are lit in the same photographs belong together. In the right order, each such set of
photographs is some output's code. In a wrong one, few are.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import cv2
import numpy as np

from .levels import Levels
from .pictures import Array, blurred, square
from .plan import MOST_MISSING, Plan

NONE = -1  # in an order: no photograph shows this pattern
_MOST_SAMPLES = 600
_LIT = 0.45  # of a sample's contrast; above it, the sample counts as lit
_FEWEST_VALID = 0.5  # of the sampled elements
_COST_OF_A_GAP = 0.08  # since a pattern with no photograph cannot contradict a code
_AGREEMENT = 0.86
_BLURRED, _UNREADABLE = 0.55, 0.42  # of the usual sharpness, and of the usual contrast

Order = list[int]  # the photograph for each pattern


class Sorting(NamedTuple):
    """All go by their numbers, from 0."""

    photos: Order  # the best for each pattern
    shows: list[int]  # the pattern in each photograph, or NONE
    blurred: list[int]  # photographs that are much less sharp than the others
    expected: Order  # the photograph that was taken for each pattern, good or not


def sort_photos(levels: Levels, plan: Plan, orders: Sequence[Order]) -> Sorting | None:
    """``orders`` are the likely orders of taking. None if no order gives codes."""
    samples = _samples(levels)
    if not len(samples):
        return None
    codes = _Codes(plan, samples > _LIT)
    order = max((_best_order(own, codes) for own in orders), key=codes.score)
    outputs = codes.outputs(order)
    if (outputs >= 0).mean() < _FEWEST_VALID:
        return None

    samples, wanted = samples[outputs >= 0], np.array(plan.is_lit)[outputs[outputs >= 0]]
    # Glare dims what is lit, but lights nothing.
    contradicts = np.where(
        wanted[:, None, :], samples[:, :, None] < 0.22, samples[:, :, None] > _LIT
    )
    agreement = 1 - contradicts.mean(axis=0)
    # Where a pattern lights something: how far its lit elements stand above its unlit ones.
    lit_level = samples.T @ wanted / np.maximum(1, wanted.sum(axis=0))
    unlit_level = samples.T @ ~wanted / np.maximum(1, (~wanted).sum(axis=0))
    clearness = np.where(wanted.any(axis=0), lit_level, 1) - unlit_level
    is_good = (agreement > _AGREEMENT) & (clearness > _UNREADABLE)

    shows = []
    for photo, (fits, scores) in enumerate(zip(is_good, agreement, strict=True)):
        if photo in order and fits[order.index(photo)]:
            pattern = order.index(photo)
        else:
            pattern = int(np.argmax(scores))
        shows.append(pattern if fits[pattern] else NONE)
    sharpness = _sharpness(levels)
    is_blurred = (sharpness < _BLURRED * np.median(sharpness)) & (np.array(shows) != 0)
    best = [
        max((n for n, own in enumerate(shows) if own == pattern), key=sharpness.item, default=NONE)
        for pattern in range(plan.size)
    ]
    return Sorting(
        best, shows, np.flatnonzero(is_blurred).tolist(), _with_guesses(order, len(shows))
    )


def _with_guesses(order: Order, photo_count: int) -> Order:
    """A gap gets the photograph after that of the pattern before, unless another pattern has it."""
    expected = list(order)
    for pattern, photo in enumerate(order):
        following = expected[pattern - 1] + 1 if pattern else 0
        if photo == NONE and following < photo_count and following not in expected:
            expected[pattern] = following
    return expected


def _samples(levels: Levels) -> Array:
    """A row for each of the larger elements: its level in each photograph, from 0 to 1."""
    is_strong = levels.contrast > np.maximum(0.6 * levels.usual, 1.3 * levels.unrest)
    core = cv2.erode(is_strong.astype(np.uint8), square(3)) > 0
    if core.sum() < 20:
        return np.zeros((0, len(levels.pictures)))
    values = levels.pictures[:, core].T / levels.contrast[core][:, None]
    is_clear = (abs(values - _LIT) < 0.17).sum(axis=1) <= 2
    values = values[is_clear]
    keys = (values > _LIT) @ (1 << np.arange(values.shape[1], dtype=np.int64))
    _, groups, counts = np.unique(keys, return_inverse=True, return_counts=True)
    if not len(counts):
        return values
    # The size that half of all pixels' groups reach; noise makes only far smaller ones.
    usual_count = np.median(counts[groups])
    kept = [n for n in np.argsort(-counts)[:_MOST_SAMPLES] if counts[n] > max(5, usual_count / 7)]
    sums = np.array([np.bincount(groups, column) for column in values.T]).T
    return (sums / counts[:, None])[kept]


def _sharpness(levels: Levels) -> Array:
    """How steep each photograph's edges are in its worst direction, for their height."""
    near = cv2.dilate(levels.changing.astype(np.uint8), square(9)) > 0
    result = []
    for picture in levels.pictures:
        steepness = []
        fine, soft = (np.gradient(blurred(picture, sigma)) for sigma in (1, 5))
        for down, across in ((1, 0), (0, 1), (0.7, 0.7), (0.7, -0.7)):
            own, wide = ((down * s[0] + across * s[1])[near] for s in (fine, soft))
            steepness.append(np.sqrt((own**2).sum() / ((wide**2).sum() + 1e-9)))
        result.append(steepness)
    return (np.array(result) / np.median(result, axis=0)).min(axis=1)


class _Codes:
    """Reads the samples as codes. ``is_lit`` has a row for each, and a column for each photo."""

    def __init__(self, plan: Plan, is_lit: Array) -> None:
        self.size = plan.size
        self._is_lit = is_lit
        self._words = np.array(plan.words)
        self._values = 1 << np.arange(plan.size)
        self._sorted: dict[int, tuple[Array, Array]] = {}

    def outputs(self, order: Order) -> Array:
        """The output whose code each sample has in this order, or -1."""
        values = self._values * (np.array(order) != NONE)
        mask = int(values.sum())
        if mask not in self._sorted:
            numbers = np.argsort(self._words & mask)
            self._sorted[mask] = numbers, (self._words & mask)[numbers]
        numbers, words = self._sorted[mask]
        seen = self._is_lit[:, order] @ values
        places = np.minimum(np.searchsorted(words, seen), len(words) - 1)
        return np.where(words[places] == seen, numbers[places], -1)

    def score(self, order: Order) -> float:
        """The share of samples that have a code, less the cost of the gaps."""
        gaps = order.count(NONE)
        if gaps > MOST_MISSING:
            return -1
        return float((self.outputs(order) >= 0).mean() - _COST_OF_A_GAP * gaps)


def _best_order(taken: Order, codes: _Codes) -> Order:
    """From the order of taking, one slip at a time while that helps."""

    def cut(photos: Order) -> Order:
        return (photos + [NONE] * codes.size)[: codes.size]

    def score(photos: Order) -> float:
        return codes.score(cut(photos))

    best = list(taken)
    for _ in range(4):
        if score(best) > 0.93:
            break
        better = max(_slips(best), key=score)
        if score(better) < score(best) + 0.05:
            break
        best = better
    return cut(best)


def _slips(photos: Order) -> Iterator[Order]:
    """The simplest first: with one photograph spoilt, missing or too many; then with two."""

    def singles(own: Order, n: int) -> Iterator[Order]:
        yield [*own[:n], NONE, *own[n + 1 :]]
        yield [*own[:n], NONE, *own[n:]]
        yield [*own[:n], *own[n + 1 :]]

    for n in range(len(photos)):
        yield from singles(photos, n)
    for first, second in combinations(range(len(photos)), 2):
        before, between, after = photos[:first], photos[first + 1 : second], photos[second + 1 :]
        one, other = photos[first], photos[second]
        yield [*before, other, *between, one, *after]
        yield [*before, *between, other, one, *after]
        yield [*before, other, one, *between, *after]
        for changed in singles(photos, second):
            yield from singles(changed, first)
