"""The errors that are meant for users: their text is a whole, plain explanation."""

OUT_OF_MEMORY = "This machine ran out of memory. Try a smaller size."


class InputError(ValueError):
    """The request cannot be served, and the message says why."""


class EmptyFamilyError(InputError):
    """No graph has these parameters."""


class LimitError(InputError):
    """The request makes sense but would take too much time or memory."""
