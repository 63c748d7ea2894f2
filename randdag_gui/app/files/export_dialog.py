"""Asks what to export and in which format, beside a preview of it."""

import itertools
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QFormLayout, QWidget

from randdag_gui.app.files.export_command import export_command, shows_places
from randdag_gui.app.files.export_preview import Preview, PreviewArea, PreviewPane, preview_of
from randdag_gui.app.state.file_version import FileVersion
from randdag_gui.app.state.jobs import Channel, Importance, Jobs
from randdag_gui.app.state.open_graph import OpenGraph
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.widgets.controls import Notice, button, column, holding, label, row
from randdag_gui.app.widgets.option_controls import OptionBinding, OptionField, control_for
from randdag_gui.base.options import Option, Settings
from randdag_gui.drawing.marking.legend import Legend
from randdag_gui.drawing.marks import one_line
from randdag_gui.drawing.placing.layouts import lay_out
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.drawing.view_options import (
    KEEP_LIT,
    LEGEND,
    PICTURE,
    SCALE,
    WIDTH,
    Owner,
    ViewOption,
    Views,
    options_of,
)
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.registry import FORMATS, Format

# Documents are left to File › Save, which also keeps the panel's parameters in them.
_FORMAT_TITLES = {name: entry.title for name, entry in FORMATS.items() if name != "randdag"}
FORMAT = Option("export/format", "&Format", "The kind of file", "png", _FORMAT_TITLES)
TRUE_SIZE = Option(
    "export/true-size", "&Actual size", "Show the figure as large as it will be on paper", False
)
PRESETS = {"&One column": "8.5cm", "Two colum&ns": "17.5cm", "Slid&e": "25cm"}
_ARTICLE_WIDTHS = "In LaTeX's own article class, take 8cm or 16.4cm,\nand a maximum height of 18cm."
_DIMMED = "For the whole graph with nothing lit or dimmed, untick “Keep what is lit”."
_SIZE = QSize(960, 640)


def settings_for(file_format: Format, preferences: Preferences, view: Settings) -> Settings:
    """The settings of an export. A remembered choice whose control is hidden or greyed out has no effect."""
    settings = preferences.export_settings(view)
    for option in options_of(Owner.EXPORT):
        if not (_belongs(option, file_format) and _has_its_need(option, preferences)):
            settings = settings.without(option)
    return settings


def _belongs(option: ViewOption[Any], file_format: Format) -> bool:
    """A PNG's size has one control, the resolution."""
    return file_format.takes(option) and option is not SCALE


def _has_its_need(option: ViewOption[Any], preferences: Preferences) -> bool:
    return not option.needs or bool(preferences[option.needs])


