"""Keys are declared as on Linux and Windows. This gives the ones that stand for them on macOS."""

import re
import sys

from PySide6.QtGui import QKeySequence

Key = str | QKeySequence.StandardKey

# On macOS, Qt's Ctrl is the Command key and its Meta is the Control key.
_ON_MACOS: dict[Key, str] = {
    "Ctrl+Space": "Ctrl+Return",  # Command+Space opens Spotlight
    "Ctrl+,": "Ctrl+Alt+Left",  # Command+comma opens an application's settings
    "Ctrl+.": "Ctrl+Alt+Right",  # Command+period cancels
    "F11": "Ctrl+Meta+F",  # F11 shows the desktop
    "Alt+Left": "Ctrl+[",  # Qt's standard Back and Forward
    "Alt+Right": "Ctrl+]",
}
_ON_FRENCH_KEYBOARDS: dict[Key, str] = {
    f"Ctrl+{shifted}": f"Ctrl+{plain}" for shifted, plain in zip("123490.", "&É\"'ÇÀ;", strict=True)
}
"""There digits and the full stop need Shift. These are the same keys without it."""
_KEY_IN_TEXT = re.compile(r"\b(?:(?:Ctrl|Alt)\+)+(?:Shift\+)?(?:[A-Z0-9]\w*|[,.])")


def key_sequence(key: Key) -> QKeySequence:
    """The key that stands for this one on this system."""
    return QKeySequence(_ON_MACOS.get(key, key) if sys.platform == "darwin" else key)


def other_sequences(key: Key) -> list[QKeySequence]:
    """What the same key gives on other keyboards."""
    return [QKeySequence(_ON_FRENCH_KEYBOARDS[key])] if key in _ON_FRENCH_KEYBOARDS else []


def with_real_keys(text: str) -> str:
    """The text, with each key that it names, such as Ctrl+R, as it is pressed on this system."""
    if sys.platform != "darwin":
        return text
    native = QKeySequence.SequenceFormat.NativeText
    text = _KEY_IN_TEXT.sub(lambda key: key_sequence(key[0]).toString(native), text)
    return re.sub(r"\bCtrl\+(?=[a-z])", "⌘+", text)  # gestures, as in Ctrl+drag
