"""Writes many graphs: into one file or stream, onto one sheet, or one file each into a folder."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.base.progress import checkpoint, unreported
from randdag_gui.formats.atomic import Chunks, write_file
from randdag_gui.formats.export import MOST_ON_A_SHEET, GraphExport, sheet_figure
from randdag_gui.formats.registry import FORMATS, Format, Tell


def _counted(exports: Iterable[GraphExport], total: int) -> Iterator[GraphExport]:
    for done, export in enumerate(exports):
        checkpoint("Writing", done / total if total > 1 else None)
        yield export


def joined(exports: Iterable[GraphExport], total: int, file_format: Format, tell: Tell) -> Chunks:
    if total > 1 and not file_format.joins:
        other = "add --sheet for one picture of all, or " if file_format.write_figure else ""
        raise InputError(
            f"A {file_format.name} file holds one graph. "
            f"For several, {other}write to a folder, as in -o samples/"
        )
    return (chunk for export in _counted(exports, total) for chunk in file_format.write(export, tell))


def sheet(exports: Iterable[GraphExport], total: int, file_format: Format, tell: Tell) -> Chunks:
    """All the graphs in one picture."""
    if not file_format.write_figure:
        pictures = ", ".join(name for name, entry in FORMATS.items() if entry.write_figure)
        raise InputError(f"A sheet is a picture, which {file_format.name} is not. Choose from {pictures}.")
    if not total:
        raise InputError("There is no graph to put on a sheet.")
    if total > MOST_ON_A_SHEET:  # before any of them is made
        raise LimitError(f"A sheet holds at most {MOST_ON_A_SHEET} graphs. For more, write to a folder.")
    graphs = list(_counted(exports, total))
    for export in graphs:
        file_format.check(export)
    return file_format.write_picture(sheet_figure(graphs), graphs[0].settings, tell)


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder {folder}: {error.strerror}.") from None


def sample_stem(seed: int, index: int) -> str:
    return f"seed-{seed}-{index:06}"


def write_folder(
    folder: Path, exports: Iterable[GraphExport], total: int, file_format: Format, tell: Tell = lambda _: None
) -> None:
    """A sample's file is named by its seed and index, so that parts of a batch can share the folder."""
    make_folder(folder)
    taken: set[str] = set()
    for place, export in enumerate(_counted(exports, total)):
        origin = export.dag.origin
        stem = sample_stem(origin.seed, origin.index) if origin else f"graph-{place + 1:06}"
        if stem in taken:  # a file may hold samples of several families
            stem += f"-{place + 1}"
        taken.add(stem)
        with unreported():
            write_file(folder / (stem + file_format.extensions[0]), file_format.write(export, tell))
