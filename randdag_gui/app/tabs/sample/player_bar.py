"""The controls of the step player, with the sentence and the bars of the frame on screen."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QHelpEvent
from PySide6.QtWidgets import QSlider, QToolTip, QWidget

from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.widgets.controls import (
    ElidedLabel,
    button,
    column,
    combo,
    holding,
    label,
    named,
    plain_tooltip,
    row,
    rule,
    select,
)
from randdag_gui.app.widgets.strip import Strip
from randdag_gui.base.words import digits
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marks import Marks, Rect
from randdag_gui.teaching import frame_marks
from randdag_gui.teaching.frames import Frame

_SPEEDS = {"3200": "0.5×", "1600": "1×", "800": "2×", "400": "4×", "100": "16×"}
"""By the milliseconds that a frame stays."""


class PlayerBar(QWidget):
    """Holds an animation's frames, knows which one is on show, and plays them."""

    moved = Signal()
    export_requested = Signal()
    close_requested = Signal()

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self._preferences = preferences
        self.frames: Sequence[Frame] = ()
        self.bars = Strip(preferences, 112, self._bar_marks)
        self.bars.installEventFilter(self)
        self.sentence, self.tally = label("", "sentence", wrap=True), ElidedLabel("tally")
        self.sentence.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.slider = named(QSlider(Qt.Orientation.Horizontal), "Step", "Drag to any step")
        self.slider.setPageStep(1)
        self.counter = label("", "tally")
        progress = row(self.tally, self.counter)
        progress.setStretch(0, 1)
        self.play = button("Play", "Play or pause (Ctrl+Space)", self.toggle)
        self.speed = combo("Speed", "How fast it plays", _SPEEDS)
        select(self.speed, "1600")
        arrows = [
            button("«", "The first step (Home on the slider)", lambda: self.go_to(0), "First step"),
            button("‹", "One step back (Page Up)", lambda: self.step(-1), "Step back"),
            button("›", "One step forward (Page Down)", lambda: self.step(1), "Step forward"),
            button(
                "»", "The last step (End on the slider)", lambda: self.go_to(len(self.frames)), "Last step"
            ),
        ]
        for arrow in arrows:
            arrow.setProperty("role", "arrow")
        export = button(
            "Export…", "Save the animation as a GIF or as numbered frames", self.export_requested.emit
        )
        close = button("Close", "Leave the step player", self.close_requested.emit)
        self.controls = holding(
            row(
                *arrows[:2],
                self.play,
                *arrows[2:],
                self.slider,
                self.speed,
                export,
                close,
                spacing=4,
            )
        )
        self.setLayout(
            column(
                self.bars,
                rule(),
                holding(column(self.sentence, progress, self.controls, margin=6, spacing=3)),
                spacing=0,
            )
        )
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._tick)
        self.speed.currentIndexChanged.connect(lambda: self._timer.setInterval(self.milliseconds))
        self.slider.valueChanged.connect(self._show)
        self.slider.sliderPressed.connect(self.pause)
        self.hide()

    @property
    def frame(self) -> Frame | None:
        return self.frames[self.slider.value()] if self.frames else None

    @property
    def milliseconds(self) -> int:
        return int(self.speed.currentData())

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def load(self, frames: Sequence[Frame]) -> None:
        """With no frames, the views show the whole sample."""
        self.pause()
        self.slider.setValue(0)
        self.frames = frames
        self.slider.setRange(0, max(0, len(frames) - 1))
        if frames:
            self.bars.setVisible(any(frame.bars for frame in frames))
        self._show()

    def _show(self) -> None:
        frame = self.frame
        self.sentence.setText(frame.sentence if frame else "")
        self.tally.setText(frame.tally if frame else "")
        self.counter.setText(f"{self.slider.value() + 1} / {len(self.frames)}" if frame else "")
        self.bars.update()
        self.moved.emit()

    def go_to(self, place: int) -> None:
        self.pause()
        self.slider.setValue(place)

    def step(self, step: int) -> bool:
        place = self.slider.value()
        self.go_to(place + step)
        return self.slider.value() != place

    def pause(self) -> None:
        self._timer.stop()
        self.play.setText("Play")

    def toggle(self) -> None:
        if self.playing or not self.frames:
            self.pause()
            return
        if self.slider.value() == self.slider.maximum():
            self.slider.setValue(0)
        self._timer.start(self.milliseconds)
        self.play.setText("Pause")

    def _tick(self) -> None:
        self.slider.setValue(self.slider.value() + 1)
        if self.slider.value() == self.slider.maximum():
            self.pause()

    def _bar_marks(self, look: Look, area: Rect) -> Marks:
        return frame_marks.as_bars(self.frame, look, area) if self.frame else iter(())

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        """A bar's tooltip gives its probability exactly."""
        if event.type() != QEvent.Type.ToolTip or not isinstance(event, QHelpEvent) or not self.frame:
            return False
        for bar, x, pitch in frame_marks.shown_bars(self.frame, self._preferences.look(), self.bars.area()):
            if abs(event.x() - x) <= pitch / 2:
                exact = " / ".join(map(digits, bar.probability.as_integer_ratio()))
                QToolTip.showText(event.globalPos(), plain_tooltip(f"{bar.label}: {exact}"), self.bars)
        return True
