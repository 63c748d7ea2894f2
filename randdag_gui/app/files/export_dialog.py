"""Asks what to export, and in which format."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QFormLayout, QWidget

from randdag_gui.app.state.open_graph import OpenGraph
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.widgets.controls import button, column, label, row, spin_box
from randdag_gui.app.widgets.option_controls import OptionBinding, OptionCheckBox, OptionCombo
from randdag_gui.base.errors import LimitError
from randdag_gui.base.options import Option
from randdag_gui.drawing.view_options import SCALE, Owner, options_of
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.table import FORMATS, Format

FORMAT = Option(
    "export/format", "&Format", "The kind of file", "png", {name: f.title for name, f in FORMATS.items()}
)


class ExportDialog(QDialog):
    """A control for the format and for each export option. The choices are kept in the preferences."""

    save_requested = Signal()
    copy_requested = Signal()

    def __init__(
        self, graph: OpenGraph, preferences: Preferences, parent: QWidget, batch: bool = False
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._graph, self._preferences = graph, preferences
        self._note = label("", "hint", wrap=True)
        self._note.setMinimumHeight(3 * self.fontMetrics().height())
        self.copy = button("&Copy", "Put it on the clipboard", self.copy_requested.emit)
        self.save = button("&Save…", "Choose a file", self.save_requested.emit)
        self.save.setDefault(True)
        form = QFormLayout()
        self.samples = spin_box("Samples", "How many samples, one file each", 1, 100_000)
        self.samples.setValue(20)
        if batch:
            form.addRow("Sa&mples", self.samples)
            self.save.setText("&Choose a folder…")
        self.controls: dict[Option, QWidget] = {}
        for option in (FORMAT, *options_of(Owner.EXPORT)):
            binding = OptionBinding.to_preferences(option, preferences)
            control = OptionCheckBox if option.is_switch else OptionCombo
            self.controls[option] = control(binding, preferences.changed)
            form.addRow("" if option.is_switch else option.title, self.controls[option])
        form.addRow("", self._note)
        buttons = row(None, button("Cancel", "Export nothing", self.reject), self.copy, self.save)
        self.setLayout(column(form, buttons, margin=14, spacing=14))
        self.copy.setVisible(not batch)
        preferences.changed.connect(self._refresh)
        self._refresh()

    def choice(self) -> tuple[GraphExport, Format]:
        settings = self._preferences.export_settings(self._graph.view)
        return GraphExport(self._graph.dag, settings, self._graph.final_scene), FORMATS[
            self._preferences[FORMAT]
        ]

    def _refresh(self) -> None:
        export, file_format = self.choice()
        for option in options_of(Owner.EXPORT):
            self.controls[option].setEnabled(file_format.takes(option))
        note, refused = "", False
        try:
            if export.ready_scene is None:  # laying it out here would hold up the window
                pass
            elif file_format.name == "png":
                note = "{:,} × {:,} pixels".format(*export.figure().pixel_size(export.settings[SCALE]))
            elif ".tex" in file_format.extensions:
                file_format.write(export)  # it refuses at once, and writes nothing until asked
        except LimitError as error:
            note, refused = str(error), True
        self._note.setText(note)
        self.save.setEnabled(not refused)
        self.copy.setEnabled(not refused and (file_format.name == "png" or not file_format.binary))
