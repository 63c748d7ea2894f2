"""Sets the components of a graph side by side, on shelves."""

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.progress import checkpoint

_GAP = 20.0
_SHELF_WIDTHS = (0.8, 1.0, 1.2, 1.5, 2.0)
"""Those that are tried, as multiples of the side of a square with the components' area."""


def pack(widths: Array, heights: Array, pitch: float) -> tuple[Array, Array]:
    """The left side and the first row of each component. Heights are in rows, which are `pitch` apart."""
    widths = widths + _GAP
    side = float(np.sqrt((widths * heights).sum() * pitch))
    limits = {max(widths.max() * min(1.3, share + 0.2), side * share) for share in _SHELF_WIDTHS}
    packings = [_on_shelves(widths, heights, limit) for limit in sorted(limits)]
    return min(packings, key=lambda at: max((at[0] + widths).max(), (at[1] + heights).max() * pitch))


def _on_shelves(widths: Array, heights: Array, limit: float) -> tuple[Array, Array]:
    """The tallest come first. Lower ones are piled up in columns, as high as their shelf."""
    lefts, tops = np.zeros(len(widths)), np.zeros(len(widths), np.int64)
    shelf_top = shelf_height = column_height = 0
    column_left = column_width = 0.0
    order = np.lexsort((-widths, -heights))
    for part, width, height in zip(
        order.tolist(), widths[order].tolist(), heights[order].tolist(), strict=True
    ):
        checkpoint()
        if column_height + height > shelf_height:
            column_left, column_width, column_height = column_left + column_width, 0, 0
        if height > shelf_height or column_left + width > limit:
            shelf_top, shelf_height = shelf_top + shelf_height, height
            column_left, column_width, column_height = 0, 0, 0
        lefts[part], tops[part] = column_left, shelf_top + column_height
        column_width, column_height = max(column_width, width), column_height + height
    return lefts, tops
