"""The table that the 1:3 planner searches: what each way to cover the columns so far costs.

A byte lies on three columns, so up to three writes can overlap on one column. The *state* of a
column says which thirds of a byte lie on it. Its *need* says which thirds would cover its dirty
bits; any one of them is enough. Both are sets of the flags below.
"""

from functools import cache

FIRST_THIRD = 0b001  # bits 7 to 5 of a byte: BP0, BP1 and BP2
SECOND_THIRD = 0b010  # bits 4 to 2: BP0, BP1 and BP2
LAST_THIRD = 0b100  # bits 1 and 0: BP0 and BP1 only

NEEDS_NOTHING = 0
NEEDS_ANY_THIRD = FIRST_THIRD | SECOND_THIRD | LAST_THIRD
NEEDS_BP2 = FIRST_THIRD | SECOND_THIRD
NO_ROOM = 0b1000  # added to a need: a byte that began here would run past the page

_STATES = range(8)
_NO_WRITES = 0  # the state of a column on which no byte lies
_NEVER = 1000  # the cost of a state that is impossible, or not worth following


class Frontier(dict[int, tuple["Frontier", bytes]]):
    """The search at one column. ``costs`` has the bytes that each state costs over the cheapest.

    ``frontier[need]`` steps to the next column, which has that need. It gives the frontier there,
    and for each of its states the state of this column that leads to it. Under 9,000 different
    frontiers can occur, so each step is worked out once, and from then on is a look-up.
    """

    __slots__ = ("_overhead", "costs")

    def __init__(self, costs: tuple[int, ...], overhead: int) -> None:
        self.costs = costs
        self._overhead = overhead

    def __missing__(self, need: int) -> tuple["Frontier", bytes]:
        costs = []
        origins = bytearray()
        for state in _STATES:
            cost, origin = self._cheapest_way_to(state)
            costs.append(cost if _satisfies(state, need) else _NEVER)
            origins.append(origin)
        following = _shared_frontier(_pruned(costs, self._overhead), self._overhead)
        self[need] = following, bytes(origins)
        return self[need]

    def _cheapest_way_to(self, state: int) -> tuple[int, int]:
        """The cost of a state of the next column, and the state of this one to come from."""
        # A second third follows a first, and a last follows a second. That leaves one choice:
        # whether a byte ended on this column. So a next state of SECOND | LAST (110) comes from
        # FIRST | SECOND (011), or from that and LAST (111).
        none_ended = state >> 1
        one_ended = none_ended | LAST_THIRD
        cost_if_none = self.costs[none_ended]
        cost_if_one = self.costs[one_ended]
        if state & FIRST_THIRD:
            cost_if_none += self._overhead + 1  # the new byte opens a write
            cost_if_one += 1  # the new byte carries on the write of the one that ended
        if cost_if_none <= cost_if_one:
            return cost_if_none, none_ended
        return cost_if_one, one_ended


_shared_frontier = cache(Frontier)  # equal costs are one object, and so share their known steps


def _satisfies(state: int, need: int) -> bool:
    if (need & NO_ROOM) and (state & FIRST_THIRD):
        return False
    wanted = need & ~NO_ROOM
    return wanted == NEEDS_NOTHING or (state & wanted) != 0


def _states_with_more_writes(state: int) -> list[int]:
    return [other for other in _STATES if other != state and (other & state) == state]


_WITH_MORE_WRITES = [_states_with_more_writes(state) for state in _STATES]


def _pruned(costs: list[int], overhead: int) -> tuple[int, ...]:
    """Count costs from the cheapest and drop states that cannot win, to keep the table small."""
    cheapest = min(costs)
    greatest_saving = 2 * (overhead + 1)  # no state saves more than the opening of two writes
    pruned = []
    for state, cost in enumerate(costs):
        extra = cost - cheapest
        outdone = any(costs[other] <= cost for other in _WITH_MORE_WRITES[state])
        pruned.append(_NEVER if outdone or extra > greatest_saving else extra)
    return tuple(pruned)


@cache
def starting_frontier(overhead: int) -> Frontier:
    """The frontier before the first column, where no write is open."""
    costs = tuple(0 if state == _NO_WRITES else _NEVER for state in _STATES)
    return _shared_frontier(costs, overhead)
