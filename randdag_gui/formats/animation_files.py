"""An animation as numbered frames, or as an animated GIF."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from PIL import GifImagePlugin, Image

from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.marks import Figure
from randdag_gui.drawing.view_options import SCALE
from randdag_gui.formats.atomic import write_file
from randdag_gui.formats.batches import make_folder
from randdag_gui.formats.writers import png
from randdag_gui.painting.devices import render_pixels

_LAST_FRAME_MS = 3000


def write_frames(folder: Path, stem: str, figures: Sequence[Figure], scale: float) -> None:
    make_folder(folder)
    for place, figure in enumerate(figures):
        checkpoint("Writing the frames", place / len(figures))
        write_file(folder / f"{stem}-{place + 1:04}.png", png.write_figure(figure, SCALE.set_to(scale)))


def gif(figures: Sequence[Figure], milliseconds: int) -> Iterator[bytes]:
    """The bytes of a GIF, a frame at a time. Pillow's `save` holds all frames, and cannot be cancelled."""
    for place, figure in enumerate(figures):
        checkpoint("Writing the GIF", place / len(figures))
        image = Image.fromarray(render_pixels(figure, 1)).convert("RGB")
        image = image.quantize(256, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
        if not place:
            yield b"".join(
                GifImagePlugin.getheader(image, info={"loop": 0, "comment": figure.description.encode()})[0]
            )
        duration = _LAST_FRAME_MS if place == len(figures) - 1 else milliseconds
        yield b"".join(GifImagePlugin.getdata(image, duration=duration, include_color_table=True))
    yield b";"
