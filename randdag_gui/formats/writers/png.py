"""PNG, and how many pixels a figure gets."""

from collections.abc import Iterator
from dataclasses import replace

from randdag_gui.base.options import Settings
from randdag_gui.drawing.marks import Figure
from randdag_gui.drawing.view_options import DPI, SCALE, WIDTH
from randdag_gui.painting import painters

UNITS_AN_INCH = 96
_PRINT_DPI = 300


def pixels_a_unit(settings: Settings) -> float:
    """A PNG's pixels for each unit of a figure: by the dpi, else by a chosen scale, else by a width."""
    if settings[DPI]:
        return settings[DPI] / UNITS_AN_INCH
    if settings[WIDTH] and settings[SCALE] == SCALE.default:
        return _PRINT_DPI / UNITS_AN_INCH
    return settings[SCALE]


def pixel_size(figure: Figure, settings: Settings) -> tuple[int, int]:
    """The width and height of the figure's PNG. Raises LimitError if it would be too large."""
    return _on_whole_pixels(figure, settings).pixel_size(pixels_a_unit(settings))


def _has_real_size(settings: Settings) -> bool:
    return bool(settings[DPI] or settings[WIDTH])


def _on_whole_pixels(figure: Figure, settings: Settings) -> Figure:
    """A figure of a real size takes the nearest number of pixels, where any other is rounded up."""
    if not _has_real_size(settings):
        return figure
    scale = pixels_a_unit(settings)
    width, height = ((max(1, round(side * scale)) - 1e-6) / scale for side in (figure.width, figure.height))
    return replace(figure, width=width, height=height)


def write_figure(figure: Figure, settings: Settings) -> Iterator[bytes]:
    pixel_size(figure, settings)  # refuses too large an image
    scale = pixels_a_unit(settings)
    dpi = scale * UNITS_AN_INCH if _has_real_size(settings) else None
    return iter([painters.painted("png_file", [_on_whole_pixels(figure, settings)], scale, dpi)])
