"""Tables and colour in a terminal."""

from rich.console import Console

STYLES = {True: "green", False: "bold red", None: "yellow"}  # by whether she passes


def plain_console() -> Console:
    """A console that reads nothing in a user's text as markup."""
    return Console(markup=False, highlight=False, emoji=False)
