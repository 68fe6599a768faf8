"""Writes releases.txt, for ``make releases``: how each release reads the generated tables."""

import logging
import os
import subprocess
import sys
import tempfile
from pathlib import Path

RELEASES = ("77b5a12", "878d135")
RECORD = Path(__file__).with_name("releases.txt")
_ROOT = Path(__file__).parents[2]


def print_digests():
    """Runs with a release on the path. A table that it refuses or misreads gets a dash."""
    import generated_tables as tables

    logging.disable()
    for seed in (*tables.PLAIN, *tables.MISLEADING):
        table = tables.generate(seed)
        try:
            seen = tables.observe(table, tables.load(table, Path()))
        except ValueError:
            seen = None
        print(tables.digest(seen) if seen and tables.is_right(table, seen) else "-")


def digests_of(release):
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", release], cwd=_ROOT)
        subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
        path = os.pathsep.join([folder, str(_ROOT / "tests" / "support")])
        command = [sys.executable, __file__, "digests"]
        environment = os.environ | {"PYTHONPATH": path}
        return subprocess.check_output(command, cwd=folder, env=environment, text=True).split()


def record():
    from tests.support.generated_tables import digest, generate

    lines = [f"# Written by `make releases`: seed, table, {', '.join(RELEASES)}"]
    for seed, results in enumerate(zip(*map(digests_of, RELEASES), strict=True)):
        lines.append(" ".join([str(seed), digest(generate(seed).text), *results]))
    RECORD.write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    if sys.argv[1:] == ["digests"]:
        print_digests()
    else:
        record()
