"""What the user answered after photographs is kept when the command runs again."""

import io
import json
import os
from pathlib import Path

import pytest
from PIL import Image

import luma_nxplcd as lcd
from luma_nxplcd.glass.parts import Figure
from luma_nxplcd.tools.cli import main
from luma_nxplcd.tools.mapping.camera import photos
from luma_nxplcd.tools.mapping.camera.decode import Unread
from luma_nxplcd.tools.mapping.camera.reading import PhotoReading
from luma_nxplcd.tools.mapping.camera.shooting import CameraCommand
from luma_nxplcd.tools.mapping.dialogue.photographer import Photographer


@pytest.fixture(autouse=True)
def _scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(("flags", "count"), [([], 2), (["--yes"], 1)])
def test_a_spot_that_was_not_read_is_asked_about_or_told(flags, count, monkeypatch, capsys):
    reading = PhotoReading({(0, 0): square(0)}, [Unread(square(20), [(5, 0), (6, 1)])], {}, {}, [])
    monkeypatch.setattr(Photographer, "by_camera", lambda *_, **__: reading)
    monkeypatch.setattr("sys.stdin", io.StringIO("n\ny\n\ny\n"))
    assert main(["map", "out.toml", "--panel", "s401m16kr", "--camera", "x", *flags]) == 0
    outputs = [element[3:] for element in lcd.Panel.load("out.toml").elements]
    assert outputs == [(0, 0), (6, 1)][:count]
    assert ("Doubt: ?1 in out.labelled.png" in capsys.readouterr().out) == bool(flags)


def square(x):
    return [Figure([(x, 0), (x + 9, 0), (x + 9, 9), (x, 9)])]


@pytest.fixture
def map_again(monkeypatch):
    """Maps a glass whose icons are on these segments, and returns the name on each."""

    def run(typed=None, segments=(0, 1), unread=(), flags=(), status=0):
        reading = PhotoReading({(s, 0): square(20 * s) for s in segments}, list(unread), {}, {}, [])
        monkeypatch.setattr(Photographer, "by_camera", lambda *_, **__: reading)
        monkeypatch.setattr("sys.stdin", io.StringIO(f"{typed}\n\n" + "y\n" * 9))
        line = ["map", "out.toml", "--panel", "s401m16kr", "--camera", "x", *flags]
        assert main(line if typed else [*line, "--yes"]) == status
        return {e.output: e.names[0] for e in lcd.Panel.load("out.toml").elements}

    return run


def test_typed_names_outlast_another_run(map_again):
    map_again("1 bell")
    assert map_again() == {0: "bell", 1: "ICON2"}
    assert map_again("2 kg") == {0: "bell", 1: "kg"}
    assert sorted(os.listdir()) == ["out.labelled.png", "out.toml", "out.toml.photos"]
    os.remove("out.toml")
    assert map_again("bell alarm") == map_again() == {0: "alarm", 1: "kg"}


def test_names_that_only_the_panel_file_has_are_kept(map_again):
    map_again("1 bell")
    path = Path("out.toml.photos/nxplcd-map.json")
    note = json.loads(path.read_text())
    note.pop("icons", None)  # as earlier versions wrote it
    path.write_text(json.dumps(note))
    assert map_again() == {0: "bell", 1: "ICON2"}


def test_a_name_stays_with_its_output_when_the_photographs_change(map_again):
    map_again("2 bell", segments=(1, 2))
    assert map_again(segments=(0, 1)) == {0: "ICON1", 1: "ICON2"}
    assert "bell" in Path("out.toml.old").read_text()
    assert map_again(segments=(0, 1, 2)) == {0: "ICON1", 1: "ICON2", 2: "bell"}


def test_a_spot_that_the_user_found_stays(map_again):
    unread = [Unread(square(100), [(5, 0), (6, 0)])]
    map_again("n\ny\n3 bell", unread=unread)
    assert map_again(unread=unread) == {0: "ICON1", 1: "ICON2", 6: "bell"}


def test_a_table_does_not_wipe_out_typed_names(map_again):
    map_again("1 bell", flags=["--mux", "4"])
    map_again(flags=["--from", "s401m16kr"])
    assert "bell" in Path("out.toml.old").read_text()


def test_names_that_differ_in_case_are_told_apart(map_again):
    assert map_again("1 m\n2 M\nm milli") == {0: "milli", 1: "M"}


def test_names_that_were_edited_in_the_file_stay(map_again, capsys):
    map_again("1 bell")
    Path("out.toml").write_text(Path("out.toml").read_text().replace("ICON2", "kg"))
    assert map_again(status=1) == {0: "bell", 1: "kg"}
    assert "has been edited" in capsys.readouterr().err


def test_notes_on_the_labelled_picture_are_kept(map_again):
    map_again()
    Image.new("L", (9, 9)).save("out.labelled.png")
    mine = Path("out.labelled.png").read_bytes()
    map_again()
    assert Path("out.labelled.png.old").read_bytes() == mine


def test_every_photograph_that_is_taken_again_is_kept(monkeypatch):
    folder = Path("out.toml.photos")
    folder.mkdir()
    for number in range(1, 18):
        (folder / f"{number:02}.jpg").write_text("mine")
    monkeypatch.setattr(CameraCommand, "shoot", lambda _, path: path.write_text("new"))
    monkeypatch.setattr(Photographer, "_read", lambda *_: PhotoReading({}, [], {6: "dark"}, {}, []))
    monkeypatch.setattr("luma_nxplcd.tools.cli.opening.open_bus", lambda *_: lcd.emulator())
    assert main(["map", "out.toml", "-d", "pca8537", "--camera", "x {}", "--settle", "0"]) == 1
    assert (folder / "07.jpg.spoilt").read_text() == "mine"


def test_the_labelled_picture_is_no_photograph(map_again):
    map_again()
    assert photos.find_photos(Path()) == []


def test_our_own_labels_do_not_stick(map_again):
    map_again(segments=(0, 1, 2))
    assert map_again(segments=(1, 2)) == {1: "ICON1", 2: "ICON2"}


def test_a_number_finds_its_icon_even_if_it_is_a_name(map_again):
    assert map_again("1 2\n2 bell\n1 icon2") == {0: "2", 1: "bell"}
