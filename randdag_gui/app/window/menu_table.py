"""Every command of the window, declared once."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QKeySequence

from randdag_gui.app.tabs.sample.sample_tab import COLOURING_TITLES, LAYOUT_TITLES
from randdag_gui.app.widgets.commands import Command, Menu, MenuItem, OptionMenu
from randdag_gui.app.window import help_dialogs
from randdag_gui.family.family import Family, spec_of
from randdag_gui.formats.export import View
from randdag_gui.teaching.animations import ANIMATIONS

if TYPE_CHECKING:
    from randdag_gui.app.window.main_window import MainWindow

Standard = QKeySequence.StandardKey

_TYPICAL = {
    "Small and sparse": Family("doag", 12, 20),
    "A tree": Family("doag", 30, 29, 1),
    "Large and sparse, with one source": Family("doag", 300, 500, 1, degrees="0-3"),
    "Dense": Family("doag", 30),
    "1,000 edges, as in the papers": Family("doag", m=1000, k=1, degrees="1-10"),
}


def menu_table(window: "MainWindow") -> list[Menu]:
    page, exporter, workspace = window.page, window.exporter, window.workspace
    tabs, editor, documents = window.tabs, window.editor, window.documents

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

    def editable() -> bool:
        return tabs.page is page and editor.fits and page.drawing.interactive

    def has_selection() -> bool:
        return editable() and page.selection.selected is not None

    def has_seed() -> bool:
        return bool(workspace.scene and workspace.scene.dag.origin)

    file: list[MenuItem] = [
        Command("&Open…", documents.ask_to_open, (Standard.Open,)),
        Menu("Open &recent", fill=documents.recent_commands),
        Menu("Open an e&xample", fill=documents.example_commands),
        Command(
            "&Next graph of the file",
            partial(documents.step, 1),
            ("Ctrl+PgDown",),
            partial(documents.can_step, 1),
        ),
        Command(
            "&Previous graph of the file",
            partial(documents.step, -1),
            ("Ctrl+PgUp",),
            partial(documents.can_step, -1),
        ),
        None,
        Command("&Save", documents.save, (Standard.Save,)),
        Command("Save &as…", partial(documents.save, ask=True), ("Ctrl+Shift+S",)),
        None,
        Command("&Export…", lambda: tabs.page.export(), ("Ctrl+E",)),
        Command(
            "Export a &batch of samples…",
            lambda: exporter.ask_batch(window.control.spec, window.control.seed, window.panel.method_name()),
        ),
        Command("Export the ani&mation…", page.player.export, (), lambda: bool(page.player.name)),
        None,
        Command("&Quit", window.close, ("Ctrl+Q", Standard.Close)),
    ]
    edit = [
        Command("&Undo", editor.undo, (Standard.Undo,), editor.stack.canUndo),
        Command("&Redo", editor.redo, ("Ctrl+Shift+Z", "Ctrl+Y"), editor.stack.canRedo),
        None,
        Command("&Copy", lambda: tabs.page.copy(), (Standard.Copy,)),
        Command("Copy the &matrix", lambda: exporter.copy("png", View.MATRIX), ("Ctrl+Shift+C",)),
        Command("Copy as &DOT", lambda: exporter.copy("dot")),
        Command("Copy as command l&ine", exporter.copy_command_line, (), has_seed),
        Command("Copy as P&ython", exporter.copy_python),
        Command("&Paste a graph", documents.paste, (Standard.Paste,)),
        None,
        Command("Add a &vertex", editor.add_vertex, ("Ctrl+Shift+N",), editable),
        Command("Add an &edge…", window.editing.add_edge, ("Ctrl+Shift+E",), has_selection),
        Command("Rem&ove", editor.remove, ("Del", "Backspace"), has_selection),
        Command("Move e&arlier", partial(editor.shift, -1), ("Ctrl+,",), has_selection),
        Command("Move &later", partial(editor.shift, 1), ("Ctrl+.",), has_selection),
        Command(
            "Re&number the typed matrix",
            editor.renumber,
            (),
            lambda: bool(workspace.entry and workspace.entry.typed),
        ),
        None,
        Command(
            "&Find a vertex",
            partial(on_sample_page, page.start_finding),
            (Standard.Find,),
            lambda: not window.presentation.active,
        ),
    ]
    sample: list[MenuItem] = [
        Command("&New sample", window.control.sample, ("Ctrl+R", "F5")),
        Command("Sample &others like this", window.control.sample_alike, ("Ctrl+Shift+R",)),
        Menu(
            "&Typical families",
            [
                Command(title, partial(window.control.show_family, spec_of(family)))
                for title, family in _TYPICAL.items()
            ],
        ),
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
        OptionMenu("&Show", "views", {"both": "Drawing and matrix", "graph": "Drawing", "matrix": "Matrix"}),
        OptionMenu("&Layout", "layout", LAYOUT_TITLES),
        OptionMenu("&Colours", "colouring", COLOURING_TITLES),
        OptionMenu("&Theme", "theme", {"system": "As the system", "light": "Light", "dark": "Dark"}),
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
        Command("Choose a &lesson…", window.choose_lesson, ("Ctrl+Shift+L",)),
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
