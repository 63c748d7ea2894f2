"""Controls that always show the value of an option, and set it."""

from collections.abc import Callable
from typing import Any, NamedTuple

from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Signal, SignalInstance
from PySide6.QtGui import QFocusEvent, QStandardItemModel
from PySide6.QtWidgets import QCheckBox, QComboBox, QWidget

from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.widgets.controls import named
from randdag_gui.base.errors import InputError
from randdag_gui.base.options import Option
from randdag_gui.drawing.view_options import ViewOption
from randdag_gui.graph.models import Model


class OptionBinding(NamedTuple):
    """Ties an option to the place that holds its value."""

    option: Option[Any]
    get: Callable[[], Any]
    set: Callable[[Any], None]
    model: Callable[[], Model | None] = lambda: None
    """The model of the graphs that the option applies to just now."""

    @classmethod
    def to_preferences(cls, option: Option[Any], preferences: Preferences) -> "OptionBinding":
        return cls(option, lambda: preferences[option], lambda value: preferences.set_value(option, value))

    @property
    def name(self) -> str:
        return self.option.title.replace("&", "")

    def _in_effect(self, value: Any) -> Any:
        return self.option.in_effect(value, self.model()) if isinstance(self.option, ViewOption) else value

    def shown_value(self) -> Any:
        """The value that is in effect, so that a control never contradicts the picture."""
        return self._in_effect(self.get())

    def offers(self, value: Any) -> bool:
        return bool(self._in_effect(value) == value)


class OptionCombo(QComboBox):
    """A list of an option's choices. `changed` tells it when the value may have changed elsewhere."""

    def __init__(self, binding: OptionBinding, *changed: SignalInstance) -> None:
        super().__init__()
        self._binding, self._values = binding, list(binding.option.choices)
        named(self, binding.name, binding.option.help)
        for value, title in binding.option.choices.items():
            self.addItem(title, str(value))
        self.setMaxVisibleItems(len(self._values))
        self._show()
        self.currentIndexChanged.connect(self._chosen)
        for signal in changed:
            signal.connect(self._show)

    def _chosen(self, place: int) -> None:
        self._binding.set(self._values[place])

    def _show(self) -> None:
        items = self.model()
        assert isinstance(items, QStandardItemModel)
        for place, value in enumerate(self._values):
            items.item(place).setEnabled(self._binding.offers(value))
        with QSignalBlocker(self):
            self.setCurrentIndex(self.findData(str(self._binding.shown_value())))


class OptionCheckBox(QCheckBox):
    """The check box of an option that is a switch."""

    def __init__(self, binding: OptionBinding, changed: SignalInstance) -> None:
        super().__init__(binding.option.title)
        self._binding = binding
        named(self, binding.name, binding.option.help)
        self._show()
        self.toggled.connect(binding.set)
        changed.connect(self._show)

    def _show(self) -> None:
        with QSignalBlocker(self):
            self.setChecked(self._binding.shown_value())


class OptionField(QComboBox):
    """A list of an option's choices, into which any other value can be typed."""

    problem_changed = Signal()

    def __init__(self, binding: OptionBinding, changed: SignalInstance) -> None:
        super().__init__(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self._binding, self._value = binding, binding.get()
        self.problem = ""
        """Why the text is no value. Meanwhile the option keeps its last good one."""
        named(self, binding.name, binding.option.help)
        self.setCompleter(None)  # type: ignore[arg-type]  # it would turn a typed 2 into 25cm
        self.addItems(list(binding.option.choices.values()))
        self._write_value()
        self.editTextChanged.connect(self._typed)
        changed.connect(self._show)

    def focusInEvent(self, event: QFocusEvent) -> None:
        """What is typed next replaces the text, even after the click that gave it the keyboard."""
        super().focusInEvent(event)
        if event.reason() == Qt.FocusReason.MouseFocusReason and (field := self.lineEdit()):
            QTimer.singleShot(0, field, field.selectAll)

    def _write_value(self) -> None:
        text = self._binding.option.choices.get(self._value, str(self._value))
        self.setCurrentIndex(self.findText(text))
        self.setEditText(text)

    def _typed(self, text: str) -> None:
        option, text, before = self._binding.option, text.strip(), self.problem
        by_title = {title.lower(): value for value, title in option.choices.items()}
        try:
            self._value, self.problem = option.read(by_title.get(text.lower(), text)), ""
        except InputError as error:
            self.problem = str(error)
        if self._value != self._binding.get():
            self._binding.set(self._value)
        if self.problem != before:
            self.problem_changed.emit()

    def _show(self) -> None:
        if self._value != self._binding.get():  # otherwise the text stays as it is being typed
            self._value, self.problem = self._binding.get(), ""
            with QSignalBlocker(self):
                self._write_value()


def control_for(binding: OptionBinding, changed: SignalInstance) -> QWidget:
    """A check box for a switch, a field for an option that parses a text, and else a list."""
    if binding.option.is_switch:
        return OptionCheckBox(binding, changed)
    if binding.option.parse and isinstance(binding.option.default, str):
        return OptionField(binding, changed)
    return OptionCombo(binding, changed)
