"""The states of the window's tabs that a lesson can ask for. The tabs build their lists from the same."""

from typing import Any

from randdag_gui.base.options import Option
from randdag_gui.graph.models import Model
from randdag_gui.teaching.animations.catalogue import ANIMATIONS
from randdag_gui.teaching.statistics.count_views import COUNT_VIEWS
from randdag_gui.teaching.statistics.measures import MEASURES, SYMMETRIES

TAB = Option(
    "tab",
    "Tab",
    "The tab in front",
    "sample",
    {"sample": "Sample", "gallery": "Gallery", "statistics": "Statistics", "counts": "Counts"},
)
ANIMATION = Option(
    "animation",
    "Step through",
    "Play an algorithm, step by step",
    "",
    {"": "Step through…", **{name: animation.title for name, animation in ANIMATIONS.items()}},
)
STATISTICS = Option(
    "statistics",
    "Show",
    "Histograms of five measures or of one, or how often each graph of a small family comes",
    "measures",
    {
        "measures": "Histograms",
        "uniformity": "One bar per graph",
        **{name: f"Only the {name}" for name in (*MEASURES, SYMMETRIES)},
    },
)
COMPARE = Option(
    "compare",
    "Compare with",
    "A second model, with the same parameters",
    "",
    {"": "No other model", **{str(model): model.heading for model in Model}},
)
COUNTS = Option(
    "counts",
    "Show",
    "Which table or chart",
    "edges",
    {name: view.title for name, view in COUNT_VIEWS.items()},
)

TAB_OPTIONS: list[Option[Any]] = [TAB, ANIMATION, STATISTICS, COMPARE, COUNTS]