class ExportChoices(QDialog):
    """The format, the export options that apply to it, and a preview. The preferences keep the choices.

    A subclass says what is previewed, adds its own controls, and then calls `_refresh`.
    """

    def __init__(self, jobs: Jobs, preferences: Preferences, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._preferences = preferences
        self._notices: tuple[str, ...] = ()
        self._told = ""
        self._finished = False
        self.controls: dict[Option[Any], QWidget] = {}
        self.form = QFormLayout()
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.presets = {
            width: button(
                title,
                f"A width of {width}. If your template has another, type that.",
                partial(self._set_width, width),
            )
            for title, width in PRESETS.items()
        }
        self._preset_row = holding(column(row(*self.presets.values()), label(_ARTICLE_WIDTHS, "hint")))
        self.problem = Notice()
        for option in (FORMAT, *options_of(Owner.EXPORT)):
            self.form.addRow("" if option.is_switch else option.title, self._control(option))
            if option is WIDTH:
                self.form.addRow("", self._preset_row)
        self.preview = PreviewPane(jobs)
        self.caption, self.note = label("", wrap=True), label("", "hint", wrap=True)
        # Room is kept for the notices, since a change in the preview's size would draw it again.
        self.note.setMinimumHeight(4 * self.fontMetrics().height())
        self.note.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.note.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        under = row(self.caption, self._control(TRUE_SIZE), grows=self.caption)
        right = column(self.preview, under, self.note, grows=self.preview)
        left = holding(column(self.form, self.problem, None))
        left.setMinimumWidth(self.form.sizeHint().width())  # so that the preview stays put as rows go
        body = row(left, right, spacing=18, grows=right)
        self.save = button("&Save…", "Choose a file")
        self.save.setDefault(True)
        self.cancel = button("Cancel", "Export nothing", self.reject)
        self.buttons = row(None, self.cancel, self.save)
        self.setLayout(column(body, self.buttons, margin=14, spacing=10))
        self.resize(_SIZE.boundedTo(self.screen().availableSize()))
        self.preview.shown.connect(self._describe)
        self.preview.refused.connect(self._refuse)
        self.preview.cancelled.connect(self._cancelled)
        preferences.changed.connect(self._refresh)

    def _control(self, option: Option[Any]) -> QWidget:
        binding = OptionBinding.to_preferences(option, self._preferences)
        control = self.controls[option] = control_for(binding, self._preferences.changed)
        if isinstance(control, OptionField):
            control.problem_changed.connect(self._refresh)
        return control

    def _set_width(self, width: str) -> None:
        field = self.controls[WIDTH]
        assert isinstance(field, OptionField)
        field.setEditText(width)

    def _order_tabs(self, *widgets: QWidget) -> None:
        """Tab goes down the form, then through the preview, and then through these."""
        rows = (self.form.itemAt(n, QFormLayout.ItemRole.FieldRole) for n in range(self.form.rowCount()))
        order: list[QWidget] = []
        for field in filter(None, (item.widget() for item in rows if item)):
            order += self.presets.values() if field is self._preset_row else [field]
        order += [self.preview.scroller, self.preview.text, self.controls[TRUE_SIZE], *widgets]
        for first, second in itertools.pairwise(order):
            self.setTabOrder(first, second)
        order[0].setFocus()

    @property
    def file_format(self) -> Format:
        return FORMATS[self._preferences[FORMAT]]

    def _shows(self, option: ViewOption[Any]) -> bool:
        """The rows follow the format alone, so that none moves from under the pointer."""
        return option is not KEEP_LIT and _belongs(option, self.file_format)

    def _has_effect(self, option: ViewOption[Any]) -> bool:
        return _has_its_need(option, self._preferences)

    def _previewer(self) -> Callable[[PreviewArea], Preview] | None:
        """What makes the preview of the present choices, in the background. None if that must wait."""
        raise NotImplementedError

    def _refresh(self) -> None:
        if self._finished:
            return
        problems = []
        for option in options_of(Owner.EXPORT):
            control = self.controls[option]
            self.form.setRowVisible(control, self._shows(option))
            for part in filter(None, (control, self.form.labelForField(control))):
                part.setEnabled(self._has_effect(option))
            is_live = self._shows(option) and control.isEnabled()
            if is_live and isinstance(control, OptionField) and control.problem:
                problems.append(f"{control.accessibleName()}: {control.problem}")
        self.form.setRowVisible(self._preset_row, self._shows(WIDTH))
        self.problem.say(" ".join(problems))
        self.controls[TRUE_SIZE].setVisible(self.file_format.drawn)
        self._allow(not problems)
        self.preview.stop()
        self._notices = ()
        self.tell("")
        self.caption.setText("" if problems else "Drawing the preview…")
        if not problems and (make := self._previewer()):
            self.preview.request(make, self._preferences[TRUE_SIZE])

    def _allow(self, allowed: bool) -> None:
        """Enable the buttons that export, or disable them."""
        self.save.setEnabled(allowed)

    def _describe(self, preview: Preview) -> None:
        self.caption.setText(preview.caption)
        self._notices = preview.notices
        self.tell(self._told)

    def tell(self, message: str) -> None:
        """Show a message in place of the figure's notices, until the next choice."""
        self._told = message
        self.note.setText(message or " ".join(self._notices))

    def _refuse(self, message: str) -> None:
        self.caption.setText("This cannot be exported.")
        self.tell(message)
        self._allow(False)

    def _cancelled(self) -> None:
        self.caption.setText("The preview was cancelled.")

    def done(self, result: int) -> None:
        self._finished = True
        self.preview.stop()
        super().done(result)
        # A file dialog has just closed too, and a window manager may be handing the keyboard to this one.
        if result and (window := self.parentWidget()):
            window.activateWindow()


class ExportDialog(ExportChoices):
    """The choices for exporting one graph, to a file, to the clipboard, or as a command."""

    def __init__(self, graph: OpenGraph, jobs: Jobs, preferences: Preferences, parent: QWidget) -> None:
        super().__init__(jobs, preferences, parent)
        self._graph, self._scene = graph, graph.final_scene
        self._layout, self._command = Channel(jobs, Importance.SIDE), Channel(jobs)
        self.copy = button("&Copy", "Put it on the clipboard")
        self.copy_command = button("Copy the comman&d line", "The randdag command that makes the same file")
        self.buttons.insertWidget(0, self.copy_command)
        self.buttons.insertWidget(self.buttons.indexOf(self.save), self.copy)
        self._order_tabs(self.copy_command, self.cancel, self.copy, self.save)
        self._refresh()

    def choice(self, file_format: Format | None = None) -> tuple[GraphExport, Format]:
        """What is to be written in this format, by default the chosen one."""
        file_format = file_format or self.file_format
        settings = settings_for(file_format, self._preferences, self._graph.view.options)
        return GraphExport(self._graph.dag, settings, self._scene, self._graph.view), file_format

    def _shows(self, option: ViewOption[Any]) -> bool:
        if option is KEEP_LIT:
            return not self._graph.view.is_plain and self.file_format.takes(option)
        return super()._shows(option)

    def _has_effect(self, option: ViewOption[Any]) -> bool:
        if option is LEGEND:
            export, _ = self.choice()
            drawn = export.settings[PICTURE] is not Views.MATRIX
            return Legend.of_drawing(export.dag, export.look, marks_sources=drawn).width(1) > 0
        return super()._has_effect(option)

    def _describe(self, preview: Preview) -> None:
        """A selection that was merely left over is easily missed as the cause of a pale figure."""
        view = self._graph.view
        if (view.selected or view.part) and self._shows(KEEP_LIT) and self._preferences[KEEP_LIT]:
            preview = replace(preview, notices=(*preview.notices, _DIMMED))
        super()._describe(preview)

    def _allow(self, allowed: bool) -> None:
        super()._allow(allowed)
        self.copy.setEnabled(allowed and (self.file_format.name == "png" or not self.file_format.binary))
        self.copy_command.setEnabled(allowed)
        self._command.drop()  # it was asked for with other choices

    def _previewer(self) -> Callable[[PreviewArea], Preview] | None:
        export, file_format = self.choice()
        if self._scene or not shows_places(export.settings, file_format):
            return partial(preview_of, export, file_format)
        self.preview.clear()
        if not self._layout.running:  # on a channel of its own, so that a new choice does not restart it
            graph = self._graph
            work = partial(lay_out, graph.dag, graph.view.options, graph.scene.staircase)
            self._layout.run("Laying out", work, self._take_scene, self._refuse, self._cancelled)
        return None

    def _take_scene(self, scene: Scene) -> None:
        self._scene = scene
        if self.save.isEnabled() and (make := self._previewer()):
            self.preview.request(make, self._preferences[TRUE_SIZE])

    def copy_command_for(self, file: FileVersion | None, stem: str) -> None:
        """Copy a command that writes to this name, or say why there is none. `file` is the graph's own."""
        work = partial(export_command, self._graph, file, stem, *self.choice())
        self._command.run("Checking the command", work, self._put_command, self.tell)

    def _put_command(self, command: str) -> None:
        QGuiApplication.clipboard().setText(command)
        self.tell(f"Copied: {one_line(command, 240)}")

    def done(self, result: int) -> None:
        self._layout.drop()
        self._command.drop()
        super().done(result)
