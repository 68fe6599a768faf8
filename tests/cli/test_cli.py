import types

import pytest
from PIL import Image, ImageSequence

import luma_nxplcd as lcd
from luma_nxplcd.tools.cli import COMMANDS, main
from luma_nxplcd.tools.probe.survey import ADDRESSES
from tests.support import BUILT_IN, GLASS, nxplcd, pixels, showing, status_of, strokes

HARDWARE = ["--display", "pca8537", "--panel", "vim878"]


@pytest.fixture(autouse=True)
def _scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def stdin(monkeypatch, data):
    monkeypatch.setattr("sys.stdin", types.SimpleNamespace(buffer=data.splitlines(keepends=True)))


@pytest.mark.parametrize(
    "command", [*COMMANDS, *(f"panel {a}" for a in ("list", "show", "check", "import"))]
)
def test_help_has_an_example(command, capsys):
    assert status_of([*command.split(), "--help"]) == 0
    assert f"example:\n  nxplcd {command}" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("txt", "invalid choice"),
        ("text", "TEXT"),
        ("text 123456789", "add --scroll"),
        ("text 1 --icon nope", "no element 'nope'"),
        ("text 1 --field nope", "no field"),
        ("text 1 --display pca9999", "no driver"),
        ("text 1 --interface i2c", "--display"),
        ("text 1 -d pca8539 --i2c-port 987", "/dev/i2c-987 does not exist"),
        ("text 1 -d pca8534a -i emulator --vlcd 5", "no setting 'vlcd'"),
        ("text 1 --set frame_rate=1", "60 to 300 Hz"),
        ("text 1 --save a.jpg", ".png, .gif or .svg"),
        ("text 1 --save missing/a.png", "folder"),
        ("text 1 -d pca8539 --save a.png", "--interface emulator"),
        ("text 1 --config missing.conf", "cannot read"),
        ("demo --fit 128", "such as 128x64"),
        ("demo --max-frames 0", "1 or more"),
        ("image missing.png", "cannot open missing.png"),
        (f"image {GLASS}/vim878.csv", "as a picture"),
        ("run missing.py", "no script"),
        ("probe -i spi", "no chip acknowledges"),
        ("map out.txt -d pca8537", ".toml"),
        ("map out.toml", "--display"),
        ("panel show vim787", "did you mean 'vim878'"),
        ("panel check xygax_seg_i2c -d pca8537", "S44"),
        ("panel import vim878 out.csv", ".toml"),
    ],
)
def test_a_mistake_is_one_line(line, message, capsys):
    assert status_of(line.split())
    [error] = capsys.readouterr().err.splitlines()
    assert message in error


def test_the_demo_saves_a_gif_and_prints_plain_text_into_a_pipe(monkeypatch, capsys):
    monkeypatch.setattr("time.sleep", lambda seconds: None)
    assert main(["demo", "--save", "out.gif"]) == 0
    printed = capsys.readouterr().out
    assert ("█" in printed, "\x1b" in printed) == (True, False)
    with Image.open("out.gif") as gif:
        assert len({frame.convert("RGB").tobytes() for frame in ImageSequence.Iterator(gif)}) > 40


@pytest.mark.parametrize(
    ("chip", "panel"),
    [
        ("pca8537", "vim878"),
        ("pca8539", None),
        ("pca8547", None),
        ("pca8534a", "h4235"),
        ("pca8536", "vim332"),
    ],
)
def test_the_demo_drives_hardware(kernel, chip, panel):
    glass, seen = kernel.wire(chip, panel=panel), set()
    glass.on_byte = lambda: seen.add(showing(glass))
    assert (
        main(["demo", "-d", chip, "--interface", "i2c", *["--panel", str(panel)] * bool(panel)])
        == 0
    )
    assert (len(seen) > 15, glass.lit, kernel.open_files) == (True, set(), set())


@pytest.mark.parametrize(
    ("words", "lit"),
    [
        (["1"], strokes(1, "BC")),
        (["-1", "--align", "right"], strokes(7, "GK") | strokes(8, "BC")),
        (["1", "--icon", "ca8", "--icon", "DP8"], {"1B", "1C", "CA8", "DP8"}),
        (["1.11111111111"], {"DP1"}.union(*(strokes(n, "BC") for n in range(1, 9)))),
        (["1        .", "--scroll"], strokes(1, "BC")),
    ],
)
def test_text_stays_on_the_glass(kernel, words, lit):
    glass = kernel.wire("pca8537", panel="vim878")
    assert main(["text", *words, *HARDWARE, "--vlcd", "3.6"]) == 0
    assert (glass.lit, glass.vlcd, kernel.open_files) == (lit, pytest.approx(3.6), set())


