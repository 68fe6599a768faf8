"""An alarm clock. Type a key, and then Enter.

s sets the alarm's hours, then its minutes, and then shows the time again. + and - change them.
Any key stops the alarm.
"""

import os
import select
import sys
import time

from luma_nxplcd import get_device


def next_key():
    """Empty if there is none. A real clock would read buttons here."""
    time.sleep(0.1)
    is_waiting = select.select([sys.stdin], [], [], 0)[0]
    return os.read(sys.stdin.fileno(), 1).decode(errors="ignore").strip() if is_waiting else ""


with get_device(panel="gdc0689") as device:
    digits = device.digits("top")
    parts = {"hours": digits[:2], "minutes": digits[2:]}
    following = {None: "hours", "hours": "minutes", "minutes": None}
    steps = {"hours": 60, "minutes": 1}
    alarm, setting, stopped_at = 7 * 60, None, None  # the alarm in minutes after midnight

    while True:
        now, key = time.strftime("%H:%M"), next_key()
        if key == "s":
            setting = following[setting]
        elif key in ("+", "-") and setting:
            alarm = (alarm + steps[setting] * (1 if key == "+" else -1)) % (24 * 60)
        alarm_time = f"{alarm // 60:02}:{alarm % 60:02}"
        stopped_at = now if key else stopped_at
        is_ringing = now == alarm_time != stopped_at

        with device.batch():
            device.write(alarm_time if setting else now, "top")
            device.write("SEt" if setting else f"AL{alarm_time}", "bottom")
            device.icons["wrench"] = bool(setting)
            device.blink(0 if setting else 1, ["colon"], keep=True)
            device.blink(2 if is_ringing else 0, ["bottom"], keep=True)
            for name, part in parts.items():
                device.blink(2 if name == setting else 0, part, keep=True)
