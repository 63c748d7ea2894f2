"""A parameter that is either a number or free."""

import math

from PySide6.QtCore import QEvent, QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QCheckBox, QSlider, QSpinBox, QWidget

from randdag_gui.app.widgets.controls import column, label, named, row

_STEPS = 1000
_LONGEST_EVEN = 100
"""Up to such a range the slider has a place for each value. A longer one is spread over `_STEPS`."""
_KNEE = 5
"""On a long range the slider is even for about so many values, and logarithmic after them."""


class _Switch(QCheckBox):
    """A check box whose underlined letter asks for the number, where a plain one would untick itself."""

    wanted = Signal()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Shortcut:
            self.wanted.emit()
            return True
        return super().event(event)


class NumberField(QWidget):
    """A check box that fixes a parameter, with a box and a slider for its value and a hint of its range."""

    changed = Signal()

    def __init__(self, title: str, noun: str, least: int, most: int) -> None:
        super().__init__()
        self._range = (least, most)
        self._reported: int | None = None
        self.fixed = named(
            _Switch(title), f"Fix the number of {noun}", f"Fix the number of {noun}, or leave it free"
        )
        self.box = named(QSpinBox(minimum=least, maximum=most), f"Number of {noun}", f"The number of {noun}")
        self.box.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.box.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 9) + 30)
        self.fixed.wanted.connect(self._start_typing)
        self.slider = named(
            QSlider(Qt.Orientation.Horizontal), f"Slide the number of {noun}", f"Slide the number of {noun}"
        )
        self.slider.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # the box beside it serves the keyboard
        self._any, self.hint = label("any", "hint"), label("", "hint")
        self._any.setMinimumHeight(self.box.sizeHint().height())
        self.hint.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.hint.setMinimumWidth(self.box.width())
        self.setLayout(
            column(row(self.fixed, None, self.box, self._any), row(self.slider, self.hint), spacing=2)
        )
        self.fixed.toggled.connect(self._edited)
        self.box.valueChanged.connect(self._edited)
        self.slider.valueChanged.connect(lambda place: self.box.setValue(self._value_at(place)))
        self._refresh()

    def value(self) -> int | None:
        return self.box.value() if self.fixed.isChecked() else None

    def set_value(self, value: int | None, otherwise: int | None = None) -> None:
        """Set it without a signal. A free parameter remembers `otherwise`, for when it is fixed again."""
        with QSignalBlocker(self.fixed), QSignalBlocker(self.box):
            self.fixed.setChecked(value is not None)
            number = otherwise if value is None else value
            if number is not None and number != self.box.value():
                self.box.setValue(number)
        self._reported = value
        self._refresh()

    def set_range(self, low: int, high: int, hint: str) -> None:
        """The slider's reach. The box takes any number, so that an empty family can be explained."""
        self._range = (low, max(low, high))
        self.hint.setText(hint)
        self._refresh()

    def _value_at(self, place: int) -> int:
        """On a long range the slider is finer at the low end, where the sparse graphs are."""
        low, high = self._range
        span = high - low
        return low + (
            place
            if span <= _LONGEST_EVEN
            else round(_KNEE * math.expm1(place / _STEPS * math.log1p(span / _KNEE)))
        )

    def _start_typing(self) -> None:
        self.fixed.setChecked(True)
        self.box.setFocus(Qt.FocusReason.ShortcutFocusReason)
        self.box.selectAll()

    def _edited(self) -> None:
        self._refresh()
        if self.value() != self._reported:  # Enter reports the same number again
            self._reported = self.value()
            self.changed.emit()

    def _refresh(self) -> None:
        fixed, (low, high) = self.fixed.isChecked(), self._range
        self.box.setVisible(fixed)
        self._any.setVisible(not fixed)
        self.slider.setEnabled(fixed)
        span, above = high - low, max(0, self.box.value() - low)
        with QSignalBlocker(self.slider):
            self.slider.setRange(0, span if span <= _LONGEST_EVEN else _STEPS)
            self.slider.setSingleStep(1 if span <= _LONGEST_EVEN else 10)
            self.slider.setPageStep(max(1, self.slider.maximum() // 10))
            if self._value_at(self.slider.value()) != self.box.value():
                share = math.log1p(above / _KNEE) / math.log1p(max(span, 1) / _KNEE)
                self.slider.setValue(above if span <= _LONGEST_EVEN else round(_STEPS * min(1, share)))
