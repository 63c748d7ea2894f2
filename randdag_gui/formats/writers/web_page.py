"""A web page that needs no other file. Its pictures are SVG, and `resources/web/` makes them respond."""

import base64
import hashlib
import io
import json
from collections.abc import Iterable, Iterator
from dataclasses import replace

from randdag_gui.base.resources import RESOURCES
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marking.view import caption_of
from randdag_gui.drawing.marks import printable
from randdag_gui.drawing.view_options import PICTURE, Views
from randdag_gui.family.provenance import description
from randdag_gui.formats.atomic import write_chunks
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.panes import Pane, panes_of
from randdag_gui.formats.writers import dot, svg
from randdag_gui.formats.writers.svg import xml_text
from randdag_gui.graph.dag import Dag

_MOST_EDGES_IN_DOT = 100_000
_TITLES = {"graph": "Drawing of the graph", "pin": "A pinned graph", "board": "The working of this step"}


def write(export: GraphExport) -> Iterator[str]:
    """The drawing beside the matrix, with the graph's DOT to download."""
    export = replace(export, settings=export.settings | PICTURE.set_to(Views.BOTH))
    body = [PaneWriter().side_by_side(panes_of(export)), paragraphs(description(export.dag), "tally")]
    if not notice(export.dag):
        source = io.BytesIO()
        write_chunks(source, dot.write(export))
        address = f"data:text/vnd.graphviz;base64,{base64.b64encode(source.getvalue()).decode()}"
        body.append(f'<p><a download="graph.dot" href="{address}">Download the graph as DOT</a></p>\n')
    return document(caption_of(export.dag), export.look, body, "single")


def notice(dag: Dag) -> str | None:
    if dag.m > _MOST_EDGES_IN_DOT:
        return f"A web page offers the DOT of up to {_MOST_EDGES_IN_DOT:,} edges, so this one has none."
    return None


def document(title: str, look: Look, body: Iterable[str], kind: str = "lesson") -> Iterator[str]:
    """The whole file. Its policy lets the browser fetch nothing, and run no script but ours."""
    script, style = ((RESOURCES / "web" / name).read_text("utf-8") for name in ("page.js", "page.css"))
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    names = ("background", "panel", "ink", "muted", "grid", "accent", "halo")
    colours = "".join(f"--{name}: {getattr(look.theme, name)}; " for name in names)
    yield (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">\n'
        f"<title>{xml_text(title)}</title>\n<style>\n:root {{ {colours}}}\n{style}</style>\n</head>\n"
        f'<body class="{kind}">\n<h1>{xml_text(title)}</h1>\n'
    )
    yield from body
    yield f"<script>{script}</script>\n</body>\n</html>\n"


def paragraphs(text: str, kind: str = "prose") -> str:
    return "".join(
        f'<p class="{kind}">{xml_text(printable(part))}</p>\n' for part in text.split("\n") if part
    )


class PaneWriter:
    """Writes the panes of one file. A picture that the file already has is only referred to."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}

    def side_by_side(self, panes: list[Pane]) -> str:
        return f'<div class="panes">{"".join(map(self._pane, panes))}</div>\n' if panes else ""

    def _pane(self, pane: Pane) -> str:
        figure, graph = pane.draw(None), pane.graph
        picture = svg.inside_web_page(figure)
        if picture in self._numbers:
            data, picture = f' data-same-as="{self._numbers[picture]}"', ""
        else:
            data = f' data-picture="{self._numbers.setdefault(picture, len(self._numbers))}"'
        if graph and pane.kind == "matrix" and not graph.step:  # a step hides cells, and pointing would tell
            vertices = json.dumps((graph.staircase.order + 1).tolist(), separators=(",", ":"))
            data += f' data-vertices="{vertices}"'
        caption = f"<figcaption>{xml_text(pane.caption)}</figcaption>" if pane.caption else ""
        return (
            f'<figure class="{pane.kind}" aria-label="{_TITLES.get(pane.kind, pane.kind.capitalize())}"'
            f' style="--aspect: {figure.width / figure.height:.3f}; --width: {figure.width:.0f}px"{data}>'
            f"{picture}{caption}</figure>\n"
        )
