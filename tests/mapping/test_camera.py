"""Mapping from photographs, which a simulator takes that shares no code with the decoder."""

import io
import os
import pickle
import shutil
import sys
from hashlib import sha256
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import luma_nxplcd as lcd
from luma_nxplcd.storage.extras import require
from luma_nxplcd.tools.cli import main
from luma_nxplcd.tools.mapping.camera import align, photos
from luma_nxplcd.tools.mapping.camera.decode import decode
from luma_nxplcd.tools.mapping.camera.plan import Plan
from luma_nxplcd.tools.mapping.camera.shooting import CameraCommand
from tests.camera.glasses import GLASSES, sparse, watch
from tests.camera.score import PLAN, panel_of, read, score, shoot, structure, true_structure
from tests.camera.simulator import Camera
from tests.support import GLASS

SMALL = (960, 720)
CLOCK = GLASSES["clock"]


@pytest.fixture(autouse=True)
def _scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_codes_differ_in_four_pictures_and_never_change():
    assert (PLAN.size, PLAN.lit_in(0), PLAN.lit_in(16)) == (17, [], PLAN.cells)
    assert min((a ^ b).bit_count() for a, b in combinations(PLAN.words, 2)) == 4
    assert PLAN.words[:3] == [0x129D8, 0x151D2, 0x17648]  # users' photographs depend on them
    assert Plan([(n, 0) for n in range(1800)]).size == 20


@pytest.mark.camera
@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("two_rows", {"handheld": True}),
        ("fourteen", {"light_on_dark": True}),
        ("meter", {"handheld": True, "turned": 2, "size": SMALL}),
    ],
)
def test_every_element_digit_and_mark_is_found(name, settings, tmp_path):
    glass = GLASSES[name]
    found = score(glass, read(shoot(Camera(glass, seed=5, **settings), tmp_path)))
    assert (found.missed, found.false, found.digits_wrong, found.marks_wrong) == (0, 0, 0, 0)


@pytest.mark.camera
def test_slips_are_named_and_sorted_out(tmp_path):
    patterns = [0, 1, 2, 2, 3, 4, 5, 6, 7, 8, 9, 11, 10, 12, 13, 14, 15, 16]
    reading = read(shoot(Camera(CLOCK, size=SMALL), tmp_path, patterns))
    assert reading.elements.keys() == CLOCK.elements.keys()
    doubled, misplaced = reading.remarks
    assert "IMG_3.jpg" in doubled and "IMG_4.jpg" in doubled
    assert "out of order" in misplaced and misplaced[:6] in ("IMG_12", "IMG_13")


@pytest.mark.camera
def test_shorted_outputs_are_marked_and_never_guessed(tmp_path):
    camera, (one, other) = Camera(CLOCK, size=SMALL), list(CLOCK.rows[0].digits[1].values())[:2]
    take = camera.shoot
    camera.shoot = lambda lit: take(lit | {one, other} if lit & {one, other} else lit)
    reading = read(shoot(camera, tmp_path))
    assert reading.elements.keys() == CLOCK.elements.keys() - {one, other}
    assert reading.unread and all({one, other} & set(spot.guesses) for spot in reading.unread)


@pytest.mark.camera
def test_small_icons_far_from_the_digits_are_found(tmp_path):
    glass = sparse()
    reading = read(shoot(Camera(glass, seed=3, size=SMALL, light_on_dark=True), tmp_path))
    assert (reading.elements.keys(), reading.unread) == (glass.elements.keys(), [])


@pytest.mark.camera
def test_whatever_the_reader_loses_is_marked(tmp_path, monkeypatch):
    stroke, dot = CLOCK.rows[0].digits[2]["g"], min(CLOCK.rows[0].marks[1][":"])

    def losing_two(*arguments):
        found = decode(*arguments)
        del found.elements[stroke], found.elements[dot]
        return found

    monkeypatch.setattr("luma_nxplcd.tools.mapping.camera.reading.decode", losing_two)
    reading = read(shoot(Camera(CLOCK, size=SMALL), tmp_path))
    assert sorted(spot.guesses[0] for spot in reading.unread) == sorted([stroke, dot])


@pytest.mark.camera
def test_a_truncated_photograph_is_named(tmp_path):
    paths = shoot(Camera(CLOCK, size=SMALL), tmp_path)
    paths[6].write_bytes(paths[6].read_bytes()[:9000])
    reading = read(paths)
    assert reading.remarks == ["IMG_7.jpg is cut short or damaged, and is left out."]
    assert reading.missing == {6: "its photograph is missing"}


