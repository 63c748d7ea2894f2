"""The errors that are meant for users: their text is a whole, plain explanation."""


class InputError(ValueError):
    """The request cannot be served, and the message says why."""


class EmptyFamilyError(InputError):
    """No graph has these parameters."""


class LimitError(InputError):
    """The request makes sense but would take too much time or memory."""
