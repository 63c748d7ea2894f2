"""Commands as records. The menus, the keys and the list of shortcuts all derive from them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction, QActionGroup, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractSpinBox, QLineEdit, QMainWindow, QMenu

from randdag_gui.app.widgets.keys import Key, key_sequence, other_sequences
from randdag_gui.app.widgets.option_controls import OptionBinding


@dataclass(frozen=True)
class Command:
    """One line of a menu: what it says, what it does, its keys, and when it can be used."""

    title: str
    run: Callable[[], object]
    keys: tuple[Key, ...] = ()
    enabled: Callable[[], bool] | None = None


@dataclass(frozen=True)
class Menu:
    """A menu or a submenu, as a record."""

    title: str
    items: Iterable["MenuItem"] = ()
    fill: Callable[[], Iterable[Command]] | None = None
    """Gives the items anew each time that the menu opens."""


MenuItem = Command | OptionBinding | Menu | None
"""An option becomes a submenu of its choices, or a line with a tick. None is a separator."""


class Menus:
    """Builds the menu bar from records, and keeps its ticks and its greyed lines up to date."""

    def __init__(self, window: QMainWindow) -> None:
        self._window = window
        self.actions: dict[str, QAction] = {}
        self.menus: dict[str, QMenu] = {}
        self._conditions: list[tuple[QAction, Callable[[], bool]]] = []
        self._choices: list[tuple[QAction, OptionBinding, Any]] = []

    def add(self, menus: Iterable[Menu]) -> None:
        for menu in menus:
            self.menus[menu.title.replace("&", "")] = shown = self._window.menuBar().addMenu(menu.title)
            self._fill(shown, menu)
        self.refresh()

    def _fill(self, shown: QMenu, menu: Menu) -> None:
        if fill := menu.fill:
            shown.addAction("…")  # macOS hides a menu that is empty
            shown.aboutToShow.connect(lambda: self._refill(shown, fill()))
        for item in menu.items:
            if item is None:
                shown.addSeparator()
            elif isinstance(item, Menu):
                self._fill(shown.addMenu(item.title), item)
            elif isinstance(item, OptionBinding):
                self._add_option(shown, item)
            else:
                action = self.actions[item.title.replace("&", "").rstrip("…")] = self._add_command(
                    shown, item
                )
                self._window.addAction(action)  # so that its keys work while the menu bar is hidden
                if item.enabled:
                    self._conditions.append((action, item.enabled))

    def _refill(self, shown: QMenu, commands: Iterable[Command]) -> None:
        shown.clear()
        for command in commands:
            self._add_command(shown, command).setEnabled(command.enabled is None or command.enabled())

    @staticmethod
    def _add_command(shown: QMenu, command: Command) -> QAction:
        action = shown.addAction(command.title)
        keys = [key_sequence(key) for key in command.keys]
        keys = list({key.toString(): key for key in keys if not key.isEmpty()}.values())
        action.setShortcuts([*keys, *(other for key in command.keys for other in other_sequences(key))])
        action.setData(len(keys))  # the others are not listed
        action.triggered.connect(lambda: command.run())
        return action

    def _add_option(self, parent: QMenu, binding: OptionBinding) -> None:
        if binding.option.is_switch:
            self.actions[binding.name] = action = parent.addAction(binding.option.title)
            action.triggered.connect(lambda ticked: binding.set(ticked))
            self._add_tick(action, binding, True)
            return
        shown = parent.addMenu(binding.option.title)
        group = QActionGroup(shown)
        for value, title in binding.option.choices.items():
            self.actions[f"{binding.name}: {title}"] = action = group.addAction(shown.addAction(f"&{title}"))
            action.triggered.connect(lambda _ticked, value=value: binding.set(value))
            self._add_tick(action, binding, value)

    def _add_tick(self, action: QAction, binding: OptionBinding, value: Any) -> None:
        action.setCheckable(True)
        self._choices.append((action, binding, value))

    def refresh(self) -> None:
        for action, enabled in self._conditions:
            action.setEnabled(enabled())
        for action, binding, value in self._choices:
            action.setChecked(binding.shown_value() == value)
            action.setEnabled(binding.offers(value))

    def shortcuts(self) -> list[tuple[str, str]]:
        native = QKeySequence.SequenceFormat.NativeText
        keyed = ((name, action.shortcuts()[: action.data()]) for name, action in self.actions.items())
        return [(name, " or ".join(key.toString(native) for key in keys)) for name, keys in keyed if keys]


class MenuKeysFirst(QObject):
    """On X11 text fields take keys such as Ctrl+E and Ctrl+D for themselves; leave them to the menus."""

    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        for field in (*window.findChildren(QLineEdit), *window.findChildren(QAbstractSpinBox)):
            field.installEventFilter(self)

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
            return False
        if event.matches(QKeySequence.StandardKey.Paste):  # a graph is not for a field
            text = QGuiApplication.clipboard().text().strip()
            return any(sign in text for sign in ("\n", "{", "->", "[["))
        return event.modifiers() == Qt.KeyboardModifier.ControlModifier and event.key() in (
            Qt.Key.Key_E,
            Qt.Key.Key_D,
        )
