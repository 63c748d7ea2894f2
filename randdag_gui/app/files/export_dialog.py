"""Asks what to export, and in which format."""

from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QWidget

from randdag_gui.app.state.preferences import CHOICES, Preferences
from randdag_gui.app.widgets.controls import (
    PreferenceCombo,
    button,
    column,
    combo,
    label,
    named,
    row,
    spin_box,
)
from randdag_gui.base.errors import LimitError
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.drawing.themes import LIGHT
from randdag_gui.formats.export import GraphExport, View
from randdag_gui.formats.table import FORMATS, Format


def export_look(preferences: Preferences) -> Look:
    look = replace(preferences.look, weight=1.0, legend=preferences["export/legend"] == "yes")
    return replace(look, theme=LIGHT) if preferences["export/light"] == "yes" else look


def subject_of(scene: Scene, view: View, preferences: Preferences) -> GraphExport:
    look = export_look(preferences)
    scale, transparent = float(preferences["export/scale"]), preferences["export/transparent"] == "yes"
    return GraphExport(scene.dag, view, look=look, scale=scale, transparent=transparent, ready_scene=scene)


class ExportDialog(QDialog):
    save_requested = Signal()
    copy_requested = Signal()

    def __init__(self, scene: Scene, preferences: Preferences, parent: QWidget, batch: bool = False) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._scene, self._preferences = scene, preferences
        titles = {name: entry.title for name, entry in FORMATS.items()}
        self.format = named(
            PreferenceCombo(preferences, "export/format", titles), "Format", "The kind of file"
        )
        self.format.setMaxVisibleItems(len(titles))
        self.view = combo(
            "Picture", "Which view to export", {View.GRAPH: "The drawing", View.MATRIX: "The matrix"}
        )
        scales = {scale: f"{scale}×" for scale in sorted(CHOICES["export/scale"])}
        self.scale = named(
            PreferenceCombo(preferences, "export/scale", scales),
            "Scale",
            "Pixels for each unit of the picture",
        )
        self.transparent = self._check_box(
            "export/transparent", "&Transparent background", "Leave out the background"
        )
        self.light = self._check_box(
            "export/light", "&Light colours, for print", "Even when the window is dark"
        )
        self.legend = self._check_box("export/legend", "Le&gend", "The key to the colours")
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
        form.addRow("&Format", self.format)
        form.addRow("&Picture", self.view)
        form.addRow("Sc&ale", self.scale)
        for widget in (self.legend, self.transparent, self.light, self._note):
            form.addRow("", widget)
        buttons = row(None, button("Cancel", "Export nothing", self.reject), self.copy, self.save)
        self.setLayout(column(form, buttons, margin=14, spacing=14))
        self.copy.setVisible(not batch)
        preferences.changed.connect(self._refresh)
        self.view.currentIndexChanged.connect(self._refresh)
        self._refresh()

    def _check_box(self, key: str, title: str, tip: str) -> QCheckBox:
        box = named(QCheckBox(title), title.replace("&", ""), tip)
        box.setChecked(self._preferences[key] == "yes")
        box.toggled.connect(lambda on: self._preferences.__setitem__(key, "yes" if on else "no"))
        return box

    def choice(self) -> tuple[GraphExport, Format]:
        export = subject_of(self._scene, View(self.view.currentData()), self._preferences)
        return export, FORMATS[self._preferences["export/format"]]

    def _refresh(self) -> None:
        export, entry = self.choice()
        for widget in (self.view, self.legend, self.transparent, self.light):
            widget.setEnabled(entry.drawn)
        self.scale.setEnabled(entry.name == "png")
        note, refused = "", False
        try:
            if entry.name == "png":
                note = "{:,} × {:,} pixels".format(*export.figure().pixel_size(export.scale))
            elif ".tex" in entry.extensions:
                entry.write(export)
        except LimitError as error:
            note, refused = str(error), True
        self._note.setText(note)
        self.save.setEnabled(not refused)
        self.copy.setEnabled(not refused and (entry.name == "png" or not entry.binary))
