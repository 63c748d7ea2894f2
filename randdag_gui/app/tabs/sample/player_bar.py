"""The controls of the step player, with the sentence of the frame on screen."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QSlider, QWidget

from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.tabs.sample.board_view import BoardView
from randdag_gui.app.widgets.controls import (
    ElidedLabel,
    button,
    column,
    combo,
    holding,
    label,
    named,
    row,
    rule,
    select,
)
from randdag_gui.drawing.view_options import SHOW_ALGORITHM
from randdag_gui.teaching.animations.board import Board
from randdag_gui.teaching.animations.frames import AnimationFrame

_SPEEDS = {"3200": "0.5×", "1600": "1×", "800": "2×", "400": "4×", "100": "16×"}
"""By the milliseconds that a frame stays."""


class PlayerBar(QWidget):
    """Holds an animation's frames, knows which one is on show, and plays them."""

    moved = Signal()
    """Another frame is on show."""
    stepped = Signal(int)
    """The user, or Play, has gone to this frame."""
    board_changed = Signal()

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.frames: Sequence[AnimationFrame] = ()
        self._algorithm: Sequence[str] = ()
        self._with_matrix = self._with_formula = True
        self.board_view = BoardView(preferences)
        """The tab places it, beside the drawing."""
        self.show_algorithm = named(QCheckBox("Algorithm"), "Show the algorithm", SHOW_ALGORITHM.help)
        self.show_algorithm.toggled.connect(self._set_board)
        preferences.changed.connect(self.board_view.update)
        self.sentence, self.tally = label("", "sentence", wrap=True), ElidedLabel("tally")
        self.sentence.setAlignment(Qt.AlignmentFlag.AlignCenter)
        # The longest sentence lies unseen under the current one, so that the bar keeps its height.
        self._longest = label("", "sentence", wrap=True)
        policy = self._longest.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self._longest.setSizePolicy(policy)
        self._longest.hide()
        sentences = QGridLayout()
        for sentence in (self._longest, self.sentence):
            sentences.addWidget(sentence, 0, 0)
        self.slider = named(QSlider(Qt.Orientation.Horizontal), "Step", "Drag to any step")
        self.slider.setPageStep(1)
        self.counter = label("", "tally")
        progress = row(self.tally, self.counter, grows=self.tally)
        self.play = button("Play", "Play or pause (Ctrl+Space)", self.toggle)
        self.speed = combo("Speed", "How fast it plays", _SPEEDS)
        select(self.speed, "1600")
        arrow = partial(button, role="arrow")
        steps = (
            arrow("«", "The first step (Home on the slider)", lambda: self.go_to(0), "First step"),
            arrow("‹", "One step back (Page Up)", lambda: self.step(-1), "Step back"),
            self.play,
            arrow("›", "One step forward (Page Down)", lambda: self.step(1), "Step forward"),
            arrow(
                "»", "The last step (End on the slider)", lambda: self.go_to(len(self.frames)), "Last step"
            ),
        )
        self.export = button("Export…", "Save the animation as a GIF or as numbered frames")
        self.leave = button("Close", "Leave the step player")
        self.controls = holding(
            row(*steps, self.slider, self.speed, self.show_algorithm, self.export, self.leave, spacing=4)
        )
        body = holding(column(sentences, progress, self.controls, margin=6, spacing=3))
        self.setLayout(column(rule(), body, spacing=0))
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._tick)
        self.speed.currentIndexChanged.connect(lambda: self._timer.setInterval(self.milliseconds))
        self.slider.valueChanged.connect(self._show)
        self.slider.valueChanged.connect(self.stepped)
        self.slider.sliderPressed.connect(self.pause)
        self.hide()

    @property
    def frame(self) -> AnimationFrame | None:
        return self.frames[self.slider.value()] if self.frames else None

    @property
    def has_more_steps(self) -> bool:
        return self.slider.value() < len(self.frames) - 1

    @property
    def milliseconds(self) -> int:
        return int(self.speed.currentData())

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def load(self, frames: Sequence[AnimationFrame], algorithm: Sequence[str] = (), step: int = 0) -> None:
        """With no frames, the views show the whole sample."""
        self.pause()
        self.frames, self._algorithm = frames, algorithm
        with QSignalBlocker(self.slider):
            self.slider.setRange(0, max(0, len(frames) - 1))
            self.slider.setValue(step)
        self._set_board()
        self._show()

    def show_step(self, step: int) -> None:
        """Go to a frame that the user did not choose just now."""
        if min(step, self.slider.maximum()) != self.slider.value():
            with QSignalBlocker(self.slider):
                self.slider.setValue(step)
            self._show()

    def _set_board(self) -> None:
        algorithm = self._algorithm if self.show_algorithm.isChecked() else ()
        self.board_view.board = Board(self.frames, algorithm, self._with_formula)
        self.board_view.update()
        self.board_changed.emit()

    def set_formula_shown(self, shown: bool) -> None:
        if shown != self._with_formula:
            self._with_formula = shown
            self._set_board()

    def set_matrix_shown(self, shown: bool) -> None:
        """The sentences speak of the matrix only while it is on show."""
        self._with_matrix = shown
        self._longest.setText(max((frame.words(shown) for frame in self.frames), key=len, default=""))
        self.sentence.setText(self.frame.words(shown) if self.frame else "")

    def _show(self) -> None:
        frame = self.frame
        self.sentence.setText(frame.words(self._with_matrix) if frame else "")
        self.tally.setText(frame.tally if frame else "")
        self.counter.setText(f"{self.slider.value() + 1} / {len(self.frames)}" if frame else "")
        self.board_view.place = self.slider.value()
        self.board_view.update()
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
