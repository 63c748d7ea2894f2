"""Loads Qt only for the formats that need it, so that the others work where Qt cannot be loaded."""

from types import ModuleType

from randdag_gui.base.errors import InputError
from randdag_gui.base.system_libraries import advice


def devices() -> ModuleType:
    """The module `painting.devices`. If Qt cannot be loaded, an InputError says what to install."""
    try:
        from randdag_gui.painting import devices
    except ImportError as error:
        message = f"This format needs Qt, which cannot be loaded ({error}). SVG works without it."
        raise InputError(f"{message} {advice(window=False)}".strip()) from None
    return devices
