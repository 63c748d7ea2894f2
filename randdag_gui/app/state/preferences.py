"""The settings that last from one run to the next, and the look that follows from them."""

from typing import Any, TypeVar

from PySide6.QtCore import QByteArray, QObject, QSettings, Qt, Signal
from PySide6.QtGui import QGuiApplication

from randdag_gui.base.errors import InputError
from randdag_gui.base.options import DEFAULTS, Option, Settings
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.themes import DARK, LIGHT, THEMES, Theme
from randdag_gui.drawing.view_options import EDGES_SHOWN, THEME, WINDOW_THEME, Owner, ViewOption, options_of

T = TypeVar("T")

_SWITCH_WORDS = {True: "yes", False: "no"}


def _stored_key(option: Option[Any]) -> str:
    of_exports = isinstance(option, ViewOption) and option.owner is Owner.EXPORT
    return f"export/{option.key}" if of_exports else option.key


class Preferences(QObject):
    """The user's choices. Those of the options that a graph owns are what each new graph starts with."""

    changed = Signal()

    def __init__(self, settings: QSettings, parent: QObject) -> None:
        super().__init__(parent)
        self._settings = settings
        self._lesson_view = DEFAULTS
        self.enlargement = 0.0
        """In presentation mode, the screen's height over that of a small projector; else 0."""
        if self.text("export/light") == "yes" and not self.text(_stored_key(THEME)):  # saved by 0.1.0
            self.set_value(THEME, LIGHT.name)
        settings.remove(_stored_key(EDGES_SHOWN))  # a choice of another day must not hide edges
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._system_changed)

    def _system_changed(self) -> None:
        self.changed.emit()

    def __getitem__(self, option: Option[T]) -> T:
        """The option's default stands in for a missing or damaged value."""
        if option in self._lesson_view:
            return self._lesson_view[option]
        text = self.text(_stored_key(option))
        try:
            return option.read({"yes": True, "no": False}.get(text) if option.is_switch else text)
        except InputError:
            return option.default

    def set_value(self, option: Option[T], value: T) -> None:
        self._lesson_view = self._lesson_view.without(option)
        self.store(_stored_key(option), _SWITCH_WORDS[bool(value)] if option.is_switch else str(value))
        self.changed.emit()

    def set_lesson_view(self, view: Settings) -> None:
        """Have new graphs start with a lesson's view. It is not stored, and replaces the last lesson's."""
        self._lesson_view = view
        self.changed.emit()

    def set_enlargement(self, enlargement: float) -> None:
        self.enlargement = enlargement
        self.changed.emit()

    @property
    def view_for_new_graphs(self) -> Settings:
        return Settings({option: self[option] for option in options_of(Owner.GRAPH)})

    def export_settings(self, view: Settings) -> Settings:
        """All the settings for exporting a picture that is shown with this view."""
        settings = view | Settings({option: self[option] for option in options_of(Owner.EXPORT)})
        return settings if settings[THEME] in THEMES else settings | THEME.set_to(self.theme.name)

    @property
    def theme(self) -> Theme:
        system = DARK if QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark else LIGHT
        return THEMES.get(self[WINDOW_THEME], system)

    def look(self, view: Settings = DEFAULTS) -> Look:
        """The look on screen of a picture with this view."""
        return Look(self.theme, view, 1.6 * self.enlargement or 1.0)

    def _stored(self, key: str, kind: type) -> Any:
        try:
            value = self._settings.value(key)
        except (RuntimeError, EOFError, TypeError):  # a value of a type that Qt cannot hand over
            return None
        return value if isinstance(value, kind) else None

    def text(self, key: str) -> str:
        """A stored text that is no option, such as the last folder; empty if there is none."""
        return self._stored(key, str) or ""

    def state(self, key: str) -> QByteArray:
        """What a Qt widget saved of itself."""
        return self._stored(key, QByteArray) or QByteArray()

    def store(self, key: str, value: str | QByteArray) -> None:
        self._settings.setValue(key, value)

    def sync(self) -> None:
        self._settings.sync()
