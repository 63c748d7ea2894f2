"""The settings that persist, and the look that follows from them."""

from typing import Any

from PySide6.QtCore import QByteArray, QObject, QSettings, Qt, Signal
from PySide6.QtGui import QGuiApplication

from randdag_gui.drawing.marking.colours import Colouring
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.placing.layouts import Layout
from randdag_gui.drawing.themes import DARK, LIGHT, THEMES
from randdag_gui.formats.table import FORMATS

# The values that each setting may take. The first is the default, and stands in for a damaged one.
CHOICES: dict[str, tuple[str, ...]] = {
    "theme": ("system", *THEMES),
    "colouring": tuple(map(str, Colouring)),
    "layout": tuple(map(str, Layout)),
    "views": ("both", "graph", "matrix"),
    "export/format": tuple(FORMATS),
    "export/scale": ("2", "1", "3", "4", "6", "8"),
    "export/transparent": ("no", "yes"),
    "export/light": ("no", "yes"),
    "export/legend": ("yes", "no"),
}


class Preferences(QObject):
    changed = Signal(str)

    def __init__(self, settings: QSettings, parent: QObject) -> None:
        super().__init__(parent)
        self._settings = settings
        self._overrides: dict[str, str] = {}
        self.enlargement = 0.0
        """In presentation mode, the screen's height over that of a small projector; else 0."""
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._system_changed)

    def _system_changed(self) -> None:
        self.changed.emit("theme")

    def _stored(self, key: str, kind: type) -> Any:
        try:
            value = self._settings.value(key)
        except (RuntimeError, EOFError, TypeError):  # a value of a type that Qt cannot hand over
            return None
        return value if isinstance(value, kind) else None

    def __getitem__(self, key: str) -> str:
        value = self._overrides.get(key) or self.text(key)
        return value if value in CHOICES[key] else CHOICES[key][0]

    def __setitem__(self, key: str, value: str) -> None:
        if value != self[key]:
            self._overrides.pop(key, None)
            self._settings.setValue(key, str(value))
            self.changed.emit(key)

    def override(self, values: dict[str, str]) -> None:
        """Settings of a lesson or a document. They are not stored, and replace the last such ones."""
        before = {key: self[key] for key in (*self._overrides, *values)}
        self._overrides = dict(values)
        for key, value in before.items():
            if value != self[key]:
                self.changed.emit(key)

    def set_enlargement(self, enlargement: float) -> None:
        self.enlargement = enlargement
        self.changed.emit("theme")

    def text(self, key: str) -> str:
        return self._stored(key, str) or ""

    def state(self, key: str) -> QByteArray:
        return self._stored(key, QByteArray) or QByteArray()

    def store(self, key: str, value: str | QByteArray) -> None:
        self._settings.setValue(key, value)

    def sync(self) -> None:
        self._settings.sync()

    @property
    def look(self) -> Look:
        system = DARK if QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark else LIGHT
        return Look(
            THEMES.get(self["theme"], system), Colouring(self["colouring"]), 1.6 * self.enlargement or 1.0
        )

    @property
    def layout(self) -> Layout:
        return Layout(self["layout"])
