"""People know icons by their captions, and programs by their names."""

import pytest

import luma_nxplcd as lcd
from tests.support import on_panel, status_of


@pytest.mark.parametrize("action", ["show", "check"])
def test_a_summary_gives_captions_first(action, capsys):
    assert status_of(["panel", action, "gdc0689"]) == 0
    assert "Icons: wrench (T1), battery (W1), g (S4), kg (S3)" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("panel", "name", "ending"),
    [
        ("gdc0689", "zzz", "MPa (S8) and °C (S9)"),
        ("gdc0689", "1AA", "MPa (S8) and °C (S9)"),
        ("gdc0689", "wrnch", "did you mean wrench (T1)?"),
        ("vim878", "zzz", "it has no icons"),
    ],
)
def test_an_error_about_an_icon_offers_only_icons(panel, name, ending, capsys):
    assert status_of(["text", "--panel", panel, "--icon", name]) == 1
    assert capsys.readouterr().err.endswith(f"{ending}\n")


def test_programs_still_get_names_and_light_still_offers_strokes():
    device, _ = on_panel("gdc0689")
    assert list(device.icons)[:3] == ["T1", "W1", "S4"]
    with pytest.raises(lcd.ArgumentError, match="did you mean 1A"):
        device.light(["1AA"])
