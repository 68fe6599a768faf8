"""The planners against an exhaustive search."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from luma_nxplcd.ram.planner import plan
from luma_nxplcd.ram.thirds import plan_thirds
from tests.support.minimum import fewest_bytes


def check(writes, page, dirty, size, step, hard_end):
    """The writes carry true bits, and all the dirty ones."""
    stream, written = f"{page:0{size}b}", set()
    for pointer, data in writes:
        for n, byte in enumerate(data):
            first = pointer * step + n * (9 if step == 3 else 8)
            assert first + (8 if hard_end else 1) <= size
            assert f"{byte:08b}".startswith(stream[first : first + 8])
            end = first + 8
            written.update(range(pointer * 6, end - end % 6) if step == 6 else range(first, end))
    assert dirty <= written


@pytest.mark.parametrize(
    ("size", "step", "overhead", "hard_end"),
    [
        (44, 1, 4, False),
        (60, 1, 6, True),
        (40, 1, 3, True),
        (120, 2, 6, True),
        (72, 3, 6, True),
        (72, 3, 3, True),
        (176, 4, 4, False),
        (276, 6, 4, False),
        (200, 8, 4, False),
    ],
)
@settings(max_examples=120)
@given(data=st.data())
def test_no_cheaper_plan_exists(size, step, overhead, hard_end, data):
    dirty = data.draw(st.sets(st.integers(0, size - 1 - (step == 3)), max_size=25))
    page = data.draw(st.randoms()).getrandbits(size)
    mask = sum(1 << size - 1 - bit for bit in dirty)
    if step == 3:
        writes = plan_thirds(page, mask, size, overhead, 250)
    else:
        writes = plan(page, mask, size, step, overhead, 250, hard_end)
    check(writes, page, dirty, size, step, hard_end)
    least = fewest_bytes(sum(1 << bit for bit in dirty), size, step, overhead, hard_end, True)
    assert sum(overhead + len(data) for _, data in writes) == least


@pytest.mark.parametrize("step", [2, 4, 6, 8])
@given(st.sets(st.integers(0, 239), max_size=80), st.integers(1, 30), st.randoms(), st.booleans())
def test_a_limit_cuts_writes_short(step, dirty, limit, rng, hard_end):
    page, hard_end = rng.getrandbits(240), hard_end and step != 6
    writes = plan(page, sum(1 << 239 - bit for bit in dirty), 240, step, 4, limit, hard_end)
    check(writes, page, dirty, 240, step, hard_end)
    assert all(len(data) <= limit for _, data in writes)


def test_the_example_in_plans_docstring():
    page = 0x01_23_45_67_89_AB_CD_EF
    dirty = 0x80_00_01_00_00_00_10_00
    writes = plan(page, dirty, size=64, step=4, overhead=2, limit=250, hard_end=False)
    assert writes == [(0, b"\x01\x23\x45"), (12, b"\xcd")]


def test_the_example_in_plan_thirds_docstring():
    page = 0b101_110_011_100_001_111_000_000
    dirty = 0b100_000_001_000_000_100_000_000
    writes = plan_thirds(page, dirty, size=24, overhead=2, limit=250)
    assert writes == [(0, b"\xb9"), (2, b"\x70\xe0")]


def test_a_static_page_is_cut_where_both_halves_are_shortest():
    dirty = [0, 1, 2, 3, 4, 5, 6, 16, 33, 40, 56]
    writes = plan(0, sum(1 << 59 - bit for bit in dirty), 60, 1, 6, 250, True)
    check(writes, 0, set(dirty), 60, 1, True)
    assert sum(6 + len(data) for _, data in writes) == 18  # three bytes at 0, and three at 33
