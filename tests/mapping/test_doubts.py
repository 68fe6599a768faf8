import io

import pytest

import luma_nxplcd as lcd
from luma_nxplcd.glass.parts import STROKES
from luma_nxplcd.panel.writer import to_toml
from luma_nxplcd.tools.cli import main
from luma_nxplcd.tools.mapping.doubts.session import DoubtSession
from luma_nxplcd.tools.mapping.proof import patterns_for
from tests.support import BUILT_IN
from tests.support.mapping_user import reply_on_doubt, wiring_as_seen


def seven(count, *others):
    return [f"{n}{letter}" for n in range(1, count + 1) for letter in "FGEDABC"] + list(others)


def pins(names):
    names = names + [""] * (-len(names) % 4)
    return {n + 1: names[4 * n : 4 * n + 4] for n in range(len(names) // 4)}


@pytest.fixture
def settle(tmp_path, monkeypatch):
    """Runs the command. ``first`` are typed before the truthful replies, ``last`` at the check."""
    monkeypatch.setattr("os.fsync", lambda fd: None)
    state, ask = {}, DoubtSession.ask

    def spy(session):
        state.update(session=session, question=ask(session))
        return state["question"]

    monkeypatch.setattr(DoubtSession, "ask", spy)

    def settle(source, truth, first=(), last=(), flags=(), status=0):
        if isinstance(source, list):
            rows = [",".join([str(pin), *row]) for pin, row in pins(source).items()]
            source = tmp_path / "table.csv"
            source.write_text("\n".join(["PIN,COM1,COM2,COM3,COM4", *rows]))
        (tmp_path / "truth.toml").write_text(to_toml(truth))
        first, last, topics = list(first), list(last), []

        class User(io.StringIO):
            def readline(self):
                question = state["question"]
                if question.topic == "done":
                    return (last.pop(0) if last else "y") + "\n"
                topics.append(question.topic)
                reply = first.pop(0) if first else None
                return (reply or reply_on_doubt(question, state["session"])) + "\n"

        monkeypatch.setattr("sys.stdin", User())
        words = ["--from", str(source), "--panel", str(tmp_path / "truth.toml"), *flags]
        assert main(["map", str(settle.out), "--interface", "emulator", *words]) == status
        return topics

    settle.out = tmp_path / "out.toml"
    return settle


def assert_settled(out, truth):
    result = lcd.Panel.load(out)
    assert wiring_as_seen(result) == wiring_as_seen(truth)
    assert (result.names, result.doubts) == (truth.names, [])
    assert "Doubt" not in out.read_text()


def glass(names, **keys):
    return lcd.Panel(format=2, pins=pins(names), **keys)


@pytest.mark.parametrize("name", BUILT_IN)
def test_a_clean_panel_gets_only_the_last_check(settle, name):
    assert settle(name, lcd.Panel.load(name)) == []
    assert_settled(settle.out, lcd.Panel.load(name))


def test_marks_go_where_they_are_seen(settle):
    names = seven(3, "COL1", "COL2", "COL3", "NEG", "bell")
    field = {"digits": [1, 2, 3], "colons": {2: ["COL1", "COL3"]}, "minus": "NEG"}
    truth = glass(names, fields={"main": field}, icons={"COL2": "COL2"})
    assert settle(names, truth) == ["mark"] * 4
    assert_settled(settle.out, truth)


@pytest.mark.parametrize(("order", "count"), [([4, 3, 2, 1], 2), ([4, 1, 2, 3], 4)])
def test_the_order_of_the_digits(settle, order, count):
    names = seven(3, "4B/4C")
    truth = glass(names, fields={"main": {"digits": order}})
    assert settle(names, truth) == ["place"] * count
    assert_settled(settle.out, truth)


@pytest.mark.parametrize("lettering", ["vim878", "vim828"])
def test_one_question_tells_known_letterings_apart(settle, lettering):
    names = [f"{n}{letter}" for n in (1, 2) for letter in "ABCDEFGHIJKLMN"]
    truth = glass(names, lettering=lettering)
    assert settle(names, truth) == ["stroke"]
    assert_settled(settle.out, truth)


@pytest.mark.parametrize("letters", ["ABCDEFNMLKJIHG", "ABCDEFGHKMNPRSTU"])
def test_an_unknown_lettering_goes_stroke_by_stroke(settle, letters):
    names = [f"{n}{letter}" for n in (1, 2) for letter in letters]
    truth = glass(names, lettering=dict(zip(STROKES[len(letters)], letters, strict=True)))
    assert len(settle(names, truth)) == {14: 8, 16: 16}[len(letters)]
    assert_settled(settle.out, truth)


def test_corners_make_a_kind(settle):
    names = [f"1{letter}" for letter in "ABCDEFGHIJKLM"]
    make_up = zip("abcdefg", ["HAI", "IBJ", "JCK", "LDK", "MEL", "HFM", "MGJ"], strict=True)
    kind = {stroke: list(letters) for stroke, letters in make_up}
    truth = glass(names, kinds={"own": kind}, fields={"main": {"kind": "own"}})
    settle(names, truth)
    assert patterns_for(lcd.Panel.load(settle.out)) == patterns_for(truth)


def test_skip_quit_and_resume(settle, capsys):
    names = seven(3, "COL1", "COL2", "COL3")
    icons = {"COL1": "COL1", "COL2": "COL2"}
    truth = glass(names, fields={"main": {"colons": {1: "COL3"}}}, icons=icons)
    settle(names, truth, first=["9DP", "what", "?", "1DP", "undo", "skip", None, "q"])
    assert "Doubt" in settle.out.read_text()
    settle(seven(2), truth, status=1)
    assert "another panel" in capsys.readouterr().err
    assert settle(names, truth) == ["mark"] * 2
    assert_settled(settle.out, truth)


def test_a_failed_check_can_be_mended(settle):
    names = seven(5, "1DP", "4DP")
    top = {"digits": [4, 5], "points": {}, "colons": {4: "4DP"}}
    truth = glass(names, fields={"top": top, "bottom": {"digits": [1, 2, 3], "points": {1: "1DP"}}})
    settle(names, truth, last=["n", ""], status=1)
    settle(names, truth, last=["n", "1A", "nonsense", "order marks"])
    assert_settled(settle.out, truth)
    assert [len(field.digits) for field in lcd.Panel.load(settle.out).fields.values()] == [2, 3]


def test_a_lone_dash_is_asked_about(settle):
    truth = glass(seven(2, "MINUS"), icons={"MINUS": "MINUS"})
    assert settle(seven(2, "-"), truth) == ["mark"]
    assert lcd.Panel.load(settle.out).fields["main"].signs == {}


@pytest.mark.parametrize("is_sign", [True, False])
def test_a_dash_that_was_read_as_empty_is_lit_too(settle, is_sign):
    truth = glass(["MINUS" if is_sign else "", *seven(1)])
    assert settle(["-", *seven(1)], truth, first=[None if is_sign else " "]) == ["mark"]
    assert_settled(settle.out, truth)


def test_yes_asks_no_closing_question(settle):
    settle(seven(2), glass(seven(2)), last=["n", ""], flags=["--yes"])
    assert_settled(settle.out, glass(seven(2)))
