"""A new view option needs one entry, and then appears wherever options do."""

import json

from randdag_gui.app.files.export_dialog import ExportDialog
from randdag_gui.drawing.view_options import VIEW_OPTIONS, Owner, ViewOption
from randdag_gui.formats.export import GraphExport
from randdag_gui.teaching.lessons.lesson_files import read_lesson

SIZE = ViewOption(
    "size", "Size", "How big", "s", {"s": "Small", "l": "Large"}, owner=Owner.GRAPH, flags=("--size",)
)
GRID = ViewOption("grid", "Grid", "A grid", False, owner=Owner.EXPORT, flags=("--grid",))


def test_a_new_option_appears_everywhere(open_window, answer_file, tmp_path, cli, monkeypatch):
    monkeypatch.setattr("randdag_gui.drawing.view_options.VIEW_OPTIONS", [*VIEW_OPTIONS, SIZE, GRID])
    app, path = open_window(), answer_file(tmp_path / "mine.randdag")
    app.command("Size: Large")
    app.command("Save")
    assert app.tab.drawing.look.settings[SIZE] == open_window().parts.preferences[SIZE] == "l"
    assert json.loads(path.read_text())["document"]["view"]["size"] == "l"

    app.command("Export")
    dialog = app.dialog(ExportDialog)
    dialog.controls[GRID].click()
    assert dialog.choice()[0].look.settings[GRID]
    assert dialog.choice()[0].look.settings[SIZE] == "l"

    (tmp_path / "lesson.toml").write_text('[[page]]\ntext = "Five"\nn = 5\nsize = "l"\n')
    assert read_lesson(tmp_path / "lesson.toml").pages[0].view.options[SIZE] == "l"

    seen, figure = [], GraphExport.figure
    monkeypatch.setattr(GraphExport, "figure", lambda export: seen.append(export.settings) or figure(export))
    cli("convert --format svg --grid", path)
    cli("convert --format svg --size s", path)
    assert [(settings[SIZE], settings[GRID]) for settings in seen] == [("l", True), ("s", False)]
