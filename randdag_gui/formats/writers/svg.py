"""SVG, straight from the marks. It needs no Qt."""

import base64
import math
import re
from collections.abc import Iterator
from html import escape

from randdag_gui.base.arrays import Array
from randdag_gui.base.lengths import POINTS_A_PIXEL
from randdag_gui.base.options import DEFAULTS, Settings
from randdag_gui.drawing.marks import BASELINE, Box, Figure, Line, Mark, Polygon, Text
from randdag_gui.drawing.view_options import WIDTH
from randdag_gui.painting import png_encoding

_SANS = "DejaVu Sans, Verdana, sans-serif"
_SERIF = "Times New Roman, Liberation Serif, Times, serif"
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def xml_text(text: str) -> str:
    return escape(_NOT_XML.sub("\ufffd", text)).replace("\r", "&#13;")


def rounded_up(size: float) -> float:
    """To two decimals, and never down, so that no text or line comes out under its least size."""
    return math.ceil(size * 100 - 1e-6) / 100


def write_figure(figure: Figure, settings: Settings = DEFAULTS) -> Iterator[str]:
    width, height = f"{figure.width:.2f}", f"{figure.height:.2f}"
    size = f'width="{width}" height="{height}"'
    if settings[WIDTH]:
        size = (
            f'width="{float(width) * POINTS_A_PIXEL:.4f}pt" height="{float(height) * POINTS_A_PIXEL:.4f}pt"'
        )
    yield (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width} {height}"'
        f" {_inherited(figure)}>\n"
        f"<desc>{xml_text(figure.description)}</desc>\n"
    )
    if figure.background:
        yield f'<rect width="{width}" height="{height}" fill="{figure.background}"/>\n'
    ids: set[str] = set()
    for mark in figure.marks():
        if isinstance(mark, Line | Box):  # what is lit is drawn again, and an id may stand only once
            mark = mark._replace(name="") if mark.name and mark.name in ids else mark
            ids.add(mark.name)
        yield "" if mark is None else _element(mark)
    yield "</svg>\n"


def inside_web_page(figure: Figure) -> str:
    """With no size and no background. A page has many pictures, so names are not given as ids."""
    elements = "".join(_element(mark, "data_name") for mark in figure.marks() if mark)
    # Quotes in texts are escaped, so this meets only attributes.
    elements = elements.replace('.00"', '"').replace(' text-anchor="middle"', "").replace(' fill="none"', "")
    return (
        f'<svg viewBox="0 0 {figure.width:.2f} {figure.height:.2f}" {_inherited(figure)}'
        f' text-anchor="middle" fill="none">\n{elements}</svg>'
    )


def _inherited(figure: Figure) -> str:
    """The attributes that all elements take from the root."""
    family = _SERIF if figure.face == "serif" else _SANS
    return f'font-family="{family}" stroke-linecap="round" stroke-linejoin="round"'


def _pairs(points: Array) -> str:
    return " ".join(["%.2f,%.2f"] * len(points)) % tuple(points.ravel().tolist())


def _tag(name: str, content: str | None = None, **attributes: object) -> str:
    written = "".join(
        f' {key.replace("_", "-")}="{format(value, ".2f" if isinstance(value, float) else "")}"'
        for key, value in attributes.items()
        if value not in (None, "") and (key, value) != ("opacity", 1)
    )
    return f"<{name}{written}/>\n" if content is None else f"<{name}{written}>{content}</{name}>\n"


def _title(mark: Box | Text) -> str:
    return f"<title>{xml_text(mark.title)}</title>" if mark.title else ""


def _element(mark: Mark, name_key: str = "id") -> str:
    if isinstance(mark, Line):
        path = f"M{_pairs(mark.points[:1])} {'C' if mark.curved else 'L'}{_pairs(mark.points[1:])}"
        dashes = f"{3 * mark.width:.2f}" if mark.dashed else None
        return _tag(
            "path",
            None,
            **{name_key: mark.name},
            d=path,
            fill="none",
            stroke=mark.colour,
            stroke_width=rounded_up(mark.width),
            stroke_dasharray=dashes,
            opacity=mark.opacity,
        )
    if isinstance(mark, Polygon):
        return _tag("polygon", points=_pairs(mark.points), fill=mark.fill, opacity=mark.opacity)
    if isinstance(mark, Text):
        return _tag(
            "text",
            xml_text(mark.text) + _title(mark),
            x=mark.x,
            y=mark.y + BASELINE * mark.size,
            font_size=rounded_up(mark.size),
            fill=mark.colour,
            text_anchor=mark.anchor,
            font_weight="600" if mark.bold else None,
            opacity=mark.opacity,
            transform=f"rotate(-90 {mark.x:.2f} {mark.y:.2f})" if mark.upwards else None,
        )
    if isinstance(mark, Box):
        return _tag(
            "rect",
            _title(mark) or None,
            **{name_key: mark.name},
            x=mark.x,
            y=mark.y,
            width=mark.width,
            height=mark.height,
            rx=mark.radius or None,
            fill=mark.fill or "none",
            stroke=mark.outline,
            stroke_width=mark.outline and rounded_up(mark.outline_width),
            opacity=mark.opacity,
        )
    data = base64.b64encode(b"".join(png_encoding.encode(mark.pixels))).decode()
    return _tag(
        "image",
        x=mark.x,
        y=mark.y,
        width=mark.width,
        height=mark.height,
        preserveAspectRatio="none",
        style="image-rendering:pixelated",
        href=f"data:image/png;base64,{data}",
    )
