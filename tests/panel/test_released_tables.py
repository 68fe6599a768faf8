"""A table that either release read rightly still gives the same wiring, text and canvas."""

from pathlib import Path

import pytest

from tests.support.generated_tables import COUNT, digest, generate, is_right, observe

_, *LINES = Path(__file__).with_name("releases.txt").read_text().splitlines()
BATCHES = 8


def test_the_record_is_whole_and_mostly_of_right_readings():
    assert [int(line.split()[0]) for line in LINES] == list(range(COUNT))
    assert sum(not line.endswith("- -") for line in LINES) > 0.8 * COUNT


@pytest.mark.parametrize("batch", range(BATCHES))
def test_tables_read_as_in_the_releases(batch, tmp_path):
    for line in LINES[batch::BATCHES]:
        seed, text, *results = line.split()
        table = generate(int(seed))
        assert digest(table.text) == text, "the tables have changed; run `make releases`"
        if right := set(results) - {"-"}:
            seen = observe(table, tmp_path)
            assert is_right(table, seen), table.text
            assert {digest(seen)} == right, table.text