@pytest.mark.parametrize(("count", "flags"), [(8, []), (9, ["--scroll", "--interval", "0"])])
def test_a_combining_accent_takes_no_place_of_its_own(kernel, count, flags):
    glass = kernel.wire("pca8537", panel="vim878")
    assert main(["text", "E\u0301" * count, *flags, *HARDWARE]) == 0
    assert glass.lit == set().union(*(strokes(n, "ADEFGK") for n in range(1, 9)))


def test_text_follows_standard_input_past_a_bad_line(kernel, monkeypatch, capsys):
    glass, seen = kernel.wire("pca8537", panel="gdc0689"), set()
    glass.on_byte = lambda: seen.add(glass.lit)
    stdin(monkeypatch, b"1\r\nfar too long\n7\n")
    assert main(["text", "-", "-d", "pca8537", "--panel", "gdc0689", "--field", "bottom"]) == 1
    dashes = frozenset(f"{digit}G" for digit in range(5, 11))
    assert seen >= {frozenset(strokes(5, "BC")), dashes}
    assert glass.lit == strokes(5, "ABC")
    assert "does not fit" in capsys.readouterr().err


@pytest.mark.parametrize("words", [["text", "1"], ["map", "out.toml"]])
def test_a_panel_file_is_read_once(tmp_path, words):
    table = "pin,COM1,COM2,COM3,COM4\n1,1A,1B,1C,°C\n2,1F,1G,1E,1D\n"
    (tmp_path / "old.csv").write_text(table, encoding="cp1252")
    result = nxplcd(*words, "--panel", "old.csv", input="n\nn\ny\n")
    assert (result.returncode, result.stderr.count("not UTF-8")) == (0, 1)


def test_a_config_file_yields_to_typed_flags(kernel, tmp_path):
    glass = kernel.wire("pca8536", address=0x39, panel="s401m16kr")
    lines = [
        "# mine",
        "--display=pca8536",
        "",
        "--i2c-address 0x39",
        "--panel=vim878",
        "--set=outputs={0='segment'}",
    ]
    (tmp_path / "a.conf").write_text("\r\n".join(lines), encoding="utf-8-sig")
    assert (
        main(["text", "1", "-f", "a.conf", "--panel", "s401m16kr", "--set", "inversion=frame"]) == 0
    )
    assert (glass.lit, glass.models[0].frame_inversion) == ({"1B", "1C"}, True)


def shown_image(kernel, *flags, name="a.png"):
    glass = kernel.wire("pca8539")
    assert main(["image", name, "-d", "pca8539", *flags]) == 0
    return Image.frombytes("L", (100, 18), showing(glass))


def test_an_image_is_fitted_and_turned_upright(kernel):
    image, exif = Image.new("L", (90, 180)), Image.Exif()
    image.paste(255, (0, 0, 90, 90))
    exif[0x0112] = 6  # the top of the file is on the right
    image.save("a.png", exif=exif)
    assert shown_image(kernel).getbbox() == (50, 0, 68, 18)
    assert shown_image(kernel, "--invert").getbbox() == (32, 0, 50, 18)


def test_transparency_threshold_and_dither(kernel):
    image = Image.new("RGBA", (100, 18), (0, 0, 0, 0))
    image.paste((100, 100, 100, 255), (0, 0, 50, 18))
    image.save("a.png")
    assert shown_image(kernel).getbbox() is None
    assert shown_image(kernel, "--threshold", "90").getbbox() == (0, 0, 50, 18)
    assert shown_image(kernel, "--invert").getbbox() == (0, 0, 50, 18)
    assert sum(pixels(shown_image(kernel, "--dither"))) == pytest.approx(900 * 100 / 255, rel=0.1)


def test_sixteen_bit_greys_are_scaled(kernel):
    Image.frombytes("I;16", (2, 1), b"\x00\x20\x00\xe0").save("a.png")
    assert shown_image(kernel).getbbox() == (50, 0, 68, 18)


def test_an_animation_plays_and_its_last_frame_stays(kernel):
    frames = [Image.new("L", (100, 18)) for _ in range(3)]
    for n, frame in enumerate(frames):
        frame.putpixel((n, 0), 255)
    frames[0].save("a.gif", save_all=True, append_images=frames[1:], duration=200)
    assert shown_image(kernel, name="a.gif").getbbox() == (2, 0, 3, 1)
    assert kernel.glass._bench.milliseconds > 600


