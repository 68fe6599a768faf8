"""Run as a module, it prints how many answers ``nxplcd map`` needs."""

import logging
import tempfile
from pathlib import Path

import luma_nxplcd as lcd
from tests.support import BUILT_IN
from tests.support.mapping_user import chip_for, map_glass, rewired


def main():
    print("| Glass | Chip | One by one | Guided | Mux not given | Pins shuffled | All shuffled |")
    print("| --- " * 7 + "|")
    for name in BUILT_IN:
        panel = lcd.Panel.load(name)

        def count(glass, mux, chip=chip_for(panel)):  # noqa: B008
            with tempfile.TemporaryDirectory() as folder:
                return map_glass(Path(folder, "out.toml"), glass, chip, mux)

        guided, one_by_one = count(panel, panel.mux)
        worst = (
            max(count(rewired(name, seed, whole_pins), panel.mux)[0] for seed in range(20))
            for whole_pins in (True, False)
        )
        row = [name, chip_for(panel), one_by_one, guided, count(panel, None)[0], *worst]
        print("| " + " | ".join(map(str, row)) + " |")


if __name__ == "__main__":
    logging.disable()  # the pins of shuffled glass rightly raise doubts
    main()
