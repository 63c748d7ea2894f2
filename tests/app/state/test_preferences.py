from driver import pixels
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from randdag_gui.drawing.view_options import EDGES_SHOWN, EdgesShown


def test_settings_persist(open_window):
    first = open_window()
    for name in ("Theme: Dark", "Layout: Arcs", "Colours: None"):
        first.command(name)
    first.window.close()
    second = open_window()
    assert pixels(second.tab.drawing).mean() < 60
    assert second.tab.drawing.scene.layout == "arcs"
    assert second.tab.drawing.look.colouring == "none"


def test_the_theme_follows_the_system(app, monkeypatch):
    hints = QGuiApplication.styleHints()
    assert pixels(app.window).mean() > 200
    monkeypatch.setattr(type(hints), "colorScheme", lambda _: Qt.ColorScheme.Dark)
    hints.colorSchemeChanged.emit(Qt.ColorScheme.Dark)
    app.settle()
    assert pixels(app.window).mean() < 70


def test_a_new_run_shows_every_edge_again(open_window):
    first = open_window()
    first.parts.preferences.set_value(EDGES_SHOWN, EdgesShown.ESSENTIAL)
    first.parts.preferences.sync()
    assert open_window().parts.preferences[EDGES_SHOWN] is EdgesShown.ALL
