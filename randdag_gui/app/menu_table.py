"""Every command of the window, declared once."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QKeySequence

from randdag_gui.app import help_dialogs
from randdag_gui.app.commands import Choice, Command, Menu
from randdag_gui.app.sample_page import COLOURING_TITLES, LAYOUT_TITLES
from randdag_gui.formats.subject import View
from randdag_gui.teaching.animations import ANIMATIONS

if TYPE_CHECKING:
    from randdag_gui.app.window import MainWindow

Standard = QKeySequence.StandardKey


def menu_table(window: "MainWindow") -> list[Menu]:
    page, exporter, workspace = window.page, window.exporter, window.workspace
    tabs = window.tabs

    def on_sample_page(action: Callable[[], None]) -> None:
        tabs.show_page("sample")
        action()

    def clicker_has_a_use() -> bool:
        return bool(
            window.presentation.active
            or window.lessons.lesson
            or page.player.name
            or tabs.page is tabs.gallery
        )

    file = [
        Command("&Export…", lambda: tabs.page.export(), ("Ctrl+E",)),
        Command("Export the &animation…", page.player.export, (), lambda: bool(page.player.name)),
        None,
        Command("&Quit", window.close, ("Ctrl+Q", Standard.Close)),
    ]
    edit = [
        Command("&Copy", lambda: tabs.page.copy(), (Standard.Copy,)),
        Command("Copy the &matrix", lambda: exporter.copy("png", View.MATRIX), ("Ctrl+Shift+C",)),
        Command("Copy as &DOT", lambda: exporter.copy("dot")),
        None,
        Command("&Find a vertex", partial(on_sample_page, page.start_finding), (Standard.Find,)),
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
        Command("Zoom &in", lambda: tabs.page.zoom(1.3), ("Ctrl++", "Ctrl+=")),
        Command("Zoom &out", lambda: tabs.page.zoom(1 / 1.3), ("Ctrl+-",)),
        Command("&Fit", lambda: tabs.page.fit(), ("Ctrl+0",)),
        None,
        *(
            Command(f"{name.capitalize()} tab", partial(tabs.show_page, name), (f"Ctrl+{number}",))
            for number, name in enumerate(tabs.pages, 1)
        ),
        None,
        Choice("&Show", "views", {"both": "Drawing and matrix", "graph": "Drawing", "matrix": "Matrix"}),
        Choice("&Layout", "layout", LAYOUT_TITLES),
        Choice("&Colours", "colouring", COLOURING_TITLES),
        Choice("&Theme", "theme", {"system": "As the system", "light": "Light", "dark": "Dark"}),
        None,
        Command("&Presentation", window.presentation.toggle, ("F11", "Ctrl+Shift+F")),
    ]
    steps = [
        *(
            Command(f"&{animation.title}", partial(on_sample_page, partial(page.player.open, name)))
            for name, animation in ANIMATIONS.items()
        ),
        None,
        Command("&Play or pause", page.bar.toggle, ("Ctrl+Space",), lambda: bool(page.player.name)),
        Command("&Next step or page", lambda: window.advance(1), ("PgDown",), clicker_has_a_use),
        Command("Pre&vious step or page", lambda: window.advance(-1), ("PgUp",), clicker_has_a_use),
        Command("&Close the player", page.player.close, (), lambda: bool(page.player.name)),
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
        Menu("S&teps", steps),
        Menu("&Lessons", fill=window.lessons.commands),
        Menu("&Help", help_),
    ]
