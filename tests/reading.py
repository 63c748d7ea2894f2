"""Reads a text or bytes as a file would be read."""

from randdag_gui.formats.readers.choices import Choices
from randdag_gui.formats.readers.detect import InputFile


def read_data(data, extension="", **choices):
    return InputFile(data, f"a{extension}" if extension else "").read(Choices.checked(**choices))
