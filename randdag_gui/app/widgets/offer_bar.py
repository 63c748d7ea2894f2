"""Calm ways to propose something."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QPushButton, QWidget

from randdag_gui.app.widgets.controls import button, label, row


class OfferBar(QFrame):
    """A sentence with one button to accept and one to decline. It takes no focus and blocks nothing."""

    accepted = Signal()
    declined = Signal()

    def __init__(
        self,
        action: str,
        tip: str,
        parent: QWidget | None,
        refusal: str = "Keep this graph",
        refusal_tip: str = "Leave the graph on screen as it is",
    ) -> None:
        super().__init__(parent)
        self.sentence = label("", wrap=True)
        self.accept = button(action, tip, self.accepted.emit)
        self.decline = button(refusal, refusal_tip, self.declined.emit)
        self.setLayout(row(self.sentence, self.accept, self.decline, margin=6, grows=self.sentence))
        self.accepted.connect(self.hide)
        self.declined.connect(self.hide)
        self.hide()

    def propose(self, sentence: str) -> None:
        self.sentence.setText(sentence)
        self.show()


class ChoiceBar(QFrame):
    """A few words, and a button for each of several things that could be done."""

    def __init__(self, words: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.buttons: list[QPushButton] = []
        self._row = row(
            label(words, wrap=True), None, button("Keep this graph", "Hide this line", self.hide), margin=6
        )
        self.setLayout(self._row)
        self.hide()

    def propose(self, actions: Mapping[str, Callable[[], None]]) -> None:
        for old in self.buttons:
            old.hide()
            old.deleteLater()
        self.buttons = [button(text, text, action) for text, action in actions.items()]
        for offer in self.buttons:
            self._row.insertWidget(self._row.count() - 2, offer)
        self.setVisible(bool(actions))
