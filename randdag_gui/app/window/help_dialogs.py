"""The list of keys, and the credits."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from randdag_gui.app.widgets.controls import button, column, named, row
from randdag_gui.app.widgets.keys import with_real_keys
from randdag_gui.base.version import __version__

_GESTURES = [
    ("Zoom at the pointer", "Wheel, pinch, or Ctrl with two fingers"),
    ("Zoom to an area", "Ctrl+drag"),
    ("Pan", "Drag, two fingers, or Shift+arrows in a view"),
    ("Go elsewhere while zoomed in", "Click or drag the small map"),
    ("Select a vertex, an edge or a cell", "Click, or arrows in a view"),
    ("Go to the far end of an edge", "Double-click the edge"),
    ("Move a vertex", "Drag it, or Ctrl+arrows"),
    ("Add an edge", "Shift+drag from its tail to its head"),
    ("Add a child", "The same drag, to empty space"),
    ("Add an edge from the selected vertex", "Shift+click its head"),
    ("Name a vertex", "Double-click it, or F2"),
    ("Call off a drag", "Esc"),
    ("Type in the matrix", "Select a cell, type, then Enter"),
    ("Next or previous, in a lecture", "Space, or arrows with nothing selected"),
    ("Blank the screen, in a lecture", "B or ."),
]

_ABOUT = f"""
<h2>randdag-gui {__version__}</h2>
<p>See, count and uniformly sample random directed acyclic graphs.</p>
<p>The models and most of the methods come from three papers:</p>
<ul>
<li>Martin Pépin and Alfredo Viola, <i>Asymptotic analysis and efficient random sampling of directed
ordered acyclic graphs</i> (2023)</li>
<li>Antoine Genitrini, Martin Pépin and Alfredo Viola, <i>Unlabelled ordered DAGs and labelled DAGs:
constructive enumeration and uniform random sampling</i> (2021)</li>
<li>Robert W. Robinson, <i>Counting unlabeled acyclic digraphs</i> (1977)</li>
</ul>
<p>The counts are checked against these papers and the On-Line Encyclopedia of Integer Sequences.</p>
"""


def _show(parent: QWidget, title: str, html: str, height: int) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    text = named(QTextBrowser(), title, title)
    text.setHtml(html)
    dialog.setLayout(column(text, row(None, button("Close", "Close this window", dialog.close)), margin=12))
    dialog.resize(560, height)
    dialog.show()


def show_keys(parent: QWidget, shortcuts: list[tuple[str, str]]) -> None:
    rows = "".join(
        f"<tr><td>{escape(what)}</td><td><b>{escape(with_real_keys(how))}</b></td></tr>"
        for what, how in _GESTURES + shortcuts
    )
    _show(parent, "Keys and mouse", f'<table cellpadding="3">{rows}</table>', 600)


def show_about(parent: QWidget) -> None:
    _show(parent, "About randdag-gui", _ABOUT, 360)
