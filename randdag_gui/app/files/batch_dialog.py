"""Asks how a batch of samples is to be exported."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from PySide6.QtWidgets import QWidget

from randdag_gui.app.files.export_command import shows_places
from randdag_gui.app.files.export_dialog import ExportChoices, settings_for
from randdag_gui.app.files.export_preview import Preview, PreviewArea, figure_preview, preview_of
from randdag_gui.app.state.jobs import Jobs
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.widgets.controls import spin_box
from randdag_gui.base.errors import LimitError
from randdag_gui.base.options import Option, Settings
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.family.family import family_of
from randdag_gui.formats.export import MOST_ON_A_SHEET, GraphExport, sheet_figure
from randdag_gui.formats.registry import Format
from randdag_gui.specs.spec import Spec

SHEET = Option("export/sheet", "One sheet, in a g&rid", "All the samples in one figure, in one file", False)


@dataclass(frozen=True)
class BatchRequest:
    """The samples that one seed gives, and how they are to be written."""

    spec: Spec
    seed: int
    method: str | None
    size: int
    settings: Settings
    file_format: Format
    scenes: dict[int, Scene] = field(default_factory=dict)
    """The layouts that previews have made, by the sample's index. No export option changes them."""

    def exports(self) -> Iterator[GraphExport]:
        samples = family_of(self.spec).samples(self.size, self.seed, method=self.method)
        return (GraphExport(dag, self.settings, self.scenes.get(index)) for index, dag in enumerate(samples))

    def _laid_out(self) -> Iterator[GraphExport]:
        for index, export in enumerate(self.exports()):
            self.file_format.check(export)
            if shows_places(self.settings, self.file_format):
                self.scenes[index] = export.scene()
            yield replace(export, ready_scene=self.scenes.get(index))

    def sheet_preview(self, room: PreviewArea) -> Preview:
        if self.size > MOST_ON_A_SHEET:  # refused before any is sampled
            raise LimitError(
                f"A sheet holds at most {MOST_ON_A_SHEET} samples. Take fewer, or a file for each."
            )
        return figure_preview(sheet_figure(list(self._laid_out())), self.settings, self.file_format, room)

    def first_preview(self, room: PreviewArea) -> Preview:
        preview = preview_of(next(replace(self, size=1)._laid_out()), self.file_format, room)
        return replace(preview, caption=f"Sample 1 of {self.size:,} · {preview.caption}")


class BatchDialog(ExportChoices):
    """The choices for exporting many samples, in a file each or on one sheet."""

    def __init__(
        self, spec: Spec, seed: int, method: str | None, jobs: Jobs, preferences: Preferences, parent: QWidget
    ) -> None:
        super().__init__(jobs, preferences, parent)
        self.setWindowTitle("Export a batch of samples")
        self._spec, self._seed, self._method = spec, seed, method
        self._scenes: dict[int, Scene] = {}
        self.samples = spin_box("Samples", "How many samples", 1, 100_000)
        self.samples.setValue(20)
        self.samples.valueChanged.connect(self._refresh)
        self.form.insertRow(0, "Sa&mples", self.samples)
        self.form.insertRow(1, "", self._control(SHEET))
        self._order_tabs(self.cancel, self.save)
        self._refresh()

    @property
    def as_sheet(self) -> bool:
        return self._preferences[SHEET] and self.file_format.write_figure is not None

    def choice(self, file_format: Format | None = None) -> BatchRequest:
        """What is to be written in this format, by default the chosen one."""
        file_format = file_format or self.file_format
        settings = settings_for(file_format, self._preferences, self._preferences.view_for_new_graphs)
        size = self.samples.value()
        return BatchRequest(self._spec, self._seed, self._method, size, settings, file_format, self._scenes)

    def _refresh(self) -> None:
        self.form.setRowVisible(self.controls[SHEET], self.file_format.write_figure is not None)
        self.save.setText("&Save…" if self.as_sheet else "&Choose a folder…")
        super()._refresh()

    def _previewer(self) -> Callable[[PreviewArea], Preview]:
        return self.choice().sheet_preview if self.as_sheet else self.choice().first_preview
