"""Qt's own file dialog, which stands in where the system has none."""

from PySide6.QtCore import QItemSelectionModel, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QListView


def test_a_full_path_through_the_folder_on_show_is_taken(app, tmp_path):
    (path := tmp_path / "g.csv").write_text("a,b")
    dialogs = app.parts.exporter.dialogs
    dialogs._preferences.store("folder", str(tmp_path))

    def type_the_path():
        dialog = QApplication.activeModalWidget()
        field = dialog.findChild(QLineEdit, "fileNameEdit")
        app.qtbot.waitUntil(field.hasFocus)
        files = dialog.findChild(QListView, "listView")
        QTest.keyClicks(field, str(path)[:-1])
        # Qt does this by itself once its listing of the folders has arrived, at no time that a test can know.
        folder = QItemSelectionModel.SelectionFlag.Select | QItemSelectionModel.SelectionFlag.Rows
        files.selectionModel().select(files.rootIndex(), folder)
        QTest.keyClicks(field, str(path)[-1])
        QTest.keyClick(field, Qt.Key.Key_Return)
        if dialog.isVisible():
            dialog.reject()

    QTimer.singleShot(0, type_the_path)
    assert dialogs.open_path("Open", {"Tables": [".csv"]}) == path
