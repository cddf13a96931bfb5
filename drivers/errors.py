"""The one error that drivers raise for bad input."""


class SourceError(ValueError):
    """A source or file cannot be used. The message names it, the place and the cure."""
