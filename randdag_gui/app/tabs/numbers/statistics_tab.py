"""The Statistics tab: a batch in the background, and histograms that fill as it runs."""

from functools import partial

from randdag_gui.app.files.exporter import Exporter
from randdag_gui.app.state.jobs import Channel, Jobs
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.tabs.numbers.chart_area import ChartArea
from randdag_gui.app.tabs.tab import FamilyTab
from randdag_gui.app.widgets.controls import button, choose, combo_for, label, spin_box
from randdag_gui.base.number_table import NumberTable
from randdag_gui.drawing.marks import Figure
from randdag_gui.family.provenance import family_words
from randdag_gui.graph.models import Model
from randdag_gui.specs.spec import Spec
from randdag_gui.teaching.lessons.lesson_files import LessonPage
from randdag_gui.teaching.lessons.tab_options import COMPARE, STATISTICS
from randdag_gui.teaching.statistics import charts, histograms, result_tables, uniformity
from randdag_gui.teaching.statistics.histograms import MeasuredSamples
from randdag_gui.teaching.statistics.measures import Tallies, exact_laws


class StatisticsTab(FamilyTab):
    """Samples a batch of the panel's family, and charts it beside the exact laws."""

    def __init__(self, jobs: Jobs, preferences: Preferences, exporter: Exporter) -> None:
        super().__init__(jobs, preferences, exporter)
        self.batches: list[MeasuredSamples] = []
        self.hits: uniformity.Hits | None = None
        self.laws: dict[Spec, Tallies] = {}
        self.mode, self.compare = combo_for(STATISTICS), combo_for(COMPARE)
        self._laws_channel = Channel(jobs)
        self.samples = spin_box("Samples", "The size of the batch", 10, 10**7)
        self.samples.setSingleStep(1000)
        self.samples.setValue(histograms.USUAL_SAMPLES)
        self.area, self.caption = ChartArea(jobs, preferences), label("", "tally", wrap=True)
        self.area.failed.connect(self.notice.say)
        export = button("Export…", "Save the data as CSV, or the plots as PNG, SVG or PDF", self.export)
        self.arrange(
            [self.mode, label("  against"), self.compare, label("  Samples"), self.samples, None, export],
            self.area,
            self.caption,
        )
        for signal in (
            self.mode.currentIndexChanged,
            self.compare.currentIndexChanged,
            self.samples.valueChanged,
        ):
            signal.connect(self.refresh)

    @property
    def settled(self) -> bool:
        return self.area.settled

    def set_up_for(self, page: LessonPage) -> None:
        choose(self.mode, page.settings[STATISTICS])
        choose(self.compare, page.settings[COMPARE])

    def clear(self) -> None:
        self.batches, self.hits, self.laws = [], None, {}
        self.area.set_charts(())
        self.caption.setText("")
        self.compare.setEnabled(self.mode.currentData() != "uniformity")

    def stop(self) -> None:
        super().stop()
        self._laws_channel.drop()

    def start(self, spec: Spec) -> None:
        size, seed, other = self.samples.value(), self.seed, self.compare.currentData()
        if self.mode.currentData() == "uniformity":
            self.fill("Sampling a batch", partial(uniformity.run_trial, spec, size, seed), self._show_hits)
            return
        specs = histograms.compared_families(spec, Model(other or spec.model))
        batches = partial(histograms.run_batches, specs, size, seed, self.mode.currentData())
        self.fill("Sampling a batch", batches, self._show_batches)

    def _show_batches(self, batches: list[MeasuredSamples]) -> None:
        chosen = self.mode.currentData()
        if not self.batches:
            specs = [batch.spec for batch in batches]
            laws = ((spec, exact_laws(spec, chosen)) for spec in specs)
            self._laws_channel.stream(
                "Working out the exact laws", lambda: laws, self._add_law, self.notice.say
            )
        self.batches = batches
        self.area.set_charts(histograms.charts(batches, self.laws, chosen))
        self.caption.setText(histograms.caption(batches, self.seed, self.area.charts))

    def _add_law(self, found: tuple[Spec, Tallies]) -> None:
        self.laws[found[0]] = found[1]
        self._show_batches(self.batches)

    def _show_hits(self, hits: uniformity.Hits) -> None:
        self.hits = hits
        self.area.set_charts(uniformity.charts(hits))
        self.caption.setText(f"Seed {self.seed}. {uniformity.EXPLANATION}")

    def figure(self) -> Figure | None:
        if not (self.spec and self.area.charts):
            return None
        caption = f"{family_words(self.spec.arguments())}. {self.caption.text()}"
        return charts.figure(self.area.charts, self._exporter.look(), caption, caption)

    def _table(self) -> NumberTable | None:
        if self.spec and self.hits:
            return result_tables.hits_table(self.spec, self.hits, self.seed)
        return result_tables.histograms_table(self.batches, self.laws, self.seed) if self.batches else None

    def export(self) -> None:
        self._exporter.save_results("statistics", self.figure(), self._table())
