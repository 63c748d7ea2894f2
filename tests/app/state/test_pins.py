import json

import numpy as np
from driver import drag, is_blank
from PySide6.QtCore import QPointF

from randdag_gui.app.files.export_dialog import ExportDialog


def choose(pane, title):
    next(action for action in pane.menu.actions() if title in action.text()).trigger()


def test_a_pinned_graph_stays_beside_the_next_samples_and_cannot_be_edited(app):
    first, pane = app.tab.drawing.scene, app.tab.pinned.panes[0]
    app.command("Pin this graph")
    app.show("labelled", 9, 10)
    assert pane.drawing.scene.natural is first.natural
    assert not is_blank(pane.drawing)
    assert "Seed 1" in pane.title.text()
    first = pane.drawing.scene
    start = QPointF(*pane.drawing.view.place(first.centres[2]))
    drag(pane.drawing, start, start + QPointF(30, 0))
    assert pane.drawing.scene is first
    assert not app.parts.workspace.can_undo()
    app.command("Pin this graph")
    app.show("doag", 5)
    app.command("Pin this graph")
    assert "Unpin one first" in app.status
    assert len(app.tab.pins.pins) == 2
    choose(pane, "Unpin")
    assert pane.drawing.scene.dag.n == 9
    app.command("Unpin all")
    assert not app.tab.pinned.isVisible()


def test_a_pinned_graph_is_saved_exported_and_opened_like_any_other(app, answer_file, tmp_path):
    first, pane = app.tab.drawing.scene, app.tab.pinned.panes[0]
    app.command("Pin this graph")
    app.show("doag", 5)
    path = answer_file(tmp_path / "pinned.randdag")
    choose(pane, "Save")
    app.settle()
    assert np.allclose(json.loads(path.read_text())["document"]["positions"], first.centres, atol=0.01)
    assert pane.title.text().startswith("pinned.randdag")
    assert app.parts.workspace.document.file is None
    choose(pane, "Export")
    dialog = app.dialog(ExportDialog)
    assert dialog.choice()[0].dag is first.dag
    dialog.close()
    choose(pane, "Open")
    assert app.dag is first.dag
    assert app.panel.vertices.value() == 12
