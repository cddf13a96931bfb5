"""The one error for bad input."""


class InputError(ValueError):
    """A file or a value cannot be used. The message names the file, the place and the cure."""
