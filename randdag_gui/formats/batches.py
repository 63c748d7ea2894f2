"""Writes many graphs: into one file or stream, or one file each into a folder."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from randdag_gui.base.errors import InputError
from randdag_gui.base.progress import checkpoint, unreported
from randdag_gui.formats.atomic import Chunks, write_file
from randdag_gui.formats.subject import Subject
from randdag_gui.formats.table import Format


def _counted(subjects: Iterable[Subject], total: int) -> Iterator[Subject]:
    for done, subject in enumerate(subjects):
        checkpoint("Writing", done / total if total > 1 else None)
        yield subject


def joined(subjects: Iterable[Subject], total: int, entry: Format) -> Chunks:
    if total > 1 and not entry.joins:
        raise InputError(
            f"A {entry.name} file holds one graph. For several, write to a folder, as in -o samples/"
        )
    return (chunk for subject in _counted(subjects, total) for chunk in entry.write(subject))


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder {folder}: {error.strerror}.") from None


def write_folder(folder: Path, subjects: Iterable[Subject], total: int, entry: Format) -> None:
    """A sample's file is named by its seed and index, so that parts of a batch can share the folder."""
    make_folder(folder)
    taken: set[str] = set()
    for place, subject in enumerate(_counted(subjects, total)):
        origin = subject.dag.origin
        stem = f"seed-{origin.seed}-{origin.index:06}" if origin else f"graph-{place + 1:06}"
        stem += f"-{place + 1}" * (stem in taken)  # a file may hold samples of several families
        taken.add(stem)
        with unreported():
            write_file(folder / (stem + entry.extensions[0]), entry.write(subject))
