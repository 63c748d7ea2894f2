"""Every option that changes how a graph is shown or exported, declared once.

The preferences, the View menu, documents, lessons, the export dialog and the command line are all derived
from `VIEW_OPTIONS`. A new option is an entry here, and the code that gives it its effect.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from typing import Any, TypeVar

from randdag_gui.base.options import Option
from randdag_gui.drawing.size_checks import checked_dpi, checked_scale, length_check
from randdag_gui.drawing.themes import THEMES, WINDOW_THEMES
from randdag_gui.graph.models import Model

T = TypeVar("T")


class Views(StrEnum):
    """Which of a graph's two pictures are shown."""

    BOTH = "both"
    GRAPH = "graph"
    MATRIX = "matrix"


class Layout(StrEnum):
    """A method that places the vertices."""

    AUTO = "auto"
    GRAPHVIZ = "graphviz"
    LAYERED = "layered"
    ARCS = "arcs"


class Direction(StrEnum):
    """The way that the edges point."""

    DOWN = "down"
    RIGHT = "right"


class EdgesShown(StrEnum):
    """Which lines a drawing has."""

    ALL = "all"
    ESSENTIAL = "essential"
    STAIRCASE = "staircase"
    MISSING = "missing"


class Labelling(StrEnum):
    """What is written in the vertices and in the matrix's headers."""

    AUTO = "auto"
    NUMBERS = "numbers"
    NAMES = "names"
    NONE = "none"


class Colouring(StrEnum):
    """What the colours of edges and cells stand for."""

    RANK = "rank"
    DEGREE = "out-degree"
    NONE = "none"


class Orders(StrEnum):
    """Which of the marks that show a DOAG's orders are drawn."""

    AUTO = "auto"
    """Ports; and badges where they say more than the vertices' own numbers."""
    BOTH = "both"
    PORTS = "ports"
    NONE = "none"


class Owner(Enum):
    """What holds an option's value."""

    GRAPH = auto()
    """Each open graph has its own. Documents save it, lessons set it, and it is in the View menu."""
    WINDOW = auto()
    """One value for the whole window, in the View menu."""
    EXPORT = auto()
    """Chosen in the export dialog."""


@dataclass(frozen=True, eq=False, kw_only=True)
class ViewOption(Option[T]):
    """An option of pictures, with the places where it appears."""

    owner: Owner
    flags: tuple[str, ...] = ()
    """Its names on the command line, if it is there. A switch's flag turns it from its default."""
    moves_vertices: bool = False
    """Whether a change needs a new layout, which would undo any placing by hand."""
    formats: tuple[str, ...] = ()
    """The only formats in which it has an effect, if it has none in the others."""
    needs: "ViewOption[Any] | None" = None
    """An option without which it has no effect."""
    substitute: Callable[[T, Model], T] | None = None
    """Gives the value that takes effect in a model, for an option whose values do not suit them all."""

    def in_effect(self, value: T, model: Model | None) -> T:
        return self.substitute(value, model) if self.substitute and model else value


def _colouring_in(colouring: Colouring, model: Model) -> Colouring:
    return Colouring.DEGREE if colouring is Colouring.RANK and not model.orders_edges else colouring


_THEME_TITLES = {name: name.capitalize() for name in THEMES}

