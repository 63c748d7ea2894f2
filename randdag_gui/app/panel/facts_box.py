"""The facts of a graph, each a link that lights the part which bears it out."""

from functools import partial

from PySide6.QtWidgets import QGridLayout, QWidget

from randdag_gui.app.panel.link import Link
from randdag_gui.app.state.jobs import Channel, Importance, Jobs
from randdag_gui.app.state.selection import Selection
from randdag_gui.base.phrases import counted
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.questions import TOO_COSTLY, Fact, Question, facts_of

_PATIENCE_SECONDS = 10
_TIPS = {
    Question.SOURCES: "The vertices without an in-edge. Click to light them",
    Question.SINKS: "The vertices without an out-edge. Click to light them",
    Question.COMPONENTS: "The pieces, whatever the edges' directions. Each click lights the next",
    Question.LONGEST_PATH: "The number of edges on a longest path. Click to light one",
    Question.WIDTH: "The most vertices with no path between any two: a largest antichain. Click to light one",
    Question.IMPLIED_EDGES: (
        "The edges whose ends a longer path, or an earlier edge, also joins. Click to light them"
    ),
}


def _in_words(question: Question, value: int) -> str:
    if question in (Question.LONGEST_PATH, Question.WIDTH):
        return f"{question} {value:,}"
    return counted(value, question.removesuffix("s"))


class FactsBox(QWidget):
    """Six facts in two columns, filled in from the background as they are found."""

    def __init__(self, jobs: Jobs, selection: Selection) -> None:
        super().__init__()
        self._finding, self._selection = Channel(jobs, Importance.SIDE), selection
        self._dag: Dag | None = None
        self.facts: dict[Question, Fact] = {}
        self.links = {question: Link(partial(self._clicked, question)) for question in _TIPS}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        for place, link in enumerate(self.links.values()):
            link.setCheckable(True)
            link.setMinimumWidth(1)  # long numbers must not widen the box
            grid.addWidget(link, place % 3, place // 3)
        grid.setColumnMinimumWidth(0, self.fontMetrics().horizontalAdvance("00 components  "))
        grid.setColumnStretch(1, 1)
        selection.part_changed.connect(self._show_lit)
        self._show_unanswered("–", "There is no graph")

    def follow(self, dag: Dag | None) -> None:
        """Show this graph's facts. With None, also stop any work on the last one's."""
        if dag is not self._dag:
            self._dag, self.facts = dag, {}
            self._find()
            self._show_lit()

    def _find(self) -> None:
        dag = self._dag
        if dag is None:
            self._finding.drop()
            self._show_unanswered("–", "There is no graph")
            return
        self._show_unanswered("…", "This is being worked out")
        self._finding.stream(
            "Measuring the graph",
            lambda: facts_of(dag, _PATIENCE_SECONDS),
            self._arrived,
            lambda message: self._show_unanswered("?", message),
            lambda: self._show_unanswered("?", "This was cancelled. Click to work it out"),
        )

    def _show_unanswered(self, sign: str, tip: str) -> None:
        for question, link in self.links.items():
            if question not in self.facts:
                link.say(f"{question} {sign}", tip)
                link.setEnabled(self._dag is not None)

    def _arrived(self, fact: Fact) -> None:
        question, link = fact.question, self.links[fact.question]
        if self.facts.setdefault(question, fact) is not fact:  # known before a Cancel, and perhaps lit
            return
        if fact.value is None:
            tip = f"Finding the {question} is {TOO_COSTLY} with this many vertices and edges"
            link.say(f"{question.split()[0]}: {TOO_COSTLY}", tip)
        else:
            words = _in_words(question, fact.value)
            is_long = question is Question.IMPLIED_EDGES and fact.value >= 10_000  # too long for its column
            link.say(words.removesuffix(" edges") if is_long else words, f"{words}\n{_TIPS[question]}")
        link.setEnabled(bool(fact.witnesses))

    def _lit_place(self, question: Question) -> int | None:
        """Which of the fact's witnesses is the lit part."""
        fact, part = self.facts.get(question), self._selection.part
        titles = [witness.title for witness in fact.witnesses] if fact and part else []
        return titles.index(part.title) if part and part.title in titles else None

    def _clicked(self, question: Question) -> None:
        if fact := self.facts.get(question):
            lit = self._lit_place(question)
            following = 0 if lit is None else lit + 1
            self._selection.light(fact.witnesses[following] if following < len(fact.witnesses) else None)
        elif not self._finding.running:
            self._find()
        self._show_lit()

    def _show_lit(self) -> None:
        for question, link in self.links.items():
            link.setChecked(self._lit_place(question) is not None)
