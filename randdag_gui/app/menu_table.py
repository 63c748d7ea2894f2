"""Every command of the window, declared once."""

from typing import TYPE_CHECKING

from PySide6.QtGui import QKeySequence

from randdag_gui.app import help_dialogs
from randdag_gui.app.commands import Choice, Command, Menu
from randdag_gui.app.sample_page import COLOURING_TITLES, LAYOUT_TITLES
from randdag_gui.formats.subject import View

if TYPE_CHECKING:
    from randdag_gui.app.window import MainWindow

Standard = QKeySequence.StandardKey


def menu_table(window: "MainWindow") -> list[Menu]:
    page, exporter, workspace = window.page, window.exporter, window.workspace
    file = [
        Command("&Export…", exporter.ask, ("Ctrl+E",)),
        None,
        Command("&Quit", window.close, ("Ctrl+Q", Standard.Close)),
    ]
    edit = [
        Command("&Copy the drawing", lambda: exporter.copy("png"), (Standard.Copy,)),
        Command("Copy the &matrix", lambda: exporter.copy("png", View.MATRIX), ("Ctrl+Shift+C",)),
        Command("Copy as &DOT", lambda: exporter.copy("dot")),
        None,
        Command("&Find a vertex", page.start_finding, (Standard.Find,)),
    ]
    sample = [
        Command("&New sample", window.control.sample, ("Ctrl+R", "F5")),
        Command(
            "&Back", lambda: workspace.step(-1), (Standard.Back,), lambda: workspace.history.can_step(-1)
        ),
        Command(
            "&Forward", lambda: workspace.step(1), (Standard.Forward,), lambda: workspace.history.can_step(1)
        ),
        Command("&Lock or unlock the seed", window.panel.lock.toggle, ("Ctrl+L",)),
        None,
        Command("Exact &count…", window.panel.size_box.show_digits),
        Command("&Go to a graph by its number", window.panel.rank_box.start_typing, ("Ctrl+G",)),
        None,
        Command("Cancel, or &deselect", window.escape, ("Esc",)),
    ]
    view = [
        Command("Zoom &in", lambda: page.zoom(1.3), ("Ctrl++", "Ctrl+=")),
        Command("Zoom &out", lambda: page.zoom(1 / 1.3), ("Ctrl+-",)),
        Command("&Fit", page.fit, ("Ctrl+0",)),
        None,
        Choice("&Show", "views", {"both": "Drawing and matrix", "graph": "Drawing", "matrix": "Matrix"}),
        Choice("&Layout", "layout", LAYOUT_TITLES),
        Choice("&Colours", "colouring", COLOURING_TITLES),
        Choice("&Theme", "theme", {"system": "As the system", "light": "Light", "dark": "Dark"}),
    ]
    help_ = [
        Command("&Keys and mouse", lambda: help_dialogs.show_keys(window, window.menus.shortcuts()), ("F1",)),
        Command("&About", lambda: help_dialogs.show_about(window)),
    ]
    return [
        Menu("&File", file),
        Menu("&Edit", edit),
        Menu("&Sample", sample),
        Menu("Vie&w", view),
        Menu("&Help", help_),
    ]