def test_the_test_patterns(kernel, capsys):
    glass, counts = kernel.wire("pca8547"), []
    glass.on_byte = lambda: counts.append(len(glass.lit))
    assert main(["test", "-d", "pca8547"]) == 0
    assert list(dict.fromkeys(counts)) == [0, 176, 88, 44, 4]
    assert "VLCD" in capsys.readouterr().out.partition("S43")[2]


@pytest.mark.parametrize(
    ("chip", "advice"),
    [
        ("pcf8576", "PCF8576C: the glass gets VDD minus VLCD, so join VLCD to ground"),
        ("pcf8536", "no lower than VDD"),
        ("pcf8566", "The glass gets VDD minus VLCD, so join VLCD to ground"),
        ("pca8561", "1.8 to 5.5 V, and never more"),
        ("pcf85176", "It needs a supply"),
        ("pca8537", "If a supply is connected to it, never give --vlcd"),
    ],
)
def test_the_checklist_has_the_chips_own_supply(chip, advice, capsys):
    assert main(["test", "-d", chip, "-i", "emulator", "--delay", "0", "--live", "off"]) == 0
    assert advice in capsys.readouterr().out


@pytest.mark.parametrize(
    ("chip", "address", "flags", "report"),
    [
        ("pca8534a", 0x39, [], "0x39  answers, but cannot be read"),
        ("pca8536", 0x38, [], "0x38  answers 54: a PCA8536"),
        ("pca8537", 0x38, [], "0x38  answers 45: a PCA8537 or PCA8547 at 24.7 °C"),
        ("pca8539", 0x3B, [], "0x3B  answers: a PCA8539"),
        ("pca8539", 0x3A, ["-d", "pca8539"], "display off, reset flag set"),
        ("pcf8566", 0x3E, [], "0x3E  answers: a PCF8566?"),
        ("pcf8553", 0x38, [], "Add --display pcf8553"),
        ("pcf8553", 0x3A, [], "Add --display pcf8553"),
        ("pca8553", 0x3B, ["-d", "pca8553"], "0x3B  answers 04 00 00 for registers 1 to 3"),
        ("pcf8576", 0x38, ["-d", "pcf8553"], "cannot be read as a PCF8553 can"),
    ],
)
def test_probe(kernel, capsys, chip, address, flags, report):
    glass = kernel.wire(chip, address=address)
    glass.wait(0.01)
    assert main(["probe", *flags]) == 0
    printed = capsys.readouterr().out
    assert (report in printed, printed.count("no answer"), "Other kinds" in printed) == (
        True,
        len(ADDRESSES) - 1,
        True,
    )
    assert any(glass.messages) == bool(flags)


def test_probe_finds_a_chip_that_misses_its_first_access(kernel, capsys):
    kernel.wire("pcf8553").cut()
    assert main(["probe"]) == 0
    assert "0x38  answers" in capsys.readouterr().out


def test_probe_with_nothing_there(kernel, capsys):
    assert main(["probe"]) == 1
    assert "nothing answers on /dev/i2c-1" in capsys.readouterr().err


def test_panel_list_show_and_check(tmp_path, capsys):
    main(["panel", "list"])
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()] == BUILT_IN
    (tmp_path / "a.toml").write_text('format = 1\nglass = "vim332"\nthreshold = 1.2')
    assert main(["panel", "show", "a.toml", "--save", "a.png"]) == 0
    printed = capsys.readouterr().out
    assert "bias 1/3, VLCD 3.60 V, on 2.08 V RMS, off 1.20 V RMS" in printed
    assert ["S2", "S2", "DH", "RH", "4B/4C", "4DP"] in map(str.split, printed.splitlines())
    assert Image.open("a.png").width > 500
    assert main(["panel", "check", "a.toml", "-d", "pca8547"]) == 0
    assert "4 digits of 7 segments, -1.8.8.8\n" in capsys.readouterr().out


def test_import_sets_a_lettering_and_overwrites_nothing(tmp_path):
    words = ["panel", "import", str(GLASS / "vim878.csv"), "a.toml"]
    assert main([*words, "--lettering", "vim878"]) == 0
    assert main(words) == 1
    assert lcd.Panel.load("a.toml").fields == lcd.Panel.load("vim878").fields
