"""What the command line and the library share: from a file's name and options to its content."""

import os
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from randdag_gui.base.errors import InputError
from randdag_gui.base.options import Settings
from randdag_gui.base.phrases import quoted
from randdag_gui.drawing.view_options import (
    DPI,
    PICTURE,
    SCALE,
    WIDTH,
    ViewOption,
    Views,
    command_line_options,
)
from randdag_gui.formats.atomic import write_file
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.readers.choices import Choices
from randdag_gui.formats.readers.detect import read_file
from randdag_gui.formats.registry import FORMATS, Format, choose_format
from randdag_gui.formats.writers import png
from randdag_gui.graph.dag import Dag
from randdag_gui.painting import painters


def given_settings(values: Mapping[str, object]) -> Settings:
    """The command line's options that have a value here, under their keys, and no other."""
    given = {key: value for key, value in values.items() if value is not None}
    settings = Settings.read(command_line_options(), given)
    for option in command_line_options():
        if option.needs and settings[option] and not settings[option.needs]:
            raise InputError(f"{option.flags[0]} has no effect without {option.needs.flags[0]}. Give both.")
    if settings[WIDTH] and SCALE in settings and settings[SCALE] == SCALE.default and not settings[DPI]:
        # With a width, the default scale stands for none chosen. This one was asked for.
        settings |= DPI.set_to(round(SCALE.default * png.UNITS_AN_INCH))
    return settings


def format_for(name: str | None, path: Path | None, picture: Views) -> Format:
    """As `choose_format`, but a file's extension that we do not write is refused."""
    extensions = dict.fromkeys(extension for entry in FORMATS.values() for extension in entry.extensions)
    if name is None and path and path.suffix and path.suffix.lower() not in extensions:
        is_device = os.path.exists(path) and not os.path.isfile(path)  # noqa: PTH110, PTH113 (never raise)
        if not is_device:
            raise InputError(
                f"Cannot write a {quoted(path.suffix)} file. End the name in one of {', '.join(extensions)}, "
                "or name a format."
            )
    return choose_format(name, path, picture)


def _python_names() -> dict[str, tuple[ViewOption[Any], bool]]:
    """Each keyword's option, and whether it says the opposite, as `no_legend` does."""
    names = {}
    for option in command_line_options():
        if option.is_switch:
            names[option.key] = option, False
        for flag in option.flags:
            names[flag.lstrip("-").replace("-", "_")] = option, option.default is True
    return names


def _values_of(keywords: Mapping[str, object]) -> dict[str, object]:
    names = _python_names()
    values: dict[str, object] = {}
    for name, value in keywords.items():
        if name not in names:
            raise InputError(f"There is no option {quoted(name)}. Choose from format, {', '.join(names)}.")
        option, opposite = names[name]
        if value is None:
            continue
        if option.key in values:
            raise InputError(f"The option {name} is given twice, under two names.")
        values[option.key] = not option.read(value) if opposite else value
    return values


def _path(given: object) -> Path:
    if not isinstance(given, str | os.PathLike) or "\0" in os.fsdecode(given):
        raise InputError(f"A file is named by a str or a Path, not {quoted(given)}.")
    return Path(os.fsdecode(given))


def _warn(notices: Iterable[str], depth: int) -> None:
    """`depth` counts the calls from the user's line to this one, so that the warning names that line."""
    for notice in dict.fromkeys(notices):
        warnings.warn(notice, stacklevel=depth + 1)


def write_dag(dag: Dag, path: object, keywords: Mapping[str, object]) -> None:
    """The work of `Dag.write`."""
    options, file = dict(keywords), _path(path)
    name = options.pop("format", None)
    settings = given_settings(_values_of(options))
    file_format = format_for(None if name is None else str(name), file, settings[PICTURE])
    if file_format.write_figure and file_format.binary:
        painters.prepare()
    notices: list[str] = []
    write_file(file, file_format.write(GraphExport(dag, settings), notices.append))
    _warn(notices, 4)


def read_dags(path: object, **keywords: object) -> list[Dag]:
    """The work of `read` and `read_all`."""
    readings = read_file(_path(path), Choices.checked(**keywords))
    _warn((notice for reading in readings for notice in reading.notices), 3)
    return [reading.dag for reading in readings]
