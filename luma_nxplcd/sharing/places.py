"""Where the record of each bus and address is."""

import errno
import os
from functools import partial
from itertools import count
from weakref import WeakValueDictionary

from ..bus.base import Bus
from ..bus.failures import is_in_a_container
from .stores import HAS_FILE_LOCKS, FileStore, Store
from .trust import open_record

VARIABLE = "NXPLCD_STATE_DIR"
#: It is cleared at boot, open to all users, and the same for a service with a private /tmp.
DEFAULT_FOLDER = "/dev/shm"

_by_path: WeakValueDictionary[str, Store] = WeakValueDictionary()
_by_object: WeakValueDictionary[tuple[int, int], Store] = WeakValueDictionary()


def store_for(bus: Bus, address: int) -> Store:
    """The same one for every device of this process that has the chip."""
    folder = os.environ.get(VARIABLE)
    if bus.node and HAS_FILE_LOCKS and (folder or os.path.exists(bus.node)):
        name = os.path.basename(bus.node) + bus.chip_select
        return _file_store(_path(folder or DEFAULT_FOLDER, name, bus, address), bus.node)

    key = id(bus.adapter), address
    store = _by_object.get(key)
    if store is None:
        store = _by_object[key] = _store_without_node(bus, address, folder)
        store.adapter = bus.adapter  # which keeps its id from being used again
    return store


def cautions(bus: Bus) -> list[str]:
    """Why a device on this bus may not find the programs that it wants to share with."""
    if bus.node and not os.environ.get(VARIABLE) and is_in_a_container():
        return [
            f"a container has its own {DEFAULT_FOLDER}, so share=True finds no program outside it;"
            f" mount the host's and set {VARIABLE} to it, as in: docker run"
            f" -v {DEFAULT_FOLDER}:/host-shm -e {VARIABLE}=/host-shm"
        ]
    return []


def _path(folder: str, name: str, bus: Bus, address: int) -> str:
    place = name if bus.is_spi else f"{name}-{address:02x}"
    return os.path.join(os.path.abspath(folder), f"nxplcd-{place}")


def _file_store(path: str, node: str | None) -> Store:
    store = _by_path.get(path)
    if store is None:
        store = _by_path[path] = FileStore(path, partial(_open, path, node))
    return store


def _open(path: str, node: str | None) -> int:
    os.makedirs(os.path.dirname(path), exist_ok=True)
    return open_record(path, node)


def _store_without_node(bus: Bus, address: int, folder: str | None) -> Store:
    if not bus.reaches_hardware:
        return Store()
    if not HAS_FILE_LOCKS:
        store = Store()
        store.obstacle = "that needs Linux"
        return store
    if not folder:
        return FileStore(bus.name, _refuse)
    # All there is to go by is the folder, the adapter's class, and the order of opening.
    names = (f"{type(bus.adapter).__name__}{number}" for number in count())
    paths = (_path(folder, name, bus, address) for name in names)
    return _file_store(next(path for path in paths if path not in _by_path), None)


def _refuse() -> int:
    raise OSError(errno.ENODEV, "it has no device node by which other programs would know it")


def _after_fork() -> None:
    for store in (*_by_path.values(), *_by_object.values()):
        store.after_fork()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