@pytest.mark.camera
def test_the_way_that_most_photographs_were_held_wins(tmp_path, monkeypatch):
    glass = watch()
    paths = shoot(Camera(glass, size=SMALL), tmp_path)
    with Image.open(paths[8]) as photo:
        photo.rotate(180).save(paths[8])
    features = align._features
    ranks = iter([*range(8), 14.5, *range(9, 17)])  # the third richest is the reference
    monkeypatch.setattr(align, "_features", lambda s: features(s)._replace(richness=next(ranks)))
    assert structure(panel_of(read(paths))) == true_structure(glass)


@pytest.mark.parametrize("white", [1023, 65535])
def test_deep_greys_keep_their_contrast(white, tmp_path):
    levels = np.tile(np.array([0, white // 5, white], np.uint16), (70, 30))
    Image.fromarray(levels).save(tmp_path / "deep.png")
    loaded = np.asarray(photos.load(tmp_path / "deep.png"))
    assert loaded[0, :3] == pytest.approx([0, 51, 255], abs=1)


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        ("raise ImportError('libGL.so.1: cannot open')", "ImportError: libGL.so.1: cannot open"),
        ("import its_own_need", "No module named 'its_own_need'"),
        ("raise AttributeError('_ARRAY_API not found')", "_ARRAY_API not found"),
    ],
)
def test_an_opencv_that_fails_to_load_is_not_called_missing(source, reason, monkeypatch, capsys):
    Path("cv2.py").write_text(source)
    monkeypatch.syspath_prepend(Path.cwd())
    monkeypatch.delitem(sys.modules, "cv2")
    for number in range(17):
        Path(f"{number}.png").touch()
    assert main(["map", "out.toml", "-d", "pca8537", "--photos", ".", "--yes"]) == 1
    error = capsys.readouterr().err
    assert "installed but fails to load" in error and reason in error


def test_the_folder_that_an_uninstalled_opencv_left(monkeypatch):
    Path("cv2").mkdir()
    monkeypatch.setattr("sys.path", [str(Path.cwd())])
    monkeypatch.delitem(sys.modules, "cv2")
    with pytest.raises(lcd.PanelError, match="only a folder is left; install it"):
        require("cv2", "reading")


def test_many_truncated_photographs_are_all_named(capsys):
    for number in range(17):
        Path(f"{number}.png").touch()
    assert main(["map", "out.toml", "-d", "pca8537", "--photos", ".", "--yes"]) == 1
    assert "cut short or damaged: 0.png, 1.png" in capsys.readouterr().err


def remembering(function):
    """Like functools.cache, which takes no arrays."""
    results = {}

    def call(*arguments):
        key = sha256(pickle.dumps(arguments)).digest()
        if key not in results:
            results[key] = function(*arguments)
        return results[key]

    return call


@pytest.fixture
def _no_work_twice(monkeypatch):
    """For a test that reads the same photographs again. These steps depend on the pixels alone."""
    monkeypatch.setattr(align, "_features", remembering(align._features))
    reader = "luma_nxplcd.tools.mapping.camera.reading"
    monkeypatch.setattr(f"{reader}.find_glass", remembering(align.find_glass))
    monkeypatch.setattr(f"{reader}.align", remembering(align.align))


class Rig:
    """A chip behind the flags, whose outputs a simulated camera looks at."""

    def __init__(self, monkeypatch, handheld=False):
        self.glass, self.count = lcd.emulator(), 0
        self.camera = Camera(CLOCK, size=SMALL, handheld=handheld)
        monkeypatch.setattr("luma_nxplcd.tools.cli.opening.open_bus", lambda *_: self.glass)

    def shoot(self, blur=0):
        self.count += 1
        rows = enumerate(self.glass.models[0].outputs())
        lit = {(s, b) for b, row in rows for s, on in enumerate(row) if on}
        return self.camera.shoot(lit, blur)


@pytest.mark.camera
@pytest.mark.usefixtures("_no_work_twice")
def test_a_camera_takes_only_the_blurred_photograph_again(monkeypatch, capsys):
    rig = Rig(monkeypatch)
    monkeypatch.setattr(
        CameraCommand, "shoot", lambda _, path: rig.shoot(40 * (rig.count == 6)).save(path)
    )
    line = ["map", "out.toml", "-d", "pca8537", "--camera", "take {}", "--settle", "0"]
    monkeypatch.setattr("sys.stdin", io.StringIO("1 bell\n\n" + "y\n" * 9))
    assert main(line) == 0
    said = capsys.readouterr().out.splitlines()
    assert "Pattern 7: 07.jpg is blurred or spoilt." in said and rig.count == 18
    assert [line for line in said if line.startswith("Photographing")] == [
        "Photographing 17 of 17 patterns: " + " ".join(map(str, range(1, 18))),
        "Photographing 1 of 17 patterns: 7",
    ]
    panel = lcd.Panel.load("out.toml")
    assert (structure(panel), panel.mux, panel.doubts) == (true_structure(CLOCK), 4, [])
    assert "bell" in panel.names and os.path.exists("out.labelled.png")


@pytest.mark.camera
@pytest.mark.usefixtures("_no_work_twice")
def test_a_phones_photographs_are_read_later_with_no_chip(monkeypatch, capsys, tmp_path):
    rig = Rig(monkeypatch, handheld=True)
    (tmp_path / "phone").mkdir()

    class Person:
        isatty = staticmethod(lambda: False)

        def readline(self):
            if "take a photograph" not in capsys.readouterr().out:
                return ""
            exif = Image.Exif()
            exif[0x0112] = 6  # stored on its side
            exif[0x0132] = f"2026:01:01 12:00:{rig.count:02}"
            name = f"phone/{rig.count * 7919 % 101}.JPG"
            rig.shoot().transpose(Image.Transpose.ROTATE_90).save(name, exif=exif)
            return "\n"

    monkeypatch.setattr("sys.stdin", Person())
    on_the_pi = ["map", "out.toml", "-d", "pca8537", "--photos", "shots"]
    assert (main(on_the_pi), rig.count, os.path.exists("out.toml")) == (0, 17, False)

    shutil.copytree("phone", "shots", dirs_exist_ok=True)
    os.remove(f"shots/{4 * 7919 % 101}.JPG")
    assert main(["map", "out.toml", "--photos", "shots", "--yes"]) == 1
    assert "pattern 5 must be photographed again" in capsys.readouterr().err
    assert (main(on_the_pi), rig.count) == (1, 18)  # it showed just that one

    shutil.copy(f"phone/{17 * 7919 % 101}.JPG", "shots")
    assert main(["map", "out.toml", "--photos", "shots", "--yes"]) == 0
    assert structure(lcd.Panel.load("out.toml")) == true_structure(CLOCK)


@pytest.mark.camera
def test_from_a_table_the_names_stay_and_the_shapes_place_the_marks():
    line = f"map out.toml --from {GLASS}/gdc0689_as_printed.csv --panel gdc0689 --camera x --yes"
    assert main(line.split()) == 0
    device = lcd.pca8537(lcd.emulator(), panel="out.toml")
    device.write("11:11:11")
    assert {"COL2", "COL3", "5B", "10C"} <= device.lit and device.panel.canvas


def test_the_command_runs_without_a_shell(tmp_path):
    write = "import sys; open(sys.argv[1], 'w').write(sys.argv[2])"
    CameraCommand(f'{sys.executable} -c "{write}" {{}} $HOME;x').shoot(tmp_path / "a b.jpg")
    assert (tmp_path / "a b.jpg").read_text() == "$HOME;x"


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("take", "needs {}"),
        ("take '{}", "write it like"),
        ("no-such-camera {}", "cannot be run"),
        ("true {}", "wrote no picture"),
        ("false {}", "status 1"),
    ],
)
def test_a_command_that_fails(command, message, tmp_path):
    with pytest.raises(lcd.ArgumentError, match=message):
        CameraCommand(command).shoot(tmp_path / "a.jpg")


def test_heic_says_how_to_convert(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pillow_heif", None)
    (tmp_path / "IMG_1.HEIC").touch()
    with pytest.raises(lcd.ArgumentError, match="pillow-heif, or convert"):
        photos.find_photos(tmp_path)


def test_photographs_of_nothing_write_no_map(tmp_path, capsys):
    for number in range(17):
        Image.new("L", (300, 200), 100 + number).save(tmp_path / f"{number}.png")
    assert main(["map", "out.toml", "-d", "pca8537", "--photos", ".", "--yes"]) == 1
    assert "nothing changes" in capsys.readouterr().err
    assert not os.path.exists("out.toml")


def test_a_file_that_exists_is_not_overwritten(tmp_path, capsys):
    (tmp_path / "out.toml").write_text("mine")
    assert main(["map", "out.toml", "--panel", "vim878", "--camera", "x"]) == 1
    assert (tmp_path / "out.toml").read_text() == "mine"
