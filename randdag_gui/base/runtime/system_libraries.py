"""The system libraries that Qt needs on Linux, and the command that installs them.

When one is missing Qt aborts and blames xcb-cursor, whichever it is, so we look for ourselves. `run.py`
loads this file before anything is installed: it must import nothing but the standard library.
"""

import ctypes
import shutil
import sys
from pathlib import Path

# Each library's package for apt, dnf and pacman. zypper installs by the library's name.
_ALWAYS = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd-glx", "libglvnd"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2", "glib2"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig", "fontconfig"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon", "libxkbcommon"),
}
_FOR_X11 = {
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb", "libx11"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image", "xcb-util-image"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil", "xcb-util-renderutil"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb", "libxcb"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb", "libxcb"),
}
FONT = "a font"
_PACKAGES = {**_ALWAYS, **_FOR_X11, FONT: ("fonts-dejavu-core", "dejavu-sans-fonts", "ttf-dejavu")}
_INSTALLERS = (
    ["apt-get", "install", "-y"],
    ["dnf", "install", "-y"],
    ["pacman", "-S", "--needed", "--noconfirm"],
)


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _has_font() -> bool:
    folders = (Path("/usr/share/fonts"), Path("/usr/local/share/fonts"))
    return any(next(folder.rglob("*.[ot]t[fc]"), None) for folder in folders)


def missing(window: bool, font: bool = False) -> list[str]:
    """What painting lacks; with `window`, also what a window on X11 lacks."""
    if not sys.platform.startswith("linux"):
        return []
    libraries = [library for library in (*_ALWAYS, *(_FOR_X11 if window else ())) if not _loads(library)]
    return [*libraries, FONT] if font and not _has_font() else libraries


def install_command(lacking: list[str]) -> list[str] | None:
    """The command that installs what `missing` found, or None if the package manager is unknown."""
    for column, installer in enumerate(_INSTALLERS):
        if shutil.which(installer[0]):
            return [*installer, *dict.fromkeys(_PACKAGES[item][column] for item in lacking)]
    if shutil.which("zypper"):
        return [
            "zypper",
            "install",
            "-y",
            *("dejavu-fonts" if x == FONT else f"{x}()(64bit)" for x in lacking),
        ]
    return None


def explain(lacking: list[str]) -> str:
    """A message that names what `missing` found, and how to install it."""
    command = install_command(lacking)
    quoted = " ".join(f"'{word}'" if "(" in word else word for word in command or ())
    remedy = f"Install with:\n\n    sudo {quoted}\n" if command else "Install them with your package manager."
    return f"Qt needs {', '.join(lacking)}, which this system lacks. {remedy}"


def advice(window: bool) -> str:
    """What to install, or nothing if all is there."""
    lacking = missing(window)
    return explain(lacking) if lacking else ""
