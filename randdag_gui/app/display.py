"""Finds out, before Qt would abort, whether a window can open."""

import ctypes
import os
import socket
import sys
from pathlib import Path

from randdag_gui.base.errors import InputError
from randdag_gui.base.runtime.system_libraries import advice

_WITHOUT_DISPLAY = "Run it on a desktop, or use --screenshot or the randdag command, which need no display."


def check_display(needed: bool) -> bool:
    """Whether there is a display. Raises InputError, with what to do, if Qt could not start."""
    if not sys.platform.startswith("linux"):
        return True
    platforms = _platforms()
    if lacking := advice(window=False):
        raise InputError(lacking)
    if any(map(_answers, platforms)):
        return True
    if not needed:
        return False
    if "xcb" in platforms and (lacking := advice(window=True)):
        raise InputError(lacking)
    variables = ("DISPLAY" if platform == "xcb" else "WAYLAND_DISPLAY" for platform in platforms)
    name = next(filter(None, map(os.environ.get, variables)), None)
    cause = f"The display {name} does not answer." if name else "There is no display."
    raise InputError(f"{cause} {_WITHOUT_DISPLAY}")


def _platforms() -> list[str]:
    """The platforms that Qt will try, in its order."""
    chosen = [entry.partition(":")[0] for entry in os.environ.get("QT_QPA_PLATFORM", "").split(";") if entry]
    wayland = os.environ.get("WAYLAND_DISPLAY") or os.environ.get("XDG_SESSION_TYPE") == "wayland"
    return chosen or (["wayland", "xcb"] if wayland else ["xcb"])


def _answers(platform: str) -> bool:
    if platform == "xcb":
        return not advice(window=True) and _x_server_answers()
    return _compositor_answers() if platform.startswith("wayland") else True


def _compositor_answers() -> bool:
    if os.environ.get("WAYLAND_SOCKET"):  # a connection that was handed down, and can be used only once
        return True
    address = Path(os.environ.get("XDG_RUNTIME_DIR", ""), os.environ.get("WAYLAND_DISPLAY") or "wayland-0")
    try:
        with socket.socket(socket.AF_UNIX) as connection:
            connection.settimeout(1)
            connection.connect(str(address))
    except OSError:
        return False
    return address.is_absolute()


def _x_server_answers() -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    answers = not xcb.xcb_connection_has_error(connection)
    xcb.xcb_disconnect(connection)
    return answers
