"""No command loses a file that the user edited, or one that it reads."""

import ast
import os
import shutil
from pathlib import Path

import pytest
from PIL import Image

import luma_nxplcd as lcd
from luma_nxplcd.tools.cli import main
from tests.support import ROOT

SHOW = "panel show s401m16kr"
COMMANDS = [
    SHOW,
    "text 1 --panel vim878",
    "image logo.png",
    "demo --panel vim878 --max-frames 1",
    "test --panel vim878 --max-frames 1",
    "map out.toml --from vim878 --yes",
]


@pytest.fixture(autouse=True)
def _scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Image.new("1", (8, 8), 1).save("logo.png")


def run(line):
    try:
        return main(line.split())
    except SystemExit as stop:  # --max-frames
        return stop.code


def redraw(name):
    path = Path(name)
    path.write_text(path.read_text().replace("<rect ", '<rect class="mine" ', 1))
    return path.read_bytes()


@pytest.mark.parametrize("command", COMMANDS)
def test_a_drawing_that_was_edited_is_refused(command, capsys):
    run(f"{SHOW} --save mine.svg")
    mine = redraw("mine.svg")
    assert (run(f"{command} --save mine.svg"), Path("mine.svg").read_bytes()) == (1, mine)
    assert "mine.svg has been edited; move it away" in capsys.readouterr().err


def test_a_drawing_that_is_edited_while_a_program_runs_is_refused():
    run(f"{SHOW} --save mine.svg")
    device = lcd.pca8537(lcd.emulator(save="mine.svg"), panel="vim878")
    device.write("1")
    mine = redraw("mine.svg")
    with pytest.raises(lcd.ArgumentError, match="has been edited"):
        device.cleanup()
    assert Path("mine.svg").read_bytes() == mine


@pytest.mark.parametrize(
    ("command", "name"),
    [
        ("panel show mine.svg", "mine.svg"),
        ("panel show mine.svg", "link.svg"),
        ("panel show over.toml", "mine.svg"),
        ("panel show kettle.svg", "kettle.svg"),
        ("text 1 --panel mine.svg", "mine.svg"),
        ("demo --panel mine.svg --max-frames 1", "mine.svg"),
        ("map out.toml --from mine.svg --yes", "mine.svg"),
        ("image logo.png", "logo.png"),
    ],
)
def test_an_input_is_refused(command, name, capsys):
    run(f"{SHOW} --save mine.svg")
    os.link("mine.svg", "link.svg")
    shutil.copy(ROOT / "examples/kettle.svg", ".")
    Path("over.toml").write_text('format = 2\nglass = "s401m16kr"\nartwork = "mine.svg"')
    before = Path(name).read_bytes()
    assert (run(f"{command} --save {name}"), Path(name).read_bytes()) == (1, before)
    assert f"{name} is also an input; save under another name" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["a.png", "a.gif", "a.svg"])
def test_a_picture_of_unknown_origin_is_kept(name, capsys):
    for content in ("first", "second"):
        Path(name).write_text(content)
        assert run(f"text 1 --save {name}") == 0
    assert [Path(name + end).read_text() for end in (".old", ".old2")] == ["first", "second"]
    assert f"kept as {name}.old2" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["a.png", "a.gif", "a.svg"])
def test_an_untouched_picture_is_updated_in_silence(name, capsys):
    Path(name).touch()  # as by mktemp
    os.symlink(name, f"link-{name}")
    pictures = set()
    for text in "123":
        assert run(f"text {text} --panel vim878 --save link-{name}") == 0
        pictures.add(Path(name).read_bytes())
    assert (len(pictures), len(os.listdir()), capsys.readouterr().err) == (3, 3, "")
    if name != "a.svg":
        with Image.open(name) as image:
            image.verify()


def test_a_drawing_that_an_earlier_command_read_is_updated():
    for line in (f"{SHOW} --save a.svg", "panel check a.svg", "panel show vim878 --save a.svg"):
        assert run(line) == 0


def test_a_failed_import_leaves_nothing_behind(monkeypatch, capsys):
    def full(fd):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    assert (run("panel import vim878 a.toml"), os.listdir()) == (1, ["logo.png"])
    assert "the disk is full" in capsys.readouterr().err


def test_only_one_module_writes_files():
    writers = {
        path.name
        for path in (ROOT / "luma_nxplcd").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Attribute | ast.Constant)
        and getattr(node, "attr", node.value) in ("write_text", "write_bytes", "wb", "xb")
    }
    assert writers == {"saving.py"}
