"""The panel in which a family and a seed are chosen."""

import bisect
import contextlib
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QRegularExpression, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QRegularExpressionValidator
from PySide6.QtWidgets import QCheckBox, QFrame, QLineEdit, QScrollArea, QWidget

from randdag_gui.app.panel.number_field import NumberField
from randdag_gui.app.panel.rank_box import RankBox
from randdag_gui.app.panel.size_box import SizeBox
from randdag_gui.app.state.jobs import Jobs
from randdag_gui.app.widgets.controls import (
    Notice,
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
from randdag_gui.base.errors import InputError
from randdag_gui.family.limits import MAX_FAMILY_VERTICES
from randdag_gui.family.methods import METHODS
from randdag_gui.family.parameters import NO_UNLABELLED_DEGREES, can_be_compacted, make_spec, takes_in_degrees
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.models import Model
from randdag_gui.specs.degrees import UNBOUNDED, Degrees
from randdag_gui.specs.feasibility import (
    MAX_REPEATED_EDGES,
    edge_range,
    is_empty,
    is_feasible,
    source_range,
    vertex_range,
)
from randdag_gui.specs.spec import Spec

_QUICK_VERTICES = 300
"""Up to so many vertices, it is quick to find the numbers of edges that a family lacks."""
_WIDEST_HOLE = 8
"""How far from a number of edges that it lacks another is looked for."""
_SLIDER_EDGES, _SLIDER_SOURCES = 1500, 20
"""How far the sliders reach while the number of vertices is free."""


class Request(NamedTuple):
    """All that the panel's fields say at one moment."""

    spec: Spec
    method: str | None
    """None is the automatic one."""
    seed: int | None


class ParameterPanel(QWidget):
    """The fields of a family, a method and a seed. It only reports edits; `SamplingControl` acts on them."""

    changed = Signal()
    sample_requested = Signal()

    def __init__(self, jobs: Jobs, selection_box: QWidget, facts_box: QWidget) -> None:
        """The two boxes, which describe the graph on screen, go under the family's fields."""
        super().__init__()
        self._edges_per_vertex: float | None = None
        """The proportion that Edges keeps when Vertices changes, until the user sets Edges."""
        self.model = combo(
            "Model", "What makes two graphs the same", {model: model.heading for model in Model}
        )
        self.vertices = NumberField("&Vertices", "vertices", 1, MAX_FAMILY_VERTICES)
        self.edges = NumberField("Ed&ges", "edges", 0, MAX_FAMILY_VERTICES**2 // 2)
        self.sources = NumberField("S&ources", "sources", 1, MAX_FAMILY_VERTICES)
        self.degrees = named(
            QLineEdit(placeholderText="any"), "Out-degrees", "The allowed out-degrees, as in 0-3 or 0,2,5-7"
        )
        self.in_degrees = named(
            QLineEdit(placeholderText="any"), "In-degrees", "The allowed numbers of parents, as in 0-3 or 0,2"
        )
        self.one_sink = named(QCheckBox("One sin&k"), "One sink", "Exactly one vertex has no out-edge")
        self.connected = named(
            QCheckBox("&Connected"), "Connected", "In one piece, whatever the edges' directions"
        )
        self.compacted = named(
            QCheckBox("Compacted"),
            "Compacted",
            "No two vertices have the same list of children. It needs a single out-degree, such as 2",
        )
        self.compacted.hide()
        self._no_degrees = label(NO_UNLABELLED_DEGREES, "hint", wrap=True)
        self.rank_box = RankBox(jobs)
        self.size_box = SizeBox(jobs, lambda: self.rank_box.rank_digits)
        self.problem = Notice()
        self.caveat = Notice()
        """How the fields differ from the graph on screen."""
        self._degrees_set_aside: tuple[str, bool] | None = None
        self.method = combo(
            "Method", "The sampling algorithm", {"": "Automatic", **{m: m.capitalize() for m in METHODS}}
        )
        self.seed = named(
            QLineEdit(), "Seed", "The same seed and parameters give the same graph. Type one and press Enter"
        )
        self.seed.setValidator(QRegularExpressionValidator(QRegularExpression("[0-9]{0,19}"), self))
        self.lock = named(QCheckBox("Lock"), "Lock the seed", "Keep this seed for the next samples")
        self.sample = button(
            "Sample", "Draw a new graph (Ctrl+R)", self.sample_requested.emit, role="primary"
        )
        self.back = button("‹", "The previous graph (Alt+Left)", name="Back", role="arrow")
        self.forward = button("›", "The next graph (Alt+Right)", name="Forward", role="arrow")
        self._arrange(selection_box, facts_box)

        self.vertices.changed.connect(self._keep_proportion)
        self.edges.changed.connect(self._end_proportion)
        for signal in (
            *(field.changed for field in (self.vertices, self.edges, self.sources)),
            self.method.currentIndexChanged,
            self.model.currentIndexChanged,
            self.degrees.textEdited,
            self.in_degrees.textEdited,
            self.one_sink.toggled,
            self.connected.toggled,
            self.compacted.toggled,
        ):
            signal.connect(self._edited)
        self.seed.returnPressed.connect(self._seed_entered)

    def _arrange(self, selection_box: QWidget, facts_box: QWidget) -> None:
        def titled(title: str, *widgets: QWidget) -> QWidget:
            caption = label(title)
            caption.setBuddy(widgets[0])
            caption.setMinimumWidth(self.fontMetrics().horizontalAdvance("Out-degrees "))
            return holding(row(caption, *widgets, grows=widgets[0]))

        for arrow in (self.back, self.forward):
            arrow.setFixedHeight(34)
        self._in_degrees_row = titled("In-degrees", self.in_degrees)
        self._in_degrees_row.hide()
        family = column(
            titled("Model", self.model),
            self.vertices,
            self.edges,
            self.sources,
            titled("Out-degrees", self.degrees),
            self._in_degrees_row,
            row(self.one_sink, self.connected),
            self.compacted,
            self._no_degrees,
            rule(),
            self.problem,
            counts := holding(column(self.size_box, self.rank_box, spacing=10)),
            None,
            margin=12,
            spacing=10,
        )
        scroller = QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroller.setWidget(holding(family))
        buttons = row(self.back, self.sample, self.forward)
        sampling = column(
            self.caveat,
            titled("Method", self.method),
            titled("Seed", self.seed, self.lock),
            buttons,
            margin=12,
            spacing=8,
        )
        # Outside the scroller, so that on a small screen the links stay in sight.
        facts = holding(column(label("This graph", "section"), facts_box, spacing=2))
        self.answers = counts, facts
        """The parts that could give the answer to a lesson's question away."""
        graph = column(selection_box, facts, spacing=8)
        graph.setContentsMargins(12, 8, 12, 8)
        self.setLayout(
            column(scroller, rule(), holding(graph), rule(), holding(sampling), spacing=0, grows=scroller)
        )
        self.setFixedWidth(max(270, self.fontMetrics().horizontalAdvance("0" * 35)))

    @property
    def chosen_model(self) -> Model:
        return Model(self.model.currentData())

    def _degrees(self) -> Degrees:
        return Degrees.parse(self.degrees.text().strip() or None).restricted(None, self.one_sink.isChecked())

    def _in_degrees(self) -> Degrees:
        """While the field is hidden, its text is kept and does not apply."""
        applies = takes_in_degrees(self.chosen_model)
        return Degrees.parse((self.in_degrees.text().strip() or None) if applies else None, "in-degree")

    def _is_compacted(self) -> bool:
        """While the box is hidden, its tick is kept and does not apply."""
        return self.compacted.isChecked() and self.chosen_model.repeats_edges

    def _limits_in_degrees(self) -> bool:
        try:
            return self._in_degrees() != Degrees()
        except InputError:
            return False

    def _limits(self) -> Spec:
        """The model, k and degrees for the ranges, which leave out a field that makes no sense."""
        model, k = self.chosen_model, self.sources.value()
        limits = Spec(model, k=k)
        with contextlib.suppress(InputError):
            limits = Spec(model, k=k, degrees=self._degrees())
            limits = make_spec(model, 1, None, k, limits.degrees, in_degrees=self._in_degrees())
        return limits

    def spec(self) -> Spec:
        """Raises InputError if the fields make no sense."""
        numbers = (self.vertices.value(), self.edges.value(), self.sources.value())
        return make_spec(
            self.chosen_model,
            *numbers,
            self._degrees(),
            self.connected.isChecked(),
            self._in_degrees(),
            self._is_compacted(),
        )

    def method_name(self) -> str | None:
        return self.method.currentData() or None

    def typed_seed(self) -> int | None:
        return int(self.seed.text()) if self.seed.text() else None

    def request(self) -> Request:
        """Raises InputError if the fields make no sense."""
        return Request(self.spec(), self.method_name(), self.typed_seed())

    def keeps_seed(self) -> bool:
        """Whether the next sample takes the seed in the field: it is locked, or newly typed."""
        return self.lock.isChecked() or self.seed.isModified()

    def ask_for_seed(self, seed: int | None) -> None:
        """Have the next sample take this seed, as if it had been typed."""
        if seed is not None:
            self.seed.setText(str(seed))
        self.seed.setModified(seed is not None)

    def show_seed(self, seed: int | None) -> None:
        """Show the open graph's seed. If it has none, only a locked seed stays in the field."""
        if seed is not None or not self.lock.isChecked():
            self.seed.setText("" if seed is None else str(seed))

    def show_spec(self, spec: Spec, method: str | None = None) -> None:
        """Set the fields, without asking for a sample."""
        self._degrees_set_aside = None
        is_new = (spec.n, spec.m) != (self.vertices.value(), self.edges.value())
        if is_new and spec.n != 1:  # a lone vertex has no proportion to give
            self._edges_per_vertex = spec.m / spec.n if spec.n and spec.m is not None else None
        select(self.model, spec.model)
        select(self.method, method or "")
        for field, value in (
            (self.vertices, spec.n),
            (self.edges, spec.m),
            (self.sources, spec.fixed_sources),
        ):
            field.set_value(value)
        # A set without 0 is the same thing as one sink, or one source; show it as that field.
        shown = (
            Degrees.parse(f"0,{spec.degrees}")
            if spec.degrees.one_sink and 1 in spec.degrees
            else spec.degrees
        )
        text = "" if shown.runs == ((0, UNBOUNDED),) else str(shown)
        self.degrees.setText("" if spec.reverses_edges else text)
        self.in_degrees.setText((text or str(spec.degrees)) if spec.reverses_edges else "")
        with QSignalBlocker(self.one_sink), QSignalBlocker(self.connected), QSignalBlocker(self.compacted):
            self.compacted.setChecked(spec.compacted)
            self.connected.setChecked(spec.connected)
            self.one_sink.setChecked(spec.k == 1 if spec.reverses_edges else spec.degrees.one_sink)
        self._show_ranges()

    def suggest(self, dag: Dag) -> None:
        """Have the free parameters start from this graph's values when they are next fixed."""
        for field, value in ((self.vertices, dag.n), (self.edges, dag.m), (self.sources, len(dag.sources))):
            field.set_value(field.value(), value)

    def _seed_entered(self) -> None:
        self.seed.setModified(True)
        self.sample_requested.emit()

    def _end_proportion(self) -> None:
        self._edges_per_vertex = None

    def _keep_proportion(self) -> None:
        n = self.vertices.value()
        if n is None or self._edges_per_vertex is None or self.edges.value() is None:
            return
        wanted, limits = round(self._edges_per_vertex * n), self._limits()
        self.edges.set_value(_edges_near(wanted, n, limits, self.connected.isChecked()))

    def _edited(self) -> None:
        self._show_ranges()
        self.changed.emit()

    def _show_degree_fields(self) -> None:
        """In a model that takes no out-degrees they are emptied, and filled again with the next that does."""
        model = self.chosen_model
        self._in_degrees_row.setVisible(takes_in_degrees(model))
        self.compacted.setVisible(model.repeats_edges)
        usable = model.takes_degrees
        self._no_degrees.setVisible(not usable)
        self.degrees.setEnabled(usable)
        self.one_sink.setEnabled(usable)
        if usable == (self._degrees_set_aside is None):
            return
        text, one_sink = self._degrees_set_aside or ("", False)
        self._degrees_set_aside = None if usable else (self.degrees.text(), self.one_sink.isChecked())
        self.degrees.setText(text)
        with QSignalBlocker(self.one_sink):
            self.one_sink.setChecked(one_sink)

    def _show_ranges(self) -> None:
        self._show_degree_fields()
        connected = self.connected.isChecked()
        n, m, limits = self.vertices.value(), self.edges.value(), self._limits()
        k, degrees, repeats = limits.k, limits.degrees, limits.model.repeats_edges
        least, most = vertex_range(m, k, degrees, connected, MAX_FAMILY_VERTICES, repeats) or (None, None)
        self.vertices.set_range(least or 1, most or MAX_FAMILY_VERTICES, _hint(least, most))
        if n is None:
            self.edges.set_range(0, max(_SLIDER_EDGES, self.edges.box.value()), "")
            self.sources.set_range(1, max(_SLIDER_SOURCES, self.sources.box.value()), "")
            return
        if self._limits_in_degrees():
            sources = (
                (1, 1) if _allows_one_source(n, m, self._in_degrees(), self.one_sink.isChecked()) else None
            )
        else:
            sources = source_range(n, m, degrees, connected, repeats)
        if sources and self._is_compacted() and can_be_compacted(limits.model, degrees):
            sources = _compacted_sources(replace(limits, n=n, compacted=True), *sources)
        edges = edge_range(n, k, degrees, connected, repeats)
        for field, ends in ((self.edges, edges), (self.sources, sources)):
            field.set_range(*(ends or (field.box.minimum(), n)), _hint(*(ends or (None, None))))
        if self._limits_in_degrees():  # no other number can be fixed, but a free one may be any
            self.sources.hint.setText("1, or free" if sources else "must be free")
        if edges and repeats and edges[1] == MAX_REPEATED_EDGES:  # only the program's limit bounds m
            reach = max(n * (n - 1) // 2, 4 * n, 2 * edges[0], self.edges.box.value())
            self.edges.set_range(edges[0], min(reach, edges[1]), f"{edges[0]:,} or more")


def _compacted_sources(spec: Spec, low: int, high: int) -> tuple[int, int] | None:
    """Those of these numbers of sources that leave enough other vertices for the lists to differ."""
    fitting = bisect.bisect(range(low, high + 1), False, key=lambda k: is_empty(replace(spec, k=k)))
    return (low, low + fitting - 1) if fitting else None


def _edges_near(wanted: int, n: int, limits: Spec, connected: bool) -> int:
    """The nearest number of edges that the family allows. Holes are looked for only where that is quick."""
    conditions = (limits.k, limits.degrees, connected, limits.model.repeats_edges)
    low, high = edge_range(n, *conditions) or (wanted, wanted)
    wanted = min(max(wanted, low), high)
    if n > _QUICK_VERTICES:
        return wanted
    near = sorted(
        range(max(low, wanted - _WIDEST_HOLE), min(high, wanted + _WIDEST_HOLE) + 1),
        key=lambda m: abs(m - wanted),
    )
    return next((m for m in near if is_feasible(n, m, *conditions)), wanted)


def _allows_one_source(n: int, m: int | None, in_degrees: Degrees, one_sink: bool) -> bool:
    """With a set of in-degrees, that is the only number of sources that can be fixed."""
    kept = in_degrees.within(1, UNBOUNDED)
    ends = edge_range(n, 1 if one_sink else None, kept) if kept.runs else None
    return ends is not None and (m is None or ends[0] <= m <= ends[1])


def _hint(low: int | None, high: int | None) -> str:
    if low is None:
        return "none fits"
    return f"only {low:,}" if low == high else f"{low:,} to {high:,}"