VIEWS = ViewOption(
    "views",
    "&Show",
    "Which pictures of the graph the window shows",
    Views.BOTH,
    {Views.BOTH: "Drawing and matrix", Views.GRAPH: "Drawing", Views.MATRIX: "Matrix"},
    owner=Owner.GRAPH,
)
LAYOUT = ViewOption(
    "layout",
    "&Layout",
    "How the vertices are placed",
    Layout.AUTO,
    {Layout.AUTO: "Automatic", Layout.GRAPHVIZ: "Graphviz", Layout.LAYERED: "Layered", Layout.ARCS: "Arcs"},
    owner=Owner.GRAPH,
    flags=("--layout",),
    moves_vertices=True,
)
DIRECTION = ViewOption(
    "direction",
    "&Direction",
    "The way that the edges point; right suits long names",
    Direction.DOWN,
    {Direction.DOWN: "Down", Direction.RIGHT: "Right"},
    owner=Owner.GRAPH,
    flags=("--direction",),
    moves_vertices=True,
)
EDGES_SHOWN = ViewOption(
    "edges_shown",
    "&Edges",
    "Which edges a picture shows: all, those that no others imply, the last into each vertex, or none but "
    "the pairs that have no edge",
    EdgesShown.ALL,
    {shown: shown.capitalize() for shown in EdgesShown},
    owner=Owner.GRAPH,
    flags=("--edges-shown",),
    moves_vertices=True,
)
COLOURING = ViewOption(
    "colouring",
    "&Colours",
    "What the colours show; only a DOAG's edges have ranks",
    Colouring.RANK,
    {Colouring.RANK: "By rank", Colouring.DEGREE: "By out-degree", Colouring.NONE: "None"},
    owner=Owner.GRAPH,
    flags=("--colour", "--color"),
    substitute=_colouring_in,
)
ORDERS = ViewOption(
    "orders",
    "Po&rts and badges",
    "The marks that show the order of a vertex's edges, and that of the sources",
    Orders.AUTO,
    {Orders.AUTO: "Automatic", Orders.BOTH: "Both", Orders.PORTS: "Ports only", Orders.NONE: "Neither"},
    owner=Owner.GRAPH,
)
SHOW_ALGORITHM = ViewOption(
    "show_algorithm",
    "Show the al&gorithm",
    "Show the step player's algorithm in a few lines, with the current one lit",
    False,
    owner=Owner.GRAPH,
)
SHOW_FORMULA = ViewOption(
    "show_formula",
    "Show the &formula",
    "Show the step player's recurrence or product",
    True,
    owner=Owner.GRAPH,
)
WINDOW_THEME = ViewOption(
    "theme",
    "&Theme",
    "The window's background and ink",
    "system",
    {"system": "As the system", **{theme.name: _THEME_TITLES[theme.name] for theme in WINDOW_THEMES}},
    owner=Owner.WINDOW,
)
PICTURE = ViewOption(
    "view",
    "&Picture",
    "Which picture of the graph to export",
    Views.GRAPH,
    {Views.GRAPH: "The drawing", Views.MATRIX: "The matrix", Views.BOTH: "Both, side by side"},
    owner=Owner.EXPORT,
    flags=("--view",),
)
THEME = ViewOption(
    "theme",
    "T&heme",
    "The background and the ink; print is black, white and grey; with no window, auto is light",
    "auto",
    {"auto": "As the window", **_THEME_TITLES},
    owner=Owner.EXPORT,
    flags=("--theme",),
)
WIDTH = ViewOption(
    "width",
    "&Width",
    "The figure's width on paper, in cm, mm, in or pt; type and lines are set for that size",
    "",
    {"": "Natural", **{width: width for width in ("8cm", "8.5cm", "16.4cm", "17.5cm", "25cm")}},
    length_check("width", "2cm", "200cm"),
    owner=Owner.EXPORT,
    flags=("--width",),
)
HEIGHT = ViewOption(
    "height",
    "Ma&ximum height",
    "The most that a figure of a given width may take; 22cm, or 1.4 times the width, if none is given",
    "",
    {"": "Up to a page", "6cm": "6cm", "11cm": "11cm", "16cm": "16cm", "18cm": "18cm"},
    length_check("height", "2cm", "280cm"),
    owner=Owner.EXPORT,
    flags=("--height",),
    needs=WIDTH,
)
FONT_SIZE = ViewOption(
    "font_size",
    "Font si&ze",
    "The size of the type in a figure of a given width, such as 8pt; as large as fits, if none is given",
    "",
    {"": "As fits", **{f"{size}pt": f"{size}pt" for size in (7, 8, 9, 10, 12)}},
    length_check("font size", "6pt", "72pt"),
    owner=Owner.EXPORT,
    flags=("--font-size",),
    needs=WIDTH,
)
DPI = ViewOption(
    "dpi",
    "Resol&ution",
    "A PNG's pixels to the inch, in place of --scale; 300 if only a width is given",
    0,
    {0: "Automatic", **{dpi: f"{dpi} dpi" for dpi in (96, 150, 300, 600, 1200)}},
    checked_dpi,
    owner=Owner.EXPORT,
    flags=("--dpi",),
    formats=("png",),
)
LABELS = ViewOption(
    "labels",
    "&Labels",
    "What the vertices show; auto is their names if they have any",
    Labelling.AUTO,
    {
        Labelling.AUTO: "As on screen",
        Labelling.NUMBERS: "Numbers",
        Labelling.NAMES: "Names",
        Labelling.NONE: "None",
    },
    owner=Owner.EXPORT,
    flags=("--labels",),
)
FACE = ViewOption(
    "face",
    "T&ypeface",
    "The typeface; auto is sans, and in TikZ the document's own",
    "auto",
    {"auto": "Automatic", "sans": "Sans", "serif": "Serif"},
    owner=Owner.EXPORT,
    flags=("--face",),
)
BADGES = ViewOption(
    "badges",
    "Source &badges",
    "The badges that number the sources",
    True,
    owner=Owner.EXPORT,
    flags=("--no-badges",),
)
KEEP_LIT = ViewOption(
    "lit",
    "&Keep what is lit, pinned or played",
    "The selection, lit part, pins and step that the window or a document shows",
    True,
    owner=Owner.EXPORT,
    flags=("--plain",),
)
FRAGMENT = ViewOption(
    "fragment",
    "For \\&input",
    "TeX with no preamble, for \\input",
    False,
    owner=Owner.EXPORT,
    flags=("--fragment",),
    formats=("tikz", "latex"),
)
HEADER = ViewOption(
    "header",
    "Header from,to",
    "The header of a list of edges, which NetworkX would take for an edge",
    True,
    owner=Owner.EXPORT,
    flags=("--no-header",),
    formats=("edges",),
)
COMMENT = ViewOption(
    "comment",
    "Comment abo&ve the table",
    "The first line, which records the model and the seed; pandas reads a table best without it",
    True,
    owner=Owner.EXPORT,
    flags=("--no-comment",),
    formats=("csv", "edges"),
)
SCALE = ViewOption(
    "scale",
    "Scale",
    "A PNG's pixels for each unit of the picture",
    2.0,
    {float(scale): f"{scale}×" for scale in (1, 2, 3, 4, 6, 8)},
    checked_scale,
    owner=Owner.EXPORT,
    flags=("--scale",),
    formats=("png",),
)
LEGEND = ViewOption(
    "legend",
    "Le&gend",
    "The key to the colours. In print, more than three greys cannot be told apart, and get none",
    True,
    owner=Owner.EXPORT,
    flags=("--no-legend",),
)
TRANSPARENT = ViewOption(
    "transparent",
    "&Transparent background",
    "No background",
    False,
    owner=Owner.EXPORT,
    flags=("--transparent",),
)

VIEW_OPTIONS: list[ViewOption[Any]] = [
    VIEWS,
    LAYOUT,
    DIRECTION,
    EDGES_SHOWN,
    COLOURING,
    ORDERS,
    SHOW_ALGORITHM,
    SHOW_FORMULA,
    WINDOW_THEME,
    PICTURE,
    WIDTH,
    HEIGHT,
    FONT_SIZE,
    THEME,
    LABELS,
    FACE,
    DPI,
    SCALE,
    BADGES,
    LEGEND,
    KEEP_LIT,
    TRANSPARENT,
    FRAGMENT,
    COMMENT,
    HEADER,
]


def options_of(owner: Owner) -> list[ViewOption[Any]]:
    return [option for option in VIEW_OPTIONS if option.owner is owner]


def placing_options() -> list[ViewOption[Any]]:
    return [option for option in VIEW_OPTIONS if option.moves_vertices]


def command_line_options() -> list[ViewOption[Any]]:
    return [option for option in VIEW_OPTIONS if option.flags]
