"""One model of a chip, which real processes reach through a socket."""

import os
import pickle
import socket
import socketserver
import threading
import traceback

import luma_nxplcd as lcd
from luma_nxplcd.bus.base import Bus
from tests.support.reader import reading


class Rig:
    def __init__(self, chip="pca8537", **settings):
        self.chip, self.settings = chip, {"panel": "gdc0689"} | settings
        self.glass = glass = lcd.emulator(strict=False)
        device = getattr(lcd, chip)(glass, **self.settings)
        self.panel = device.panel
        device.cleanup()
        glass.power_loss()
        glass.messages.clear()
        #: What the glass read after each message.
        self.seen = []
        rig = self

        class Handler(socketserver.StreamRequestHandler):
            def handle(self):
                try:
                    method, arguments = pickle.load(self.rfile)
                    try:
                        result = getattr(glass, method)(*arguments)
                    except OSError as error:
                        result = error
                    rig.seen.append(rig.reads())
                    pickle.dump(result, self.wfile)
                except (EOFError, OSError):
                    pass  # the client was killed

        self.address = f"\0nxplcd-test-{os.getpid()}-{id(self)}"
        self._server = socketserver.UnixStreamServer(self.address, Handler)
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()

    def close(self):
        self._server.shutdown()
        self._server.server_close()

    def reads(self):
        return tuple(reading(self.glass, self.panel, name).strip() for name in self.panel.fields)

    def open(self, **settings):
        return getattr(lcd, self.chip)(Wire(self.address), **self.settings | settings)


class Wire(Bus):
    name = "a socket"
    node = "/dev/i2c-999"
    reaches_hardware = True

    def __init__(self, path):
        super().__init__()
        self._path = path

    def _call(self, method, *arguments):
        with socket.socket(socket.AF_UNIX) as connection:
            connection.connect(self._path)
            connection.sendall(pickle.dumps((method, arguments)))
            with connection.makefile("rb") as replies:
                result = pickle.load(replies)
        if isinstance(result, OSError):
            raise result
        return result

    def write(self, address, message):
        self._call("write", address, message)

    def read(self, address, prefix, length):
        return self._call("read", address, prefix, length)

    def wait(self, seconds):
        self._call("wait", seconds)


def start(function):
    """Run it in a process of its own, which ends with no clean-up."""
    if process := os.fork():
        return process
    try:
        function()
    except BaseException:
        traceback.print_exc()
        os._exit(1)
    os._exit(0)


def finish(process):
    return os.waitstatus_to_exitcode(os.waitpid(process, 0)[1])


def run(function):
    assert finish(start(function)) == 0
