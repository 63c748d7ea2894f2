"""Finds out, before Qt would abort, whether a window can open."""

import ctypes
import os
import sys

from randdag_gui.base.errors import InputError
from randdag_gui.base.system_libraries import advice

_WITHOUT_DISPLAY = "Run it on a desktop, or use --screenshot or the randdag command, which need no display."


def check_display(needed: bool) -> bool:
    """Whether there is a display. Raises InputError, with what to do, if Qt could not start."""
    if not sys.platform.startswith("linux"):
        return True
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    wayland = bool(os.environ.get("WAYLAND_DISPLAY"))
    x11 = platform == "xcb" or not (platform or wayland)
    if lacking := advice(window=x11 and needed):
        raise InputError(lacking)
    if not x11 or (not advice(window=True) and _x_server_answers()):
        return True
    if needed:
        name = os.environ.get("DISPLAY")
        cause = f"The display {name} does not answer." if name else "There is no display."
        raise InputError(f"{cause} {_WITHOUT_DISPLAY}")
    return False


def _x_server_answers() -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    answers = not xcb.xcb_connection_has_error(connection)
    xcb.xcb_disconnect(connection)
    return answers
