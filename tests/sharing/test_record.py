"""The record's file: damage, links, and who may open it."""

import errno
import os
import random
import stat
import tempfile
from pathlib import Path

import pytest

import luma_nxplcd as lcd
from luma_nxplcd.sharing import record
from tests.support.rig import Wire, run

pytestmark = pytest.mark.filterwarnings("ignore:.*use of fork")
INITIALIZE = bytes([0x00, 0x3A])  # PCA8537 table 6
NAME = "nxplcd-i2c-999-38"
BUS_GROUP, MEMBER, OUTSIDER = 61000, 61001, 61002


def flipped(data):
    at = random.Random(len(data)).randrange(len(data))
    return data[:at] + bytes([data[at] ^ 0x10]) + data[at + 1 :]


@pytest.mark.parametrize(
    "damage",
    [
        lambda path: path.unlink(),
        lambda path: path.write_bytes(b""),
        lambda path: path.write_bytes(path.read_bytes()[:-1]),
        lambda path: path.write_bytes(flipped(path.read_bytes())),
        lambda path: path.write_bytes(path.read_bytes().replace(b"nxplcd 1", b"nxplcd 2")),
        lambda path: os.truncate(path, 2**33),
    ],
)
def test_a_damaged_record_costs_one_full_start(rig, state_dir, damage):
    device = rig.open(share=True)
    device.write(1, "bottom")
    damage(state_dir / NAME)
    rig.glass.messages.clear()
    device.write(2)
    device.write(3)
    assert (rig.reads(), rig.glass.messages.count(INITIALIZE)) == (("3", "1"), 1)
    assert (state_dir / NAME).stat().st_size < record.MAX_BYTES


def test_no_voltage_is_taken_from_a_record(rig, state_dir):
    device = rig.open(share=True)
    last = record.decode((state_dir / NAME).read_bytes())
    forger = record.Author(176)
    forger.use(last.settings.replace("vlcd=5", "vlcd=9").replace("contrast=127", "contrast=255"))
    (state_dir / NAME).write_bytes(forger.encode(record.RUNNING, 0, 0))
    device.write(1)
    assert round(rig.glass.vlcd, 1) == 5


@pytest.mark.parametrize("make", [os.symlink, os.link, lambda _, path: os.mkfifo(path)])
def test_nothing_is_written_through_a_link(rig, state_dir, make):
    state_dir.mkdir(mode=0o700)
    (state_dir / "precious").write_text("mine")
    make(state_dir / "precious", state_dir / NAME)
    rig.open(share=True).write(1)
    assert ((state_dir / "precious").read_text(), rig.reads()) == ("mine", ("1", ""))


def test_with_no_place_for_it_a_lone_program_and_its_children_still_work(rig, state_dir):
    state_dir.write_text("a file, not a folder")
    with pytest.raises(lcd.BusError, match=f"share=True needs .*{NAME}.*NXPLCD_STATE_DIR"):
        rig.open(share=True)
    device = rig.open()
    device.write(1111)
    run(lambda: device.write(2222))
    device.write(1117)
    assert rig.reads() == ("1117", "")


def test_a_lone_program_sends_what_it_would_with_no_record(rig):
    alone = lcd.emulator()
    for device in (rig.open(), lcd.pca8537(alone, **rig.settings)):
        for number in range(20):
            device.write(number)
        device.cleanup()
    assert rig.glass.messages == alone.messages


@pytest.fixture
def public_folder(monkeypatch):
    """As /dev/shm, and a node as /dev/i2c-1 is on a Raspberry Pi."""
    if os.geteuid():
        pytest.skip("only root can be other users")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o1777)
        node = folder / "i2c-999"
        node.touch()
        os.chown(node, 0, BUS_GROUP)
        node.chmod(0o660)
        monkeypatch.setenv("NXPLCD_STATE_DIR", name)
        monkeypatch.setattr(Wire, "node", str(node))
        yield folder


def as_user(user, function):
    def become():
        if user:
            os.setgroups([BUS_GROUP] if user == MEMBER else [])
            os.setgid(user)
            os.setuid(user)
        function()

    run(become)


