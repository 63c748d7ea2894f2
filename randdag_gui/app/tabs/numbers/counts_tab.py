"""The Counts tab: tables of exact numbers, and charts of their growth."""

from dataclasses import replace

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QLineEdit, QStackedWidget

from randdag_gui.app.files.exporter import Exporter
from randdag_gui.app.state.jobs import Jobs
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.tabs.numbers.chart_area import ChartArea
from randdag_gui.app.tabs.numbers.table_model import NumberTableModel
from randdag_gui.app.tabs.numbers.table_view import NumberTableView
from randdag_gui.app.tabs.tab import FamilyTab
from randdag_gui.app.widgets.controls import (
    ElidedLabel,
    button,
    choose,
    column,
    combo_for,
    holding,
    label,
    named,
    row,
    set_quietly,
    spin_box,
)
from randdag_gui.base.number_table import cell_text
from randdag_gui.drawing.marks import Figure
from randdag_gui.specs.spec import Spec
from randdag_gui.teaching.lessons.lesson_files import LessonPage
from randdag_gui.teaching.lessons.tab_options import COUNTS
from randdag_gui.teaching.statistics import charts, count_views
from randdag_gui.teaching.statistics.count_views import COUNT_VIEWS, CountResult


class CountsTab(FamilyTab):
    """Shows one of the tables or charts of exact numbers, for the panel's family."""

    chosen = Signal(object)
    """The family of a cell."""

    def __init__(self, jobs: Jobs, preferences: Preferences, exporter: Exporter) -> None:
        super().__init__(jobs, preferences, exporter)
        self.result: CountResult | None = None
        self.mode = combo_for(COUNTS)
        self.last = spin_box("Largest n", "The last number of vertices", 2, 99)
        self.caption = ElidedLabel("tally")
        self.model = NumberTableModel(self)
        self.table = named(
            NumberTableView(self.model, preferences),
            "Table",
            "Double-click a count to sample its graphs. The colours compare the counts that are in view.",
        )
        self.exact = named(
            QLineEdit(readOnly=True, maxLength=10**6),
            "Exact value",
            "Every digit of the current cell; Ctrl+C copies the selected cells",
        )
        self.exact.setPlaceholderText("Click a cell for all its digits")
        self.area, self._stack = ChartArea(jobs, preferences), QStackedWidget()
        self.area.failed.connect(self.notice.say)
        self._exact_row = holding(row(label("Exact"), self.exact, margin=6))
        self._stack.addWidget(holding(column(self.table, self._exact_row, spacing=0)))
        self._stack.addWidget(self.area)
        export = button("Export…", "Save the numbers as CSV or LaTeX, or the chart as a picture", self.export)
        self.arrange(
            [label("Show"), self.mode, label("  up to n ="), self.last, None, export],
            self._stack,
            self.caption,
        )
        self.mode.currentIndexChanged.connect(self._restart)
        self.last.valueChanged.connect(self.refresh)
        self.table.selectionModel().currentChanged.connect(self._show_exact)
        self.table.doubleClicked.connect(self._choose)
        self.table.activated.connect(self._choose)
        preferences.changed.connect(self._follow_look)
        self._follow_look()

    def _follow_look(self) -> None:
        size = round(12 * self.preferences.look().weight)
        self._exact_row.setStyleSheet(f"font-size: {size}px;" if self.preferences.enlargement else "")

    def set_family(self, spec: Spec | None, seed: int) -> None:
        if spec and spec != self.spec:
            self._suggest_size(spec)
        super().set_family(spec, 0)

    def _suggest_size(self, spec: Spec) -> None:
        name = self.mode.currentData()
        set_quietly(self.last, count_views.usual_size(name, spec), COUNT_VIEWS[name].most)

    def _restart(self) -> None:
        if self.spec:
            self._suggest_size(self.spec)
        self.refresh()

    @property
    def settled(self) -> bool:
        return self.area.settled

    def set_up_for(self, page: LessonPage) -> None:
        choose(self.mode, page.settings[COUNTS])

    def clear(self) -> None:
        self.result = None
        self.model.load(None)
        self.area.set_charts(())
        self.exact.setText("")
        self.caption.setText("")

    def start(self, spec: Spec) -> None:
        view, spec = COUNT_VIEWS[self.mode.currentData()], replace(spec, n=self.last.value())
        self.fill("Counting", lambda: iter([view.make(spec)]), self._show)

    def _show(self, result: CountResult) -> None:
        self.result = result
        self.caption.setText(result.caption)
        self._stack.setCurrentIndex(bool(result.charts))
        self.area.set_charts(result.charts)
        self.model.load(result.table, heat=self.mode.currentData() in ("edges", "sources"))
        if self.spec and self.model.heat:
            self._open_on_family(self.spec, result)

    def _open_on_family(self, spec: Spec, result: CountResult) -> None:
        last = len(result.table.rows)
        if spec.n and spec.n > last:
            self.caption.setText(f"The table stops before the panel's n = {spec.n:,}. {result.caption}")
        row, column = count_views.family_cell(spec, self.mode.currentData())
        index = self.model.index(column, row)
        if index.isValid() and spec.n:
            self.table.open_on(index)

    def _show_exact(self, index: QModelIndex) -> None:
        self.exact.setText(cell_text(self.model.cell(index)) if index.isValid() else "")
        self.exact.setCursorPosition(0)

    def _choose(self, index: QModelIndex) -> None:
        if self.spec and self.model.heat and index.isValid() and self.model.cell(index) and self.isVisible():
            self.chosen.emit(
                count_views.cell_family(self.spec, self.mode.currentData(), index.column(), index.row())
            )

    def figure(self) -> Figure | None:
        if not (self.result and self.result.charts):
            return None
        return charts.figure(self.result.charts, self._exporter.look(), "", self.result.table.title)

    def export(self) -> None:
        self._exporter.save_results(
            self.mode.currentData(), self.figure(), self.result.table if self.result else None
        )

    def copy(self) -> None:
        if figure := self.figure():
            self._exporter.copy_figure(figure)
        else:
            QGuiApplication.clipboard().setText(
                self.model.as_text(self.table.selectionModel().selectedIndexes())
            )
