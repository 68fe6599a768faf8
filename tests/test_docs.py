"""The code in the README and the manual runs, with the emulator in place of hardware."""

import io
import re
import shlex
import shutil
import subprocess
import sys

import pytest
from luma.core import cmdline
from PIL import Image, ImageChops, ImageSequence

import luma_nxplcd as lcd
from luma_nxplcd.chips.variants import VARIANTS
from luma_nxplcd.device.setting import Setting
from luma_nxplcd.tools.cli import main
from tests.support import BLOCK, ROOT, nxplcd

from . import pictures

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
RUNNABLE = re.compile("```(python|sh|toml)")
COMMAND = re.compile(r"(?m)(?:^|\| )nxplcd (.*)")
CAMERA_COMMANDS = [
    command
    for page in PAGES
    for language, _, code in BLOCK.findall(page.read_text())
    for command in COMMAND.findall(code)
    if language == "sh" and "--camera" in command
]
LUMA_SCRIPT = """
from luma.core import cmdline
cmdline.create_device(cmdline.create_parser("").parse_args()).cleanup()
"""


@pytest.fixture
def desk(tmp_path, monkeypatch):
    """A reader's folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(lcd, "i2c", lambda port=1, address=None, **_: lcd.emulator("i2c", address))
    monkeypatch.setattr(lcd, "spi", lambda **_: lcd.emulator("spi"))
    monkeypatch.setattr("time.sleep", lambda seconds: None)
    monkeypatch.setattr("sys.argv", ["program"])
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO()))
    for name, value in list(vars(cmdline).items()):
        monkeypatch.setattr(cmdline, name, value)  # so that a patch is undone
    shutil.copytree(ROOT / "examples", "examples")
    Image.new("L", (9, 9)).save("logo.png")
    for name in ("clock", "maze", "silly_clock"):
        (tmp_path / f"{name}.py").write_text(LUMA_SCRIPT)
    return tmp_path


def run_on_the_emulator(command):
    words = shlex.split(command, comments=True)
    if words[0] == "run":  # in a process of its own, since it patches luma
        done = nxplcd("run", "--interface", "emulator", *words[1:])
        assert done.returncode == 0, done.stderr
        return
    if words[0] not in ("panel", "decode"):
        words += ["--interface", "emulator"]
    assert main(words) == 0, command


@pytest.mark.parametrize(
    "page",  # the tutorial has a test of its own
    [page for page in PAGES if RUNNABLE.search(page.read_text()) and page.name != "tutorial.md"],
    ids=lambda page: page.name,
)
def test_the_code_on_a_page_runs(page, desk, monkeypatch, exit_hooks):
    names = {}
    for language, name, code in BLOCK.findall(page.read_text()):
        if name:
            (desk / name).write_text(code)
        if language in ("toml", "csv"):
            assert lcd.Panel.load(name).names
        elif language == "python":
            monkeypatch.setattr("sys.argv", ["program"])
            exec(compile(code, page.name, "exec"), names)
        elif language == "sh":
            for command in COMMAND.findall(code):
                if "--camera" not in command:
                    run_on_the_emulator(command)
    for hook in exit_hooks[::-1]:  # or a marquee would go on drawing in the output of later tests
        hook()


@pytest.mark.camera
@pytest.mark.parametrize("command", CAMERA_COMMANDS)
def test_the_commands_that_take_photographs_run(command, desk):
    run_on_the_emulator(command)


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        if target.startswith("https://"):
            continue
        path = page.parent / target if target else page
        assert path.exists()
        headings = re.findall(r"(?m)^#+ (.*)", path.read_text()) if anchor else [""]
        assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_reference_has_every_public_name_and_setting():
    reference = "".join((ROOT / "docs" / name).read_text() for name in ("api.md", "chips.md"))
    classes = map(lcd.find_chip, VARIANTS)
    settings = {n for cls in classes for n in dir(cls) if isinstance(getattr(cls, n), Setting)}
    assert [name for name in (*lcd.__all__, *settings) if f"`{name}" not in reference] == []


@pytest.mark.parametrize("chip", ["pca8534a", "pca8536", "pca8537", "pca8539", "pcf8553"])
def test_the_reference_has_every_command(chip):
    reference = (ROOT / "docs/chips.md").read_text()
    commands = lcd.find_chip(chip)._chip_class.commands
    assert [c.name for c in commands if c.name.split()[0] not in reference] == []


#: Of 255. Versions of Pillow choose a palette differently: 9.4 and 13 are up to 11 apart.
MOST_COLOUR_DIFFERENCE = 24


def frames_of(path):
    with Image.open(path) as image:
        return [frame.convert("RGB") for frame in ImageSequence.Iterator(image)]


def look_alike(one, other):
    extremes = ImageChops.difference(one, other).getextrema()
    return one.size == other.size and all(most <= MOST_COLOUR_DIFFERENCE for _, most in extremes)


@pytest.mark.slow
def test_one_command_draws_every_picture(desk):
    pictures.main(desk / "pictures")
    drawn, kept = (
        {p.name for p in (root / "pictures").iterdir()} for root in (desk, ROOT / "docs")
    )
    assert drawn == kept - pictures.RECORDED_BY_HAND
    for name in sorted(drawn):
        new, old = (frames_of(root / "pictures" / name) for root in (desk, ROOT / "docs"))
        is_current = len(new) == len(old) and all(map(look_alike, new, old))
        assert is_current, f"docs/pictures/{name} is out of date; run make pictures"


#: The least and most on each supply pin: the five data sheets' static characteristics, and their
#: selection tables; the feature lists of the PCF8562, PCF85162 and PCF85176.
USUAL_VDD = {"Least on VDD": "1.8 V", "Most on VDD": "5.5 V"}
VDD_LIMITS = {
    "PCF8576 PCF8576C": {"Least on VDD": "2 V", "Most on VDD": "6 V"},
    "PCF8566": {"Least on VDD": "2.5 V", "Most on VDD": "6 V"},
    "PCA8537 PCF8537 PCA8547": {
        "Least on VDD1": "1.8 V",
        "Least on VDD2": "2.5 V, and not under VDD1",
        "Most on VDD1 or VDD2": "5.5 V",
    },
    "PCA8539 PCF8539": {
        "Least on VDD1": "2.5 V",
        "Least on VDD2": "2.5 V",
        "Most on VDD1 or VDD2": "5.5 V",
    },
}
VLCD_LIMITS = {
    "PCA8534A PCF8534A PCF85134 PCF85176 PCF8562 PCF85162": ("2.5 V", "6.5 V"),
    "PCF8576D": ("2.5 V; over 3 V at the default bias of 1/3", "6.5 V"),
    "PCA85134 PCA85176 PCA85162": ("2.5 V", "8 V"),
    "PCF8576 PCF8576C": ("0 V (ground)", "2 V under VDD"),
    "PCF8566": ("0 V (ground)", "2.5 V under VDD"),
    "PCF8553 PCA8553 PCF8551 PCA8561": ("1.8 V", "5.5 V"),
    "PCF8545": ("2.5 V, and not under VDD", "5.5 V"),
    "PCA8536 PCF8536": ("2.5 V, and not under VDD", "9 V"),
    "PCA8537 PCF8537 PCA8547": ("2.5 V, and not under VDD2", "9 V"),
    "PCA8539 PCF8539": ("4 V, and not under VDD2", "16 V"),
}


def limits_in_the_manual(part):
    """Each row that names the part, as its cells by their headings."""
    text = (ROOT / "docs/wiring.md").read_text()
    found = []
    for table in re.findall(r"(?m)^\| Parts \|.*(?:\n\|.*)+", text):
        headings, _, *rows = (line.strip("| ").split(" | ") for line in table.splitlines())
        for parts, *cells in rows:
            if part in parts.split(", "):
                found.append(dict(zip(headings[1:], cells, strict=True)))
    return found


@pytest.mark.parametrize("part", [*map(str.upper, VARIANTS), "PCF8576C", "PCF8576D"])
def test_every_part_has_its_own_limits_in_the_manual(part):
    vdd = next((v for parts, v in VDD_LIMITS.items() if part in parts.split()), USUAL_VDD)
    [(least, most)] = [v for parts, v in VLCD_LIMITS.items() if part in parts.split()]
    assert limits_in_the_manual(part) == [{**vdd, "Least on VLCD": least, "Most on VLCD": most}]


def test_the_manual_keeps_the_old_parts_at_100_khz():
    """They are those whose VLCD counts down, and the two that share a row with the PCF8576D."""
    old = {row.name for row in VARIANTS.values() if row.vlcd_counts_down} | {"PCF8576", "PCF8576C"}
    sentences = re.split(r"\.\**\s|\n\n", (ROOT / "docs/wiring.md").read_text())

    def parts_named_with(speed):
        text = " ".join(sentence for sentence in sentences if speed in sentence)
        return set(re.findall(r"PC[AF]\d+[A-Z]?", text))

    assert parts_named_with("100 kHz") == old
    assert not parts_named_with("400 kHz") & old
    assert not [s for s in sentences if "400 kHz" in s and re.search(r"(?i)\b(every|all)\b", s)]


def test_the_manual_shows_the_overlay_for_a_multiplexer():
    blocks = BLOCK.findall((ROOT / "docs/wiring.md").read_text())
    assert any(code.startswith("dtoverlay=i2c-mux") for _, _, code in blocks)


def test_the_tests_in_the_manual_pass(tmp_path):
    [(_, name, code)] = BLOCK.findall((ROOT / "docs/testing.md").read_text())
    (tmp_path / name).write_text(code)
    command = [sys.executable, "-m", "pytest", "-q", name]
    assert "2 passed" in subprocess.check_output(command, cwd=tmp_path, text=True)
