from driver import pixels
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication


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
