"""The glass in luma.emulator's pygame window.

SDL wants all its calls from one thread, and its events taken all the time. So the window has a
thread of its own, and lives on while the program sleeps, waits for input or draws from a marquee.
"""

import os
import sys
import threading
from collections.abc import Sequence
from typing import Any

from PIL import Image

from ...errors import ArgumentError
from ...exits import end_program, exit_on_sigterm
from .picture import render
from .snapshot import Snapshot

_EVENT_SECONDS = 0.05
_HAS_OWN_THREAD = sys.platform != "darwin"  # macOS allows windows on the main thread alone


class Window:
    """One glass's share of the window.

    As in luma, the close button ends the program; but not one at an interactive prompt. Later
    pictures go nowhere.
    """

    def __init__(self) -> None:
        os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
        os.environ.setdefault("SDL_NO_SIGNAL_HANDLERS", "1")  # else it would swallow SIGTERM
        try:
            from luma.emulator.device import pygame
        except ImportError as error:
            raise ArgumentError(
                "a window needs luma.emulator: pip install luma.emulator"
            ) from error
        self.open_display = pygame
        self._is_dismissed = False
        exit_on_sigterm()

    def show(self, scene: Sequence[Snapshot]) -> None:
        """Returns once the scene is on the screen."""
        if not self._is_dismissed:
            _screen.show(self, scene)

    def dismiss(self) -> None:
        """The user has closed the window."""
        self._is_dismissed = True

    def close(self) -> None:
        """Take this glass out. The window closes with its last one."""
        _screen.show(self, ())
        self._is_dismissed = False


class _Screen:
    """pygame has one window for a process, so several glasses stand in it one above the other."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._scenes: dict[Window, Sequence[Snapshot]] = {}
        self._asked = self._drawn = 0  # counts of requests, so that `show` can wait for its own
        self._thread: threading.Thread | None = None
        self._failure: Exception | None = None
        self._display: Any = None
        self._scene: Sequence[Snapshot] = ()
        self._image = Image.new("RGB", (0, 0))

    def show(self, window: Window, scene: Sequence[Snapshot]) -> None:
        """Returns once the scene is on the screen. An empty one takes the glass out."""
        with self._changed:
            if scene:
                self._scenes[window] = scene
            elif self._scenes.pop(window, None) is None:
                return
            if _HAS_OWN_THREAD:
                self._wait_for_thread()
            elif threading.current_thread() is threading.main_thread():
                self._draw(dict(self._scenes))
            failure, self._failure = self._failure, None
        if failure:
            raise ArgumentError(f"cannot show a window: {failure}; use the terminal") from failure

    def _wait_for_thread(self) -> None:
        self._asked = request = self._asked + 1
        if self._thread is None:
            self._thread = threading.Thread(target=self._run, name="window", daemon=True)
            self._thread.start()
        thread = self._thread
        self._changed.notify_all()
        while self._drawn < request and thread.is_alive():  # it is not, in a forked child
            self._changed.wait(_EVENT_SECONDS)

    def _run(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._asked > self._drawn, _EVENT_SECONDS)
                request, scenes = self._asked, dict(self._scenes)
            self._draw(scenes)
            with self._changed:
                self._drawn = request
                self._changed.notify_all()
                if self._display is None and self._asked == request:
                    self._thread = None
                    return

    def _draw(self, scenes: dict[Window, Sequence[Snapshot]]) -> None:
        if not scenes:
            return self._close()
        try:
            scene = [snapshot for own in scenes.values() for snapshot in own]
            size = self._image.size
            if scene != self._scene:
                self._scene, self._image = scene, render(scene)
            if self._display is None or self._image.size != size:
                open_display = next(iter(scenes)).open_display
                self._display = open_display(*self._image.size, transform="none", scale=1)
            self._display.display(self._image)
            return None
        except SystemExit:  # luma's answer to the close button and to Esc
            for window in scenes:
                window.dismiss()
            if not hasattr(sys, "ps1"):
                end_program()
        except Exception as error:  # pygame's, such as when there is no screen
            self._failure = error
        self._close()
        with self._changed:
            self._scenes.clear()

    def _close(self) -> None:
        display, self._display = self._display, None
        if pygame := getattr(display, "_pygame", None):  # luma's own cleanup leaves it open
            pygame.display.quit()


_screen = _Screen()
