"""The one door from the formats to Qt, opened only when pixels or a PDF are wanted."""

from types import ModuleType

from randdag_gui.base.errors import InputError
from randdag_gui.base.system_libraries import advice


def devices() -> ModuleType:
    try:
        from randdag_gui.painting import devices
    except ImportError as error:
        message = f"This format needs Qt, which cannot be loaded ({error}). SVG works without it."
        raise InputError(f"{message} {advice(window=False)}".strip()) from None
    return devices
