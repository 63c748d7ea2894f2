"""Qt's own file dialog, which stands in where the system has none."""

from PySide6.QtCore import QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit


def test_a_full_path_through_the_folder_on_show_is_taken(app, tmp_path):
    (folder := tmp_path / "a").mkdir()  # Qt goes wrong with some names alone, such as this
    (path := folder / "odd.csv").write_text("a,b")
    dialogs = app.parts.exporter.dialogs
    dialogs._preferences.store("folder", str(folder))

    def type_the_path():
        dialog = QApplication.activeModalWidget()
        field = dialog.findChild(QLineEdit, "fileNameEdit")
        app.qtbot.waitUntil(field.hasFocus)
        for letter in str(path):
            QTest.keyClicks(field, letter)
            app.qtbot.wait(5)
        dialog.accept()
        if dialog.isVisible():
            dialog.reject()

    QTimer.singleShot(0, type_the_path)
    assert dialogs.open_path("Open", {"Tables": [".csv"]}) == path