@pytest.mark.parametrize("users", [(0, MEMBER), (MEMBER, 0)])
def test_root_and_a_member_of_the_group_in_either_order(rig, public_folder, users):
    for field, user in enumerate(users):
        as_user(user, lambda field=field: rig.open(share=True, panel=rig.panel).write(7, field))
    found = (public_folder / NAME).stat()
    assert (rig.reads(), found.st_gid, stat.S_IMODE(found.st_mode)) == (
        ("7", "7"),
        BUS_GROUP,
        0o660,
    )


def test_a_record_that_an_outsider_made_is_not_used(rig, public_folder):
    def squat():
        (public_folder / NAME).touch()
        (public_folder / NAME).chmod(0o666)

    def work_alone():
        rig.open(panel=rig.panel).write(1)
        with pytest.raises(lcd.BusError, match="remove it"):
            rig.open(panel=rig.panel, share=True)

    as_user(OUTSIDER, squat)
    as_user(MEMBER, work_alone)
    assert (public_folder / NAME).stat().st_size == 0
    rig.open(share=True)
    assert (public_folder / NAME).stat().st_uid == 0


def test_a_full_disk_stops_only_sharing(rig, monkeypatch):
    def pwrite(fd, *arguments, real=os.pwrite):
        if os.fstat(fd).st_nlink:
            raise OSError(errno.ENOSPC, "No space left on device")
        return real(fd, *arguments)

    monkeypatch.setattr(os, "pwrite", pwrite)
    with pytest.raises(lcd.BusError, match="No space left"):
        rig.open(share=True)
    rig.open().write(1)
    assert rig.reads() == ("1", "")


def test_a_newcomer_is_held_to_the_settings_after_a_removal(rig, state_dir):
    def disagree():
        with pytest.raises(lcd.ArgumentError, match="still running"):
            rig.open(share=True, vlcd=6)

    with rig.open(share=True):
        (state_dir / NAME).unlink()
        assert os.listdir(state_dir) == []  # which would drop a lock of the process
        run(disagree)


@pytest.mark.parametrize("newcomers_text", [None, "7", ""])
def test_a_running_program_restores_the_fields_after_a_removal(rig, state_dir, newcomers_text):
    def weather_job():
        with rig.open(share=True) as device:
            device.write("21.5", "bottom")
            device.icons["°C"] = True

    clock = rig.open(share=True)
    clock.write(1111)
    run(weather_job)
    (state_dir / NAME).unlink()
    if newcomers_text is not None:
        run(lambda: rig.open(share=True).write(newcomers_text, "bottom"))
    clock.icons["kg"] = True
    assert rig.reads() == ("1111", "21.5" if newcomers_text is None else newcomers_text)
    assert clock.icons["°C"] and rig.glass.lit == clock.lit


def test_a_second_survivor_does_not_bring_back_an_old_number(rig, state_dir):
    first, second = rig.open(share=True), rig.open(share=True)
    first.write(1111)
    second.write(2, "bottom")
    (state_dir / NAME).unlink()
    run(lambda: first.write(""))
    second.write(3, "bottom")
    assert rig.reads() == ("", "3")


@pytest.mark.parametrize("is_told_where", [False, True])
def test_sharing_in_a_container_warns(rig, state_dir, monkeypatch, caplog, is_told_where):
    monkeypatch.setattr(Wire, "node", os.devnull)
    monkeypatch.setenv("KUBERNETES_SERVICE_HOST", "set in every pod")
    monkeypatch.setattr("luma_nxplcd.sharing.places.DEFAULT_FOLDER", str(state_dir))
    if not is_told_where:
        monkeypatch.delenv("NXPLCD_STATE_DIR")
    rig.open().cleanup()
    assert caplog.text == ""
    rig.open(share=True)
    assert ("finds no program outside it" in caplog.text) != is_told_where


def test_hiding_outlives_a_removal(rig, state_dir):
    clock = rig.open(share=True)
    run(lambda: rig.open(share=True).hide())
    (state_dir / NAME).unlink()
    clock.write(1)
    assert rig.glass.lit == set()


def test_an_exit_after_a_removal_completes_the_picture(rig, state_dir):
    clock = rig.open(share=True)
    clock.write(1)
    clock.blink(0.001)
    clock.internals.update(lambda state: state.advance(*state.motions))
    (state_dir / NAME).unlink()
    clock.cleanup()
    assert rig.reads() == ("1", "")
