"""Failures of transfers, in one form whichever library raised them."""

import errno
import os
import re

from luma.core.error import Error

from ..errors import AccessError, BusError, NotFoundError

EREMOTEIO = getattr(errno, "EREMOTEIO", 121)  # only Linux has it
#: What adapters report for "no acknowledge": Pi (two), Rockchip and i.MX, CP2112, i2c-stub.
NO_ACKNOWLEDGE = frozenset({EREMOTEIO, errno.EIO, errno.ENXIO, errno.ETIMEDOUT, errno.ENODEV})
#: What the kernel reports for a transfer that the adapter cannot do. Nothing was sent.
REFUSED = frozenset({errno.EINVAL, errno.EOPNOTSUPP})

# pyftdi's I2cNackError and EasyMCP2221's NotAckError carry no errno.
_NO_ACKNOWLEDGE_NAME = re.compile(r"nack|notack|noack", re.IGNORECASE)

TOO_MANY_FILES = (
    "this program has too many open files; a device stays open until its cleanup(), so open it"
    " once and keep it, and not once for each reading"
)
#: Files that Docker, Podman and systemd leave in a container.
_CONTAINER_SIGNS = ("/.dockerenv", "/run/.containerenv", "/run/systemd/container")


class AdapterFailure(OSError):
    """The adapter or its library failed, which says nothing about the wiring."""


def as_os_error(error: Exception) -> Exception:
    """What to raise for an error of an adapter's library, so that it is retried and explained."""
    if isinstance(error, Error):  # one of ours, such as an objection of the emulator
        return error
    kind = type(error)
    words = f"{kind.__name__}: {error}" if str(error) else kind.__name__
    if _NO_ACKNOWLEDGE_NAME.search(kind.__name__):
        return OSError(EREMOTEIO, words)
    code = getattr(error, "errno", None)
    if code and kind.__module__ == "builtins":  # straight from the kernel
        return error
    return AdapterFailure(code or errno.EIO, words)


def describe(error: OSError) -> str:
    """Such as "EREMOTEIO: Remote I/O error"."""
    if isinstance(error, AdapterFailure) or error.errno is None:
        return error.strerror or str(error)
    name = errno.errorcode.get(error.errno, error.errno)
    return f"{name}: {error.strerror or os.strerror(error.errno)}"


def is_in_a_container() -> bool:
    """As far as can be told."""
    return "KUBERNETES_SERVICE_HOST" in os.environ or any(map(os.path.exists, _CONTAINER_SIGNS))


def open_error(error: OSError, node: str, bus: str, pattern: str) -> BusError:
    """Explain why a device node did not open."""
    give_access = f"give the container the device, as with docker run --device {node}"
    if error.errno in (errno.ENOENT, errno.ENODEV, errno.ENXIO):
        in_a_container = f"; and {give_access}" if is_in_a_container() else ""
        return NotFoundError(
            error.errno,
            f"{node} does not exist: enable {bus.upper()} (on a Raspberry Pi: sudo raspi-config"
            f" nonint do_{bus} 0), or choose a port from: ls {pattern}{in_a_container}",
        )
    if error.errno == errno.EACCES:  # by the node's owner and mode
        return AccessError(
            error.errno,
            f"no permission to open {node}: run sudo usermod -aG {bus} $USER and log in again",
        )
    if error.errno == errno.EPERM:  # by the kernel's device controller, which binds root too
        return AccessError(
            error.errno,
            f"no permission to open {node}, whatever the user: {give_access}; for a systemd"
            f" service, add DeviceAllow={node}",
        )
    if error.errno == errno.EMFILE:
        return BusError(error.errno, f"cannot open {node}: {TOO_MANY_FILES}")
    return BusError(error.errno, f"cannot open {node}: {error.strerror}; check the port number")
