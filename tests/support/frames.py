"""Waiting for the frames that a device's timer shows."""

import threading


def next_frames(device, glass, count, start=lambda: None):
    """What is lit in each of the next frames, with those that ``start`` itself shows."""
    frames, done = [], threading.Event()

    def note():
        frames.append(glass.lit)
        if len(frames) >= count:
            done.set()

    device.internals.on_frame = note
    start()
    assert done.wait(30)
    return frames[:count]
