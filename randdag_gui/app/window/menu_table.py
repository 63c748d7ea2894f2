"""Every command of the window, declared once."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMainWindow

from randdag_gui.app.state.changes import small_enough
from randdag_gui.app.widgets.commands import Command, Menu, MenuItem, Menus
from randdag_gui.app.widgets.option_controls import OptionBinding
from randdag_gui.app.window import help_dialogs
from randdag_gui.app.window.parts import WindowParts
from randdag_gui.drawing.view_options import SHOW_ALGORITHM, SHOW_FORMULA, Owner, Views, options_of
from randdag_gui.family.family import Family, spec_of
from randdag_gui.graph.models import Model
from randdag_gui.teaching.animations.catalogue import ANIMATIONS

Standard = QKeySequence.StandardKey

_TYPICAL = {
    "Small and sparse": Family("doag", 12, 20),
    "A tree": Family("doag", 30, 29, 1),
    "Large and sparse, with one source": Family("doag", 300, 500, 1, degrees="0-3"),
    "Dense": Family("doag", 30),
    "1,000 edges, as in the papers": Family("doag", m=1000, k=1, degrees="1-10"),
    "A relaxed binary tree": Family("multi-doag", 16, k=1, degrees="2"),
    "A compacted binary tree": Family("multi-doag", 16, k=1, degrees="2", compacted=True),
    "An acyclic automaton on three letters": Family("multi-doag", 12, k=1, degrees="3"),
}
_DOT_NAMES = {"&Whichever suits each": None, "&Labels": "labels", "&Identifiers": "identifiers"}


def menu_table(window: QMainWindow, parts: WindowParts, menus: Menus) -> list[Menu]:
    sample_tab, exporter, workspace = parts.tabs.sample, parts.exporter, parts.workspace
    tabs, editor, documents = parts.tabs, parts.editor, parts.documents
    inspector, selection = parts.inspector, workspace.selection

    def by_then(possible: Callable[[], object]) -> Callable[[], bool]:
        """A command is offered while earlier ones are under way, since they may make it possible."""
        return lambda: bool(workspace.queue.waiting or possible())

    def on_sample_tab(action: Callable[[], None]) -> None:
        tabs.show_tab("sample")
        action()

    def clicker_has_a_use() -> bool:
        return parts.clicker.has_a_use

    def is_playing() -> bool:
        return bool(sample_tab.player.name)

    def has_lesson() -> bool:
        return parts.lessons.lesson is not None

    def can_be_edited() -> bool:
        return bool(workspace.graph and small_enough(workspace.graph.dag) and sample_tab.drawing.interactive)

    def editable() -> bool:
        return tabs.current is sample_tab and by_then(can_be_edited)()

    def has_selection() -> bool:
        return editable() and by_then(lambda: selection.selected)()

    def has_anything_lit() -> bool:
        return tabs.current is sample_tab and bool(selection.selected or selection.part)

    def has_vertex() -> bool:
        return tabs.current is sample_tab and by_then(lambda: inspector.vertex is not None)()

    def has_edge() -> bool:
        return has_anything_lit() and bool(selection.selected and selection.selected.head is not None)

    def new_graph() -> None:
        tabs.show_tab("sample")
        documents.new(parts.panel.chosen_model)

    def has_seed() -> bool:
        return bool(workspace.scene and workspace.scene.dag.origin)

    of_player = (SHOW_ALGORITHM, SHOW_FORMULA)
    file: list[MenuItem] = [
        Command("Ne&w", new_graph, (Standard.New,)),
        Command("New from a &formula…", parts.formula.begin),
        Command("&Open…", documents.ask_to_open, (Standard.Open,)),
        Menu("Open &recent", fill=documents.recent_commands),
        Menu("Open an e&xample", fill=documents.example_commands),
        Command(
            "&Next graph of the file",
            partial(documents.step, 1),
            ("Ctrl+PgDown",),
            by_then(partial(documents.can_step, 1)),
        ),
        Command(
            "&Previous graph of the file",
            partial(documents.step, -1),
            ("Ctrl+PgUp",),
            by_then(partial(documents.can_step, -1)),
        ),
        Menu(
            "Name &DOT vertices by",
            fill=lambda: [
                Command(title, partial(documents.name_vertices_by, names), (), documents.is_dot_file)
                for title, names in _DOT_NAMES.items()
            ],
        ),
        None,
        Command("&Save", parts.saver.save, (Standard.Save,)),
        Command("Save &as…", partial(parts.saver.save, ask=True), ("Ctrl+Shift+S",)),
        None,
        Command("&Export…", lambda: tabs.current.export(), ("Ctrl+E",)),
        Command(
            "Export a &batch of samples…",
            lambda: exporter.ask_batch(parts.control.spec, parts.control.seed, parts.panel.method_name()),
        ),
        Command("Export the ani&mation…", sample_tab.player.export, (), is_playing),
        None,
        Command("&Quit", window.close, ("Ctrl+Q", Standard.Close)),
    ]
    edit: list[MenuItem] = [
        Command("&Undo", workspace.undo, (Standard.Undo,), by_then(workspace.can_undo)),
        Command("&Redo", workspace.redo, ("Ctrl+Shift+Z", "Ctrl+Y"), by_then(workspace.can_redo)),
        None,
        Command("&Copy", lambda: tabs.current.copy(), (Standard.Copy,)),
        Command("Copy the &matrix", lambda: exporter.copy("png", Views.MATRIX), ("Ctrl+Shift+C",)),
        Command("Copy as &DOT", lambda: exporter.copy("dot")),
        Command("Copy as command l&ine", exporter.copy_command_line, (), has_seed),
        Command("Copy as P&ython", exporter.copy_python),
        Command("&Paste a graph", documents.paste, (Standard.Paste,)),
        None,
        Command("Add a &vertex", editor.add_vertex, ("Ctrl+Shift+N",), editable),
        Command("Add an &edge…", parts.editing.add_edge, ("Ctrl+Shift+E",), has_selection),
        Command("Rename a ver&tex", parts.editing.rename, ("F2",), lambda: editable() and has_vertex()),
        Command("Rem&ove", editor.remove, ("Del", "Backspace"), has_selection),
        Command("Move e&arlier", partial(editor.move_in_order, -1), ("Ctrl+,",), has_selection),
        Command("Move &later", partial(editor.move_in_order, 1), ("Ctrl+.",), has_selection),
        Command(
            "Re&number the typed matrix",
            editor.renumber,
            (),
            lambda: bool(workspace.graph and workspace.graph.typed),
        ),
        Menu(
            "Same &graph as",
            [Command(model.heading, partial(editor.change_model, model), (), editable) for model in Model],
        ),
    ]
    inspect: list[MenuItem] = [
        Command(
            "&Find a vertex",
            partial(on_sample_tab, sample_tab.finder.start),
            (Standard.Find,),
            lambda: not parts.presentation.active,
        ),
        Command(
            "Find the &next",
            partial(on_sample_tab, sample_tab.finder.step),
            ("F3",),
            lambda: not parts.presentation.active,
        ),
        Command(
            "Find the pre&vious",
            partial(on_sample_tab, partial(sample_tab.finder.step, -1)),
            ("Shift+F3",),
            lambda: not parts.presentation.active,
        ),
        Command("Follow the &edge", sample_tab.follow_edge, ("Ctrl+J",), has_edge),
        Command("&Zoom to the selection", sample_tab.zoom_to_selection, ("Ctrl+9",), has_anything_lit),
        None,
        Command("Light the &descendants", inspector.light_descendants, ("Ctrl+D",), has_vertex),
        Command("Light the &ancestors", inspector.light_ancestors, ("Ctrl+Shift+D",), has_vertex),
        Command("Light the paths &to…", parts.selection_box.ask_for_paths, ("Ctrl+T",), has_vertex),
        Command(
            "&Open the lit part", inspector.open_part, ("Ctrl+Shift+O",), by_then(lambda: selection.part)
        ),
        None,
        Command("&Pin this graph", partial(on_sample_tab, sample_tab.pins.pin), ("Ctrl+P",)),
        Command(
            "&Unpin all", sample_tab.pins.unpin, ("Ctrl+Shift+P",), by_then(lambda: sample_tab.pins.pins)
        ),
    ]
    sample: list[MenuItem] = [
        Command("&New sample", parts.control.sample, ("Ctrl+R",)),
        Command("Sample &others like this", parts.control.sample_alike, ("Ctrl+Shift+R",)),
        Menu(
            "&Typical families",
            [
                Command(title, partial(parts.control.show_family, spec_of(family)))
                for title, family in _TYPICAL.items()
            ],
        ),
        Command(
            "&Back", lambda: workspace.step(-1), (Standard.Back,), by_then(lambda: workspace.can_step(-1))
        ),
        Command(
            "&Forward", lambda: workspace.step(1), (Standard.Forward,), by_then(lambda: workspace.can_step(1))
        ),
        Command("&Lock or unlock the seed", parts.panel.lock.toggle, ("Ctrl+L",)),
        None,
        Command("Exact &count…", parts.panel.size_box.show_digits),
        Command("&Go to a graph by its number", parts.panel.rank_box.start_typing, ("Ctrl+G",)),
        None,
        Command("Cancel, or &deselect", parts.escape, ("Esc",)),
    ]
    view: list[MenuItem] = [
        Command("Zoom &in", lambda: tabs.current.zoom(1.3), ("Ctrl++", "Ctrl+=")),
        Command("Zoom &out", lambda: tabs.current.zoom(1 / 1.3), ("Ctrl+-",)),
        Command("&Fit", lambda: tabs.current.fit(), ("Ctrl+0",)),
        Command("Lay out &again", workspace.lay_out_again, (), lambda: tabs.current is sample_tab),
        None,
        *(
            Command(f"{name.capitalize()} tab", partial(tabs.show_tab, name), (f"Ctrl+{number}",))
            for number, name in enumerate(tabs.by_name, 1)
        ),
        None,
        *(tabs.binding(option) for option in options_of(Owner.GRAPH) if option not in of_player),
        *(OptionBinding.to_preferences(option, parts.preferences) for option in options_of(Owner.WINDOW)),
        None,
        Command("&Presentation", parts.presentation.toggle, ("F11", "Ctrl+Shift+F")),
    ]
    steps: list[MenuItem] = [
        *(
            Command(f"&{animation.title}", partial(on_sample_tab, partial(sample_tab.player.open, name)))
            for name, animation in ANIMATIONS.items()
        ),
        None,
        Command("&Play or pause", sample_tab.bar.toggle, ("Ctrl+Space",), is_playing),
        *map(tabs.binding, of_player),
        Command("&Next step or page", lambda: parts.clicker.advance(1), ("PgDown",), clicker_has_a_use),
        Command("Pre&vious step or page", lambda: parts.clicker.advance(-1), ("PgUp",), clicker_has_a_use),
        Command("S&kip to the last step", sample_tab.player.skip, ("Shift+PgDown",), by_then(is_playing)),
        Command("Go t&o a page…", parts.lessons.choose_page, ("Ctrl+Shift+G",), has_lesson),
        Command("&Start presenting", parts.presentation.start, ("F5", "Shift+F5")),
        Command("Sho&w the speaker's notes", parts.lessons.notes.show, (), has_lesson),
        Command("Choose a &lesson…", parts.lessons.choose_lesson, ("Ctrl+Shift+L",)),
        Command("&Close the player", sample_tab.player.close, (), is_playing),
    ]
    help_ = [
        Command("&Keys and mouse", lambda: help_dialogs.show_keys(window, menus.shortcuts()), ("F1",)),
        Command("&About", lambda: help_dialogs.show_about(window)),
    ]
    return [
        Menu("&File", file),
        Menu("&Edit", edit),
        Menu("&Sample", sample),
        Menu("&Inspect", inspect),
        Menu("Vie&w", view),
        Menu("S&teps", steps),
        Menu("&Lessons", fill=lambda: [*parts.lessons.commands(), *parts.author.commands()]),
        Menu("&Help", help_),
    ]
