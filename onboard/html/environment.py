"""The Jinja environment of every page."""

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined, pass_context

from onboard.language import language, tr, translated


def environment(*packages: str) -> Environment:
    """Templates come from `templates/` in those packages, and may extend `page.html`. Every value is escaped."""
    pages = Environment(
        loader=ChoiceLoader([PackageLoader(package) for package in (*packages, "onboard.html")]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages.globals |= {"tr": tr, "language": language}
    # Asking for the context stops Jinja from translating a constant once, for whoever reads the page first.
    pages.filters["translated"] = pass_context(lambda _, text: translated(text))
    return pages
